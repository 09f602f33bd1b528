"""Says which of a file's columns is which of ours."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from uptower.errors import DataError, Unclear
from uptower.farm.contracts import InputContract, squash
from uptower.farm.sources import Source
from uptower.farm.units import unit_key
from uptower.ingest.grids.grid import Grid
from uptower.ingest.rows import greenbyte, time_parts
from uptower.ingest.rows.headings import Heading, notes_in, read_heading, units_row
from uptower.ingest.values.periods import split_span
from uptower.ingest.values.stamps import MONTH_NUMBERS

_STAND_INS = ("duration_s", "energy_counter_kwh", "stopped_s")
"""Each is read in place of another column, so a file lacks nothing without it."""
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
    contract: InputContract
    source: Source

    @cached_property
    def _aliases(self) -> dict[str, set[str]]:
        return {
            name: set(map(squash, (name, *column.all_aliases, *self.source.aliases.get(name, ()))))
            for name, column in self.contract.columns.items()
        }

    @cached_property
    def _known(self) -> set[str]:
        named = [theirs for names in (*self.source.columns.values(), *self.source.aliases.values()) for theirs in names]
        named += [*(lookup.key for lookup in self.source.lookups), *greenbyte.own_headings(self.contract.name)]
        named += [alias for column in self.contract.columns.values() for alias in column.last_aliases]
        return set(map(squash, named)).union(*self._aliases.values()) - {""}

    def score(self, row: Sequence[str]) -> int:
        return len({cell for cell in row if squash(cell) in self._known or read_heading(cell).name in self._known})

    def knows_turbine(self, grid: Grid) -> bool:
        return "turbine" in self.source.constants or self.has_turbine_column(grid)

    def has_turbine_column(self, grid: Grid) -> bool:
        return bool(self.source.columns.get("turbine")) or any(
            squash(cell) in self._aliases["turbine"] for cell in grid.header
        )

    def match(self, grid: Grid, file_name: str) -> dict[str, Match]:
        positions = self.positions(grid, file_name)
        for setting, looks_in, fills in self._row_markers():
            if not positions.get(looks_in):
                raise DataError(
                    f"{file_name}: has no column `{looks_in}` for `{setting}` to look in. Name it under `columns`."
                )
            positions |= {fills: positions[looks_in]} if fills else {}
        matches = {name: self._describe(grid, name, found, file_name) for name, found in positions.items()}
        for name, column in self.contract.columns.items():
            if column.required and name not in {*matches, *self._given}:
                raise DataError(missing_column(grid, file_name, (name,)))
        return matches

    @property
    def _given(self) -> set[str]:
        return set(self.source.constants) | ({"turbine"} if self.source.turbine_from_filename else set())

    def positions(self, grid: Grid, file_name: str) -> dict[str, tuple[int, ...]]:
        """Of those of our columns that the file has. The source's own aliases choose before any other does."""
        positions = {
            name: tuple(self._named(grid, theirs, name, file_name) for theirs in names)
            for name, names in self.source.columns.items()
        }
        for name in dict.fromkeys([*self.source.aliases, *self.contract.columns]):
            if name not in {*positions, *self._given} and self._is_needed(name, positions):
                taken = {
                    position
                    for column_name, found in positions.items()
                    if column_name != "is_stop"
                    for position in found
                }
                positions[name] = self._by_alias(grid, name, taken, file_name)
        positions |= self._whole_times(grid, positions)
        return {name: found for name, found in positions.items() if found}

    def _whole_times(self, grid: Grid, positions: dict[str, tuple[int, ...]]) -> dict[str, tuple[int, ...]]:
        """A time may have parts in other columns, and an end may share its cell with its start."""
        whole = {}
        for name in self.contract.of_type("time", "month"):
            found, column = positions.get(name, ()), self.contract.columns[name]
            if len(found) == 1:
                is_month = column.type == "month" or (column.may_be_month and squash(grid.header[found[0]]) == "month")
                whole[name] = time_parts.with_year(grid, found[0]) if is_month else self._with_partner(grid, found[0])
        first, last = self.contract.ordered or ("", "")
        start = positions.get(first, ())
        if (
            start
            and not positions.get(last)
            and last not in self.source.columns
            and any(map(split_span, grid.column(start[0])))
        ):
            whole[last] = start
        return whole

    def _with_partner(self, grid: Grid, position: int) -> tuple[int, ...]:
        return time_parts.with_partner(grid, position, is_only_time=not self.contract.ordered)

    def _is_needed(self, name: str, positions: dict[str, tuple[int, ...]]) -> bool:
        if name == "energy_counter_kwh":
            return not positions.get("power_kw")
        return name != "duration_s" or not (positions.get("ended_at") or self.source.state_changes)

    def _row_markers(self) -> Iterator[tuple[str, str, str | None]]:
        for setting, (looks_in, fills) in _ROW_MARKERS.items():
            if getattr(self.source, setting) is not None:
                yield setting, looks_in, fills
        for key, looks_in in (("codes", "code"), ("pattern", "message")):
            if any(getattr(rule, key) is not None for rule in self.source.states):
                yield "states", looks_in, None

    def _named(self, grid: Grid, theirs: str, ours: str, file_name: str) -> int:
        found = [n for n, cell in enumerate(grid.header) if cell.strip() == theirs.strip()]
        found = found or [n for n, cell in enumerate(grid.header) if squash(cell) == squash(theirs)]
        if len(found) > 1:
            raise DataError(f'{file_name}: {len(found)} columns are called "{theirs}". Rename all but one.')
        if not found:
            raise DataError(
                f'{file_name}: has no column "{theirs}", which farm.yml gives for `{ours}`. {listed_columns(grid)}\n'
                "Correct `columns` in this source, or export the file with that column."
            )
        return found[0]

    def _by_alias(self, grid: Grid, name: str, taken: set[int], file_name: str) -> tuple[int, ...]:
        column = self.contract.columns[name]
        taken = set() if name.startswith("signal_") else taken  # a signal may be a column that is also read as another
        free = [(n, squash(cell), read_heading(cell)) for n, cell in enumerate(grid.header) if n not in taken]

        def called(aliases: Collection[str], *, with_notes: bool) -> list[int]:
            return [
                n
                for n, whole, heading in free
                if whole in aliases or (with_notes and heading.name in aliases and self._fits(name, heading))
            ]

        searches = [called({squash(alias)}, with_notes=True) for alias in self.source.aliases.get(name, ())]
        searches += [called({squash(name)}, with_notes=False)]
        if column.type == "text":  # the contract lists its aliases best first
            searches += [called({squash(alias)}, with_notes=False) for alias in column.aliases]
        found = next(filter(None, searches), None) or called(self._aliases[name], with_notes=True)
        if not found and name == "time" and (parts := time_parts.in_parts(grid)):
            return parts
        found = found or next(
            filter(None, (called({squash(alias)}, with_notes=True) for alias in column.last_aliases)), []
        )
        if column.type == "time" and len(dates := [n for n in found if not time_parts.holds_clocks(grid, n)]) == 1:
            found = dates
        if column.type == "time" and found and set(pair := self._with_partner(grid, found[0])) >= set(found):
            return pair
        headings = [grid.header[n].strip() for n in found]
        if len(found) > 1 and column.type != "text":
            choices = " and ".join(f'"{heading}"' for heading in headings)
            raise Unclear(
                f"{file_name}: {choices} could each be `{name}`.\n"
                f"Say which in this source in farm.yml: `columns: {{{name}: {headings[0]}}}`.",
                {heading: {"columns": {name: heading}} for heading in headings},
            )
        return tuple(found[:1])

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
            if name not in {*matches, *self.source.columns, *self.source.constants} and name not in _STAND_INS
        ]
        return [
            f'the column "{cell.strip()}" looks like `{name}`, but is not used; `columns` can name it'
            for position, cell in enumerate(grid.header)
            for name in lacking
            if position not in taken
            and (self._looks_like(cell, name) or self._holds_its_words(grid.column(position), name))
        ]

    def _holds_its_words(self, cells: list[str], name: str) -> bool:
        """Few other columns are mostly the names of IEC categories."""
        vocabulary = self.contract.columns[name].vocabulary if name == "iec_category" and not self.source.states else {}
        return 2 * sum(squash(cell) in vocabulary for cell in cells) > len(cells)

    def _looks_like(self, cell: str, name: str) -> bool:
        heading = read_heading(cell)
        is_namesake = heading.is_marked and heading.name in self._aliases[name]
        return is_namesake or (not self.source.aliases and self.contract.columns[name].is_resembled_by(cell))


def missing_column(grid: Grid, file_name: str, names: Sequence[str]) -> str:
    """What to say of a file that has none of `names`."""
    if names[0] == "month" and sum(squash(cell).rstrip("0123456789") in MONTH_NUMBERS for cell in grid.header) > 1:
        return f"{file_name}: has its months across the columns.\nGive each a row of its own, under the headings Month and Budget."
    other = ", `constants` or `turbine_from_filename`" if names[0] == "turbine" else ""
    return (
        f"{file_name}: the required column {' or '.join(f'`{name}`' for name in names[:2])} is missing. "
        f"{listed_columns(grid)}\nIf it has another name, add `columns: {{{names[0]}: <that name>}}`{other} "
        "to this source in farm.yml."
    )


def listed_columns(grid: Grid) -> str:
    names = [cell.strip()[:60] for cell in grid.header if cell.strip()]
    return f"Its columns are: {', '.join(names[:40])}{', ...' if len(names) > 40 else ''}."
