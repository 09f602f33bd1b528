import numpy as np
import pandas as pd
import pytest
from scipy import integrate, stats

from support import shared
from uptower import DataError, NotEnoughData
from uptower.reliability import compare_groups, fit_survival
from uptower.reliability.hazard import HazardSpec, cox_regression, fit_hazard, model, select_hazard
from uptower.reliability.hazard.design import Design
from uptower.reliability.hazard.fit import centred, log_likelihood
from uptower.support.sampling import diagnose

KIDNEY = HazardSpec("time", "status", "id", covariates=["age", "female"])
slow = pytest.mark.slow


@pytest.fixture
def kidney():
    rows = pd.read_csv(shared("recurrent") / "kidney.csv")
    return rows.assign(female=rows["sex"] == 2, disease=pd.Categorical(rows["disease"], ["Other", "GN", "AN", "PKD"]))


def made_up(count=300, shape=0.6):
    chance = np.random.default_rng(0)
    rows = pd.DataFrame(
        {"turbine": np.arange(count) % 10, "x": chance.normal(size=count), "noise": chance.normal(size=count)}
    )
    days = 30 * chance.weibull(shape, count) * np.exp(-0.5 * rows["x"] / shape)
    return rows.assign(duration_days=days, is_failure=True, follows=np.where(np.arange(count) % 3, None, "service"))


def test_cox_fits_match_r(kidney):
    found = cox_regression(kidney, HazardSpec("time", "status", None, covariates=["age", "sex", "disease"]))
    assert list(found["estimate"]) == pytest.approx([0.003181, -1.483137, 0.087957, 0.350794, -1.431108], abs=5e-4)
    bladder = pd.read_csv(shared("recurrent") / "bladder2.csv")
    found = cox_regression(
        bladder, HazardSpec("stop", "event", "id", entry="start", covariates=["rx", "size", "number"])
    )
    assert list(found["estimate"]) == pytest.approx([-0.46469, -0.04366, 0.17496], abs=5e-4)
    errors = (found["high"] - found["estimate"]) / stats.t.ppf(0.95, 85 - 1)
    assert list(errors) == pytest.approx([0.26556, 0.07762, 0.06304], abs=2e-5)  # R's, with `cluster(id)`


def test_cox_intervals_do_not_shrink_when_each_turbines_gaps_are_repeated():
    once, often = (cox_regression(pd.concat([made_up()] * copies), HazardSpec(covariates=["x"])) for copies in (1, 9))
    assert (often["high"] - often["low"])[0] == pytest.approx((once["high"] - once["low"])[0], rel=0.05)


@pytest.mark.parametrize("values", [("F", "S"), (2, 1), (1, np.nan), ("1", "0")])
def test_an_event_column_that_cannot_be_read_is_refused(values):
    gaps = made_up().assign(is_failure=values * 150)
    for fit in (fit_survival, fit_hazard, lambda rows: cox_regression(rows, HazardSpec(covariates=["x"]))):
        with pytest.raises(DataError, match="`is_failure`"):
            fit(gaps)
    with pytest.raises(DataError, match="`in_group`"):
        compare_groups(gaps["x"], gaps["duration_days"], gaps["is_failure"])


def test_likelihood_at_the_reference_parameters(kidney):
    design = Design(kidney, KIDNEY)
    assert log_likelihood(design, -4.35055, np.array([0.007115, -1.91165]), 1.2156, 0.5102) == pytest.approx(
        -332.188, abs=0.01
    )
    assert log_likelihood(design, -3.88197, np.array([0.003656, -0.87507]), 0.90636, 0) == pytest.approx(
        -336.554, abs=0.01
    )


@pytest.mark.parametrize("shape", [0.5, 0.8, 1, 1.4, 2])
def test_grid_integral_agrees_with_adaptive_quadrature(shape):
    design = Design(made_up(), HazardSpec(splines={"service": 7}))
    spline, steps = design.splines["service"], np.random.default_rng(1).normal(0, 0.4, design.data["score"].shape)
    days = np.array([0.003, 0.2, 1.7, 9, 55, 400])
    points = design.points(pd.DataFrame({"turbine": 0, "duration_days": days, "follows": "service"}))
    found = model.point_hazards(np, design.data | points, centred(design, 0, np.zeros(1), shape), shape, steps)

    def ratio(power):
        return np.exp(spline.basis(np.array([power ** (1 / shape)])) @ steps[0])[0]

    assert found == pytest.approx([integrate.quad(ratio, 0, day**shape, limit=200)[0] for day in days], rel=1e-3)


def test_cutting_a_gap_in_two_leaves_the_likelihood_as_it_was():
    whole = made_up().assign(entry=0.0)
    cut = pd.concat(
        [
            whole.assign(duration_days=whole["duration_days"] / 3, is_failure=False),
            whole.assign(entry=whole["duration_days"] / 3),
        ]
    )
    spec = HazardSpec(entry="entry", covariates=["x"])
    first, second = (log_likelihood(Design(rows, spec), -2, np.array([0.4]), 0.7, 0.2) for rows in (whole, cut))
    assert first == pytest.approx(second)


def test_too_few_failures_give_a_reason():
    with pytest.raises(NotEnoughData, match="there are 12"):
        fit_hazard(made_up(12))


@slow
def test_chains_that_disagree_or_diverge_have_not_converged():
    draws = np.random.default_rng(0).normal(size=4000)
    assert diagnose([draws], 0, 1).is_converged
    assert diagnose([draws], 1, 1).checks == {"r_hat": True, "bulk_ess": True, "divergences": False}
    assert diagnose([draws + np.repeat([0, 0, 0, 2], 1000)], 0, 1).checks == {
        "r_hat": False,
        "bulk_ess": False,
        "divergences": True,
    }


@slow
def test_posterior_intervals_hold_the_maximum_likelihood_values(kidney, tmp_path):
    with_frailty = {
        "intercept": -4.35055,
        "age": 0.007115,
        "female": -1.91165,
        "shape": 1.2156,
        "frailty_variance": 0.5102,
    }
    without = {"intercept": -3.88197, "age": 0.003656, "female": -0.87507, "shape": 0.90636}
    for unit, reference in (("id", with_frailty), (None, without)):
        fit = fit_hazard(kidney, HazardSpec("time", "status", unit, covariates=["age", "female"]))
        effects = fit.effects().set_index("term")
        assert fit.diagnostics.is_converged
        assert [term for term, value in reference.items() if not effects.low[term] < value < effects.high[term]] == []
    import arviz

    fit.posterior.to_netcdf(str(tmp_path / "fit.nc"))
    assert float(arviz.from_netcdf(tmp_path / "fit.nc").posterior["shape"].mean()) == pytest.approx(
        effects["mean"]["shape"]
    )


@slow
@pytest.mark.long
def test_loo_of_a_gap_is_what_a_refit_without_it_predicts():
    rows = made_up(120)
    rows.loc[0, ["duration_days", "is_failure"]] = 90, False
    spec = HazardSpec(covariates=["x"])
    refit = 1 - fit_hazard(rows[1:], spec).failure_probability(rows[:1]).mean()
    assert fit_hazard(rows, spec).loo().elpd[0] == pytest.approx(np.log(refit), abs=0.05)


@slow
@pytest.mark.long
def test_selection_keeps_the_true_terms_and_drops_noise():
    def fit(terms):
        return fit_hazard(
            made_up(),
            HazardSpec(baseline=terms["baseline"], covariates=[name for name in ("x", "noise") if terms[name]]),
        )

    chosen, table = select_hazard(
        {"baseline": ["exponential", "weibull"], "x": [False, True], "noise": [False, True]}, fit
    )
    assert (chosen.design.spec.baseline, chosen.design.terms) == ("weibull", ["x"])
    assert list(table["stage"]) == ["forward"] * 6 + ["backward"] * 4


@slow
@pytest.mark.long
def test_intervals_cover_the_truth_on_simulated_farms():
    from hazard_calibration import judge

    covered, _, converged = zip(*map(judge, range(2)), strict=True)
    assert all(converged)
    assert pd.DataFrame(covered).mean(axis=None) >= 0.75
