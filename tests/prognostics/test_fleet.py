import numpy as np
import pytest

from support import write_farm
from uptower import DataError, NotEnoughData
from uptower.analyses.prognostics import prognostics
from uptower.analyses.step import Inputs
from uptower.farm.components import Component
from uptower.farm.life_models import Fleet
from uptower.farm.settings import load_farm
from uptower.prognostics import Exponential, Life, Observation, exponential_prognoses, fleet_prognoses
from uptower.support.batch_sampling import sample_in_batches


@pytest.mark.slow
def test_fleet_learns_from_bands_signals_and_failures_and_flags_a_wild_reading():
    chance, lives = np.random.default_rng(3), []
    ends, depths = 8 * chance.lognormal(0, 0.3, 40), 3 * chance.lognormal(0, 0.1, 40)
    for number, (end, depth) in enumerate(zip(ends, depths, strict=True)):
        ages = np.arange(1, min(end, 6.5))
        damage = np.exp(-depth * (1 - ages / end))
        steps = np.minimum(damage * chance.lognormal(0, 0.1, len(ages)) // 0.2, 4)
        seen = [Observation(age, band=(0.2 * step, 0.2 * step + 0.2)) for age, step in zip(ages, steps, strict=True)]
        seen += [
            Observation(age, signal=40 + 20 * chance.normal(value, 0.08))
            for age, value in zip(ages, damage, strict=True)
            if number % 2
        ]
        seen += [Observation(0.5, degradation=0.95)] if number == ends.argmax() else []
        lives.append(Life(str(number), min(end, 6.5), "failed" if end < 6.5 else "running", seen))
    prognoses, posterior = fleet_prognoses(lives, Fleet(signal="x", signal_when_new=40, signal_at_failure=60))
    truth, found = ends[ends >= 6.5] - 6.5, np.array([prognosis.rul_years for prognosis in prognoses])
    assert posterior.diagnostics.is_converged
    assert ((found[:, 1] <= truth) & (truth <= found[:, 2])).mean() >= 0.8
    assert np.abs(found[:, 0] - truth).mean() < 0.8 * np.abs(np.median(truth) - truth).mean()
    flagged = [
        (prognosis.life.turbine, step.age_years)
        for prognosis in prognoses
        for step in prognosis.updates
        if step.outcome == "flagged"
    ]
    assert flagged == [(str(ends.argmax()), 0.5)]


@pytest.mark.slow
def test_straight_wear_is_followed_before_any_failure_and_the_papers_curve_says_that_it_does_not_fit():
    chance, ends = np.random.default_rng(0), np.linspace(6, 10.5, 10)
    readings = [
        [Observation(at, degradation=at / end * chance.lognormal(0, 0.03)) for at in np.arange(1, 7) / 2]
        for end in ends
    ]
    lives = [Life(str(number), 3, observations=seen) for number, seen in enumerate([*readings, []])]
    *prognoses, unread = fleet_prognoses(lives, Fleet())[0]
    middle, low, high = np.array([prognosis.rul_years for prognosis in prognoses]).T
    assert middle == pytest.approx(ends - 3, rel=0.15)
    assert ((low <= ends - 3) & (ends - 3 <= high)).sum() >= 8
    assert ({prognosis.fit for prognosis in prognoses}, unread.fit) == ({"fits"}, "age_only")
    assert {prognosis.fit for prognosis in exponential_prognoses(lives, Exponential(failure_rate=1 / 8.25))} == {
        "does_not_fit"
    }


@pytest.mark.slow
def test_a_life_that_only_the_settings_give_says_so():
    lives = [Life("A", 2)]
    assert fleet_prognoses(lives, Fleet(life_years=10))[0][0].fit == "prior_only"
    assert exponential_prognoses(lives, Exponential(failure_rate=0.1))[0].fit == "prior_only"


def test_a_signal_far_outside_its_two_levels_gives_no_figure():
    lives = [
        Life("A", 7.5, observations=[Observation(6 + n / 4, signal=value) for n, value in enumerate([44, 61, 50])])
    ]
    with pytest.raises(NotEnoughData, match=r"from 44 to 61.*`signal_when_new`.*`signal_at_failure`"):
        fleet_prognoses(lives, Fleet(signal="bearing_temp_c"))


@pytest.mark.slow
def test_the_batch_sampler_finds_a_narrow_and_bent_posterior():
    def log_likelihood(raw):
        return -(((raw[:, 0] - 2) / 0.01) ** 2) / 2 - ((raw[:, 1] - raw[:, 2] ** 2) / 0.2) ** 2 / 2

    draws, diagnostics = sample_in_batches(log_likelihood, 4, seed=0)
    grid = np.linspace(-4, 4, 2001)
    density = np.exp(-(grid**2) / 2 - grid**4 / (2 * 1.04))
    assert diagnostics.is_converged
    assert draws[:, 0].mean() == pytest.approx(2 / 1.0001, abs=0.002)
    assert draws[:, [0, 2, 3]].std(axis=0) == pytest.approx(
        [0.01, np.sqrt(grid**2 @ density / density.sum()), 1], rel=0.08
    )


@pytest.mark.long
@pytest.mark.parametrize("seed", [105, 107, 108])
def test_a_young_fleet_with_only_findings_converges_on_its_true_life(seed):
    chance, lives, ages = np.random.default_rng(seed), [], np.arange(0.1, 3, 0.5)
    for number in range(20):
        end, depth = 5 * chance.lognormal(0, 0.4), 3 * chance.lognormal(0, 0.25)
        seen_at = ages[ages < end]
        steps = np.minimum(np.exp(-depth * (1 - seen_at / end)) * chance.lognormal(0, 0.1, len(seen_at)) // 0.2, 4)
        seen = [Observation(age, band=(0.2 * step, 0.2 * step + 0.2)) for age, step in zip(seen_at, steps, strict=True)]
        lives.append(Life(str(number), min(end, 3), "failed" if end < 3 else "running", seen))
    posterior = fleet_prognoses(lives, Fleet(), seed)[1]
    low, high = np.quantile(posterior.draws["median_life"], [0.01, 0.99])
    assert posterior.diagnostics.is_converged
    assert 2.5 < low < 5 < high < 20


def test_a_fleet_with_no_sign_of_wear_gets_a_reason():
    with pytest.raises(NotEnoughData, match="life_years"):
        fleet_prognoses([Life("A", 2, observations=[Observation(1, band=(0, 0.2))])], Fleet())


@pytest.mark.slow
@pytest.mark.long
def test_age_runs_from_commissioning_or_the_last_replacement(build, tmp_path):
    farm = write_farm(
        tmp_path,
        settings={"components": {"gearbox": {"exponential": {"failure_rate": 0.05}}, "blade": {"crack_growth": {}}}},
        turbines="turbine,rated_power_kw,commissioned_on\nA01,2000,2015-01-01\nA02,2000,2015-01-01\nA03,2000,\n",
        work_orders="""turbine,task_type,description,opened_at
A01,retrofit,Gearbox exchanged,2021-01-01 12:00
A02,corrective,Gearbox oil pump replacement,2021-01-01 12:00
""",
        inspections="turbine,component,time,finding\nA02,Gearbox,2022-01-01,NO DAMAGE\nA02,blade,2022-01-01,not detected\n",
    )
    warehouse, settings = build(farm), load_farm(farm).settings
    outcome = prognostics(Inputs(warehouse, settings))
    lives = outcome.tables["remaining_life"].set_index(["component", "turbine"])
    assert dict(lives.loc["gearbox", "rul_years"]) == pytest.approx({"A01": 18, "A02": 12}, abs=0.01)
    assert lives.loc[("blade", "A02"), "p_fail_1y"] < lives.loc[("blade", "A01"), "p_fail_1y"]
    assert "age is unknown" in outcome.skipped["Remaining life of gearbox on A03"]

    components = {"gearbox": {"exponential": {}, "findings": {"Clean": [0, 0.1], "Pitted": [0.1, 0.9]}}}
    with pytest.raises(DataError, match=r'inspections.csv, line 2: the finding "NO DAMAGE".*Clean, Pitted'):
        prognostics(
            Inputs(
                warehouse, settings.model_copy(update={"components": {"gearbox": Component(**components["gearbox"])}})
            )
        )
