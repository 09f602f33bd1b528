"""The input tables, as declared in `data_contracts/`. The reader, the checks and the docs derive from these."""

import re
from copy import deepcopy
from functools import cache
from typing import Any, Literal

from uptower.farm.units import UNITS, Conversion
from uptower.support.resources import data_folder, read_shipped_yaml
from uptower.support.yaml_models import Settings


def _declarations() -> dict[str, dict[str, Any]]:
    return {file.stem: read_shipped_yaml(file) for file in data_folder("data_contracts").glob("*.yml")}


_DECLARED = _declarations()
TABLES = tuple(sorted(_DECLARED, key=lambda table: _DECLARED[table]["listed_at"]))
"""One for each file in `data_contracts/`, in the order in which settings, messages and docs list them."""
ALL_TURBINES = "*"
"""How a row about every turbine is stored."""

TURBINE_ALIASES = ("turbine id", "turbine name", "wind turbine", "wind turbine name", "wtg", "wtg id", "wec", "asset")
BOOLEAN_WORDS: dict[str, tuple[str, ...]] = {
    "true": ("yes", "y", "t", "1", "1.0"),
    "false": ("no", "n", "f", "0", "0.0"),
}

_NO_MEAN = re.compile(r"max|min(?!al|[)\]])|std|dev|count|cnt|set.?p|est|gust|ref|tot", re.IGNORECASE)


def squash(text: str) -> str:
    """Drop case, spaces and punctuation, so that `Drop off` is `drop_off`."""
    return re.sub(r"[\W_º]+", "", text.casefold())


class Column(Settings):
    type: Literal["turbine", "text", "number", "time", "date", "month", "duration", "boolean", "category"]
    description: str
    required: bool = False
    unit: str | None = None
    aliases: tuple[str, ...] = ()
    resembles: str | None = None
    """A pattern for headings that may be this column. `init` proposes one, and a check names one that goes unused."""
    range: tuple[float, float] | None = None
    range_relative_to: Literal["rated_power_kw", "interval_s"] | None = None
    values: dict[str, tuple[str, ...]] = {}  # noqa: RUF012
    if_absent: bool | None = None
    frozen_after_h: int | None = None
    may_be_location: bool = False
    may_be_all: bool = False
    times_category: str | None = None
    """For a stop timer, the category whose seconds it counts."""

    @property
    def all_aliases(self) -> tuple[str, ...]:
        return self.aliases + (TURBINE_ALIASES if self.type == "turbine" else ())

    def is_resembled_by(self, heading: str) -> bool:
        return bool(
            self.resembles and re.search(self.resembles, heading, re.IGNORECASE) and not _NO_MEAN.search(heading)
        )

    @property
    def vocabulary(self) -> dict[str, str]:
        """Each squashed word that a category or boolean may be written as, and what it stands for."""
        groups = [self.values, BOOLEAN_WORDS] if self.type == "boolean" else [self.values]
        return {squash(word): value for group in groups for value, words in group.items() for word in (value, *words)}


class InputContract(Settings):
    """One input table.

    Rows that share a `key` but differ are settled by `on_conflict`: one row stands (`last_row`), one file's rows stand
    (`last_file`), or all do (`keep_all`). A series has a fixed averaging interval. In a continuous table, a row years from
    all others is a stray. Where `every_row_counts`, a single bad row blocks the run, and so does a file with none
    unless it `may_be_empty`.
    """

    name: str
    description: str
    listed_at: int
    columns: dict[str, Column]
    key: tuple[str, ...]
    on_conflict: Literal["last_row", "last_file", "keep_all"]
    one_of: tuple[str, ...] = ()
    ordered: tuple[str, str] | None = None
    is_series: bool = False
    is_continuous: bool = False
    every_row_counts: bool = False
    may_be_empty: bool = False

    def title_of(self, name: str) -> str:
        """A signal goes by the site's own name for it."""
        return self.columns[name].description if name.startswith("signal_") else name

    def units_of(self, name: str) -> dict[str, Conversion]:
        """Those that a column may be written in. Energy and shares of an interval need a series."""
        units = UNITS.get(self.columns[name].unit or "", {})
        return {
            unit: conversion for unit, conversion in units.items() if self.is_series or not conversion.interval_power
        }

    @property
    def timers(self) -> list[str]:
        return [name for name, column in self.columns.items() if column.times_category]

    def of_type(self, *types: str) -> list[str]:
        return [name for name, column in self.columns.items() if column.type in types]


@cache
def contract(table: str) -> InputContract:
    declared = deepcopy(_DECLARED[table])
    for name, column in declared["columns"].items():
        if "values_of" in column:  # another table's column of the same name
            column["values"] = contract(column.pop("values_of")).columns[name].values
    return InputContract(name=table, **declared)
