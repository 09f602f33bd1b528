"""What every file format is reduced to: a header, and numbered rows of cells."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from uptower.support.sql import Connection, read_parquet

HEAD_ROWS = 200
KEPT_OPTIONS = "dictionary_size_limit 2000, write_bloom_filter false, parquet_version v2"
SCRATCH_OPTIONS = "dictionary_size_limit 2000, write_bloom_filter false, compression uncompressed"
"""For DuckDB's Parquet writer, which otherwise spends a third of its time on dictionaries that it then drops."""
Row = tuple[int, list[str], str | None]
"""A row's line, its cells, and what is wrong with its shape."""
HeaderScore = Callable[[Sequence[str]], int]
"""How many wanted columns a row names."""


class Hints(NamedTuple):
    """The columns that are read only as numbers, and those that are read only as whole times."""

    numbers: Sequence[int] = ()
    times: Sequence[int] = ()


NO_HINTS = Hints()


class Grid(ABC):
    header: list[str]
    preamble: Sequence[str] = ()
    above: Sequence[str] = ()
    """The cells of the row above the header."""
    sample: Sequence[list[str]] = ()
    unmatched: Sequence[str] = ()
    passed_over: Sequence[str] = ()
    """What its file holds that is not read, each with the reason."""
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    is_line_by_line = False
    """Whether its rows are its file's lines, so that the file can be cut at any line feed."""

    def column(self, position: int) -> list[str]:
        """The cells of its sample that are not empty."""
        return [row[position].strip() for row in self.sample if position < len(row) and row[position].strip()]

    @abstractmethod
    def cells(self, connection: Connection, wanted: Sequence[int], target: Path, hints: Hints = NO_HINTS) -> str:
        """A query that gives `line`, `malformed`, and `c<n>` for each wanted column, using `target` as its store.

        A hinted column may come typed, not as text, if its cells can be read in only one way.
        """


def header_position(rows: Sequence[list[str]], score: HeaderScore) -> tuple[tuple[int, int], int]:
    """The header is the first row that names the most wanted columns, or failing that has the most cells."""
    scores = [score(row) for row in rows]
    widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
    best = scores.index(max(scores)) if max(scores) else widths.index(max(widths))
    return (scores[best], widths[best]), best


def store_rows(rows: Iterable[Row], wanted: Sequence[int], target: Path) -> str:
    """Stream rows to Parquet as text. Blank rows are no rows."""
    fields = [("line", pa.int64()), ("malformed", pa.string()), *((f"c{n}", pa.string()) for n in wanted)]
    schema = pa.schema(fields)
    filled = (row for row in rows if "".join(row[1]).strip())
    with pq.ParquetWriter(target, schema) as writer:
        while batch := list(islice(filled, 20_000)):
            columns = [[cells[n] if n < len(cells) else None for _, cells, _ in batch] for n in wanted]
            writer.write_table(pa.table([[row[0] for row in batch], [row[2] for row in batch], *columns], schema))
    return f"select * from {read_parquet([target])}"
