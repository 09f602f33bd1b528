"""Stop timers, split signals and fast data with dropouts, each a turbine of one farm."""

import numpy as np
import pandas as pd
import pytest

from support import rows, write_farm

pytestmark = pytest.mark.slow
DAY = pd.date_range("2022-05-02", periods=144, freq="10min")


def during(first_h, last_h, times=DAY):
    return (times.hour >= first_h) & (times.hour < last_h)


@pytest.fixture(scope="module")
def warehouse(build, tmp_path_factory):
    timers = {
        "fault_stop_s": 600 * during(2, 3),
        "grid_stop_s": 600 * during(8, 10),
        "weather_stop_s": 600 * during(16, 19),
    }
    seconds = pd.date_range(DAY[0], periods=86_400 // 5, freq="5s")
    fast = pd.DataFrame({"time": seconds, "power": 1200 * ~during(6, 9, seconds), "wind": 9})
    is_kept = (np.random.default_rng(1).random(len(fast)) > 0.2) | (seconds.minute + seconds.second == 0)
    is_kept &= ~((seconds.minute == 30) & (seconds.second > 0)) & ~during(20, 21, seconds)
    is_kept[[-1, 20 * 720 - 1]] = True
    files = {
        "timed": {"time": DAY, "ready_s": 600 - sum(timers.values()), **timers},
        "onlytimed": {"time": DAY, **timers},
        # A fault from 00:06 to 00:13, the grid until 00:16, then 3 minutes that no timer names.
        "shared": {
            "time": DAY[:3],
            "ready_s": [360, 60, 600],
            "fault_stop_s": [240, 180, 0],
            "grid_stop_s": [60, 180, 600],
        },
        "split_a": {"time": DAY, "ready_s": 600 * ~during(10, 13)},
        "split_b": {"time": DAY, "power": 900 * ~during(10, 13)},
        "fast": fast[is_kept],
    }
    folder, names = tmp_path_factory.mktemp("shapes"), {name.split("_")[0] for name in files}
    for name, columns in files.items():
        pd.DataFrame(columns).to_csv(folder / f"s_{name}.csv", index=False)
    source = {"path": "s_*.csv", "turbine_from_filename": "s_([a-z]+)"}
    write_farm(folder, {"scada": source}, turbines=pd.DataFrame({"turbine": list(names), "rating": 2000}))
    return build(folder, "downtime_catalogue", "turbine_months", "failures", "rejected_rows")


def month(warehouse, turbine, columns):
    return rows(warehouse, f"select {columns} from turbine_months where turbine = '{turbine}'")[0]


@pytest.mark.parametrize("turbine", ["timed", "onlytimed"])
def test_stop_timers_give_the_categories(warehouse, turbine):
    found = rows(
        warehouse, f"select iec_category, duration_h from downtime_catalogue where turbine = '{turbine}' order by 2"
    )
    assert found == [
        ("forced_outage", 1),
        ("out_of_electrical_specification", 2),
        ("out_of_environmental_specification", 3),
    ]
    assert month(warehouse, turbine, "availability_time_operational, availability_time_technical") == pytest.approx(
        (0.75, 23 / 24)
    )
    assert rows(warehouse, f"select count(*) from failures where is_chosen and turbine = '{turbine}'") == [(1,)]


def test_readiness_sets_the_downtime_and_timers_only_name_it(warehouse):
    found = rows(
        warehouse, "select minute(started_at), iec_category from int_timeline where turbine = 'shared' order by 1"
    )
    assert found == [
        (0, "generating"),
        (6, "forced_outage"),
        (13, "out_of_electrical_specification"),
        (16, "unclassified"),
        (19, "generating"),
    ]


def test_signals_from_two_files_give_one_stop(warehouse):
    assert month(warehouse, "split", "availability_time_operational, energy_mwh") == pytest.approx((0.875, 21 * 0.9))
    assert rows(warehouse, "from rejected_rows") == []


def test_dropouts_in_fast_data_neither_split_a_stop_nor_lose_energy_but_an_hours_gap_is_unobserved(warehouse):
    assert rows(warehouse, "select hour(started_at), duration_h from downtime_catalogue where turbine = 'fast'") == [
        (6, 3)
    ]
    assert month(warehouse, "fast", "observed_h, energy_mwh") == pytest.approx((23, 20 * 1.2))
