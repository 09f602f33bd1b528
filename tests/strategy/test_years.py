import numpy as np
import pandas as pd
import pytest
from scipy import stats

from uptower.farm.energy import AvailabilityContract
from uptower.farm.logistics import Spare
from uptower.strategy import years
from uptower.strategy.outlook import compensation
from uptower.strategy.services import extra_failure_days, spread_services
from uptower.strategy.spares import needed_stock, stock_table
from uptower.strategy.wear import Toll, WearingParts

WEEKS = pd.date_range("2020-01-06", periods=4 * 52, freq="7D")


def record(amounts, observed_h=168.0):
    return years.Record(pd.DataFrame({"pitch": amounts}, WEEKS, dtype=float), pd.Series(observed_h, WEEKS))


def drawn(past, seed=0):
    return years.draw_years(past, 8736, np.random.default_rng(seed))["pitch"]


def test_weeks_with_half_the_turbines_do_not_dilute_a_rate():
    halved = np.where(np.arange(len(WEEKS)) < 100, 0.5, 1)
    assert drawn(record(2 * halved, 168 * halved)).mean() == pytest.approx(104, rel=0.01)


def test_work_that_comes_each_summer_is_no_surprise():
    summer = drawn(record(4.0 * (WEEKS.quarter == 3)))
    assert summer.mean() == pytest.approx(52, rel=0.03)
    years_alone = 0.2 * np.sqrt(3 / 6 * (1 + 1 / 4)) * stats.t.std(6)
    assert summer.std() / 52 == pytest.approx(years_alone, abs=0.03)


def test_intervals_hold_years_that_differ():
    chance, holds = np.random.default_rng(1), []
    for seed in range(60):
        rates = 0.5 * chance.lognormal(0, 0.25, 5)
        low, high = drawn(record(chance.poisson(np.repeat(rates[:4], 52))), seed).quantile([0.05, 0.95])
        holds.append(low <= chance.poisson(52 * rates[4]) <= high)
    assert 0.8 <= np.mean(holds) <= 0.98


def test_the_score_is_the_closed_form_for_a_normal_and_the_error_for_a_single_figure():
    draws = stats.norm.ppf((np.arange(5000) + 0.5) / 5000)
    closed_form = 2 * stats.norm.cdf(1) - 1 + 2 * stats.norm.pdf(1) - 1 / np.sqrt(np.pi)
    assert years.ranked_score(draws, 1) == pytest.approx(closed_form, abs=1e-3)
    assert years.ranked_score(np.full(9, 3.0), 5) == pytest.approx(2)


def test_a_trial_sees_nothing_of_its_year_and_last_year_wins_after_a_step():
    past = record(np.where(np.arange(len(WEEKS)) < 104, 1, 5))
    last, before = years.past_trials(past, WEEKS[-1] + pd.Timedelta(weeks=1), np.random.default_rng(0))
    assert (before.draws["pitch"].mean(), before.truth["pitch"]) == pytest.approx((52, 260), rel=0.02)
    ((ours, plain),) = last.scores()
    assert last.plain["pitch"].mean() == pytest.approx(260)
    assert plain < ours


def test_a_part_that_fails_is_followed_by_a_new_one():
    parts = WearingParts(["A", "B"], np.array([[0.5, 3.5]]), np.array([[2.0, 2.0]]))
    assert [parts.failures(year, year + 1).item() for year in range(5)] == [1, 0, 1, 1, 1]


def test_a_toll_with_few_cases_is_less_sure():
    def total(costs):
        return Toll.of(pd.Series(costs)).total(np.full(20_000, 8.0), np.random.default_rng(0))

    few, many = total([90.0, 110.0]), total([90.0, 110.0] * 50)
    assert (few.mean(), many.mean()) == pytest.approx((800, 800), rel=0.01)
    assert few.std() > 3 * many.std()


@pytest.mark.parametrize(
    ("rate", "due"), [({"per_point": 1000}, [0, 2000, 7000]), ({"per_mwh": 80, "cap": 5000}, [0, 1600, 5000])]
)
def test_compensation_begins_at_the_guarantee_and_ends_at_the_cap(rate, due):
    terms = AvailabilityContract(guarantee=0.97, compensation=rate)
    assert list(compensation(terms, np.array([0.02, 0.05, 0.1]), 1000)) == pytest.approx(due)


def test_the_stock_covers_the_most_parts_on_order_at_once():
    uses = np.array([0.1, 0.2, 0.25, 0.9, 1.01])
    assert [needed_stock(uses, lead) for lead in (0, 0.01, 0.07, 0.2, 2)] == [0, 1, 2, 3, 4]


def test_with_no_delivery_within_the_year_the_chances_are_poissons():
    chance = np.random.default_rng(0)
    uses = chance.exponential(1 / 2, (5000, 15)).cumsum(axis=1)
    table = stock_table(uses, Spare(lead_time_days=400, in_stock=9))
    assert list(table["p_enough"]) == pytest.approx(list(stats.poisson.cdf(range(10), 2)), abs=0.02)
    assert (list(table["stock"][table["is_advised"]]), list(table["stock"][table["is_held"]])) == ([4], [9])


def test_services_fill_the_cheapest_months_within_the_crews_places_and_their_dates():
    costs, places = np.abs(np.arange(12) - 6.2) * 100, np.full(12, 2)
    assert sorted(spread_services(costs, places, [None] * 5, 10)) == [5, 6, 6, 7, 7]
    assert list(spread_services(costs, places, [1, 11], 10)) == [1, 6]
    assert list(spread_services(costs, places, [11], 200)) == [11]
    assert sorted(spread_services(costs, places, [0, 0, 0], 10)) == [0, 0, 1]
    assert spread_services(costs, np.eye(12)[3], [None, None], 10).isna().sum() == 1


def test_a_doubled_hazard_that_fades_over_ten_days_adds_five_days_of_risk():
    curve = pd.DataFrame({"days_since": [0, 10, 100], "hazard_ratio": [2, 1, 0.5]})
    assert extra_failure_days(curve, pd.DataFrame({"from_day": [0], "to_day": [10]})) == pytest.approx(5)
