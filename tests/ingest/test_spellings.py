"""Times, lengths of time and web pages, as other systems write them."""

from datetime import datetime

import pytest

from support import ingest, rows, write_farm
from uptower import DataError
from uptower.ingest.values.durations import duration_parser
from uptower.ingest.values.months import month_parser
from uptower.ingest.values.periods import split_span
from uptower.ingest.values.stamps import StampReader

SPANS = "select started_at::varchar, ended_at::varchar from raw.events order by line"


def log(folder, text, options=None, zone="UTC"):
    return ingest(write_farm(folder, {"events": options or {}}, {"timezone": zone}, events=text), "events")


@pytest.mark.parametrize(
    "text",
    [
        *(
            "2024-06-03-18.00.00.000000",
            "03JUN2024:18:00:00",
            "Mon Jun 03 20:00:00 CEST 2024",
            "Mon Jun  3 18:00:00 2024",
        ),
        *("18:00 03/06/2024", "3rd June 2024 6 PM", "2024年6月3日 18:00", "03.06.2024 18:00:00:123", "20240603 18:00"),
        *(
            "2024-06-03 1800",
            "2024-06-03_18-00-00",
            "/Date(1717437600000)/",
            "03.06.2024 - 18:00 Uhr",
            "2024. 06. 03. 18:00",
        ),
        *("Mon Jun 03 2024 20:00:00 GMT+0200 (Central European Summer Time)", "2024-06-03T20:00+02:00[Europe/Berlin]"),
        *("03.06.2024 20:00 MESZ", "2024-06-03 14:00 EDT", "2024-06-04 04:00 AEST", "2024-06-03 19:00 IST"),
        "".join(chr(ord(character) + 0xFEE0) for character in "2024-06-03T18:00"),
    ],
)
def test_a_spelling_of_six_in_the_evening(text):
    assert StampReader(True, "Europe/Dublin")(text).time == datetime(2024, 6, 3, 18)


def test_an_abbreviation_that_zones_share_is_refused_by_name_unless_it_is_the_farms(tmp_path):
    warehouse = log(tmp_path, "turbine,start\nA01,2024-06-03 19:00 IST\n")
    assert "is in IST" in rows(warehouse, "select fault_reason from raw.events_rows")[0][0]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        *(
            (text, None)
            for text in ("25:30:00", "1d 01:30:00", "1.01:30:00", "1 day, 1:30:00", "25h 30m", "P1DT1H30M", "25,5 h")
        ),
        *(("25:30", "hhmm"), ("1530:00", "min"), ("1530", "min"), ("25.5", "h"), ("1.0625", "d"), ("91800 s", "h")),
    ],
)
def test_a_spelling_of_a_day_and_an_hour_and_a_half(text, unit):
    assert duration_parser([text], unit, None, ",", "log.csv", "Duration")(text) == 91_800


def test_a_duration_is_time_that_passed_and_a_bare_one_needs_its_unit(tmp_path):
    text = "turbine,start,Duration{}\nA01,2023-03-26 00:30,120\nA01,2023-04-01 00:30,\n"
    found = rows(log(tmp_path, text.format(" (min)"), zone="Europe/London"), SPANS)
    assert found == [("2023-03-26 00:30:00", "2023-03-26 02:30:00"), ("2023-03-31 23:30:00", None)]
    with pytest.raises(DataError, match="120 could be seconds or minutes or hours"):
        log(tmp_path, text.format(""))


def test_a_time_with_no_offset_is_on_the_clock_of_the_other_in_its_row(tmp_path):
    text = (
        "turbine,start,end\nA01,2023-03-26T00:30+01:00,2023-03-26 04:30\nA01,2023-07-01 10:00,2023-07-01T12:00+02:00\n"
    )
    summer = ("2023-07-01 08:00:00", "2023-07-01 10:00:00")
    assert rows(log(tmp_path, text), SPANS) == [("2023-03-25 23:30:00", "2023-03-26 03:30:00"), summer]
    # The farm's own zone also knows that the clocks went forward in between.
    assert rows(log(tmp_path, text, zone="Europe/Berlin"), SPANS) == [
        ("2023-03-25 23:30:00", "2023-03-26 02:30:00"),
        summer,
    ]


PAGE = """<html xmlns:x="urn:schemas-microsoft-com:office:excel"><meta charset="windows-1250"><body>
<table><tr><td colspan=3>Report</td></tr></table>
<table><tr><th>Turbine<th>Start<th>Message
<tr><td rowspan=2><b>A01</b></td><td>2023-01-01&nbsp;08:00</td><td>Łożysko &amp;<br>wał</td></tr>
<tr><td>2023-01-02 08:00</td><td></td></tr></table></body></html>"""


@pytest.mark.parametrize("start", ["", "MIME-Version: 1.0\nContent-Type: text/html; charset=windows-1250\n\n"])
def test_a_web_page_or_archive_is_read_as_its_tables(tmp_path, start):
    warehouse = log(tmp_path, (start + PAGE).encode("cp1250"))
    assert rows(warehouse, "select turbine, day(started_at), message from raw.events") == [
        ("A01", 1, "Łożysko & wał"),
        ("A01", 2, None),
    ]
    with pytest.raises(DataError, match="cut off inside a table"):
        log(tmp_path, (start + PAGE[:-40]).encode("cp1250"))


@pytest.mark.parametrize(
    ("texts", "months"),
    [
        (["3", "3.0", "March", "Mär", "13"], ["03", "03", "03", "03", None]),
        (["2024-03", "202403", "03/2024", "Mar-24", "2024M03", "2024-03-31"], ["2024-03"] * 6),
        (["01/02/2024", "01/03/2024"], ["2024-02", "2024-03"]),
        (["02/01/2024", "03/01/2024"], ["2024-02", "2024-03"]),
    ],
)
def test_a_budgets_months_are_read_however_they_are_written(texts, months):
    assert list(map(month_parser(texts, None), texts)) == months


def test_a_clock_with_dots_after_a_date_is_no_span():
    assert split_span("2022-01-20-02.10.00") is None
    assert split_span("20.01.2022-2.10.2022") == ("20.01.2022", "2.10.2022")
