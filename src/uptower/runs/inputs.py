"""The inputs in the warehouse's `raw` schema, and whether they are those of today's files and settings."""

import shutil
from typing import NamedTuple

from uptower.errors import DataError
from uptower.quality.inputs import READ_AFTER, SETTINGS, read_input
from uptower.runs.ledger import Entry, Ledger
from uptower.runs.work import Work
from uptower.support.results import key_of
from uptower.support.sql import Connection
from uptower.versions.provenance import digests_of, files_of

_LEDGER = "built_inputs"


class Ingested(NamedTuple):
    """`counts` are of its files and rows."""

    key: str
    counts: dict[str, int]


def file_digests(work: Work, name: str) -> dict[str, str]:
    return {} if name == SETTINGS else digests_of(files_of(work.farm, name, work.workdir), work.workdir)


def todays_entry(work: Work, name: str) -> Entry:
    settings, files = work.farm.settings, file_digests(work, name)
    own: object = settings
    if name != SETTINGS:
        own = (
            settings.sources.of(name),
            settings.contract(name),
            settings.timezone,
            settings.turbine_aliases,
            settings.currency,
        )
    before = [todays_entry(work, earlier).key for earlier in READ_AFTER[name]]
    return Entry(key_of(work.code, files, own, before), key_of(work.code), files)


def ingested_entries(work: Work, connection: Connection) -> dict[str, Entry]:
    """Of the inputs that this code read whole, whenever it did."""
    return {name: own for name, own in Ledger(connection, _LEDGER).entries().items() if own.code == key_of(work.code)}


def ingest(work: Work, name: str) -> Ingested:
    """Those that it is read against are first brought up to date, if they are not."""
    for leftover in work.workdir.parquet.glob("tmp*"):
        shutil.rmtree(leftover, ignore_errors=True)
    with work.connect() as connection:
        entries = ingested_entries(work, connection)
        for earlier in READ_AFTER[name]:
            if entries.get(earlier) != todays_entry(work, earlier):
                _read(work, connection, earlier)
        return _read(work, connection, name)


def _read(work: Work, connection: Connection, name: str) -> Ingested:
    ledger, entry = Ledger(connection, _LEDGER), todays_entry(work, name)
    if entry.details:
        work.progress(f"Reading {name}")
    ledger.strike([name])
    read_anew = read_input(connection, work.farm, name, work.workdir.parquet)
    ledger.write({name: entry})
    return Ingested(entry.key, {} if name == SETTINGS else {"files_read_anew": read_anew} | _counts(connection, name))


def _counts(connection: Connection, table: str) -> dict[str, int]:
    totals = connection.execute(f"select count(*) as files, sum(columns('^rows_.*')) from raw.{table}_files")
    return {column[0]: int(count or 0) for column, count in zip(totals.description, totals.fetchall()[0], strict=True)}


def require_current_inputs(work: Work) -> None:
    with work.connect() as connection:
        entries = ingested_entries(work, connection)
    for name in READ_AFTER:
        todays = todays_entry(work, name)
        if name not in entries:
            raise not_current(f"`raw/{name}` has not been built")
        if entries[name] != todays:
            changed = sorted(file for file, _ in entries[name].details.items() ^ todays.details.items())
            file = changed[0] if changed else work.farm.path.name
            raise not_current(f"{file}: changed during the run, or since `raw/{name}` was built")


def not_current(finding: str) -> DataError:
    return DataError(
        f"{finding}, so nothing was published. Once the files are whole, `uptower run` or launch `refresh`."
    )
