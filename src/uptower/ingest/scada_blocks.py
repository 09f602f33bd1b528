"""Sums SCADA up by turbine and three hours, once for each file, so that a daily run need not read the old rows again.

- `raw.scada_typed_blocks`: the rows that their own file finds no fault with;
- `raw.scada_blocks`: the rows that are kept.

A turbine's block has several rows where files share it, or where it holds over 64 readings. `first_told_at` and
`last_told_at` are of the readings that tell of downtime, with power or readiness. Its `shard_id` changes whenever
its readings may have.
"""

from collections.abc import Callable, Iterable

from uptower.farm.contracts import InputContract
from uptower.ingest.store import Shard, Shards
from uptower.support.sql import Connection, scalar

BLOCK_S = 10_800
_SECOND = "(epoch_us(time) // 1000000)"
BLOCK = f"({_SECOND} // {BLOCK_S})::integer"

# The blocks in which two rows may share a time. A summary's `steps` has one bit for each step that holds a reading.
CONTESTED_BLOCKS = """
    select turbine, block from raw.scada_typed_blocks
    group by all
    having sum(readings) > sum(bit_count(steps))
        or (min(shard_id) < max(shard_id) and (count(*) > 2 or max(first_at) <= min(last_at)))"""


def _summary(contract: InputContract, rows: str, owner: str) -> str:
    watched = ", ".join(
        f"min({name}) as least_{name}, max({name}) as most_{name}, count({name})::integer as count_{name}"
        for name, column in contract.columns.items()
        if column.frozen_after_h
    )
    return f"""
        select {owner}, turbine, block, interval_s,
            count(*)::integer as readings,
            bit_or(1::ubigint << (step & 63)::ubigint) as steps,
            min(time) as first_at, max(time) as last_at,
            min(phase_s) = max(phase_s) as is_in_step,
            count(told_at)::integer as told, min(told_at) as first_told_at, max(told_at) as last_told_at,
            count_if(power_kw > 0)::integer as producing,
            count_if(power_kw > 0 and ready_s < interval_s / 2)::integer as producing_unready,
            {watched}
        from (
            select *, {BLOCK} as block,
                ({_SECOND} % {BLOCK_S})::integer // interval_s as step,
                {_SECOND} % interval_s as phase_s,
                if(power_kw is null and ready_s is null, null, time) as told_at
            from ({rows})
        )
        group by {owner}, turbine, block, interval_s, step // 64"""


def sum_up_shards(
    connection: Connection, contract: InputContract, shards: Shards, rows_of: Callable[[Shard], str]
) -> None:
    """`rows_of` gives a query for a shard's typed rows. Only those that the warehouse has not seen are read."""
    by_id = {shard["shard_id"]: shard for shard in shards}
    stored, known = "raw.scada_shard_blocks", set[int]()
    if scalar(connection, "select 1 from duckdb_tables() where table_name = 'scada_shard_blocks'"):
        known = {shard for (shard,) in connection.execute(f"select distinct shard_id from {stored}").fetchall()}
    if not known & by_id.keys():  # the columns may be new too
        rows = "select *, 0::bigint as shard_id from raw.scada_typed where false"
        connection.execute(f"create or replace table {stored} as {_summary(contract, rows, 'shard_id')}")
    elif gone := known - by_id.keys():
        connection.execute(f"delete from {stored} where shard_id in ({_listed(gone)})")
    for shard in by_id.keys() - known:
        rows = f"select *, {shard}::bigint as shard_id from ({rows_of(by_id[shard])}) where fault is null"
        connection.execute(f"insert into {stored} {_summary(contract, rows, 'shard_id')}")
    connection.execute(
        "create or replace table raw.scada_shards as select unnest(?::bigint[]) as shard_id, unnest(?::integer[]) as file_no",
        [list(by_id), [shard["file_no"] for shard in by_id.values()]],
    )
    connection.execute(f"""
        create or replace view raw.scada_typed_blocks as
        select shards.file_no, blocks.* from {stored} as blocks join raw.scada_shards as shards using (shard_id)""")


def sum_up_kept(connection: Connection, contract: InputContract) -> None:
    """The few blocks that lost a row to a verdict are summed up again."""
    connection.execute(f"""
        create or replace table raw.scada_judged_blocks as
        select distinct turbine, {BLOCK} as block
        from raw.scada_typed semi join raw.scada_verdicts using (file_no, line)""")
    rows = f"""
        select scada.* from raw.scada
        semi join raw.scada_judged_blocks as judged on scada.turbine = judged.turbine and {BLOCK} = judged.block"""
    connection.execute(f"""
        create or replace table raw.scada_mended_blocks as
        select * from ({_summary(contract, rows, "file_no")})
        join (
            select file_no, turbine, block, bit_xor(distinct shard_id) as shard_id
            from raw.scada_typed_blocks semi join raw.scada_judged_blocks using (turbine, block) group by all
        ) using (file_no, turbine, block);
        create or replace view raw.scada_blocks as
        select * from raw.scada_typed_blocks anti join raw.scada_judged_blocks using (turbine, block)
        union all by name
        select * from raw.scada_mended_blocks""")


def _listed(numbers: Iterable[int]) -> str:
    return ", ".join(map(str, numbers))
