"""Chooses the column that names a file's turbines. A name has few values, and in SCADA makes each time unique."""

import re
from contextlib import closing, suppress
from typing import NamedTuple

from uptower.errors import DataError
from uptower.farm.sources import Source
from uptower.ingest.grids.files import unpack
from uptower.ingest.grids.formats import open_grids
from uptower.ingest.grids.grid import Grid
from uptower.ingest.rows.tagged import TaggedGrid
from uptower.ingest.values.names import TurbineNames
from uptower.onboarding.draft import Draft
from uptower.onboarding.guess import HINTS
from uptower.onboarding.trial import Trial

MOST_TURBINES, LEAST_ROWS_EACH, MOST_CANDIDATES = 2000, 2, 20
UNIQUE_SHARE = 0.98
"""Of the keys that the best column makes. A few rows repeat in any export."""
_DECIMAL = re.compile(r"[-+]?\d*[.,]\d*[1-9]\d*")
_NO_NAME = re.compile(r"stat(us|e|istic)|mode|type|model|aggreg|quality|flag|code|source|version", re.IGNORECASE)


class _Candidate(NamedTuple):
    position: int
    values: list[str]
    keys: int
    """The different pairs of its value and the time."""


def settle_name_column(trial: Trial, draft: Draft, listed: TurbineNames) -> None:
    """One that an alias finds stands, unless it holds readings."""
    guess = draft.guess
    if guess.preset or isinstance(guess.grid, TaggedGrid):
        return
    if "turbine" in guess.found and any(map(_DECIMAL.fullmatch, guess.cells("turbine"))):
        _name_by(draft, None)
    if "turbine" in guess.found.keys() - guess.columns.keys():
        return
    taken = {n for name, found in guess.found.items() if name != "turbine" for n in found}
    positions = [
        n
        for n in range(len(guess.grid.header))
        if n not in taken and (cells := guess.grid.column(n)) and not any(map(_DECIMAL.fullmatch, cells))
    ]
    in_list = [n for n in positions if _are_listed(guess.grid.column(n), listed, is_hinted=_is_hinted(guess.grid, n))]
    if draft.table == "scada" and "time" in guess.found:
        positions.sort(
            key=lambda n: (n in in_list, _is_hinted(guess.grid, n), not guess.grid.column(n)[0].isdigit()), reverse=True
        )
        with suppress(DataError):  # reading the draft will say what is wrong with its file
            _name_by(draft, _by_key(trial, draft, positions[:MOST_CANDIDATES], in_list))
    elif in_list:
        _name_by(draft, in_list[0])


def _is_hinted(grid: Grid, position: int) -> bool:
    heading = grid.header[position]
    return bool(re.search(HINTS["turbine"], heading, re.IGNORECASE)) and not _NO_NAME.search(heading)


def _are_listed(cells: list[str], listed: TurbineNames, *, is_hinted: bool) -> bool:
    """Too many things are numbered for a bare number to count, unless its heading speaks for it."""
    return 2 * sum(bool(listed.find(cell)) and (is_hinted or not cell.isdigit()) for cell in cells) > len(cells)


def _by_key(trial: Trial, draft: Draft, positions: list[int], in_list: list[int]) -> int | None:
    """`positions` are the likeliest first."""
    if not positions:
        return None
    stamps, rows, candidates = _count_keys(trial, draft, positions)
    names = [found for found in candidates if len(found.values) <= min(MOST_TURBINES, max(rows / LEAST_ROWS_EACH, 1))]
    header = draft.guess.grid.header
    names = [found for found in names if found.position in in_list or not _NO_NAME.search(header[found.position])]
    most_keys = max((found.keys for found in names), default=0)
    if UNIQUE_SHARE * most_keys > stamps:
        return next(found.position for found in names if found.keys >= UNIQUE_SHARE * most_keys)
    # The file is one series. A column that changes within it is a reading, unless the site's list has its values.
    for found in names:
        if found.position in in_list or (len(found.values) == 1 and _is_hinted(draft.guess.grid, found.position)):
            return found.position
    return None


def _count_keys(trial: Trial, draft: Draft, positions: list[int]) -> tuple[int, int, list[_Candidate]]:
    """Over the draft's first file: its different times, its rows, and each candidate."""
    header, times = draft.guess.grid.header, draft.guess.found["time"]
    options = Source(path=".", sheet=draft.guess.grid.sheet)
    with closing(unpack(draft.files[0], trial.store)) as files:
        grid = open_grids(trial.connection, next(files), options, lambda row: int(list(row) == header), trial.store)[0]
        cells = grid.cells(trial.connection, sorted({*times, *positions}), trial.store / "names")
    time = ", ".join(f"c{n}" for n in times)
    ((stamps, rows, *sizes),) = trial.fetch(
        f"select count(distinct hash({time})), count(*), {', '.join(f'approx_count_distinct(c{n})' for n in positions)} from ({cells})"
    )
    few = [n for n, size in zip(positions, sizes, strict=True) if size <= 2 * MOST_TURBINES]
    counted = [
        trial.fetch(f"select list(distinct c{n}::varchar), count(distinct hash(c{n}, {time})) from ({cells})")[0]
        for n in few
    ]
    return stamps, rows, [_Candidate(n, *counts) for n, counts in zip(few, counted, strict=True)]


def _name_by(draft: Draft, position: int | None) -> None:
    guess = draft.guess
    was_by_alias = "turbine" in guess.found.keys() - guess.columns.keys()
    guess.found.pop("turbine", None)
    guess.columns.pop("turbine", None)
    columns = {
        name: heading
        for name, heading in draft.settings.get("columns", {}).items()
        if name != "turbine" or heading is None
    }
    if position is not None:
        guess.found["turbine"] = (position,)
        columns["turbine"] = guess.columns["turbine"] = guess.heading("turbine")
    elif was_by_alias:
        columns["turbine"] = None
    draft.settings["columns"] = columns
