"""SCADA with one column per turbine, or per turbine and signal. Each turbine's columns are read as a file of their own."""

import re
from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from itertools import zip_longest

from uptower.ingest.grids.grid import Grid
from uptower.ingest.values.names import TurbineNames

LEAST_TURBINES_ABOVE = 2
NUMBER_WITHIN = re.compile(r"[\s_.-](\d+)[\s_.-]")
_SEPARATOR = re.compile(r"[\s_.:/|,;(\[-]+")


def turbine_columns(header: Sequence[str], names: TurbineNames) -> dict[str, dict[int, str]]:
    """By turbine and position, what is left of each heading that begins or ends with that turbine's name.

    Failing any, a name may stand after a prefix that all share, as in `North.T1.Power`.
    """
    found: dict[str, dict[int, str]] = defaultdict(dict)
    for position, heading in enumerate(cell.strip() for cell in header):
        splits = [(heading, "")]
        for gap in _SEPARATOR.finditer(heading):
            splits += [(heading[: gap.start()], heading[gap.start() :]), (heading[gap.end() :], heading[: gap.start()])]
        for name, rest in sorted(splits, key=lambda split: -len(split[0])):
            if turbine := names.find(name):
                found[turbine][position] = rest.lstrip(" _.:/|,;-")
                break
    if not found:
        for position, (turbine, rest) in _within_headings(header, names).items():
            found[turbine][position] = rest.lstrip(" _.:/|,;-")
    return dict(found) or _by_number(header, names)


def _by_number(header: Sequence[str], names: TurbineNames) -> dict[str, dict[int, str]]:
    """As in `power_3_avg`, where 3 is a turbine's name or alias. Sensors are numbered too, so all must have the same signals."""
    found: dict[str, dict[int, str]] = defaultdict(dict)
    for position, heading in enumerate(header):
        if (number := NUMBER_WITHIN.search(heading)) and (turbine := names.find(number[1])):
            found[turbine][position] = heading[: number.start()] + heading[number.end(1) :]
    is_alike = len({frozenset(signals.values()) for signals in found.values()}) == 1
    return dict(found) if len(found) > 1 and is_alike else {}


def _within_headings(header: Sequence[str], names: TurbineNames) -> dict[int, tuple[str, str]]:
    located = names.find_within(header)
    return {position: located[heading] for position, heading in enumerate(header) if heading in located}


def full_header(grid: Grid, names: TurbineNames) -> list[str]:
    """Where the row above the header names turbines, each name goes before the headings that it spans."""
    if sum(bool(names.find(cell.strip())) for cell in grid.above) < LEAST_TURBINES_ABOVE:
        return grid.header
    header, owner = [], ""
    for upper, lower in zip_longest(grid.above, grid.header, fillvalue=""):
        owner = upper.strip() or owner
        header.append(f"{owner} {lower}" if lower.strip() and names.find(owner) else lower.strip() or upper)
    return header[: len(grid.header)]


def split_by_turbine(grid: Grid, names: TurbineNames, bare_column: str | None) -> dict[str, Grid]:
    """A heading that is only a turbine's name, or that and a unit, holds `bare_column`."""
    header = full_header(grid, names)
    columns = turbine_columns(header, names)
    taken = {position for signals in columns.values() for position in signals}
    grids = {}
    for turbine, signals in columns.items():
        headings = {
            position: f"{bare_column or ''} {rest}".strip() if rest[:1] in "([" else rest
            for position, rest in signals.items()
        }
        grids[turbine] = copy(grid)
        grids[turbine].header = [
            headings.get(position, "" if position in taken else cell) for position, cell in enumerate(header)
        ]
    return grids
