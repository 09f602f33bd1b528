from datetime import date, timedelta
from functools import partial
from itertools import combinations, product

import numpy as np
import pandas as pd
import pytest

import week_plan_speed
from uptower.planning.access import TIDE_H, Shift, Vehicle, WeekResources
from uptower.planning.allocation import Problem, allocate
from uptower.planning.outlook import Outlook
from uptower.planning.week import plan_week

MONDAY = date(2024, 3, 4)


def small_problem(seed):
    chance = np.random.default_rng(seed)
    jobs, days, vehicles, _ = shape = chance.integers(1, 5), chance.integers(1, 4), chance.integers(1, 3), 2
    visits = np.minimum(chance.choice([1, 1, 1, 2], jobs), days)
    return Problem(
        technicians=chance.integers(2, 8),
        seats=chance.integers(2, 7, vehicles),
        trip_costs=chance.uniform(0, 3, vehicles),
        crews=chance.integers(1, 3, jobs),
        visits=visits,
        turbines=chance.integers(2, size=jobs),
        most_teams=chance.choice([0, 0, 1, 2, 9], shape)
        * np.array([[1, needed == 1] for needed in visits])[:, None, None],
        visit_costs=chance.normal(0, 2, shape),
        stop_costs=chance.uniform(0, 4, shape),
        finish_savings=chance.uniform(0, 14, (jobs, days)),
        offset=chance.uniform(0, 5),
    )


def price(problem, plan):
    """`plan` has each job's days, vehicles and pairings. Infinite if it breaks a limit."""
    visits = [(job, *place) for job, places in enumerate(plan) for place in places]
    cost, people, stops = sum(problem.visit_costs[visit] for visit in visits), [0] * 3, {}
    for job, places in enumerate(plan):
        if len({day for day, _, _ in places}) != len(places) or len(places) not in (0, problem.visits[job]):
            return np.inf
        cost -= problem.finish_savings[job, max(places)[0]] if places else 0
    for visit in visits:
        stop = problem.turbines[visit[0]], visit[1]
        stops[stop] = max(stops.get(stop, 0), problem.stop_costs[visit])
    for day, vehicle in {visit[1:3] for visit in visits}:
        aboard = [visit for visit in visits if visit[1:3] == (day, vehicle)]
        teams = [problem.crews[job] for job, *_, is_paired in aboard if not is_paired]
        for size in (1, 2):
            teams += [problem.crews[job] for job, *_, is_paired in aboard if is_paired and problem.crews[job] == size][
                ::2
            ]
        cost, people[day] = cost + problem.trip_costs[vehicle], people[day] + sum(teams)
        if sum(teams) > problem.seats[vehicle] or len(teams) > min(problem.most_teams[visit] for visit in aboard):
            return np.inf
    return cost + sum(stops.values()) if max(people) <= problem.technicians else np.inf


@pytest.mark.slow
def test_the_plan_equals_brute_force_on_small_cases():
    for problem in map(small_problem, range(120)):
        places = [list(map(tuple, np.argwhere(teams))) for teams in problem.most_teams]
        options = [[(), *combinations(free, needed)] for free, needed in zip(places, problem.visits, strict=True)]
        best, found = min(map(partial(price, problem), product(*options))), allocate(problem, 10)
        plan = [[visit[1:] for visit in found.visits if visit.job == job] for job in range(len(options))]
        assert (price(problem, plan), found.cost) == pytest.approx((best, best), abs=3e-3)


@pytest.mark.parametrize(("seed", "time_limit_s"), [(0, 3), (1, 3), (2, 1e-6)])
@pytest.mark.slow
def test_a_full_week_breaks_no_limit_even_past_the_time_limit(seed, time_limit_s):
    jobs, site = week_plan_speed.made_up(seed, jobs=25)
    plan, shifts = plan_week(jobs, site, time_limit_s), {shift.day: shift for shift in site.shifts}
    vehicles = {vehicle.name: vehicle for vehicle in site.vehicles}
    assert plan.visits.drop_duplicates(["trip", "team"]).groupby("day")["technicians"].sum().max() <= site.technicians
    for (day, name), trip in plan.visits.groupby(["day", "vehicle"]):
        shift, vehicle = shifts[day], vehicles[name]
        calm = (shift.wind.stated <= site.climbing_limit_ms) & (shift.waves.stated <= vehicle.wave_limit_m)
        spell_h = max(map(len, "".join(" x"[int(hour)] for hour in calm).split()))
        teams = trip.groupby("team").agg(jobs=("rank", "size"), hours=("hours", "sum"), people=("technicians", "max"))
        transfers_h = (len(teams) + 1) * site.transfer_h * teams["jobs"]
        assert (2 * vehicle.travel_h + transfers_h + teams["hours"] <= spell_h + 1e-9).all()
        assert teams["jobs"].max() <= 2
        assert teams["people"].sum() <= vehicle.seats
        for visit in trip[trip["rank"].isin(jobs["rank"][jobs["tide_open_h"] < TIDE_H])].itertuples():
            times = np.arange(vehicle.travel_h, 12 - vehicle.travel_h + 0.01, 0.01)
            is_open = np.abs((times - shift.high_water_h + TIDE_H / 2) % TIDE_H - TIDE_H / 2) <= 3.5
            assert np.ptp(times[is_open & calm[times.astype(int)]]) >= visit.hours + 2 * site.transfer_h - 0.02
    assert not plan.visits.duplicated(["rank", "day"]).any()
    worked = plan.visits.groupby("rank")["hours"].sum()
    assert list(worked) == pytest.approx(list(jobs.set_index("rank")["hours"][worked.index]))
    assert sorted([*worked.index, *plan.left_out["rank"]]) == list(jobs["rank"])
    assert len(worked) > 5
    assert plan.saving >= 0
    assert plan.gap != 0 or time_limit_s > 1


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
    # In rank order it goes two days sooner, which saves 100 a day, but loses four and a half hours at rated power, and a trip's 1.
    assert plan.saving == pytest.approx(4.5 * 600 * (1 - 2 / 12) - 2 * 100 - 1)


def test_a_costs_last_digits_do_not_reach_the_solver_where_they_would_break_ties():
    posed = []
    calm = Outlook(np.ones((60, 12)), np.ones(12))
    shifts = [Shift(date(2024, 3, 1) + timedelta(day), day, np.ones(12), calm, calm) for day in range(3)]
    site = WeekResources(shifts, [Vehicle("CTV", 12, 1, 1.5, 0)], 12, 0.25, 15, lambda wind: wind / 12, 0.5)
    job = {"turbine": "A01", "rank": 1, "component": "gearbox", "action": "Inspect", "days_left": 0, "technicians": 2}
    job |= {"hours": 4.0, "needs_crane": False}
    for noise in (1 - 1e-12, 1 + 1e-12):
        jobs = pd.DataFrame([job | {"cost_of_waiting": 3000.3 * noise, "rated_value_per_h": 600 * noise}])
        plan_week(jobs, site, 10, lambda problem, limit: posed.append(problem) or allocate(problem, limit))
    one, other = posed
    assert one.finish_savings.all()
    for name in ("finish_savings", "visit_costs", "stop_costs"):
        assert np.array_equal(getattr(one, name), getattr(other, name))


def week_of(waves_m, vehicles=None, technicians=12, high_waters_h=None):
    def forecast(level, ahead):
        hours = pd.date_range("2024-03-04 07:00", periods=12, freq="h")
        return Outlook.of(pd.Series(dtype=float), pd.Series(level, hours), hours, ahead)

    shifts = [
        Shift(MONDAY + timedelta(day), day, np.ones(12), forecast(6.0, day), forecast(waves, day), tide_h)
        for day, (waves, tide_h) in enumerate(zip(waves_m, high_waters_h or [np.nan] * len(waves_m), strict=True))
    ]
    return WeekResources(
        shifts, vehicles or [Vehicle("CTV", 12, 1, 1.5, 0)], technicians, 0.25, 15, lambda wind: 0 * wind + 0.35, 0.35
    )


def planned(site, *changes):
    usual = {
        "component": "converter",
        "action": "Inspect",
        "days_left": 0,
        "cost_of_waiting": 240_000,
        "technicians": 2,
    }
    usual |= {"hours": 6, "needs_crane": False, "rated_value_per_h": 0, "not_before": pd.NaT, "tide_open_h": TIDE_H}
    usual |= {"is_dated": False, "is_mandatory": False}
    jobs = [usual | {"turbine": f"T{rank}", "rank": rank} | change for rank, change in enumerate(changes, 1)]
    plan = plan_week(pd.DataFrame(jobs), site, 10)
    return plan._replace(visits=plan.visits.assign(day=[(day - MONDAY).days for day in plan.visits["day"]]))


def test_a_stopped_turbine_is_tried_on_a_doubtful_day_since_it_can_be_tried_again_the_next():
    plan = planned(week_of([1.42, 1.35, *[0.6] * 5]), {"days_left": 1})
    assert (list(plan.visits["day"]), plan.visits["p_workable"][0]) == ([0], 0.7)
    assert plan.p_in_time[1] == pytest.approx(1 - 0.3 * 0.23, abs=0.005)


def test_the_weather_of_a_jobs_first_visit_counts_as_that_of_its_last_does():
    vessels = [Vehicle("Small", 12, 1, 1.5, 2000), Vehicle("Large", 12, 1, 2.5, 2100)]
    visits = planned(week_of([1.49, *[0.6] * 6], vessels), {"hours": 16}).visits
    assert list(zip(visits["day"], visits["vehicle"], strict=True)) == [(0, "Large"), (1, "Small")]


def test_one_team_does_two_short_jobs_in_a_day_and_takes_those_on_one_turbine_together():
    short = {"hours": 3, "rated_value_per_h": 600, "cost_of_waiting": 3000}
    visits = planned(week_of([0.5] * 3, technicians=2), *(short | {"turbine": name} for name in "ABAB")).visits
    assert sorted(visits.groupby("day")["turbine"].sum()) == ["AA", "BB"]
    assert (set(visits["day"]), set(visits["team"])) == ({0, 1}, {1})


def test_a_tidal_turbine_waits_for_a_tide_that_leaves_the_job_its_hours():
    # With high water at the shift's start, the tide is out from 3.5 h to 8.9 h, so the team stays through it.
    site = week_of([0.5] * 3, high_waters_h=[0, 2.2, 6])
    assert [float(site.on_site_h(shift, site.vehicles[0], "stated", 7)) for shift in site.shifts] == pytest.approx(
        [10, 4.7, 7]
    )
    site = week_of([0.5] * 3, high_waters_h=[2.2, 3, 6])
    assert list(planned(site, {"tide_open_h": 7}, {}).visits.sort_values("rank")["day"]) == [2, 0]


def test_overdue_mandatory_work_goes_first_and_other_work_keeps_its_dates():
    dated = {"cost_of_waiting": 0, "rated_value_per_h": 600, "is_dated": True}
    plan = planned(
        week_of([0.5] * 5, technicians=2),
        {},
        dated | {"is_mandatory": True, "days_left": -10},
        dated | {"is_mandatory": True, "days_left": 2},
        dated | {"days_left": 4, "not_before": pd.Timestamp(MONDAY + timedelta(4))},
        dated | {"days_left": 200, "not_before": pd.Timestamp("2024-08-01")},
        {"action": "Look for a common cause"},
    )
    assert dict(zip(plan.visits["rank"], plan.visits["day"], strict=True)) == {2: 0, 1: 1, 3: 2, 4: 4}
    assert list(plan.left_out["reason"]) == [
        "It may not be done before 1 Aug 2024.",
        "It is desk work, and takes no seat.",
    ]
