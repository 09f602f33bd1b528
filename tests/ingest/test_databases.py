import os
import re
import socket
import sqlite3
from contextlib import closing
from urllib.parse import quote, unquote

import pandas as pd
import pytest
import sqlalchemy as sa
import yaml

from servers import PASSWORD, postgres_server
from support import WORKED_FARM, free_port, hashes, ingest, rows, uptower, write_farm
from uptower import DataError, SettingsError
from uptower.farm.settings import load_farm
from uptower.ingest.databases import refresh_queries
from uptower.ingest.databases.address import parse, without_secrets
from uptower.versions import list_versions

TIMES = pd.date_range("2023-01-01", "2023-03-01", freq="h", inclusive="left")


def farm_of_queries(folder, url, name):
    """The worked farm, with each of its files as a table."""
    settings = yaml.safe_load((WORKED_FARM / "farm.yml").read_text())
    for table, (source,) in settings["sources"].items():
        frame = pd.read_csv(WORKED_FARM / source.pop("path"), parse_dates=["time"] if table == "scada" else False)
        frame.to_sql(table, sa.create_engine(url, poolclass=sa.NullPool), index=False)
        source |= {"database": name, "query": f"select * from {table};"}
    (folder / "farm.yml").write_text(yaml.safe_dump(settings))
    return folder


def read(folder):
    refresh_queries(load_farm(folder), folder / "store", print)
    return ingest(folder)


@pytest.mark.slow
def test_the_worked_farm_in_sqlite_gives_its_files_rows(tmp_path):
    found = read(farm_of_queries(tmp_path, f"sqlite:///{tmp_path}/site.db", "sqlite:///site.db"))
    expected = ingest(WORKED_FARM, store=tmp_path / "files")
    for table in ("turbines", "scada", "work_orders", "transfers"):
        for query in (
            f"select * exclude (file_no, line) from raw.{table} order by all",
            f"select sum(columns('^rows_')) from raw.{table}_files",
        ):
            assert rows(found, query) == rows(expected, query)


@pytest.mark.parametrize(("form", "is_whole"), [("%Y-%m-%dT%H:%M", False), ("%d.%m.%Y %H:%M", True)])
@pytest.mark.slow
def test_scada_is_read_again_only_from_the_overlap_if_the_database_can_order_its_times(tmp_path, form, is_whole):
    def write(times, wrong=()):
        frame = pd.DataFrame({"turbine": "A01", "Time stamp": times.strftime(form), "power": 900.5})
        with closing(sqlite3.connect(tmp_path / "site.db")) as database:
            frame.assign(power=frame["power"].mask(times.isin(pd.to_datetime(wrong)), 7)).to_sql(
                "s", database, if_exists="replace", index=False
            )

    source = {
        "database": "sqlite:///site.db",
        "query": "select * from s where turbine <> 'a:b' -- all",
        "overlap_days": 3,
    }
    write_farm(tmp_path, {"scada": source})
    write(TIMES)
    read(tmp_path)
    before = hashes(tmp_path / "archive")
    read(tmp_path)
    assert {
        path: digest for path, digest in hashes(tmp_path / "archive").items() if path.suffix == ".parquet"
    }.items() <= before.items()
    for end in ("2023-03-03", "2023-04-20"):
        times = pd.date_range(TIMES[0], end, freq="h")
        write(times, ["2023-02-20 06:00", "2023-02-27 06:00"])
        found = read(tmp_path)
        assert rows(found, "select day(time) from raw.scada where power_kw = 7 order by 1") == [(20,)] * is_whole + [
            (27,)
        ]
        assert rows(found, "select sum(rows_read), sum(rows_kept) from raw.scada_files") == [(len(times),) * 2]


@pytest.mark.slow
def test_a_database_that_is_down_or_slow_is_named_and_its_password_is_not(tmp_path, monkeypatch):
    write_farm(tmp_path, {"scada": {"database": "$SITE", "query": "select 1", "timeout_s": 2}})
    with pytest.raises(SettingsError, match=r"\$SITE: that environment variable is not set"):
        read(tmp_path)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        for port, cause in ((free_port(), "failed: connection"), (silent.getsockname()[1], "no rows for 2 s")):
            monkeypatch.setenv("SITE", f"postgresql+psycopg://site:hunter2@127.0.0.1:{port}/site?connect_timeout=4")
            with pytest.raises(DataError, match=rf"The `scada` query of \$SITE .*{cause}") as failure:
                read(tmp_path)
            assert "hunter2" not in str(failure.value)
    with pytest.raises(SettingsError, match="environment variable") as refusal:
        load_farm(write_farm(tmp_path, {"scada": {"database": os.environ["SITE"], "query": "select 1"}}))
    assert "hunter2" not in str(refusal.value)


@pytest.fixture
def postgres():
    with postgres_server() as server:
        yield server


@pytest.mark.slow
@pytest.mark.long
def test_the_worked_farm_in_postgresql_gives_its_files_tables_and_leaks_no_password(
    postgres, published, tmp_path, monkeypatch
):
    url, stop = postgres
    monkeypatch.setenv("SITE", url)
    said = uptower("run", farm_of_queries(tmp_path, url, "$SITE")).stderr
    for name in ("downtime_catalogue", "turbine_months", "failure_rates", "visits"):
        pd.testing.assert_frame_equal(list_versions(tmp_path)[0].table(name), published("worked").table(name))
    assert "Nothing new" in uptower("run", tmp_path).stderr
    with sa.create_engine(url, poolclass=sa.NullPool).begin() as database:
        database.execute(
            sa.text("update scada set power_kw = 0, ready_s = 0 where turbine = 'A01' and time = '2023-11-05 23:00'")
        )
    said += uptower("run", tmp_path, "--only", "catalogue").stderr
    assert len(list_versions(tmp_path)[1].table("downtime_catalogue")) == 11
    stop()
    said += uptower("run", tmp_path, status=1).stderr
    assert ("Check that the database is up" in said, len(list_versions(tmp_path))) == (True, 2)
    assert "hunter2" not in said
    assert [path for path in tmp_path.rglob("*") if path.is_file() and b"hunter2" in path.read_bytes()] == []


@pytest.mark.slow
@pytest.mark.long
def test_no_row_is_lost_in_any_zone_of_the_server_nor_by_a_password_with_an_at_sign(postgres, tmp_path, monkeypatch):
    url, _ = postgres
    monkeypatch.setenv("SITE", url.replace("%40", "@"))
    engine = sa.create_engine(url, poolclass=sa.NullPool, isolation_level="AUTOCOMMIT")
    for number, zone in enumerate(["America/Chicago", "Pacific/Honolulu", "Europe/Berlin", "Pacific/Kiritimati"]):
        source = {"database": "$SITE", "query": f"select * from readings_{number};  -- means", "overlap_days": 1}
        folder = write_farm(tmp_path / str(number), {"scada": source})
        with engine.connect() as database:
            database.execute(sa.text(f"alter database postgres set timezone = '{zone}'"))
        times = pd.date_range(
            "2024-03-01", "2024-03-13", freq="h", inclusive="left", tz="UTC"
        )  # America's clocks change
        for days in (times[:-48], times[-48:-24], times[-24:]):
            day = pd.DataFrame({"turbine": "A01", "time": days, "power_kw": 900 + days.hour})
            day.to_sql(f"readings_{number}", engine, index=False, if_exists="append")
            found = read(folder)
        assert rows(found, "select count(*), count(distinct time) from raw.scada_rows") == [(len(times),) * 2]
        assert rows(found, "select count(*) from raw.scada where power_kw <> 900 + hour(time)") == [(0,)]
        assert rows(found, "select flatten(list(archive_notes)) from raw.scada_files") == [([],)]

    monkeypatch.setenv("SITE", url.replace(quote(PASSWORD, safe=""), "tiger@lily/oak"))
    with pytest.raises(DataError, match="authentication failed") as failure:
        read(folder)
    assert not re.search("tiger|lily|oak", str(failure.value))


@pytest.mark.parametrize("password", ["p@ss", "a@b@c", "p@ss/word", "p:w?d@x", "pass%40word"])
def test_a_password_ends_at_the_last_at_sign_and_no_part_of_it_is_printed(password):
    url = parse(f"postgresql+psycopg://reader:{password}@scada.example:5433/site?sslmode=require")
    assert (url.password, url.host, url.port, url.database) == (unquote(password), "scada.example", 5433, "site")
    assert without_secrets(f"no host '{url.password}'", url) == "no host '***'"


def test_an_at_sign_in_an_option_is_no_part_of_the_password():
    url = parse("mssql+pyodbc://reader@site:tiger-lily@scada.example/site?app=a@b")
    assert (url.username, url.password, url.host) == ("reader@site", "tiger-lily", "scada.example")
    assert without_secrets("no host 'lily'", url) == "no host '***'"
