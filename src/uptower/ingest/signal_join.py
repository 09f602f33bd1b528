"""Joins SCADA that is split by signal over files, on turbine and time.

Shards with the same columns are a family. Two families complement each other if each has a column that the other lacks.
A shard that overlaps such a one is written again. Of the rows that share a stamp, the leading family's takes the others'
readings, and those are marked `joined`. The result is kept as any shard is, so a new month joins only its own files.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from uptower.errors import DataError
from uptower.farm.contracts import InputContract
from uptower.ingest.grids.grid import KEPT_OPTIONS
from uptower.ingest.rows.typed_rows import all_columns, row_types
from uptower.ingest.store import Shard, Shards, ShardStore
from uptower.support.sql import Connection, read_parquet, write_parquet

JOINED = "joined"
"""Stands in the place of a fault, for a row whose readings are kept in another file's row."""
PLACES_PER_SHARD = 10**10


def join_signals(
    shards: Shards, contract: InputContract, kept: ShardStore, connect: Callable[[], Connection]
) -> Shards:
    """The same shards in the same order, each as it is or written again."""
    numbers = set(contract.of_type("number"))
    pieces = [_Piece(shard, frozenset(numbers.intersection(shard["stored_columns"]))) for shard in shards]
    families = list(dict.fromkeys(piece.signals for piece in pieces))
    is_split = any(not (one <= other or other <= one) for one in families for other in families)
    near = [[other for other in pieces if piece.meets(other)] if is_split else [] for piece in pieces]
    _require_partners(pieces, near, contract)
    joined = []
    for piece, others in zip(pieces, near, strict=True):
        if any(map(piece.complements, others)):
            key = (piece.shard["shard_id"], [other.shard["shard_id"] for other in others], list(map(sorted, families)))
            (written,) = kept.shards(key, partial(_Join(piece, others, families, contract).write, connect))
            joined.append(piece.shard | written | {"is_new": piece.shard["is_new"]})
        else:
            joined.append(piece.shard)
    return joined


@dataclass(frozen=True, eq=False)
class _Piece:
    shard: Shard
    signals: frozenset[str]

    def meets(self, other: "_Piece") -> bool:
        ours, theirs = self.shard, other.shard
        return (
            None not in (ours["first_at"], theirs["first_at"])
            and max(ours["first_at"], theirs["first_at"]) <= min(ours["final_at"], theirs["final_at"])
            and (ours["turbine"] == theirs["turbine"] or None in (ours["turbine"], theirs["turbine"]))
            and ours["shows_downtime"] == theirs["shows_downtime"]
        )

    def complements(self, other: "_Piece") -> bool:
        return not (self.signals <= other.signals or other.signals <= self.signals)


def _require_partners(pieces: list[_Piece], near: list[list[_Piece]], contract: InputContract) -> None:
    """A family with neither power nor readiness must meet one that has either, and at its interval."""
    partnered = set()
    for piece, others in zip(pieces, near, strict=True):
        for other in filter(piece.complements, others):
            is_one_table = piece.signals & other.signals & set(contract.one_of)
            if not is_one_table and set(piece.shard["intervals"]).isdisjoint(other.shard["intervals"]):
                raise _different_intervals(piece.shard, other.shard)
            if not other.shard["if_alone"]:
                partnered.add(piece.signals)
    for piece in pieces:
        if piece.shard["if_alone"] and piece.signals not in partnered:
            raise DataError(piece.shard["if_alone"])


def _different_intervals(one: Shard, other: Shard) -> DataError:
    return DataError(
        f"{one['file']}: has readings every {one['intervals'][0]:,} s, and {other['file']} has other signals of the same "
        f"time every {other['intervals'][0]:,} s, so the two cannot be joined.\n"
        "Export both at one interval, or take one out of farm.yml."
    )


@dataclass(frozen=True)
class _Join:
    piece: _Piece
    near: list[_Piece]
    """In the order in which later shards correct earlier ones. `piece` is among them."""
    families: list[frozenset[str]]
    contract: InputContract

    def write(self, connect: Callable[[], Connection], targets: Iterator[Path]) -> Shards:
        signals = sorted(frozenset[str]().union(*(piece.signals for piece in self.near)))
        stored = [name for name in row_types(self.contract) if name in {*self.piece.shard["stored_columns"], *signals}]
        write_parquet(connect(), self._query(signals, stored), next(targets), KEPT_OPTIONS)
        return [{"stored_columns": stored}]

    def _rank(self, piece: _Piece) -> int:
        """The family with power leads, so that messages about power name its file."""
        return self.families.index(piece.signals) + len(self.families) * ("power_kw" in piece.signals)

    def _rows(self, number: int, piece: _Piece) -> str:
        first, last = self.piece.shard["first_at"], self.piece.shard["final_at"]
        return f"""
            select {number * PLACES_PER_SHARD} + line as place, {self._rank(piece)} as family, turbine, time, interval_s,
                {", ".join(piece.signals)}
            from {read_parquet([piece.shard["path"]])} where fault is null and time between '{first}' and '{last}'"""

    def _query(self, signals: list[str], stored: list[str]) -> str:
        """A row that is not the last of its stamp in its family is a repeat there, and lends only what that one lacks."""
        rows = " union all by name ".join(self._rows(number, piece) for number, piece in enumerate(self.near))
        place, family = self.near.index(self.piece), self._rank(self.piece)
        readings = ", ".join(f"arg_max({name}, place) as {name}" for name in signals)
        its_signals = f"[{', '.join(sorted(self.piece.signals))}]"
        is_last = f"stamps.last_place = {place * PLACES_PER_SHARD} + written.line"
        leads = f"stamps.leader = {family} and {is_last}"
        columns = {name: f"written.{name}" for name in stored}
        columns |= {
            name: f"case when stamps.leader is null then written.{name} when {leads} then stamps.{name} end"
            for name in signals
        }
        columns["fault"] = f"""case
            when stamps.leader is null or {leads} then written.fault
            when {is_last} then '{JOINED}'
            when written.readings is not distinct from stamps.last_readings then 'duplicate'
            else 'superseded' end"""
        columns["fault_reason"] = f"""if(stamps.leader is null or {is_last}, written.fault_reason,
            'has the same turbine, time as a later row but other values; that row stands')"""
        return f"""
            with stamps as (
                select turbine, time, interval_s, max(family) as leader, {readings},
                    max(place) filter (family = {family}) as last_place,
                    arg_max({its_signals}, place) filter (family = {family}) as last_readings
                from ({rows}) group by turbine, time, interval_s having min(family) < max(family)
            )
            select {", ".join(f"{sql} as {name}" for name, sql in columns.items())}
            from (
                select {all_columns(self.contract, self.piece.shard["stored_columns"])}, {its_signals} as readings
                from {read_parquet([self.piece.shard["path"]])}
            ) as written
            left join stamps on written.fault is null and written.turbine = stamps.turbine and written.time = stamps.time
                and written.interval_s = stamps.interval_s
            order by written.line"""
