"""Joins SCADA that is split by signal over files, on turbine and time.

Parts with the same columns are a family. Two families complement each other if each has a column that the other lacks.
A part that overlaps such a one is written again. Of the rows that share a stamp, the leading family's takes the others'
readings, and those are marked `joined`. The result is kept as any part is, so a new month joins only its own files.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from uptower.errors import DataError
from uptower.farm.contracts import Contract
from uptower.ingest.grids.grid import KEPT_OPTIONS
from uptower.ingest.rows.typed_rows import all_columns, row_types
from uptower.ingest.store import Part, Parts, PartStore
from uptower.support.sql import Connection, read_parquet, write_parquet

JOINED = "joined"
"""Stands in the place of a fault, for a row whose readings are kept in another file's row."""
PLACES_PER_PART = 10**10


def join_signals(parts: Parts, contract: Contract, kept: PartStore, connect: Callable[[], Connection]) -> Parts:
    """The same parts in the same order, each as it is or written again."""
    numbers = set(contract.of_type("number"))
    pieces = [_Piece(part, frozenset(numbers.intersection(part["stored_columns"]))) for part in parts]
    families = list(dict.fromkeys(piece.signals for piece in pieces))
    is_split = any(not (one <= other or other <= one) for one in families for other in families)
    near = [[other for other in pieces if piece.meets(other)] if is_split else [] for piece in pieces]
    _require_partners(pieces, near, contract)
    joined = []
    for piece, others in zip(pieces, near, strict=True):
        if any(map(piece.complements, others)):
            key = (piece.part["part_id"], [other.part["part_id"] for other in others], families)
            (written,) = kept.parts(key, partial(_Join(piece, others, families, contract).write, connect))
            joined.append(piece.part | written | {"is_new": piece.part["is_new"]})
        else:
            joined.append(piece.part)
    return joined


@dataclass(frozen=True, eq=False)
class _Piece:
    part: Part
    signals: frozenset[str]

    def meets(self, other: "_Piece") -> bool:
        own, theirs = self.part, other.part
        return (
            None not in (own["first_at"], theirs["first_at"])
            and max(own["first_at"], theirs["first_at"]) <= min(own["final_at"], theirs["final_at"])
            and (own["turbine"] == theirs["turbine"] or None in (own["turbine"], theirs["turbine"]))
            and own["shows_downtime"] == theirs["shows_downtime"]
        )

    def complements(self, other: "_Piece") -> bool:
        return not (self.signals <= other.signals or other.signals <= self.signals)


def _require_partners(pieces: list[_Piece], near: list[list[_Piece]], contract: Contract) -> None:
    """A family with neither power nor readiness must meet one that has either, and at its interval."""
    partnered = set()
    for piece, others in zip(pieces, near, strict=True):
        for other in filter(piece.complements, others):
            is_one_table = piece.signals & other.signals & set(contract.one_of)
            if not is_one_table and set(piece.part["intervals"]).isdisjoint(other.part["intervals"]):
                raise _different_intervals(piece.part, other.part)
            if not other.part["if_alone"]:
                partnered.add(piece.signals)
    for piece in pieces:
        if piece.part["if_alone"] and piece.signals not in partnered:
            raise DataError(piece.part["if_alone"])


def _different_intervals(one: Part, other: Part) -> DataError:
    return DataError(
        f"{one['file']}: has readings every {one['intervals'][0]:,} s, and {other['file']} has other signals of the same "
        f"time every {other['intervals'][0]:,} s, so the two cannot be joined.\n"
        "Export both at one interval, or take one out of farm.yml."
    )


@dataclass(frozen=True)
class _Join:
    own: _Piece
    near: list[_Piece]
    """In the order in which later parts correct earlier ones. `own` is among them."""
    families: list[frozenset[str]]
    contract: Contract

    def write(self, connect: Callable[[], Connection], targets: Iterator[Path]) -> Parts:
        signals = sorted(frozenset[str]().union(*(piece.signals for piece in self.near)))
        stored = [name for name in row_types(self.contract) if name in {*self.own.part["stored_columns"], *signals}]
        write_parquet(connect(), self._query(signals, stored), next(targets), KEPT_OPTIONS)
        return [{"stored_columns": stored}]

    def _rank(self, piece: _Piece) -> int:
        """The family with power leads, so that messages about power name its file."""
        return self.families.index(piece.signals) + len(self.families) * ("power_kw" in piece.signals)

    def _rows(self, number: int, piece: _Piece) -> str:
        first, last = self.own.part["first_at"], self.own.part["final_at"]
        return f"""
            select {number * PLACES_PER_PART} + line as place, {self._rank(piece)} as family, turbine, time, interval_s,
                {", ".join(piece.signals)}
            from {read_parquet([piece.part["path"]])} where fault is null and time between '{first}' and '{last}'"""

    def _query(self, signals: list[str], stored: list[str]) -> str:
        """A row that is not the last of its stamp in its family is a repeat there, and lends only what that one lacks."""
        rows = " union all by name ".join(self._rows(number, piece) for number, piece in enumerate(self.near))
        place, family = self.near.index(self.own), self._rank(self.own)
        readings = ", ".join(f"arg_max({name}, place) as {name}" for name in signals)
        own_signals = f"[{', '.join(sorted(self.own.signals))}]"
        is_last = f"stamps.last_place = {place * PLACES_PER_PART} + own.line"
        leads = f"stamps.leader = {family} and {is_last}"
        columns = {name: f"own.{name}" for name in stored}
        columns |= {
            name: f"case when stamps.leader is null then own.{name} when {leads} then stamps.{name} end"
            for name in signals
        }
        columns["fault"] = f"""case
            when stamps.leader is null or {leads} then own.fault
            when {is_last} then '{JOINED}'
            when own.readings is not distinct from stamps.last_readings then 'duplicate'
            else 'superseded' end"""
        columns["fault_reason"] = f"""if(stamps.leader is null or {is_last}, own.fault_reason,
            'has the same turbine, time as a later row but other values; that row stands')"""
        return f"""
            with stamps as (
                select turbine, time, interval_s, max(family) as leader, {readings},
                    max(place) filter (family = {family}) as last_place,
                    arg_max({own_signals}, place) filter (family = {family}) as last_readings
                from ({rows}) group by turbine, time, interval_s having min(family) < max(family)
            )
            select {", ".join(f"{sql} as {name}" for name, sql in columns.items())}
            from (
                select {all_columns(self.contract, self.own.part["stored_columns"])}, {own_signals} as readings
                from {read_parquet([self.own.part["path"]])}
            ) as own
            left join stamps on own.fault is null and own.turbine = stamps.turbine and own.time = stamps.time
                and own.interval_s = stamps.interval_s
            order by own.line"""
