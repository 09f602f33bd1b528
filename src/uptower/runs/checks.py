"""The checks on the inputs, as kept results, and their Data Docs."""

from dataclasses import asdict
from pathlib import Path

from uptower.errors import DataError
from uptower.farm.contracts import TABLES
from uptower.quality.checks import checks_for
from uptower.quality.data_docs import Validation, write_data_docs
from uptower.quality.inputs import READ_AFTER
from uptower.quality.suites import CheckResult, measure, run_suite
from uptower.runs.inputs import ingested_entries, todays_keys
from uptower.runs.work import NotCurrent, Work
from uptower.support.results import Record, Result, key_of
from uptower.support.sql import Connection

_FILE_COLUMNS = "file, rows_read, rows_kept, rows_duplicate, rows_set_aside, timezone, encoding, column_map"


def checked_tables(work: Work) -> list[str]:
    return [table for table in TABLES if work.farm.settings.sources.of(table)]


def _inputs_of(work: Work, table: str) -> list[str]:
    also = {name for check in checks_for(table, work.farm.settings) for name in check.also_reads}
    return [name for name in READ_AFTER if name in {table, *READ_AFTER[table], *also}]


def _key(work: Work, table: str, input_keys: list[str]) -> str:
    return key_of(checks_for(table, work.farm.settings), input_keys)


def validate(work: Work, table: str) -> Validation:
    """Of the table as the warehouse holds it. The Data Docs are written before anything can block."""
    names = _inputs_of(work, table)
    with work.connect() as connection:
        entries = ingested_entries(work, connection, names)
        key = _key(work, table, [entries[name].key for name in names])
        work.progress(f"Checking {table}")
        result = work.results.find_or_store(f"check_{table}", key, lambda _: _judge(work, connection, table))
    write_current_docs(work)
    return _validation(result)


def _judge(work: Work, connection: Connection, table: str) -> Record:
    checks = checks_for(table, work.farm.settings)
    results, raw = run_suite(table, checks, measure(connection, checks))
    files = connection.sql(f"select {_FILE_COLUMNS} from raw.{table}_files order by file_no").to_arrow_table()
    return {"results": list(map(asdict, results)), "raw": raw, "files": files.to_pylist()}


def _validation(result: Result) -> Validation:
    return Validation(
        [CheckResult(**check) for check in result.record["results"]], result.record["raw"], result.record["files"]
    )


def current_validations(work: Work) -> dict[str, Validation]:
    """Those that were made of today's files and settings."""
    tables = checked_tables(work)
    keys = todays_keys(work)
    found = {
        table: work.results.find(f"check_{table}", _key(work, table, [keys[name] for name in _inputs_of(work, table)]))
        for table in tables
    }
    return {table: _validation(result) for table, result in found.items() if result}


def write_current_docs(work: Work) -> Path:
    return write_data_docs(work.workdir.data_docs, work.farm.settings, current_validations(work))


def require_passed_checks(work: Work) -> dict[str, Validation]:
    validations = current_validations(work)
    for table in checked_tables(work):
        if table not in validations:
            raise NotCurrent(f"The checks on `raw/{table}` have not been run on today's files")
        if blocks := [
            result.message() for result in validations[table].results if result.is_blocking and not result.passed
        ]:
            raise DataError("\n\n".join(blocks))
    return validations
