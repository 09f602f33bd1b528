"""Guesses which table a file holds, and which of its columns are ours."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from uptower.errors import DataError, Unclear
from uptower.farm.contracts import TABLES, contract, squash
from uptower.farm.presets import OR, Preset
from uptower.farm.sources import Source
from uptower.ingest.grids.files import InputFile, natural_order
from uptower.ingest.grids.formats import open_grids, read_sheets
from uptower.ingest.grids.grid import Grid
from uptower.ingest.grids.sheets import SheetGrid
from uptower.ingest.rows import greenbyte
from uptower.ingest.rows.header import HeaderMatcher
from uptower.ingest.rows.tagged import TaggedGrid, is_tagged
from uptower.ingest.values.meanings import is_blank
from uptower.ingest.values.periods import split_span
from uptower.ingest.values.stamps import StampReader
from uptower.onboarding.components import component_of
from uptower.support.sql import Connection

CODE_LIST = "codes"
"""In place of a table: a list that says what a log's codes mean."""
# Looser than the contracts' aliases, for the columns that are no numbers. What only these find is marked as a guess.
HINTS = {
    "turbine": r"turb(ine|.?id)|wtg|wea\b|station|\bunit|plant|anlage|serial|location",
    "time": r"time|date|stamp|zeit|datum|hour|mtu|period",
    "work_order": r"work.?order|\bwo\b|(job|order|ticket)[ _]?(no|nr|id|num)|auftrag",
    "assembly": r"^(?!.*(code|id\b)).*(component|assembly|bauteil)",
    "started_at": r"start|begin|from|detected|raised|\bvon\b|time|date|zeit|datum",
    "ended_at": r"end|until|clear|reset|acknowledg|\bbis\b",
    "code": r"code",
    "message": r"text|message|descr|remark|meldung|state|status|event|alarm",
    "opened_at": r"open|start|creat|time|date",
    "closed_at": r"clos|finish|complet|end",
    "task_type": r"type|category|kind",
    "iec_category": r"categor|kategorie|class|type",
    "direction": r"direction|movement|type",
}
_TOLD_BY_WORDS = ("is_stop", "is_cleared")
"""A column that holds nothing but their words is one of these, whatever its heading."""
MEAN = re.compile(r"avg|mean|average|mittel|active|wirk|grid|grd|net|measured|actual|nacelle", re.IGNORECASE)
"""In a heading: the column is the measured mean, where there are several."""
_REALLOCATED = re.compile(r"re-?alloc|reclass|correction|new.?categor", re.IGNORECASE)
_CHANGES = re.compile(r"^change|retrofit|upgrade|modification", re.IGNORECASE)
_ONLY_PLANNED = re.compile(r"sched|plan|target|due", re.IGNORECASE)
_BUDGETED = re.compile(r"budget|p50", re.IGNORECASE)
_FORECAST = re.compile(r"forecast|vorhersage|pr[ée]vision", re.IGNORECASE)
"""Only its name tells a forecast from a record of the weather."""
_NO_MEANS = re.compile(
    r"(?i)(?<![a-z0-9])(max|min|std|stdd?ev|sd|forecast|model|modell?ed|expected|theoretical)(?![a-z])"
)
"""In the name of a file that looks like SCADA."""
_METER = re.compile(r"meter|zähler|export|net.?energy|\bpoc\b|\bpcc\b|grid.?(energy|feed)|einspeis", re.IGNORECASE)
# What marks each table out, besides its required columns.
_TELLTALES = {
    "turbines": {"rated_power_kw", "alias", "latitude"},
    "transfers": {"direction"},
    "inspections": {"finding", "degradation", "crack_mm", "fault_confirmed"},
    "scada": {"power_kw", "ready_s", "stopped_s", "energy_counter_kwh", *contract("scada").timers},
    "work_orders": {"task_type", "work_order", "procedure", "assembly"},
    "events": {"ended_at", "duration_s", "code", "message"},
    "weather": {"wind_speed_ms", "wave_height_m"},
    "prices": {"price_per_mwh"},
    "budget": {"energy_mwh"},
    "reallocations": {"author"},
}


@dataclass
class Guess:
    """`found` gives the positions of our columns. `columns` are those that only a hint found."""

    grid: Grid
    table: str | None = None
    found: dict[str, tuple[int, ...]] = field(default_factory=dict)
    columns: dict[str, str] = field(default_factory=dict)
    preset: str | None = None
    sheet: str | None = None
    """The one to name in the source, where the workbook holds other things too."""
    sheets: Sequence[str] = ()
    left_out_because: str | None = None

    def heading(self, name: str) -> str:
        return self.grid.header[self.found[name][0]].strip()

    def cells(self, name: str) -> list[str]:
        return self.grid.column(self.found[name][0])

    @property
    def kind(self) -> tuple[object, ...]:
        """Files of one kind can share a source."""
        headings = tuple(map(self.heading, self.found)) if self.table else tuple(self.grid.header)
        return self.table, self.preset, self.sheet, self.left_out_because, headings


@dataclass
class Guesser:
    connection: Connection
    presets: Mapping[str, Preset]
    scratch: Path

    def guesses(self, file: InputFile) -> list[Guess]:
        """One, unless a workbook has several tables."""
        sheets = read_sheets(file, None, self.scratch)
        if sheets is None:
            return [
                self._guess(open_grids(self.connection, file, Source(path="."), self._score, self.scratch)[0], file)
            ]
        grids = [SheetGrid(name, rows, self._score) for name, rows in sheets.items() if any(map(any, rows))]
        if not grids:
            raise DataError(f"{file.name}: is empty.")
        guesses = [self._guess(grid, file) for grid in grids]
        known = [guess for guess in guesses if guess.table] or guesses[:1]
        if len({guess.table for guess in known}) == 1 and len(known) == len(guesses):
            return [replace(known[0], sheets=[str(grid.sheet) for grid in grids])]
        for guess in guesses:
            guess.sheet = guess.grid.sheet
        return guesses

    @cached_property
    def _matchers(self) -> list[HeaderMatcher]:
        return [HeaderMatcher(contract(table), Source(path=".")) for table in TABLES]

    @cached_property
    def _preset_headings(self) -> set[str]:
        signs = [sign for preset in self.presets.values() for sign in (*preset.tables.values(), *preset.leave_out)]
        return {squash(heading) for sign in signs for either in sign.headings for heading in either.split(OR)}

    def _score(self, row: Sequence[str]) -> int:
        by_presets = len(self._preset_headings.intersection(map(squash, row)))
        return max(by_presets, *(matcher.score(row) for matcher in self._matchers))

    def _guess(self, grid: Grid, file: InputFile) -> Guess:
        if greenbyte.is_about_another_device(grid.preamble):
            return Guess(grid, left_out_because="it is about a meter or another device, and no turbine")
        for name, preset in self.presets.items():
            for look_alike in preset.leave_out:
                if look_alike.fit(grid.header, file.name):
                    return Guess(grid, left_out_because=look_alike.because)
            for table, layout in preset.tables.items():
                if layout.fit(grid.header, file.name) and _has_its_format(layout.settings, table, grid):
                    return Guess(grid, table, _positions(grid, table, layout.settings), preset=name)
        if is_tagged(grid):
            grid = TaggedGrid(grid, self.connection, self.scratch / "tagged", file.name, ())
        return _by_file_name(_by_columns(grid), file)


def _by_file_name(guess: Guess, file: InputFile) -> Guess:
    if guess.table in ("events", "work_orders", "turbines", None) and _lists_changes(guess.grid, file):
        return _as_table(guess.grid, "changes")
    if guess.table == "events" and any(map(_REALLOCATED.search, [file.basename, *guess.grid.header])):
        corrections = _as_table(guess.grid, "reallocations")
        return corrections if {"started_at", "ended_at", "iec_category"} <= corrections.found.keys() else guess
    if guess.table == "weather" and _FORECAST.search(file.name):
        return replace(guess, table="forecast")
    if (
        guess.table == "scada"
        and (word := _NO_MEANS.search(file.basename))
        and not re.search(r"\d[ _-]?min", file.basename, re.I)
    ):
        return replace(guess, left_out_because=f'its name says "{word[0]}", so it may not hold measured means')
    if guess.table in ("scada", "budget", None) and _is_meter(guess, file):
        meter = _as_table(guess.grid, "meter")
        because = "it is a meter's record, but no column holds the energy of each interval"
        return meter if {"time", "energy_mwh"} <= meter.found.keys() else Guess(guess.grid, left_out_because=because)
    return guess


def _lists_changes(grid: Grid, file: InputFile) -> bool:
    """Read as a log, its days of work would be stops."""
    found = _as_table(grid, "changes")
    if not {"name", "turbine", "started_at"} <= found.found.keys():
        return False
    is_coded = "code" in _as_table(grid, "events").found or "work_order" in _as_table(grid, "work_orders").found
    return not is_coded and any(map(_CHANGES.search, [file.basename, found.heading("name")]))


def _is_meter(guess: Guess, file: InputFile) -> bool:
    """Energy by time, with no turbine, no wind and no budget. Many a file is called an export, but no column of SCADA."""
    header = guess.grid.header
    energies = [cell for cell in header if re.search(r"[kmg]wh|energ|power", cell, re.IGNORECASE)]
    says_so = any(map(_METER.search, energies)) or _METER.search(file.basename.lower().replace("export", ""))
    is_of_a_turbine = (
        guess.found.keys() & {"wind_speed_ms", "ready_s"} or "turbine" in guess.found.keys() - guess.columns.keys()
    )
    is_timed = "time" in guess.found.keys() | _as_table(guess.grid, "meter").found.keys()
    return bool(is_timed and energies and says_so and not is_of_a_turbine and not any(map(_BUDGETED.search, header)))


def _has_its_format(settings: Source, table: str, grid: Grid) -> bool:
    """A table cut out of a Greenbyte export keeps its headings, but not the lines that say whose it is."""
    return not settings.format or table == "events" or any(line.startswith("#") for line in grid.preamble)


def _by_columns(grid: Grid) -> Guess:
    guesses = {table: _as_table(grid, table) for table in _TELLTALES}
    is_series = isinstance(grid, TaggedGrid)
    fitting = [
        guess for table, guess in guesses.items() if _fits(guess) and (contract(table).is_series or not is_series)
    ]
    if {"time", "power_kw", "wind_speed_ms"} <= guesses["scada"].found.keys():
        fitting = [guess for guess in fitting if guess.table != "turbines"]
    if (told := _told_by_one_column(guesses)) and told in fitting:
        return told
    by_alias = [guess for guess in fitting if _TELLTALES[str(guess.table)] & guess.found.keys() - guess.columns.keys()]
    if by_alias := [guess for guess in by_alias if guess.table != "weather"]:
        return max(by_alias, key=lambda guess: len(guess.found) - len(guess.columns) / 2)
    log, scada = guesses["events"], guesses["scada"]
    if "time" in scada.found and any(map(contract("scada").columns["energy_counter_kwh"].is_resembled_by, grid.header)):
        return scada
    has_signals = scada.found.keys() - {"turbine", "time"} or any(map(component_of, grid.header))
    if {"turbine", "time"} <= scada.found.keys() and "turbine" not in scada.columns and has_signals:
        return scada
    if "code" in log.found and "started_at" not in log.found and log.found.keys() & {"message", "is_stop"}:
        return Guess(grid, CODE_LIST, log.found)
    return fitting[0] if fitting else replace(scada, table=None)


def _told_by_one_column(guesses: Mapping[str, Guess]) -> Guess | None:
    """A price where no row is about a turbine, or an order's number where no crew moves and no alarm ends."""
    prices, orders, log = guesses["prices"], guesses["work_orders"], guesses["events"]
    if "price_per_mwh" in prices.found and not guesses["scada"].found.keys() & {"power_kw", "wind_speed_ms", "ready_s"}:
        is_about_turbines = "turbine" in log.found.keys() - log.columns.keys() or "work_order" in orders.found
        return None if is_about_turbines or _fits(guesses["budget"]) else prices
    is_log = log.found.keys() - log.columns.keys() & {"code", "is_stop", "iec_category"}
    is_numbered = "work_order" in orders.found and 2 * len(orders.cells("work_order")) > len(orders.grid.sample)
    return orders if is_numbered and not is_log and "direction" not in guesses["transfers"].found else None


def possible_headings(grid: Grid, table: str, column: str) -> list[str]:
    """Those that may be our column, as each of a market's zones may be the price."""
    return [grid.header[n].strip() for n in sorted(_candidates(grid, table, column))]


def _fits(guess: Guess) -> bool:
    table_contract = contract(str(guess.table))
    needed = {name for name, column in table_contract.columns.items() if column.required} - {"turbine", "task_type"}
    needed |= {"turbine"} if table_contract.name in ("turbines", "work_orders") else set()
    if not (needed <= guess.found.keys() and _TELLTALES[table_contract.name] & guess.found.keys()):
        return False
    if table_contract.name == "budget":  # a table of past production looks just the same
        return any(_BUDGETED.search(cell) for cell in guess.grid.header)
    if table_contract.name == "turbines" and "rated_power_kw" not in guess.found:
        return len(set(guess.cells("turbine"))) == len(guess.cells("turbine"))
    return True


def _positions(grid: Grid, table: str, source: Source) -> dict[str, tuple[int, ...]]:
    """Where several columns could be one of ours, the first stands for now."""
    try:
        return HeaderMatcher(contract(table), source).positions(grid, "")
    except Unclear as unclear:
        ((name, heading),) = next(iter(unclear.readings.values()))["columns"].items()
        rest = _positions(grid, table, source.model_copy(update={"columns": source.columns | {name: []}}))
        return rest | {name: ([cell.strip() for cell in grid.header].index(heading),)}
    except DataError:
        return {}


def _as_table(grid: Grid, table: str) -> Guess:
    guess = Guess(grid, table, _positions(grid, table, Source(path=".")))
    columns = contract(table).columns
    for name in sorted(columns, key=lambda name: (name not in _TOLD_BY_WORDS, columns[name].type != "number")):
        taken = {position for found in guess.found.values() for position in found}
        is_open = name not in guess.found and name != "energy_counter_kwh"  # only its values tell a counter
        if is_open and (fitting := [n for n in _candidates(grid, table, name) if n not in taken]):
            guess.found[name] = (fitting[0],)
            guess.columns[name] = guess.heading(name)
    return guess


def _candidates(grid: Grid, table: str, name: str) -> list[int]:
    """The likeliest first: of numbers, power before energy, a mean, and the highest anemometer."""
    column, header = contract(table).columns[name], grid.header
    if name in _TOLD_BY_WORDS:
        words = {squash(word) for spellings in column.values.values() for word in spellings}
        found = {n: set(map(squash, grid.column(n))) for n in range(len(header))}
        return [n for n, values in found.items() if len(values) > 1 and values <= words]
    if column.resembles:
        named = [n for n, cell in enumerate(header) if column.is_resembled_by(cell)]
        named.sort(
            key=lambda n: ("wh" not in header[n].lower(), bool(MEAN.search(header[n])), natural_order(header[n])),
            reverse=True,
        )
    else:
        named = [n for n, cell in enumerate(header) if name in HINTS and re.search(HINTS[name], cell, re.IGNORECASE)]
        named = [n for n in named if not (column.type == "time" and _ONLY_PLANNED.search(header[n]))]
    return [
        n
        for n in named
        if _looks_like(grid.column(n), table, name) or (isinstance(grid, TaggedGrid) and column.resembles)
    ]


def _looks_like(cells: list[str], table: str, name: str) -> bool:
    column, cells = contract(table).columns[name], cells[:50]
    if column.type == "category":
        known = sum(squash(cell) in column.vocabulary for cell in cells)
        return known > (len(cells) / 2 if name == "iec_category" else 0)
    if column.type == "time":
        fitting = [
            cell
            for cell in cells
            if any(StampReader(order)((split_span(cell) or [cell])[0]) for order in (True, False))
        ]
    elif column.type == "number":
        fitting = [cell for cell in cells if re.fullmatch(r"[-+\d., eE]*\d[., eE]*", cell)]
        cells = [cell for cell in cells if not is_blank(cell)]
    else:
        fitting = [cell for cell in cells if name != "message" or re.search(r"[^\W\d]{2}", cell)]
    return 2 * len(fitting) > len(cells)
