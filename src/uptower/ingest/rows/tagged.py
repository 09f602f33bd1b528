"""Series with one row per tag and value, as historians export them. Each tag becomes a column."""

from collections.abc import Collection, Sequence
from pathlib import Path

from uptower.farm.contracts import squash
from uptower.ingest.grids.grid import NO_HINTS, SCRATCH_OPTIONS, Grid, Hints
from uptower.ingest.grids.limits import require_columns
from uptower.support.sql import Connection, literal, read_parquet, write_parquet

_TAG = ("tag", "tagname", "signal", "signalname", "variable", "parameter", "channel", "datapoint")
_VALUE = ("value", "val", "reading", "wert")
_UNIT = ("unit", "units", "uom", "einheit")


def _position(grid: Grid, names: Sequence[str]) -> int | None:
    return next((position for position, cell in enumerate(grid.header) if squash(cell) in names), None)


def is_tagged(grid: Grid) -> bool:
    return None not in (_position(grid, _TAG), _position(grid, _VALUE))


class TaggedGrid(Grid):
    """The rows that agree in the columns wanted of them, such as turbine and time, become one, at the first one's line.

    A tag that comes twice among them makes a second row, which is then judged as any repeated row is.
    """

    def __init__(self, main: Grid, connection: Connection, store: Path, file_name: str, named: Collection[str]) -> None:
        """`named` are the squashed headings that the source names: its turbines' may be Unit, and a lone tag's Value."""
        tag, self._value = _position(main, _TAG), _position(main, _VALUE)
        unit = _position(main, [name for name in _UNIT if name not in named])
        self._cells = main.cells(connection, range(len(main.header)), store)
        self._tag = f"trim(c{tag}::varchar)"
        if unit is not None:
            self._tag += f" || coalesce(' (' || nullif(trim(c{unit}::varchar), '') || ')', '')"
        tags = f"select {self._tag} as tag from ({self._cells}) where tag <> '' group by tag order by min(line)"
        self._tags = [name for (name,) in connection.execute(tags).fetchall()]
        require_columns(file_name, len(self._tags))
        self._width = len(main.header)
        self.header = ["" if n in (tag, self._value, unit) else cell for n, cell in enumerate(main.header)] + self._tags
        if len(self._tags) == 1 and self._value is not None and squash(main.header[self._value]) in named:
            self.header[-1] = main.header[self._value]
        self.preamble, self.sample = main.preamble, main.sample
        self.encoding, self.delimiter = main.encoding, main.delimiter

    def cells(self, connection: Connection, wanted: Sequence[int], target: Path, hints: Hints = NO_HINTS) -> str:
        keys = "".join(f"c{n}, " for n in wanted if n < self._width)
        tags = {n: literal(self._tags[n - self._width]) for n in wanted if n >= self._width}
        if not tags:
            return self._cells
        values = "".join(f", any_value(c{self._value}) filter (tag = {tag}) as c{n}" for n, tag in tags.items())
        query = f"""
            select {keys}min(line) as line, malformed{values} from (
                select *, row_number() over (partition by {keys}tag order by line) as repeat
                from (select *, {self._tag} as tag from ({self._cells}))
                where tag in ({", ".join(tags.values())}) or malformed is not null
            )
            group by {keys}repeat, malformed, if(malformed is null, 0, line) order by line"""
        write_parquet(connection, query, target, SCRATCH_OPTIONS)
        return f"select * from {read_parquet([target])}"
