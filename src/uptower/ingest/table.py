"""Ingests one input table into the warehouse's `raw` schema.

- `raw.<table>`: the rows that are kept, each with its `file_no` and `line`;
- `raw.<table>_rows`: every row that was read, with its `file`, `fault` and `reason`;
- `raw.<table>_files`: one row per file, with how it was read and what became of its rows.
"""

import json
import shutil
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow as pa

from uptower.farm.contracts import Contract
from uptower.farm.settings import Farm
from uptower.ingest.files import find_files, unpack
from uptower.ingest.lookups import read_lookup
from uptower.ingest.row_query import Site, row_types
from uptower.ingest.typed_file import type_file
from uptower.ingest.verdicts import HARMLESS_FAULTS, judge_rows
from uptower.sql import Connection, connect, identifier, read_parquet

_FILES = pa.schema(
    {
        "file_no": pa.int32(),
        "source_no": pa.int32(),
        "file": pa.string(),
        "timezone": pa.string(),
        "encoding": pa.string(),
        "column_map": pa.string(),
        "turbine": pa.string(),
        "period_start": pa.timestamp("us"),
        "period_end": pa.timestamp("us"),
        "unmatched_keys": pa.list_(pa.string()),
        "covers_all_turbines": pa.bool_(),
        "shows_downtime": pa.bool_(),
    }
)


def ingest_table(connection: Connection, farm: Farm, table: str, store: Path) -> None:
    """`turbines` must be ingested first. A table with no source is there too, and empty."""
    contract, folder = farm.settings.contract(table), store / table
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    connection.execute("create schema if not exists raw")
    ratings = None
    if table != "turbines":
        ratings = dict(connection.execute("select turbine, rated_power_kw from raw.turbines").fetchall())
    site = Site(farm.settings.timezone, ratings)

    files: list[dict[str, object]] = []
    parts = []
    with (
        TemporaryDirectory(dir=store) as temporary,
        connect(Path(temporary) / "reader.duckdb", farm.settings.database_memory) as reader,
    ):
        scratch = Path(temporary)
        for source_no, source in enumerate(farm.settings.sources.of(table)):
            lookups = [read_lookup(reader, farm.folder, lookup, scratch) for lookup in source.lookups]
            for found in find_files(farm.folder, source.path):
                for file in unpack(found, scratch):
                    facts = type_file(reader, file, source, contract, site, lookups, scratch / "typed")
                    stored = (scratch / "typed").replace(folder / f"{len(files)}.parquet")
                    parts.append(
                        f"select *, {len(files)} as file_no, {source_no} as source_no from {read_parquet([stored])}"
                    )
                    numbers = {
                        "file_no": len(files),
                        "source_no": source_no,
                        "column_map": json.dumps(facts.columns, ensure_ascii=False),
                    }
                    files.append(source.model_dump() | asdict(facts) | numbers)

    connection.register("listed", pa.Table.from_pylist(files, _FILES))
    connection.execute(f"create or replace table raw.{table}_files as select * from listed")
    connection.execute(f"create or replace view raw.{table}_typed as {_union(parts) or _no_rows(contract)}")
    judge_rows(connection, contract)
    _create_views(connection, contract)
    _count_rows(connection, contract)


def _union(parts: list[str]) -> str:
    """As a balanced tree, because DuckDB limits how deep a query may nest."""
    middle = len(parts) // 2
    return f"({_union(parts[:middle])}) union all ({_union(parts[middle:])})" if middle else "".join(parts)


def _no_rows(contract: Contract) -> str:
    kinds = row_types(contract) | {"file_no": "integer", "source_no": "integer"}
    return f"select {', '.join(f'null::{kind} as {identifier(name)}' for name, kind in kinds.items())} where false"


def _create_views(connection: Connection, contract: Contract) -> None:
    table = contract.name
    columns = [*contract.columns, *(["interval_s"] if contract.is_series else []), "source_no", "file_no", "line"]
    connection.execute(f"""
        create or replace view raw.{table} as
        select {", ".join(map(identifier, columns))} from raw.{table}_typed
        anti join raw.{table}_verdicts using (file_no, line)
        where fault is null;

        create or replace view raw.{table}_rows as
        select files.file, typed.* replace (
            coalesce(typed.fault, verdicts.fault) as fault, coalesce(typed.reason, verdicts.reason) as reason)
        from raw.{table}_typed as typed
        left join raw.{table}_verdicts as verdicts using (file_no, line)
        join raw.{table}_files as files using (file_no)""")


def _count_rows(connection: Connection, contract: Contract) -> None:
    table = contract.name
    emptied = [f"count({name}) filter (fault is null)" for name in row_types(contract) if name.endswith("_emptied")]
    connection.execute(f"""
        create or replace table raw.{table}_files as
        select files.*, coalesce(columns('^(rows|cells)_.*'), 0)::bigint, last_at
        from raw.{table}_files as files
        left join (
            select file_no,
                count(*) as rows_read,
                count_if(fault is null) as rows_kept,
                count_if(fault = 'duplicate') as rows_duplicate,
                count_if(fault <> 'duplicate') as rows_set_aside,
                count_if(fault <> 'duplicate' and fault not in {HARMLESS_FAULTS}) as rows_bad,
                {" + ".join(emptied) or "0"} as cells_emptied,
                max({next(iter(contract.of_type("time")), "null::timestamp")}) filter (fault is null) as last_at
            from raw.{table}_rows group by file_no
        ) using (file_no)
        order by file_no""")
