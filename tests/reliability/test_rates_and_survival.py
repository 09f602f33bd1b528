import numpy as np
import pandas as pd
import pytest

from uptower import NotEnoughData
from uptower.reliability import compare_groups, failure_rate, fit_survival


def test_one_turbine_gets_the_exact_poisson_interval():
    # Chi-squared tables: the 5% point at 8 degrees of freedom is 2.733, the 95% point at 10 is 18.307.
    assert failure_rate([4], [2.0])[2:] == pytest.approx((2, 2.733 / 4, 18.307 / 4), abs=1e-3)


def test_no_failure_still_has_an_upper_bound():
    assert failure_rate([0, 0], [1, 1])[2:] == pytest.approx((0, 0, -np.log(0.05) / 2))


@pytest.mark.parametrize(("turbines", "frailty_sd"), [(6, 0), (6, 0.4), (40, 0.4)])
def test_interval_covers_the_fleets_rate_when_turbines_differ(turbines, frailty_sd):
    chance = np.random.default_rng(3)
    covered = []
    for _ in range(1000):
        years = chance.uniform(2, 5, turbines)
        frailty = chance.gamma(frailty_sd**-2, frailty_sd**2, turbines) if frailty_sd else 1
        rate = failure_rate(chance.poisson(9 * frailty * years), years)
        covered.append(rate.low <= 9 <= rate.high)
    assert 0.86 <= np.mean(covered) <= 0.97


def test_survival_fits_recover_a_censored_weibull():
    life = 30 * np.random.default_rng(5).weibull(0.7, 3000)
    gaps = pd.DataFrame({"duration_days": np.minimum(life, 60), "is_failure": life < 60})
    fit = fit_survival(gaps)
    estimate = fit.parameters.set_index("parameter")["estimate"]
    assert estimate["shape"] == pytest.approx(0.7, rel=0.05)
    assert estimate["scale_days"] == pytest.approx(30, rel=0.08)
    assert estimate["mean_days"] == pytest.approx(gaps["duration_days"].sum() / gaps["is_failure"].sum(), rel=1e-3)
    observed = fit.curves[fit.curves["model"] == "kaplan_meier"]
    assert observed["survival"].to_numpy() == pytest.approx([(life > days).mean() for days in observed["days"]])


def test_too_few_gaps_give_a_reason_and_no_fit():
    with pytest.raises(NotEnoughData, match="there are 3"):
        fit_survival(pd.DataFrame({"duration_days": [1, 2, 3], "is_failure": True}))


def test_interval_on_a_difference_between_groups_covers_the_truth():
    chance, covered = np.random.default_rng(2), []
    for _ in range(600):
        restricted, stops = np.arange(24) < 8, chance.poisson(25, 24)
        mean_h = np.where(restricted, 24, 20) * chance.gamma(25, 1 / 25, 24)
        found = compare_groups(chance.gamma(stops, mean_h), stops, restricted)
        covered.append(found.low <= 4 <= found.high)
    assert 0.86 <= np.mean(covered) <= 0.94
