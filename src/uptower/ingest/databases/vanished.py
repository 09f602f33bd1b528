"""Finds the kept rows that a database no longer gives, and tells why each has gone."""

from dataclasses import dataclass

from uptower.farm.contracts import InputContract
from uptower.farm.sources import Source
from uptower.ingest.databases.archive import DELETED, GONE, PURGED, REPLACED
from uptower.ingest.databases.reading import Rows
from uptower.ingest.grids.sheets import SheetGrid
from uptower.ingest.rows.header import HeaderMatcher
from uptower.support.sql import identifier

SAMPLE_ROWS = 200
MOST_CORRECTION = "interval 1 day"
"""How far a correction may move a logged row's time."""
_DAY_FIRST = ["%d.%m.%Y %H:%M:%S", "%d.%m.%Y %H:%M", "%d.%m.%Y"]
_MARKS = ("id_turbine", "id_rest", "id_stamp", "id_start", "id_end")


@dataclass(frozen=True)
class Headings:
    """Under which headings a query gives our columns."""

    contract: InputContract
    header: list[str]
    of: dict[str, list[str]]

    @classmethod
    def found_in(cls, contract: InputContract, source: Source, name: str, header: list[str], rows: Rows) -> "Headings":
        sample = [["" if cell is None else str(cell) for cell in row] for row in rows[:SAMPLE_ROWS]]
        grid = SheetGrid(name, [header, *sample], lambda row: row is header)
        places = HeaderMatcher(contract, source).positions(grid, name)
        return cls(contract, header, {ours: [header[place] for place in theirs] for ours, theirs in places.items()})

    @property
    def times(self) -> list[str]:
        """Our names of those that it gives."""
        return [name for name in self.contract.of_type("time") if name in self.of]

    def marks(self) -> str:
        """Selects what tells a row from the others, and when it starts and ends. A row without its order's number, say,
        goes by its time."""
        contract, start = self.contract, next(iter(self.times), None)
        rest = [name for name in contract.key if name != "turbine" and name not in contract.of_type("time")]
        stamp = (
            f"coalesce({self._time(start)}::varchar, {self._cells([start])})" if start else self._cells(list(self.of))
        )
        if not set(contract.key) & set(contract.of_type("time")):
            stamp = f"if({self._cells(rest)} = '', {stamp}, '')"
        end = self._time(contract.ordered[1] if contract.ordered else None)
        marks = (self._cells(["turbine"]), self._cells(rest), stamp, self._time(start), end)
        return ", ".join(f"{mark} as {name}" for mark, name in zip(marks, _MARKS, strict=True))

    def _cells(self, names: list[str]) -> str:
        headings = [identifier(heading) for name in names for heading in self.of.get(name, ())]
        return f"concat_ws('|', {', '.join(headings)})" if headings else "''"

    def _time(self, name: str | None) -> str:
        if name not in self.of:
            return "null::timestamptz"
        text = f"concat_ws(' ', {', '.join(map(identifier, self.of[str(name)]))})"
        return f"coalesce(try_cast({text} as timestamptz), try_strptime({text}, {_DAY_FIRST}))"


def vanished(kept: str, old: Headings, fetched: str, new: Headings, *, is_edited: bool) -> str:
    """A query for the rows of `kept` that `fetched` lacks, with `GONE` saying why.

    A logged row is replaced if a new row is its correction. After an edit of the query, so is a row from the midst of the
    others if there are new rows for its day: of its turbine, or of a name that takes the place of its turbine's. A purge
    spares what is still open, however old.
    """
    same = " and ".join(f"old.{name} = new.{name}" for name in _MARKS[:3])
    is_corrected = f"""exists (
        from added as new
        where old.id_start = new.id_start and (old.id_turbine = new.id_turbine or old.id_rest = new.id_rest)
            or old.id_turbine = new.id_turbine and old.id_rest = new.id_rest
                and new.id_start between old.id_start - {MOST_CORRECTION} and old.id_start + {MOST_CORRECTION})"""
    is_answered = """(old.id_turbine, old.id_start::date) in (select (id_turbine, id_start::date) from added)
        or old.id_turbine not in (select id_turbine from new) and old.id_start::date in (
            select id_start::date from added anti join (select distinct id_turbine from old) using (id_turbine))"""
    return f"""
        with old as not materialized (select *, {old.marks()} from ({kept})),
        new as not materialized (select {new.marks()} from ({fetched})),
        added as (from new anti join old on {same}),
        oldest as (
            select coalesce(min(id_start) filter (id_end is not null), min(id_start)) as started, min(id_end) as ended
            from new
        )
        select old.* exclude ({", ".join(_MARKS)}) replace (
            case
                when {GONE} is not null then {GONE}
                when {"false" if old.contract.is_series else is_corrected} then '{REPLACED}'
                when not coalesce(id_start >= started, false) or coalesce(id_end < ended, false) then '{PURGED}'
                when {is_answered if is_edited else "false"} then '{REPLACED}'
                else '{DELETED}'
            end as {GONE})
        from (from old anti join new on {same}) as old, oldest"""
