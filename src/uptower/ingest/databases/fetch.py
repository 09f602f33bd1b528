"""Brings the kept rows of each query up to date. A fetch that fails leaves them as they were."""

import json
import re
import shutil
from collections.abc import Iterable, Iterator
from datetime import UTC, date, datetime, timedelta
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import pyarrow.parquet as pq

from uptower.farm.settings import Farm
from uptower.farm.sources import GROWING_TABLES
from uptower.ingest.databases.extracts import FOLDER, LATEST, extract_folder
from uptower.ingest.databases.reading import Query, Rows, as_text
from uptower.ingest.grids.sheets import SheetGrid
from uptower.ingest.rows.header import HeaderMatcher
from uptower.support.sql import Connection, connect, identifier, literal, read_parquet, write_parquet
from uptower.support.workdir import Progress, stamp_of

LONGEST_LATEST_DAYS = 28
"""Beyond this and the overlap, older rows move to a file that is never read again."""
_MARK = "mark.json"
_ISO_DAY = r"\d{4}-\d\d-\d\d"


class Watermark(NamedTuple):
    """Where the next fetch starts. `stamps` are of the files that it trusts."""

    column: str
    is_text: bool
    since: str
    stamps: dict[str, str]


def fetch_queries(farm: Farm, store: Path, progress: Progress, tables: Iterable[str]) -> None:
    for table in tables:
        queries = [Query(source, table, farm.folder) for source in farm.settings.sources.of(table) if source.query]
        for query in queries:
            progress(f"Querying {table}")
            _fetch(query, farm, store)
        for unused in set((store / FOLDER / table).glob("*")) - {
            extract_folder(store, table, query.source) for query in queries
        }:
            shutil.rmtree(unused)


def _fetch(query: Query, farm: Farm, store: Path) -> None:
    folder = extract_folder(store, query.table, query.source)
    folder.mkdir(parents=True, exist_ok=True)
    mark = _read_mark(folder)
    since = mark and (mark.column, mark.since if mark.is_text else date.fromisoformat(mark.since))
    with TemporaryDirectory(dir=store) as name:
        scratch, batches = Path(name), query.batches(since)
        first = next(batches)
        _write(chain([first], batches), fetched := scratch / "fetched.parquet")
        clock = (mark.column, mark.is_text) if mark else _clock_of(query, farm, *first)
        (folder / _MARK).unlink(missing_ok=True)  # from here until it is written again, a crash means a whole read
        for old in () if mark else folder.glob("*.parquet"):
            old.unlink()
        if clock is None:
            fetched.replace(folder / LATEST)
            return
        with connect(scratch / "sorting.duckdb", farm.settings.database_memory) as connection:
            next_since = _merge(connection, folder, fetched, clock[0], mark, query.source.overlap_days)
    (folder / _MARK).write_text(json.dumps(Watermark(*clock, next_since, _stamps(folder))))


def _stamps(folder: Path) -> dict[str, str]:
    return {file.name: stamp_of(file) for file in folder.glob("*.parquet")}


def _read_mark(folder: Path) -> Watermark | None:
    try:
        mark = Watermark(*json.loads((folder / _MARK).read_text()))
    except (OSError, ValueError, TypeError):
        return None
    return mark if mark.stamps == _stamps(folder) else None


def _write(batches: Iterator[tuple[list[str], Rows]], target: Path) -> None:
    first = as_text(*next(batches))
    with pq.ParquetWriter(target, first.schema) as writer:
        for table in chain([first], (as_text(*batch) for batch in batches)):
            writer.write_table(table)


def _clock_of(query: Query, farm: Farm, header: list[str], rows: Rows) -> tuple[str, bool] | None:
    """The time's column, and whether it is text. None if the database cannot order by it, and all must be read each time."""
    if query.table not in GROWING_TABLES or not rows:
        return None
    matcher = HeaderMatcher(farm.settings.contract(query.table), query.source)
    sample = [["" if cell is None else str(cell) for cell in row] for row in rows[:200]]
    grid = SheetGrid(query.name, [header, *sample], lambda row: row is header)
    for place in matcher.positions(grid, query.name).get("time", ())[:1]:
        times = [row[place] for row in rows if row[place] is not None]
        if times and all(re.match(_ISO_DAY, str(time)) for time in times):
            return header[place], isinstance(times[0], str)
    return None


def _merge(
    connection: Connection, folder: Path, fetched: Path, column: str, mark: Watermark | None, overlap_days: int
) -> str:
    """Gives the day from which to read next. Rows are sorted, so that the same ones give the same file."""
    day, rows = f"coalesce(regexp_extract({identifier(column)}, '^{_ISO_DAY}'), '')", f"from {read_parquet([fetched])}"
    if mark:
        kept = f"from {read_parquet([folder / LATEST])} where {day} < {literal(mark.since)}"
        rows = f"from ({kept} union all by name {rows} where {day} >= {literal(mark.since)})"
    known = f"select try_cast({day} as date) as day from ({rows})"
    today = datetime.now(UTC).date()  # a stamp far in the future must not stop the reading
    first, last = connection.execute(f"select min(day), max(day) from ({known}) where day <= ?", [today]).fetchall()[0]
    since = max(str((last or today) - timedelta(days=overlap_days)), mark.since if mark else "")
    if first and str(first + timedelta(days=LONGEST_LATEST_DAYS)) < since:
        write_parquet(
            connection, f"from ({rows}) where {day} < '{since}' order by all", folder / f"before-{since}.parquet"
        )
        rows = f"from ({rows}) where {day} >= '{since}'"
    write_parquet(connection, f"from ({rows}) order by all", fresh := fetched.with_name(LATEST))
    fresh.replace(folder / LATEST)
    return since
