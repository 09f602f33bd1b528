import numpy as np
import pandas as pd
import pytest

from support import ingest, rows, write_farm
from uptower.farm.settings import load_farm
from uptower.quality.suites import judge_input

ONE_TURBINE = "turbine,rated_power_kw\nA01,2000\n"


def healthy():
    times = pd.date_range("2023-01-01", "2023-01-21", freq="10min", inclusive="left")
    chance = np.random.default_rng(0)
    scada = pd.DataFrame({"turbine": "A01", "time": times})
    scada["power_kw"] = chance.uniform(500, 1500, len(times)).round(1)
    scada["wind_speed_ms"] = chance.uniform(6, 10, len(times)).round(2)
    starts = pd.Timestamp("2023-01-02") + pd.to_timedelta(np.arange(8) * 53, "h")
    events = pd.DataFrame({"turbine": "A01", "started_at": starts, "ended_at": starts + pd.Timedelta(hours=3)})
    for stop in events.itertuples():
        scada.loc[scada["time"].between(stop.started_at, stop.ended_at, inclusive="left"), "power_kw"] = 0
    return scada, events


def failures(folder, table, scada, events, turbines=ONE_TURBINE, options=None):
    write_farm(folder, options, turbines=turbines, scada=scada, events=events)
    connection, settings = ingest(folder, "scada", "events"), load_farm(folder).settings
    whole, quick = (judge_input(connection, settings, table, (), is_quick=is_quick) for is_quick in (False, True))
    assert [result.findings for result in whole.results] == [result.findings for result in quick.results]
    return {result.name: result for result in whole.results if not result.passed}


def changed(frame, lines, **values):
    frame = frame.astype(dict.fromkeys(values, object))
    frame.loc[lines, list(values)] = list(values.values())
    return frame


@pytest.mark.parametrize("table", ["turbines", "scada", "events"])
@pytest.mark.slow
def test_healthy_data_passes_every_check(tmp_path, table):
    assert failures(tmp_path, table, *healthy()) == {}


@pytest.mark.parametrize(
    ("spoil", "check", "finding", "blocks"),
    [
        (lambda s: changed(s, [5], wind_speed_ms=300), "values_in_range", '"300" at line 7', False),
        (lambda s: pd.concat([s, s[:3]]), "unique_keys", "3 row(s)", False),
        (lambda s: s.drop(s.index[300:1020]), "complete_months", "A01, January 2023: 75%", False),
        (lambda s: changed(s, slice(0, 71), wind_speed_ms=7.5), "live_sensors", "frozen at 7.5 for 12 h", False),
        (lambda s: changed(s, [9], turbine="B7"), "known_turbines", '"B7"', False),
        (lambda s: changed(s, slice(0, 999), turbine="B7"), "readable_rows", "1,000 of 2,880", True),
        (lambda s: s.assign(power_kw=s["power_kw"] * 1000), "main_values_usable", "power_kw", True),
        (lambda s: s.assign(power_kw=s["power_kw"] / 1000), "power_in_kw", "MW", True),
        (lambda s: s.assign(power_kw=s["power_kw"] * 1000), "power_in_kw", "probably in W", True),
        (lambda s: s.assign(ready_s=100), "ready_while_producing", "2,736 of 2,736", True),
        (lambda s: s.assign(**{"Pitch (grad/s)": 1}), "all_is_read", "looks like `pitch_deg`", False),
        (lambda s: s.assign(time=s["time"] + pd.Timedelta(hours=1)), "agrees_with_log", "1 h ahead of", False),
        (lambda s: s.assign(time=s["time"] - pd.Timedelta(hours=5.5)), "agrees_with_log", "5.5 h behind", False),
        (lambda s: s.assign(time=s["time"] + pd.Timedelta(minutes=10)), "agrees_with_log", "set `stamp: end`", False),
        (
            lambda s: s.assign(time=s["time"] + pd.Timedelta(minutes=70)),
            "agrees_with_log",
            "zone and one interval",
            False,
        ),
    ],
)
@pytest.mark.slow
def test_each_fault_of_scada_fails_its_check(tmp_path, spoil, check, finding, blocks):
    scada, events = healthy()
    failed = failures(tmp_path, "scada", spoil(scada), events)
    assert finding in failed[check].findings[0]
    assert any(result.is_blocking for result in failed.values()) == blocks


def test_an_end_before_its_start_and_an_unlogged_turbine_are_found(tmp_path):
    scada, events = healthy()
    events = changed(events, [2], ended_at="2023-01-01 00:00")
    failed = failures(tmp_path, "events", scada, events, ONE_TURBINE + "A02,2000\n")
    assert set(failed) == {"ends_after_start", "names_every_turbine"}
    assert "line 4" in failed["ends_after_start"].findings[0]


def test_one_turbines_wrong_clock_is_found_but_stops_that_fit_nowhere_are_no_offset(tmp_path):
    scada, events = healthy()
    late, phantoms = scada.assign(time=scada["time"] + pd.Timedelta(hours=2)), scada.assign(power_kw=900)
    readings = {"A": scada, "B": scada, "C": scada, "D": scada, "E": scada, "Late": late, "Phantoms": phantoms}
    write_farm(
        tmp_path,
        turbines=pd.DataFrame({"turbine": list(readings), "rated_power_kw": 2000}),
        scada=pd.concat(frame.assign(turbine=name) for name, frame in readings.items()),
        events=pd.concat(events.assign(turbine=name) for name in readings),
    )
    assert rows(ingest(tmp_path), "select turbine, offset_min from raw.clock_offsets") == [("Late", 120)]


STATES = """Turbine,Time,State no,Status text
A01,2023-03-01 00:00:00,0,Running
A01,2023-03-02 06:00:00,55,Converter fault
A01,2023-03-02 16:00:00,0,Running
A01,2023-03-05 00:00:00,0,Running
"""


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "nothing says which"),
        ({"stop_codes": []}, "nothing says which"),
        ({"stop_codes": [0]}, "means that the turbine runs"),
    ],
)
@pytest.mark.slow
def test_a_state_log_whose_stops_are_unknown_blocks_and_lists_its_states(tmp_path, options, cause):
    failed = failures(tmp_path, "events", healthy()[0], STATES, options={"events": {"state_changes": True, **options}})
    assert failed["stop_states"].is_blocking
    assert cause in failed["stop_states"].findings[0]
    assert '0 "Running" 86.0 h; 55 "Converter fault" 10.0 h' in failed["stop_states"].findings[0]


def test_a_state_log_with_its_stop_codes_passes(tmp_path):
    options = {"events": {"state_changes": True, "stop_codes": [55]}}
    assert failures(tmp_path, "events", healthy()[0], STATES, options=options) == {}
    stops = "select date_diff('hour', started_at, ended_at) from raw.events where is_stop"
    assert rows(ingest(tmp_path, "events"), stops) == [(10,)]
