"""The shapes that real exports have, each against the clean file that says the same."""

import gzip
import io

import pandas as pd
import pytest
import xlsxwriter

from support import ingest, rows, write_farm
from uptower import DataError, SettingsError

pytestmark = pytest.mark.slow

SCADA = pd.DataFrame(
    {
        "turbine": ["A01"] * 3 + ["A02"] * 3,
        "time": list(pd.date_range("2023-01-01", periods=3, freq="10min")) * 2,
        "power_kw": [1500.0, 0, 250, 1250, 500, 750],
        "ready_s": [600.0, 0, 450, 600, 600, 600],
    }
)
WIDE = SCADA.pivot(index="time", columns="turbine")
LOG = """turbine,started_at,ended_at,code
A01,2023-01-01 01:00,2023-01-01 02:00,20
A01,2023-01-01 02:00,2023-01-01 02:30,3110
A02,2023-01-01 01:30,2023-01-01 04:00,20
"""
STATES = """turbine,time,code,state
A01,2023-01-01 00:00,0,Run
A01,2023-01-01 01:00,020,Manual
A02,2023-01-01 01:30,20,Manual
A01,2023-01-01 02:00,3110,FAULT
A01,2023-01-01 02:30,0,Run
A02,2023-01-01 04:00,,
"""


def scada_of(folder, scada, options=None, columns="*", **more):
    warehouse = ingest(write_farm(folder, {"scada": options or {}}, scada=scada, **more), "scada")
    return rows(
        warehouse,
        f"select {columns} from (select turbine, time, interval_s, power_kw, ready_s from raw.scada) order by all",
    )


@pytest.mark.parametrize(
    ("scada", "options", "more"),
    [
        (SCADA.assign(power_kw=SCADA["power_kw"] * 1000), {"units": {"power_kw": "W"}}, {}),
        (SCADA.assign(power_kw=SCADA["power_kw"] / 1000).rename(columns={"power_kw": "Power (MW)"}), {}, {}),
        (SCADA.assign(ready_s=600 - SCADA["ready_s"]).rename(columns={"ready_s": "Seconds stopped"}), {}, {}),
        (WIDE.set_axis([f"{name} {signal}" for signal, name in WIDE], axis=1).reset_index(), {}, {}),
        (
            SCADA.replace({"A01": "228", "A02": "229"}),
            {},
            {"settings": {"turbine_aliases": {"a1": [228], "A02": "229"}}},
        ),
        (
            SCADA.replace({"A01": "228", "A02": "229"}),
            {},
            {"turbines": "turbine,rated_power_kw,Station ID\nA01,2000,228\nA02,2000,229\n"},
        ),
    ],
    ids=[
        "watts",
        "megawatts",
        "seconds stopped",
        "columns by turbine and signal",
        "aliases in settings",
        "station numbers",
    ],
)
def test_scada_shapes(tmp_path, scada, options, more):
    assert scada_of(tmp_path / "odd", scada, options, **more) == scada_of(tmp_path / "clean", SCADA)


def test_one_column_per_turbine_needs_to_be_told_what_it_holds(tmp_path):
    wide, columns = WIDE["power_kw"].reset_index(), "turbine, time, power_kw"
    with pytest.raises(DataError, match="turbine_columns_hold"):
        scada_of(tmp_path / "odd", wide)
    assert scada_of(tmp_path / "odd", wide, {"turbine_columns_hold": "power_kw"}, columns) == scada_of(
        tmp_path / "clean", SCADA, None, columns
    )


@pytest.mark.parametrize(
    "options", [{"stop_codes": [20, 3110]}, {"columns": {"is_stop": "state"}, "stop_values": ["fault", "manual"]}]
)
def test_a_log_of_state_changes_in_which_some_are_stops(tmp_path, options):
    query = "select turbine, started_at, ended_at from raw.events where is_stop is not false order by all"
    odd = ingest(write_farm(tmp_path / "odd", {"events": {"state_changes": True, **options}}, events=STATES), "events")
    assert rows(odd, query) == rows(ingest(write_farm(tmp_path / "clean", events=LOG), "events"), query)


def test_a_sites_own_words_are_mapped(tmp_path):
    farm = write_farm(
        tmp_path,
        {"transfers": {"values": {"direction": {"drop_off": ["On"]}}}},
        transfers="turbine,time,direction\nA01,2023-01-01 08:00,ON\n",
    )
    assert rows(ingest(farm, "transfers"), "select direction from raw.transfers") == [("drop_off",)]


@pytest.mark.long
def test_intervals_from_a_second_to_an_hour_give_the_same_stop(build, tmp_path):
    parts = {}
    for name, step in (("A01", "1s"), ("A02", "10min"), ("A03", "1h")):
        times = pd.date_range("2023-01-01", "2023-01-01 08:00", freq=step, inclusive="left")
        parts[name] = pd.DataFrame(
            {"turbine": name, "time": times, "power_kw": 1000 * (times.hour != 2 * int(name[-1])), "wind": 9}
        )
        parts[name].to_csv(tmp_path / f"part_{name}.csv", index=False)
    warehouse = build(write_farm(tmp_path, {"scada": {"path": "part_*.csv"}}))
    found = rows(
        warehouse, "select hour(started_at), duration_h, round(lost_energy_mwh, 6) from downtime_catalogue order by 1"
    )
    assert found == [(2, 1, 1), (4, 1, 1), (6, 1, 1)]


@pytest.mark.parametrize("year", [1900, 1999, 2050, 2099])
def test_a_stray_date_is_set_aside_and_stretches_nothing(tmp_path, year):
    stray = pd.concat([SCADA, SCADA[:1].assign(time=pd.Timestamp(year, 1, 1))])
    assert scada_of(tmp_path / "odd", stray) == scada_of(tmp_path / "clean", SCADA)


@pytest.mark.parametrize("cut", [2, 3, 9, 20])
def test_the_last_row_of_a_cut_off_file_is_set_aside(tmp_path, cut):
    text = SCADA.astype({"ready_s": int}).to_csv(index=False)
    assert scada_of(tmp_path / "cut", text[:-cut]) == scada_of(tmp_path / "clean", SCADA[:-1])


def far_corner():
    with xlsxwriter.Workbook(stream := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "turbine")
        sheet.write("XFD1048576", "x")
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"turbine,time,power\n" + b"x" * 3_000_000, "a line of over"),
        (lambda: b"turbine,time,power" + b",x" * 20_000 + b"\n", "20,003 columns"),
        (lambda: gzip.compress(b"\n" * 120_000_000, 6), "unpacks to over"),
        (far_corner, "row 1,048,576 and column 16,384"),
        (lambda: gzip.compress(SCADA.to_csv().encode())[:-20], "damaged or cut off"),
        (lambda: "turbine,time,power,note\nA01,2023-01-01,5,Остановка\n".encode("cp1251"), "encoding: cp1251"),
    ],
)
def test_a_file_beyond_the_limits_is_refused_by_name(tmp_path, make, message):
    with pytest.raises(DataError, match=rf"(?s)scada.csv.*{message}"):
        scada_of(tmp_path, make())


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 500 + "]" * 500,
        "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40)),
    ],
)
def test_settings_that_nest_or_multiply_without_end_are_refused(tmp_path, text):
    (tmp_path / "farm.yml").write_text(text)
    with pytest.raises(SettingsError, match="beyond the limits"):
        ingest(tmp_path)
