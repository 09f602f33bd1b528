from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
import pytest

from uptower.farm.components import Costs
from uptower.farm.logistics import Crane, crane_of
from uptower.planning.work_list import with_campaigns
from uptower.strategy.bundling import Choices, best_dates
from uptower.strategy.campaigns import Lifting, Part, plan_campaigns

TODAY = pd.Timestamp("2025-01-01")
CRANE = Crane(mobilisation_cost=200_000, day_rate=10_000, notice_days=30, days_per_job=5)
LIFTING = Lifting(CRANE, np.ones(12), TODAY)


def part(turbine, *days_left, lead_days=0):
    costs = Costs(inspection=0, repair=100_000, failure=300_000)
    return Part(turbine, "gearbox", np.array(days_left) / 365.25, 10, costs, lead_days, np.full(12, 2000.0))


def planned(parts, lifting=LIFTING):
    return plan_campaigns(parts, lifting)[0].set_index("turbine")


def test_the_worked_case_of_the_docs():
    jobs = planned([part("A", 200), part("B", 383)])
    assert (set(jobs["starts_on"]), set(jobs["order_by"])) == (
        {pd.Timestamp("2025-07-01")},
        {pd.Timestamp("2025-06-01")},
    )
    day_of_life = 16_000 / 365.25
    together = 300_000 + 2 * 110_000 + (19 + 202) * day_of_life
    apart = 2 * (250_000 + 110_000) + (19 + 18) * day_of_life
    failing = 2 * (300_000 + 50_000 + 70_000 + 200_000 / (1 + 0.1 * 35 / 365.25))
    assert (together, apart, failing) == pytest.approx((529_681, 721_621, 1_236_203), abs=1)
    assert jobs["planned_cost"].sum() == pytest.approx(300_000 + 2 * 100_000)
    assert jobs["expected_saving"].sum() == pytest.approx(failing - together)
    assert jobs["saving_on_single_calls"].sum() == pytest.approx(apart - together)


def test_no_date_lies_within_the_notice_or_a_parts_lead_time():
    jobs = planned([part("A", 20), part("B", 40), part("C", 80, lead_days=90), part("D", 100, lead_days=90)])
    assert dict((jobs["starts_on"] - TODAY).dt.days) == {"B": 31, "D": 90}
    assert (jobs["order_by"] >= TODAY).all()


def test_a_campaign_keeps_out_of_the_stormy_months_and_says_the_chance_of_a_failure_before_it():
    stormy = replace(LIFTING, workable=np.where(np.arange(12) > 7, 0.2, 1))
    job = planned([part("A", 10, *[340] * 9)], stormy).loc["A"]
    assert (job.starts_on, job.p_fails_before) == (pd.Timestamp("2025-08-01"), 0.1)
    assert job.early_failure_cost == pytest.approx(0.1 * (300_000 + 250_000 + 35 * 2000))
    assert job.saving_on_single_calls <= job.expected_saving
    assert planned([part("A", 340)])["starts_on"]["A"] == pd.Timestamp("2025-12-01")


def test_a_part_that_may_last_for_years_waits_if_its_inspections_will_tell():
    due, unsure = part("A", 200), part("B", 400, 3000)
    cheap_calls = replace(LIFTING, crane=CRANE.model_copy(update={"mobilisation_cost": 50_000}))
    assert list(planned([due, unsure], cheap_calls).index) == ["A", "B"]
    assert list(planned([due, replace(unsure, is_inspected=True)], cheap_calls).index) == ["A"]


def test_a_part_with_years_to_go_is_left_and_so_is_one_that_is_overdue():
    assert planned([part("A", 900)]).empty
    assert planned([part("A", 0)]).empty


def saving_of(choices, dates):
    total = 0
    for date in set(dates) - {-1}:
        parts = [number for number, taken in enumerate(dates) if taken == date]
        days = max(sum(choices.crane_days[number, date] for number in parts), choices.crane.least_charter_days)
        total += (
            sum(choices.savings[number, date] for number in parts)
            - choices.crane.mobilisation_cost
            - choices.crane.day_rate * days
        )
    return total


@pytest.mark.slow
def test_the_campaigns_equal_brute_force_on_200_small_cases():
    for seed in range(200):
        chance = np.random.default_rng(seed)
        shape = chance.integers(1, 6), chance.integers(1, 4)
        savings = np.where(chance.random(shape) < 0.2, -np.inf, chance.normal(300, 300, shape))
        days, terms = chance.uniform(0, 6, shape), chance.uniform(0, [600, 60, 10])
        terms = dict(zip(("mobilisation_cost", "day_rate", "least_charter_days"), terms, strict=True))
        choices = Choices(savings, days, CRANE.model_copy(update=terms))
        best = max(saving_of(choices, dates) for dates in product(range(-1, shape[1]), repeat=shape[0]))
        dates, is_best = best_dates(choices)
        assert is_best
        assert (saving_of(choices, list(dates)), choices.net_savings(dates).sum()) == pytest.approx(
            (best, best), abs=0.05
        )


def test_a_crane_that_names_a_component_comes_before_one_that_lifts_anything():
    cranes = {"large": CRANE, "small": CRANE.model_copy(update={"components": ["generator"]})}
    assert [crane_of(name, cranes) for name in ("generator", "blades")] == ["small", "large"]
    assert crane_of("blades", {"small": cranes["small"]}) is None


def test_a_crane_job_takes_its_campaigns_date_unless_an_alarm_asks_for_a_sooner_one():
    soon, july = pd.Timestamp("2025-02-01"), pd.Timestamp("2025-07-01")
    jobs = pd.DataFrame(
        {"turbine": list("ABCD"), "component": "gearbox", "sources": ["life", "life; alarm", "life", "life"]}
    )
    campaigns = jobs[:3][["turbine", "component"]].assign(campaign=1, starts_on=july.date(), order_by=soon.date())
    jobs = jobs.assign(needs_crane=[True, True, False, True], has_own_date=False, due_by=soon, reason="Worn.")
    found = with_campaigns(jobs, campaigns)
    assert list(found["due_by"]) == [july, soon, soon, soon]
    assert set(found["reason"][[0, 2]]) == {
        "Worn. Its replacement is in campaign 1, from 1 Jul 2025: order by 1 Feb 2025."
    }
