"""Which folder of the archive is a query's. Kept rows belong to one database, and follow its query through an edit."""

import shutil
from collections.abc import Sequence
from pathlib import Path

import pyarrow.parquet as pq

from uptower.ingest.databases.archive import About, Kept
from uptower.ingest.databases.extracts import written
from uptower.ingest.databases.reading import Query
from uptower.support.results import key_of

_ID_LENGTH = 8


def choose(queries: Sequence[Query], folder: Path) -> tuple[list[Kept], list[Kept]]:
    """One for each of a table's queries, and those that none of them has.

    Queries that no folder has take, in order, their database's folders that no query has, if there are as many of each.
    """
    abouts = {kept: kept.about() for kept in Kept.all_in(folder)}
    wanted = [(query.database, query.source.query) for query in queries]
    chosen = {(about.database, about.source.get("query")): kept for kept, about in abouts.items()}
    chosen = {key: kept for key, kept in chosen.items() if key in wanted}
    for database in dict.fromkeys(database for database, _ in wanted):
        edited = [key for key in dict.fromkeys(wanted) if key[0] == database and key not in chosen]
        free = [kept for kept, about in abouts.items() if about.database in (database, None)]
        free = sorted(set(free) - set(chosen.values()), key=lambda kept: abouts[kept].place)
        if len(edited) == len(free):
            chosen |= dict(zip(edited, free, strict=True))
    for key in wanted:
        chosen.setdefault(key, Kept(folder / key_of(key, sorted(kept.folder.name for kept in abouts))[:_ID_LENGTH]))
    return [chosen[key] for key in wanted], [kept for kept in abouts if kept not in chosen.values()]


def move_released_rows(queries: Sequence[Query], released: Path, folder: Path) -> None:
    """Up to b3c447f they were among what may be deleted, each under a key of its source's settings."""
    by_key = {
        key_of(query.source.database, query.source.query, query.source.columns, query.source.aliases): query
        for query in queries
    }
    for old in sorted(released.glob("*")):
        kept, files = Kept(folder / old.name[:_ID_LENGTH]), sorted(old.glob("*.parquet"))
        if files and kept not in Kept.all_in(folder):
            query = by_key.get(old.name)
            source = written((query or queries[0]).source) | ({} if query else {"query": "unknown"})
            about = About(
                database=query.database if query else None, source=source, header=pq.read_schema(files[-1]).names
            )
            with kept.changing() as change:
                for file in files:
                    shutil.copyfile(file, change / file.name)
                kept.commit(about.model_copy(update={"files": [file.name for file in files]}))
        shutil.rmtree(old)
