"""What each job would cost and save on each day and vehicle.

A visit that is rained off is tried again on the next working day, by the same vehicle, and delays the job's end by as much.
"""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from uptower.planning.access import LEFT_OUT_DAYS, TIDE_H, WeekResources
from uptower.planning.allocation import ALONE, PAIRED, Ints, Problem
from uptower.planning.jobs import WAIT_DAYS
from uptower.support.arrays import Floats, steady

LEAST_WORKABLE, LEAST_TRIP_COST = 0.1, 1
MONEY_DECIMALS = 2
PAIRING_COST = 0.05
"""So that a team is given a second job only where that helps."""
LATE_DAY_HOURS = 4
"""A day's lateness weighs as much as so many hours at rated power: more than a calm day saves, less than a stopped one loses."""
_ON_AVERAGE_AT = LEFT_OUT_DAYS - 0.5


def access(jobs: pd.DataFrame, site: WeekResources) -> tuple[Ints, Floats]:
    """The most teams that may be aboard, and the chance of the weather. Both are by job, day, vehicle and pairing.

    Each team aboard costs a job one transfer's time, and as much again if teams move on at midday. A job that is paired
    has half of the day. A tide leaves no time for that.
    """
    shape = (len(jobs), len(site.shifts), len(site.vehicles), 2)
    most_teams, chances, transfer_h = np.zeros(shape, np.int64), np.zeros(shape), max(site.transfer_h, 1e-6)

    @cache
    def on_site_h(view: str, tide_open_h: float) -> Floats:
        return np.array(
            [[site.on_site_h(shift, one, view, tide_open_h) for one in site.vehicles] for shift in site.shifts]
        )

    seats = np.array([vehicle.seats for vehicle in site.vehicles])
    for number, job in enumerate(jobs.itertuples()):
        is_open_day = np.array([not pd.Timestamp(shift.day) < job.not_before for shift in site.shifts])
        for pairing in (ALONE, PAIRED) if job.visits == 1 and job.tide_open_h >= TIDE_H else (ALONE,):
            cases, stated = (on_site_h(view, job.tide_open_h) / (1 + pairing) for view in ("cases", "stated"))
            chance = (cases >= job.hours + 2 * site.transfer_h - 1e-9).mean(axis=-1)
            teams = np.clip(np.floor((stated - job.hours) / transfer_h + 1e-9) - 1, 0, seats)
            may_go = (chance >= LEAST_WORKABLE) & (job.technicians <= seats) & is_open_day[:, None]
            most_teams[number, ..., pairing], chances[number, ..., pairing] = teams * may_go, chance
    return most_teams, chances


def priced(jobs: pd.DataFrame, site: WeekResources, most_teams: Ints, chances: Floats) -> Problem:
    """In money alone. A job that is due saves the stop that it would need later."""
    ahead = np.array([shift.days_ahead for shift in site.shifts], float)
    delay_days = _expected(ahead, _ON_AVERAGE_AT, chances) - ahead[:, None, None]
    share = _expected(np.array([site.share(shift) for shift in site.shifts]), site.usual_share, chances)
    daily, hours, value, is_due = (
        jobs[name].to_numpy(float)[:, None, None, None]
        for name in ("cost_of_waiting", "hours", "rated_value_per_h", "is_due")
    )
    daily, is_paired, transfers_h = daily / WAIT_DAYS, np.arange(2) == PAIRED, 2 * site.transfer_h
    later_stop = is_due * (hours + transfers_h) * value * site.usual_share
    visit_costs = daily * delay_days + is_paired * (hours * value * share + PAIRING_COST) - later_stop
    days_sooner = _ON_AVERAGE_AT + jobs["visits"].to_numpy(float)[:, None] - 1 - ahead
    return Problem(
        technicians=site.technicians,
        seats=np.array([vehicle.seats for vehicle in site.vehicles]),
        trip_costs=np.array([max(vehicle.cost_per_trip, LEAST_TRIP_COST) for vehicle in site.vehicles], float),
        crews=jobs["technicians"].to_numpy(np.int64),
        visits=jobs["visits"].to_numpy(np.int64),
        turbines=pd.factorize(jobs["turbine"])[0],
        most_teams=most_teams,
        visit_costs=steady(visit_costs, MONEY_DECIMALS),
        stop_costs=steady((transfers_h + ~is_paired * hours) * value * share, MONEY_DECIMALS),
        finish_savings=steady(daily[:, :, 0, 0] * days_sooner, MONEY_DECIMALS),
    )


def _expected(by_day: Floats, after_the_week: float, chances: Floats) -> Floats:
    """For each first try, the mean of a day's figure over the days on which the visit may come to be made."""
    expected, later = np.zeros(chances.shape), after_the_week + np.zeros(chances[:, 0].shape)
    for day in reversed(range(len(by_day))):
        later = expected[:, day] = chances[:, day] * by_day[day] + (1 - chances[:, day]) * later
    return expected


def with_deadlines(problem: Problem, jobs: pd.DataFrame, site: WeekResources, chances: Floats) -> Problem:
    """Puts a price on each day by which a dated job is late. For a mandatory one it outweighs all money.

    A day from which there is no second try in time is late by its chance of being rained off.
    """
    money = (problem.finish_savings, problem.visit_costs, problem.stop_costs)
    everything = sum(np.abs(part).reshape(len(jobs), -1).max(axis=1) @ problem.visits for part in money)
    everything += problem.trip_costs.sum() * len(site.shifts)
    usual = LATE_DAY_HOURS * jobs["rated_value_per_h"].to_numpy(float) + problem.trip_costs.min()
    is_mandatory = jobs["is_mandatory"].to_numpy(bool)
    late_day = (np.where(is_mandatory, everything + usual, usual) * jobs["is_dated"].to_numpy(bool))[:, None]
    ahead, left = np.array([shift.days_ahead for shift in site.shifts]), jobs["days_left"].to_numpy(float)[:, None]
    savings = late_day * (np.maximum(LEFT_OUT_DAYS - left, 0) - np.maximum(ahead - left, 0))
    is_last_try = (np.append(ahead[1:], _ON_AVERAGE_AT) > left) & (ahead <= left)
    risks = (late_day * is_last_try)[..., None, None] * (1 - chances) / problem.visits[:, None, None, None]
    return replace(
        problem,
        finish_savings=steady(problem.finish_savings + savings, MONEY_DECIMALS),
        visit_costs=steady(problem.visit_costs + risks, MONEY_DECIMALS),
        offset=float(savings[is_mandatory].max(axis=1, initial=0).sum()),
    )
