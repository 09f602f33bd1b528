"""SCADA that is split by signal over files, or padded with empty rows."""

import os

import pandas as pd
import pytest

from support import ingest, rows, uptower_process, write_farm
from uptower import DataError
from uptower.support.workdir import Workdir

KEY = pd.DataFrame({"turbine": "A01", "time": pd.date_range("2023-01-01", periods=4, freq="10min")})
COUNTS = "select rows_read, rows_kept, rows_duplicate, rows_set_aside, cells_emptied from raw.scada_files"


def read(folder, **files):
    write_farm(folder, {"scada": {"path": "s_*.csv"}})
    for name, table in files.items():
        table.to_csv(folder / f"s_{name}.csv", index=False)
    return ingest(folder, "scada")


def test_files_of_other_signals_join_and_every_row_is_accounted_for(tmp_path):
    flags = KEY.assign(ready_s=[600, 0, 300, 600])
    warehouse = read(
        tmp_path,
        a=pd.concat([flags, flags[:1], flags[1:2].assign(ready_s=10)]),
        b=KEY.assign(power=[900, 0, 400, 0])[:3],
        c=KEY.assign(wind=[7, 8, 999, 9])[1:],
    )
    found = rows(warehouse, "select power_kw, ready_s, wind_speed_ms from raw.scada order by time")
    assert found == [(900, 600, None), (0, 10, 8), (400, 300, None), (None, 600, 9)]
    assert rows(warehouse, COUNTS) == [(6, 4, 1, 1, 0), (3, 3, 0, 0, 0), (3, 3, 0, 0, 1)]


def test_a_corrected_file_is_joined_again(tmp_path):
    read(tmp_path, a=KEY.assign(ready_s=600), b=KEY.assign(power=900))
    assert rows(read(tmp_path, a=KEY.assign(ready_s=450)), "select distinct power_kw, ready_s from raw.scada") == [
        (900, 450)
    ]


@pytest.mark.slow
def test_another_process_finds_the_joined_files_and_writes_none_again(tmp_path):
    """Each process has its own order for a set of texts."""
    read(tmp_path, a=KEY.assign(ready_s=600, power=900), b=KEY.assign(wind=8, pitch_deg=1, ambient_temp_c=5))
    listings = []
    for seed in "12":
        uptower_process("check", tmp_path, env=os.environ | {"PYTHONHASHSEED": seed})
        listings.append({path: path.stat().st_mtime_ns for path in Workdir(tmp_path).parquet.glob("scada/*/*")})
    assert listings[0] == listings[1] != {}


def test_other_signals_need_power_or_readiness_of_their_time_and_interval(tmp_path):
    later = KEY.assign(time=KEY["time"] + pd.Timedelta(days=1), wind=8, Leistung=900)
    with pytest.raises(DataError, match=r"s_b.csv: the required column `power_kw`"):
        read(tmp_path, a=KEY.assign(power=900), b=later)
    faster = KEY.assign(time=pd.date_range("2023-01-01", periods=4, freq="1min"), wind=8)
    with pytest.raises(DataError, match=r"every 600 s.*every 60 s"):
        read(tmp_path, b=faster)


def test_the_empty_rows_that_pad_a_stamp_are_duplicates(tmp_path):
    padded = pd.concat([KEY, KEY[:3].assign(power=900), KEY, KEY]).sort_values("time", kind="stable")
    warehouse = read(tmp_path, a=padded)
    assert rows(warehouse, "select power_kw from raw.scada order by time") == [(900,), (900,), (900,), (None,)]
    assert rows(warehouse, COUNTS) == [(15, 4, 11, 0, 0)]
