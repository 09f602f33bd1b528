"""What the cells of a turbine, time or category column mean.

Such a column has few distinct values, however long the file. Each is read once in Python, and SQL joins the result.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from uptower.farm.contracts import ALL_TURBINES, WHOLE_FARM, Column, squash
from uptower.ingest.values.clocks import EARLIEST, LATEST, NEVER_FROM_YEAR, utc_readings
from uptower.ingest.values.names import TurbineNames, name_key
from uptower.ingest.values.numbers import MISSING_WORDS
from uptower.ingest.values.stamps import StampReader, unknown_zone

TOTALS = ("total", "totals", "sum", "grandtotal", "average", "mean", "summe", "gesamt")
_EXCEL_NEVER = "2958465"
"""9999-12-31 as a serial number."""
_WHOLE_YEAR = ("year", "annual", "jahr")


class Meaning(NamedTuple):
    """`fault` is a code and `reason` its sentence. `later` is the second reading of a time in the repeated hour."""

    value: Any = None
    fault: str | None = None
    reason: str | None = None
    later: Any = None


Reader = Callable[[str], Meaning]
ARROW_TYPES = {
    "turbine": pa.string(),
    "category": pa.string(),
    "month": pa.string(),
    "boolean": pa.bool_(),
    "time": pa.timestamp("us"),
    "date": pa.date32(),
    "duration": pa.float64(),
}


def turbine_reader(
    names: TurbineNames | None,
    locations: Sequence[str],
    not_turbines: Sequence[str],
    site_names: Sequence[str] | None = None,
) -> Reader:
    """With no names, any is a turbine's. `locations` may hold a name among other words.

    Where a row may be about the whole site, `site_names` are its names besides the usual ones.
    """
    whole_site = {*WHOLE_FARM, *map(squash, site_names or ())}
    others = set(map(name_key, not_turbines))
    located = names.find_within(map(str.strip, locations)) if names else {}

    def read(text: str) -> Meaning:
        text = text.removesuffix(".0") if text[:-2].isdigit() else text
        if name_key(text) in others:
            return Meaning(fault="not_data", reason=f'"{text[:80]}" is listed under `not_turbines`')
        found = text if names is None else names.find(text) or located.get(text, [None])[0]
        may_be_all = site_names is not None and (names is None or found is None)
        if may_be_all and (text == ALL_TURBINES or squash(text) in whole_site):
            return Meaning(ALL_TURBINES)
        if squash(text) in TOTALS and (names is None or found is None):
            return Meaning(fault="not_data", reason="a row of totals")
        if found is None:
            return Meaning(fault="unknown_turbine", reason=f'unknown turbine "{text[:80]}": it is not in `turbines`')
        return Meaning(found)

    return read


def word_reader(name: str, column: Column, own_words: Mapping[str, list[str]]) -> Reader:
    vocabulary = column.vocabulary | {squash(word): value for value, words in own_words.items() for word in words}

    def read(text: str) -> Meaning:
        value = vocabulary.get(squash(text))
        if value is None:
            known = ", ".join(dict.fromkeys(vocabulary.values()))
            return Meaning(
                fault="unreadable", reason=f'{name} "{text[:80]}" is not one of {known}; `values` can map it'
            )
        return Meaning(value == "true" if column.type == "boolean" else value)

    return read


def listed_reader(listed: Sequence[str]) -> Reader:
    keys = set(map(name_key, listed))
    return lambda text: Meaning(name_key(text.removesuffix(".0")) in keys)


def time_reader(name: str, column: Column, stamps: StampReader, zone: ZoneInfo) -> Reader:
    def read(text: str) -> Meaning:
        stamp = stamps(text)
        if column.is_end and (text == _EXCEL_NEVER or (stamp and stamp.time.year >= NEVER_FROM_YEAR)):
            return Meaning(LATEST if column.required else None)
        if stamp is None and (abbreviation := unknown_zone(text, stamps.farm_zone)):
            reason = f'{name} "{text[:80]}" is in {abbreviation}, which is not the farm\'s zone and could be several'
            return Meaning(fault="unreadable", reason=reason)
        if stamp is None:
            return Meaning(fault="unreadable", reason=f'{name} "{text[:80]}" is not a date and time')
        if not EARLIEST <= stamp.time < LATEST:
            years = f"{EARLIEST.year} to {LATEST.year - 1}"
            return Meaning(fault="unreadable", reason=f'{name} "{text[:80]}" is outside the years {years}')
        if column.type == "date":
            local = stamp.time.replace(tzinfo=ZoneInfo("UTC")).astimezone(zone) if stamp.is_utc else stamp.time
            return Meaning(local.date())
        readings = utc_readings(stamp, zone)
        if not readings:
            reason = f'{name} "{text}" does not exist in {zone.key}: the clocks went forward. Is `timezone` right?'
            return Meaning(fault="clock", reason=reason)
        return Meaning(readings[0], later=readings[1] if len(readings) > 1 else None)

    return read


def duration_reader(name: str, read_s: Callable[[str], float | None]) -> Reader:
    def read(text: str) -> Meaning:
        seconds = read_s(text)
        if seconds is None:
            return Meaning(fault="unreadable", reason=f'{name} "{text[:80]}" is not a length of time')
        return Meaning(seconds)

    return read


def month_reader(name: str, read_month: Callable[[str], str | None]) -> Reader:
    def read(text: str) -> Meaning:
        if squash(text) in (*TOTALS, *_WHOLE_YEAR):
            return Meaning(fault="not_data", reason="a row of totals")
        if (month := read_month(text)) is None:
            return Meaning(fault="unreadable", reason=f'{name} "{text[:80]}" is not a month, such as 2024-03 or 3')
        return Meaning(month)

    return read


def unless_missing(read: Reader, missing_values: Sequence[str]) -> Reader:
    missing = {value.strip().casefold() for value in missing_values}
    return lambda text: Meaning() if text.casefold() in missing else read(text)


def is_blank(text: str) -> bool:
    return text.strip().casefold() in MISSING_WORDS


def meanings_table(cells: pa.Array, texts: Sequence[str], column: Column, read: Reader) -> pa.Table:
    meanings = [Meaning() if is_blank(text) else read(text.strip()) for text in texts]
    kind = ARROW_TYPES[column.type]
    types = (kind, pa.string(), pa.string(), kind)
    arrays = [pa.array([meaning[n] for meaning in meanings], types[n]) for n in range(len(types))]
    return pa.table([cells, *arrays], names=["cell", *Meaning._fields])


def split_plain_times(distinct: pa.Table) -> tuple[pa.Table, pa.Table]:
    """ISO stamps in whole seconds with no offset, or with that of UTC, and then all others."""
    is_plain = pc.match_substring_regex(
        distinct["text"], r"^(198|199|20[0-5])\d-\d\d-\d\d[T ]([01]\d|2[0-3]):[0-5]\d(:[0-5]\d)?(Z|\+00|\+00:00)?$"
    )
    return distinct.filter(is_plain), distinct.filter(pc.invert(is_plain))


def with_plain_times(known: pa.Table, plain: pa.Table, zone: ZoneInfo, column: Column, read: Reader) -> pa.Table:
    """Most stamps are plain, so they are read all at once. Those at a clock change, or on no real date, go one by one."""
    bare = pc.replace_substring_regex(plain["text"], r"(Z|\+00|\+00:00)$", "")
    wall = pd.DatetimeIndex(pd.to_datetime(bare.to_numpy(), format="ISO8601", errors="coerce"))
    local = wall.tz_localize(zone.key, ambiguous="NaT", nonexistent="NaT").tz_convert(None)
    times = pa.array(local.where(pc.equal(bare, plain["text"]).to_numpy(), wall), pa.timestamp("us"))
    nothing = [pa.nulls(len(plain), field.type) for field in list(known.schema)[2:]]
    at_once, rest = pa.table([plain["cell"], times, *nothing], schema=known.schema), plain.filter(times.is_null())
    return pa.concat_tables(
        [known, at_once.filter(times.is_valid()), meanings_table(rest["cell"], rest["text"].to_pylist(), column, read)]
    )
