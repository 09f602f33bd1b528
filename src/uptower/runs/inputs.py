"""The inputs in the warehouse's `raw` schema, and whether they are those of today's files and settings."""

import shutil
from collections.abc import Iterable
from typing import NamedTuple

from uptower.ingest.grids.files import InputFile
from uptower.ingest.store import Watch
from uptower.quality.inputs import READ_AFTER, SETTINGS, raw_tables, read_input
from uptower.runs.ledger import INPUTS, Entry, Ledger
from uptower.runs.standing import note_last_row
from uptower.runs.work import NotBuilt, Work
from uptower.support.results import key_of
from uptower.support.sql import Connection, identifier, relations, scalar
from uptower.versions.provenance import digests_of, files_of
from uptower.versions.tables import digest_of


class Ingested(NamedTuple):
    """`counts` are of its files and rows."""

    key: str
    counts: dict[str, int]


def _files(work: Work, name: str) -> list[InputFile]:
    return [] if name == SETTINGS else files_of(work.farm, name, work.workdir)


def file_digests(work: Work, name: str) -> dict[str, str]:
    return digests_of(_files(work, name), work.workdir)


def todays_keys(work: Work, names: Iterable[str] = READ_AFTER) -> dict[str, str]:
    """Of these inputs and of those that they are read against, as the files and settings are now."""
    settings, keys = work.farm.settings, dict[str, str]()
    wanted = {earlier for name in names for earlier in (name, *READ_AFTER[name])}
    shared = (settings.timezone, settings.turbine_aliases, settings.currency, settings.name)
    for name in (name for name in READ_AFTER if name in wanted):
        manner: object = (settings, settings.is_price_set)
        if name != SETTINGS:
            manner = (settings.sources.of(name), settings.contract(name), shared)
        keys[name] = key_of(work.code, file_digests(work, name), manner, [keys[other] for other in READ_AFTER[name]])
    return keys


def ingested_entries(work: Work, connection: Connection, needed: Iterable[str]) -> dict[str, Entry]:
    """Of the inputs that this code read whole, whenever it did. `details` has their `files`, and their `tables`' digests."""
    entries = {
        name: entry for name, entry in Ledger(connection, INPUTS).entries().items() if entry.code == key_of(work.code)
    }
    for name in needed:
        if name not in entries:
            raise NotBuilt(f"`raw/{name}` has not been built")
    return entries


def require_current_inputs(work: Work, connection: Connection, names: Iterable[str] = READ_AFTER) -> None:
    keys = todays_keys(work, names)
    entries = ingested_entries(work, connection, keys)
    for name, key in keys.items():
        if entries[name].key != key:
            changed = entries[name].details["files"].items() ^ file_digests(work, name).items()
            file = min((file for file, _ in changed), default=work.farm.path.name)
            raise NotBuilt(f"{file}: changed during the run, or since `raw/{name}` was built")


def ingest(work: Work, name: str) -> Ingested:
    for leftover in work.workdir.parquet.glob("tmp*"):
        shutil.rmtree(leftover, ignore_errors=True)
    with work.connect() as connection:
        _empty_after_an_upgrade(work, connection)
        require_current_inputs(work, connection, READ_AFTER[name])
        watch = Watch(_files(work, name))
        key, files, ledger = todays_keys(work, [name])[name], file_digests(work, name), Ledger(connection, INPUTS)
        recorded, read_anew = ledger.entries().get(name), 0
        if files:  # the warehouse only points to their rows, which may have moved or been damaged
            work.progress(f"Reading {name}")
        if files or not recorded or recorded.key != key:
            ledger.strike([name])
            with watch.reading():
                read_anew = read_input(connection, work.farm, name, work.workdir.parquet)
            details = {"files": files, "tables": _table_digests(connection, name)}
            ledger.write({name: Entry(key, key_of(work.code), details)})
        if files:
            note_last_row(work.workdir, name, scalar(connection, f"select max(last_at) from raw.{name}_files"))
        return Ingested(key, {} if name == SETTINGS else {"files_read_anew": read_anew} | _counts(connection, name))


def _empty_after_an_upgrade(work: Work, connection: Connection) -> None:
    """Other code may have left other tables, or other columns in those that only ever grow."""
    if any(entry.code != key_of(work.code) for entry in Ledger(connection, INPUTS).entries().values()):
        drops = [f"drop {kind} {identifier(name)}" for name, kind in relations(connection).items()]
        connection.execute("; ".join(["begin", "drop schema if exists raw cascade", *drops, "commit"]))


def _table_digests(connection: Connection, name: str) -> dict[str, object]:
    """An input's list of files stands for its rows, since each file's id is a hash of its reading."""
    if name == SETTINGS:
        return {table: digest_of(connection, f"raw.{table}") for table in raw_tables(name)}
    digests: dict[str, object] = dict.fromkeys(raw_tables(name), digest_of(connection, f"raw.{name}_files"))
    if name == "scada":  # these also depend on the log
        digests["clock_offsets"] = digest_of(connection, "raw.clock_offsets")
    return digests


def _counts(connection: Connection, table: str) -> dict[str, int]:
    totals = connection.execute(f"select count(*) as files, sum(columns('^rows_.*')) from raw.{table}_files")
    return {column[0]: int(count or 0) for column, count in zip(totals.description, totals.fetchall()[0], strict=True)}
