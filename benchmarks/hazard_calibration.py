"""Fits simulated farms with known truth. Even seeds have a service effect, and odd ones none.

Usage: python benchmarks/hazard_calibration.py [FARMS]
"""

import sys

import numpy as np
import pandas as pd

from uptower.reliability.hazard.curves import hazard_curves
from uptower.reliability.hazard.farm_terms import FarmGaps
from uptower.simulation import History, Scenario, simulate
from uptower.simulation.plan import hazard_ratio, length_h

AFTER_SERVICE = [(0, 1.6), (2, 1.55), (6, 1.1), (15, 0.85), (40, 0.7), (140, 1)]
DAYS = np.array([1.0, 10, 50])


def scenario(seed: int, turbines: int = 30, years: float = 4) -> Scenario:
    chance = np.random.default_rng(seed)
    hazard = {
        "shape": chance.uniform(0.65, 1.2),
        "frailty_sd": chance.uniform(0.15, 0.45),
        "winter_ratio": chance.uniform(1, 1.6),
    }
    return Scenario.model_validate(
        {
            "name": "Calibration",
            "seed": seed,
            "years": years,
            "site": {"turbines": turbines, "rated_power_kw": 4000, "distance_km": 20},
            "weather": {"mean_wave_m": 1},
            "day_shift": {"technicians": turbines},
            "crew_vessels": {"count": turbines // 8},
            "hazard": hazard | {"after_service": [] if seed % 2 else AFTER_SERVICE},
            "failures": {"repair": {"per_year": 10, "hours": 4, "technicians": 2}},
            "scheduled": {
                "annual_service": {"kind": "annual_service", "per_year": 2, "hours": 6, "technicians": 2},
                "inspection": {"kind": "inspection", "per_year": 2, "months": [2, 10], "hours": 3, "technicians": 2},
            },
        }
    )


def gaps_of(history: History) -> FarmGaps:
    stops, origin = history.stops, pd.Timestamp(history.scenario.start)
    following = stops.groupby("turbine")[["start_h", "is_failure"]].shift(-1)
    hours = {"started_at": stops["end_h"], "ended_at": following["start_h"].fillna(length_h(history.scenario))}
    gaps = stops[["turbine"]].assign(
        **{name: origin + pd.to_timedelta((3600 * value).round(), "s") for name, value in hours.items()},
        is_failure=following["is_failure"].eq(True),
        follows=stops["task"].where(~stops["is_failure"]),
    )
    return FarmGaps(gaps[gaps["ended_at"] > gaps["started_at"]], origin)


def judge(seed: int) -> tuple[dict[str, bool], bool, bool]:
    """Whether each interval covers its truth, whether a service effect is claimed, and whether the fit converged."""
    case = scenario(seed)
    farm = gaps_of(simulate(case))
    fit = farm.fit(farm.usual_terms(), seed)
    days = pd.date_range("2021-01-01", "2021-12-31")
    ratio = (
        pd.Series(case.hazard.winter_ratio ** (np.cos(2 * np.pi * (days.dayofyear - 15) / 365.25) / 2))
        .groupby(days.month % 12 // 3)
        .mean()
    )
    truth = {"shape": case.hazard.shape, "frailty_sd": case.hazard.frailty_sd, "year_of_operation": 0}
    truth |= {f"season_{name}": np.log(ratio[n] / ratio[3]) for n, name in enumerate(["winter", "spring", "summer"])}
    effects, (curves, spells) = fit.effects().set_index("term"), hazard_curves(fit)
    covered = {term: effects.low[term] <= value <= effects.high[term] for term, value in truth.items()}
    for effect, points in (("annual_service", case.hazard.after_service), ("inspection", [])):
        curve = curves[curves["effect"] == effect].set_index("days_since")
        for day, value in zip(DAYS, hazard_ratio(points, DAYS), strict=True):
            low, high = (np.interp(day, curve.index, curve[end]) for end in ("low", "high"))
            covered[f"{effect}, day {day:g}"] = low <= value <= high
    return covered, (spells["effect"] == "annual_service").any(), fit.diagnostics.is_converged


def main(farms: int = 40) -> None:
    covered, claimed, converged = zip(*map(judge, range(farms)), strict=True)
    table = pd.DataFrame(covered)
    print(table.mean().round(2).to_string(), f"\npooled coverage of 90% intervals: {table.mean(axis=None):.1%}")
    print(
        f"a service effect is claimed in {sum(claimed[1::2])} of {farms // 2} farms without one, {sum(claimed[::2])} of those with one"
    )
    print(f"{sum(converged)} of {farms} fits converged")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
