"""Times that a file spreads over several columns: which columns go together, and the SQL that joins them."""

import re
from collections.abc import Sequence

from uptower.farm.contracts import squash
from uptower.ingest.grids.grid import Grid
from uptower.ingest.rows.headings import read_heading
from uptower.ingest.values.periods import NUMBER_MARK

_CLOCK = r"\d{1,2}[:.]\d\d([:.]\d\d(\.\d+)?)?(\s*[ap]m)?"
_CLOCK_ONLY = re.compile(rf"{_CLOCK}(\s*[-\u2013]\s*{_CLOCK})?", re.IGNORECASE)
_HAS_CLOCK = re.compile(r"(?<!\d)(?!0?0:00(:00)?$)\d\d?:\d\d(:\d\d)?$")
_NUMBERED = r"[Hh]?(\d{1,3})(\.0|\s*-\s*\d\d?)?"
"""An hour or a period of its day, as in `7`, `H07` or `07 - 08`."""
_EDGE = re.compile("start|begin|finish|end")
_ANY_CLOCK = ("time", "clock", "zeit", "uhrzeit", "hour", "hours", "heure", "hora")
_PERIOD = re.compile(
    r"(settlement|delivery|trading)?(period|hours?|interval)(ending|beginning|no|number)?|he|sp|stunde|heure|hora"
)
_YEAR = ("year", "yyyy", "yy", "yr", "jahr", "année", "año")
_PARTS = (_YEAR, ("month", "mm", "mo", "mon", "monat"), ("day", "dd", "dy", "tag"))
_CLOCK_PARTS = (("hour", "hh", "hr", "stunde"), ("minute", "mm", "mn", "min"), ("second", "ss", "sec"))
DATE_PARTS = len(_PARTS)


def _names(grid: Grid) -> list[str]:
    return [squash(re.sub(r"\(.*\)", "", cell)) for cell in grid.header]


def in_parts(grid: Grid) -> tuple[int, ...]:
    """The columns of the year, the month and the day, and then of the hour, minute and second as far as they go."""
    names, found = _names(grid), list[int]()
    for words in (*_PARTS, *_CLOCK_PARTS):
        position = next((n for n, name in enumerate(names) if name in words and n not in found), None)
        if position is None:
            break
        found.append(position)
    return tuple(found) if len(found) >= DATE_PARTS else ()


def with_year(grid: Grid, position: int) -> tuple[int, ...]:
    """A month that states no year takes that of a column beside it."""
    year = next((n for n, name in enumerate(_names(grid)) if name in _YEAR and n != position), None)
    has_own_year = any(re.search(r"\d{4}|\w\W+\d\d", cell) for cell in grid.column(position))
    return (position,) if year is None or has_own_year else (year, position)


def with_partner(grid: Grid, position: int, *, is_only_time: bool) -> tuple[int, ...]:
    """`Start date` goes with `Start time`, where the latter holds nothing but times of day.

    A bare date also goes with a `Time` right after it and, if its table has no other time, with an hour or a period anywhere.
    """
    names = _names(grid)
    name = read_heading(grid.header[position]).name if "(" in grid.header[position] else squash(grid.header[position])
    for day, clock in (
        (name, name.replace("date", "time")),
        (name.replace("time", "date"), name),
        (name, name + "time"),
        (name.replace("time", "") + "date", name),
        (name.replace("time", ""), name),
        (name, name.replace("datum", "zeit")),
        (name, name.replace("datum", "uhrzeit")),
    ):
        if day != clock and day in names and clock in names and holds_clocks(grid, names.index(clock)):
            return names.index(day), names.index(clock)
    if any(map(_HAS_CLOCK.search, grid.column(position))):
        return (position,)
    beside, edge = "".join(names[position + 1 : position + 2]), _EDGE.search(name)
    is_its_clock = beside.rstrip("0123456789") in _ANY_CLOCK or (edge and re.search(f"{edge[0]}.*(time|zeit)", beside))
    if is_its_clock and holds_clocks(grid, position + 1):
        return position, position + 1
    periods = [n for n, other in enumerate(names) if is_only_time and n != position and _PERIOD.fullmatch(other)]
    periods = [n for n in periods if holds_clocks(grid, n) or _holds(grid, n, re.compile(_NUMBERED))]
    return (position, *periods[:1])


def holds_clocks(grid: Grid, position: int) -> bool:
    return _holds(grid, position, _CLOCK_ONLY)


def _holds(grid: Grid, position: int, shape: re.Pattern[str]) -> bool:
    values = grid.column(position)
    return 2 * sum(bool(shape.fullmatch(value)) for value in values) > len(values)


def joined_sql(cells: Sequence[str]) -> str:
    """One text from a year and a month, a date and a clock, or the parts of a time. `values.periods` reads a numbered one."""
    parts = [f"regexp_replace(trim({cell}::varchar), '^([0-9]+)[.]0$', '\\1')" for cell in cells]
    if len(parts) >= DATE_PARTS:
        year = f"if(length({parts[0]}) = 2, if({parts[0]} < '80', '20', '19'), '') || {parts[0]}"
        clock_parts = [f"lpad({part}, 2, '0')" for part in parts[DATE_PARTS:]] or ["null"]
        day, clock = f"concat_ws('-', {year}, {parts[1]}, {parts[2]})", " || ':' || ".join(clock_parts)
    else:
        day, clock = f"regexp_replace({parts[0]}, '[ T]0?0:00(:00)?$', '')", parts[1]
    is_blank = (
        f"regexp_full_match(coalesce({day}, ''), '[-0./ ]*') and regexp_full_match(coalesce({clock}, ''), '[-0:. ]*')"
    )
    return f"""case
        when {is_blank} then null
        when regexp_full_match({day}, '[0-9]{{4}}') then concat_ws(' ', {day}, {clock})
        when regexp_full_match({clock}, '{_NUMBERED}') then {day} || '{NUMBER_MARK}' || regexp_extract({clock}, '[0-9]+')
        else concat_ws(' ', {day}, {clock}) end"""
