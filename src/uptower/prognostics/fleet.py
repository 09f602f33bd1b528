"""Fits the fleet model, and reads each running part's prognosis from its posterior."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from uptower.errors import NotEnoughData
from uptower.farm.life_models import Fleet
from uptower.prognostics import fleet_model as model
from uptower.prognostics.lives import HORIZON_YEARS, Life, Observation, Prognosis, Update, fan_ages, fan_table
from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL
from uptower.support.sampling import Posterior, sample, thinned

IMPOSSIBLE_SCORE = 9
"""A logistic score that one reading in 4,000 passes."""
LEAST_YEARS_BETWEEN_INSPECTIONS = 0.25


def fit_fleet(lives: Sequence[Life], settings: Fleet, seed: int = 1) -> Posterior:
    data = model.arrays(lives, settings)
    has_damage = (np.where(data["is_signal"], data["low"], np.exp(data["low"])) > 0.01).any()
    if not (has_damage or data["is_failed"].any() or settings.life_years):
        raise NotEnoughData(
            "Nothing shows how these parts wear: it needs a failure, an inspection that found damage, or `life_years`."
        )

    def derive(raw: dict[str, Floats]) -> dict[str, Floats]:
        fleet = model.fleet_parameters(np, data, raw)
        life, depth, _ = model.part_parameters(np, data, raw, {name: values[:, None] for name, values in fleet.items()})
        return fleet | {"part_life": life, "part_depth": depth}

    names = [f"{life.turbine} #{number}" for number, life in enumerate(lives)]
    return sample(
        model.build, data, derive, seed, settings, {"part_life": names, "part_depth": names}, is_correlated=True
    )


def fleet_prognoses(lives: Sequence[Life], settings: Fleet, seed: int = 1) -> tuple[list[Prognosis], Posterior]:
    """A reading that lies impossibly far from its part's path is flagged, and the fleet is fitted again without it."""
    posterior = fit_fleet(lives, settings, seed)
    flagged = [_worst_impossible(life, number, posterior, settings) for number, life in enumerate(lives)]
    if any(flagged):
        kept = [
            replace(life, observations=[seen for seen in life.observations if seen is not bad])
            for life, bad in zip(lives, flagged, strict=True)
        ]
        posterior = fit_fleet(kept, settings, seed)
    running = [number for number, life in enumerate(lives) if life.end == "running"]
    return [_prognosis(lives[number], number, flagged[number], posterior, settings) for number in running], posterior


def _paths(posterior: Posterior, number: int, ages: Floats) -> Floats:
    """The log of the degradation, by draw and age."""
    life, depth = (posterior.draws[name][:, number, None] for name in ("part_life", "part_depth"))
    return np.asarray(model.log_damage(np.minimum(ages, life), life, depth, posterior.draws["bend"][:, None]))


def _worst_impossible(life: Life, number: int, posterior: Posterior, settings: Fleet) -> Observation | None:
    used = [seen for seen in life.observations if model.bounds(seen, settings)]
    if not used:
        return None
    data, fleet = model.arrays([life], settings), {name: posterior.draws[name][:, None] for name in model.PRIORS}
    _, low, high = model.scores(np, data, _paths(posterior, number, data["age"]), fleet)
    distance = np.median(np.maximum(low, -high), axis=0)
    return used[distance.argmax()] if distance.max() > IMPOSSIBLE_SCORE else None


def _prognosis(
    life: Life, number: int, flagged: Observation | None, posterior: Posterior, settings: Fleet
) -> Prognosis:
    draws, chance = posterior.draws, np.random.default_rng(0)
    remaining = np.clip(draws["part_life"][:, number] - life.age, 0, HORIZON_YEARS)
    ages, count = fan_ages(life.age, remaining), len(remaining)
    any_life = (draws["median_life"] * np.exp(draws["life_spread"] * chance.logistic(size=count)))[:, None]
    any_depth = (draws["depth"] * np.exp(draws["depth_spread"] * chance.normal(size=count)))[:, None]
    any_part = model.log_damage(np.minimum(ages, any_life), any_life, any_depth, draws["bend"][:, None])

    waits = [float(np.quantile(remaining, TAIL)) - (settings.inspect_at_rul_years or 0)]
    if settings.inspect_at_degradation:
        ahead = np.linspace(0, np.median(remaining), 60)
        median_path = np.median(_paths(posterior, number, life.age + ahead), axis=0)
        waits.append(float(np.interp(np.log(settings.inspect_at_degradation), median_path, ahead)))
    soonest = 0 if life.inspected_at is None else life.inspected_at + LEAST_YEARS_BETWEEN_INSPECTIONS - life.age

    updates = []
    for seen in life.observations:
        if band := model.bounds(seen, settings):
            path = np.exp(_paths(posterior, number, np.array([seen.age])))
            updates.append(
                Update(
                    seen.age,
                    "flagged" if seen is flagged else "updated",
                    sum(band) / 2,
                    estimate=path.mean(),
                    estimate_sd=path.std(),
                )
            )
    return Prognosis(
        life,
        np.sort(remaining)[thinned(count, 1001)],
        p_fail_1y=float((remaining <= 1).mean()),
        inspect_in_years=max(min(waits), soonest, 0),
        fan=fan_table(prior=(ages, np.exp(any_part)), posterior=(ages, np.exp(_paths(posterior, number, ages)))),
        updates=updates,
        needs_repair=bool(updates) and bool(np.median(remaining) <= (settings.inspect_at_rul_years or 0)),
    )
