from datetime import date, timedelta
from functools import partial
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

import week_plan_speed
from uptower.planning import week
from uptower.planning.allocation import Problem, allocate
from uptower.planning.outlook import Outlook
from uptower.planning.week import Shift, Vehicle, WeekResources, plan_week


def small_problem(seed):
    chance = np.random.default_rng(seed)
    jobs, days, vehicles = shape = chance.integers(1, 5), chance.integers(1, 4), chance.integers(1, 3)
    return Problem(
        technicians=chance.integers(3, 9),
        seats=chance.integers(3, 8, vehicles),
        trip_costs=chance.uniform(0, 3, vehicles),
        crews=chance.integers(1, 4, jobs),
        visits=np.minimum(chance.choice([1, 1, 1, 2], jobs), days),
        most_teams=chance.choice([0, 1, 2, 9], shape),
        visit_costs=chance.normal(0, 2, shape),
        finish_savings=chance.uniform(0, 12, shape),
    )


def price(problem, plan):
    """`plan` has each job's days and vehicles. Infinite if it breaks a limit."""
    visits = [(job, day, vehicle) for job, trips in enumerate(plan) for day, vehicle in trips]
    cost = sum(problem.visit_costs[visit] for visit in visits)
    cost -= sum(problem.finish_savings[job, *max(trips)] for job, trips in enumerate(plan) if trips)
    is_sound = all(
        len(trips) == len(dict(trips)) in (0, needed) for trips, needed in zip(plan, problem.visits, strict=True)
    )
    for day, vehicle in {visit[1:] for visit in visits}:
        aboard = [job for job, trips in enumerate(plan) if (day, vehicle) in trips]
        cost += problem.trip_costs[vehicle]
        is_sound &= problem.crews[aboard].sum() <= problem.seats[vehicle]
        is_sound &= len(aboard) <= problem.most_teams[aboard, day, vehicle].min()
        is_sound &= sum(problem.crews[job] for job, on, _ in visits if on == day) <= problem.technicians
    return cost if is_sound else np.inf


@pytest.mark.slow
def test_the_plan_equals_brute_force_on_small_cases():
    for problem in map(small_problem, range(200)):
        places = [list(map(tuple, np.argwhere(teams))) for teams in problem.most_teams]
        options = [[(), *combinations(free, needed)] for free, needed in zip(places, problem.visits, strict=True)]
        best, found = min(map(partial(price, problem), product(*options))), allocate(problem, 10)
        plan = [[visit[1:] for visit in found.visits if visit.job == job] for job in range(len(options))]
        assert (price(problem, plan), found.cost) == pytest.approx((best, best), abs=3e-3)


@pytest.mark.parametrize(("seed", "time_limit_s"), [(0, 10), (1, 10), (2, 1e-6)])
@pytest.mark.slow
def test_a_full_week_breaks_no_limit_even_past_the_time_limit(seed, time_limit_s):
    jobs, site = week_plan_speed.made_up(seed, jobs=25)
    plan, shifts = plan_week(jobs, site, time_limit_s), {shift.day: shift for shift in site.shifts}
    vehicles = {vehicle.name: vehicle for vehicle in site.vehicles}
    assert plan.visits.groupby("day")["technicians"].sum().max() <= site.technicians
    for (day, name), trip in plan.visits.groupby(["day", "vehicle"]):
        shift, vehicle = shifts[day], vehicles[name]
        calm = (shift.wind.stated <= site.climbing_limit_ms) & (shift.waves.stated <= vehicle.wave_limit_m)
        spell_h = max(map(len, "".join(" x"[int(hour)] for hour in calm).split()))
        assert 2 * vehicle.travel_h + (len(trip) + 1) * site.transfer_h + trip["hours"].max() <= spell_h + 1e-9
        assert trip["technicians"].sum() <= vehicle.seats
    assert not plan.visits.duplicated(["rank", "day"]).any()
    worked = plan.visits.groupby("rank")["hours"].sum()
    assert list(worked) == pytest.approx(list(jobs.set_index("rank")["hours"][worked.index]))
    assert sorted([*worked.index, *plan.left_out["rank"]]) == list(jobs["rank"])
    assert len(worked) > 5
    assert plan.saving >= 0
    assert (plan.gap == 0) == (time_limit_s > 1)


def test_work_that_stops_a_turbine_waits_for_the_calm_and_each_job_left_out_has_its_reason():
    def steady(level):
        return Outlook(np.full((60, 12), level), np.full(12, level))

    weather = [(12, 2), (12, 1), (20, 1), (2, 1)]  # high waves, a good wind, a gale, and a calm
    shifts = [
        Shift(date(2024, 3, 1) + timedelta(day), day, np.ones(12), steady(wind), steady(waves))
        for day, (wind, waves) in enumerate(weather)
    ]
    site = WeekResources(
        shifts, [Vehicle("CTV", 12, 1, 1.5, 0)], 12, 0.25, 15, lambda wind: np.clip(wind / 12, 0, 1), 0.5
    )
    usual = {"component": "gearbox", "action": "Inspect", "days_left": 0, "technicians": 2, "hours": 4.0}
    usual |= {"needs_crane": False, "rated_value_per_h": 600, "cost_of_waiting": 3000}
    changes = {
        "stopped": {"rated_value_per_h": 0},
        "running": {},
        "crane": {"needs_crane": True},
        "crowd": {"technicians": 13},
        "long": {"hours": 25},
        "later": {"days_left": 90, "cost_of_waiting": 30},
    }
    jobs = pd.DataFrame(
        usual | change | {"turbine": name, "rank": rank} for rank, (name, change) in enumerate(changes.items(), 1)
    )
    plan = plan_week(jobs, site, 10)
    assert dict(zip(plan.visits["turbine"], plan.visits["day"], strict=True)) == {
        "stopped": date(2024, 3, 2),
        "running": date(2024, 3, 4),
    }
    reasons = plan.left_out.set_index("turbine")["reason"]
    expected = {"crane": "jack-up", "crowd": "13 technicians", "long": "Too few days", "later": "not due"}
    assert {name: words for name, words in expected.items() if words in reasons[name]} == expected
    # In rank order it goes two days sooner, which saves 100 a day, but loses four hours at rated power, and a trip's 1.
    assert plan.saving == pytest.approx(4 * 600 * (1 - 2 / 12) - 2 * 100 - 1)


def test_a_costs_last_digits_do_not_reach_the_solver_where_they_would_break_ties(monkeypatch):
    posed = []
    monkeypatch.setattr(week, "allocate", lambda problem, limit: posed.append(problem) or allocate(problem, limit))
    calm = Outlook(np.ones((60, 12)), np.ones(12))
    shifts = [Shift(date(2024, 3, 1) + timedelta(day), day, np.ones(12), calm, calm) for day in range(3)]
    site = WeekResources(shifts, [Vehicle("CTV", 12, 1, 1.5, 0)], 12, 0.25, 15, lambda wind: wind / 12, 0.5)
    job = {"turbine": "A01", "rank": 1, "component": "gearbox", "action": "Inspect", "days_left": 0, "technicians": 2}
    job |= {"hours": 4.0, "needs_crane": False}
    for noise in (1 - 1e-12, 1 + 1e-12):
        plan_week(pd.DataFrame([job | {"cost_of_waiting": 3000.3 * noise, "rated_value_per_h": 600 * noise}]), site, 10)
    one, other = posed
    assert one.finish_savings.all()
    assert np.array_equal([one.finish_savings, one.visit_costs], [other.finish_savings, other.visit_costs])
