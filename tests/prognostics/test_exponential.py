from dataclasses import replace

import pytest

from uptower.farm.life_models import Exponential
from uptower.prognostics import ExponentialDegradation, Life, Observation, exponential_prognoses

PRIOR = ExponentialDegradation.from_failure_rate(0.05, 0.7, 0.05)
POSTERIOR = PRIOR.updated((1.2e-6, 1.2e-7))


def prognosis(*lives):
    return exponential_prognoses(lives, Exponential(failure_rate=0.05))[-1]


def test_reference_values():
    assert (PRIOR.scale, PRIOR.scale_sd) == pytest.approx((8.31529e-7, 4.15764e-8), rel=2e-6)
    assert (POSTERIOR.scale, POSTERIOR.scale_sd) == pytest.approx((8.71020e-7, 3.92853e-8), rel=2e-6)
    shape = PRIOR.after_failure(18).shape
    assert shape == pytest.approx(0.77778, abs=5e-6)
    model = replace(POSTERIOR, shape=shape)
    assert model.remaining_life(15) == pytest.approx(2.9403, abs=5e-5)
    assert (model.remaining_life(15, 0.01), model.remaining_life(15, 0.99)) == pytest.approx((2.812, 3.083), abs=5e-4)


def test_reference_thresholds_and_the_hybrid_is_the_earlier():
    model = replace(POSTERIOR, shape=0.78)
    by_life, by_damage = model.inspection_age(None, 0.5), model.inspection_age(0.7, None)
    assert (by_life, model.degradation(by_life)) == pytest.approx((17.389, 0.677), abs=5e-4)
    assert (by_damage, model.remaining_life(by_damage)) == pytest.approx((17.432, 0.457), abs=5e-4)
    assert model.inspection_age(0.7, 0.5) == by_life
    assert PRIOR.observed_scale(0.25, 1) == pytest.approx(0.124, abs=5e-4)


def test_two_sources_at_once_are_one_after_the_other():
    both, stepwise = PRIOR.updated((1.2e-6, 1.2e-7), (9e-7, 2e-7)), POSTERIOR.updated((9e-7, 2e-7))
    assert (both.scale, both.scale_sd) == pytest.approx((stepwise.scale, stepwise.scale_sd), rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("seen", "outcome"),
    [  # the prior gives exp(-0.35) = 0.705 at year 19.5, and 0.247 at year 18
        (Observation(19.5, degradation=0.72), "work_order"),
        (Observation(19.5, band=(0.6, 0.8)), "work_order"),
        (Observation(18, degradation=0.35), "updated"),
        (Observation(3, band=(0, 0.2)), "confirmed"),
        (Observation(3, band=(0.8, 1)), "flagged"),
    ],
)
def test_ten_percent_rule(seen, outcome):
    found = prognosis(Life("A", seen.age, observations=[seen]))
    assert (found.updates[0].outcome, found.needs_repair) == (outcome, outcome == "work_order")
    assert (found.rul_years[0] == pytest.approx(20 - seen.age)) == (outcome != "updated")


def test_a_failure_sets_its_successors_shape_and_an_old_part_is_overdue():
    assert prognosis(Life("A", 18, "failed"), Life("A", 2)).rul_years[0] == pytest.approx(16)
    old = prognosis(Life("A", 25))
    assert (old.is_overdue, old.rul_years, old.p_fail_1y) == (True, (0, 0, 0), 1)
