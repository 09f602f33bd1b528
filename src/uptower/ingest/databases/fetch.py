"""Brings the archive up to date with each query. A fetch that fails leaves it as it was."""

import re
import shutil
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import duckdb
import pyarrow.parquet as pq
from filelock import FileLock

from uptower.errors import DataError
from uptower.farm.settings import Farm
from uptower.farm.sources import GROWING_TABLES
from uptower.ingest.databases.archive import DELETED, GONE, LATEST, NOTES, PURGED, About, Kept
from uptower.ingest.databases.choosing import choose, move_released_rows
from uptower.ingest.databases.extracts import note_chosen, written
from uptower.ingest.databases.merging import ISO_DAY, Merge, days_in, rows_in
from uptower.ingest.databases.reading import Query, Rows, Silent, as_text
from uptower.ingest.databases.vanished import Headings
from uptower.support.sql import Connection, connect
from uptower.support.workdir import Progress

MIRRORED_TABLES = ("turbines", "budget", "reallocations", "forecast", "decisions", "changes")
"""They say how things stand, and have no history. A row that is taken out of one is meant to go."""
_WIDEST_OFFSET = timedelta(days=1)
"""A server takes a bare date in its own zone, so a fetch starts this much earlier than it needs to."""


class _Fetched(NamedTuple):
    """`since` is the day from which `file` has every row, or None if it has all."""

    file: Path
    header: list[str]
    sample: Rows
    since: str | None


@dataclass(frozen=True)
class Fetcher:
    """It reads each query from its start if it `is_whole`. For `verdicts` see `Merge`."""

    farm: Farm
    store: Path
    archive: Path
    progress: Progress
    is_whole: bool = False
    verdicts: Mapping[str, str | None] = field(default_factory=dict)

    def refresh(self, tables: Iterable[str]) -> None:
        for table in tables:
            with self.folders_of(table) as (chosen, unused):
                while table in MIRRORED_TABLES and unused:
                    shutil.rmtree(unused.pop().folder)
                for place, (query, kept) in enumerate(chosen):
                    self.progress(f"Querying {table}")
                    self._fetch(query, kept, place)
                    self._write_notes(kept, unused if place == 0 else [])
                    note_chosen(self.store, table, query.source, kept)

    @contextmanager
    def folders_of(self, table: str) -> Iterator[tuple[list[tuple[Query, Kept]], list[Kept]]]:
        """Each query's, and those that none has. No other fetch comes between."""
        sources = self.farm.settings.sources.of(table)
        queries = [Query(source, table, self.farm.folder) for source in sources if source.query]
        self.store.mkdir(parents=True, exist_ok=True)
        with FileLock(self.store / "queries.lock", is_singleton=True):
            if queries:
                move_released_rows(queries, self.store / "queries" / table, self.archive / table)
            chosen, unused = choose(queries, self.archive / table)
            yield list(zip(queries, chosen, strict=True)), unused

    @contextmanager
    def scratch(self, kept: Kept) -> Iterator[tuple[Path, Connection]]:
        try:
            with (
                TemporaryDirectory(dir=self.store) as folder,
                connect(Path(folder) / "merging.duckdb", self.farm.settings.database_memory) as connection,
            ):
                yield Path(folder), connection
        except duckdb.InvalidInputException as error:
            raise DataError(
                f"{kept.folder}: a file there is damaged. {str(error).splitlines()[0]}\n"
                "Restore the folder from a backup. To begin again with what the database has, move it away."
            ) from None

    def counts(self, kept: Kept) -> Counter[str | None]:
        """Its rows by their mark. None is for those that the database had when they were last asked for."""
        about, counts = kept.about(), Counter[str | None]()
        with self.scratch(kept) as (_, connection):
            for name in about.files:
                mark = f"'{PURGED}'" if name in about.read_with else GONE
                query = f"select {mark}, count(*) from ({rows_in([kept.folder / name])}) group by all"
                counts.update(dict(connection.execute(query).fetchall()))
        return counts

    def _fetch(self, query: Query, kept: Kept, place: int) -> None:
        source = written(query.source)
        about = kept.about() if kept in Kept.all_in(kept.folder.parent) else About(database=None, source=source)
        with self.scratch(kept) as (scratch, connection):
            file = scratch / "fetched.parquet"
            fetched = self._latest_rows(query, kept, about, connection, file) or _read(query, file)
            with kept.changing() as change:
                if query.table in MIRRORED_TABLES:
                    shutil.copyfile(file, change / LATEST)
                    about.files = [LATEST]
                else:
                    self._merge(connection, query, kept, change, about, fetched)
                news = {"database": query.database, "source": source, "place": place, "header": fetched.header}
                kept.commit(about.model_copy(update=news))

    def _merge(
        self, connection: Connection, query: Query, kept: Kept, change: Path, about: About, fetched: _Fetched
    ) -> None:
        contract = self.farm.settings.contract(query.table)
        headings = Headings.found_in(contract, query.source, query.name, fetched.header, fetched.sample)
        clock = about.clock if fetched.since else _clock_of(headings, fetched.sample)
        merge = Merge(connection, query, kept, change, about, headings, self.verdicts)
        merge.take(fetched.file, fetched.since, clock)
        about.clock = clock
        if self.verdicts.get(PURGED, PURGED) is None:
            about.files, about.read_with = [name for name in about.files if name not in about.read_with], {}
        if merge.replaced_rows:
            self.progress(
                f"{query.name} gives others for {merge.replaced_rows:,} row(s), which are set aside in {kept.folder}"
            )

    def _latest_rows(
        self, query: Query, kept: Kept, about: About, connection: Connection, file: Path
    ) -> _Fetched | None:
        """None if all must be read, as when the database refuses the query as part of another."""
        if self.is_whole or not about.clock or about.source.get("query") != query.source.query:
            return None
        heading, is_text = about.clock
        if days := days_in(connection, rows_in([kept.folder / LATEST]), heading):
            overlap_days = (
                query.source.overlap_days
            )  # also in days that have rows, or a stray stamp would end the reading
            since = min(days[-1] - timedelta(days=overlap_days), days[-overlap_days - 1 :][0])
            asked = since - _WIDEST_OFFSET
            try:
                fetched = _read(query, file, (heading, str(asked) if is_text else asked))
            except Silent:
                raise
            except DataError:
                return None
            if fetched.header == about.header:
                return fetched._replace(since=str(since))
        return None

    def _write_notes(self, kept: Kept, unused: list[Kept]) -> None:
        def named(one: Kept) -> str:
            return one.folder.relative_to(self.archive.parent).as_posix()

        notes = [
            f"{named(other)}: its {self.counts(other).total():,} row(s) are of another database or query, and are not "
            "read. `uptower archive FARM adopt` takes them as this one's history, and `drop-unused` deletes them."
            for other in unused
        ]
        if deleted := self.counts(kept)[DELETED]:
            notes.append(
                f"{named(kept)}: {deleted:,} row(s) were deleted from among the database's others, and still count. "
                "`uptower archive FARM drop-deleted` drops them, and `keep-deleted` ends this warning."
            )
        (kept.folder / NOTES).unlink(missing_ok=True)
        if notes:
            (kept.folder / NOTES).write_text("\n".join(notes), encoding="utf-8")


def _read(query: Query, file: Path, since: tuple[str, date | str] | None = None) -> _Fetched:
    batches = query.batches(since)
    header, sample = next(batches)
    for heading, count in Counter(heading.casefold() for heading in header).items():
        if count > 1:
            raise DataError(f"{query.name} gives {count} columns named `{heading}`. Select one, or rename with `as`.")
    first = as_text(header, sample)
    with pq.ParquetWriter(file, first.schema) as writer:
        for table in chain([first], (as_text(*batch) for batch in batches)):
            writer.write_table(table)
    return _Fetched(file, header, sample, None)


def _clock_of(headings: Headings, rows: Rows) -> tuple[str, bool] | None:
    """The time's heading, and whether it holds text. None if the database cannot order by it, and all must be read each time."""
    if headings.contract.name in GROWING_TABLES:
        for heading in headings.of.get("time", ())[:1]:
            place = headings.header.index(heading)
            times = [row[place] for row in rows if row[place] is not None]
            if times and all(re.match(ISO_DAY, str(time)) for time in times):
                return heading, isinstance(times[0], str)
    return None
