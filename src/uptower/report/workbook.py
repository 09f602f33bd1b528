"""A report as a workbook: a sheet for each section, with its words, its whole lists, and its figures as numbers."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter

from uptower.report import cells
from uptower.report.blocks import UNKNOWN, Block, Figures, Fold, Section, Table, Text

LINE_LENGTH, LEAST_WIDTH, MOST_WIDTH = 120, 12, 48
LINE_HEIGHT = 15
_LONGEST_SHEET_NAME = 31


def write_workbook(target: Path, head: Sequence[str], sections: Sequence[Section], zone: str) -> None:
    """The first line of `head` stands at the top of each sheet, and the others on the first."""
    with target.open("wb") as stream, xlsxwriter.Workbook(stream) as book:
        for number, section in enumerate(sections):
            name = re.sub(r"[^\w ]", " ", section.anchor).capitalize()[:_LONGEST_SHEET_NAME]
            sheet = _Sheet(book, name, zone)
            sheet.say(f"{head[0]}: {section.title}", bold=True)
            for line in (*(head[1:] if number == 0 else ()), section.finding):
                sheet.say(line)
            for block in _flattened(section.blocks):
                if isinstance(block, Text):
                    sheet.say(block.text)
                elif isinstance(block, Figures):
                    for figure in block.figures:
                        sheet.say(f"{figure.label}: {figure.value} ({figure.note})")
                elif isinstance(block, Table):
                    sheet.list(block)


def _flattened(blocks: Sequence[Block | None]) -> Iterator[Block | None]:
    for block in blocks:
        yield from _flattened(block.blocks) if isinstance(block, Fold) else [block]


class _Sheet:
    """It is written from the top down. Text is never a formula or a link."""

    def __init__(self, book: Any, name: str, zone: str) -> None:
        self._sheet, self._zone, self._row = book.add_worksheet(name), zone, 0
        self._widths: dict[int, int] = {}
        self._form = cache(lambda **style: book.add_format(style))
        self._sheet.set_landscape()
        self._sheet.fit_to_pages(1, 0)

    def say(self, text: str, **style: Any) -> None:
        for line in textwrap.wrap(text.replace("`", ""), LINE_LENGTH):
            self._sheet.write_string(self._row, 0, line, self._form(**style))
            self._row += 1

    def list(self, table: Table) -> None:
        self._row += 1
        self.say(table.title, bold=True)
        headings = cells.headings(table, self._zone)
        lines = max(
            len(textwrap.wrap(heading.in_a_file, LEAST_WIDTH + 2, break_long_words=False)) for heading in headings
        )
        self._sheet.set_row(self._row, LINE_HEIGHT * max(lines, 1))
        for column, heading in enumerate(headings):
            side: dict[str, Any] = {"align": "right"} if heading.is_number else {"indent": min(column, 1)}
            form = self._form(bold=True, bottom=1, text_wrap=True, **side)
            self._sheet.write_string(self._row, column, heading.in_a_file, form)
        for row in cells.rows(table, self._zone):
            self._row += 1
            for column, cell in enumerate(row):
                self._write(column, cell)
        self._row += 1
        self.say(table.note, italic=True)
        for column, width in self._widths.items():
            self._sheet.set_column(column, column, min(width + 3, MOST_WIDTH))

    def _write(self, column: int, cell: cells.Cell) -> None:
        self._widths[column] = max(self._widths.get(column, LEAST_WIDTH), len(cell.text))
        if isinstance(cell.value, date):
            form = self._form(
                num_format="yyyy-mm-dd hh:mm" if ":" in cell.text else "yyyy-mm-dd", align="left", indent=min(column, 1)
            )
            self._sheet.write_datetime(self._row, column, cell.value, form)
        elif cell.text == UNKNOWN:
            return
        elif cell.value is None:
            self._sheet.write_string(self._row, column, cell.text, self._form(indent=min(column, 1)))
        else:
            self._sheet.write_number(self._row, column, cell.value, self._form(num_format=cell.number_format))
