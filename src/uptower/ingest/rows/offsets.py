"""Puts a row's two times on one clock, where only one of them states its offset."""

from collections.abc import Mapping
from zoneinfo import ZoneInfo

from uptower.ingest.values.stamps import StampReader
from uptower.support.sql import Connection, literal

MOST_STAMPS_TRIED = 2000
_CLOCK_END = r":\d\d(?:[.,]\d+)?\s*(?:[AaPp][Mm])?\s*"
_OFFSET = _CLOCK_END + r"(Z|[A-Z]{3,4}(?:[+-][\d:]+)?|[+-]\d\d(?::?\d\d)?)\s*$"


def with_shared_offsets(connection: Connection, cells: Mapping[str, str], farm_zone: str) -> dict[str, str]:
    """For two text columns of the view `cells`, SQL in which a bare time takes the other's offset.

    Nothing if the offsets are those of the farm's zone, which also knows of a clock change between the two times.
    """
    (first, first_cell), (last, last_cell) = cells.items()
    pairs = {first: (first_cell, last_cell), last: (last_cell, first_cell)}
    lenders = " union ".join(
        f"select {other} from cells where {_borrows(column, other)}" for column, other in pairs.values()
    )
    stamps = connection.execute(f"from ({lenders}) as lent(text) order by hash(text) limit {MOST_STAMPS_TRIED}")
    if all(_is_in_zone(text, farm_zone) for (text,) in stamps.fetchall()):
        return {}
    return {
        name: f"if({_borrows(column, other)}, trim({column}) || {_offset(other)}, {column})"
        for name, (column, other) in pairs.items()
    }


def _offset(cell: str) -> str:
    return f"regexp_extract({cell}, {literal(_OFFSET)}, 1)"


def _borrows(column: str, other: str) -> str:
    return (
        f"{_offset(other)} <> '' and {_offset(column)} = '' and regexp_matches({column}, {literal(_CLOCK_END + '$')})"
    )


def _is_in_zone(text: str, zone: str) -> bool:
    """In either order of day and month, since that is not settled yet."""
    stamps = [stamp for day_first in (True, False) if (stamp := StampReader(day_first, zone)(text))]
    local = [stamp.time.replace(tzinfo=ZoneInfo("UTC")).astimezone(ZoneInfo(zone)) for stamp in stamps]
    offsets = [
        (time.replace(tzinfo=None) - stamp.time).total_seconds() / 60 for time, stamp in zip(local, stamps, strict=True)
    ]
    return not stamps or stamps[0].offset_min in offsets
