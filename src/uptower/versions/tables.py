"""Writes output tables: into a draft as Parquet, and out of a version as CSV, Parquet or Excel."""

import csv
import shutil
from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

import duckdb

from uptower.errors import DataError, SettingsError
from uptower.support.sql import Connection, connect, identifier, read_parquet, write_parquet

if TYPE_CHECKING:
    import pandas as pd

_EXCEL_ROWS = 1_048_575
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def store_frame(connection: Connection, frame: "pd.DataFrame", name: str, folder: Path) -> int:
    """As the table `name`, with the columns and types of its contract. One that the frame lacks is empty."""
    from uptower.farm.output_contracts import output_tables

    columns = output_tables()[name].columns
    if undeclared := [column for column in frame if column not in columns]:
        raise ValueError(f"The contract of `{name}` lacks the columns {undeclared}.")
    connection.register("frame", frame.reset_index(drop=True))
    typed = [
        f"{identifier(heading) if heading in frame else 'null'}::{column.type} as {identifier(heading)}"
        for heading, column in columns.items()
    ]
    return store_table(
        connection, f"(select {', '.join(typed)} from frame)", folder / "tables" / f"{name}.parquet", sort=False
    )


def store_table(connection: Connection, relation: str, target: Path, *, sort: bool = True) -> int:
    """Times are marked as UTC. Numbers keep 11 digits, so that a rebuild's parallel sums come out equal."""
    target.parent.mkdir(parents=True, exist_ok=True)
    query = f"{_as_stored(connection, relation)} {'order by all' if sort else ''}"
    return write_parquet(connection, query, target)


def _rows(path: Path) -> Iterator[tuple[Any, ...]]:
    """The header, then the rows, with times as UTC without a zone."""
    with connect() as connection:
        try:
            table = connection.sql(f"select * from {read_parquet([path])}")
            columns = [
                identifier(name) + ("::timestamp" if "ZONE" in str(kind) else "")
                for name, kind in zip(table.columns, table.types, strict=True)
            ]
            yield tuple(table.columns)
            yield from table.select(", ".join(columns)).fetchall()
        except duckdb.Error:
            raise DataError(f"{path}: is damaged. Restore it, or delete that version's folder and run again.") from None


def write_csv(path: Path, stream: TextIO, *, for_spreadsheets: bool = False) -> None:
    """`for_spreadsheets` puts an apostrophe before text that a spreadsheet would run as a formula."""

    def cell(value: Any) -> Any:
        if isinstance(value, datetime):
            return value.isoformat() + "Z"
        if isinstance(value, bool):
            return str(value).lower()
        if for_spreadsheets and isinstance(value, str) and value.startswith(_FORMULA_STARTS):
            return "'" + value
        return value

    csv.writer(stream, lineterminator="\n").writerows(map(cell, row) for row in _rows(path))


def export_table(path: Path, target: Path) -> None:
    suffix = target.suffix.lower()
    if suffix not in (".csv", ".parquet", ".xlsx"):
        raise SettingsError(f"{target}: cannot tell the format. End the name in .csv, .parquet or .xlsx.")
    partial = target.with_name(f".{target.name}.partial")
    try:
        if suffix == ".parquet":
            shutil.copyfile(path, partial)
        elif suffix == ".xlsx":
            _write_excel(path, partial)
        else:
            with partial.open("w", encoding="utf-8", newline="") as stream:
                write_csv(path, stream, for_spreadsheets=True)
        partial.replace(target)
    except OSError as error:
        raise DataError(f"{target}: cannot be written ({error.strerror}). Choose another place.") from None
    finally:
        partial.unlink(missing_ok=True)


def _write_excel(path: Path, target: Path) -> None:
    import xlsxwriter

    header, *rows = _rows(path)
    if len(rows) > _EXCEL_ROWS:
        raise SettingsError(f"{path.stem} has {len(rows):,} rows, more than a sheet holds. Write .csv or .parquet.")
    with target.open("wb") as stream, xlsxwriter.Workbook(stream, {"nan_inf_to_errors": True}) as book:
        sheet = book.add_worksheet(path.stem[:31])
        day, time = (book.add_format({"num_format": form}) for form in ("yyyy-mm-dd", 'yyyy-mm-dd hh:mm:ss" UTC"'))
        for row_no, row in enumerate([header, *rows]):
            for column_no, value in enumerate(row):
                if isinstance(value, str):
                    sheet.write_string(row_no, column_no, value)  # never a formula or a link
                elif isinstance(value, date):
                    sheet.write_datetime(row_no, column_no, value, time if isinstance(value, datetime) else day)
                elif value is not None:
                    sheet.write(row_no, column_no, value)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(header) - 1)
        sheet.set_column(0, len(header) - 1, 24)


def _as_stored(connection: Connection, relation: str) -> str:
    columns = []
    for name, kind, *_ in connection.execute(f"describe select * from {relation}").fetchall():
        column = identifier(name)
        value = {
            "TIMESTAMP": f"{column}::timestamptz",
            "DOUBLE": f"if(isnan({column}), null, printf('%.11g', if(abs({column}) < 1e-13, 0, {column}))::double)",
            "HUGEINT": f"{column}::bigint",
        }.get(kind, column)
        columns.append(f"{value} as {column}")
    return f"select {', '.join(columns)} from {relation}"


def digest_of(connection: Connection, relation: str) -> tuple[int, int]:
    """The count of rows, and a digest that depends neither on their order nor on a number's last digits."""
    kinds = connection.execute(f"describe select * from {relation}").fetchall()
    columns = [
        f"try_cast({identifier(name)} as float)" if kind == "DOUBLE" else identifier(name) for name, kind, *_ in kinds
    ]
    ((rows, digest),) = connection.execute(
        f"select count(*), sum(hash(hash({', '.join(columns)}))) from {relation}"
    ).fetchall()
    return rows, (digest or 0) % 2**64


def describe_table(connection: Connection, path: Path) -> dict[str, Any]:
    rows, digest = digest_of(connection, read_parquet([path]))
    return {"rows": rows, "digest": f"{digest:016x}"}
