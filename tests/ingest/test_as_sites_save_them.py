"""Prices, budgets, reallocations and weather in the forms in which people and spreadsheets save them."""

from datetime import date, datetime

import pandas as pd
import pytest
import xlsxwriter
import xlwt

from support import ingest, rows, write_farm
from uptower import DataError
from uptower.farm import load_farm
from uptower.onboarding.check import check_farm
from uptower.support.workdir import Workdir

pytestmark = pytest.mark.slow
ZONE = "Europe/Berlin"


def read(folder, table, columns, content, options=None, **settings):
    """`content` is a file's text, or a workbook's rows by sheet."""
    if isinstance(content, dict):
        with xlsxwriter.Workbook(folder / "book.xlsx", {"default_date_format": "mmm-yy"}) as book:
            for name, lines in content.items():
                sheet = book.add_worksheet(name)
                for number, line in enumerate(lines):
                    sheet.write_row(number, 0, line)
        content = (folder / "book.xlsx").read_bytes()
    write_farm(folder, {table: options or {}}, {"timezone": ZONE} | settings, **{table: content})
    return rows(ingest(folder, table), f"select {columns} from raw.{table} order by all")


def hours_around(day, step="h"):
    """Three local days, with a clock change on the second."""
    first = pd.Timestamp(day, tz=ZONE)
    return pd.date_range(first, first + pd.DateOffset(days=3), freq=step, inclusive="left")


def number_in_day(time, minutes=60):
    return int((time - time.normalize()) / pd.Timedelta(minutes=minutes)) + 1


HOUR = pd.Timedelta(hours=1)
PRICE_FORMS = {  # the header, and a row from its time and its price
    "local times": ("time,price", lambda at, price: f"{at:%Y-%m-%d %H:%M},{price}"),
    "a date and a clock": ("Date,Hour,Price", lambda at, price: f"{at:%Y-%m-%d,%H:%M},{price}"),
    "hours from 0": ("Date,Hour,Price", lambda at, price: f"{at:%d/%m/%Y},{at.hour},{price}"),
    "hours from 1": ("Price,Hour,Date", lambda at, price: f"{price},{number_in_day(at)},{at:%Y-%m-%d}"),
    "hours ending": ("Delivery Date,Hour Ending,Price", lambda at, price: f"{at:%m/%d/%Y},{at.hour + 1},{price}"),
    "hours as spans": ("Date;Hours;Price", lambda at, price: f"{at:%d-%m-%Y};{at:%H} - {at + HOUR:%H};{price}"),
    "a clock's span": ("Date,Time,Price", lambda at, price: f"{at:%Y-%m-%d,%H:%M} - {at + HOUR:%H:%M},{price}"),
    "four columns": ("Year,Month,Day,Hour,Price", lambda at, price: f"{at.year},{at.month},{at.day},{at.hour},{price}"),
    "ENTSO-E, older": (
        '"MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|XX"',
        lambda at, price: f'"{at:%d.%m.%Y %H:%M} - {at + HOUR:%d.%m.%Y %H:%M}","{price}","EUR"',
    ),
    "ENTSO-E, newer": (
        "MTU (CET/CEST),Area,Day-ahead Price (EUR/MWh)",
        lambda at, price: f"{at:%d/%m/%Y %H:%M:%S (%Z)} - {at + HOUR:%d/%m/%Y %H:%M:%S (%Z)},BZN|XX,{price}",
    ),
    "SMARD": (
        "Datum von;Datum bis;Price [€/MWh]",
        lambda at, price: f"{at:%d.%m.%Y %H:%M};{at + HOUR:%d.%m.%Y %H:%M};{price},00",
    ),
    "a column of units": ("time,price,unit", lambda at, price: f"{at:%Y-%m-%d %H:%M},{price / 10},ct/kWh"),
}


@pytest.mark.parametrize("day", ["2023-10-28", "2024-03-30"])
def test_hourly_prices_in_any_form_keep_their_hours_across_a_clock_change(tmp_path, day):
    times = hours_around(day)
    for number, (header, row) in enumerate(PRICE_FORMS.values()):
        lines = [header, *(row(time, price) for price, time in enumerate(times)), ""]
        (tmp_path / f"prices_{number}.csv").write_text("\n".join(lines))
    warehouse = ingest(write_farm(tmp_path, {"prices": {"path": "prices_*.csv"}}, {"timezone": ZONE}), "prices")
    query = """select time, round(price_per_mwh, 6) from raw.prices_typed
        where file_no = {} and fault is null and is_time_unsure is not true order by 1"""
    expected = [(time, price) for price, time in enumerate(times.tz_convert(None))]
    assert [name for number, name in enumerate(PRICE_FORMS) if rows(warehouse, query.format(number)) != expected] == []


@pytest.mark.parametrize("day", ["2023-10-28", "2024-03-30"])
def test_settlement_periods_count_from_midnight_also_on_days_of_46_and_50(tmp_path, day):
    times = hours_around(day, "30min")
    lines = "".join(f"{time:%d/%m/%Y},{number_in_day(time, 30)},9\n" for time in times)
    found = read(tmp_path, "prices", "time", f"Settlement Date,Settlement Period,Price\n{lines}")
    assert [time for (time,) in found] == list(times.tz_convert(None))


TWO_AREAS = "time,area,price\n" + "".join(
    f"2024-05-13 {hour:02d}:00,{area},{price}\n" for hour in range(24) for area, price in (("West", 70), ("East", 140))
)
BUDGET = [("2023-10", 900), ("2024-01", 4000), ("2024-10", 500)]
SPAN = [("A01", datetime(2024, 1, 15, 9), datetime(2024, 1, 16, 11))]
LISTS = [["Turbine", "Category"], ["A01", "Force majeure"], ["A02", "Suspended"]]
BUOY = "#YY  MM DD hh mm WDIR WSPD  WVHT\n#yr  mo dy hr mn degT m/s      m\n" + "".join(
    f"2024 05 13 0{hour} {minute}0 240  {wind:4}  {wave}\n"
    for hour in range(2)
    for minute, wind, wave in ((0, 7.0, "99.00"), (3, 99.0, " 1.25"))
)
CLEAN = {  # the table, its columns, the file, its source's settings, and the rows
    "one area of two": ("prices", "distinct price_per_mwh", TWO_AREAS, {"where": {"Area": "west"}}, [(70,)]),
    "later rows that correct": ("prices", "distinct price_per_mwh", TWO_AREAS, {"later_rows_correct": True}, [(140,)]),
    "days to come": (
        "prices",
        "price_per_mwh",
        "time,price\n2024-01-01,5\n2024-01-02,-\n2024-01-03,n/e\n",
        {},
        [(5,), (None,), (None,)],
    ),
    "hours and their total": (
        "prices",
        "min(time), max(time)",
        "Date,Hour,Price\n" + "".join(f"2024-05-13,{hour},5\n" for hour in range(1, 25)) + "Total,300,120\n",
        {},
        [(datetime(2024, 5, 12, 22), datetime(2024, 5, 13, 21))],
    ),
    "months": (
        "prices",
        "time",
        "Month,Price\nOct-23,80\nNov-23,90\n",
        {},
        [(datetime(2023, 9, 30, 22),), (datetime(2023, 10, 31, 23),)],
    ),
    "a year beside a month": (
        "budget",
        "month, energy_mwh",
        "Year,Month,Budget (MWh)\n2023,Oct,900\n2024,1,4000\n2024,10,500\n",
        {},
        BUDGET,
    ),
    "Oct-23": ("budget", "month, energy_mwh", "Month,Budget\nOct-23,900\nJan-24,4000\nOct-24,500\n", {}, BUDGET),
    "a sheet for each year": (
        "budget",
        "month, energy_mwh",
        {"Budget 2023": [["Month", "P50"], [10, 900]], "Budget 2024": [["Month", "P50"], ["Jan", 4000], ["Oct", 500]]},
        {},
        BUDGET,
    ),
    "percent cells": (
        "budget",
        "availability",
        {"B": [["Month", "P50", "Availability (%)"], [1, 900, 0.97]]},
        {},
        [(0.97,)],
    ),
    "4.000": ("budget", "energy_mwh", "Month;Budget\n1;4.000\n2;950,5\n", {}, [(950.5,), (4000,)]),
    "4.000 MW": ("turbines", "rated_power_kw", "turbine,Rated power (MW)\nA01,4.000\n", {}, [(4000,)]),
    "clocks beside dates": (
        "reallocations",
        "turbine, started_at, ended_at",
        "Turbine,Start date,Time,End date,Time,Category\nA01,15/01/2024,10:00,16/01/2024,12:00,Force majeure\n",
        {},
        SPAN,
    ),
    "a span in a cell": (
        "reallocations",
        "turbine, started_at, ended_at",
        "Turbine,Period,Category\nA01,15.01.2024 10:00 - 16.01.2024 12:00,Force majeure\n",
        {},
        SPAN,
    ),
    "drop-down lists": (
        "reallocations",
        "turbine, started_at, ended_at",
        {
            "Lists": LISTS,
            "Log": [
                ["Turbine", "From", "To", "Category"],
                ["A01", "2024-01-15 10:00", "2024-01-16 12:00", "Suspended"],
            ],
        },
        {},
        SPAN,
    ),
    "no end": (
        "events",
        "ended_at",
        {"Log": [["Turbine", "Start", "End"], ["A01", date(2024, 1, 5), date(9999, 12, 31)]]},
        {},
        [(None,)],
    ),
    "a buoy": (
        "weather",
        "min(time), count(*), avg(wind_speed_ms), count(wave_height_m), max(wind_height_m)",
        BUOY,
        {},
        [(datetime(2024, 5, 13), 4, 7, 2, 4)],
    ),
    "columns split by spaces": (
        "weather",
        "max(time), max(wind_speed_ms), max(wind_height_m)",
        "time               ws_50m\n2024-05-13 02:00   7.5\n2024-05-13 03:00  12.5\n",
        {"columns": {"wind_speed_ms": "ws_50m"}},
        [(datetime(2024, 5, 13, 1), 12.5, 50)],
    ),
    "dates with spaces": (
        "weather",
        "max(time)",
        "time,wind\n12 05 2024 23:00,7\n13 05 2024 00:00,8\n",
        {},
        [(datetime(2024, 5, 12, 22),)],
    ),
    "a height with no values": (
        "forecast",
        "distinct wind_speed_ms, wind_height_m",
        "utc_offset_seconds\n0\n\ntime,wind_speed_10m (km/h),wind_speed_80m (km/h)\n2024-06-01T02:00,72,NaN\n2024-06-01T03:00,72,\n",
        {},
        [(20, 10)],
    ),
}


@pytest.mark.parametrize("name", CLEAN)
def test_a_form_gives_the_clean_result(tmp_path, name):
    *file, expected = CLEAN[name]
    assert read(tmp_path, *file) == expected


AREA_SHEETS = {
    area: [["time", "price"], *([f"2024-05-{day}", price] for day in range(13, 23))]
    for area, price in (("W", 1), ("E", 2))
}
REFUSED = {  # the table, the file, its source's settings, and the message
    "two areas": (
        "prices",
        TWO_AREAS,
        {},
        r'50% of its rows.*column "area" tells them apart: East, West.\n.*where: \{area: East\}',
    ),
    "two sites' weather": (
        "weather",
        TWO_AREAS.replace("price", "wind").replace("140", "14"),
        {},
        'column "area" tells them apart',
    ),
    "a sheet for each area": ("prices", AREA_SHEETS, {}, "on the sheets W, E"),
    "an area that is not there": (
        "prices",
        TWO_AREAS,
        {"where": {"area": "North"}},
        '`where` keeps none of its rows. "area" has: East, West',
    ),
    "a column that is not there": ("prices", TWO_AREAS, {"where": {"zone": "West"}}, 'no column "zone" for `where`'),
    "part of a day": ("prices", "Date,Hour,Price\n2024-01-15,7,1\n2024-01-15,8,2\n", {}, "numbers run from 7 to 8"),
    "another currency": ("prices", "time,price,currency\n2024-01-15,7,DKK\n", {}, "state DKK and EUR"),
    "one in the heading": (
        "prices",
        "time,SpotPriceDKK\n2024-01-15,7\n",
        {"columns": {"price_per_mwh": "SpotPriceDKK"}},
        "DKK and EUR",
    ),
    "a row for each turbine": (
        "budget",
        "Turbine,Month,Budget\nA01,1,900\nA02,1,800\n",
        {},
        r'column "Turbine" tells them apart(.|\n)*add the rows up',
    ),
    "4.000 alone": ("budget", "Month,Budget\n1,4.000\n2,3.850\n", {}, "4.000 could be 4000 or 4.000"),
    "Oct-23 as a day": (
        "budget",
        {"B": [["Month", "P50"], [date(2026, 10, 23), 9], [date(2026, 1, 24), 9]]},
        {},
        "Oct-23 as 23 October",
    ),
    "turbines with no name": (
        "scada",
        TWO_AREAS.replace("price", "power"),
        {"constants": {"turbine": "A01"}},
        r"If it names the turbines, add `columns: \{turbine: area\}`",
    ),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_form_that_cannot_be_read_for_certain_is_refused_with_its_cause(tmp_path, name):
    table, content, options, message = REFUSED[name]
    with pytest.raises(DataError, match=message):
        read(tmp_path, table, "1", content, options, currency="EUR")


def test_rows_that_where_does_not_pick_are_counted_and_a_later_file_may_correct_an_earlier(tmp_path):
    (tmp_path / "p_1.csv").write_text(TWO_AREAS)
    (tmp_path / "p_2.csv").write_text(TWO_AREAS.replace(",70", ",75"))
    warehouse = ingest(write_farm(tmp_path, {"prices": {"path": "p_*.csv", "where": {"area": ["West"]}}}), "prices")
    assert rows(warehouse, "select count(*), min(price_per_mwh) from raw.prices") == [(24, 75)]
    assert rows(warehouse, "select rows_read, rows_set_aside, rows_bad from raw.prices_files") == [
        (48, 48, 0),
        (48, 24, 0),
    ]


def test_an_old_workbook_with_a_stray_cell_is_refused(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("prices")
    sheet.write(0, 0, "time")
    sheet.write(65_535, 255, "x")
    book.save(tmp_path / "f.xls")
    with pytest.raises(DataError, match="reaches to row 65,536 and column 256, but has only 2 cells"):
        ingest(write_farm(tmp_path, {"prices": {"path": "f.xls"}}), "prices")


def test_check_names_codes_that_no_row_has_a_budget_out_of_size_and_the_reason_for_no_forecast(tmp_path):
    write_farm(
        tmp_path,
        settings={"contracts": {"Service": {"guarantee": 0.97, "codes": {"left_out": "400, 401"}}}},
        events="turbine,started_at,ended_at,code\nA01,2023-01-01 00:00,2023-01-01 01:00,0400\n",
        budget="Month,Budget\n1,1.125\n",
        forecast='{"error":true,"reason":"Daily API request limit exceeded."}',
    )
    farm = load_farm(tmp_path)
    assert farm.settings.contracts["Service"].codes.left_out == ["400", "401"]
    said = check_farm(farm, Workdir(tmp_path)).verdicts
    assert "Warning, events: `contracts.Service.codes` lists 401, which no log row has" in said
    assert (
        'Warning, forecast: forecast.csv: has no rows; Open-Meteo sent an error in place of the weather: "Daily API'
        in said
    )
    assert "BLOCKS, budget: budget.csv: its largest month is 1.1 MWh" in said
