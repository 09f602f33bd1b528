"""A table's cells: as a page shows them, and as its download holds them."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import quote

import numpy as np
import pandas as pd

from uptower.report.blocks import UNKNOWN, Format, Table, number

_NUMBER = re.compile(r"[-+]?[\d,]+(\.(?P<decimals>\d+))?(?P<percent>%)?")
_FORMULA = re.compile(r"^(?=[=+\-@\t\r])")
_DIGITS = "%.10g"


class Heading(NamedTuple):
    """`in_a_file` also names the zone of a column of times."""

    text: str
    in_a_file: str
    is_number: bool


class Cell(NamedTuple):
    """`value` is what it sorts by and downloads as, where that is not its text. It may be a `turbine`'s name, or lead to
    a `stop`."""

    text: str
    value: float | date | None = None
    turbine: str | None = None
    stop: str | None = None

    @property
    def written(self) -> str | None:
        if isinstance(self.value, date):
            return f"{self.value:%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00" * (":" not in self.text))
        return None if self.value is None else _DIGITS % self.value

    @property
    def number_format(self) -> str:
        """A spreadsheet's, for the digits that its text has."""
        parts = _NUMBER.fullmatch(self.text)
        decimals = "0" * len(parts["decimals"] or "") if parts else "00"
        return f"#,##0{'.' * bool(decimals)}{decimals}{(parts and parts['percent']) or ''}"


def stop_address(turbine: str, time: pd.Timestamp) -> str:
    """Any time within a stop leads to it, in this version and in later ones."""
    return f"#stop/{quote(turbine, safe='')}/{time.tz_convert('UTC'):%Y-%m-%dT%H:%M:%SZ}"


def _holds_numbers(values: pd.Series, write: Format) -> bool:
    """Some numbers are written as words, such as a month's or a flag's."""
    if values.dtype.kind not in "fiu":
        return False
    first = next((value for value in values.array if not pd.isna(value)), None)
    return first is None or bool(re.match(rf"[-+\d{UNKNOWN}]", write(first)))


def _holds_times(values: pd.Series) -> bool:
    return isinstance(values.dtype, pd.DatetimeTZDtype)


def headings(table: Table, zone: str) -> list[Heading]:
    return [
        Heading(title, f"{title} ({zone})" if _holds_times(values) else title, _holds_numbers(values, write))
        for name, (title, write) in table.labelled.items()
        for values in [table.frame[name]]
    ]


def rows(table: Table, zone: str, most: int | None = None) -> list[tuple[Cell, ...]]:
    shown = table.frame.iloc[:most]
    return list(zip(*(_cells(table, shown, name, zone) for name in table.columns), strict=True))


def _cells(table: Table, shown: pd.DataFrame, name: str, zone: str) -> Iterator[Cell]:
    values, (_, write), nothing = shown[name], table.labelled[name], [None] * len(shown)
    is_number, is_time = _holds_numbers(values, write), _holds_times(values)
    digits = shown[table.decimals] if table.decimals and is_number else nothing
    turbines = shown["turbine"] if name == "started_at" and {"event_id", "turbine"} <= set(shown) else nothing
    for value, is_empty, decimals, turbine in zip(
        values.tolist(), pd.isna(values.array), digits, turbines, strict=True
    ):
        if is_empty:
            yield Cell(UNKNOWN)
        elif is_number:
            yield Cell(write(value) if decimals is None else number(value, decimals), float(value))
        elif is_time:
            yield Cell(
                write(value), value.tz_convert(zone).tz_localize(None), stop=turbine and stop_address(turbine, value)
            )
        else:
            yield Cell(write(value), value if isinstance(value, date) else None, value if name == "turbine" else None)


def as_csv(table: Table, zone: str) -> list[str]:
    """All its rows with no heading, in parts. The rows of a part are sorted, so that lists ranked otherwise share it."""
    columns = [_written(table.frame[name], write, zone) for name, (_, write) in table.labelled.items()]
    keys = table.frame[table.part].tolist() if table.part else [0] * len(table.frame)
    parts: dict[int, list[tuple[str, ...]]] = defaultdict(list)
    for key, row in zip(keys, zip(*columns, strict=True), strict=True):
        parts[key].append(row)
    texts = []
    for _, part in sorted(parts.items()):
        csv.writer(text := io.StringIO()).writerows(sorted(part) if table.part else part)
        texts.append(text.getvalue())
    return texts


def _written(values: pd.Series, write: Format, zone: str) -> list[str]:
    """Text that a spreadsheet would run as a formula gets an apostrophe."""

    def as_text(value: Any) -> str:
        return f"{value:%Y-%m-%d}" if isinstance(value, date) else _FORMULA.sub("'", write(value))

    if _holds_times(values):
        local = np.datetime_as_string(values.dt.tz_convert(zone).dt.tz_localize(None).to_numpy("datetime64[s]"))
        return [time.replace("NaT", "").replace("T", " ") for time in local.tolist()]
    form = _DIGITS.__mod__ if _holds_numbers(values, write) else cache(as_text)
    return [
        "" if is_empty else form(value) for value, is_empty in zip(values.tolist(), pd.isna(values.array), strict=True)
    ]
