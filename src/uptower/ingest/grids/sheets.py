"""Excel and OpenDocument workbooks."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook

from uptower.errors import DataError
from uptower.farm.contracts import squash
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.grid import HEAD_ROWS, NO_HINTS, Grid, HeaderScore, Hints, header_position, store_rows
from uptower.ingest.grids.limits import require_columns
from uptower.support.sql import Connection

MOST_COLUMNS_ADDED, LEAST_KNOWN_COLUMNS = 2, 2
_TIME_OR_NUMBER = re.compile(r"[-+]?\d[\d.,' ]*|.*\d[-/.:]\d.*")
Sheets = dict[str, list[list[str]]]


class SheetGrid(Grid):
    def __init__(self, sheet: str, rows: list[list[str]], score: HeaderScore) -> None:
        self.sheet, self._rows = sheet, rows
        _, self._skip = header_position(self._rows[:HEAD_ROWS], score)
        self.preamble = [" ".join(row) for row in self._rows[: self._skip]]
        self.header = self._rows[self._skip]
        self.above = self._rows[self._skip - 1] if self._skip else ()
        self.sample = self._rows[self._skip + 1 : HEAD_ROWS]

    def add_year_of_its_name(self) -> None:
        """A sheet such as `Budget 2024` gains a last column with that year."""
        if len(years := re.findall(r"(?<!\d)20\d\d(?![-/\d])", str(self.sheet))) == 1:
            self.header.append("Year")
            for row in self._rows[self._skip + 1 :]:
                row += [*[""] * (len(self.header) - 1 - len(row)), *years] if any(row) else []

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


def sheet_grids(file: InputFile, sheets: Sheets, score: HeaderScore, wanted: str | None) -> list[Grid]:
    """The sheet that was asked for. Else the one that names the most wanted columns, with those that continue it."""
    names = [name for name in sheets if wanted is None or name.strip().casefold() == wanted.strip().casefold()]
    if not names:
        raise DataError(f'{file.name}: has no sheet "{wanted}". Set `sheet` to one of: {", ".join(sheets)}.')
    grids: list[Grid] = [SheetGrid(name, sheets[name], score) for name in names if any(map(any, sheets[name]))]
    if not grids:
        raise DataError(f"{file.name}: is empty. Export it again, or take it out of farm.yml.")
    for grid in grids:
        require_columns(file.name, len(grid.header))
    best = max(grids, key=lambda grid: (not _is_lists(grid), score(grid.header)))
    alike = [grid for grid in grids if grid is best or (_continues(grid, best, score) and not _is_lists(grid))]
    others = [grid for grid in grids if grid not in alike]
    if rivals := [grid for grid in others if 0 < score(grid.header) == score(best.header) and not _is_lists(grid)]:
        raise several_sheets_error(file.name, [best, *rivals])
    alike[0].passed_over = [
        f'the sheet "{grid.sheet}" is not read: it has other columns than "{best.sheet}"' for grid in others
    ]
    return alike


def _is_lists(grid: Grid) -> bool:
    """The choices of drop-down lists: words alone, with no time or number."""
    return bool(grid.sample) and not any(_TIME_OR_NUMBER.fullmatch(cell.strip()) for row in grid.sample for cell in row)


def _continues(grid: Grid, best: Grid, score: HeaderScore) -> bool:
    """It has the same headings but for one or two, as when a column was added from some month on."""
    headings, theirs = ({squash(cell) for cell in one.header} - {""} for one in (grid, best))
    is_nested = headings <= theirs or theirs <= headings
    return is_nested and score(grid.header) >= max(score(best.header) - MOST_COLUMNS_ADDED, LEAST_KNOWN_COLUMNS)


def several_sheets_error(file_name: str, grids: Sequence[Grid]) -> DataError:
    return DataError(
        f"{file_name}: the sheets {', '.join(str(grid.sheet) for grid in grids)} could each be the table.\n"
        "Add `sheet` to this source in farm.yml; to read several, list the file once for each."
    )


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else repr(cell)
    if isinstance(cell, timedelta):
        return f"{cell.total_seconds():.0f} s"
    return cell.isoformat() if isinstance(cell, date | datetime | time) else str(cell)
