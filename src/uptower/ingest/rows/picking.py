"""A source's `where`: the rows that it picks are typed, and the others are set aside."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from uptower.errors import DataError
from uptower.farm.contracts import squash
from uptower.ingest.grids.grid import Grid
from uptower.ingest.rows.header import listed_columns
from uptower.support.sql import Connection, literal, scalar

NOT_PICKED = "not_picked"
MOST_LISTED = 20


@dataclass(frozen=True)
class Picker:
    """`wanted` gives the values to keep, by a column's position."""

    header: Sequence[str]
    wanted: Mapping[int, Sequence[str]]

    @classmethod
    def of(cls, where: Mapping[str, Sequence[str]], grid: Grid, file_name: str) -> "Picker":
        headings = list(map(squash, grid.header))
        for heading in where:
            if squash(heading) not in headings:
                raise DataError(
                    f'{file_name}: has no column "{heading}" for `where` to look in. {listed_columns(grid)}\n'
                    "Correct `where` in this source in farm.yml."
                )
        return cls(grid.header, {headings.index(squash(heading)): values for heading, values in where.items()})

    def split(self, connection: Connection, cells: str) -> None:
        """Makes the views `cells`, of the rows that are picked, and `unpicked`."""
        tests = [
            f"list_contains([{', '.join(_key(literal(value)) for value in values)}], {_key(f'c{position}')})"
            for position, values in self.wanted.items()
        ]
        is_picked = f"(malformed is not null or {' and '.join(tests)})" if tests else "true"
        connection.execute(f"""
            create or replace temp view cells as from ({cells}) where {is_picked};
            create or replace temp view unpicked as from ({cells}) where not {is_picked}""")

    def with_unpicked(self, typed_rows: str) -> str:
        if not self.wanted:
            return typed_rows
        reason = f"`where` keeps other rows, by their {' and '.join(self.header[n].strip() for n in self.wanted)}"
        return f"""
            from ({typed_rows}) union all by name
            select line::bigint as line, '{NOT_PICKED}' as fault, {literal(reason)} as fault_reason from unpicked
            order by line"""

    def if_none_picked(self, connection: Connection, file_name: str) -> str | None:
        """What to say of this file, should no other file of its source have a row to keep either."""
        if not self.wanted or scalar(connection, "select 1 from cells where malformed is null limit 1"):
            return None
        found = []
        for position in self.wanted:
            values = scalar(connection, f"select list_sort(list(distinct c{position}::varchar)) from unpicked") or []
            found.append(f'"{self.header[position].strip()}" has: {", ".join(map(str, values[:MOST_LISTED]))}.')
        return f"{file_name}: `where` keeps none of its rows. {' '.join(found)}\nCorrect `where` in this source in farm.yml."


def _key(cell: str) -> str:
    """Drops case, outer spaces, and the `.0` of a whole number."""
    return f"regexp_replace(lower(trim(coalesce({cell}::varchar, ''))), '^([0-9]+)[.]0+$', '\\1')"
