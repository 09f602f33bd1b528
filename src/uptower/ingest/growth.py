"""Reads a SCADA file that has only grown from where it ended.

How a row is read depends on its whole file: the order of day and month, units, the interval. So the new lines are read
in an excerpt, behind the file's start and its old end. They count only if those known lines come out as they did before.
Each shard gains a piece, whose `continues` says how many places back in the list its earlier piece is.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path
from zoneinfo import ZoneInfo

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.grid import KEPT_OPTIONS
from uptower.ingest.grids.limits import MAX_LINE_BYTES
from uptower.ingest.grids.text_files import count_lines
from uptower.ingest.rows.typed_file import extent_of
from uptower.ingest.store import Shard, Shards
from uptower.support.sql import Connection, read_parquet, scalar, write_parquet

START_BYTES, END_BYTES = 12 << 20, 2 << 20
"""Of the known lines in an excerpt. A file that is not much longer than its excerpt is read whole."""
_READ_ALIKE = ("file", "stored_columns", "timezone", "encoding", "column_map", "turbine", "intervals", "passed_over")
_DAY = timedelta(days=1)
Read = Callable[[InputFile, Iterator[Path]], Shards]


@dataclass(frozen=True)
class _Excerpt:
    """Its lines up to `start_lines` are the file's first. Those up to `known_lines` have been read before."""

    file: InputFile
    start_lines: int
    known_lines: int


@dataclass(frozen=True)
class Growth:
    """`earlier` has the shards of the file's first `size` bytes."""

    connection: Connection
    earlier: Shards
    size: int

    def new_pieces(self, file: InputFile, read: Read, scratch: Path) -> list[tuple[Shard, str]] | None:
        """Each with the query for its rows. None if the file must be read whole."""
        wholes = [shard for shard in self.earlier if "continues" not in shard]
        excerpt = _write_excerpt(file, self.size, scratch / "excerpt") if all(map(_can_grow, wholes)) else None
        if excerpt is None:
            return None
        with suppress(DataError):  # the whole file may settle what the excerpt cannot, and has the right line numbers
            shards = read(excerpt.file, (scratch / f"excerpt_{number}.parquet" for number in count()))
            if [_manner(shard) for shard in shards] == [_manner(shard) for shard in wholes]:
                rows = [
                    self._new_rows(excerpt, scratch / f"excerpt_{number}.parquet", self.earlier[number :: len(shards)])
                    for number in range(len(shards))
                ]
                pieces = [
                    (shard | {"continues": len(shards)}, added_rows)
                    for shard, added_rows in zip(shards, rows, strict=True)
                    if added_rows
                ]
                return pieces if len(pieces) == len(shards) else None
        return None

    def write(self, pieces: list[tuple[Shard, str]], targets: Iterator[Path]) -> Shards:
        written = []
        for (shard, rows), target in zip(pieces, targets, strict=False):
            write_parquet(self.connection, rows, target, KEPT_OPTIONS)
            written.append(shard | extent_of(self.connection, target))
        return written

    def _new_rows(self, excerpt: _Excerpt, typed: Path, pieces: Shards) -> str | None:
        """With the lines that they have in the file."""
        stored, read = read_parquet(piece["path"] for piece in pieces), read_parquet([typed])
        last_stored = scalar(self.connection, f"select max(line) from {stored}") or 0
        last_known = scalar(self.connection, f"select max(line) from {read} where line <= {excerpt.known_lines}") or 0
        start, left_out = excerpt.start_lines, last_stored - last_known
        rows = f"select * replace (if(line > {start}, line + {left_out}, line) as line) from {read}"
        known, new = (f"from ({rows}) where line {sign} {last_stored}" for sign in ("<=", ">"))
        before = f"from {stored} where line <= {start} union all from {stored} where line > {start + left_out}"
        differences = f"(({known}) except all ({before})) union all (({before}) except all ({known}))"
        differs = scalar(self.connection, f"select count(*) from ({differences})")
        return None if differs or self._has_clock_change(new, pieces[0]["timezone"]) else f"{new} order by line"

    def _has_clock_change(self, rows: str, zone: str) -> bool:
        """The repeated hour is told apart by the order of all its rows, which the excerpt may not hold."""
        days: list[tuple[datetime]] = self.connection.execute(
            f"select distinct date_trunc('day', time)::timestamp from ({rows}) where time is not null"
        ).fetchall()
        return any(_offset(day - _DAY, zone) != _offset(day + 2 * _DAY, zone) for (day,) in days)


def _offset(time: datetime, zone: str) -> timedelta | None:
    return time.replace(tzinfo=UTC).astimezone(ZoneInfo(zone)).utcoffset()


def _can_grow(shard: Shard) -> bool:
    return bool(shard["is_line_by_line"]) and len(set(shard["intervals"])) == 1


def _manner(shard: Shard) -> list[object]:
    return [shard[name] for name in _READ_ALIKE]


def _write_excerpt(file: InputFile, size: int, target: Path) -> _Excerpt | None:
    """Its old end is at least as long as what is new, so that it holds each turbine's last rows."""
    end_bytes = max(END_BYTES, file.path.stat().st_size - size)
    if size < 2 * (START_BYTES + end_bytes):
        return None
    with file.path.open("rb") as source:
        start = source.read(START_BYTES) + source.readline(MAX_LINE_BYTES)
        source.seek(size - end_bytes)
        source.readline(MAX_LINE_BYTES)
        known = start + source.read(max(size - source.tell(), 0))
        if known.count(b"\r") != known.count(b"\r\n"):  # its lines cannot be counted by their line feeds
            return None
        target.write_bytes(known)
        excerpt = _Excerpt(replace(file, path=target), start.count(b"\n"), count_lines(target))
        with target.open("ab") as out:
            out.write(source.read())
    return excerpt
