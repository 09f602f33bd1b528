"""`uptower archive`: what the archive holds, and the only ways in which rows leave it."""

import shutil
from collections.abc import Iterator, Sequence
from dataclasses import replace

from uptower.errors import SettingsError
from uptower.ingest.databases.archive import DELETED, PURGED, REPLACED, Kept
from uptower.ingest.databases.fetch import Fetcher
from uptower.ingest.databases.merging import Merge, rows_in
from uptower.ingest.databases.reading import Query
from uptower.ingest.databases.vanished import SAMPLE_ROWS, Headings
from uptower.support.sql import identifier

_VERDICTS: dict[str, dict[str, str | None]] = {
    "reread": {},
    "keep-deleted": {DELETED: PURGED},
    "drop-deleted": {DELETED: None},
    "drop-all": {DELETED: None, PURGED: None},
}


def tend(fetcher: Fetcher, tables: Sequence[str], action: str) -> None:
    """Each action reads the databases first, so that nothing is dropped while one is down."""
    is_whole = action in _VERDICTS
    replace(fetcher, is_whole=is_whole, verdicts=_VERDICTS.get(action, {})).refresh(tables)
    for table in tables:
        with fetcher.folders_of(table) as (chosen, unused):
            for _, kept in chosen if action == "drop-all" else ():
                shutil.rmtree(kept.folder / REPLACED, ignore_errors=True)
            for other in () if is_whole or (action == "adopt" and not chosen) else unused:
                if action == "adopt":
                    _adopt(fetcher, table, chosen, other)
                shutil.rmtree(other.folder)
    if not is_whole:
        fetcher.refresh(tables)  # which writes the notes anew


def _adopt(fetcher: Fetcher, table: str, chosen: Sequence[tuple[Query, Kept]], other: Kept) -> None:
    its = other.about()
    heirs = [pair for pair in chosen if pair[0].source.query == its.source.get("query")] or chosen
    if len(heirs) > 1:
        raise SettingsError(
            f"{other.folder}: none of the `{table}` queries is the one that gave its rows, which is in its about.json.\n"
            "Write that query in farm.yml again, adopt the rows, and then edit it."
        )
    ((query, kept),) = heirs
    about = kept.about()
    present = rows_in([kept.folder / name for name in about.files if name not in about.read_with])
    with fetcher.scratch(kept) as (_, connection), kept.changing() as change:
        columns = ", ".join(map(identifier, about.header))
        sample = connection.execute(f"select {columns} from ({present}) limit {SAMPLE_ROWS}").fetchall()
        contract = fetcher.farm.settings.contract(table)
        headings = Headings.found_in(contract, query.source, query.name, about.header, sample)
        merge = Merge(connection, query, kept, change, about, headings)
        merge.copy_archived(other, its)
        merge.archive(other, its, [name for name in its.files if name not in its.read_with], present)
        if (other.folder / REPLACED).is_dir():
            shutil.copytree(other.folder / REPLACED, change / REPLACED, dirs_exist_ok=True)
        kept.commit(about)


def account_of(fetcher: Fetcher, tables: Sequence[str]) -> Iterator[str]:
    """A line for each folder. No database is asked."""
    for table in tables:
        with fetcher.folders_of(table) as (_, unused):
            for kept in Kept.all_in(fetcher.archive / table):
                counts = fetcher.counts(kept)
                words = {PURGED: "no longer there", DELETED: "deleted there and not yet settled"}
                gone = "".join(f", {counts[mark]:,} of them {text}" for mark, text in words.items() if counts[mark])
                gone += f"; others that were replaced are in {REPLACED}/" * (kept.folder / REPLACED).is_dir()
                use = "; not read, since they are of another database or query" * (kept in unused)
                yield f"{kept.folder}: {counts.total():,} rows of {kept.about().source['database']}{gone}{use}"
