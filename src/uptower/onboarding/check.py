"""`uptower check`: reads and checks a farm's exports, and says how each was understood. It publishes nothing."""

import json
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from uptower.farm.contracts import TABLES
from uptower.farm.settings import Farm
from uptower.ingest.databases import refresh_queries
from uptower.quality.inputs import READ_AFTER, read_input
from uptower.quality.suites import CheckResult, judge_input
from uptower.quality.written_suites import written_suites
from uptower.support.sql import Connection, connect
from uptower.support.workdir import Workdir

_COUNTS = {
    "rows_read": "rows",
    "rows_kept": "kept",
    "rows_duplicate": "duplicates",
    "rows_set_aside": "set aside",
    "cells_emptied": "cells emptied",
}


class Checked(NamedTuple):
    understood: str
    verdicts: str
    is_blocked: bool

    @property
    def text(self) -> str:
        return f"{self.understood}\n{self.verdicts}"


def check_farm(farm: Farm, workdir: Workdir) -> Checked:
    """What it reads is kept, so neither the next check nor the next run reads an unchanged file again."""
    workdir.parquet.mkdir(parents=True, exist_ok=True)
    refresh_queries(farm, workdir.parquet, lambda _: None, archive=workdir.archive)
    with (
        TemporaryDirectory(dir=workdir.parquet) as scratch,
        connect(Path(scratch) / "check.duckdb", farm.settings.database_memory) as connection,
    ):
        return _check_into(connection, farm, workdir.parquet)


def _check_into(connection: Connection, farm: Farm, store: Path) -> Checked:
    given = [table for table in TABLES if farm.settings.sources.of(table)]
    read_input(connection, farm, "turbines", store)
    failed = _failed(connection, farm, "turbines")
    if any(result.is_blocking for result in failed):  # the other tables are read against this one
        given = ["turbines"]
    else:
        for name in (name for name in READ_AFTER if name != "turbines"):
            read_input(connection, farm, name, store)
        failed += [result for table in given[1:] for result in _failed(connection, farm, table)]
    lines = [line for table in given for line in _understood(connection, farm, table)]
    return Checked("\n".join(lines), "\n".join(_verdicts(failed)), any(result.is_blocking for result in failed))


def _failed(connection: Connection, farm: Farm, table: str) -> list[CheckResult]:
    judged = judge_input(connection, farm.settings, table, written_suites(farm).get(table, ()), is_quick=True)
    return [result for result in judged.results if not result.passed]


def _understood(connection: Connection, farm: Farm, table: str) -> Iterator[str]:
    """Files that follow each other and were read alike are told of together."""
    contract = farm.settings.contract(table)
    files = connection.sql(f"from raw.{table}_files order by file_no").to_arrow_table().to_pylist()
    yield table
    for (_, columns, zone), group in groupby(
        files, lambda file: (file["source_no"], file["column_map"], file["timezone"])
    ):
        alike = list(group)
        yield f"  {alike[0]['file']}" + f" and {len(alike) - 1:,} more" * (len(alike) > 1) + f": {_counts(alike)}"
        if last := max(filter(None, (file["last_at"] for file in alike)), default=None):
            yield f"    times with no offset are in {zone}; the last is {last:%Y-%m-%d %H:%M} UTC"
        yield from (f"    {contract.title_of(ours)}: {theirs}" for ours, theirs in json.loads(columns).items())
    yield ""


def _counts(files: list[dict[str, Any]]) -> str:
    totals = {words: sum(file[name] for file in files) for name, words in _COUNTS.items()}
    return ", ".join(f"{count:,} {words}" for words, count in totals.items() if count) or "no rows"


def _verdicts(failed: list[CheckResult]) -> Iterator[str]:
    for result in sorted(failed, key=lambda result: result.is_blocking):
        yield f"{'BLOCKS' if result.is_blocking else 'Warning'}, {result.table}: {result.message()}\n"
    if any(result.is_blocking for result in failed):
        yield "A run would stop here."
    else:
        yield "A run would go ahead." if failed else "Every check passes."
