"""Says which of a file's columns is which of ours."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from uptower.errors import DataError
from uptower.farm.contracts import Contract, squash
from uptower.farm.sources import Source
from uptower.farm.units import unit_key
from uptower.ingest.grids.grid import Grid
from uptower.ingest.rows import greenbyte
from uptower.ingest.rows.headings import Heading, notes_in, read_heading, units_row

_CLOCK_ONLY = re.compile(r"\d{1,2}[:.]\d\d([:.]\d\d(\.\d+)?)?(\s*[ap]m)?", re.IGNORECASE)
# The settings that mark some of a log's rows: the column that each looks in, and the one that it reads from it.
_ROW_MARKERS = {
    "stop_codes": ("code", "is_stop"),
    "stop_pattern": ("message", None),
    "restart_codes": ("code", "is_restart"),
    "restart_pattern": ("message", None),
}


@dataclass(frozen=True)
class Match:
    """Where one of our columns is in a file. A time may be spread over a date and a clock.

    `unit` and `zone` are what the settings, its heading or a row of units state.
    """

    positions: tuple[int, ...]
    label: str
    unit: str | None = None
    zone: str | None = None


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
        return len({cell for cell in row if squash(cell) in self._known or read_heading(cell).name in self._known})

    def knows_turbine(self, grid: Grid) -> bool:
        return "turbine" in self.source.constants or self.has_turbine_column(grid)

    def has_turbine_column(self, grid: Grid) -> bool:
        return bool(self.source.columns.get("turbine")) or any(
            squash(cell) in self._aliases["turbine"] for cell in grid.header
        )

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
        matches = {name: self._describe(grid, name, found, file_name) for name, found in positions.items() if found}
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
        taken = set() if name.startswith("signal_") else taken  # a signal may be a column that is also read as another
        free = [(n, squash(cell), read_heading(cell)) for n, cell in enumerate(grid.header) if n not in taken]
        found = [n for n, whole, _ in free if whole == squash(preferred)]
        found = found or [
            n
            for n, whole, heading in free
            if whole in aliases or (heading.name in aliases and self._fits(name, heading))
        ]
        if column.type == "time" and found and set(pair := _with_partner(grid, found[0])) >= set(found):
            return pair
        if column.type == "text":  # the contract lists its aliases best first
            ranked = [n for alias in map(squash, column.aliases) for n, whole, _ in free if whole == alias]
            found = [n for n in ranked if n in found][:1] or found
        if len(found) > 1:
            choices = " and ".join(f'"{grid.header[n].strip()}"' for n in found)
            raise DataError(
                f"{file_name}: {choices} could each be `{name}`.\n"
                f"Say which in this source in farm.yml: `columns: {{{name}: {grid.header[found[0]].strip()}}}`."
            )
        return tuple(found)

    def _fits(self, name: str, heading: Heading) -> bool:
        """Whether a heading's note is a unit or a zone that this column can have."""
        if self.contract.columns[name].type == "time":
            return heading.zone is not None or heading.looks_like_a_zone
        return heading.unit in self.contract.units_of(name)

    def _describe(self, grid: Grid, name: str, positions: tuple[int, ...], file_name: str) -> Match:
        labels = [grid.header[n].strip().lstrip("# ") for n in positions]
        below = units_row(grid)
        notes = [
            *(note for label in labels for note in notes_in(label)),
            *(below[n] for n in positions if n < len(below)),
        ]
        label, column = " and ".join(labels), self.contract.columns[name]
        place = f'{file_name}, column "{label}"'
        if column.type == "time":
            zones = [note.zone or note.note for note in notes if self._fits(name, note)]
            return Match(positions, label, zone=next(iter(zones), None))
        if name in self.source.units:
            return Match(positions, label, unit_key(self.source.units[name]))
        return Match(positions, label, self._stated_unit(name, notes, place) if column.unit else None)

    def _stated_unit(self, name: str, notes: list[Heading], place: str) -> str | None:
        for note in sorted(notes, key=lambda note: not note.is_marked):
            if self._fits(name, note):
                return note.unit
            if note.looks_like_a_unit:
                known = ", ".join(self.contract.units_of(name))
                raise DataError(
                    f'{place}: `{name}` cannot be in "{note.note}". Its units are: {known}.\n'
                    f"Name another column under `columns`, or say which of those it is in with `units: {{{name}: ...}}`."
                )
        return None

    def passed_over(self, grid: Grid, matches: dict[str, Match]) -> list[str]:
        """The columns that bear the name of one of ours which the file then lacks."""
        taken = {position for match in matches.values() for position in match.positions}
        lacking = [
            name
            for name in self.contract.columns
            if name not in {*matches, *self.source.columns, *self.source.constants}
        ]
        return [
            f'the column "{cell.strip()}" looks like `{name}`, but is not used; `columns` can name it'
            for position, cell in enumerate(grid.header)
            for name in lacking
            if position not in taken
            and (heading := read_heading(cell)).is_marked
            and heading.name in self._aliases[name]
        ]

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


def _with_partner(grid: Grid, position: int) -> tuple[int, ...]:
    """`Start date` goes with `Start time`, where the latter holds nothing but times of day."""
    own = read_heading(grid.header[position]).name if "(" in grid.header[position] else squash(grid.header[position])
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
