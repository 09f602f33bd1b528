"""Ingests one input table into the warehouse's `raw` schema.

- `raw.<table>`: the rows that are kept, each with its `file_no` and `line`;
- `raw.<table>_rows`: every row that was read, with its `file`, `fault` and `fault_reason`;
- `raw.<table>_files`: one row per file, with how it was read and what became of its rows.

SCADA is also summed up: see `scada_blocks`. A SCADA file that has grown is one file of several shards: see `growth`.
"""

from collections import defaultdict
from dataclasses import replace
from itertools import count
from pathlib import Path

import pyarrow as pa

from uptower.errors import DataError, suggest
from uptower.farm.contracts import WHOLE_FARM, InputContract, squash
from uptower.farm.settings import Farm
from uptower.ingest.measurements import judge_measurements
from uptower.ingest.rows.farm_facts import FarmFacts
from uptower.ingest.rows.typed_rows import all_columns
from uptower.ingest.scada_blocks import sum_up_kept, sum_up_shards
from uptower.ingest.shards import ShardReader
from uptower.ingest.signal_join import JOINED
from uptower.ingest.states import with_cleared_ends, with_state_ends
from uptower.ingest.store import Shards
from uptower.ingest.values.names import TurbineNames
from uptower.ingest.verdicts import HARMLESS_FAULTS, IS_KEPT, judge_rows
from uptower.support.conventions import NO_MEASUREMENTS
from uptower.support.sql import Connection, identifier, read_parquet

_RATINGS = "select turbine, max(rated_power_kw) as rated_power_kw from raw.turbines group by turbine"
"""One row per turbine. One that was repowered has its highest rating."""
_FILES = pa.schema(
    {
        "file_no": pa.int32(),
        "shard_id": pa.int64(),
        "source_no": pa.int32(),
        "file": pa.string(),
        "timezone": pa.string(),
        "encoding": pa.string(),
        "column_map": pa.string(),
        "turbine": pa.string(),
        "period_start": pa.string(),
        "period_end": pa.string(),
        "unmatched_keys": pa.list_(pa.string()),
        "passed_over": pa.list_(pa.string()),
        "archive_notes": pa.list_(pa.string()),
        "covers_all_turbines": pa.bool_(),
        "shows_downtime": pa.bool_(),
        "state_changes": pa.bool_(),
        "stop_codes": pa.list_(pa.string()),
    }
)


def ingest_table(connection: Connection, farm: Farm, table: str, store: Path) -> int:
    """`turbines` must be ingested first. A table with no source is there too, and empty. Gives the shards read anew."""
    contract = farm.settings.contract(table)
    connection.execute("create schema if not exists raw")
    facts = FarmFacts(farm.settings.timezone) if table == "turbines" else _farm_facts(connection, farm)
    if not any(column.may_be_all for column in contract.columns.values()):
        facts = replace(facts, site_names=())  # so that a new name for the farm does not have its SCADA read again
    with ShardReader(farm.folder, contract, facts, store, farm.settings.database_memory) as reader:
        shards = reader.whole_table(farm.settings.sources.of(table))
    shards = _with_file_numbers(shards)
    files = {shard["file_no"]: shard for shard in shards}  # the id of a file's last piece stands for all its bytes
    connection.register("listed", pa.Table.from_pylist(list(files.values()), _FILES))
    connection.execute(f"""
        create or replace table raw.{table}_files as
        select * replace (period_start::timestamp as period_start, period_end::timestamp as period_end) from listed;
        create or replace view raw.{table}_typed as {typed_rows(contract, shards)}""")
    if table == "scada":
        sum_up_shards(connection, contract, shards, lambda shard: typed_rows(contract, [shard]))
    judge_rows(connection, contract)
    if table == "scada":
        judge_measurements(connection, shards)
    _create_views(connection, contract)
    if table == "scada":
        sum_up_kept(connection, contract)
    if table == "turbines":
        connection.execute(f"create or replace view raw.turbine_ratings as {_RATINGS}")
    _count_rows(connection, contract, shards)
    return sum(shard["is_new"] for shard in shards)


def _with_file_numbers(shards: Shards) -> Shards:
    """The pieces of a file that has grown share theirs."""
    numbered: Shards = []
    numbers = count()
    for shard in shards:
        number = numbered[-shard["continues"]]["file_no"] if "continues" in shard else next(numbers)
        numbered.append(shard | {"file_no": number})
    return numbered


def _farm_facts(connection: Connection, farm: Farm) -> FarmFacts:
    ratings = dict(connection.execute("from raw.turbine_ratings order by turbine").fetchall())
    aliases, names = {name: list[str]() for name in ratings}, TurbineNames(ratings)
    for name, alias in connection.execute(
        "select turbine, alias from raw.turbines where alias is not null order by all"
    ).fetchall():
        aliases[name].append(alias)
    site_names = [farm.settings.name]
    for name, more in farm.settings.turbine_aliases.items():
        if turbine := names.find(name):
            aliases[turbine] += more
        elif squash(name) in WHOLE_FARM:
            site_names += more
        else:
            raise DataError(
                f'farm.yml, `turbine_aliases`: "{name}" is not in `turbines`. Write each turbine, then its other names.'
            )
    _require_known_turbines(farm, list(ratings))
    return FarmFacts(farm.settings.timezone, ratings, aliases, farm.settings.currency, tuple(site_names))


def _require_known_turbines(farm: Farm, turbines: list[str]) -> None:
    named = {f"routines.{name}": routine.turbines for name, routine in farm.settings.routines.items()}
    for block in ("permitted_caps", "warranted_curves"):
        named |= {f"{block}[{place}]": entry.turbines for place, entry in enumerate(getattr(farm.settings, block), 1)}
    for setting, names in named.items():
        for name in names:
            if squash(name) not in map(squash, turbines):
                raise DataError(
                    f'farm.yml, `{setting}.turbines`: "{name}" is not in `turbines`. {suggest(name, turbines)}'
                )


def typed_rows(contract: InputContract, shards: Shards) -> str:
    alike: dict[tuple[int, ...], Shards] = defaultdict(list)
    for shard in shards:
        alike[shard["source_no"], "continues" in shard, *shard["stored_columns"]].append(shard)
    rows = " union all ".join(_stored_rows(contract, group) for group in alike.values() or [[]])
    if any("is_cleared" in shard["stored_columns"] for shard in shards):
        rows = with_cleared_ends(rows)
    if changing := sorted({shard["source_no"] for shard in shards if shard["state_changes"]}):
        return with_state_ends(rows, changing)
    return rows


def _stored_rows(contract: InputContract, shards: Shards) -> str:
    """Of shards that share their source and their columns, or of none."""
    columns = all_columns(contract, shards[0]["stored_columns"] if shards else ())
    if not shards:
        return f"select {columns}, null::integer as file_no, null::integer as source_no where false"
    numbers = [shard["file_no"] for shard in shards]
    is_run = numbers == list(range(numbers[0], numbers[-1] + 1))
    file_no = f"file_index::integer + {numbers[0]}" if is_run else f"{numbers}[file_index::integer + 1]"
    files = read_parquet(shard["path"] for shard in shards)
    return f"select {columns}, {file_no} as file_no, {shards[0]['source_no']} as source_no from {files}"


def _create_views(connection: Connection, contract: InputContract) -> None:
    table = contract.name
    columns = [*contract.columns, *(["interval_s"] if contract.is_series else []), "source_no", "file_no", "line"]
    connection.execute(f"""
        create or replace view raw.{table} as
        select {", ".join(map(identifier, columns))} from raw.{table}_typed
        anti join raw.{table}_verdicts using (file_no, line)
        where fault is null;

        create or replace view raw.{table}_rows as
        select files.file, judged.* from (
            -- In two halves, so that a search for faults skips the Parquet blocks that have none.
            select * from raw.{table}_typed anti join raw.{table}_verdicts using (file_no, line)
            union all
            select typed.* replace (
                coalesce(typed.fault, verdicts.fault) as fault,
                coalesce(typed.fault_reason, verdicts.fault_reason) as fault_reason)
            from raw.{table}_typed as typed join raw.{table}_verdicts as verdicts using (file_no, line)
        ) as judged
        join raw.{table}_files as files using (file_no)""")


def _count_rows(connection: Connection, contract: InputContract, shards: Shards) -> None:
    """Each count has a query of its own, which Parquet's statistics then answer without reading the rows."""
    table = contract.name
    time = next(iter(contract.of_type("time")), "null::timestamp")
    kept = f"select file_no, count(*) as rows_kept, max({time}) as last_at from raw.{table} group by all"
    if table == "scada":
        kept = f"""
            select file_no, sum(readings) as rows_kept, max(last_at) as last_at from (
                select file_no, readings, last_at from raw.scada_blocks
                union all
                select file_no, count(*), max(time) from raw.scada_typed where fault = '{JOINED}' group by all
            ) group by all"""
    stored = {name for shard in shards for name in shard["stored_columns"]}
    emptied = " union all ".join(
        f"select file_no from raw.{table}_rows where {name} is not null and ({IS_KEPT} or fault in {NO_MEASUREMENTS})"
        for name in sorted(stored)
        if name.endswith("_emptied")
    )
    connection.execute(f"""
        create or replace table raw.{table}_files as
        select files.*, coalesce(columns('^(rows|cells)_.*'), 0)::bigint, last_at
        from raw.{table}_files as files
        left join (select file_no, count(*) as rows_read from raw.{table}_typed group by all) using (file_no)
        left join ({kept}) using (file_no)
        left join (
            select file_no,
                count_if(fault = 'duplicate') as rows_duplicate,
                count_if(fault <> 'duplicate') as rows_set_aside,
                count_if(fault <> 'duplicate' and fault not in {HARMLESS_FAULTS}) as rows_bad
            from raw.{table}_rows where fault <> '{JOINED}' group by all
        ) using (file_no)
        left join (
            select file_no, count(*) as cells_emptied from ({emptied or "select null as file_no"}) group by all
        ) using (file_no)
        order by file_no""")
