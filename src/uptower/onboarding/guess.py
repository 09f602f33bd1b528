"""Guesses which table a file holds, and which of its columns are ours."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from uptower.errors import DataError
from uptower.farm.contracts import TABLES, contract
from uptower.farm.sources import Source
from uptower.ingest.grids.files import InputFile, natural_order
from uptower.ingest.grids.formats import open_grids
from uptower.ingest.grids.grid import Grid
from uptower.ingest.rows import greenbyte
from uptower.ingest.rows.header import HeaderMatcher
from uptower.ingest.values.names import TurbineNames
from uptower.ingest.values.stamps import StampReader
from uptower.sql import Connection

# Looser than the contracts' aliases. What only these find is marked as a guess.
_HINTS = {
    "turbine": r"turbine|wtg|station|unit|plant",
    "time": r"time|date|stamp|zeit|datum",
    "started_at": r"start|begin|from|detected|raised|time|date",
    "ended_at": r"end|until|clear|reset|acknowledg",
    "opened_at": r"open|start|creat|time|date",
    "closed_at": r"clos|finish|complet|end",
    "rated_power_kw": r"rated|capacity|nominal|nenn",
    "power_kw": r"power|pwr|leistung",
    "wind_speed_ms": r"wind.?speed|windspd|(^|[^a-z])h?ws([^a-z]|$)|windgeschw",
    "wave_height_m": r"wave.*h|swh",
    "ambient_temp_c": r"(amb|outdoor|outside).*temp",
    "rotor_speed_rpm": r"(rotor|rtr).*(rpm|speed)",
    "task_type": r"type|category|kind",
    "direction": r"direction|movement|type",
}
_NOT_A_MEAN = re.compile(
    r"react|max|min(?!al)|std|dev|poss|psbl|potential|avail|set.?p|factor|est|curve|gust|lost|ref|dir|tot",
    re.IGNORECASE,
)
# What marks each table out, besides its required columns.
_TELLTALES = {
    "turbines": {"rated_power_kw"},
    "transfers": {"direction"},
    "inspections": {"finding", "degradation", "crack_mm", "fault_confirmed"},
    "scada": {"power_kw", "ready_s", "stopped_s"},
    "work_orders": {"task_type", "work_order", "procedure", "assembly"},
    "events": {"ended_at", "code", "message"},
    "weather": {"wind_speed_ms", "wave_height_m"},
}


@dataclass
class Guess:
    """`columns` are those that only a hint found."""

    grid: Grid
    table: str | None = None
    found: set[str] = field(default_factory=set)
    columns: dict[str, str] = field(default_factory=dict)
    is_greenbyte: bool = False


def guess_table(connection: Connection, file: InputFile, scratch: Path) -> Guess:
    plain = Source(path=file.name)
    matchers = {table: HeaderMatcher(contract(table), plain) for table in TABLES}
    grid, *_ = open_grids(
        connection, file, plain, lambda row: max(matcher.score(row) for matcher in matchers.values()), scratch
    )
    for table, columns in greenbyte.COLUMNS.items():
        if (
            greenbyte.is_greenbyte(table, grid.preamble, grid.header)
            and matchers[table].score(grid.header) >= 2
            and any(next(iter(columns.values())) in cell for cell in grid.header)
        ):
            return Guess(grid, table, {"turbine", *columns}, is_greenbyte=True)
    guesses = [_as_table(grid, table, matchers[table]) for table in _TELLTALES]
    fitting = [guess for guess in guesses if _fits(guess)]
    by_alias = [
        guess
        for guess in fitting
        if _TELLTALES[str(guess.table)] & guess.found - guess.columns.keys() and guess.table != "weather"
    ]
    return max(
        by_alias or fitting[:1], key=lambda guess: len(guess.found) - len(guess.columns) / 2, default=Guess(grid)
    )


def _fits(guess: Guess) -> bool:
    own = contract(str(guess.table))
    required = {name for name, column in own.columns.items() if column.required} - (
        {"task_type"} if own.name == "turbines" else {"turbine", "task_type"}
    )
    return (
        required <= guess.found
        and bool(_TELLTALES[own.name] & guess.found)
        and (own.name != "work_orders" or "turbine" in guess.found)
    )


def _as_table(grid: Grid, table: str, matcher: HeaderMatcher) -> Guess:
    guess, taken = Guess(grid, table), set[int]()
    for name in matcher.contract.columns:
        with suppress(DataError):
            if positions := matcher.by_alias(grid, name, name, taken, ""):
                guess.found.add(name)
                taken.update(positions)
    for name, column in matcher.contract.columns.items():
        if name in _HINTS and name not in guess.found:
            free = [
                n
                for n, cell in enumerate(grid.header)
                if n not in taken and re.search(_HINTS[name], cell, re.IGNORECASE)
            ]
            if column.type == "number":
                free = sorted(
                    (n for n in free if not _NOT_A_MEAN.search(grid.header[n])),
                    key=lambda n: natural_order(grid.header[n]),
                    reverse=True,
                )
            if fitting := [n for n in free if _looks_like(grid, n, name, column.type, matcher)]:
                guess.found.add(name)
                guess.columns[name] = grid.header[fitting[0]].strip()
                taken.add(fitting[0])
    return guess


def _looks_like(grid: Grid, position: int, name: str, kind: str, matcher: HeaderMatcher) -> bool:
    values = [row[position].strip() for row in grid.sample[:50] if position < len(row) and row[position].strip()]
    if kind == "time":
        return 2 * sum(any(StampReader(order)(value) for order in (True, False)) for value in values) > len(values)
    if kind == "category":
        return any(re.sub(r"\W|_", "", value.lower()) in matcher.contract.columns[name].vocabulary for value in values)
    return kind != "number" or 2 * sum(bool(re.fullmatch(r"[-+\d., eE]+", value)) for value in values) > len(values)


def turbine_pattern(basenames: list[str], names: TurbineNames) -> str | None:
    """A `turbine_from_filename` that finds a known turbine in every one of these names."""
    words = list(re.finditer(r"[^\W_]+", basenames[0].rsplit(".", 1)[0]))
    spans = [(first.start(), last.end()) for n, first in enumerate(words) for last in words[n : n + 4]]
    for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
        name = basenames[0][start:end]
        before = basenames[0][max(start - 8, 0) : start] if basenames[0][start].isdigit() else ""
        pattern = re.escape(before) + "(" + re.sub(r"\d+", r"\\d+", re.escape(name)) + ")"
        if all((found := re.search(pattern, other)) and names.find(found[1]) for other in basenames):
            return pattern
    return None
