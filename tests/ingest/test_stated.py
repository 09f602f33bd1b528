"""Whatever a file states (a unit, a zone, a sheet) is applied, or refused by name."""

import zipfile
from datetime import datetime

import numpy as np
import pandas as pd
import pytest
import xlsxwriter

from support import ingest, rows, write_farm
from uptower import DataError, SettingsError
from uptower.farm.settings import load_farm

pytestmark = pytest.mark.slow

LONDON = {"timezone": "Europe/London"}


def scada(heading, *cells, time="time", below=""):
    lines = "".join(f"A01;2024-06-03 06:{10 * n:02d};0.5;{cell}\n" for n, cell in enumerate(cells))
    return f"turbine;{time};pitch;{heading}\n{below}{lines}"


def read(folder, table, column, text, options=None, settings=None):
    warehouse = ingest(write_farm(folder, {table: options or {}}, settings, **{table: text}), table)
    return [value for (value,) in rows(warehouse, f"select {column} from raw.{table} order by file_no, line")]


@pytest.mark.parametrize(
    ("text", "options", "column", "expected"),
    [
        (scada("Production (kWh)", 190, 210), {"columns": {"power_kw": "Production (kWh)"}}, "power_kw", [1140, 1260]),
        (scada("P [MW] avg", 1.5, 0.25), {"columns": {"power_kw": "P [MW] avg"}}, "power_kw", [1500, 250]),
        (scada("P (avg)", 15, 25), {"columns": {"power_kw": "P (avg)"}}, "power_kw", [15, 25]),
        (scada("power", "1,140 kW", "(12) kW", "1.5 MW", "7-", "9 hp"), {}, "power_kw", [1140, -12, 1500, -7, None]),
        (scada("Ready (%)", 100, 25), {}, "ready_s", [600, 150]),
        (scada("Ready (minutes)", 10, 2.5), {}, "ready_s", [600, 150]),
        (scada("Ready", 100, 100, 25, 0), {}, "ready_s", [600, 600, 150, 0]),
        (scada("Ready", 10, 10, 2.5), {}, "ready_s", [600, 600, 150]),
        (scada("Ready", 1, 0, 1), {}, "ready_s", [600, 0, 600]),
        (scada("Ready", 100, 100, 600), {}, "ready_s", [100, 100, 600]),
        (scada("power;Wind speed (kph)", "1;36", "1;18"), {}, "wind_speed_ms", [10, 5]),
        (scada("power;Ambient temp", "1;50", "1;32", below=";;deg;kW;°F\n"), {}, "ambient_temp_c", [10, 0]),
    ],
)
def test_a_unit_in_a_heading_a_row_a_cell_or_the_values_is_applied(tmp_path, text, options, column, expected):
    assert read(tmp_path, "scada", column, text, options) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [(scada("Power (%)", 50, 60), 'cannot be in "%"'), (scada("power", 1, 2, time="Time (IST)"), '"IST" is unknown')],
)
def test_a_unit_or_zone_that_is_not_known_is_refused_by_name(tmp_path, text, message):
    with pytest.raises(DataError, match=message):
        read(tmp_path, "scada", "time", text, settings=LONDON)


@pytest.mark.parametrize(
    ("heading", "below", "hour"),
    [
        ("Time (GMT)", "", 6),
        ("Time", ";UTC;;kW\n", 6),
        ("Time (UTC+2)", "", 4),
        ("Time (CET)", "", 4),
        ("Time (local)", "", 5),
    ],
)
def test_a_stated_zone_comes_before_the_farms(tmp_path, heading, below, hour):
    text = scada("power", 1, 2, time=heading, below=below)
    assert read(tmp_path, "scada", "time", text, settings=LONDON)[0] == datetime(2024, 6, 3, hour)


def test_an_end_is_on_the_clock_that_its_start_states(tmp_path):
    log = "turbine,Start (UTC),End\nA01,2024-06-03 06:00,2024-06-03 09:00\n"
    assert read(tmp_path, "events", "ended_at", log, settings=LONDON) == [datetime(2024, 6, 3, 9)]


def orders(heading, *cells):
    return f"turbine;order type;{heading}\n" + "".join(f"A01;kind {n};{cell}\n" for n, cell in enumerate(cells))


def test_money_keeps_its_sign_and_must_be_in_one_currency(tmp_path):
    costs = orders("Parts cost (GBP)", "£1,200.50", "(£80.00)", "350.00-", "GBP 7")
    assert read(tmp_path, "work_orders", "material_cost", costs) == [1200.5, -80, -350, 7]
    with pytest.raises(DataError, match="EUR and GBP"):
        read(tmp_path, "work_orders", "material_cost", costs, settings={"currency": "EUR"})


def test_an_open_order_with_a_zero_time_has_no_closing_time(tmp_path):
    text = orders("End date;End time", "13.06.2024;08:30:00", ";00:00:00", "00.00.0000;00:00:00")
    assert read(tmp_path, "work_orders", "closed_at", text) == [datetime(2024, 6, 13, 8, 30), None, None]


def test_a_turbine_is_found_inside_a_heading_or_a_location_unless_the_prefixes_differ(tmp_path):
    wide = "time,North.A01.Power,North.A02.Power\n2024-06-03 00:00,1200,600\n2024-06-03 00:10,1200,600\n"
    assert read(tmp_path / "wide", "scada", "(turbine, power_kw)", wide)[::2] == [("A01", 1200), ("A02", 600)]
    located = "order,turbine,order type\n1,NORTH-A01-GBX10,corrective\n2,NORTH-A02-YAW20,corrective\n"
    assert read(tmp_path / "one", "work_orders", "turbine", located) == ["A01", "A02"]
    assert read(tmp_path / "two", "work_orders", "turbine", located.replace("NORTH-A02", "SOUTH-A02")) == []


def workbook(folder, table, **sheets):
    write_farm(folder, {table: {"path": "book.xlsx"}})
    with xlsxwriter.Workbook(folder / "book.xlsx", {"default_date_format": "yyyy-mm-dd hh:mm"}) as book:
        for name, lines in sheets.items():
            sheet = book.add_worksheet(name)
            for number, line in enumerate(lines):
                sheet.write_row(number, 0, line)
    return folder


def test_sheets_that_continue_a_table_are_all_read_and_any_other_is_listed(tmp_path):
    june = [["turbine", "start", "end"], *(["A01", f"2024-06-{day} 06:00", f"2024-06-{day} 07:00"] for day in (13, 14))]
    july = [["turbine", "start", "end", "code"], ["A01", "2024-07-13 06:00", "2024-07-13 07:00", 5]]
    warehouse = ingest(workbook(tmp_path, "events", June=june, July=july, Notes=[["Ring the port"]]), "events")
    assert rows(warehouse, "select file, rows_kept, passed_over from raw.events_files") == [
        ("book.xlsx [June]", 2, ['the sheet "Notes" is not read: it has other columns than "July"']),
        ("book.xlsx [July]", 1, []),
    ]


def test_sheets_with_no_turbine_column_must_be_named_after_their_turbines(tmp_path):
    log = [["start", "end"], ["2024-06-13 06:00", "2024-06-13 07:00"]]
    warehouse = ingest(workbook(tmp_path / "named", "events", A01=log, A02=log), "events")
    assert rows(warehouse, "select turbine from raw.events order by 1") == [("A01",), ("A02",)]
    with pytest.raises(DataError, match="could each be the table"):
        ingest(workbook(tmp_path / "unnamed", "events", One=log, Two=log), "events")


def test_dates_that_a_spreadsheet_half_swapped_are_refused(tmp_path):
    log = [["turbine", "start"], ["A01", datetime(2024, 3, 6, 6)], ["A01", "14/06/2024 06:00"]]
    with pytest.raises(DataError, match=r"2024-03-06.*14/06/2024.*swapped"):
        ingest(workbook(tmp_path, "events", Log=log), "events")


def test_an_archive_member_that_is_no_table_is_listed(tmp_path):
    with zipfile.ZipFile(write_farm(tmp_path, {"scada": {"path": "site.zip"}}) / "site.zip", "w") as archive:
        archive.writestr("data.csv", scada("power", 1, 2))
        archive.writestr("more.json", "{}")
    ((passed_over,),) = rows(ingest(tmp_path, "scada"), "select passed_over from raw.scada_files")
    assert passed_over == ["site.zip/more.json is not read: it is no CSV, Excel or Parquet file"]


def test_a_components_misspelt_assembly_is_refused_with_the_nearest(tmp_path):
    with pytest.raises(SettingsError, match="The nearest is `gearbox`"):
        load_farm(write_farm(tmp_path, settings={"components": {"drive": {"assembly": "gearbx"}}}))


def test_the_stated_limits_are_the_real_ones(tmp_path):
    def log(length):
        return f'turbine,start,message\nA01,2024-06-03 06:00,"{"x" * length}"\n\nA01,2024-06-04 06:00,y\n'

    assert read(tmp_path / "long", "events", "length(message)", log(200_000)) == [200_000, 1]
    with pytest.raises(DataError, match="has a line of over 1,000,000 bytes"):
        read(tmp_path / "longer", "events", "message", log(1_500_000))
    with pytest.raises(DataError, match="12,001 columns"):
        ingest(workbook(tmp_path / "wide", "events", Log=[range(12_001)]), "events")
    with pytest.raises(DataError, match="has only 3 cells"):
        ingest(
            workbook(tmp_path / "stray", "events", Log=[["turbine", "start"], *[[]] * 9000, [None] * 2000 + [1]]),
            "events",
        )


def test_turbines_in_a_merged_row_above_the_signals(tmp_path):
    lines = [["", "A01", "", "A02", ""], ["Time", *["Power (MW)", "Wind speed"] * 2]]
    lines += [[f"2024-06-03 00:{minute}0", 1.2, 9, 0.6, 7] for minute in range(2)]
    warehouse = ingest(workbook(tmp_path, "scada", Data=lines), "scada")
    found = rows(warehouse, "select turbine, power_kw, wind_speed_ms from raw.scada order by all")
    assert found == [("A01", 1200, 9)] * 2 + [("A02", 600, 7)] * 2


@pytest.mark.parametrize("start", ["turbine,time,tag,value,unit\nA01,{time},", "time,tag,value,unit\n{time},A01."])
def test_rows_of_tag_and_value_become_columns(tmp_path, start):
    header, prefix = start.split("\n")
    readings = [
        (0, "power,1.2,MW"),
        (0, "wind speed,9,"),
        (1, "wind speed,8,"),
        (1, "power,0.5,MW"),
        (1, "power,0.5,MW"),
    ]
    text = "\n".join(
        [header, *(prefix.format(time=f"2024-06-03 00:{minute}0") + rest for minute, rest in readings), ""]
    )
    assert sorted(read(tmp_path, "scada", "(power_kw, wind_speed_ms)", text)) == [(500, 8), (1200, 9)]


def stop_hours(folder):
    query = "select date_diff('minute', started_at, ended_at) / 60 from raw.events where is_stop order by started_at"
    return [hours for (hours,) in rows(ingest(folder, "events"), query)]


def test_states_inside_free_text_are_not_ended_by_information_rows(tmp_path):
    texts = {0: "Running", 8: '"Halted at 812 kW, 1490 rpm"', 9: "Cooling fan on", 11: "Running", 12: "Halted at 9 kW"}
    log = "turbine,time,text\n" + "".join(f"A01,2023-03-01 {hour:02d}:00,{text}\n" for hour, text in texts.items())
    options = {"state_changes": True, "stop_pattern": "^halted", "restart_pattern": "^running$"}
    assert stop_hours(write_farm(tmp_path, {"events": options}, events=log)) == [3, None]


def test_a_state_runs_on_into_the_next_file_of_its_own_sequence(tmp_path):
    files = {
        "wec_1": {"01 00": 0, "02 06": 55, "02 16": 0, "03 20": 55},
        "rtu_1": {"01 12": 900, "02 07": 900},
        "rtu_2": {"04 01": 900},
        "whole": {"02 06": 55},
        "wec_2": {"04 05": 0},
    }
    for name, states in files.items():
        lines = "".join(f"A01,2023-03-{time}:00,{code}\n" for time, code in states.items())
        (tmp_path / f"log_{name}.csv").write_text("turbine,time,code\n" + lines)
    options = {"path": "log_*.csv", "state_changes": True, "stop_codes": [55]}
    assert stop_hours(write_farm(tmp_path, {"events": options})) == [10, 9]


@pytest.mark.parametrize("stamp", ["start", "end"])
def test_an_interval_that_changes_within_a_file_is_followed_but_a_dropout_is_no_change(tmp_path, stamp):
    lengths = [600] * 20 + [60] * 50
    starts = pd.Timestamp("2024-06-03") + pd.to_timedelta(np.cumsum([0, *lengths[:-1]]), "s")
    readings = pd.DataFrame({"turbine": "A01", "time": starts, "Ready (%)": 100, "length": lengths}).drop([40, 41, 42])
    written = readings.assign(time=readings["time"] + pd.to_timedelta(readings["length"] * (stamp == "end"), "s"))
    found = read(tmp_path, "scada", "(time, interval_s, ready_s)", written, {"stamp": stamp})
    assert found == list(zip(readings["time"], readings["length"], readings["length"], strict=True))
