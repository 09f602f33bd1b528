import random
from collections import Counter
from datetime import datetime, timedelta

import pytest

from support import edit, ingest, rows, write_farm
from uptower import DataError
from uptower.ingest.values.names import TurbineNames

BAD_ROWS = ("Z99,{time},5", "A01,never,5", ",{time},5", "A01,{time},5,6,7", "A01,1900-01-01 00:00,5", "A01")


@pytest.mark.parametrize("seed", range(8))
def test_every_input_row_is_accounted_for(tmp_path, seed):
    chance = random.Random(seed)
    read, bad, good = Counter(), set(), []
    for name in ("part_9.csv", "part_10.csv"):
        lines = ["turbine,time,power_kw"]
        for _ in range(150):
            time = datetime(2023, 1, 1) + timedelta(minutes=10 * chance.randrange(40))
            if seed % 2 and chance.random() < 0.1:
                lines.append(chance.choice(["", ",,"]))
            if chance.random() < 0.1:
                lines.append(chance.choice(BAD_ROWS if seed % 2 else BAD_ROWS[:3]).format(time=time))
                bad.add((name, len(lines)))
            else:
                good.append((chance.choice(["A01", "A02"]), time, chance.randrange(2)))
                lines.append(",".join(map(str, good[-1])))
            read[name] += 1
        (tmp_path / name).write_text("\n".join(lines) + "\n")
    warehouse = ingest(write_farm(tmp_path, {"scada": {"path": "part_*.csv", "later_rows_correct": True}}), "scada")

    counts = "select file, rows_kept + rows_duplicate + rows_set_aside from raw.scada_files"
    assert dict(rows(warehouse, counts)) == read
    assert rows(warehouse, "select sum(rows_duplicate) from raw.scada_files") == [(len(good) - len(set(good)),)]
    faulty = "select file, line from raw.scada_rows where fault not in ('duplicate', 'superseded')"
    assert set(rows(warehouse, faulty)) == bad
    last = {(turbine, time): power for turbine, time, power in good}
    assert sorted(rows(warehouse, "select turbine, time, power_kw from raw.scada")) == sorted(
        (*key, power) for key, power in last.items()
    )


def test_a_row_keeps_its_line_past_titles_and_cells_with_line_breaks(tmp_path):
    orders = 'Orders of 2023\n\nturbine,task_type,description\nA01,corrective,"two\nlines"\nA02,corrective,one\n'
    warehouse = ingest(write_farm(tmp_path, work_orders=orders), "work_orders")
    assert rows(warehouse, "select line, description from raw.work_orders order by 1") == [
        (4, "two\nlines"),
        (6, "one"),
    ]


def test_an_implausible_reading_empties_its_cell_or_if_it_is_the_power_its_row_and_is_counted(tmp_path):
    scada = """turbine,time,power_kw,wind_speed_ms
A01,2023-01-01 00:00,99999,8
A01,2023-01-01 00:10,-3,broken
A01,2023-01-01 00:20,NaN,-999
"""
    warehouse = ingest(write_farm(tmp_path, scada=scada), "scada")
    values = rows(warehouse, "select power_kw, wind_speed_ms from raw.scada order by line")
    assert values == [(-3, None), (None, None)]
    assert rows(warehouse, "select cells_emptied, rows_set_aside from raw.scada_files") == [(2, 1)]


def test_a_later_export_closes_an_open_stop(tmp_path):
    header = "turbine,started_at,ended_at,code\n"
    (tmp_path / "log_1.csv").write_text(header + "A01,2023-01-31 20:00,,7\n")
    (tmp_path / "log_2.csv").write_text(header + "A01,2023-01-31 20:00,2023-02-01 04:00,7\n")
    warehouse = ingest(write_farm(tmp_path, {"events": {"path": "log_*.csv"}}), "events")
    assert rows(warehouse, "select ended_at from raw.events") == [(datetime(2023, 2, 1, 4),)]


def test_a_stop_with_no_end_is_kept_wherever_it_stands(tmp_path):
    events = (
        "turbine,started_at,ended_at\nA01,2023-01-01 00:00,-\nA01,2023-01-02 00:00,\nA02,2023-01-03 00:00,2023-01-04\n"
    )
    warehouse = ingest(write_farm(tmp_path, events=events), "events")
    assert rows(warehouse, "select fault from raw.events_rows order by line") == [(None,)] * 3


@pytest.mark.parametrize(
    ("names", "spelling", "expected"),
    [
        (["Kelmarsh 2"], "kelmarsh_02", "Kelmarsh 2"),
        (["WTG-A01"], "wtga1", "WTG-A01"),
        (["A11"], "A-1-1", None),
        (["A01", "A1"], "a1", "A1"),
        (["A01", "A1"], "A001", None),
        (["T10"], "T1", None),
    ],
)
def test_turbine_names_match_unless_that_would_merge_two(names, spelling, expected):
    assert TurbineNames(names).find(spelling) == expected


@pytest.mark.parametrize(
    ("scada", "options", "message"),
    [
        (
            "turbine,time,wind\nA01,2023-01-01,3\nA01,2023-01-02,3\n",
            {},
            r"(?s)scada.csv.*`power_kw` or `ready_s` is missing.*columns:",
        ),
        ("turbine,time,p\nA01,2023-01-01,3\n", {"columns": {"power_kw": "Pwr"}}, r'scada.csv: has no column "Pwr"'),
        ("turbine,time,power,active power\nA01,2023-01-01,3,4\n", {}, "could each be `power_kw`"),
        ("", {}, "scada.csv: is empty"),
        ('turbine,time,power\nA01,"2023-01-01,3\nA01,2023-01-02,3\n', {}, "scada.csv, line 2: a quoted cell"),
        ("turbine,time,power\n", {"path": "absent.csv"}, "absent.csv: no such file"),
        ("turbine;time;power\nA01;2023-01-01;1,234\nA01;2023-01-02;7\n", {}, r"(?s)1234 or 1.234.*decimal"),
        (b"PAR1 and no more", {}, "scada.csv: is damaged"),
        (b"PK\x03\x04 and no more", {}, "scada.csv: is damaged"),
    ],
)
def test_bad_file_gets_a_message_with_its_name_and_the_cure(tmp_path, scada, options, message):
    with pytest.raises(DataError, match=message):
        ingest(write_farm(tmp_path, {"scada": options}, scada=scada), "scada")


@pytest.mark.parametrize("last", ["A01,2023-01-05 00:00,n/a", "A01,2023-01-04 24:00,"])
def test_a_late_cell_that_is_not_plain_changes_no_other_row(tmp_path, last):
    """The first rows look plain, so the quick reader is tried first."""
    head = "".join(f"A01,2023-01-{1 + n // 144:02d} {n // 6 % 24:02d}:{n % 6}0,{n}.5\n" for n in range(300))
    warehouse = ingest(write_farm(tmp_path, scada=f"turbine,time,power_kw\n{head}{last}\n"), "scada")
    found = rows(warehouse, "select epoch(time - '2023-01-01'::timestamp), power_kw from raw.scada order by line")
    assert found == [*((600 * n, n + 0.5) for n in range(300)), (4 * 86_400, None)]


def test_a_source_that_is_listed_twice_gives_duplicates(tmp_path):
    write_farm(tmp_path, scada="turbine,time,power_kw\nA01,2023-01-01 00:00,5\nA01,2023-01-01 00:10,6\n")
    edit(tmp_path / "farm.yml", "- path: scada.csv", "- path: scada.csv\n  - path: scada.csv")
    warehouse = ingest(tmp_path, "scada")
    counts = "select sum(rows_read), sum(rows_kept), sum(rows_duplicate) from raw.scada_files"
    assert rows(warehouse, counts) == [(4, 2, 2)]
    assert rows(warehouse, "select sum(readings) from raw.scada_blocks") == [(2,)]
