"""Excel and OpenDocument workbooks."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.grid import HEAD_ROWS, NO_HINTS, Grid, HeaderScore, Hints, header_position, store_rows
from uptower.sql import Connection

Sheets = dict[str, list[list[str]]]


class SheetGrid(Grid):
    def __init__(self, file: InputFile, sheets: Sheets, score: HeaderScore, sheet: str | None) -> None:
        self._rows = _choose(file, sheets, score, sheet)
        _, self._skip = header_position(self._rows[:HEAD_ROWS], score)
        self.preamble = [" ".join(row) for row in self._rows[: self._skip]]
        self.header = self._rows[self._skip]
        self.sample = self._rows[self._skip + 1 : HEAD_ROWS]

    def cells(self, connection: Connection, wanted: Sequence[int], target: Path, hints: Hints = NO_HINTS) -> str:
        rows = enumerate(self._rows[self._skip + 1 :], self._skip + 2)
        return store_rows(((line, cells, None) for line, cells in rows), wanted, target)


def read_workbook(file: InputFile) -> Sheets:
    try:
        with file.path.open("rb") as stream, CalamineWorkbook.from_filelike(stream) as book:
            sheets = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in book.sheet_names}
    except CalamineError as error:
        raise DataError(
            f"{file.name}: cannot be opened as a workbook ({error}). Save it again, with no password."
        ) from None
    return {name: [[_text(cell) for cell in row] for row in rows] for name, rows in sheets.items()}


def _choose(file: InputFile, sheets: Sheets, score: HeaderScore, wanted: str | None) -> list[list[str]]:
    """The sheet that was asked for, else the one that names the most wanted columns."""
    names = [name for name in sheets if wanted is None or name.strip().casefold() == wanted.strip().casefold()]
    if not names:
        raise DataError(f'{file.name}: has no sheet "{wanted}". Set `sheet` to one of: {", ".join(sheets)}.')
    scores = {name: max(map(score, sheets[name][:HEAD_ROWS])) for name in names if any(map(any, sheets[name]))}
    if not scores:
        raise DataError(f"{file.name}: is empty. Export it again, or take it out of farm.yml.")
    best = [name for name, value in scores.items() if value == max(scores.values())]
    if len(best) > 1 and scores[best[0]]:
        raise DataError(
            f"{file.name}: the sheets {', '.join(best)} could each be the table.\n"
            "Add `sheet` to this source in farm.yml; to read several, list the file once for each."
        )
    return sheets[best[0]]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, timedelta):
        return str(cell.total_seconds())  # seconds ready, as a duration
    return cell.isoformat() if isinstance(cell, date | datetime | time) else str(cell)
