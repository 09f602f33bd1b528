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
WHOLE_FARM = ("all", "allturbines", "farm", "wholefarm", "windfarm", "park", "windpark", "plant", "site", "alle")
"""How it may be written, squashed."""

TURBINE_ALIASES = ("turbine id", "turbine name", "wind turbine", "wind turbine name", "wtg", "wtg id", "wec", "asset")
BOOLEAN_WORDS: dict[str, tuple[str, ...]] = {
    "true": ("yes", "y", "t", "1", "1.0"),
    "false": ("no", "n", "f", "0", "0.0"),
}

NO_MEAN = re.compile(
    r"max|min(?!al|[)\]]|ute|s?\b[ _]*(av|mean))|st\.?d|dev|sigma|varian|turbulen|(?<![a-z])(sd|var)(?![a-z])|(?-i:[a-z]SD(?![a-z]))"
    r"|count|cnt|set.?p|(?<![wt])est|gust|ref|limit"
    r"|theor|model|expect|predict|forecast|simul|calc|curve|potential|poss|psbl",
    re.IGNORECASE,
)
"""In a heading: the column holds something else than a measured mean."""


def squash(text: str) -> str:
    """Drop case, spaces and punctuation, so that `Drop off` is `drop_off`."""
    return re.sub(r"[\W_º]+", "", text.casefold())


class Column(Settings):
    type: Literal["turbine", "text", "number", "time", "date", "month", "duration", "boolean", "category"]
    description: str
    required: bool = False
    unit: str | None = None
    aliases: tuple[str, ...] = ()
    last_aliases: tuple[str, ...] = ()
    """Headings that serve only where the file has no other, best first."""
    resembles: str | None = None
    """A pattern for headings that may be this column. `init` proposes one, and a check names one that goes unused."""
    is_a_mean: bool = True
    """If so, a heading that tells of a deviation, an extreme or a model does not resemble it."""
    range: tuple[float, float] | None = None
    range_relative_to: Literal["rated_power_kw", "interval_s"] | None = None
    values: dict[str, tuple[str, ...]] = {}  # noqa: RUF012
    if_absent: bool | None = None
    frozen_after_h: int | None = None
    may_be_location: bool = False
    may_be_all: bool = False
    may_be_month: bool = False
    """For a time or a date, whether `Oct-23` or `2023-10` stands for the start of that month."""
    is_end: bool = False
    """For a time or a date, whether it ends a span. `9999-12-31` is then no end."""
    is_detail: bool = False
    """If so, a cell that cannot be read is emptied, and its row is kept."""
    is_temperature: bool = False
    missing_values: tuple[float, ...] = ()
    """Markers that no real reading of this column could be."""
    times_category: str | None = None
    """For a stop timer, the category whose seconds it counts."""

    @property
    def all_aliases(self) -> tuple[str, ...]:
        return self.aliases + (TURBINE_ALIASES if self.type == "turbine" else ())

    def is_resembled_by(self, heading: str) -> bool:
        if not (self.resembles and re.search(self.resembles, heading, re.IGNORECASE)):
            return False
        return not (self.is_a_mean and NO_MEAN.search(heading))

    @property
    def vocabulary(self) -> dict[str, str]:
        """Each squashed word that a category or boolean may be written as, and what it stands for."""
        groups = [self.values, BOOLEAN_WORDS] if self.type == "boolean" else [self.values]
        return {squash(word): value for group in groups for value, words in group.items() for word in (value, *words)}


class InputContract(Settings):
    """One input table.

    Rows that share a `key` but differ are settled by `on_conflict`: one row stands (`last_row`), one file's rows stand
    (`last_file`), or all do (`keep_all`). Only under `last_file` may one file repeat a key often. If the table has columns
    for a `period`, it may do so once for each period.

    A series has an averaging interval, unless it `may_be_tariff` and has few rows. In a continuous table, a row years from
    all others is a stray. Where `every_row_counts`, a single bad row blocks the run, and so does a file with none
    unless it `may_be_empty`. A row is a blank form if the column that it is `unused_without` is empty.
    """

    name: str
    description: str
    listed_at: int
    columns: dict[str, Column]
    key: tuple[str, ...]
    on_conflict: Literal["last_row", "last_file", "keep_all"]
    one_of: tuple[str, ...] = ()
    ordered: tuple[str, str] | None = None
    period: tuple[str, ...] = ()
    is_series: bool = False
    may_be_tariff: bool = False
    is_continuous: bool = False
    every_row_counts: bool = False
    may_be_empty: bool = False
    unused_without: str | None = None

    @property
    def may_repeat_keys(self) -> bool:
        """Within one file, as a log or a list of tasks does."""
        return self.on_conflict == "last_file" and not self.period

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
