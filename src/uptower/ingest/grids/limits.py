"""Limits far above real use, so that a hostile or broken file is refused before it fills memory or disk."""

import io
import re
import struct
import zipfile
from pathlib import Path
from typing import IO

from uptower.errors import DataError

MAX_LINE_BYTES = 1_000_000
MAX_COLUMNS = 10_000
MAX_UNPACKED_BYTES = 200 * 10**9
MAX_PACKING_RATIO = 300
"""It applies beyond the first 100 MB. Real exports pack 5 to 30 times."""
MAX_WORKBOOK_BYTES = 1_500_000_000
MAX_SHEET_CELLS = 30_000_000
MAX_EMPTY_SHEET_CELLS, LEAST_FILLED_SHARE = 2_000_000, 0.02
"""A larger sheet must have cells in this share of its extent."""
_CELL = re.compile(rb' r="([A-Z]{1,3})(\d{1,7})"')


def require_unpackable(name: str, packed: int, unpacked: int, most: int = MAX_UNPACKED_BYTES) -> None:
    if unpacked > min(most, max(10**8, MAX_PACKING_RATIO * packed)):
        raise DataError(
            f"{name}: unpacks to over {unpacked / 1e6:,.0f} MB. The limit is {most / 1e6:,.0f} MB, or {MAX_PACKING_RATIO} times its "
            "packed size.\nIf it is a real export, unpack it by hand, or save it as CSV."
        )


def require_columns(name: str, count: int) -> None:
    if count > MAX_COLUMNS:
        raise DataError(f"{name}: has {count:,} columns, and the limit is {MAX_COLUMNS:,}. Export fewer.")


def require_cells(name: str, rows: int, columns: int) -> None:
    if rows * columns > MAX_SHEET_CELLS:
        raise DataError(
            f"{name}: a sheet reaches to row {rows:,} and column {columns:,}; the limit is {MAX_SHEET_CELLS:,} cells.\n"
            "Delete any stray cell far from the table, or save it as CSV."
        )


def require_filled(name: str, rows: int, columns: int, filled: int) -> None:
    if rows * columns > max(MAX_EMPTY_SHEET_CELLS, filled / LEAST_FILLED_SHARE):
        raise DataError(
            f"{name}: a sheet reaches to row {rows:,} and column {columns:,}, but has only {filled:,} cells.\n"
            "Delete any stray cell far from the table, or save it as CSV."
        )


def require_short_lines(name: str, stream: IO[bytes]) -> None:
    open_line = 0
    while block := stream.read(MAX_LINE_BYTES):
        breaks = [place for place in (block.find(b"\n"), block.find(b"\r")) if place >= 0]
        if open_line + min(breaks, default=len(block)) > MAX_LINE_BYTES:
            raise DataError(
                f"{name}: has a line of over {MAX_LINE_BYTES:,} bytes, which is the limit. Is it a table? Export it again."
            )
        open_line = len(block) - 1 - max(block.rfind(b"\n"), block.rfind(b"\r")) if breaks else open_line + len(block)


def require_modest_workbook(name: str, archive: zipfile.ZipFile) -> None:
    """A sheet is held in memory as a full rectangle, so one stray cell in its far corner would take gigabytes."""
    members = archive.infolist()
    require_unpackable(
        name,
        sum(member.compress_size for member in members),
        sum(member.file_size for member in members),
        MAX_WORKBOOK_BYTES,
    )
    for member in members:
        if member.filename.startswith("xl/worksheets/") and member.filename.endswith(".xml"):
            rows = columns = filled = 0
            with archive.open(member) as stream:
                while block := stream.read(1 << 22):
                    if cells := _CELL.findall(block):
                        letters = max({letters for letters, _ in cells}, key=lambda letters: (len(letters), letters))
                        columns = max(
                            columns, sum((letter - 64) * 26**place for place, letter in enumerate(letters[::-1]))
                        )
                        filled += len(cells)
                        rows = max(rows, int(cells[-1][1]))
            require_cells(name, rows, columns)
            require_columns(name, columns)
            require_filled(name, rows, columns, filled)


def require_modest_old_workbook(name: str, path: Path) -> None:
    """The same for an .xls. xlrd can measure one without filling the rectangle."""
    import xlrd

    try:
        book = xlrd.open_workbook(path, ragged_rows=True, logfile=io.StringIO(), use_mmap=False)
    except (
        xlrd.XLRDError,
        xlrd.compdoc.CompDocError,
        struct.error,
        AssertionError,
        LookupError,
        ValueError,
        TypeError,
    ):
        return  # the reader will say what is wrong with it
    for sheet in book.sheets():
        filled = sum(kind != xlrd.XL_CELL_EMPTY for row in range(sheet.nrows) for kind in sheet.row_types(row))
        require_filled(name, sheet.nrows, sheet.ncols, filled)
