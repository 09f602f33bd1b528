"""The week's plan: prices each job on each day and vehicle, allocates them, and says why any other job is left out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from uptower.planning.allocation import Problem, Visit, allocate, cost_of, in_rank_order
from uptower.planning.jobs import WAIT_DAYS
from uptower.planning.outlook import Outlook, longest_spell_h
from uptower.support.arrays import Floats, steady

DAYS = 7
LEFT_OUT_DAYS = 10.5
"""A job that is left out, or rained off, is taken to be done in the middle of the next week."""
LEAST_WORKABLE, LEAST_TRIP_COST = 0.1, 1
LEAST_VISIT_H = 2
MONEY_DECIMALS = 2
PLAN_COLUMNS = [
    *("day", "vehicle", "turbine", "component", "action", "technicians", "hours", "p_workable"),
    *("trip", "rank", "visit", "visits"),
]


class Vehicle(NamedTuple):
    name: str
    seats: int
    travel_h: float
    wave_limit_m: float
    cost_per_trip: float


class Shift(NamedTuple):
    """`lengths_h` is how much of each of its clock hours lies in it."""

    day: date
    days_ahead: int
    lengths_h: Floats
    wind: Outlook
    waves: Outlook


@dataclass(frozen=True)
class WeekResources:
    """`power_share` is a turbine's at a wind, and `usual_share` its mean at this time of year."""

    shifts: Sequence[Shift]
    vehicles: Sequence[Vehicle]
    technicians: int
    transfer_h: float
    climbing_limit_ms: float
    power_share: Callable[[Floats], Floats]
    usual_share: float

    def on_site_h(self, shift: Shift, vehicle: Vehicle, view: str) -> Floats:
        """By the outlook's `cases` or as `stated`. What is unknown stops nobody."""
        is_rough = (getattr(shift.wind, view) > self.climbing_limit_ms) | (
            getattr(shift.waves, view) > vehicle.wave_limit_m
        )
        return longest_spell_h(is_rough, shift.lengths_h) - 2 * vehicle.travel_h

    def share(self, shift: Shift) -> float:
        return float(self.power_share(shift.wind.cases).mean()) if shift.wind.is_known else self.usual_share

    @property
    def longest_visit_h(self) -> float:
        """On a calm day, with one other team aboard."""
        shift_h = min(shift.lengths_h.sum() for shift in self.shifts)
        return float(shift_h - 2 * min(vehicle.travel_h for vehicle in self.vehicles) - 3 * self.transfer_h)


class WeekPlan(NamedTuple):
    """`saving` is over taking the jobs in rank order, and `gap` what a better plan could still save."""

    visits: pd.DataFrame
    left_out: pd.DataFrame
    saving: float
    gap: float


def plan_week(jobs: pd.DataFrame, site: WeekResources, time_limit_s: float) -> WeekPlan:
    """`jobs` are the work list's, in rank order, with `days_left`, `technicians`, `hours`, `needs_crane`, and
    `rated_value_per_h`: what an hour at rated power is worth, or 0 for a turbine that stands still anyway."""
    visits = np.ceil(jobs["hours"] / max(site.longest_visit_h, LEAST_VISIT_H)).astype(int)
    jobs = jobs.assign(visits=visits, hours=jobs["hours"] / visits, reason=None).reset_index(drop=True)
    jobs["reason"] = [_obstacle(job, site) for job in jobs.itertuples()]
    wanted = jobs[jobs["reason"].isna()]
    problem, chances = _problem(wanted, site)
    found = allocate(problem, time_limit_s)
    for number in set(range(len(wanted))) - {visit.job for visit in found.visits}:
        jobs.loc[wanted.index[number], "reason"] = _why_not(problem, number)
    saving = cost_of(problem, in_rank_order(problem)) - found.cost
    return WeekPlan(_table(wanted, site, found.visits, chances), jobs.dropna(subset="reason"), saving, found.gap)


def _obstacle(job: Any, site: WeekResources) -> str | None:
    most = min(site.technicians, max(vehicle.seats for vehicle in site.vehicles))
    waiting = job.cost_of_waiting / WAIT_DAYS * LEFT_OUT_DAYS
    if job.needs_crane:
        return "It needs a crane or a jack-up, so it is planned apart."
    if job.technicians > most:
        return f"It needs {job.technicians} technicians, and at most {most} can go together. See `plan` in farm.yml."
    if site.longest_visit_h < LEAST_VISIT_H:
        return f"The shift leaves under {LEAST_VISIT_H} hours on site after travel and transfers."
    if job.visits > len(site.shifts):
        return f"It takes {job.visits} days, and the week has {len(site.shifts)} working days."
    if job.days_left > WAIT_DAYS and waiting < job.visits * job.hours * job.rated_value_per_h * site.usual_share:
        return "It is not due within a month, and another week's wait costs less than its stop."
    return None


def _why_not(problem: Problem, job: int) -> str:
    if problem.most_teams[job].any(axis=1).sum() < problem.visits[job]:
        return "Too few days have a long enough spell within the limits on wind and waves."
    gains = np.where(
        problem.most_teams[job] > 0, problem.finish_savings[job] - problem.visits[job] * problem.visit_costs[job], 0
    )
    if gains.max() <= 0:
        return "Stopping the turbine in this week's wind costs more than waiting."
    if (gains <= problem.trip_costs).all():
        return "It does not pay for a trip of its own, and no planned trip can take it."
    return "The days on which it would pay are full with jobs that cost more to delay."


def _problem(jobs: pd.DataFrame, site: WeekResources) -> tuple[Problem, Floats]:
    """Also gives the chance that each visit is workable. A visit that is rained off costs and saves nothing."""
    shape = (len(jobs), len(site.shifts), len(site.vehicles))
    most_teams, chances, costs, savings = np.zeros(shape, np.int64), *np.zeros((3, *shape))
    hours, crews = jobs["hours"].to_numpy(float), jobs["technicians"].to_numpy(np.int64)
    for day, shift in enumerate(site.shifts):
        dearer = hours * jobs["rated_value_per_h"].to_numpy(float) * (site.share(shift) - site.usual_share)
        sooner = jobs["cost_of_waiting"].to_numpy(float) / WAIT_DAYS * (LEFT_OUT_DAYS - shift.days_ahead - 0.5)
        for number, vehicle in enumerate(site.vehicles):
            chance = (site.on_site_h(shift, vehicle, "cases") >= hours[:, None] + 2 * site.transfer_h).mean(axis=1)
            spare_h = site.on_site_h(shift, vehicle, "stated") - hours
            teams = np.clip(np.floor(spare_h / max(site.transfer_h, 1e-6) + 1e-9) - 1, 0, vehicle.seats)
            most_teams[:, day, number] = teams * (chance >= LEAST_WORKABLE) * (crews <= vehicle.seats)
            chances[:, day, number], costs[:, day, number], savings[:, day, number] = (
                chance,
                chance * dearer,
                chance * sooner,
            )
    seats = np.array([vehicle.seats for vehicle in site.vehicles])
    trip_costs = np.array([max(vehicle.cost_per_trip, LEAST_TRIP_COST) for vehicle in site.vehicles], float)
    needed = jobs["visits"].to_numpy(np.int64)
    costs, savings = steady(costs, MONEY_DECIMALS), steady(savings, MONEY_DECIMALS)
    return Problem(site.technicians, seats, trip_costs, crews, needed, most_teams, costs, savings), chances


def _table(jobs: pd.DataFrame, site: WeekResources, visits: list[Visit], chances: Floats) -> pd.DataFrame:
    visits = sorted(visits, key=lambda visit: (visit.day, visit.vehicle, visit.job))
    shifts = [site.shifts[visit.day] for visit in visits]
    table = jobs.iloc[[visit.job for visit in visits]].assign(
        day=pd.array([shift.day for shift in shifts], "date32[pyarrow]"),
        vehicle=pd.array([site.vehicles[visit.vehicle].name for visit in visits], "string"),
        p_workable=[
            chances[visit] if shift.wind.is_known or shift.waves.is_known else np.nan
            for visit, shift in zip(visits, shifts, strict=True)
        ],
    )
    trips = table.groupby(["day", "vehicle"], sort=False).ngroup() + 1
    return table.assign(trip=trips, visit=table.groupby("rank").cumcount() + 1)[PLAN_COLUMNS].reset_index(drop=True)
