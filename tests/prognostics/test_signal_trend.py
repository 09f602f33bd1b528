"""Bearings that run at 60 degrees in health, and then gain a quarter of a degree a day."""

import duckdb
import numpy as np
import pandas as pd
import pytest

from uptower import NotEnoughData
from uptower.analyses.signal_lives import SignalLives
from uptower.analyses.step import Inputs
from uptower.farm.settings import FarmSettings

TODAY, DAY = pd.Timestamp("2024-01-01"), pd.Timedelta(days=1)


def lives_of(rises, **agent):
    """`rises` has, by turbine, the days for which it rose, the degrees a day, and whether it then failed."""
    chance, matrix, alarms = np.random.default_rng(0), [], []
    for turbine, (days, pace, has_failed) in rises.items():
        end = TODAY - has_failed * 100 * DAY
        ago = np.arange(200, 0, -1) - 0.5
        excess = np.maximum(days - ago, 0) * pace if pace else 6.0 * (ago < days + 10)
        sensor = {"turbine": turbine, "component": "bearing", "signal": "temp"}
        readings = {"day": end - np.ceil(ago) * DAY, "expected": 60.0, "measured": chance.normal(60 + excess, 0.5)}
        matrix.append(pd.DataFrame(sensor | readings))
        since = end - (days - 10) * DAY
        alarms.append(
            sensor | {"since": since, "started_at": since + 3 * DAY, "ended_at": end if has_failed else pd.NaT}
        )
    alarms = pd.DataFrame(alarms).assign(agent="temperature", unit="°C", p_true=0.5)
    alarms["state"] = np.where(alarms["ended_at"].isna(), "standing", "ended")
    connection = duckdb.connect()
    failed = alarms.dropna().assign(started_at=alarms["ended_at"], kind="corrective")
    connection.register("component_work", failed.astype({"turbine": "string", "component": "string", "kind": "string"}))
    connection.register("data_span", pd.DataFrame({"as_of": [TODAY]}))
    components = {"bearing": {"temperature": {"signals": ["temp"], **agent}}}
    sources = {"turbines": [{"path": "t.csv"}], "scada": [{"path": "s.csv"}]}
    inputs = Inputs(connection, FarmSettings(timezone="UTC", sources=sources, components=components))
    return SignalLives.of(inputs, "bearing", pd.concat(matrix), alarms)


def days_left(lives):
    ((prognosis, words, _),) = lives.prognoses()
    return *(365.25 * np.array(prognosis.rul_years)), words


def test_the_time_to_a_named_trip_level():
    middle, low, high, words = days_left(lives_of({"A": (40, 0.25, False)}, trip_at=85))
    assert low < (85 - 60 - 10) / 0.25 < high
    assert middle == pytest.approx(60, rel=0.1)
    assert "until it reads 85" in words


def test_past_failures_give_the_level_and_the_scorecard():
    failed = {f"F{n}": (int(20 / pace), pace, True) for n, pace in enumerate([0.15, 0.2, 0.25, 0.3, 0.4, 0.5])}
    lives = lives_of({"A": (40, 0.25, False), **failed})
    middle, *_, words = days_left(lives)
    assert middle == pytest.approx((20 - 10) / 0.25, rel=0.15)
    assert "6 parts failed" in words
    assert (lives.scores()[0].baseline, lives.scores()[0].verdict) == ("mean_life", "better")


def test_with_no_level_or_no_rise_there_is_no_figure():
    with pytest.raises(NotEnoughData, match=r"A: .*`components.bearing.temperature.trip_at`"):
        days_left(lives_of({"A": (40, 0.25, False)}))
    with pytest.raises(NotEnoughData, match="not clearly rising"):
        days_left(lives_of({"A": (40, 0, False)}, trip_at=85))
