"""Fits the fleet model, and reads each running part's prognosis from its posterior."""

import hashlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, replace

import numpy as np
from scipy import special

from uptower.errors import NotEnoughData
from uptower.farm.life_models import Fleet
from uptower.prognostics import fleet_model as model
from uptower.prognostics.fit import with_fits
from uptower.prognostics.lives import HORIZON_YEARS, Life, Prognosis, Update, fan_ages, fan_table
from uptower.prognostics.wear_curve import DIMENSIONS, Wear
from uptower.support.arrays import Floats
from uptower.support.batch_sampling import sample_in_batches
from uptower.support.conventions import TAIL
from uptower.support.reuse import Values, reused
from uptower.support.sampling import Convergence, Posterior, thinned

LEAST_YEARS_BETWEEN_INSPECTIONS = 0.25
SIGNAL_RANGE = (-0.5, 1.5)
"""Where most of a signal's readings must lie, from 0 when new to 1 at failure."""
UNSEEN_CURVE_SD = 0.25
"""No real curve is quite of the family. Where the fleet has shown none of it, the time that it takes is unsure by this share."""
_DRAWS, _PATH_STEPS, _PATH_REACH = 1001, 80, 4
_LEAST_PACE = 0.05
"""Of the fleet's. A part that seems to mend is taken to wear this slowly."""


def fleet_prognoses(
    lives: Sequence[Life], settings: Fleet, seed: int = 1, fitted_on: Sequence[Life] | None = None
) -> tuple[list[Prognosis], Posterior]:
    """A reading that lies impossibly far from its part's path is flagged, and does not move it.

    The fleet's parameters may be `fitted_on` the same lives as they stood earlier.
    """
    posterior = fit_fleet(fitted_on or lives, settings, seed)
    running = [life for life in lives if life.end == "running"]
    return with_fits(predict(running, posterior, settings, seed), _has_evidence(lives, settings)), posterior


def fit_fleet(lives: Sequence[Life], settings: Fleet, seed: int = 1) -> Posterior:
    _require_signal_in_range(lives, settings)
    if not (_has_evidence(lives, settings) or settings.life_years):
        raise NotEnoughData(
            "Nothing shows how these parts wear: it needs a failure, an inspection that found damage, or `life_years`."
        )
    steps, ages = model.steps_of(lives, settings), _ages(lives)
    is_failed = np.array([life.end == "failed" for life in lives])

    def log_likelihood(raw: Floats) -> Floats:
        with np.errstate(all="ignore"):  # a far draw may overflow, and is then impossible
            return model.log_likelihood(Wear.of(raw, settings.life_years), steps, ages, is_failed)

    def sampled() -> Values:
        draws, diagnostics = sample_in_batches(log_likelihood, DIMENSIONS, seed)
        return {"draws": draws, "diagnostics": asdict(diagnostics)}

    digest = hashlib.sha256(repr(lives).encode()).hexdigest()
    attributes = {"data_sha256": digest, "seed": str(seed), "settings": repr(settings)}
    fit = reused(attributes, sampled)
    wear = Wear.of(fit["draws"], settings.life_years)
    unseen = np.clip((1 - _damage_seen(lives, settings)) / (1 - wear.first_damage), 0, 1)
    return Posterior(wear._asdict() | {"unseen_share": unseen}, Convergence(**fit["diagnostics"]), attributes, {})


def _damage_seen(lives: Sequence[Life], settings: Fleet) -> float:
    """How far two parts have been followed."""
    reached = [
        max([life.end == "failed", *(band[0] for seen in life.observations if (band := model.bounds(seen, settings)))])
        for life in lives
    ]
    return float(sorted([0, 0, *reached])[-2])


def _ages(lives: Sequence[Life]) -> Floats:
    return np.array([max(life.age, 0.01) for life in lives])


def _has_evidence(lives: Sequence[Life], settings: Fleet) -> bool:
    bands = (model.bounds(seen, settings) for life in lives for seen in life.observations)
    return any(life.end == "failed" for life in lives) or any(band and band[0] > 0.01 for band in bands)


def _require_signal_in_range(lives: Sequence[Life], settings: Fleet) -> None:
    readings = np.array([seen.signal for life in lives for seen in life.observations if seen.signal is not None])
    shares = (readings - settings.signal_when_new) / (settings.signal_at_failure - settings.signal_when_new)
    if ((shares < SIGNAL_RANGE[0]) | (shares > SIGNAL_RANGE[1])).sum() > len(shares) / 4:
        raise NotEnoughData(
            f'The signal "{settings.signal}" runs from {readings.min():.3g} to {readings.max():.3g}, but `signal_when_new` '
            f"is {settings.signal_when_new:g} and `signal_at_failure` is {settings.signal_at_failure:g}. "
            "Give its level on a new part and on a failing one."
        )


def predict(lives: Sequence[Life], posterior: Posterior, settings: Fleet, seed: int = 1) -> list[Prognosis]:
    """For running parts, which need not be those that the fleet was fitted on."""
    kept, chance = thinned(posterior.diagnostics.draws, _DRAWS), np.random.default_rng(seed)
    wear = Wear(*(posterior.draws[name][kept] for name in Wear._fields))
    stretch = np.exp(UNSEEN_CURVE_SD * posterior.draws["unseen_share"][kept] * chance.standard_normal(len(kept)))
    steps, checks = model.steps_of(lives, settings), list[model.ReadingCheck]()
    state = model.follow(wear, steps, _ages(lives), checks)
    updates = _updates(steps, checks)
    new, prognoses = model.WearState.new(wear, 1), []
    any_part, later = _Future(wear, new, stretch, chance), np.random.default_rng([seed, 1])
    for part, life in enumerate(lives):
        future = _Future(wear, state.of(np.array([part])), stretch, chance)
        prognosis = _prognosis(life, future, any_part, updates[part], settings)
        prognoses.append(replace(prognosis, next_life_draws=_Future(wear, new, stretch, later).years_to(1)))
    return prognoses


def _updates(steps: Sequence[model.ReadingBatch], checks: Sequence[model.ReadingCheck]) -> dict[int, list[Update]]:
    updates = defaultdict(list)
    for step, check in zip(steps, checks, strict=True):
        for row, part in enumerate(step.parts):
            sound, rank, predicted, estimate = (values[row] for values in check)
            updates[part].append(
                Update(
                    step.age[row].item(),
                    "updated" if sound.mean() > 0.5 else "flagged",
                    (step.low[row] + step.high[row]).item() / 2,
                    predicted.mean(),
                    estimate.mean(),
                    estimate.std(),
                    surprise=special.ndtri(np.clip(rank.mean(), 1e-9, 1 - 1e-9)),
                )
            )
    return updates


class _Future:
    """One simulated path of a running part for each draw, with the path's own randomness."""

    def __init__(self, wear: Wear, state: model.WearState, stretch: Floats, chance: np.random.Generator) -> None:
        level, pace = _draw_survivor(state, chance)
        least_pace = _LEAST_PACE / wear.median_life
        jitter, wander = (np.sqrt(variance)[:, None] for variance in model.randomness(wear))
        usual_years = np.minimum(-level / np.maximum(pace, least_pace) + 0.02 * wear.median_life, HORIZON_YEARS)
        years = (_PATH_REACH * usual_years / _PATH_STEPS)[:, None]
        shocks = np.sqrt(years) * chance.standard_normal((2, len(level), _PATH_STEPS))
        paces = np.maximum(pace[:, None] + wander * (shocks[0].cumsum(axis=1) - shocks[0] / 2), least_pace[:, None])
        levels = np.column_stack([level, level[:, None] + (paces * years + jitter * shocks[1]).cumsum(axis=1)])
        self.wear, self.levels = wear, np.maximum.accumulate(levels, axis=1)
        self.years = stretch[:, None] * years * np.arange(_PATH_STEPS + 1)

    def years_to(self, damage: float) -> Floats:
        paths = zip(self.wear.level(damage), self.levels, self.years, strict=True)
        return np.minimum([np.interp(level, levels, years) for level, levels, years in paths], HORIZON_YEARS)

    def damage_after(self, years: Floats) -> Floats:
        """By draw and time."""
        levels = np.array([np.interp(years, *path) for path in zip(self.years, self.levels, strict=True)])
        return self.wear.damage(np.minimum(levels, 0).T).T


def _draw_survivor(state: model.WearState, chance: np.random.Generator) -> tuple[Floats, Floats]:
    """A level and a pace for each draw, given that the level is still below 0."""
    sd = np.sqrt(state.level_var[0]) + 1e-9
    log_alive = special.log_ndtr(-state.level[0] / sd)
    chosen = np.argmax(state.log_weight[0] + log_alive + chance.gumbel(size=sd.shape), axis=0), np.arange(sd.shape[1])
    score = special.ndtri_exp(log_alive[chosen] - chance.exponential(size=sd.shape[1]))
    with_level = state.covariance[0][chosen] / sd[chosen]
    apart = np.sqrt(np.maximum(state.pace_var[0][chosen] - with_level**2, 0))
    pace = state.pace[0][chosen] + with_level * np.maximum(score, -4) + apart * chance.standard_normal(len(score))
    return np.minimum(state.level[0][chosen] + sd[chosen] * score, 0), pace


def _prognosis(life: Life, future: _Future, any_part: _Future, updates: list[Update], settings: Fleet) -> Prognosis:
    remaining = future.years_to(1)
    ages = fan_ages(life.age, remaining)
    later = np.linspace(life.age, ages[-1], len(ages))
    waits = [float(np.quantile(remaining, TAIL)) - (settings.inspect_at_rul_years or 0)]
    if settings.inspect_at_degradation:
        waits.append(float(np.median(future.years_to(settings.inspect_at_degradation))))
    soonest = 0 if life.inspected_at is None else life.inspected_at + LEAST_YEARS_BETWEEN_INSPECTIONS - life.age
    return Prognosis(
        life,
        remaining,
        p_fail_1y=float((remaining <= 1).mean()),
        inspect_in_years=max(min(waits), soonest, 0),
        fan=fan_table(
            prior=(ages, any_part.damage_after(ages)), posterior=(later, future.damage_after(later - life.age))
        ),
        updates=updates,
        needs_repair=bool(updates) and bool(np.median(remaining) <= (settings.inspect_at_rul_years or 0)),
    )
