"""Writes a table in the forms that sites really have."""

import csv
import gzip
import io
import zipfile
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta, timezone
from xml.sax.saxutils import escape

import pandas as pd
import xlsxwriter
import xlwt

from uptower.farm.contracts import contract

TIMES = {
    "iso": lambda time, _: time.isoformat(" "),
    "day first": lambda time, _: f"{time:%d/%m/%Y %H:%M}",
    "month first": lambda time, _: f"{time.month}/{time.day}/{time:%Y %I:%M %p}",
    "mixed offsets": lambda time, row: (
        time.replace(tzinfo=UTC).astimezone(timezone(timedelta(hours=row % 3 - 1))).isoformat()
    ),
    "in words": lambda time, _: f"{time.day} {time:%B %Y %H:%M}",
    "Excel serials": lambda time, _: (time - datetime(1899, 12, 30)) / timedelta(days=1),
    "Unix": lambda time, _: int(time.replace(tzinfo=UTC).timestamp()),
}


@dataclass(frozen=True)
class Form:
    container: str = "csv"
    encoding: str = "utf-8"
    delimiter: str = ","
    newline: str = "\n"
    decimal: str = "."
    thousands: str = ""
    times: str = "iso"
    missing: str = ""
    extras: frozenset = field(default_factory=frozenset)

    def cells(self, table, rows):
        columns, extras = contract(table).columns, self.extras
        lines = [
            list(rows[0]),
            *(
                [self._cell(columns[name], value, number) for name, value in row.items()]
                for number, row in enumerate(rows)
            ),
        ]
        if "two columns" in extras:
            lines = [
                [
                    part
                    for name, cell in zip(rows[0], line, strict=True)
                    for part in self._halves(columns[name], cell, line is lines[0])
                ]
                for line in lines
            ]
        if "shouting" in extras:
            lines[0] = [f" {name.upper().replace('_', ' ')} " for name in lines[0]]
        if "units row" in extras:
            lines.insert(1, [columns[name].unit or ("UTC" if columns[name].type == "time" else "") for name in rows[0]])
        if "totals row" in extras:
            lines.append(["Total", *(12 if columns[name].type == "number" else "" for name in list(rows[0])[1:])])
        if "blank rows" in extras:
            lines[2:2] = [[], [""] * len(lines[0])]
        return [["Export for the site"], [], *lines] if "title rows" in extras else lines

    def options(self, table, rows):
        halves = {name: [f"{name} day", f"{name} clock"] for name in contract(table).of_type("time") if name in rows[0]}
        return (
            {"columns": halves}
            if "two columns" in self.extras
            else {"sheet": "Data"}
            if self.container == "named sheet"
            else {}
        )

    @staticmethod
    def _halves(column, cell, is_header):
        return (
            [cell] if column.type != "time" else [f"{cell} day", f"{cell} clock"] if is_header else cell.split(" ", 1)
        )

    def _cell(self, column, value, row):
        is_text_file = self.container in ("csv", "zip", "gzip")
        if value is None:
            return self.missing
        if column.type == "time":
            value = (
                value
                if self.times == "iso" and not is_text_file and self.container != "xml"
                else TIMES[self.times](value, row)
            )
        if isinstance(value, float) and is_text_file:
            return (f"{value:,}" if column.type == "number" else str(value)).translate(
                {ord(","): self.thousands, ord("."): self.decimal}
            )
        if column.type == "turbine" and "leading zeros" in self.extras:
            return value.replace("A0", "a_000")
        return f" {value.upper()} " if column.type in ("category", "boolean") and "shouting" in self.extras else value

    def write(self, table, rows):
        lines, stream = self.cells(table, rows), io.BytesIO()
        if self.container in ("xlsx", "named sheet", "xls"):
            book = (
                xlwt.Workbook()
                if self.container == "xls"
                else xlsxwriter.Workbook(
                    stream, {"default_date_format": "yyyy-mm-dd hh:mm", "strings_to_formulas": False}
                )
            )
            for name in ("Old", "Data") if self.container == "named sheet" else ("Data",):
                sheet = book.add_sheet(name) if self.container == "xls" else book.add_worksheet(name)
                for number, line in enumerate(lines[: 2 if name == "Old" else None]):
                    for place, cell in enumerate(line):
                        is_xls_time = self.container == "xls" and isinstance(cell, datetime)
                        sheet.write(
                            number, place, cell, *[xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm")] * is_xls_time
                        )
            book.save(stream) if self.container == "xls" else book.close()
        elif self.container == "xml":
            body = "".join(
                "<Row>"
                + "".join(
                    f'<Cell ss:Index="{n}"><Data ss:Type="String">{escape(str(cell))}</Data></Cell>'
                    for n, cell in enumerate(line, 1)
                    if cell != ""
                )
                + "</Row>"
                for line in lines
            )
            space = "urn:schemas-microsoft-com:office:spreadsheet"
            stream.write(
                f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Worksheet '
                f'ss:Name="Data"><Table>{body}</Table></Worksheet></Workbook>'.encode()
            )
        elif self.container == "parquet":
            pd.DataFrame(rows).to_parquet(stream)
        else:
            csv.writer(text := io.StringIO(), delimiter=self.delimiter, lineterminator=self.newline).writerows(lines)
            data = text.getvalue().encode(self.encoding)
            if self.container != "zip":
                return gzip.compress(data) if self.container == "gzip" else data
            with zipfile.ZipFile(stream, "w") as archive:
                archive.writestr("export/data.csv", data)
        return stream.getvalue()
