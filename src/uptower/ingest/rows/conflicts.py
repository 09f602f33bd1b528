"""Refuses a file that holds several series where one is wanted, and names the column that tells them apart."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from uptower.errors import DataError, Unclear
from uptower.farm.contracts import InputContract
from uptower.ingest.grids.grid import Grid
from uptower.support.sql import Connection, identifier, read_parquet, scalar

FEW_ROWS, FEW_SHARE = 5, 0.01
"""So many conflicts, or this share of a file's rows if that is more, are slips or a clock change."""
ROWS_TRIED = 100_000
"""Of a longer file, only some times are tried."""
MOST_SERIES, MOST_LISTED = 2000, 8
LEAST_TOLD_APART = 0.9
_OVERRULE = "If its later rows correct its earlier ones, add `later_rows_correct: true` to this source."


@dataclass(frozen=True)
class Conflicts:
    """Rows that share a key and state different values. The temporary table `conflicts` has their `line` and `key_no`."""

    connection: Connection
    contract: InputContract
    key: Sequence[str]
    surplus: int
    """The rows that would be lost."""
    tried: int

    @classmethod
    def among(cls, connection: Connection, contract: InputContract, shards: Mapping[Path, list[str]]) -> "Conflicts":
        """`shards` gives each typed file's columns."""
        stored = {name for columns in shards.values() for name in columns}
        key = [name for name in (*contract.key, *contract.period) if name in stored]
        values = [identifier(name) for name in contract.columns if name in stored and name not in key]
        rows = " union all by name ".join(f"from {read_parquet([path])} where fault is null" for path in shards)
        keys, count = ", ".join(map(identifier, key)), scalar(connection, f"select count(*) from ({rows})")
        if "time" in key and count > ROWS_TRIED:
            rows = f"from ({rows}) where hash(time) & {2 ** (count // ROWS_TRIED).bit_length() - 1} = 0"
        ((tried, repeated),) = connection.execute(
            f"select count(*), count(*) - count(distinct row({keys})) from ({rows})"
        ).fetchall()
        if not repeated:
            return cls(connection, contract, key, 0, tried)
        differs = " or ".join([*(f"min({name}) < max({name})" for name in values), "false"])
        connection.execute(f"""
            create or replace temp table tried_keys as
            select list(line) as lines from ({rows}) group by {keys} having {differs};
            create or replace temp table conflicts as select rowid as key_no, unnest(lines) as line from tried_keys""")
        surplus = scalar(connection, "select count(*) - count(distinct key_no) from conflicts")
        return cls(connection, contract, key, surplus, tried)

    @property
    def are_many(self) -> bool:
        return self.surplus > max(FEW_ROWS, FEW_SHARE * self.tried)

    def _finding(self, file_name: str) -> str:
        share = self.surplus / self.tried
        key = " and ".join(name for name in self.key if name in self.contract.key)
        return f"{file_name}: {share:.0%} of its rows have the same {key} as another, but other values."

    def refuse_sheets(self, file_name: str, sheets: Sequence[str]) -> None:
        if self.are_many or (self.surplus and self.contract.every_row_counts):
            raise Unclear(
                f"{self._finding(file_name)} They are on the sheets {', '.join(sheets)}.\n"
                f"Name one with `sheet` in this source in farm.yml. {_OVERRULE}",
                {sheet: {"sheet": sheet} for sheet in sheets},
            )

    def refuse(self, file_name: str, grid: Grid, unread: Sequence[int], store: Path, *, names_turbines: bool) -> None:
        """In a list where every row counts, one conflict is enough if another column explains it."""
        if not self.are_many and not (self.surplus and self.contract.every_row_counts):
            return
        if found := self._telling_column(grid, unread, store):
            raise self._unclear(file_name, *found, names_turbines=names_turbines)
        if self.are_many:
            first, second = self.connection.execute("select line from conflicts order by key_no, line").fetchmany(2)
            raise DataError(
                f"{self._finding(file_name)} Lines {first[0]} and {second[0]} are such a pair, and no column tells them "
                f"apart.\nCheck that its time is read whole, as in `columns: {{time: [Date, Hour]}}`. {_OVERRULE}"
            )

    def _telling_column(self, grid: Grid, unread: Sequence[int], store: Path) -> tuple[str, list[str]] | None:
        """The heading and the values of the one with fewest values, of those that make the key unique."""
        if not unread:
            return None
        cells = grid.cells(self.connection, unread, store)
        self.connection.execute(f"create or replace temp table told as from ({cells}) join conflicts using (line)")
        found = []
        for position in unread:
            ((values, pairs, rows, keys),) = self.connection.execute(f"""
                select list_sort(list(distinct trim(c{position}::varchar)) filter (c{position} is not null)),
                    count(distinct (key_no, c{position})), count(*), count(distinct key_no)
                from told""").fetchall()
            is_label = values and len(values) <= min(MOST_SERIES, 2 * rows / keys + MOST_LISTED)
            if is_label and pairs - keys >= LEAST_TOLD_APART * (rows - keys):
                found.append((grid.header[position].strip(), values))
        return min(found, key=lambda column: (len(column[1]), _are_numbers(column[1])), default=None)

    def _unclear(self, file_name: str, heading: str, values: list[str], *, names_turbines: bool) -> Unclear:
        shown = ", ".join(value[:40] for value in values[:MOST_LISTED]) + ", ..." * (len(values) > MOST_LISTED)
        readings: dict[str, dict[str, Any]] = {value: {"where": {heading: [value]}} for value in values[:MOST_LISTED]}
        cure = f"Pick the rows to read in this source in farm.yml, as in `where: {{{heading}: {values[0]}}}`."
        if "turbine" in self.contract.columns and not names_turbines:
            readings = {"they are turbines": {"columns": {"turbine": heading}}} | readings
            cure = f"If it names the turbines, add `columns: {{turbine: {heading}}}`. Otherwise: {cure}"
        elif self.contract.name == "budget":
            readings, cure = {}, f"A budget has one row for the whole farm and each month: add the rows up. Or: {cure}"
        return Unclear(
            f'{self._finding(file_name)} The column "{heading}" tells them apart: {shown}.\n{cure}', readings
        )


def _are_numbers(values: list[str]) -> bool:
    return not any(character.isalpha() for value in values for character in value)
