"""Turns one file into typed Parquet that holds every row: the good ones, and the others with their fault."""

import re
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

from uptower.errors import DataError
from uptower.farm.contracts import Contract
from uptower.farm.sources import Source
from uptower.ingest import greenbyte
from uptower.ingest.clocks import to_utc
from uptower.ingest.files import InputFile
from uptower.ingest.formats import open_grid
from uptower.ingest.header import HeaderMatcher, Match, has_units_row
from uptower.ingest.lookups import JoinedGrid, LookupTable
from uptower.ingest.row_query import RowQuery, Site
from uptower.sql import Connection, write_parquet


@dataclass(frozen=True)
class FileFacts:
    """How a file was read."""

    file: str
    timezone: str
    encoding: str | None
    columns: dict[str, str]
    turbine: str | None
    period_start: datetime | None
    period_end: datetime | None
    unmatched_keys: list[str]


def type_file(
    connection: Connection,
    file: InputFile,
    source: Source,
    contract: Contract,
    site: Site,
    lookups: list[LookupTable],
    target: Path,
) -> FileFacts:
    """`target`'s folder also serves for scratch files."""
    scratch = target.parent
    grid = open_grid(connection, file, source, HeaderMatcher(contract, source).score, scratch)
    if source.format or greenbyte.is_greenbyte(contract.name, grid.preamble, grid.header):
        source = greenbyte.apply_preamble(source, grid.preamble, file.name)
    if lookups:
        grid = JoinedGrid(grid, lookups, file.name)
    source = _with_turbine_from_name(source, file)
    matches = HeaderMatcher(contract, source).match(grid, file.name)
    if not matches:
        raise DataError(f"{file.name}: none of its columns is used. Name them under `columns` in this source.")
    wanted = sorted({position for match in matches.values() for position in match.positions})
    connection.execute(f"create or replace temp view cells as {grid.cells(connection, wanted, scratch / 'cells')}")

    query = RowQuery(connection, file.name, source, contract, matches, site, grid.delimiter, has_units_row(grid))
    write_parquet(connection, query.build(), target)

    zone = ZoneInfo(source.timezone or site.timezone)
    start, end = (to_utc(time, zone) for time in source.period) if source.period else (None, None)
    return FileFacts(
        file=file.name,
        timezone=query.zone_of(next(iter(contract.of_type("time")), "")).key,
        encoding=grid.encoding,
        columns=_labels(matches),
        turbine=_only_turbine(source, matches, site, file),
        period_start=start,
        period_end=end,
        unmatched_keys=list(grid.unmatched),
    )


def _labels(matches: dict[str, Match]) -> dict[str, str]:
    return {
        name: match.label + (f" x {match.factor:g}" if match.factor != 1 else "") for name, match in matches.items()
    }


def _with_turbine_from_name(source: Source, file: InputFile) -> Source:
    if not source.turbine_from_filename:
        return source
    found = re.search(source.turbine_from_filename, file.basename) or re.search(source.turbine_from_filename, file.name)
    if not (found and found[1]):
        raise DataError(
            f"{file.name}: its name does not match `turbine_from_filename` ({source.turbine_from_filename}).\n"
            "Correct the pattern, or narrow this source's `path`."
        )
    return source.model_copy(update={"constants": source.constants | {"turbine": found[1]}})


def _only_turbine(source: Source, matches: dict[str, Match], site: Site, file: InputFile) -> str | None:
    """The turbine that the whole file is about, if it has no column for it."""
    if "turbine" in matches or "turbine" not in source.constants or site.names is None:
        return None
    spelling = str(source.constants["turbine"])
    turbine = site.names.find(spelling)
    if turbine is None:
        raise DataError(
            f'{file.name}: is about the turbine "{spelling}", which is not in `turbines`.\n'
            "Add that turbine to the list, or narrow this source's `path`."
        )
    return turbine
