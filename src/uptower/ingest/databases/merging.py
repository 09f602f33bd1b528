"""Merges what a query gives now into its kept rows, and loses none of those."""

import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from uptower.ingest.databases.archive import GONE, LATEST, REPLACED, About, Kept
from uptower.ingest.databases.extracts import changed, written
from uptower.ingest.databases.reading import Query
from uptower.ingest.databases.vanished import SAMPLE_ROWS, Headings, vanished
from uptower.support.sql import Connection, identifier, literal, read_parquet, scalar, write_parquet

ISO_DAY = r"\d{4}-\d\d-\d\d"
LONGEST_LATEST_DAYS = 28
"""Beyond this and the overlap, older rows move to a file that a daily fetch leaves as it is."""
_OF_FETCHING = {"path", "database", "query", "overlap_days", "timeout_s"}
_OF_HEADINGS = {"columns", "aliases", "units"}
_BEFORE = "before-"


def rows_in(files: list[Path]) -> str:
    """With the column `GONE`, which a file has only if it needs it, and each row's `kept_place`."""
    parts = [
        f"select * rename (file_row_number as kept_line), {number} as kept_file from {read_parquet([file], row_numbers=True)}"
        for number, file in enumerate(files)
    ]
    rows = " union all by name ".join([*parts, f"select null::varchar as {GONE} where false"])
    return f"select * exclude (kept_file, kept_line), (kept_file, kept_line) as kept_place from ({rows})"


def day_of(heading: str) -> str:
    return f"coalesce(regexp_extract({identifier(heading)}, '^{ISO_DAY}'), '')"


def days_in(connection: Connection, rows: str, heading: str) -> list[date]:
    """Those that have rows, in order. A stamp far in the future must not stop the reading."""
    days = f"select distinct try_cast({day_of(heading)} as date) as day from ({rows})"
    found = connection.execute(f"from ({days}) where day <= ? order by day", [datetime.now(UTC).date()]).fetchall()
    return [day for (day,) in found]


@dataclass
class Merge:
    """One change to `kept`, whose new files go into `change`. `about` starts as it was, and ends as it is to be.

    `verdicts` says what becomes of rows that are marked as gone: another mark, or None to drop them.
    """

    connection: Connection
    query: Query
    kept: Kept
    change: Path
    about: About
    headings: Headings
    verdicts: Mapping[str, str | None] = field(default_factory=dict)
    replaced_rows: int = 0

    def take(self, fetched: Path, since: str | None, clock: tuple[str, bool] | None) -> None:
        """`fetched` has all that the query gives or, with `since`, at least all from that day on."""
        about, new = self.about, rows_in([fetched])
        touched = [name for name in about.files if name not in about.read_with and _may_hold(name, since)]
        parts = [f"select *, 1 as part from ({new})"]
        if touched and not self._reads_alike(about):
            self.archive(self.kept, about, touched, new)
        elif touched:
            old, is_asked = rows_in([self.kept.folder / name for name in touched]), "true"
            if since and clock:
                is_asked = f"{day_of(clock[0])} >= {literal(since)}"
            gone = self._gone(f"from ({old}) where {is_asked}", self.headings, new, self._is_edited(about))
            parts = [
                f"select *, 0 as part from ({old}) where not {is_asked}",
                f"select *, 0 as part from ({gone})",
                f"{parts[0]} where {is_asked}",
            ]
        about.files = [name for name in about.files if name not in touched]
        self._write_in_files(" union all by name ".join(parts), clock)
        about.files.sort()

    def archive(self, other: Kept, its: About, names: list[str], present: str) -> None:
        """Those rows of these files that `present` lacks get a file of their own, to be read as they were before."""
        old, now = rows_in([other.folder / name for name in names]), written(self.query.source)
        read_with = {name: its.source.get(name) for name in _OF_HEADINGS | _differing(its.source, now)}
        sample = self.connection.execute(f"select {_listed(its.header)} from ({old}) limit {SAMPLE_ROWS}").fetchall()
        source = changed(self.query.source, read_with)
        headings = Headings.found_in(self.headings.contract, source, str(other.folder), its.header, sample)
        gone = self._gone(old, headings, present, is_edited=True)
        if scalar(self.connection, f"select count(*) from ({gone})"):
            rows = f"select {_listed(its.header)} from ({gone}) order by kept_place"
            write_parquet(self.connection, rows, self._new_archived_file(read_with))

    def copy_archived(self, other: Kept, its: About) -> None:
        for name, read_with in its.read_with.items():
            shutil.copyfile(other.folder / name, self._new_archived_file(read_with))

    def _new_archived_file(self, read_with: Mapping[str, Any]) -> Path:
        name = f"archived-{len(self.about.read_with) + 1}.parquet"
        self.about.read_with[name] = dict(sorted(read_with.items()))
        self.about.files = sorted([*self.about.files, name])
        return self.change / name

    def _is_edited(self, about: About) -> bool:
        return bool(about.source.get("query") != self.query.source.query)

    def _reads_alike(self, about: About) -> bool:
        """A setting that changes alone corrects how all rows are read. With the query or its columns, it is for the new."""
        header = self.headings.header
        is_changed = self._is_edited(about) or about.header != header
        is_read_anew = is_changed and _differing(about.source, written(self.query.source))
        return set(about.header) <= set(header) and not is_read_anew

    def _gone(self, old: str, headings: Headings, new: str, is_edited: bool) -> str:
        """Sets the replaced rows aside, and gives the others."""
        found = vanished(old, headings, new, self.headings, is_edited=is_edited)
        self.connection.execute(f"create or replace table gone as {found}")
        replaced = f"select * exclude ({GONE}, kept_place) from gone where {GONE} = '{REPLACED}' order by kept_place"
        if scalar(self.connection, f"select count(*) from ({replaced})"):
            (self.change / REPLACED).mkdir(exist_ok=True)
            file = self.change / REPLACED / f"{datetime.now(UTC):%Y-%m-%dT%H%M%S.%f}.parquet"
            self.replaced_rows += write_parquet(self.connection, replaced, file)
        verdicts = "".join(
            f"when '{old}' then {literal(new)} " for old, new in {REPLACED: None, **self.verdicts}.items()
        )
        judged = f"select * replace (case {GONE} {verdicts} else {GONE} end as {GONE}) from gone"
        return f"from ({judged}) where {GONE} is not null"

    def _write_in_files(self, rows: str, clock: tuple[str, bool] | None) -> None:
        """Within a day, rows keep the database's order, which alone tells the two passes of a repeated hour."""
        if not clock:
            self._write(rows, "part, kept_place", LATEST)
            return
        order = f"{day_of(clock[0])}, part, kept_place"
        older = days_in(self.connection, rows, clock[0])[: -self.query.source.overlap_days]
        if len(older) > LONGEST_LATEST_DAYS and (name := f"{_BEFORE}{older[-1]}.parquet") not in self.about.files:
            self._write(f"from ({rows}) where {day_of(clock[0])} < '{older[-1]}'", order, name)
            rows = f"from ({rows}) where {day_of(clock[0])} >= '{older[-1]}'"
        self._write(rows, order, LATEST)

    def _write(self, rows: str, order: str, name: str) -> None:
        has_gone = scalar(self.connection, f"select count({GONE}) from ({rows})")
        columns = _listed([*self.headings.header, *[GONE] * bool(has_gone)])
        # Through a table, or the file's bytes would depend on the query's plan as well as on its rows.
        self.connection.execute(f"create or replace table in_order as select {columns} from ({rows}) order by {order}")
        write_parquet(self.connection, "from in_order", self.change / name)
        self.about.files.append(name)


def _may_hold(name: str, since: str | None) -> bool:
    """Whether that file may hold rows from that day on."""
    return since is None or name == LATEST or Path(name).stem.removeprefix(_BEFORE) > since


def _differing(old: Mapping[str, Any], new: Mapping[str, Any]) -> set[str]:
    return {name for name in (old.keys() | new.keys()) - _OF_FETCHING if old.get(name) != new.get(name)}


def _listed(header: list[str]) -> str:
    return ", ".join(map(identifier, header))
