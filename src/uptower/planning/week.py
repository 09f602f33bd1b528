"""The week's plan: allocates the jobs that can go, and says why any other is left out."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from uptower.planning import pricing
from uptower.planning.access import LEFT_OUT_DAYS, TIDE_H, WeekResources
from uptower.planning.allocation import ALONE, Allocation, Problem, Visit, allocate, cost_of, grouped, in_rank_order
from uptower.planning.jobs import DESK_WORK, WAIT_DAYS, day
from uptower.support.arrays import Floats

LEAST_VISIT_H = 2
PLAN_COLUMNS = [
    *("day", "vehicle", "turbine", "component", "action", "technicians", "hours", "p_workable"),
    *("trip", "rank", "visit", "visits", "job", "team"),
]
_CAN_WAIT = "It is not due yet, and another week's wait costs less than its stop."
_UNLESS_GIVEN = {
    "job": None,
    "last_answer": None,
    "not_before": pd.NaT,
    "tide_open_h": TIDE_H,
    "is_dated": False,
    "is_mandatory": False,
}


class WeekPlan(NamedTuple):
    """`saving` is over taking the jobs in rank order, and `gap` what a better plan could still save. `p_in_time` is each
    planned job's chance of being done by its day, or by the plan's if that is later. It is by rank."""

    visits: pd.DataFrame
    left_out: pd.DataFrame
    saving: float
    gap: float
    p_in_time: dict[int, float]


def plan_week(
    jobs: pd.DataFrame,
    site: WeekResources,
    time_limit_s: float,
    allocator: Callable[[Problem, float], Allocation] = allocate,
) -> WeekPlan:
    """`jobs` are the work list's, in rank order, with `days_left` from the week's first day, `technicians`, `hours`,
    `needs_crane`, and `rated_value_per_h`: what an hour at rated power is worth, or 0 for a turbine that stands still anyway.
    A job `is_dated` if being late matters by itself."""
    jobs = _in_visits(jobs.assign(**{name: usual for name, usual in _UNLESS_GIVEN.items() if name not in jobs}), site)
    jobs["reason"] = pd.Series([_obstacle(job, site) for job in jobs.itertuples()], dtype=object)
    is_visited = jobs["turbine"].isin(jobs["turbine"][jobs["reason"].isna() & jobs["is_due"]])
    jobs.loc[jobs["reason"].isna() & ~is_visited, "reason"] = _CAN_WAIT
    wanted = jobs[jobs["reason"].isna()]
    if wanted.empty:
        return WeekPlan(_table(wanted, site, [], np.zeros(0)), jobs, 0, 0, {})
    most_teams, chances = pricing.access(wanted, site)
    in_money = pricing.priced(wanted, site, most_teams, chances)
    problem = pricing.with_deadlines(in_money, wanted, site, chances)
    found = allocator(problem, time_limit_s)
    for number in set(range(len(wanted))) - {visit.job for visit in found.visits}:
        jobs.loc[wanted.index[number], "reason"] = (
            _why_not(problem, number) if wanted["is_due"].iloc[number] else _CAN_WAIT
        )
    return WeekPlan(
        _table(wanted, site, found.visits, chances),
        jobs.dropna(subset="reason"),
        cost_of(in_money, in_rank_order(in_money)) - cost_of(in_money, found.visits),
        found.gap,
        dict(_chances_in_time(wanted, site, found.visits, chances)),
    )


def _in_visits(jobs: pd.DataFrame, site: WeekResources) -> pd.DataFrame:
    """`hours` become those of one visit. A job that is not `is_due` goes only where it can share another's stop."""
    longest_h = jobs["tide_open_h"].map(site.longest_visit_h).astype(float)
    visits = np.ceil(jobs["hours"] / longest_h.clip(lower=LEAST_VISIT_H)).astype(int)
    waiting, stop = (
        jobs["cost_of_waiting"] / WAIT_DAYS * LEFT_OUT_DAYS,
        jobs["hours"] * jobs["rated_value_per_h"] * site.usual_share,
    )
    is_due = (jobs["days_left"] <= WAIT_DAYS) | (waiting >= stop) & (waiting > 0)
    return jobs.assign(visits=visits, hours=jobs["hours"] / visits, longest_h=longest_h, is_due=is_due).reset_index(
        drop=True
    )


def _obstacle(job: Any, site: WeekResources) -> str | None:
    most = min(site.technicians, max(vehicle.seats for vehicle in site.vehicles))
    obstacles = {
        "The site has postponed it.": job.last_answer == "postponed",
        "It is desk work, and takes no seat.": job.action in DESK_WORK,
        "It needs a crane or a jack-up, so it is planned apart.": job.needs_crane,
        f"It needs {job.technicians} technicians, and at most {most} can go together. See `plan` in farm.yml.": job.technicians
        > most,
        f"The shift leaves under {LEAST_VISIT_H} hours on site after travel, tide and transfers.": job.longest_h
        < LEAST_VISIT_H,
        f"It takes {job.visits} days, and the week has {len(site.shifts)} working days.": job.visits > len(site.shifts),
    }
    if job.last_answer != "postponed" and job.not_before > pd.Timestamp(site.shifts[-1].day):
        return f"It may not be done before {day(job.not_before)}."
    return next((reason for reason, holds in obstacles.items() if holds), None)


def _why_not(problem: Problem, job: int) -> str:
    may_go = problem.most_teams[job, ..., ALONE] > 0
    if may_go.any(axis=1).sum() < problem.visits[job]:
        return "Too few days have a long enough spell within the limits on wind, waves and tide."
    costs = np.where(may_go, (problem.visit_costs + problem.stop_costs)[job, ..., ALONE], np.inf)
    if _best_gain(problem, job, costs) <= 0:
        return "Stopping the turbine in this week's wind costs no less than waiting."
    if _best_gain(problem, job, costs + problem.trip_costs) <= 0:
        return "It does not pay for a trip of its own, and no planned trip can take it."
    return "The days on which it would pay are full with jobs that come first."


def _best_gain(problem: Problem, job: int, costs: Floats) -> float:
    """If it had the week to itself. `costs` are a visit's, by day and vehicle, and each visit takes a day of its own."""
    by_day, earlier = costs.min(axis=1), problem.visits[job] - 1
    return float(
        max(
            problem.finish_savings[job, last] - by_day[last] - np.sort(by_day[:last])[:earlier].sum()
            for last in range(earlier, len(by_day))
        )
    )


def _chances_in_time(
    jobs: pd.DataFrame, site: WeekResources, visits: list[Visit], chances: Floats
) -> Iterator[tuple[int, float]]:
    """Each visit is tried from its planned day on, once the one before it is made."""
    for of_job in grouped(sorted(visits), lambda visit: visit.job):
        job, made = jobs.iloc[of_job[0].job], np.eye(len(of_job) + 1)[0]
        for number, shift in enumerate(site.shifts):
            if number <= of_job[-1].day or shift.days_ahead <= job["days_left"]:
                moves = made[:-1] * [chances[visit._replace(day=number)] * (number >= visit.day) for visit in of_job]
                made = made - np.append(moves, 0) + np.append(0, moves)
        yield job["rank"], float(made[-1])


def _teams(jobs: pd.DataFrame, visits: list[Visit]) -> dict[Visit, int]:
    """Their numbers on each trip. Paired jobs on one turbine go to the same team."""
    numbers: dict[Visit, int] = {}
    for trip in grouped(visits, lambda visit: visit[1:3]):
        teams = [[visit] for visit in trip if visit.pairing == ALONE]
        for alike in grouped(
            [visit for visit in trip if visit.pairing != ALONE], lambda visit: jobs["technicians"].iloc[visit.job]
        ):
            by_turbine = grouped(alike, lambda visit: jobs["turbine"].iloc[visit.job])
            queue = [visit for here in by_turbine for visit in here[len(here) % 2 :]]
            queue += [here[0] for here in by_turbine if len(here) % 2]
            teams += [queue[place : place + 2] for place in range(0, len(queue), 2)]
        numbers |= {visit: number for number, team in enumerate(sorted(teams), 1) for visit in team}
    return numbers


def _table(jobs: pd.DataFrame, site: WeekResources, visits: list[Visit], chances: Floats) -> pd.DataFrame:
    teams = _teams(jobs, visits)
    visits = sorted(visits, key=lambda visit: (visit.day, visit.vehicle, teams[visit], visit.job))
    shifts = [site.shifts[visit.day] for visit in visits]
    table = jobs.iloc[[visit.job for visit in visits]].assign(
        day=pd.array([shift.day for shift in shifts], "date32[pyarrow]"),
        vehicle=pd.array([site.vehicles[visit.vehicle].name for visit in visits], "string"),
        team=np.array([teams[visit] for visit in visits], int),
        p_workable=[
            chances[visit] if shift.wind.is_known or shift.waves.is_known else np.nan
            for visit, shift in zip(visits, shifts, strict=True)
        ],
    )
    trips = table.groupby(["day", "vehicle"], sort=False).ngroup() + 1
    return table.assign(trip=trips, visit=table.groupby("rank").cumcount() + 1)[PLAN_COLUMNS].reset_index(drop=True)
