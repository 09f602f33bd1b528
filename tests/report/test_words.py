"""Sentences that must be true of their figures."""

from types import SimpleNamespace

import pandas as pd
import pytest

from uptower.reliability.risk.backtest import METHODS, MODEL, best_method
from uptower.report.sections import assemblies, budget, today, work
from uptower.report.sections.energy import waterfall
from uptower.support.signal_names import signal_unit, signal_words


def test_the_budgets_money_has_its_own_sign(monkeypatch):
    monkeypatch.setattr(budget, "priced_currency", lambda _: "EUR")
    totals = pd.Series(
        {"gap_mwh": 99, "gap_revenue": -28099, "by_wind_mwh": 99, "by_downtime_mwh": 0, "budget_mwh": 900}
    )
    finding = budget.gap_finding(SimpleNamespace(totals=totals))
    assert "99 MWh above a budget of 900" in finding
    assert "but 28,099 EUR below it" in finding


def test_the_waterfall_stands_on_zero():
    steps = pd.DataFrame({"energy_mwh": [100, 4, 96]}, ["potential", "downtime", "produced"])
    bars = waterfall(steps.assign(name=steps.index)).spec["data"]["values"]
    assert [(bar["start"], bar["end"]) for bar in bars] == [(0, 100), (96, 100), (0, 96)]


def test_assemblies_that_tie_are_all_named():
    rates = pd.DataFrame({"assembly": ["a", "b", "c"], "failures": [3, 3, 1], "rate_per_year": 1, "low": 0, "high": 2})
    hours = pd.DataFrame({"assembly": [], "subsystem": []})
    assert "equally: a; b," in assemblies._finding(rates.assign(name=rates["assembly"]), hours, hours)


def test_tidal_access_opens_with_a_clear_difference():
    measures = {
        "measure": ["downtime_per_failure_h", "visit_length_h"],
        "low": [-1, 1],
        "high": 3,
        "restricted": 5,
        "rest": 3,
    }
    tables = {"tidal_comparison": pd.DataFrame(measures), "tidal_by_work": pd.DataFrame({"measure": []})}
    assert work.tidal_section(SimpleNamespace(tables=tables, table=tables.get)).finding.startswith("Length of a visit")


@pytest.mark.parametrize(
    ("doubt", "said"), [({"overruled_h": 48}, "overruled for 48 h"), ({"is_probable_misread": True}, "may be misread")]
)
def test_the_note_on_trust_agrees_with_the_cautions(doubt, said):
    doubts = pd.DataFrame([{"kind": "any", "hours": 1, "overruled_h": 0, "is_probable_misread": False} | doubt])
    totals = pd.Series({"observed_h": 240, "down_h": 10, "maybe_up_h": 0, "maybe_down_h": 0})
    assert said in today._doubt_note(SimpleNamespace(totals=totals, doubts=doubts))


def test_the_risk_model_serves_only_if_it_beats_both_rules():
    weeks = pd.DataFrame({"origin": range(40), "failed": 1, METHODS[0]: -1.0, MODEL: [-0.9, -0.8] * 20})
    assert best_method(weeks.assign(**{METHODS[1]: [-3, 1.1] * 20})) != MODEL
    assert best_method(weeks.assign(**{METHODS[1]: -1.0})) == MODEL


def test_a_signal_is_named_in_words_and_has_a_unit():
    assert list(map(signal_words, ["main_bearing_temp_c", "Gear_Oil_Temp_Avg"])) == [
        "Main bearing temperature",
        "Gear_Oil_Temp_Avg",
    ]
    assert list(map(signal_unit, ["generator_vibration_mm_s", "Tower (m/s²)", "vib"])) == [
        "mm/s",
        "m/s²",
        "in its own unit",
    ]
