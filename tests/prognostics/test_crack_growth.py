import numpy as np
import pytest

from uptower.farm.components import Costs
from uptower.farm.life_models import CrackGrowth
from uptower.prognostics import Life, Observation, crack_prognoses
from uptower.prognostics.crack_growth import CrackFilter, forecast_cracks
from uptower.prognostics.life_cycle import compare_plans
from uptower.prognostics.paris import ParisLaw
from uptower.support.sampling import sample

LAW = ParisLaw(CrackGrowth())
READINGS = [Observation(year, crack_mm=size) for year, size in enumerate([0.7, 1.8, 3.6, 9.3], 1)]


def prognosis(age, observations=()):
    return crack_prognoses([Life("A", age, observations=observations)], LAW.settings)[0]


def filtered(observations, loads=None):
    cracks = CrackFilter(LAW, np.random.default_rng(1), loads)
    for seen in observations:
        cracks.survive_to(seen.age)
        assert cracks.observe(seen)
    return cracks


def new_lives(law):
    chance = np.random.default_rng(2)
    return law.lives(*law.new_parts(100_000, chance), chance)


def test_reference_life_of_a_new_part():
    lives = new_lives(LAW)
    assert LAW.delta_k == pytest.approx(-2.35253e-4, abs=5e-10)
    assert [(lives <= year).mean() for year in (1, 2, 3, 4, 5, 10)] == pytest.approx(
        [0.0027, 0.041, 0.135, 0.253, 0.369, 0.719], abs=0.01
    )
    whole_steps = np.ceil(4 * lives) / 4  # the reference counts a failure at the end of its step
    assert (whole_steps.mean(), np.median(whole_steps)) == pytest.approx((10.2, 6.5), abs=0.1)


def test_without_inspections_the_repair_comes_at_year_three():
    found = [prognosis(year) for year in (1, 2, 3, 4)]
    assert [one.p_fail_1y for one in found] == pytest.approx([0.039, 0.098, 0.137, 0.155], abs=0.01)
    assert [one.needs_repair for one in found] == [False, False, True, True]


def test_reference_readings():
    third, fourth = prognosis(3, READINGS[:3]), prognosis(4, READINGS)
    assert [step.estimate for step in fourth.updates[:4]] == pytest.approx([0.616, 1.449, 3.327, 9.202], abs=0.05)
    assert [step.estimate_sd for step in fourth.updates[:4]] == pytest.approx([0.40, 0.45, 0.48, 0.50], abs=0.05)
    assert (third.p_fail_1y, third.needs_repair, fourth.needs_repair) == (pytest.approx(0.014, abs=0.01), False, True)
    cracks = filtered(READINGS)
    assert [cracks.failure_probability(months / 12) for months in (3, 6, 9, 12)] == pytest.approx(
        [0.024, 0.277, 0.704, 0.934], abs=0.01
    )
    assert len(np.unique(cracks.uncertainty)) > 0.9 * len(cracks.uncertainty)


def test_a_missed_detection_follows_bayes_rule():
    # At age 0 the size is Exponential(1), so with a PoD of 0.9 (1 - exp(-a / 2)) the mean after a miss is 0.5 / 0.7.
    assert filtered([Observation(0, is_detected=False)]).sizes_mm.mean() == pytest.approx(5 / 7, abs=0.02)


def test_impossible_readings_are_flagged_and_change_nothing():
    found = prognosis(3.5, [*READINGS[:3], Observation(3.1, crack_mm=15), Observation(3.25, signal=900)])
    assert [step.outcome for step in found.updates[3:5]] == ["flagged", "load_flagged"]
    assert found.p_fail_1y == pytest.approx(prognosis(3.5, READINGS[:3]).p_fail_1y, abs=0.02)


def test_a_part_that_should_long_have_failed_is_overdue():
    found = crack_prognoses([Life("A", 8)], CrackGrowth(c=1e-7))[0]
    assert (found.is_overdue, found.rul_years) == (True, (0, 0, 0))


def test_c_is_calibrated_to_a_mean_life():
    assert new_lives(ParisLaw.of(CrackGrowth(mtbf_years=25))).mean() == pytest.approx(25, rel=0.02)


def cracked(name, life, until, loads=()):
    """By Paris's law from 1 mm to 20, read twice a year."""
    ages = np.arange(0.5, min(life, until), 0.5)
    sizes = (1 - (1 - 20**-0.5) * ages / life) ** -2 + np.random.default_rng(name).normal(0, 0.1, len(ages))
    seen = [*(Observation(age, crack_mm=size) for age, size in zip(ages, sizes, strict=True)), *loads]
    return Life(str(name), min(life, until), "failed" if life <= until else "running", seen)


@pytest.mark.slow
def test_spreads_are_learnt_from_five_parts_and_a_load_speeds_the_clock():
    others = [cracked(name, life, 99) for name, life in enumerate([3.6, 3.8, 4.0, 4.2, 4.4])]
    loaded = [Observation(quarter / 4, signal=5.35 * 2 ** (1 / 3)) for quarter in range(1, 5)]
    missed = [Observation(1, is_detected=False)]
    parts = [
        cracked(9, 4.1, 2),
        Life("new", 0.01),
        Life("loaded", 1, observations=loaded),
        Life("missed", 1, observations=missed),
    ]
    found, posterior = forecast_cracks(others, parts, CrackGrowth())
    assert np.median(posterior.draws["power"]) == pytest.approx(1 - 3 / 2, abs=0.15)
    assert [one.rul_years[0] for one in found] == pytest.approx([2.1, 4, 4 - 2, 4 - 1], abs=0.3)
    assert found[1].rul_years[2] < 6  # with the paper's spreads it is over 20
    assert found[0].updates[-2].observed == pytest.approx(parts[0].observations[-1].crack_mm)
    assert forecast_cracks(others[:4], [], CrackGrowth())[1] is None
    assert forecast_cracks(others, [], CrackGrowth(learns_spreads=False))[1] is None


def test_inspection_pays_only_where_it_is_cheap():
    cheap, dear = (
        compare_plans(LAW, Costs(inspection=cost, repair=1, failure=5)).sort_values("expected_cost")
        for cost in (0.02, 3)
    )
    unwatched = cheap.set_index("rule").loc["run to failure"]
    assert dear["rule"].iloc[0] == "run to failure"
    assert cheap["expected_cost"].iloc[0] < 0.5 * unwatched.expected_cost
    lives = np.random.default_rng(0).choice(new_lives(LAW), (5000, 30))
    assert unwatched.failures == pytest.approx((lives.cumsum(axis=1) < 20).sum(axis=1).mean(), rel=0.08)


@pytest.mark.slow
def test_filter_agrees_with_the_same_network_in_pymc():
    loads = np.linspace(4.5, 6.5, 12)

    def network(_):
        import pymc as pm

        stress = pm.Normal("stress", 5.35, 5.35 * 0.18, shape=12)
        pm.Normal("load_readings", stress, 0.25, observed=loads)
        x = (
            pm.Exponential("first", 1, initval=0.3) ** -0.5
            - 2.35253e-4 * pm.Normal("uncertainty", 1, 0.18) * (stress**3).cumsum()
        )
        pm.Normal("readings", pm.math.maximum(x[3::4], 20**-0.5) ** -2, 0.5, observed=[0.7, 1.8, 3.6])

    def derive(raw):
        x = np.exp(raw["first_log__"]) ** -0.5 - 2.35253e-4 * raw["uncertainty"] * (raw["stress"] ** 3).sum(axis=1)
        return {"size": x**-2, "uncertainty": raw["uncertainty"]}

    draws = sample(network, {}, derive, 1, is_correlated=True).draws
    cracks = filtered(READINGS[:3], dict(enumerate(loads)))
    assert (cracks.sizes_mm.mean(), cracks.sizes_mm.std()) == pytest.approx(
        (draws["size"].mean(), draws["size"].std()), abs=0.05
    )
    assert cracks.uncertainty.mean() == pytest.approx(draws["uncertainty"].mean(), abs=0.02)
