"""Turns one file into typed Parquet that holds every row: the good ones, and the others with their fault."""

import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import tee
from pathlib import Path
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from uptower.errors import DataError, Unclear
from uptower.farm.contracts import InputContract, squash
from uptower.farm.presets import find_preset
from uptower.farm.sources import Source
from uptower.farm.units import SAME
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.formats import open_grids
from uptower.ingest.grids.grid import KEPT_OPTIONS, NO_HINTS, Grid, Hints
from uptower.ingest.grids.sheets import SheetGrid, several_sheets_error
from uptower.ingest.rows import greenbyte
from uptower.ingest.rows.cells import Cells
from uptower.ingest.rows.conflicts import Conflicts
from uptower.ingest.rows.farm_facts import FarmFacts
from uptower.ingest.rows.header import HeaderMatcher, Match, missing_column
from uptower.ingest.rows.headings import height_in, units_row
from uptower.ingest.rows.lookups import JoinedGrid, LookupTable
from uptower.ingest.rows.picking import Picker
from uptower.ingest.rows.row_query import RowQuery
from uptower.ingest.rows.tagged import TaggedGrid, is_tagged
from uptower.ingest.rows.wide import full_header, split_by_turbine
from uptower.ingest.values.clocks import to_utc
from uptower.ingest.values.names import name_key
from uptower.support.sql import Connection, read_parquet, write_parquet

_BUOY = "ndbc"
_HELD = {"power": "power_kw", "time ready": "ready_s", "time stopped": "stopped_s"}


class _Part(NamedTuple):
    """What becomes one shard: a file, a sheet, or one turbine's columns."""

    name: str
    source: Source
    grid: Grid
    matches: dict[str, Match]


@dataclass(frozen=True)
class FileReader:
    connection: Connection
    contract: InputContract
    farm: FarmFacts
    scratch: Path
    lookups: list[LookupTable] = field(default_factory=list)

    def read(self, file: InputFile, source: Source, targets: Iterator[Path]) -> list[dict[str, Any]]:
        """Writes a shard for each sheet, and for each turbine that has columns of its own. Gives how each was read."""
        matcher = HeaderMatcher(self.contract, source)
        grids = open_grids(self.connection, file, source, matcher.score, self.scratch)
        if len(grids) == 1:
            return self._read_grid(file, source, grids[0], targets)
        shards, (targets, written) = [], tee(targets)
        for grid in grids:
            sheet_source = source
            if "turbine" in self.contract.columns and not matcher.has_turbine_column(grid):
                if not (turbine := self.farm.names and self.farm.names.find(str(grid.sheet))):
                    raise several_sheets_error(file.name, grids)
                sheet_source = _about(source, turbine)
            sheet = replace(file, name=f"{file.name} [{grid.sheet}]")
            shards += self._read_grid(sheet, sheet_source, grid, targets)
        if self._wants_one_row_per_key(source):
            columns = {path: shard["stored_columns"] for shard, path in zip(shards, written, strict=False)}
            Conflicts.among(self.connection, self.contract, columns).refuse_sheets(
                file.name, [str(grid.sheet) for grid in grids]
            )
        return shards

    def _wants_one_row_per_key(self, source: Source) -> bool:
        return not (self.contract.may_repeat_keys or source.later_rows_correct)

    def _read_grid(self, file: InputFile, source: Source, grid: Grid, targets: Iterator[Path]) -> list[dict[str, Any]]:
        passed_over = [*file.passed_over, *grid.passed_over]
        if source.format or greenbyte.is_greenbyte(self.contract.name, grid.preamble, grid.header):
            source = greenbyte.apply_preamble(source, self.contract.name, grid.preamble, file.name)
        source = _with_turbine_from_name(self._with_buoy_preset(source, grid), file)
        grid = self._with_all_columns(grid, source, file.name)
        parts = [self._matched(*shard) for shard in self._shards(file.name, source, grid)]
        wanted = {position for part in parts for match in part.matches.values() for position in match.positions}
        if not wanted:
            raise DataError(f"{file.name}: none of its columns is used. Name them under `columns` in this source.")
        picker = Picker.of(source.where, grid, file.name)
        hints = NO_HINTS if source.where else self._hints(source, [part.matches for part in parts])
        cells = grid.cells(self.connection, sorted({*wanted, *picker.wanted}), self.scratch / "cells", hints)
        picker.split(self.connection, cells)
        shared = {
            "unmatched_keys": list(grid.unmatched),
            "is_line_by_line": grid.is_line_by_line,
            "if_none_picked": picker.if_none_picked(self.connection, file.name),
        }
        paths = [next(targets) for _ in parts]
        written = [self._write(part, picker, path) | shared for part, path in zip(parts, paths, strict=True)]
        unread = [n for n, heading in enumerate(grid.header) if n not in wanted and heading.strip()]
        for part, path, shard in zip(parts, paths, written, strict=True) if self._wants_one_row_per_key(source) else ():
            conflicts = Conflicts.among(self.connection, self.contract, {path: shard["stored_columns"]})
            names_turbines = "turbine" in part.matches or len(parts) > 1
            conflicts.refuse(part.name, grid, unread, self.scratch / "unread", names_turbines=names_turbines)
        written[0]["passed_over"] += passed_over
        return written

    def _with_all_columns(self, grid: Grid, source: Source, file_name: str) -> Grid:
        """Its sheet's name, its tags and its lookups may each add some."""
        if self.contract.name == "budget" and isinstance(grid, SheetGrid):
            grid.add_year_of_its_name()
        if self.contract.is_series and is_tagged(grid):
            named = {squash(theirs) for names in source.columns.values() for theirs in names}
            grid = TaggedGrid(grid, self.connection, self.scratch / "tagged", file_name, named)
        return JoinedGrid(grid, self.lookups, file_name) if self.lookups else grid

    def _matched(self, name: str, source: Source, grid: Grid) -> _Part:
        matches = HeaderMatcher(self.contract, source).match(grid, name)
        self._require_readings(name, grid, {*matches, *source.constants})
        return _Part(name, _with_wind_height(source, self.contract, matches), grid, matches)

    def _with_buoy_preset(self, source: Source, grid: Grid) -> Source:
        """A buoy's file says nowhere that it is in UTC, so it needs no setting to be read as such."""
        layout = find_preset(_BUOY).tables.get(self.contract.name)
        return find_preset(_BUOY).fill(source, self.contract.name) if layout and layout.fit(grid.header) else source

    def _require_readings(self, name: str, grid: Grid, present: set[str]) -> None:
        """SCADA with other signals only may join another file's, so the table has the last word on that."""
        needed = self.contract.of_type("number") if self.contract.name == "scada" else self.contract.one_of
        if needed and not present.intersection(needed):
            raise DataError(missing_column(grid, name, self.contract.one_of))

    def _hints(self, source: Source, shards: list[dict[str, Match]]) -> Hints:
        """A file's number columns settle each other's decimal marks, so either all are hinted or none."""
        uses: dict[int, set[str]] = defaultdict(set)
        for name, match in (item for matches in shards for item in matches.items()):
            for position in match.positions:
                uses[position].add(self.contract.columns[name].type if len(match.positions) == 1 else "part")
        numbers = [position for position, kinds in uses.items() if "number" in kinds]
        is_plain = (
            self.contract.is_series and source.decimal != "," and all(len(uses[position]) == 1 for position in numbers)
        )
        return Hints(numbers if is_plain else (), [position for position, kinds in uses.items() if kinds == {"time"}])

    def _shards(self, name: str, source: Source, grid: Grid) -> list[tuple[str, Source, Grid]]:
        matcher, names = HeaderMatcher(self.contract, source), self.farm.names
        if self.contract.name != "scada" or matcher.knows_turbine(grid) or not names:
            return [(name, source, grid)]
        grids = split_by_turbine(grid, names, source.turbine_columns_hold)
        if not grids:
            return [(name, source, grid)]
        shared_score = matcher.score(full_header(grid, names))
        if not source.turbine_columns_hold and all(
            matcher.score(turbine_grid.header) <= shared_score for turbine_grid in grids.values()
        ):
            raise Unclear(
                f"{name}: has a column for each turbine, and its headings do not say what they hold.\n"
                "Add `turbine_columns_hold: power_kw` (or `ready_s`) to this source in farm.yml.",
                {words: {"turbine_columns_hold": column} for words, column in _HELD.items()},
            )
        return [
            (f"{name} [{turbine}]", _about(source, turbine), turbine_grid) for turbine, turbine_grid in grids.items()
        ]

    def _write(self, part: _Part, picker: Picker, target: Path) -> dict[str, Any]:
        name, source, grid, matches = part
        turbine = self._only_turbine(name, source, matches)
        cells = Cells(self.connection, name, source, self.contract, matches, self.farm, grid.delimiter)
        query = RowQuery(cells, bool(units_row(grid)))
        write_parquet(self.connection, picker.with_unpicked(query.build()), target, KEPT_OPTIONS)
        zone = ZoneInfo(source.timezone or self.farm.timezone)
        start, end = (to_utc(time, zone).isoformat() for time in source.period) if source.period else (None, None)
        labels = {column: self._label(column, match, query.units.get(column)) for column, match in matches.items()}
        return {
            **(extent_of(self.connection, target) if self.contract.name == "scada" else {}),
            "file": name,
            "stored_columns": query.columns,
            "timezone": cells.zone_of(next(iter(self.contract.of_type("time")), "")).key,
            "encoding": grid.encoding,
            "column_map": json.dumps(labels, ensure_ascii=False),
            "turbine": turbine,
            "currencies": sorted(query.currencies),
            "if_alone": missing_column(grid, name, self.contract.one_of) if self._lacks_main(query.columns) else None,
            "period_start": start,
            "period_end": end,
            "passed_over": HeaderMatcher(self.contract, source).passed_over(grid, matches),
        }

    def _lacks_main(self, columns: list[str]) -> bool:
        return bool(self.contract.one_of) and set(columns).isdisjoint(self.contract.one_of)

    def _label(self, column: str, match: Match, unit: str | None) -> str:
        is_converted = self.contract.units_of(column).get(unit or "", SAME) != SAME
        return f"{match.label}, read as {unit}" if is_converted else match.label

    def _only_turbine(self, name: str, source: Source, matches: dict[str, Match]) -> str | None:
        """The turbine that the whole file is about, if it has no column for it."""
        if "turbine" in matches or "turbine" not in source.constants or self.farm.names is None:
            return None
        spelling = str(source.constants["turbine"])
        turbine = self.farm.names.find(spelling)
        if turbine is None and name_key(spelling) not in map(name_key, source.not_turbines):
            raise DataError(
                f'{name}: is about the turbine "{spelling}", which is not in `turbines`.\n'
                "Add that turbine to the list or to `turbine_aliases`, or narrow this source's `path`."
            )
        return turbine


def extent_of(connection: Connection, shard: Path) -> dict[str, Any]:
    ((first, last, intervals),) = connection.execute(f"""
        select min(time)::varchar, max(time)::varchar, [min(interval_s), max(interval_s)]
        from {read_parquet([shard])} where fault is null""").fetchall()
    return {"first_at": first, "final_at": last, "intervals": intervals}


def _with_wind_height(source: Source, contract: InputContract, matches: dict[str, Match]) -> Source:
    """That of the wind's heading, where neither a column nor a constant gives one."""
    is_open = "wind_height_m" in contract.columns.keys() - matches.keys() and "wind_speed_ms" in matches
    if not (is_open and (height := height_in(matches["wind_speed_ms"].label))):
        return source
    return source.model_copy(update={"constants": {"wind_height_m": height} | source.constants})


def _about(source: Source, turbine: str) -> Source:
    return source.model_copy(update={"constants": source.constants | {"turbine": turbine}})


def _with_turbine_from_name(source: Source, file: InputFile) -> Source:
    if not source.turbine_from_filename:
        return source
    found = re.search(source.turbine_from_filename, file.basename) or re.search(source.turbine_from_filename, file.name)
    if not (found and found[1]):
        raise DataError(
            f"{file.name}: its name does not match `turbine_from_filename` ({source.turbine_from_filename}).\n"
            "Correct the pattern, or narrow this source's `path`."
        )
    return _about(source, found[1])
