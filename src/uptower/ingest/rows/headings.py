"""What a heading, or the row of units below it, states besides a name: a unit or a time zone."""

import re
from datetime import datetime
from functools import cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from uptower.errors import DataError
from uptower.farm.contracts import squash
from uptower.farm.units import CURRENCIES, UNITS, unit_key
from uptower.ingest.grids.grid import Grid

LOCAL = "local"
"""Stands for the farm's own zone."""
_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\s*")
_NOTE = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_SUFFIXED = re.compile(r"(.+)[ _]([^ _]+)|(.+?)(%)")
_OFFSET = re.compile(r"(?:utc|gmt)\s*([+-])\s*(\d\d?)(?::?(\d\d))?")
_ZONES = {
    **dict.fromkeys(("utc", "gmt", "z"), "UTC"),
    **dict.fromkeys(("local", "localtime", "lt", "sitetime"), LOCAL),
    **dict.fromkeys(("cet", "cest", "mez", "mesz", "cetcest"), "Europe/Berlin"),
    **dict.fromkeys(("eet", "eest"), "Europe/Helsinki"),
    **dict.fromkeys(("bst", "gmtbst"), "Europe/London"),
}
# What brackets also hold: how or where a value was measured.
_REMARK = re.compile(
    r"avg|ave|av|mean|mw|net|gross|grid|total|sum|raw|hub|calc|est|act|ist|min|max|[a-e]|\d+[a-z]*|[a-z]+\d+"
)
_LONGEST_UNIT = 5
_MONEY = re.compile(rf"(?i:(?<![a-z])|(?<=price))(?i:({'|'.join(CURRENCIES)}|ct|cent|p)[ _/]*(?:per)?[ _]*([km]wh)?)$")
_HEIGHT = re.compile(r"(?<![\d.])([1-9]\d?|[12]\d\d)[ _]?m(?![a-z/]|[ _]s\b)", re.IGNORECASE)


class Heading(NamedTuple):
    """`name` is squashed, and `note` is as written. Only a note that `is_marked`, as by brackets, must mean something."""

    name: str
    note: str = ""
    is_marked: bool = False

    @property
    def unit(self) -> str:
        return unit_key(self.note, is_marked=self.is_marked)

    @property
    def zone(self) -> str | None:
        if offset := _OFFSET.fullmatch(self.note.casefold()):
            name = f"Etc/GMT{'-' if offset[1] == '+' else '+'}{int(offset[2])}"
            return name if name in _zone_names() and not int(offset[3] or 0) else None
        return self.note if "/" in self.note and self.note in _zone_names() else _ZONES.get(squash(self.note))

    @property
    def looks_like_a_zone(self) -> bool:
        return self.is_marked and bool(re.fullmatch(r"(UTC|GMT).*|[A-Z]{2,3}T", self.note))

    @property
    def looks_like_a_unit(self) -> bool:
        is_short = " " not in self.note and (len(self.note) <= _LONGEST_UNIT or "/" in self.note)
        return self.is_marked and bool(self.unit) and is_short and not _REMARK.fullmatch(self.unit)


@cache
def _zone_names() -> set[str]:
    return available_timezones()


def read_heading(cell: str) -> Heading:
    if parts := _BRACKETED.fullmatch(cell.strip()):
        return Heading(squash(parts[1]), parts[2].strip(), is_marked=True)
    if parts := _SUFFIXED.fullmatch(cell.strip()):
        return Heading(squash(parts[1] or parts[3]), parts[2] or parts[4])
    return Heading(squash(cell))


def notes_in(cell: str) -> list[Heading]:
    """Every note, as in `Power [MW] avg`, `HourUTC`, `SpotPriceDKK` or `price_ct_per_kwh`."""
    marked = [Heading("", note.strip(), is_marked=True) for note in _NOTE.findall(cell)]
    joined = [Heading("", "".join(found)) for found in _MONEY.findall(cell)]
    joined += [Heading("", "UTC")] * bool(re.search(r"[a-z]U(TC|tc)$", cell))
    return [*marked, *joined, read_heading(cell)]


def height_in(heading: str) -> str | None:
    """In metres, as in `ws_100m`, `WS50M` or `Wind speed at 10 m`."""
    found = _HEIGHT.search(heading)
    return found[1] if found else None


def resolve_zone(stated: str, farm_zone: str, place: str) -> ZoneInfo:
    """An abbreviation that we do not know, or that several zones share, may be the farm's own."""
    farm = ZoneInfo(farm_zone)
    if stated in (LOCAL, *(datetime(2020, month, 1, tzinfo=farm).tzname() for month in (1, 7))):
        return farm
    if stated == "UTC" or ("/" in stated and stated in _zone_names()):
        return ZoneInfo(stated)
    raise DataError(
        f'{place}: the time zone "{stated}" is unknown or unclear. Add `timezone` to this source in farm.yml.'
    )


def units_row(grid: Grid) -> list[Heading]:
    """The first row below the header, if it names a unit or a zone and holds no other digit."""
    cells = next((row for row in grid.sample if "".join(row).strip()), [])
    notes = [Heading("", cell.strip().strip("()[]"), is_marked=True) for cell in cells]
    units = {unit for known in UNITS.values() for unit in known if not unit.isdigit()} | {"kg"}
    is_known = [note.unit in units or note.zone is not None for note in notes]
    has_values = any(re.search(r"\d", note.note) for note, known in zip(notes, is_known, strict=True) if not known)
    return notes if any(is_known) and not has_values else []
