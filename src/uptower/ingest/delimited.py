"""CSV and its relatives.

DuckDB reads a file in which each line is one whole row. Any other (blank lines, line breaks inside cells, rows of the
wrong length) is streamed through Python's reader, which knows the line that each row starts on.
"""

import codecs
import csv
import re
import shutil
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import duckdb

from uptower.errors import DataError
from uptower.ingest.files import InputFile, first_bytes
from uptower.ingest.grid import HEAD_ROWS, Grid, HeaderScore, Row, header_position, store_rows
from uptower.ingest.limits import require_columns, require_short_lines
from uptower.sql import Connection, file_literal, literal, read_parquet, scalar, write_parquet

_CHUNK = 1 << 22
# Western text has its accents one or two at a time. This finds other scripts, and UTF-8 with a stray byte elsewhere.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4,}|(?:[\x81-\x9f][\x40-\xfc]){4,}|[\xc2\xc3][\x80-\xbf]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class DelimitedGrid(Grid):
    def __init__(self, file: InputFile, score: HeaderScore, encoding: str | None, scratch: Path) -> None:
        self._name = file.name
        with file.path.open("rb") as raw:
            require_short_lines(file.name, raw)
        self.encoding = encoding or _detect_encoding(file)
        self._path = _as_utf8(file, self.encoding, scratch / "decoded")
        with self._path.open(encoding="utf-8-sig", newline="") as stream:
            lines = list(islice(stream, HEAD_ROWS))
        if not "".join(lines).strip():
            raise DataError(f"{file.name}: is empty. Export it again, or take it out of farm.yml.")
        require_columns(file.name, max(line.count(delimiter) for line in lines for delimiter in ",;\t|") + 1)
        split = {delimiter: [_split(line, delimiter) for line in lines] for delimiter in ",;\t|"}
        found = {delimiter: header_position(rows, score) for delimiter, rows in split.items()}
        self.delimiter = max(found, key=lambda delimiter: found[delimiter][0])
        self._skip = found[self.delimiter][1]
        self.preamble = lines[: self._skip]
        self.header = next(self._records())[1]
        if not "".join(self.header).strip():
            raise DataError(f"{file.name}: has no header row. Export it again.")
        self.sample = split[self.delimiter][self._skip + 1 :]

    def cells(self, connection: Connection, wanted: Sequence[int], target: Path) -> str:
        query = self._line_by_line(connection, wanted, target) or store_rows(self._rows(), wanted, target)
        if not self._ends_mid_cell():
            return query
        reason = "the file ends in the middle of this row, as if it were cut off"
        return f"select * replace (if(line = {_count_lines(self._path)}, {literal(reason)}, malformed) as malformed) from ({query})"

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

    def _line_by_line(self, connection: Connection, wanted: Sequence[int], target: Path) -> str | None:
        columns = ", ".join(f"'c{n}': 'varchar'" for n in range(len(self.header)))
        names = ", ".join(f"c{n}" for n in wanted)
        query = f"""
            select {names} from read_csv(
                {file_literal(self._path)}, auto_detect = false, header = true, skip = {self._skip},
                delim = {literal(self.delimiter)}, quote = '"', escape = '"', columns = {{{columns}}},
                strict_mode = true, compression = 'none', hive_partitioning = false)"""
        try:
            count = write_parquet(connection, query, target)
        except duckdb.InvalidInputException:
            return None
        stored = read_parquet([target], row_numbers=True)
        if count != _count_lines(self._path) - self._skip - 1:
            return None
        if scalar(connection, f"select 1 from {stored} where coalesce(trim(coalesce({names})), '') = '' limit 1"):
            return None
        return f"select file_row_number + {self._skip + 2} as line, null::varchar as malformed, {names} from {stored}"

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        with self._path.open(encoding="utf-8-sig", newline="") as stream:
            lines = (line.replace("\0", "").rstrip("\x1a") for line in islice(stream, self._skip, None))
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


def _split(line: str, delimiter: str) -> list[str]:
    return next(csv.reader([line[:100_000].rstrip("\r\n")], delimiter=delimiter, skipinitialspace=True), [])


def _count_lines(path: Path) -> int:
    """Lines up to the last one that holds anything."""
    count = trailing = 0
    with path.open("rb") as stream:
        while chunk := stream.read(_CHUNK):
            count += chunk.count(b"\n")
            body = len(chunk.rstrip(b"\r\n"))
            trailing = chunk.count(b"\n", body) + (0 if body else trailing)
    return count - trailing + 1


def _detect_encoding(file: InputFile) -> str:
    head = first_bytes(file)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > 0.35 * len(head):
            return encoding
    if _is_utf8(file.path):
        return "utf-8"
    with file.path.open("rb") as stream:
        while chunk := stream.read(_CHUNK):
            if not chunk.isascii() and (found := _NOT_WESTERN.search(chunk)):
                raise DataError(
                    f'{file.name}: is neither UTF-8 nor cp1252 text: "{found[0].decode("cp1252", "replace")}".'
                    "\nSave it as UTF-8, or add its code page to this source in farm.yml, such as `encoding: cp1251`."
                )
    return "cp1252"


def _is_utf8(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        with path.open("rb") as stream:
            while chunk := stream.read(_CHUNK):
                decoder.decode(chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _as_utf8(file: InputFile, encoding: str, target: Path) -> Path:
    if encoding == "utf-8" and _is_utf8(file.path):
        return file.path
    try:
        with (
            file.path.open(encoding=encoding, newline="") as text,
            target.open("w", encoding="utf-8", newline="") as out,
        ):
            shutil.copyfileobj(text, out, _CHUNK)
    except UnicodeError:
        raise DataError(
            f"{file.name}: is not a table that can be read as {encoding} text.\n"
            "Export it as CSV, Excel or Parquet, or add its `encoding` to this source in farm.yml."
        ) from None
    return target
