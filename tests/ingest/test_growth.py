"""A file that has grown gives the rows that a first reading of it does, whichever way it was read."""

import numpy as np
import pandas as pd
import pytest

from support import ingest, rows, write_farm
from uptower.farm.settings import load_farm
from uptower.ingest import growth
from uptower.ingest.table import ingest_table

pytestmark = pytest.mark.slow

HEADER = "turbine,time,power_kw,wind_speed_ms\n"


@pytest.fixture(autouse=True)
def small_excerpts(monkeypatch):
    monkeypatch.setattr(growth, "START_BYTES", 6000)
    monkeypatch.setattr(growth, "END_BYTES", 2000)


def lines(first, hours, step="10min", is_wide=False):
    """On the clocks of Berlin."""
    start = pd.Timestamp(first, tz="Europe/Berlin")
    times = pd.date_range(start, start + pd.Timedelta(hours=hours), freq=step, inclusive="left").strftime(
        "%Y-%m-%d %H:%M"
    )
    powers = np.random.default_rng(hours).integers(1, 2000, (len(times), 2))
    line = "{0},{1},{2}\n" if is_wide else "A01,{0},{1},7.5\nA02,{0},{2},8.5\n"
    return "".join(line.format(time, *row) for time, row in zip(times, powers, strict=True))


def pieces_after(tmp_path, old, *additions, rewrite=lambda text: text, **options):
    """How many pieces its last part is kept in."""
    farm = write_farm(tmp_path / "farm", {"scada": options}, {"timezone": "Europe/Berlin"}, scada=old)
    kept, file = ingest(farm, "scada"), farm / "scada.csv"
    for number, added in enumerate(additions):
        file.write_bytes(rewrite(file.read_bytes()) + (added if isinstance(added, bytes) else added.encode()))
        ingest_table(kept, load_farm(farm), "scada", farm / "store")
        fresh = ingest(farm, "scada", store=tmp_path / str(number))
        for query in (
            "from raw.scada_rows",
            "select * exclude (shard_id) from raw.scada_files",
            "select file_no, turbine, block, sum(readings), bit_or(steps) from raw.scada_blocks group by all",
        ):
            assert rows(kept, f"{query} order by all") == rows(fresh, f"{query} order by all")
    assert ingest_table(kept, load_farm(farm), "scada", farm / "store") == 0
    return rows(kept, "select count(*) from raw.scada_shards group by file_no")[-1][0]


OLD = HEADER + lines("2023-05-01", 240)
NEXT, THEN = lines("2023-05-11", 24), lines("2023-05-12", 24)


@pytest.mark.parametrize(
    ("old", "additions"),
    [
        (OLD, [NEXT, THEN]),
        (OLD.rstrip(), ["\n" + NEXT.rstrip(), "\n" + THEN]),
        (OLD.replace("\n", "\r\n") + "\r\n", [NEXT.replace("\n", "\r\n")]),
        (OLD.replace("A01,2023-05-05 00:00", "\nA01,2023-05-05 00:00"), [NEXT]),
        (OLD, ["A01,2023-05-04 12:00,77,7.5\nA01,never,1,2\nA01,2023-05-11 00:00,5\n" + NEXT, NEXT]),
    ],
    ids=["two days", "no last line feed", "windows", "a blank line", "corrections, faults and repeats"],
)
def test_added_lines_are_read_alone(tmp_path, old, additions):
    assert pieces_after(tmp_path, old, *additions) == 1 + len(additions)


def test_a_file_with_a_column_for_each_turbine_grows_too(tmp_path):
    old, added = "time,A01,A02\n" + lines("2023-05-01", 480, is_wide=True), lines("2023-05-21", 24, is_wide=True)
    assert pieces_after(tmp_path, old, added, added, turbine_columns_hold="power_kw") == 3


@pytest.mark.parametrize(
    ("old", "added"),
    [
        (OLD, lines("2023-05-11", 6, "5min")),
        (OLD[:-3], "75\n" + NEXT),
        (OLD, NEXT.encode() + "A01,2023-05-12 00:00,gestört,1\n".encode("cp1252")),
        (HEADER + lines("2023-10-19", 242), lines("2023-10-29 01:50", 24)),
    ],
    ids=["another interval", "a last cell that goes on", "another encoding", "a clock change"],
)
def test_a_file_is_read_whole_if_its_new_lines_bear_on_its_old_ones(tmp_path, old, added):
    assert pieces_after(tmp_path, old, added) == 1


def test_a_file_whose_old_lines_changed_is_read_whole(tmp_path):
    def corrected(text):
        return text.replace(b"A01,2023-05-06 00:00", b"A03,2023-05-06 00:00")

    assert pieces_after(tmp_path, OLD, NEXT, rewrite=corrected) == 1


def test_a_file_whose_lines_end_in_carriage_returns_is_read_whole(tmp_path):
    assert pieces_after(tmp_path, OLD.replace("\n", "\r"), NEXT.replace("\n", "\r")) == 1
