"""Compares inspection intervals and repair rules over a design life, by simulation (Nielsen & Sørensen 2010, section 2).

A repair or a failure leaves the part as new. Costs are not discounted. Every plan meets the same parts.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy import special

from uptower.farm.components import Costs
from uptower.prognostics.paris import STEP_YEARS, ParisLaw, limit_probability
from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL

INTERVALS_YEARS = (0.5, 1.0, 2.0)
SIZE_LIMITS = (0.25, 0.5)
"""As shares of the critical size."""
_TURBINES, _PARTS, _LIBRARY = 1000, 1000, 3000


def compare_plans(law: ParisLaw, costs: Costs, seed: int = 1) -> pd.DataFrame:
    """rule, interval_years, counts per turbine, and expected_cost with the 90% interval of the simulation's own error."""
    chance, years = np.random.default_rng(seed), law.settings.design_life_years
    parts, library = (
        law.paths(*law.new_parts(count, chance), int((years + 2) / STEP_YEARS), chance) for count in (_PARTS, _LIBRARY)
    )
    lives, order = law.failure_ages(parts), chance.integers(_PARTS, size=(_TURBINES, 4 * years))
    rows = []
    for rule, interval, repaired_at in _plans(
        law, parts, library, costs.failure / costs.repair if costs.repair else 1e9, chance
    ):
        lasts, is_repaired = np.minimum(lives, repaired_at)[order], (repaired_at < lives)[order]
        ends = np.cumsum(lasts, axis=1)
        repairs, failures = (((ends < years) & kind).sum(axis=1) for kind in (is_repaired, ~is_repaired))
        inspections = np.floor(np.clip(years - (ends - lasts) - 1e-6, 0, lasts) / interval + 1e-9).sum(axis=1)
        cost = inspections * costs.inspection + repairs * costs.repair + failures * costs.failure
        margin = (
            special.ndtri(1 - TAIL)
            * cost.std()
            * np.sqrt(1 / _TURBINES + years / lasts.clip(max=years).mean() / _PARTS)
        )
        shown = interval if np.isfinite(interval) else np.nan
        rows.append(
            (
                rule,
                shown,
                inspections.mean(),
                repairs.mean(),
                failures.mean(),
                cost.mean(),
                cost.mean() - margin,
                cost.mean() + margin,
            )
        )
    return pd.DataFrame(
        rows, columns=["rule", "interval_years", "inspections", "repairs", "failures", "expected_cost", "low", "high"]
    )


def _plans(
    law: ParisLaw, parts: Floats, library: Floats, cost_ratio: float, chance: np.random.Generator
) -> Iterator[tuple[str, float, Floats]]:
    """Each plan, with the age at which it would repair each part."""
    settings = law.settings
    readings = law.size_mm(parts) + chance.normal(0, settings.inspection_sd_mm, parts.shape)
    yield "run to failure", np.inf, np.full(len(parts), np.inf)
    for interval in sorted({*INTERVALS_YEARS, round(settings.inspection_interval_years / STEP_YEARS) * STEP_YEARS}):
        steps = np.arange(0, settings.design_life_years / STEP_YEARS + 1, interval / STEP_YEARS).astype(int)[1:]
        rules = {
            f"repair above {share * settings.critical_mm:g} mm": readings[:, steps] > share * settings.critical_mm
            for share in SIZE_LIMITS
        }
        rules["repair above the limit probability"] = _passes_limit(
            law, readings, law.failure_ages(parts), library, steps, cost_ratio
        )
        for rule, is_due in rules.items():
            yield rule, interval, np.where(is_due, steps * STEP_YEARS, np.inf).min(axis=1, initial=np.inf)


def _passes_limit(
    law: ParisLaw, readings: Floats, lives: Floats, library: Floats, steps: Floats, cost_ratio: float
) -> Floats:
    """By part and inspection. The chance of failure weighs a library of paths by the last three readings: a longer
    record would leave too few paths with any weight."""
    sizes, library_lives = law.size_mm(library).astype(np.float32), law.failure_ages(library)
    is_due = np.zeros((len(readings), len(steps)), bool)
    for number, step in enumerate(steps):
        age = step * STEP_YEARS
        interval = steps[0] * STEP_YEARS
        recent = steps[max(number - 2, 0) : number + 1].astype(int)
        asked, alive = (lives > age) & ~is_due.any(axis=1), library_lives > age
        if asked.any() and alive.any():
            known = sizes[alive][:, recent]
            fit = (readings[asked][:, recent].astype(np.float32) @ known.T - (known**2).sum(axis=1) / 2) / np.float32(
                law.settings.inspection_sd_mm**2
            )
            weights = np.exp(np.maximum(fit - fit.max(axis=1, keepdims=True), -60))
            p_fail = weights[:, library_lives[alive] <= age + interval].sum(axis=1) / weights.sum(axis=1)
            is_due[asked, number] = p_fail > limit_probability(age, interval, cost_ratio)
    return np.asarray(is_due)
