"""Numbers that carry a unit, a currency or an accountant's minus in their cell, as SQL in the stored unit.

A column has few shapes, such as `(#) kW`, however many numbers. Each shape is read once in Python.
"""

import re
from collections.abc import Mapping
from typing import NamedTuple

from uptower.farm.units import Conversion, unit_key
from uptower.ingest.values.numbers import number_sql
from uptower.support.sql import Connection, literal

DIGITS = "[0-9](?:[0-9.,'\u2019 \u00a0\u202f]*[0-9])?"
MOST_SHAPES = 50
_NOT_PLAIN = r"[^-+0-9.,eE ]|[0-9] *- *$"
_SHAPE = re.compile(r"(?P<before>[^#.,]*)#(?P<after>[^#.,]*\.?)")
_MINUS = re.compile("[-\u2212]")


class Shape(NamedTuple):
    """`unit` is empty where the cell states none."""

    sign: int
    unit: str


def find_shapes(connection: Connection, cell: str, units: Mapping[str, Conversion]) -> dict[str, Shape]:
    """The commonest in the view `cells`, of those that can be read. Any other cell stays unreadable."""
    found = connection.execute(f"""
        select {_shape_sql(cell)} from cells where regexp_matches({cell}, {literal(_NOT_PLAIN)})
        group by all order by count(*) desc, 1 limit {MOST_SHAPES}""").fetchall()
    shapes = {text: _read_shape(text) for (text,) in found}
    return {text: shape for text, shape in shapes.items() if shape and (shape.unit in units or shape == (-1, ""))}


def _shape_sql(cell: str) -> str:
    return f"regexp_replace({cell}, {literal(DIGITS)}, '#')"


def _read_shape(text: str) -> Shape | None:
    parts = _SHAPE.fullmatch(text.strip())
    if not parts or re.search(r"[<>~*?=!]", text):
        return None
    before, after = parts["before"].strip(), parts["after"].strip()
    is_bracketed = "(" in before and ")" in after
    has_minus = bool(_MINUS.search(before) or _MINUS.match(after) or _MINUS.match(after[-1:]))
    return Shape(-1 if is_bracketed or has_minus else 1, unit_key(before + after))


def converted_sql(number: str, conversion: Conversion, interval_s: str) -> str:
    factor, offset, interval_power = conversion
    scale = {1: f" * {interval_s}", -1: f" / {interval_s}", 0: ""}[interval_power]
    return f"(({number}{f' + {offset}' if offset else ''}) * {factor}::double{scale})"


def shaped_sql(cell: str, mark: str, conversions: Mapping[str, tuple[int, Conversion]], interval_s: str) -> str:
    """`conversions` gives each shape's sign and conversion. Null for a cell of another shape."""
    digits = number_sql(f"regexp_extract({cell}, {literal(DIGITS)})", mark)
    cases = " ".join(
        f"when {literal(text)} then {converted_sql(f'{sign} * {digits}', conversion, interval_s)}"
        for text, (sign, conversion) in conversions.items()
    )
    return f"(case {_shape_sql(cell)} {cases} end)"
