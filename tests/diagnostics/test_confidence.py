import numpy as np
import pytest

from uptower.diagnostics import exponential_rate, posterior_confidence, total_fault_probability, verdict
from uptower.diagnostics.alarms import cost_threshold
from uptower.farm.components import Costs, Vibration

AGENTS = ("vibration", "temperature", "oil_particles")


def by_agent(*values):
    return dict(zip(AGENTS, values, strict=True))


def test_reference_rates_verdicts_total_and_posterior():
    rates = exponential_rate(20), exponential_rate(200)
    assert rates == pytest.approx((0.115129, 0.0115129), rel=5e-6)
    verdicts = by_agent(Vibration(signals=["x"]).levels[4], verdict(14.5, rates[0]), verdict(136, rates[1]))
    assert verdicts == pytest.approx(by_agent(0.8, 0.81164, 0.79107), abs=5e-6)
    assert total_fault_probability(by_agent(0.3, 0.2, 0.5), verdicts) == pytest.approx(0.79786, abs=5e-6)
    for rule in ("paper", "mended"):
        assert posterior_confidence(by_agent(0.3, 0.2, 0.5), verdicts, rule=rule) == pytest.approx(
            by_agent(0.30080, 0.20345, 0.49574), abs=5e-6
        )


def test_reference_updates_in_a_row():
    first = posterior_confidence(by_agent(0.33, 0.33, 0.34), by_agent(0.2, 0.1, 0.8), rule="paper")
    assert first == pytest.approx(by_agent(0.178, 0.089, 0.733), abs=5e-4)
    assert posterior_confidence(first, by_agent(0.6, 0.3, 0.8), rule="paper") == pytest.approx(
        by_agent(0.148, 0.037, 0.815), abs=5e-4
    )


def test_the_mended_rule_silences_nobody_and_learns_from_false_alarms():
    equal = by_agent(1 / 3, 1 / 3, 1 / 3)
    assert posterior_confidence(equal, by_agent(0, 0.9, 0.9), rule="paper")["vibration"] == 0
    assert posterior_confidence(equal, by_agent(0, 0.9, 0.9)) == pytest.approx(by_agent(0.1, 0.45, 0.45))
    assert posterior_confidence(equal, by_agent(0.7, 0.1, 0.1), is_faulty=False, rule="paper") == equal
    assert posterior_confidence(equal, by_agent(0.7, 0.1, 0.1), is_faulty=False) == pytest.approx(
        by_agent(1 / 7, 3 / 7, 3 / 7)
    )


def test_a_dead_sensor_is_no_vote_for_health_and_keeps_its_share():
    confidence, verdicts = by_agent(0.3, 0.2, 0.5), by_agent(0.8, 0.3, np.nan)
    assert total_fault_probability(confidence, verdicts) == pytest.approx(0.6)
    assert posterior_confidence(confidence, verdicts, rule="paper") == pytest.approx(by_agent(0.4, 0.1, 0.5))


def test_threshold_from_costs_is_where_an_inspection_breaks_even():
    assert cost_threshold(Costs(inspection=5000, repair=20_000, failure=100_000)) == 0.0625
