"""Web pages and web archives, which some systems export with the ending .xls. Each table is a sheet."""

import email
import email.policy
import re
from html.parser import HTMLParser
from pathlib import Path

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.limits import MAX_WORKBOOK_BYTES, require_cells, require_columns, require_unpackable
from uptower.ingest.grids.text_files import as_utf8

_PAGE = re.compile(r"\W*(?<=<)(!doctype html|!--|\?xml|html|head|body|meta|style|table|div|form)\b", re.IGNORECASE)
_ARCHIVE = re.compile(r"\W*(mime-version|from: <saved by)", re.IGNORECASE)
_CHARSET = re.compile(r"<meta[^>]+charset=[\"']?(windows-125\d|iso-8859-\d+|shift_jis|gb\w+|big5)", re.IGNORECASE)


def is_html(head: str) -> bool:
    """`head` is the file's start, read as Latin-1."""
    head = head.lstrip("\xef\xbb\xbf\xff\xfe")
    return bool(_PAGE.match(head) or _ARCHIVE.match(head))


def read_html_tables(file: InputFile, head: str, encoding: str | None, scratch: Path) -> dict[str, list[list[str]]]:
    require_unpackable(file.name, size := file.path.stat().st_size, size, MAX_WORKBOOK_BYTES)
    declared = _CHARSET.search(head)
    parser = _Tables(file.name)
    try:
        if _ARCHIVE.match(head):
            message = email.message_from_bytes(file.path.read_bytes(), policy=email.policy.default)
            parser.feed(
                "".join(part.get_content() for part in message.walk() if part.get_content_type() == "text/html")
            )
        else:
            path, _ = as_utf8(file, encoding or (declared[1] if declared else None), scratch / "decoded")
            parser.feed(path.read_text(encoding="utf-8-sig"))
    except LookupError as error:
        raise DataError(f"{file.name}: cannot be decoded ({error}). Save it as CSV.") from None
    parser.close()
    if parser.open or not parser.tables:
        cause = "is cut off inside a table" if parser.open else "is a web page or XML with no table in it"
        raise DataError(f"{file.name}: {cause}. Export it again, as CSV if you can.")
    return {f"Table {number}": table.rows for number, table in enumerate(parser.tables, 1)}


class _Table:
    """A cell that spans rows is repeated in each. One that spans columns stands in the first, as in a spreadsheet."""

    def __init__(self) -> None:
        self.rows: list[list[str]] = []
        self._spans: dict[int, tuple[int, str]] = {}
        self._cell: tuple[list[str], int, int] | None = None

    def start_row(self) -> None:
        self.end_cell()
        self.rows.append([])
        self._fill_spans()

    def start_cell(self, rows: int, columns: int) -> None:
        self.end_cell()
        if not self.rows:
            self.start_row()
        self._cell = ([], rows, columns)

    def write(self, text: str) -> None:
        if self._cell:
            self._cell[0].append(text)

    def end_cell(self) -> None:
        if self._cell:
            (pieces, rows, columns), self._cell = self._cell, None
            for text in (" ".join("".join(pieces).split()), *[""] * (columns - 1)):
                self._spans[len(self.rows[-1])] = (len(self.rows) + rows, text)
                self.rows[-1].append(text)
            self._fill_spans()

    def _fill_spans(self) -> None:
        while (span := self._spans.get(len(self.rows[-1]))) and len(self.rows) < span[0]:
            self.rows[-1].append(span[1])


class _Tables(HTMLParser):
    def __init__(self, file_name: str) -> None:
        super().__init__()
        self._file_name = file_name
        self.tables: list[_Table] = []
        self.open: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.open.append(_Table())
            self.tables.append(self.open[-1])
        elif self.open and tag == "tr":
            self.open[-1].start_row()
            require_cells(self._file_name, len(self.open[-1].rows), len(self.open[-1].rows[0]))
        elif self.open and tag in ("td", "th"):
            spans = {key: int(value) for key, value in attrs if value and value.isdecimal() and len(value) < 10}
            rows = self.open[-1].rows
            require_columns(self._file_name, (len(rows[-1]) if rows else 0) + spans.get("colspan", 1))
            self.open[-1].start_cell(spans.get("rowspan", 1), spans.get("colspan", 1))
        elif self.open and tag in ("br", "p"):
            self.open[-1].write(" ")

    def handle_endtag(self, tag: str) -> None:
        if self.open and tag in ("td", "th", "table"):
            (self.open.pop() if tag == "table" else self.open[-1]).end_cell()

    def handle_data(self, data: str) -> None:
        if self.open:
            self.open[-1].write(data)
