"""CSV and its relatives.

DuckDB reads a file in which each line is one whole row. Any other (blank lines, line breaks inside cells, rows of the
wrong length) is streamed through Python's reader, which knows the line that each row starts on.
"""

import csv
import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from pathlib import Path

import duckdb

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.grid import (
    HEAD_ROWS,
    NO_HINTS,
    Grid,
    HeaderScore,
    Hints,
    Row,
    header_position,
    store_rows,
)
from uptower.ingest.grids.limits import MAX_LINE_BYTES, require_columns, require_short_lines
from uptower.ingest.grids.text_files import as_utf8, count_lines
from uptower.ingest.values.numbers import decimal_mark
from uptower.support.sql import Connection, file_literal, identifier, literal, scalar

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE_BYTES))

SPACES = " "
_DATE_AND_CLOCK = re.compile(r'(?<!\S)(\d+[-/.]\d+[-/.]\d+ \d\d?:\d\d[^\s"]*)')
_PLAIN_NUMBER = re.compile(r"-?[0-9]+([.][0-9]+)?([eE][+-]?[0-9]+)?|NaN|nan")
_PLAIN_TIMES = {
    f"0000-00-00{gap}00:00{seconds}": f"%Y-%m-%d{gap}%H:%M{form}"
    for gap in " T"
    for seconds, form in (("", ""), (":00", ":%S"))
}


class DelimitedGrid(Grid):
    def __init__(self, file: InputFile, score: HeaderScore, encoding: str | None, scratch: Path) -> None:
        self._name = file.name
        with file.path.open("rb") as raw:
            require_short_lines(file.name, raw)
        self._path, self.encoding = as_utf8(file, encoding, scratch / "decoded")
        self.is_line_by_line = self.encoding in ("utf-8", "cp1252")
        with self._path.open(encoding="utf-8-sig", newline="") as stream:
            lines = list(islice(stream, HEAD_ROWS))
        if not "".join(lines).strip():
            raise DataError(f"{file.name}: is empty. Export it again, or take it out of farm.yml.")
        require_columns(file.name, max(line.count(delimiter) for line in lines for delimiter in ",;\t|") + 1)
        split = {delimiter: [_split(line, delimiter) for line in lines] for delimiter in ",;\t|"}
        if _is_split_by_spaces(lines, split):
            split = {SPACES: [_split(line, SPACES) for line in lines]}
            require_columns(file.name, max(map(len, split[SPACES])))
        found = {delimiter: header_position(rows, score) for delimiter, rows in split.items()}
        self.delimiter = max(found, key=lambda delimiter: _merit(split[delimiter], *found[delimiter]))
        self._skip = found[self.delimiter][1]
        self.preamble = lines[: self._skip]
        self.above = split[self.delimiter][self._skip - 1] if self._skip else ()
        self.header = next(self._records())[1]
        if not "".join(self.header).strip():
            raise DataError(f"{file.name}: has no header row. Export it again.")
        self.sample = split[self.delimiter][self._skip + 1 :]
        if {len(row) for row in self.sample if row} == {len(self.header) - 1} and not score(self.header[-1:]):
            self.header[-1] = ""  # it stands over no cells, as the zone's name in ENTSO-E's prices does

    def cells(self, connection: Connection, wanted: Sequence[int], target: Path, hints: Hints = NO_HINTS) -> str:
        plain, time_format = self._plain(hints)
        query = (
            (any(plain) and self._line_by_line(connection, wanted, target, plain, time_format))
            or self._line_by_line(connection, wanted, target)
            or store_rows(self._rows(), wanted, target)
        )
        if not self._ends_mid_cell():
            return query
        reason = "the file ends in the middle of this row, as if it were cut off"
        return f"select * replace (if(line = {self._lines}, {literal(reason)}, malformed) as malformed) from ({query})"

    @cached_property
    def _lines(self) -> int:
        return count_lines(self._path)

    def _plain(self, hints: Hints) -> tuple[Hints, str]:
        """The hints that the first rows bear out, and the form of those times. DuckDB reads such cells much faster."""
        numbers, times = (
            [row[n] for row in self.sample for n in positions if n < len(row) and row[n]] for positions in hints
        )
        is_settled = self.delimiter != ";" or "." in map(decimal_mark, numbers)
        has_numbers = is_settled and all(map(_PLAIN_NUMBER.fullmatch, numbers))
        shapes = {re.sub("[0-9]", "0", time) for time in times}
        time_format = _PLAIN_TIMES.get(shapes.pop(), "") if len(shapes) == 1 else ""
        return Hints(hints.numbers if has_numbers else (), hints.times if time_format else ()), time_format

    def _ends_mid_cell(self) -> bool:
        """With no line break at its end, a file is taken for cut off if its last cell is only the start of one above."""
        with self._path.open("rb") as stream:
            stream.seek(max(self._path.stat().st_size - 20_000, 0))
            tail = stream.read().decode(errors="replace")
        *above, last = [(_split(line, str(self.delimiter)) or [""])[-1] for line in tail.splitlines()[-20:]]
        return (
            tail[-1] not in "\r\n"
            and last not in above
            and bool(last)
            and any(cell.startswith(last) for cell in above[1:])
        )

    def _line_by_line(
        self,
        connection: Connection,
        wanted: Sequence[int],
        target: Path,
        plain: Hints = NO_HINTS,
        time_format: str = "",
    ) -> str | None:
        """None if a line is not one whole row, or a cell that should be `plain` is not."""
        if self.delimiter == SPACES:
            return None
        types = dict.fromkeys(plain.numbers, "double") | dict.fromkeys(plain.times, "timestamp")
        columns = ", ".join(f"'c{n}': '{types.get(n, 'varchar')}'" for n in range(len(self.header)))
        names = ", ".join(f"c{n}" for n in wanted)
        query = f"""
            select {names} from read_csv(
                {file_literal(self._path)}, auto_detect = false, header = true, skip = {self._skip},
                delim = {literal(self.delimiter)}, quote = '"', escape = '"', columns = {{{columns}}},
                timestampformat = {literal(time_format or "%Y")}, strict_mode = true, compression = 'none', hive_partitioning = false)"""
        stored = identifier(f"lines_of_{target.name}")  # a table is quicker than a file, and spills if it must
        try:
            connection.execute(f"drop table if exists {stored}")
            count = scalar(connection, f"create temp table {stored} as {query}")
        except (duckdb.InvalidInputException, duckdb.ConversionException):
            return None
        if count != self._lines - self._skip - 1:
            return None
        is_blank = [f"c{n} is null" if n in types else f"coalesce(trim(c{n}), '') = ''" for n in wanted]
        if scalar(connection, f"select 1 from {stored} where {' and '.join(is_blank)} limit 1"):
            return None
        return f"select rowid + {self._skip + 2} as line, null::varchar as malformed, {names} from {stored}"

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        with self._path.open(encoding="utf-8-sig", newline="") as stream:
            lines = (line.replace("\0", "").rstrip("\x1a") for line in islice(stream, self._skip, None))
            if self.delimiter == SPACES:
                lines = (_with_single_spaces(line) for line in lines)
            reader = csv.reader(lines, delimiter=str(self.delimiter), skipinitialspace=True, strict=True)
            line = self._skip + 1
            try:
                for cells in reader:
                    yield line, cells
                    line = self._skip + reader.line_num + 1
            except csv.Error as error:
                raise DataError(
                    f"{self._name}, line {line}: a quoted cell does not end where it should ({error}).\n"
                    'Close the quote, write a quote inside a cell as "", or export the file again if it was cut off.'
                ) from None

    def _rows(self) -> Iterator[Row]:
        width = len(self.header)
        needed = max(n for n, name in enumerate(self.header, 1) if name.strip())
        for line, cells in islice(self._records(), 1, None):
            fits = len(cells) >= needed and not "".join(cells[width:]).strip()
            yield line, cells, None if fits else f"has {len(cells)} cells, but the header has {width}"


def _merit(rows: list[list[str]], fit: tuple[int, int], position: int) -> tuple[int, bool, int]:
    """Of a delimiter. Decimal commas split the rows into more cells than the true one does, but not the header."""
    known, width = fit
    return known, width > 1 and not rows[position][0].strip()[:1].isdigit(), width


def _split(line: str, delimiter: str) -> list[str]:
    line = _with_single_spaces(line) if delimiter == SPACES else line.rstrip("\r\n")
    return next(csv.reader([line[:100_000]], delimiter=delimiter, skipinitialspace=True), [])


def _with_single_spaces(line: str) -> str:
    """A date and the clock after it stay one cell."""
    return _DATE_AND_CLOCK.sub(r'"\1"', " ".join(line.split()))


def _is_split_by_spaces(lines: list[str], split: dict[str, list[list[str]]]) -> bool:
    """Most lines have several cells that way, mostly numbers, and none by any other delimiter."""
    rows = [row for line in lines if (row := _split(line, SPACES))]
    is_table = [len(row) > 1 and 2 * sum(cell[-1:].isdigit() for cell in row) > len(row) for row in rows]
    has_other = any(2 * sum(len(row) > 1 for row in others) > len(rows) for others in split.values())
    return 2 * sum(is_table) > len(rows) and not has_other
