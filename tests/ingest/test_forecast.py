import json

import pandas as pd
import pytest

from support import ingest, rows, write_farm
from uptower import DataError
from uptower.analyses.step import Inputs
from uptower.analyses.weather import read_weather
from uptower.farm.settings import load_farm

CSV = """latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation
54.0,1.0,0.0,7200,Europe/Berlin,CEST

time,wind_speed_10m (km/h)
2024-06-01T02:15,5

time,wind_speed_10m (km/h),wind_speed_80m (km/h),wind_gusts_10m (km/h)
2024-06-01T02:00,18,36,90
2024-06-01T03:00,18,72,90

time,wind_speed_10m_max (km/h)
2024-06-01,99
"""


def as_json(times, offset_s, name, unit, values):
    hourly = {"time": [f"{time:%Y-%m-%dT%H:%M}" for time in times], name: values}
    return json.dumps({"latitude": 54, "utc_offset_seconds": offset_s, "hourly_units": {name: unit}, "hourly": hourly})


@pytest.mark.parametrize(
    "text",
    [
        CSV,
        CSV.replace(",", ";"),
        as_json(pd.date_range("2024-05-31 20:30", periods=2, freq="h"), -12600, "wind_speed_80m", "m/s", [10, 20]),
    ],
)
def test_open_meteo_is_read_in_utc_and_metres_a_second_at_the_height_nearest_the_hub(tmp_path, text):
    found = rows(
        ingest(write_farm(tmp_path, forecast=text), "forecast"),
        "select time, wind_speed_ms, wind_height_m from raw.forecast order by 1",
    )
    assert found == [(pd.Timestamp(f"2024-06-01 0{hour}:00"), pytest.approx(10 + 10 * hour), 80) for hour in (0, 1)]


def test_a_download_that_was_cut_off_is_refused_by_name(tmp_path):
    text = as_json(pd.date_range("2024", periods=9, freq="h"), 0, "wave_height", "m", [1] * 9)[:-9]
    with pytest.raises(DataError, match=r"forecast.csv: is from Open-Meteo, but is damaged"):
        ingest(write_farm(tmp_path, forecast=text), "forecast")


@pytest.mark.slow
def test_wind_and_waves_from_two_files_make_one_forecast_until_it_is_stale(build, tmp_path):
    times = pd.date_range("2023-01-01", periods=96, freq="h")
    (tmp_path / "f_0_old.json").write_text(as_json(times - pd.Timedelta(days=1), 0, "wave_height", "m", [3] * 96))
    (tmp_path / "f_1.json").write_text(as_json(times, 0, "wind_speed_10m", "kn", [10] * 96))
    (tmp_path / "f_2.json").write_text(as_json(times, 0, "wave_height", "m", [1.2] * 95 + [None]))
    write_farm(tmp_path, {"forecast": {"path": "f_*.json"}})
    inputs = Inputs(build(tmp_path, "forecast_hours", "site_hours", "data_span"), load_farm(tmp_path).settings)
    assert list(read_weather(inputs).forecast.loc["2023-01-02 12:00"]) == pytest.approx(
        [5.144 * 10 ** (1 / 7), 1.2], rel=1e-3
    )
    inputs.connection.execute("create or replace table data_span as select timestamp '2023-01-04 06:00' as as_of")
    stale = read_weather(Inputs(inputs.connection, inputs.settings))
    assert stale.forecast.empty
    assert stale.problem.startswith("The forecast is stale")
