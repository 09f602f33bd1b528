"""A fit in which every week saves the same, so that each sum of money is plain arithmetic."""

import numpy as np
import pandas as pd
import pytest

from uptower.farm.night_shifts import NightShifts
from uptower.night_shifts.business_case import BusinessCase
from uptower.night_shifts.model import WEAK_PRIOR, NightFit
from uptower.night_shifts.weeks import Weeks
from uptower.support.sampling import Convergence, Posterior

DRAWS, WINTER_WEEKS, YEAR_WEEKS = 40_000, (31 + 28 + 31) / 7, 365 / 7
WAGES, VESSEL = 8400, 2 * 1750  # the thesis's premium for six technicians, and two nights' charter


@pytest.fixture(scope="module")
def case():
    """100 MW at 120 a MWh. Nights save 1 MWh per MW a week in January, February and December, and 0.1 otherwise."""
    saved = np.column_stack([np.where(np.isin(np.arange(12), [0, 1, 11]), 1, 0.1), np.full(12, 0.005)])
    starts = pd.date_range("2022-01-03", periods=104, freq="7D")
    month, shares = starts.month.to_numpy() - 1, np.full(3, 1 / 3)
    by_day, nights = np.full((104, 2), 0.04), np.full((1, 104), 2.0)
    weeks = Weeks(
        starts, month, [6], by_day, saved[month][None], saved[month][..., None] * shares, shares, nights, [], 0
    )
    posterior = Posterior({"saved": np.tile(saved, (DRAWS, 1, 1))}, Convergence(1, DRAWS, 0, DRAWS, 1), {}, {})
    fit = NightFit(posterior, WEAK_PRIOR, "paired", np.ones(2), np.ones(2))
    return BusinessCase(weeks, fit, NightShifts(crews=[6]), 120, 100)


def test_the_years_saving_sums_only_the_months_that_pay(case):
    (year,) = case.years().itertuples()
    assert year.months_that_pay == 3
    assert year.saving_per_mw_year == pytest.approx((120 + (VESSEL - WAGES) / 100) * WINTER_WEEKS, rel=0.005)
    assert year.availability_gain_pp == pytest.approx(0.5, rel=0.005)
    assert year.low < year.saving_per_mw_year < year.high


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("price 40", 0),
        ("price 80", (80 + (VESSEL - WAGES) / 100) * WINTER_WEEKS),
        ("price 150", (150 + (VESSEL - WAGES) / 100) * WINTER_WEEKS),
        ("double pay", 0),
        ("plain pay", 120 * WINTER_WEEKS + 12 * (YEAR_WEEKS - WINTER_WEEKS) + VESSEL / 100 * YEAR_WEEKS),
        ("no vessel saving", (120 - WAGES / 100) * WINTER_WEEKS),
    ],
)
def test_each_changed_assumption_moves_the_year_as_arithmetic_says(case, name, expected):
    years = case.sensitivity().query("month.isna()").set_index("case")
    assert years["saving_per_mw"][name] == pytest.approx(expected, rel=0.01)
