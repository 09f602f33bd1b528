"""The checks on the inputs and the marts, as kept results."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from functools import partial
from pathlib import Path

from uptower.errors import DataError, SettingsError, UptowerError
from uptower.farm.contracts import TABLES
from uptower.quality.checks import checks_for
from uptower.quality.data_docs import Validation
from uptower.quality.inputs import READ_AFTER
from uptower.quality.suites import CheckResult, Judged, judge_input, judge_mart
from uptower.quality.written_suites import Written, marts_with_suites, written_suites
from uptower.runs.inputs import file_digests, ingested_entries, require_current_inputs, todays_keys
from uptower.runs.ledger import MODELS, Ledger
from uptower.runs.work import NotCurrent, Work
from uptower.support.results import Record, Result, key_of
from uptower.support.sql import Connection

_FILE_COLUMNS = "file, rows_read, rows_kept, rows_duplicate, rows_set_aside, rows_bad, timezone, encoding, column_map"
_RAW, _MARTS = "validation.json", "checked_marts"


def checked_tables(work: Work) -> list[str]:
    return [table for table in TABLES if work.farm.settings.sources.of(table)]


def _inputs_of(work: Work, table: str) -> list[str]:
    also = {name for check in checks_for(table, work.farm.settings) for name in check.also_reads}
    return [name for name in READ_AFTER if name in {table, *READ_AFTER[table], *also}]


def _key(work: Work, table: str, own: Sequence[Written], input_keys: dict[str, str]) -> str:
    return key_of(checks_for(table, work.farm.settings), own, [input_keys[name] for name in _inputs_of(work, table)])


def _keys_in_warehouse(work: Work, connection: Connection, needed: Iterable[str]) -> dict[str, str]:
    return {name: entry.key for name, entry in ingested_entries(work, connection, needed).items()}


def validate(work: Work, table: str) -> Validation:
    return validate_inputs(work, [table])[table]


def validate_inputs(work: Work, tables: Sequence[str]) -> dict[str, Validation]:
    """As the warehouse holds them."""
    suites, found = written_suites(work.farm), {}

    def judge(table: str, folder: Path) -> Record:
        work.progress(f"Checking {table}")
        judged = judge_input(connection, work.farm.settings, table, suites.get(table, []))
        files = connection.sql(f"select {_FILE_COLUMNS} from raw.{table}_files order by file_no").to_arrow_table()
        return _record(judged, folder) | {"files": files.to_pylist()}

    with work.connect() as connection:
        keys = _keys_in_warehouse(work, connection, {name for table in tables for name in _inputs_of(work, table)})
        for table in tables:
            key = _key(work, table, suites.get(table, []), keys)
            found[table] = _validation(work.results.find_or_store(f"check_{table}", key, partial(judge, table)))
    return found


def validate_marts(work: Work, marts: Iterable[str] | None = None) -> dict[str, Validation]:
    """Those that have a suite, or those named. They must have been built. One whose rows are the same is not judged again."""
    suites, found = written_suites(work.farm), {}

    def judge(mart: str, folder: Path) -> Record:
        return _record(judge_mart(connection, mart, suites[mart]), folder) | {"files": []}

    with work.connect() as connection:
        entries, input_keys = Ledger(connection, MODELS).entries(), _keys_in_warehouse(work, connection, ())
        for mart in entries.keys() & {*marts_with_suites(suites)} & {*(suites if marts is None else marts)}:
            key = key_of(work.code, suites[mart], entries[mart].details or entries[mart].key)
            found[mart] = work.results.find_or_store(f"check_{mart}", key, partial(judge, mart))
    if marts is None:
        keys = {mart: result.key for mart, result in found.items()}
        work.results.store(_MARTS, key_of(suites, sorted(input_keys.items())), lambda _: keys)
    return {mart: _validation(found[mart]) for mart in sorted(found)}


def _record(judged: Judged, folder: Path) -> Record:
    (folder / _RAW).write_text(json.dumps(judged.raw, indent=1), encoding="utf-8")
    return {"results": list(map(asdict, judged.results))}


def _validation(result: Result) -> Validation:
    results = [CheckResult(**check) for check in result.record["results"]]
    return Validation(results, result.folder / _RAW, result.record["files"])


def _state_of(work: Work, table: str) -> str:
    """What a problem with it holds for."""
    try:
        return key_of(todays_keys(work, [table])[table], written_suites(work.farm).get(table))
    except UptowerError as error:
        return key_of(str(error))


@contextmanager
def noting_problems(work: Work, table: str) -> Iterator[None]:
    """Keeps the reason why the input could not be read or checked, for the Data Docs. A success clears it."""
    try:
        yield
    except NotCurrent:
        raise
    except UptowerError as error:
        problem = {"problem": str(error)}
        work.results.store(f"problem_{table}", _state_of(work, table), lambda _: problem)
        raise
    work.results.forget(f"problem_{table}")


def current_validations(work: Work) -> dict[str, Validation]:
    """Of today's files and settings: each input's, and the marts' if they have been built from those."""
    keys, problems = _keys_and_problems(work)
    try:
        suites = written_suites(work.farm)
    except SettingsError:
        suites = {}
    found = {}
    for table in checked_tables(work):
        is_known = keys.keys() >= set(_inputs_of(work, table)) and table not in problems
        result = is_known and work.results.find(f"check_{table}", _key(work, table, suites.get(table, []), keys))
        found[table] = _validation(result) if result else Validation(problem=problems.get(table))
    marts = work.results.find(_MARTS, key_of(suites, sorted(keys.items())))
    results = {mart: work.results.find(f"check_{mart}", key) for mart, key in (marts.record if marts else {}).items()}
    return found | {mart: _validation(result) for mart, result in sorted(results.items()) if result}


def _keys_and_problems(work: Work) -> tuple[dict[str, str], dict[str, str]]:
    """An input with a file missing has no key, nor has one that is read against it."""
    problems, missing = {}, set()
    for table in checked_tables(work):
        if work.results.has(name := f"problem_{table}") and (kept := work.results.find(name, _state_of(work, table))):
            problems[table] = kept.record["problem"]
    try:
        return todays_keys(work), problems
    except DataError:
        for table in checked_tables(work):
            try:
                file_digests(work, table)
            except DataError as error:
                missing.add(table)
                problems.setdefault(table, str(error))
    return todays_keys(work, [name for name in READ_AFTER if missing.isdisjoint([name, *READ_AFTER[name]])]), problems


def require_no_block(work: Work, inputs: Collection[str], marts: Collection[str] = ()) -> None:
    """For whatever is made from these, however it was asked for. A check that has not been run is run now."""
    for table, validation in validate_inputs(work, [name for name in checked_tables(work) if name in inputs]).items():
        if validation.blocks:
            with work.connect() as connection:  # the file may have been mended since
                require_current_inputs(work, connection, [table])
            raise DataError(_blocks(validation))
    for validation in validate_marts(work, marts).values() if marts and work.farm.own_expectations else ():
        if validation.blocks:
            raise DataError(_blocks(validation))


def _blocks(validation: Validation) -> str:
    return "\n\n".join(result.description for result in validation.results if result.blocks)


def require_passed_checks(work: Work) -> dict[str, Validation]:
    """Of all inputs and marts, which must be those of today's files."""
    validations = validate_inputs(work, checked_tables(work)) | validate_marts(work)
    if blocks := [_blocks(validation) for validation in validations.values() if validation.blocks]:
        raise DataError("\n\n".join(blocks))
    return validations
