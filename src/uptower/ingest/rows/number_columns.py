"""Builds the SQL that reads a file's number columns in their stored units."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from uptower.errors import DataError
from uptower.farm.contracts import Column
from uptower.farm.units import CURRENCIES, CURRENCY, DOLLARS, SAME, UNITS, unit_key
from uptower.ingest.values.numbers import MISSING_NUMBERS, number_sql, settle_decimal_marks
from uptower.ingest.values.quantities import DIGITS, Shape, converted_sql, find_shapes, shaped_sql
from uptower.support.sql import Connection, scalar

SAMPLE_CELLS, READINESS_ROWS = 2000, 200_000
LEAST_WHOLE_STOPS = 3


@dataclass
class NumberColumn:
    """One column of the view `cells`, or a constant. `unit` is the one that is stated for it as a whole."""

    column: Column
    cell: str
    label: str
    is_text: bool
    unit: str | None = None
    mark: str = "."
    shapes: dict[str, Shape] = field(default_factory=dict)

    @property
    def may_be_thousands(self) -> bool:
        """People type it, in a unit of which thousands are usual."""
        stored = self.column.unit or ""
        is_typed = stored in ("MWh", CURRENCY) or (stored == "kW" and not self.column.range_relative_to)
        return is_typed and UNITS[stored].get(self.unit or "", SAME).factor <= 1

    @property
    def written(self) -> str:
        """The bare number in a cell, or null."""
        return number_sql(self.cell, self.mark) if self.is_text else f"{self.cell}::double"

    def stored(self, interval_s: str) -> str:
        """A unit in a cell comes before the column's.

        A share under a heading in percent may be 97, or 0.97 in a cell that shows as percent, so staging goes by its size.
        """
        units = UNITS.get(self.column.unit or "", {})
        as_written = SAME if self.column.unit == "share" else units.get(self.unit or "", SAME)
        plain = converted_sql(self.written, as_written, interval_s)
        if not self.shapes:
            return plain
        conversions = {text: (shape.sign, units.get(shape.unit, as_written)) for text, shape in self.shapes.items()}
        return f"coalesce({plain}, {shaped_sql(self.cell, self.mark, conversions, interval_s)})"


def read_cells(
    connection: Connection, columns: list[NumberColumn], decimal: str | None, delimiter: str | None, file_name: str
) -> None:
    """Finds each text column's shapes and decimal mark."""
    texts = [column for column in columns if column.is_text]
    for column in texts:
        column.shapes = find_shapes(connection, column.cell, UNITS.get(column.column.unit or "", {}))
    samples = {} if decimal else {column.label: _numbers_with_marks(connection, column) for column in texts}
    may_be_thousands = [column.label for column in texts if column.may_be_thousands]
    marks = settle_decimal_marks(dict(samples), delimiter, file_name, may_be_thousands)
    for column in texts:
        column.mark = decimal or marks[column.label]


def _numbers_with_marks(connection: Connection, column: NumberColumn) -> list[str]:
    query = f"select {column.cell} from cells where contains({column.cell}, ',') or contains({column.cell}, '.')"
    cells = [text for (text,) in connection.execute(f"{query} limit {SAMPLE_CELLS}").fetchall()]
    return re.findall(DIGITS, "|".join(cells)) if column.shapes else cells


def settle_time_units(connection: Connection, numbers: Mapping[str, NumberColumn], interval_s: int) -> None:
    """Gives readiness and stop timers the unit that their values show, where none is stated.

    A turbine is mostly ready for the whole interval, so the commonest reading is also the largest. A timer is in the unit
    of its file's readiness, or else of a stop that fills many intervals.
    """
    ready = numbers.get("ready_s")
    if ready and not ready.unit:
        ready.unit = _whole_interval_unit(connection, ready, interval_s, 1)
    elif (
        ready and ready.unit in ("percent", "pct") and _whole_interval_unit(connection, ready, interval_s, 1) == "flag"
    ):
        ready.unit = "share"  # cells that a spreadsheet shows as percent
    for name, column in numbers.items():
        if (column.column.times_category or name == "stopped_s") and not column.unit:
            shown = _whole_interval_unit(connection, column, interval_s, LEAST_WHOLE_STOPS)
            column.unit = shown or (
                ready.unit if ready and _largest(connection, column) <= _largest(connection, ready) else None
            )


def _largest(connection: Connection, column: NumberColumn) -> float:
    return float(scalar(connection, f"select quantile_disc(reading, 0.999) from ({_readings(column)})") or 0)


def _readings(column: NumberColumn) -> str:
    sample = f"select {column.written} as reading from cells limit {READINESS_ROWS}"
    return f"from ({sample}) where reading > 0 and isfinite(reading) and reading not in {MISSING_NUMBERS}"


def _whole_interval_unit(connection: Connection, column: NumberColumn, interval_s: int, least_count: int) -> str | None:
    query = f"select reading from ({_readings(column)}) group by all having count(*) >= {least_count}"
    commonest = scalar(connection, f"{query} order by count(*) desc, reading desc limit 1")
    wholes: Mapping[float, str | None] = {1: "flag", 100: "percent", interval_s / 60: "minutes", interval_s: None}
    if commonest is None or _largest(connection, column) > 1.01 * commonest:
        return None
    return wholes.get(commonest)


def settle_currency(column: NumberColumn, beside: Sequence[str], farm_currency: str, file_name: str) -> set[str]:
    """Nothing is converted, so sums in two currencies would be wrong. `beside` are the values of a column of currencies.

    Gives the currency that is stated, if any.
    """
    beside = [unit for unit in map(unit_key, beside) if unit in UNITS[str(column.column.unit)]]
    if len({UNITS[str(column.column.unit)][unit] for unit in beside}) > 1:
        raise DataError(
            f'{file_name}, column "{column.label}": its rows are in several units: {", ".join(sorted(beside))}.\n'
            "Pick one with `where` in this source in farm.yml."
        )
    column.unit = column.unit or next(iter(beside), None)
    units = {column.unit or "", *beside, unit_key(farm_currency), *(shape.unit for shape in column.shapes.values())}
    stated = {re.sub("[mk]wh$", "", unit) for unit in units} & set(CURRENCIES)
    if len(stated - {"dollars"} if stated & set(DOLLARS) else stated) > 1:
        names = " and ".join(sorted(str(name).upper() for name in stated))
        raise DataError(
            f'{file_name}, column "{column.label}": it, its rows and the farm\'s `currency` state {names}.\n'
            "Nothing is converted: export the amounts in one currency, and give that as `currency` in farm.yml."
        )
    return stated - {"dollars"}
