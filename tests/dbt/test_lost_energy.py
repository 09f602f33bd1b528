"""A farm whose power is an exact function of the wind, so that each stop's loss is known."""

import numpy as np
import pandas as pd
import pytest

from support import rows, write_farm

SHARES = {"A": 1.0, "B": 0.9, "C": 0.8, "Unplaced": 0.7}
STOPS = {  # turbines down, the day, whether SCADA and the weather go on
    "neighbour": (["A"], 3, True, True),
    "farm_mean": (["Unplaced"], 4, True, True),
    "power_curve": (list(SHARES), 5, True, True),
    "weather_curve": (list(SHARES), 6, False, True),
    "unknown": (list(SHARES), 7, False, False),
    "farm_weather_curve": (["No SCADA"], 8, True, True),
}
TIMES = pd.date_range("2023-01-01", "2023-01-11", freq="10min", inclusive="left")
WIND = pd.Series(np.repeat(np.random.default_rng(1).integers(5, 11, len(TIMES) // 6), 6), TIMES)


def span(day):
    return pd.Timestamp(2023, 1, day, 6), pd.Timestamp(2023, 1, day, 12)


@pytest.fixture(scope="module")
def warehouse(build, tmp_path_factory):
    scada = pd.concat(
        pd.DataFrame({"turbine": name, "time": TIMES, "power_kw": share * 150 * WIND.values, "wind": WIND.values})
        for name, share in SHARES.items()
    ).reset_index(drop=True)
    weather, events = WIND[::6].rename_axis("time").reset_index(name="wind"), []
    for turbines, day, has_scada, has_weather in STOPS.values():
        events += [(name, *span(day)) for name in turbines]
        down = scada["turbine"].isin(turbines) & scada["time"].between(*span(day), inclusive="left")
        scada.loc[down, "power_kw"] = 0
        scada = scada[~down | has_scada]
        weather = weather[~weather["time"].between(*span(day), inclusive="left") | has_weather]
    events += [("No SCADA", "2023-01-01 12:00", "2023-01-02 02:00"), ("No SCADA", "2023-01-10 00:00", None)]
    turbines = """turbine,rated_power_kw,latitude,longitude,commissioned_on
A,2000,54,3,
B,2000,54.01,3,
C,2000,54.02,3,
Unplaced,2000,,,
No SCADA,2000,,,2023-01-02
"""
    folder = write_farm(
        tmp_path_factory.mktemp("energy"),
        {"events": {"period": ["2023-01-01", "2023-01-11"]}},
        turbines=turbines,
        scada=scada,
        weather=weather,
        events=pd.DataFrame(events, columns=["turbine", "started_at", "ended_at"]),
    )
    return build(folder, "downtime_catalogue", "turbine_months")


@pytest.mark.parametrize("method", STOPS)
@pytest.mark.slow
def test_each_fallback_serves_in_its_turn(warehouse, method):
    (turbine, *_), day, *_ = STOPS[method]
    start, end = span(day)
    ((used, lost, unknown_h),) = rows(
        warehouse,
        "select lost_energy_method, lost_energy_mwh, lost_energy_unknown_h from downtime_catalogue "
        f"where turbine = '{turbine}' and started_at = '{start}'",
    )
    truth = SHARES.get(turbine, 0.85) * 150 * WIND[(WIND.index >= start) & (WIND.index < end)].sum() / 6000
    assert used == method
    assert (lost, unknown_h) == ((None, 6) if method == "unknown" else (pytest.approx(truth, rel=0.005), 0))


@pytest.mark.slow
def test_time_before_commissioning_is_left_out_and_an_open_stop_runs_to_the_end(warehouse):
    stops = "select duration_h, is_open from downtime_catalogue where turbine = 'No SCADA' order by started_at"
    assert rows(warehouse, stops) == [(2, False), (6, False), (24, True)]
    month = "select observed_h, availability_energy_operational from turbine_months where turbine = 'No SCADA'"
    assert rows(warehouse, month) == [(9 * 24, None)]
