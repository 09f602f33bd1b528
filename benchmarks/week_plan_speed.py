"""Plans made-up weeks of 60 jobs and 4 vessels, and gives the time, the gap and the saving over taking jobs in rank order.

Usage: python benchmarks/week_plan_speed.py [WEEKS]
"""

import sys
import time
from functools import partial

import numpy as np
import pandas as pd

from uptower.planning.access import DAYS, LEFT_OUT_DAYS, TIDE_H, Shift, Vehicle, WeekResources
from uptower.planning.jobs import WAIT_DAYS
from uptower.planning.outlook import Outlook
from uptower.planning.week import plan_week
from uptower.simulation.history import power_share
from uptower.simulation.scenario import GENERIC_POWER_CURVE


def made_up(seed: int, jobs: int = 60) -> tuple[pd.DataFrame, WeekResources]:
    chance, hours = np.random.default_rng(seed), pd.date_range("2024-03-01", periods=24 * DAYS, freq="h")
    storminess = pd.Series(
        np.interp(np.arange(len(hours)), np.arange(0, len(hours), 18), chance.normal(size=10)), hours
    )
    weather, shifts = (8 * np.exp(0.45 * storminess), 1.15 * np.exp(0.35 * storminess)), []
    for day in range(DAYS):
        daylight = hours[24 * day + 7 : 24 * day + 19]
        outlooks = (Outlook.of(one[:0], one, daylight, day) for one in weather)
        shifts.append(Shift(daylight[0].date(), day, np.ones(12), *outlooks, (3 - 24 * day) % TIDE_H))
    vessels = [Vehicle(f"CTV {number}", 12, 1, limit_m, 500) for number, limit_m in enumerate((1.5, 1.5, 1.5, 1.75))]
    site = WeekResources(shifts, vessels, 30, 0.25, 15, partial(power_share, GENERIC_POWER_CURVE), 0.4)
    return made_up_jobs(chance, jobs), site


def made_up_jobs(chance: np.random.Generator, jobs: int) -> pd.DataFrame:
    """On as many turbines, so that some share one. A tenth of those stand still, and a fifth are tidal."""
    turbines = chance.integers(jobs, size=jobs)
    return pd.DataFrame(
        {
            "rank": np.arange(1, jobs + 1),
            "turbine": [f"T{number}" for number in turbines],
            **{"component": "gearbox", "action": "Inspect", "days_left": 0, "needs_crane": False},
            "cost_of_waiting": -np.sort(-chance.lognormal(9, 1.3, jobs)),
            "technicians": chance.choice([2, 2, 3, 4], jobs),
            "hours": chance.choice([2, 4, 4, 6, 8, 9, 16], jobs).astype(float),
            "rated_value_per_h": np.where(turbines % 10 == 0, 0, 720),
            "tide_open_h": np.where(turbines % 5 == 1, 7, TIDE_H),
        }
    )


def main(weeks: int = 10) -> None:
    rows = []
    for seed in range(weeks):
        jobs, site = made_up(seed)
        started, plan = time.perf_counter(), plan_week(jobs, site, 8)
        waiting = jobs["cost_of_waiting"].sum() * LEFT_OUT_DAYS / WAIT_DAYS
        rows.append((time.perf_counter() - started, plan.visits["rank"].nunique(), plan.saving, plan.gap, waiting))
    print(pd.DataFrame(rows, columns=["seconds", "planned", "saving", "gap", "cost of doing nothing"]).round(1))


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
