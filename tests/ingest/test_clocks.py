from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from support import ingest, rows, write_farm
from uptower import DataError
from uptower.ingest.values.clocks import utc_readings
from uptower.ingest.values.stamps import Stamp, StampReader

LONDON = {"timezone": "Europe/London"}
TIMES = st.datetimes(datetime(1990, 1, 1), datetime(2050, 1, 1)).map(lambda time: time.replace(microsecond=0, fold=0))


@given(
    TIMES,
    st.sampled_from(
        [
            *("%Y-%m-%d %H:%M:%S", "%Y/%m/%dT%H:%M:%S.000", "%d/%m/%Y %H:%M:%S", "%d.%m.%y %H.%M.%S", "%Y%m%d%H%M%S"),
            *("%d-%b-%Y %H:%M:%S", "%A, %B %d, %Y %I:%M:%S %p", "%d %B %Y at %H:%M:%S", "%d-%b-%y %H:%M:%S"),
        ]
    ),
)
def test_a_written_time_reads_back(time, form):
    assert StampReader()(time.strftime(form)) == Stamp(time)


@given(TIMES, st.sampled_from(["Europe/London", "America/St_Johns", "Australia/Lord_Howe", "Asia/Kolkata"]))
def test_an_instant_is_among_the_readings_of_its_wall_clock(time, name):
    local = time.replace(tzinfo=UTC).astimezone(ZoneInfo(name))
    assert time in utc_readings(Stamp(local.replace(tzinfo=None, fold=0)), ZoneInfo(name))
    assert StampReader()(local.isoformat()) == Stamp(time, True, True, local.utcoffset().total_seconds() / 60)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("45223.25", Stamp(datetime(2023, 10, 24, 6))),
        ("1698127200", Stamp(datetime(2023, 10, 24, 6), is_utc=True)),
        ("1698127200000", Stamp(datetime(2023, 10, 24, 6), is_utc=True)),
        ("2023-10-23 24:00", Stamp(datetime(2023, 10, 24))),
        ("2023-10-24T05:59:59.999", Stamp(datetime(2023, 10, 24, 6))),
        ("2023-02-30 10:00", None),
        ("2023-10-24 25:00", None),
        ("soon", None),
    ],
)
def test_special_stamps(text, expected):
    assert StampReader()(text) == expected


def autumn(freq="10min"):
    times = pd.date_range("2023-10-28 20:00", "2023-10-29 05:00", freq=freq, tz="UTC")
    local = times.tz_convert("Europe/London").strftime("%Y-%m-%d %H:%M")
    return times.tz_localize(None), pd.DataFrame({"turbine": "A01", "time": local, "power_kw": range(len(times))})


@pytest.mark.parametrize("order", ["forwards", "backwards", "sorted by text", "hourly"])
def test_repeated_autumn_hour_is_resolved_by_row_order(tmp_path, order):
    times, scada = autumn("h" if order == "hourly" else "10min")
    scada = {"backwards": scada[::-1], "sorted by text": scada.sort_values("time", kind="stable")}.get(order, scada)
    warehouse = ingest(write_farm(tmp_path, settings=LONDON, scada=scada), "scada")
    assert [time for (time,) in rows(warehouse, "select time from raw.scada order by power_kw")] == list(times)


def test_repeated_hour_with_one_pass_only_is_set_aside(tmp_path):
    scada = autumn()[1].drop_duplicates("time")
    warehouse = ingest(write_farm(tmp_path, settings=LONDON, scada=scada), "scada")
    assert rows(warehouse, "select fault, count(*) from raw.scada_rows where fault is not null group by 1") == [
        ("repeated_hour", 6)
    ]


def test_stops_across_both_clock_changes_keep_their_true_length(tmp_path):
    events = """turbine,started_at,ended_at
A01,2023-03-26 00:30,2023-03-26 02:30
A01,2023-10-29 00:30,2023-10-29 02:30
A02,2023-10-29 01:50,2023-10-29 01:10
A03,2023-03-26 01:30,2023-03-26 04:00
"""
    warehouse = ingest(write_farm(tmp_path, settings=LONDON, events=events), "events")
    lengths = [length for (length,) in rows(warehouse, "select ended_at - started_at from raw.events order by line")]
    assert lengths == [timedelta(hours=1), timedelta(hours=3), timedelta(minutes=20)]
    assert "does not exist" in rows(warehouse, "select fault_reason from raw.events_rows where line = 5")[0][0]


def test_end_stamps_move_back_by_one_interval(tmp_path):
    scada = "turbine,time,power_kw\nA01,2023-01-01 00:15,1\nA01,2023-01-01 00:30,2\nA01,2023-01-01 00:45,3\n"
    warehouse = ingest(write_farm(tmp_path, {"scada": {"stamp": "end"}}, scada=scada), "scada")
    assert rows(warehouse, "select min(time), max(interval_s) from raw.scada") == [(datetime(2023, 1, 1), 900)]


def test_ambiguous_date_is_refused_until_the_setting_settles_it(tmp_path):
    events = "turbine,Start,End\nA01,03/04/2023 10:00,03/04/2023 11:00\n"
    with pytest.raises(DataError, match=r'(?s)events.csv, column "Start".*3 April or 4 March.*day_first'):
        ingest(write_farm(tmp_path, events=events), "events")
    warehouse = ingest(write_farm(tmp_path, {"events": {"day_first": False}}, events=events), "events")
    assert rows(warehouse, "select started_at from raw.events") == [(datetime(2023, 3, 4, 10),)]


def test_dates_in_both_orders_are_refused(tmp_path):
    events = "turbine,started_at,ended_at\nA01,13/04/2023 10:00,04/14/2023 11:00\n"
    with pytest.raises(DataError, match="13/04/2023 puts the day first, but 04/14/2023 the month"):
        ingest(write_farm(tmp_path, events=events), "events")
