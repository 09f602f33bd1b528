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


_METHODS = {
    "signal_trend": "A rising signal",
    "fleet": "The fleet's wear",
    "exponential": "Exponential wear",
    "crack_growth": "Crack growth",
    "past_alarms": "The share of past alarms that did",
    "last_year": "The same as last year",
    "year_ahead": "All years on record",
    "past_share": "The past share of failing weeks",
}


def method_words(name: str) -> str:
    """A model or a plain rule, for a reader."""
    return _METHODS.get(name, words(name))


def label_of(column: str) -> str:
    return glossary()[column].label or words(column)


def days(first: date, last: date) -> str:
    return f"{day(first)} to {day(last)}"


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


@dataclass(frozen=True)
class Table:
    """Only the first `most` rows are shown, and its download has them all.

    `decimals` names a column that gives the digits of each row's numbers. `part` names one by which the download is kept
    in parts, so that long lists which overlap share them.
    """

    kind: ClassVar[str] = "table"
    title: str
    frame: pd.DataFrame
    columns: Columns
    note: str = ""
    most: int = 200
    decimals: str | None = None
    part: str | None = None

    @property
    def labelled(self) -> dict[str, tuple[str, Format]]:
        return {
            name: form if isinstance(form, tuple) else (label_of(name), form) for name, form in self.columns.items()
        }

    @property
    def is_cut(self) -> bool:
        return len(self.frame) > self.most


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
