"""Crack growth whose spreads are learnt from the fleet.

Paris's law is one of the fleet model's wear curves, with a power of 1 - m / 2. So that model learns the exponent, the first
sizes, the spread of paces and the error of sizing, and the paper's rule for a repair is applied to what it predicts.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from uptower.farm.life_models import CrackGrowth, Fleet
from uptower.prognostics.fleet import fit_fleet, predict
from uptower.prognostics.lives import Life, Observation, Prognosis, Update
from uptower.prognostics.paris import STEP_YEARS, ParisLaw, limit_probability, measured_loads
from uptower.support.arrays import Floats
from uptower.support.sampling import Posterior

LEAST_PARTS = 5
LEAST_CLEAR_ERRORS = 2
"""A reading shows a crack if it is so many errors of sizing above nothing."""
SURELY_SEEN_SCALES, SMALLEST_SEEN_SCALES = 3, 0.05
"""Of `pod_scale_mm`: a crack that was missed is smaller than the first, and one that was found larger than the second."""


def can_learn(lives: Sequence[Life], settings: CrackGrowth) -> bool:
    """Whether enough parts have failed, or have had a crack measured twice."""
    clear_mm = LEAST_CLEAR_ERRORS * settings.inspection_sd_mm
    telling = sum(
        life.end == "failed" or sum((seen.crack_mm or 0) > clear_mm for seen in life.observations) > 1 for life in lives
    )
    return settings.learns_spreads and telling >= LEAST_PARTS


def fit_cracks(lives: Sequence[Life], settings: CrackGrowth, seed: int = 1) -> Posterior:
    return fit_fleet([_as_wear(life, settings) for life in lives], _fleet_settings(settings), seed)


def predict_cracks(
    lives: Sequence[Life], posterior: Posterior, settings: CrackGrowth, seed: int = 1
) -> list[Prognosis]:
    """For running parts, which need not be those that it was fitted on."""
    found = predict([_as_wear(life, settings) for life in lives], posterior, _fleet_settings(settings), seed)
    return [_in_mm(prognosis, life, settings) for prognosis, life in zip(found, lives, strict=True)]


def _fleet_settings(settings: CrackGrowth) -> Fleet:
    chance, law = np.random.default_rng(0), ParisLaw(settings)
    usual = settings.mtbf_years or float(np.median(law.lives(*law.new_parts(1000, chance), chance)))
    return Fleet(critical_mm=settings.critical_mm, life_years=max(usual, STEP_YEARS))


def _load_clock(life: Life, settings: CrackGrowth) -> tuple[Floats, Floats]:
    """Ages, and the years at the usual load that each is worth. A crack grows with the load's power m."""
    loads, _ = measured_loads(life, settings)
    steps = np.arange(int(life.age / STEP_YEARS) + 1)
    paces = [(loads.get(int(step), settings.load_mpa) / settings.load_mpa) ** settings.m for step in steps]
    return STEP_YEARS * np.append(0, steps + 1), STEP_YEARS * np.append(0, np.cumsum(paces))


def _as_wear(life: Life, settings: CrackGrowth) -> Life:
    clock, scale = _load_clock(life, settings), settings.pod_scale_mm / settings.critical_mm
    bands = {True: (min(SMALLEST_SEEN_SCALES * scale, 0.5), 1.0), False: (0.0, min(SURELY_SEEN_SCALES * scale, 1))}
    seen = [
        Observation(float(np.interp(look.age, *clock)), bands[bool(look.is_detected)], crack_mm=look.crack_mm)
        for look in life.observations
        if look.crack_mm is not None or look.is_detected is not None
    ]
    return replace(life, age=float(np.interp(life.age, *clock)), observations=seen)


def _in_mm(prognosis: Prognosis, life: Life, settings: CrackGrowth) -> Prognosis:
    """On the part's own clock again, with the paper's interval and rule."""
    (ages, worth), size, interval = (
        _load_clock(life, settings),
        settings.critical_mm,
        settings.inspection_interval_years,
    )
    updates = [
        update._replace(
            age_years=float(np.interp(update.age_years, worth, ages)),
            **{name: size * getattr(update, name) for name in ("observed", "predicted", "estimate", "estimate_sd")},
        )
        for update in prognosis.updates
    ]
    p_fail = float((prognosis.rul_draws <= interval).mean())
    limit = min(limit_probability(life.age, interval, settings.cost_ratio or 5), 1)
    updates += [*measured_loads(life, settings)[1], Update(life.age, "survived", p_fail=p_fail, p_limit=limit)]
    fan = prognosis.fan.assign(**{name: size * prognosis.fan[name] for name in ("damage", "low", "high")})
    fan["age_years"] += (fan["stage"] == "posterior") * (life.age - prognosis.life.age)
    return replace(
        prognosis,
        life=life,
        inspect_in_years=max((life.inspected_at or 0) + interval - life.age, 0),
        fan=fan,
        updates=sorted(updates, key=lambda update: update.age_years),
        needs_repair=p_fail > limit,
    )
