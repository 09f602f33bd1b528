"""Plays the week's plan, and the jobs in rank order, against the same simulated weather.

Usage: python benchmarks/week_plan_weather.py [WEEKS]

Both plan anew each morning from a forecast with errors, as a daily run does. A visit is made if the true weather leaves
its team the time. The loss is each job's waiting, the production lost in its stop, and the trips. What is left after the
week is done in the middle of the next. The interval is bootstrapped over the weeks.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from uptower.planning.access import DAYS, LEFT_OUT_DAYS, TIDE_H, Shift, Vehicle, WeekResources
from uptower.planning.allocation import Allocation, Problem, allocate, cost_of, in_rank_order
from uptower.planning.jobs import WAIT_DAYS
from uptower.planning.outlook import ERROR_PER_DAY, FIRST_ERROR, Outlook
from uptower.planning.week import plan_week
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.simulation.history import power_share
from week_plan_speed import made_up_jobs

JOBS, TECHNICIANS, TIME_LIMIT_S = 15, 10, 1
VESSELS = [Vehicle("CTV 1", 12, 1, 1.5, 500), Vehicle("CTV 2", 12, 1, 1.75, 700)]


def by_rank(problem: Problem, _: float) -> Allocation:
    visits = in_rank_order(problem)
    return Allocation(visits, cost_of(problem, visits), 0)


def shift_of(weather: pd.DataFrame, day: int, ahead: int, errors: np.ndarray) -> Shift:
    hours = weather.iloc[24 * day + 7 : 24 * day + 19]
    factors = np.exp((FIRST_ERROR + ERROR_PER_DAY * ahead) * errors)
    stated = (hours[name] * factor for name, factor in zip(("wind_speed_ms", "wave_height_m"), factors, strict=True))
    outlooks = (Outlook.of(one[:0], one, hours.index, ahead) for one in stated)
    return Shift(hours.index[0].date(), ahead, np.ones(12), *outlooks, (3 - 24 * day) % TIDE_H)


def loss_of(
    week: int, weather: pd.DataFrame, site: WeekResources, allocator: Callable[[Problem, float], Allocation]
) -> float:
    chance, first, loss = np.random.default_rng(week), DAYS * week, 0.0
    jobs = made_up_jobs(chance, JOBS).set_index("rank", drop=False)
    for today in range(first, first + DAYS):
        errors = chance.normal(size=(DAYS, 2))
        shifts = [shift_of(weather, today + ahead, ahead, errors[ahead]) for ahead in range(DAYS)]
        plan = plan_week(jobs.reset_index(drop=True), replace(site, shifts=shifts), TIME_LIMIT_S, allocator).visits
        true, stood_h = shift_of(weather, today, 0, np.zeros(2)), dict[str, float]()
        loss += jobs["cost_of_waiting"].sum() / WAIT_DAYS / 2
        for name, trip in plan.loc[[day == true.day for day in plan["day"]]].groupby("vehicle"):
            vessel = next(one for one in VESSELS if one.name == name)
            loss += vessel.cost_per_trip
            for _, team in trip.groupby("team"):
                left_h = site.on_site_h(true, vessel, "stated", jobs["tide_open_h"][team["rank"]].min())
                made = team[(team["hours"] + 2 * site.transfer_h).cumsum() <= left_h + 1e-9]
                jobs.loc[made["rank"], "hours"] -= made["hours"].to_numpy()
                for turbine, hours in made.groupby("turbine")["hours"].sum().items():
                    stood_h[turbine] = max(stood_h.get(turbine, 0), hours + 2 * site.transfer_h)
        values = dict(zip(jobs["turbine"], jobs["rated_value_per_h"], strict=True))
        loss += (
            sum(hours * values[turbine] for turbine, hours in stood_h.items())
            * site.power_share(true.wind.stated).mean()
        )
        jobs = jobs[jobs["hours"] > 1e-6].copy()
        loss += jobs["cost_of_waiting"].sum() / WAIT_DAYS / 2
        if jobs.empty:
            return loss
    later_stops = (jobs["hours"] + 2 * site.transfer_h) * jobs["rated_value_per_h"] * site.usual_share
    return loss + (jobs["cost_of_waiting"] / WAIT_DAYS * (LEFT_OUT_DAYS - DAYS) + later_stops).sum()


def main(weeks: int = 52) -> None:
    scenario = load_scenarios(DEMO)[0].scenario.model_copy(update={"seed": 300, "years": (weeks + 2) / 52})
    weather, curve = simulate(scenario).weather, partial(power_share, scenario.site.power_curve)
    site = WeekResources(
        [], VESSELS, TECHNICIANS, 0.25, 15, curve, float(curve(weather["wind_speed_ms"].to_numpy()).mean())
    )
    losses = np.array([[loss_of(week, weather, site, rule) for rule in (allocate, by_rank)] for week in range(weeks)])
    sums = np.random.default_rng(0).multinomial(weeks, [1 / weeks] * weeks, 4000) @ losses
    low, high = np.quantile(1 - sums[:, 0] / sums[:, 1], [0.05, 0.95])
    planned, ranked = losses.sum(axis=0)
    print(f"The plan loses {1 - planned / ranked:.1%} less (90% interval {low:.1%} to {high:.1%}).")
    print(f"It loses less in {(losses[:, 0] < losses[:, 1]).sum()} of {weeks} simulated weeks.")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
