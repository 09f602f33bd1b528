"""A report's tables as a workbook: a sheet for each section, with the figures as numbers."""

from collections.abc import Sequence
from datetime import date
from numbers import Real
from pathlib import Path
from typing import Any

import pandas as pd
import xlsxwriter

from uptower.report.blocks import Section, Table

COLUMN_WIDTH = 22


def write_workbook(target: Path, head: Sequence[str], sections: Sequence[Section], zone: str) -> None:
    """`head` stands at the top of each sheet."""
    with target.open("wb") as stream, xlsxwriter.Workbook(stream) as book:
        forms = {
            "bold": book.add_format({"bold": True}),
            **{
                name: book.add_format({"num_format": form})
                for name, form in (("share", "0.00%"), ("time", "yyyy-mm-dd hh:mm"), ("day", "yyyy-mm-dd"))
            },
        }
        for section in sections:
            sheet, row = book.add_worksheet(section.anchor.capitalize()), len(head) + 2
            sheet.set_column(0, 12, COLUMN_WIDTH)
            for number, line in enumerate([*head, section.finding]):
                sheet.write_string(number, 0, line)
            for table in (block for block in section.blocks if isinstance(block, Table)):
                row = _write_table(sheet, row, table, forms, zone) + 1


def _write_table(sheet: Any, top: int, table: Table, forms: dict[str, Any], zone: str) -> int:
    """Gives the row after it. Text is never a formula or a link."""
    sheet.write_string(top, 0, table.title, forms["bold"])
    for column, (heading, _) in enumerate(table.headings):
        sheet.write_string(top + 1, column, heading, forms["bold"])
    values = table.frame[list(table.columns)].itertuples(index=False)
    for row, ((_, cells), row_values) in enumerate(zip(table.rows, values, strict=False), top + 2):
        for column, (cell, value) in enumerate(zip(cells, row_values, strict=True)):
            if pd.isna(value):
                continue
            if isinstance(value, pd.Timestamp):
                sheet.write_datetime(row, column, value.tz_convert(zone).tz_localize(None), forms["time"])
            elif isinstance(value, date):
                sheet.write_datetime(row, column, value, forms["day"])
            elif isinstance(value, Real):
                sheet.write_number(row, column, value, forms["share"] if cell.text.endswith("%") else None)
            else:
                sheet.write_string(row, column, cell.text)
    return top + 2 + len(table.rows)
