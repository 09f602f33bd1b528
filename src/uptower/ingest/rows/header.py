"""Says which of a file's columns is which of ours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from uptower.errors import DataError
from uptower.farm.contracts import UNIT_FACTORS, Contract, squash
from uptower.farm.sources import Source
from uptower.ingest.grids.grid import Grid
from uptower.ingest.rows import greenbyte

_BRACKETED = re.compile(r"(.+?)\s*[(\[]([^()\[\]]*)[)\]]\s*")
_SUFFIXED = re.compile(r"(.+)[ _]([^ _]+)")
_CLOCK_ONLY = re.compile(r"\d{1,2}[:.]\d\d([:.]\d\d(\.\d+)?)?(\s*[ap]m)?", re.IGNORECASE)
_TIME_NOTES = ("utc", "gmt", "local", "localtime", "lt")
# The settings that mark some of a log's rows: the column that each looks in, and the one that it reads from it.
_ROW_MARKERS = {
    "stop_codes": ("code", "is_stop"),
    "restart_codes": ("code", "is_restart"),
    "restart_pattern": ("message", None),
}


@dataclass(frozen=True)
class Match:
    """Where one of our columns is in a file. A time may be spread over a date and a clock."""

    positions: tuple[int, ...]
    label: str
    factor: float = 1
    is_utc: bool = False


def _name_and_unit(cell: str) -> tuple[str, str]:
    parts = _BRACKETED.fullmatch(cell.strip()) or _SUFFIXED.fullmatch(cell.strip())
    return (squash(parts[1]), squash(parts[2])) if parts else (squash(cell), "")


@dataclass(frozen=True)
class HeaderMatcher:
    contract: Contract
    source: Source

    @cached_property
    def _aliases(self) -> dict[str, set[str]]:
        return {name: set(map(squash, (name, *column.all_aliases))) for name, column in self.contract.columns.items()}

    @cached_property
    def _known(self) -> set[str]:
        named = [theirs for names in self.source.columns.values() for theirs in names]
        named += [lookup.key for lookup in self.source.lookups]
        preset = greenbyte.COLUMNS.get(self.contract.name, {}).values()
        return set(map(squash, (*named, *preset))).union(*self._aliases.values()) - {""}

    def score(self, row: Sequence[str]) -> int:
        return len({cell for cell in row if squash(cell) in self._known or _name_and_unit(cell)[0] in self._known})

    def knows_turbine(self, grid: Grid) -> bool:
        is_set = self.source.columns.get("turbine") or "turbine" in self.source.constants
        return bool(is_set) or any(squash(cell) in self._aliases["turbine"] for cell in grid.header)

    def match(self, grid: Grid, file_name: str) -> dict[str, Match]:
        positions = {
            name: tuple(self._named(grid, theirs, name, file_name) for theirs in names)
            for name, names in self.source.columns.items()
        }
        given = set(self.source.constants) | ({"turbine"} if self.source.turbine_from_filename else set())
        preset = greenbyte.COLUMNS[self.contract.name] if self.source.format else {}
        for name in self.contract.columns:
            if name not in positions and name not in given:
                taken = {position for found in positions.values() for position in found} - set(
                    positions.get("is_stop", ())
                )
                positions[name] = self.by_alias(grid, name, preset.get(name, name), taken, file_name)
        for setting, (looks_in, fills) in _ROW_MARKERS.items():
            if getattr(self.source, setting) is not None:
                if not positions.get(looks_in):
                    raise DataError(
                        f"{file_name}: has no column `{looks_in}` for `{setting}` to look in. Name it under `columns`."
                    )
                positions |= {fills: positions[looks_in]} if fills else {}
        for name in self.contract.of_type("time"):
            if len(positions.get(name, ())) == 1:
                positions[name] = _with_partner(grid, positions[name][0])
        matches = {name: self._describe(grid, name, found) for name, found in positions.items() if found}
        self._require(set(matches) | given, grid, file_name)
        return matches

    def _named(self, grid: Grid, theirs: str, ours: str, file_name: str) -> int:
        found = [n for n, cell in enumerate(grid.header) if cell.strip() == theirs.strip()]
        found = found or [n for n, cell in enumerate(grid.header) if squash(cell) == squash(theirs)]
        if len(found) > 1:
            raise DataError(f'{file_name}: {len(found)} columns are called "{theirs}". Rename all but one.')
        if not found:
            raise DataError(
                f'{file_name}: has no column "{theirs}", which farm.yml gives for `{ours}`. {_listing(grid)}\n'
                "Correct `columns` in this source, or export the file with that column."
            )
        return found[0]

    def by_alias(self, grid: Grid, name: str, preferred: str, taken: set[int], file_name: str) -> tuple[int, ...]:
        column, aliases = self.contract.columns[name], self._aliases[name]
        units = _TIME_NOTES if column.type == "time" else UNIT_FACTORS.get(column.unit or "", {})
        taken = set() if name.startswith("signal_") else taken  # a signal may be a column that is also read as another
        free = [(n, squash(cell), *_name_and_unit(cell)) for n, cell in enumerate(grid.header) if n not in taken]
        found = [n for n, whole, _, _ in free if whole == squash(preferred)]
        found = found or [n for n, whole, base, unit in free if whole in aliases or (base in aliases and unit in units)]
        if column.type == "time" and found and set(pair := _with_partner(grid, found[0])) >= set(found):
            return pair
        if column.type == "text":  # the contract lists its aliases best first
            ranked = [n for alias in map(squash, column.aliases) for n, whole, _, _ in free if whole == alias]
            found = [n for n in ranked if n in found][:1] or found
        if len(found) > 1:
            choices = " and ".join(f'"{grid.header[n].strip()}"' for n in found)
            raise DataError(
                f"{file_name}: {choices} could each be `{name}`.\n"
                f"Say which in this source in farm.yml: `columns: {{{name}: {grid.header[found[0]].strip()}}}`."
            )
        return tuple(found)

    def _describe(self, grid: Grid, name: str, positions: tuple[int, ...]) -> Match:
        labels = [grid.header[n].strip().lstrip("# ") for n in positions]
        written = [_name_and_unit(label)[1] for label in labels]
        factors = UNIT_FACTORS.get(self.contract.columns[name].unit or "", {})
        below = [squash(row[positions[0]]) for row in grid.sample[:2] if positions[0] < len(row)]
        units = [squash(self.source.units.get(name, "")), written[0], *below]
        factor = next((factors[unit] for unit in units if unit in factors), 1)
        return Match(positions, " and ".join(labels), factor, is_utc="utc" in written)

    def _require(self, present: set[str], grid: Grid, file_name: str) -> None:
        needs = [(name,) for name, column in self.contract.columns.items() if column.required]
        for names in (*needs, self.contract.one_of):
            if names and not present.intersection(names):
                other = ", `constants` or `turbine_from_filename`" if names == ("turbine",) else ""
                raise DataError(
                    f"{file_name}: the required column {' or '.join(f'`{name}`' for name in names[:2])} is missing. "
                    f"{_listing(grid)}\nIf it has another name, add `columns: {{{names[0]}: <that name>}}`{other} "
                    "to this source in farm.yml."
                )


def has_units_row(grid: Grid) -> bool:
    """Whether the first row below the header names a unit, and holds no digit."""
    cells = next((list(map(squash, row)) for row in grid.sample if "".join(row).strip()), [])
    units = {unit for known in UNIT_FACTORS.values() for unit in known} | {"utc", "kg", "eur", "gbp"}
    return bool(units.intersection(cells)) and not any(re.search(r"\d", cell) for cell in cells if cell not in units)


def _with_partner(grid: Grid, position: int) -> tuple[int, ...]:
    """`Start date` goes with `Start time`, where the latter holds nothing but times of day."""
    own = _name_and_unit(grid.header[position])[0] if "(" in grid.header[position] else squash(grid.header[position])
    names = [squash(re.sub(r"\(.*\)", "", cell)) for cell in grid.header]
    for day, clock in (
        (own, own.replace("date", "time")),
        (own.replace("time", "date"), own),
        (own, own + "time"),
        (own.replace("time", "") + "date", own),
    ):
        if day != clock and day in names and clock in names:
            column = names.index(clock)
            values = [row[column].strip() for row in grid.sample if column < len(row) and row[column].strip()]
            if 2 * sum(bool(_CLOCK_ONLY.fullmatch(value)) for value in values) > len(values):
                return names.index(day), column
    return (position,)


def _listing(grid: Grid) -> str:
    names = [cell.strip()[:60] for cell in grid.header if cell.strip()]
    return f"Its columns are: {', '.join(names[:40])}{', ...' if len(names) > 40 else ''}."
