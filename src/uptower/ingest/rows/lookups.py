"""Lets a source take columns from other files by key, as when tasks, types and procedures are separate tables."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

import pyarrow as pa

from uptower.errors import DataError
from uptower.farm.contracts import squash
from uptower.farm.sources import Lookup
from uptower.ingest.grids.files import InputFile, find_files, unpack
from uptower.ingest.grids.formats import open_grids
from uptower.ingest.grids.grid import NO_HINTS, Grid, Hints
from uptower.support.sql import Connection, literal, scalar


def _key_sql(cell: str) -> str:
    return f"nullif(regexp_replace(lower(trim({cell}::varchar)), '^([0-9]+)[.]0$', '\\1'), '')"


@dataclass(frozen=True)
class LookupTable:
    """`rows` maps each key to its cells, by column name."""

    settings: Lookup
    header: list[str]
    rows: dict[str, dict[str, str | None]]


def _grids(connection: Connection, folder: Path, lookup: Lookup, scratch: Path) -> Iterator[tuple[InputFile, Grid]]:
    def score(row: Sequence[str]) -> int:
        return sum(squash(cell) == squash(lookup.their_key or lookup.key) for cell in row)

    for found in find_files(folder, lookup.path):
        for file in unpack(found, scratch):
            yield from ((file, grid) for grid in open_grids(connection, file, lookup, score, scratch))


def read_lookup(connection: Connection, folder: Path, lookup: Lookup, scratch: Path) -> LookupTable:
    header: dict[str, None] = {}
    rows: dict[str, dict[str, str | None]] = {}
    for file, grid in _grids(connection, folder, lookup, scratch):
        key = _position(grid.header, lookup.their_key or lookup.key, file.name)
        names = {n: name.strip() for n, name in enumerate(grid.header) if name.strip() and n != key}
        header |= dict.fromkeys(names.values())
        cells = grid.cells(connection, [key, *names], scratch / "cells")
        columns = "".join(f", nullif(trim(c{n}::varchar), '')" for n in names)
        query = f"select line, malformed, {_key_sql(f'c{key}')}{columns} from ({cells}) order by line"
        for line, malformed, value, *row in connection.execute(query).fetchall():
            cells_by_name = dict(zip(names.values(), row, strict=True))
            if malformed:
                raise DataError(f"{file.name}, line {line}: {malformed}. Correct that row.")
            if value is not None and rows.setdefault(value, cells_by_name) != cells_by_name:
                raise DataError(
                    f'{file.name}, line {line}: the key "{value}" comes twice, with different values.\n'
                    "A lookup needs one row per key. Correct it, or make this file the source's `path`."
                )
    return LookupTable(lookup, list(header), rows)


def _position(header: Sequence[str], name: str, file_name: str) -> int:
    names = list(map(squash, header))
    if squash(name) not in names:
        raise DataError(
            f'{file_name}: has no column "{name}" to look up by. Its columns are: {", ".join(header[:40])}.\n'
            "Correct `key` or `their_key` under `lookups` in farm.yml."
        )
    return names.index(squash(name))


class JoinedGrid(Grid):
    """A file with its lookups' columns after its own. A name that is taken becomes `<file stem>.<name>`."""

    def __init__(self, main: Grid, lookups: Sequence[LookupTable], file_name: str) -> None:
        self._own, self.header = main, list(main.header)
        self.preamble = main.preamble
        self.sample = main.sample
        self.encoding = main.encoding
        self.delimiter = main.delimiter
        self._joins = []
        for lookup in lookups:
            self._joins.append((lookup, _position(self.header, lookup.settings.key, file_name), len(self.header)))
            taken, stem = set(map(squash, self.header)), PurePosixPath(lookup.settings.path).stem
            self.header += [f"{stem}.{name}" if squash(name) in taken else name for name in lookup.header]

    def cells(self, connection: Connection, wanted: Sequence[int], target: Path, hints: Hints = NO_HINTS) -> str:
        needed = sorted(n for n in {*wanted, *(key for _, key, _ in self._joins)} if n < len(self._own.header))
        query = self._own.cells(connection, needed, target)
        self.unmatched = []
        for number, (lookup, key, first) in enumerate(self._joins):
            columns = {
                f"c{first + n}": [row.get(name) for row in lookup.rows.values()] for n, name in enumerate(lookup.header)
            }
            columns[f"key_{number}"] = list(lookup.rows)
            table = pa.table({name: pa.array(values, pa.string()) for name, values in columns.items()})
            connection.register(f"lookup_{number}", table)
            query = f"select * from ({query}) left join lookup_{number} on {_key_sql(f'c{key}')} = key_{number}"
            self.unmatched += (
                scalar(
                    connection,
                    f"""select list(finding) from (
                    select format('{{:,}} row(s) have a {{}} that is not in {{}}, such as "{{}}" at line {{}}', count(*),
                        {literal(self.header[key])}, {literal(lookup.settings.path)}, arg_min(c{key}, line), min(line))
                        as finding
                    from ({query}) where key_{number} is null and {_key_sql(f"c{key}")} is not null having count(*) > 0)""",
                )
                or []
            )
        return query
