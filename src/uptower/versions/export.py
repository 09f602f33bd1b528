"""`uptower table`: picks a table's rows, and writes them as CSV, Parquet or Excel."""

import csv
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any, TextIO
from zoneinfo import ZoneInfo

import duckdb

from uptower.errors import DataError, SettingsError, suggest
from uptower.farm.contracts import contract
from uptower.support.sql import identifier, literal

Relation = duckdb.DuckDBPyRelation
_EXCEL_ROWS, _BATCH_ROWS = 1_048_575, 50_000
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_FIRST_DAY, _LAST_DAY = date(1900, 1, 1), date(2200, 1, 1)
_SPANS = (
    ("started_at", "ended_at"),
    ("opened_at", "closed_at"),
    ("period_start", "period_end"),
    ("first_day", "last_day"),
)


@dataclass(frozen=True)
class Picking:
    """`first` and `last` are days in `zone`, and both count. `known` has the farm's turbines."""

    turbines: Sequence[str]
    first: date | None
    last: date | None
    zone: str
    known: Sequence[str]

    def of(self, rows: Relation, name: str) -> Relation:
        if self.first and self.last and self.last < self.first:
            raise SettingsError(f"--to {self.last} is before --from {self.first}. Swap them.")
        if self.turbines:
            if "turbine" not in rows.columns:
                raise SettingsError(f"--turbine: `{name}` has no turbines. Leave it out.")
            # A row with no turbine is about them all.
            rows = rows.filter(f"coalesce(turbine in ({', '.join(map(literal, self._names()))}), true)")
        return self._in_time(rows, name) if self.first or self.last else rows

    def _names(self) -> Iterator[str]:
        by_case = {name.casefold(): name for name in self.known} | {name: name for name in self.known}
        for asked in self.turbines:
            if not (found := by_case.get(asked) or by_case.get(asked.casefold())):
                raise SettingsError(f"--turbine: the farm has no `{asked}`. {suggest(asked, self.known)}")
            yield found

    def _in_time(self, rows: Relation, name: str) -> Relation:
        """A row that has a day goes by that. A month or a span is picked, whole, if any of it lies within."""
        kinds = {column: str(kind) for column, kind in zip(rows.columns, rows.types, strict=True)}
        timed = [column for column, kind in kinds.items() if kind.startswith(("DATE", "TIMESTAMP"))]
        if not timed:
            raise SettingsError(f"--from and --to: `{name}` has no times or days. Leave them out.")
        spans = [span for span in _SPANS if {*span} <= {*timed} and "day" not in timed]
        start = spans[0][0] if spans else "day" if "day" in timed else timed[0]
        end = f"coalesce({identifier(spans[0][1])}, {identifier(start)})" if spans else identifier(start)
        end += {"month": " + to_months(1)", "first_day": " + 1" * (end.endswith('"first_day")'))}.get(start, "")
        conditions = []
        if self.first:
            edge = self._edge(max(self.first, _FIRST_DAY), kinds[start])
            conditions.append(f"({end} > {edge} or {identifier(start)} >= {edge})")
        if self.last:
            conditions.append(
                f"{identifier(start)} < {self._edge(min(self.last, _LAST_DAY) + timedelta(days=1), kinds[start])}"
            )
        return rows.filter(" and ".join(conditions))

    def _edge(self, day: date, kind: str) -> str:
        moment = datetime.combine(day, time(), ZoneInfo(self.zone)).astimezone(ZoneInfo("UTC"))
        return f"date '{day}'" if kind == "DATE" else f"'{moment:%Y-%m-%d %H:%M:%S}'::{kind}"


def _rows(table: Relation) -> Iterator[tuple[Any, ...]]:
    """The header, then the rows, with times as UTC without a zone."""
    kinds = zip(table.columns, table.types, strict=True)
    plain = table.select(", ".join(identifier(name) + "::timestamp" * ("ZONE" in str(kind)) for name, kind in kinds))
    yield tuple(table.columns)
    for batch in plain.to_arrow_reader(_BATCH_ROWS):
        yield from zip(*(column.to_pylist() for column in batch.columns), strict=True)


def write_csv(rows: Relation, stream: TextIO, *, for_spreadsheets: bool = False) -> None:
    """`for_spreadsheets` puts an apostrophe before text that a spreadsheet would run as a formula."""

    def cell(value: Any) -> Any:
        if isinstance(value, datetime):
            return value.isoformat() + "Z"
        if isinstance(value, bool):
            return str(value).lower()
        if for_spreadsheets and isinstance(value, str) and value.startswith(_FORMULA_STARTS):
            return "'" + value
        return value

    csv.writer(stream, lineterminator="\n").writerows(map(cell, row) for row in _rows(rows))


def export_table(rows: Relation, name: str, target: Path, answered_on: date | None = None) -> None:
    """With `answered_on`, a workbook gains columns for the site's answers, which are dated so until it says otherwise."""
    suffix = target.suffix.lower()
    if suffix not in (".csv", ".parquet", ".xlsx"):
        raise SettingsError(f"{target}: cannot tell the format. End the name in .csv, .parquet or .xlsx.")
    partial = target.with_name(f".{target.name}.partial")
    try:
        if suffix == ".parquet":
            rows.write_parquet(str(partial))
        elif suffix == ".xlsx":
            _write_excel(
                _with_answer_columns(rows, answered_on) if answered_on else rows, name, partial, bool(answered_on)
            )
        else:
            with partial.open("w", encoding="utf-8", newline="") as stream:
                write_csv(rows, stream, for_spreadsheets=True)
        partial.replace(target)
    except (OSError, duckdb.IOException) as error:
        raise DataError(
            f"{target}: cannot be written ({getattr(error, 'strerror', error)}). Choose another place."
        ) from None
    finally:
        partial.unlink(missing_ok=True)


def _with_answer_columns(jobs: Relation, answered_on: date) -> Relation:
    """They stand just after the job and why it is one."""
    first = "rank, job, action, reason, due_by"
    answers = (
        f"null::varchar as decision, date '{answered_on}' as decided_at, null::date as until, "
        "null::varchar as note, null::varchar as author"
    )
    return jobs.select(f"{first}, {answers}, * exclude ({first})")


def _add_drop_downs(book: Any, sheet: Any, header: Sequence[str], rows: int) -> None:
    a_day = {"validate": "date", "criteria": ">", "value": date(2000, 1, 1)}
    rules = {
        "decision": {
            "validate": "list",
            "source": list(contract("decisions").columns["decision"].values),
            "input_message": "Pick an answer. Then save this file in the folder `decisions` beside farm.yml.",
        },
        "decided_at": a_day | {"input_message": "The day of the answer. Change it if the work was done later."},
        "until": a_day | {"input_message": "The last day on which it is accepted or postponed."},
    }
    for name in (*rules, "note", "author"):
        sheet.write_string(0, header.index(name), name, book.add_format({"bold": True, "bg_color": "#FFF2CC"}))
    for name, rule in rules.items():
        sheet.data_validation(1, header.index(name), max(rows, 1), header.index(name), rule)
    sheet.set_column(0, 0, 6)
    sheet.set_column(header.index("reason"), header.index("reason"), 60, book.add_format({"text_wrap": True}))


def _write_excel(table: Relation, name: str, target: Path, has_answers: bool) -> None:
    import xlsxwriter

    if (count := len(table)) > _EXCEL_ROWS:
        raise SettingsError(
            f"{name} has {count:,} rows, more than a sheet holds. Filter it, or write .csv or .parquet."
        )
    header, *rows = _rows(table)
    with target.open("wb") as stream, xlsxwriter.Workbook(stream, {"nan_inf_to_errors": True}) as book:
        sheet = book.add_worksheet(name[:31])
        day, moment = (book.add_format({"num_format": form}) for form in ("yyyy-mm-dd", 'yyyy-mm-dd hh:mm:ss" UTC"'))
        for row_no, row in enumerate([header, *rows]):
            for column_no, value in enumerate(row):
                if isinstance(value, str):
                    sheet.write_string(row_no, column_no, value)  # never a formula or a link
                elif isinstance(value, date):
                    sheet.write_datetime(row_no, column_no, value, moment if isinstance(value, datetime) else day)
                elif value is not None:
                    sheet.write(row_no, column_no, value)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(header) - 1)
        sheet.set_column(0, len(header) - 1, 24)
        if has_answers:
            _add_drop_downs(book, sheet, header, len(rows))
