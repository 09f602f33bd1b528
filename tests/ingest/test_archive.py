"""The rows that a database no longer has."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pandas as pd
import pytest

from support import ROOT, edit, ingest, rows, uptower
from uptower import DataError
from uptower.farm.settings import load_farm
from uptower.ingest.databases import refresh_queries
from uptower.ingest.databases.reading import Query
from uptower.support.workdir import Workdir

pytestmark = pytest.mark.slow
RELEASED = ROOT / "tests" / "versions" / "kept_rows"
"""A farm, with what b3c447f kept of the database that `fill` makes. Never write it again."""
TIMES = pd.date_range("2023-01-01", "2023-03-01", freq="h", inclusive="left")
STOPS = TIMES[::240]
PURGE = "delete from readings where time < '2023-02-15'; delete from log where started_at < '2023-02-15'"


def fill(file, power_kw=900):
    with closing(sqlite3.connect(file)) as database:
        readings = {"turbine": "A01", "time": TIMES.astype(str), "power_kw": power_kw + TIMES.hour}
        pd.DataFrame(readings).to_sql("readings", database, index=False)
        stops = {"started_at": STOPS.astype(str), "ended_at": (STOPS + pd.Timedelta(hours=2)).astype(str)}
        pd.DataFrame({"turbine": "A01", **stops, "code": "E1"}).to_sql("log", database, index=False)


def change(folder, script, file="site.db"):
    with closing(sqlite3.connect(folder / file)) as database:
        database.executescript(script)


def read(folder):
    store = Workdir(folder).parquet
    refresh_queries(load_farm(folder), store, print)
    return ingest(folder, "scada", store=store)


def counted(folder):
    """Readings and stops, with none twice."""
    found = read(folder)
    ((readings, stops),) = rows(found, "select (select count(*) from raw.scada), (select count(*) from raw.events)")
    assert rows(found, "select count(*) from raw.scada_rows") == [(readings,)]
    return readings, stops


def notes(folder):
    return " ".join(file.read_text() for file in (folder / "archive").rglob("notes.txt"))


@pytest.fixture
def site(tmp_path):
    folder = Path(shutil.copytree(RELEASED, tmp_path / "farm", ignore=shutil.ignore_patterns("ingested")))
    fill(folder / "site.db")
    refresh_queries(load_farm(folder), Workdir(folder).parquet, print)
    return folder


ALL = (len(TIMES), len(STOPS))


def test_purged_rows_survive_a_copy_the_loss_of_the_state_and_an_edit_and_go_only_when_told(site, tmp_path):
    change(site, PURGE)
    assert counted(site) == ALL
    copy = Path(shutil.copytree(site, tmp_path / "copy", copy_function=shutil.copy))
    shutil.rmtree(site)
    assert counted(copy) == ALL
    shutil.rmtree(copy / ".uptower")
    edit(copy / "farm.yml", "select * from readings", '"SELECT *, 1 as more from readings"')
    assert (counted(copy), notes(copy)) == (ALL, "")
    assert "1,416 rows of sqlite:///site.db, 1,080 of them no longer there" in uptower("archive", copy).stdout
    uptower("archive", copy, "drop-all", "--table", "scada")
    assert counted(copy) == (14 * 24, len(STOPS))


def test_a_stray_old_row_does_not_make_an_edit_replace_the_purged_history(site):
    change(site, "delete from readings where time between '2023-01-01 01:00' and '2023-02-15'")
    edit(site / "farm.yml", "select *", "SELECT *")
    assert counted(site) == ALL


def test_an_edit_that_renames_the_turbine_doubles_nothing(site):
    edit(site / "turbines.csv", "A01,2000", "A01,2000\nB01,2000")
    edit(site / "farm.yml", "select * from readings", "\"select 'B01' as turbine, time, power_kw from readings\"")
    assert rows(read(site), "select turbine, count(*) from raw.scada group by all") == [("B01", len(TIMES))]
    assert len(pd.read_parquet(next((site / "archive" / "scada").glob("*/replaced")))) == len(TIMES)


def test_a_query_that_leaves_a_turbine_out_takes_none_of_its_rows_away(site):
    edit(site / "turbines.csv", "A01,2000", "A01,2000\nA02,2000")
    change(site, "insert into readings select 'A02', time, power_kw from readings")
    uptower("archive", site, "reread")
    edit(site / "farm.yml", "from readings", "from readings where turbine <> 'A02'")
    assert counted(site) == (2 * len(TIMES), len(STOPS))
    assert "1,416 row(s) were deleted" in notes(site)


def test_a_log_on_another_clock_doubles_not_even_its_oldest_stop(site):
    later = "datetime(started_at, '+1 hour') as started_at, datetime(ended_at, '+1 hour') as ended_at"
    edit(site / "farm.yml", "select * from log", f'"select turbine, {later}, code from log"')
    assert counted(site) == ALL


def test_a_stray_stamp_ahead_of_the_data_does_not_end_the_reading(site):
    for day in ("2023-12-02", "2023-03-01"):
        change(site, f"insert into readings values ('A01', '{day} 00:00:00', 900)")
        readings, _ = counted(site)
    assert readings == len(TIMES) + 2


def test_the_order_of_the_rows_tells_the_two_passes_of_the_repeated_hour(site):
    autumn = pd.date_range("2023-10-28", "2023-10-30", freq="h", tz="Europe/Paris").strftime("%Y-%m-%d %H:%M:%S")
    change(
        site,
        "delete from readings; " + "".join(f"insert into readings values ('A01', '{time}', 5);" for time in autumn),
    )
    shutil.rmtree(site / "archive")
    edit(site / "farm.yml", "UTC", "Europe/Paris")
    assert counted(site)[0] == len(autumn)


def test_older_rows_keep_their_headings_and_unit_when_the_query_changes_both(site):
    change(site, f"{PURGE}; alter table readings rename column time to timestamp")
    assert counted(site) == ALL
    change(site, "delete from readings where timestamp < '2023-02-20'")
    new = '"select turbine, timestamp, power_kw / 1000.0 as p from readings", columns: {power_kw: p}, units: {power_kw: MW}'
    edit(site / "farm.yml", "select * from readings", new)
    query = "select count(*), count_if(abs(power_kw - 900 - hour(time)) < 1e-6) from raw.scada_rows"
    assert rows(read(site), query) == [(len(TIMES),) * 2]


def test_a_correction_takes_its_rows_place_and_a_deleted_row_stays_until_the_site_decides(site):
    change(site, "update log set started_at = '2023-01-11 00:30:00' where started_at like '2023-01-11%'")
    change(site, "update log set code = 'E2' where started_at like '2023-01-21%'")
    assert (counted(site), notes(site)) == (ALL, "")
    change(
        site, "delete from log where started_at like '2023-01-31%'; delete from readings where time like '2023-02-27%'"
    )
    assert counted(site) == ALL
    assert "24 row(s) were deleted" in uptower("check", site).stdout
    uptower("archive", site, "keep-deleted", "--table", "scada")
    uptower("archive", site, "drop-deleted")
    assert (counted(site), notes(site)) == ((len(TIMES), len(STOPS) - 1), "")


@pytest.mark.parametrize("how", ["overlap_days", "reread"])
def test_an_old_correction_can_be_asked_for(site, how):
    change(site, "update readings set power_kw = 7 where time = '2023-01-05 06:00:00'")
    assert rows(read(site), "select count(*) from raw.scada where power_kw = 7") == [(0,)]
    if how == "reread":
        uptower("archive", site, "reread")
    else:
        edit(site / "farm.yml", "from readings", "from readings, overlap_days: 365")
    assert rows(read(site), "select count(*), count_if(power_kw = 7) from raw.scada_rows") == [(len(TIMES), 1)]


@pytest.mark.parametrize(("action", "readings"), [("adopt", len(TIMES)), ("drop-unused", 14 * 24)])
def test_another_databases_rows_are_not_read_unless_they_are_adopted(site, action, readings):
    fill(site / "live.db", power_kw=1500)
    change(site, PURGE, "live.db")
    edit(site / "farm.yml", "site.db", "live.db")
    assert rows(read(site), "select count(*), min(power_kw) from raw.scada") == [(14 * 24, 1500)]
    assert "1,416 row(s) are of another database" in notes(site)
    uptower("archive", site, action)
    assert rows(read(site), "select count(*), count_if(power_kw >= 1500) from raw.scada_rows") == [(readings, 14 * 24)]
    assert notes(site) == ""


def test_a_query_that_the_database_refuses_as_part_of_another_is_read_whole(site, monkeypatch):
    whole = Query._statement
    monkeypatch.setattr(Query, "_statement", lambda query, since: "no SQL" if since else whole(query, None))
    change(site, "insert into readings values ('A01', '2023-03-01 00:00:00', 900)")
    assert counted(site) == (len(TIMES) + 1, len(STOPS))


@pytest.mark.parametrize("moves", range(4))
@pytest.mark.long
def test_a_fetch_that_is_killed_between_any_two_files_loses_and_doubles_nothing(site, monkeypatch, moves):
    change(site, f"{PURGE}; insert into readings values ('A01', '2023-05-01 00:00:00', 900)")
    replace, done = Path.replace, []

    def until_killed(path, target):
        if len(done) >= moves:
            raise KeyboardInterrupt
        done.append(replace(path, target))

    with monkeypatch.context() as killing, pytest.raises(KeyboardInterrupt):
        killing.setattr(Path, "replace", until_killed) or refresh_queries(load_farm(site), Workdir(site).parquet, print)
    assert counted(site) == (len(TIMES) + 1, len(STOPS))


def test_an_archive_that_lacks_a_file_stops_the_run(site):
    next((site / "archive" / "scada").glob("*/before-*")).unlink()
    with pytest.raises(DataError, match=r"before-2023-02-21.parquet: is missing.\nRestore"):
        read(site)


@pytest.mark.parametrize("query", ["select *", "SELECT  *"], ids=["as it was", "edited"])
def test_what_the_release_kept_is_moved_over(tmp_path, query):
    folder = Path(shutil.copytree(RELEASED, tmp_path / "farm", copy_function=shutil.copy))
    (folder / ".uptower").mkdir()
    (folder / "ingested").rename(Workdir(folder).parquet)
    fill(folder / "site.db")
    change(folder, PURGE)
    edit(folder / "farm.yml", "select *", query)
    assert counted(folder) == ALL
    shutil.rmtree(folder / ".uptower")
    assert (counted(folder), notes(folder)) == (ALL, "")
