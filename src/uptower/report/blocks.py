"""What a section is made of, and how its figures are written."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, ClassVar, NamedTuple

import pandas as pd

from uptower.farm.output_contracts import glossary

Format = Callable[[Any], str]
Columns = Mapping[str, Format | tuple[str, Format]]
"""Each shown column's format. Its heading is its contract's label, unless one stands before the format."""
UNKNOWN = "\N{EN DASH}"


def number(value: float, decimals: int | None = None) -> str:
    """Three significant digits, unless told otherwise; whole numbers are never cut."""
    if pd.isna(value) or math.isinf(value):
        return UNKNOWN
    if decimals is None:
        decimals = 0 if value == 0 else min(max(2 - math.floor(math.log10(abs(value))), 0), 4)
    return f"{value:z,.{decimals}f}"


def whole(value: float) -> str:
    return number(value, 0)


def tenths(value: float) -> str:
    return number(value, 1)


def percent(share: float, decimals: int = 1) -> str:
    return UNKNOWN if pd.isna(share) else f"{100 * share:z.{decimals}f}%"


def interval(low: float, high: float, write: Format = number) -> str:
    return f"90% interval {write(low)} to {write(high)}"


def bounds(write: Format = number) -> Columns:
    """A table's columns for the interval of the one before them."""
    return {"low": ("90% from", write), "high": ("to", write)}


def counted(count: float, noun: str) -> str:
    return f"{whole(count)} {noun}{'' if count == 1 else 's'}"


def money(currency: str) -> Format:
    return lambda amount: f"{whole(amount)} {currency}".strip()


def month_name(time: date) -> str:
    return f"{time:%b %Y}"


def words(name: str) -> str:
    """One of our own snake-case names, for a reader."""
    text = name.replace("_", " ")
    return text[:1].upper() + text[1:]


def label_of(column: str) -> str:
    return glossary()[column].label or words(column)


def day(time: date) -> str:
    return f"{time.day} {time:%b %Y}"


def local_time(zone: str) -> Format:
    return lambda time: f"{time.tz_convert(zone):%Y-%m-%d %H:%M}"


@dataclass(frozen=True)
class Text:
    kind: ClassVar[str] = "text"
    text: str
    is_warning: bool = False


@dataclass(frozen=True)
class Link:
    kind: ClassVar[str] = "link"
    text: str
    target: str


@dataclass(frozen=True)
class Chart:
    kind: ClassVar[str] = "chart"
    title: str
    spec: dict[str, Any]
    note: str = ""


class Cell(NamedTuple):
    """`value` is what it sorts by and downloads as, where that is not its text. It may name a turbine or a stop."""

    text: str
    value: str | None
    is_number: bool
    turbine: str | None = None
    event_id: int | None = None


@dataclass(frozen=True)
class Table:
    """Only the first `most` rows are shown."""

    kind: ClassVar[str] = "table"
    title: str
    frame: pd.DataFrame
    columns: Columns
    note: str = ""
    most: int = 200
    is_picked: bool = False
    """Whether a row shows only while its `turbine` is the one picked."""

    @property
    def _labelled(self) -> dict[str, tuple[str, Format]]:
        return {
            name: form if isinstance(form, tuple) else (label_of(name), form) for name, form in self.columns.items()
        }

    @property
    def headings(self) -> list[tuple[str, bool]]:
        """Each heading, and whether its column holds numbers."""
        return [(title, pd.api.types.is_numeric_dtype(self.frame[name])) for name, (title, _) in self._labelled.items()]

    @property
    def rows(self) -> list[tuple[str | None, list[Cell]]]:
        """Each with its turbine, if that picks it."""
        shown = self.frame.head(self.most)
        columns = [self._cells(shown, name, write) for name, (_, write) in self._labelled.items()]
        turbines = shown["turbine"] if self.is_picked else [None] * len(shown)
        return [(turbine, cells) for turbine, *cells in zip(turbines, *columns, strict=True)]

    @staticmethod
    def _cells(shown: pd.DataFrame, name: str, write: Format) -> list[Cell]:
        is_number, nothing = pd.api.types.is_numeric_dtype(shown[name]), [None] * len(shown)
        turbines = shown[name] if name == "turbine" else nothing
        events = shown["event_id"].fillna(0) if name == "started_at" and "event_id" in shown else nothing
        return [
            Cell(UNKNOWN, "", is_number)
            if pd.isna(value)
            else Cell(write(value), _sortable(value), is_number, turbine, event and int(event))
            for value, turbine, event in zip(shown[name], turbines, events, strict=True)
        ]


def _sortable(value: object) -> str | None:
    if isinstance(value, date):
        return value.isoformat()
    return f"{value:.8g}" if isinstance(value, int | float) and not isinstance(value, bool) else None


@dataclass(frozen=True)
class Fold:
    kind: ClassVar[str] = "fold"
    title: str
    blocks: Sequence["Block | None"]


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    note: str


@dataclass(frozen=True)
class Figures:
    kind: ClassVar[str] = "figures"
    figures: Sequence[Figure]


class Pin(NamedTuple):
    """Its place is in percent of the map's width and height."""

    turbine: str
    x: float
    y: float
    state: str


@dataclass(frozen=True)
class FarmMap:
    """`states` gives each one's colour and sign, so that colour alone tells nothing."""

    kind: ClassVar[str] = "map"
    pins: Sequence[Pin]
    states: Mapping[str, tuple[str, str]]
    note: str


Block = Text | Link | Chart | Table | Fold | Figures | FarmMap


@dataclass(frozen=True)
class Section:
    """Opens with its finding in one sentence."""

    anchor: str
    title: str
    finding: str
    blocks: Sequence[Block | None] = ()
    choices: Sequence[str] = ()
    """The turbines of its picker, if it has one."""


@dataclass(frozen=True)
class Page:
    """`sections` are by the name of the period that they speak of, or under `None`."""

    name: str
    title: str
    sections: Mapping[str | None, Sequence[Section]]
