"""Builds the SQL that reads a file's number columns in their stored units."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from uptower.errors import DataError
from uptower.farm.contracts import Column
from uptower.farm.units import CURRENCY, DOLLARS, SAME, UNITS, unit_key
from uptower.ingest.values.numbers import MISSING_NUMBERS, number_sql, settle_decimal_marks
from uptower.ingest.values.quantities import DIGITS, Shape, converted_sql, find_shapes, shaped_sql
from uptower.sql import Connection

SAMPLE_CELLS, READINESS_ROWS = 2000, 200_000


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
    def written(self) -> str:
        """The bare number in a cell, or null."""
        return number_sql(self.cell, self.mark) if self.is_text else f"{self.cell}::double"

    def stored(self, interval_s: str) -> str:
        """A unit in a cell comes before the column's."""
        units = UNITS.get(self.column.unit or "", {})
        own = units.get(self.unit or "", SAME)
        plain = converted_sql(self.written, own, interval_s)
        if not self.shapes:
            return plain
        conversions = {text: (shape.sign, units.get(shape.unit, own)) for text, shape in self.shapes.items()}
        return f"coalesce({plain}, {shaped_sql(self.cell, self.mark, conversions, interval_s)})"


def read_cells(
    connection: Connection, columns: list[NumberColumn], decimal: str | None, delimiter: str | None, file_name: str
) -> None:
    """Finds each text column's shapes and decimal mark."""
    texts = [column for column in columns if column.is_text]
    for own in texts:
        own.shapes = find_shapes(connection, own.cell, UNITS.get(own.column.unit or "", {}))
    samples = {} if decimal else {own.label: _numbers_with_marks(connection, own) for own in texts}
    marks = settle_decimal_marks(dict(samples), delimiter, file_name)
    for own in texts:
        own.mark = decimal or marks[own.label]


def _numbers_with_marks(connection: Connection, own: NumberColumn) -> list[str]:
    query = f"select {own.cell} from cells where contains({own.cell}, ',') or contains({own.cell}, '.')"
    cells = [text for (text,) in connection.execute(f"{query} limit {SAMPLE_CELLS}").fetchall()]
    return re.findall(DIGITS, "|".join(cells)) if own.shapes else cells


def readiness_unit(connection: Connection, ready: NumberColumn, interval_s: int) -> str | None:
    """A turbine is mostly ready for the whole interval, so the commonest reading is also the largest, and shows the unit."""
    ((commonest, top),) = connection.execute(f"""
        select mode(reading), quantile_disc(reading, 0.999) from (
            select {ready.written} as reading from cells limit {READINESS_ROWS}
        ) where reading > 0 and reading not in {MISSING_NUMBERS}""").fetchall()
    wholes: Mapping[float, str | None] = {1: "flag", 100: "percent", interval_s / 60: "minutes", interval_s: None}
    if commonest is None or top > 1.01 * commonest:
        return None
    return wholes.get(commonest)


def require_one_currency(own: NumberColumn, farm_currency: str, file_name: str) -> None:
    """Nothing is converted, so sums in two currencies would be wrong."""
    stated = {own.unit, unit_key(farm_currency), *(shape.unit for shape in own.shapes.values())} & UNITS[
        CURRENCY
    ].keys()
    if len(stated - {"dollars"} if stated & set(DOLLARS) else stated) > 1:
        names = " and ".join(sorted(str(name).upper() for name in stated))
        raise DataError(
            f'{file_name}, column "{own.label}": it and the farm\'s `currency` state {names}.\n'
            "Nothing is converted: export the costs in one currency, and give that as `currency` in farm.yml."
        )
