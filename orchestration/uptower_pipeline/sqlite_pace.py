"""Spares a run of the command line from opening a file and waiting for the disk at each of Dagster's thousand events.

Dagster opens its SQLite files anew for every statement. SQLite then reads the schema again, and syncs the write-ahead log
when the last connection closes. So a closed connection is kept for the next. A power cut can then lose the last events,
but cannot damage a file.
"""

import sqlite3
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

CHECKPOINT_S = 2
"""The UI follows a run by its file, which only a checkpoint writes to."""


class _Kept(sqlite3.Connection):
    idle: list["_Kept"]
    checkpoint_at = 0.0

    def close(self) -> None:
        self.rollback()
        if time.monotonic() > self.checkpoint_at:
            self.checkpoint_at = time.monotonic() + CHECKPOINT_S
            self.execute("pragma wal_checkpoint(passive)").fetchall()
        self.idle.append(self)


@contextmanager
def sqlite_held_open(folder: Path) -> Iterator[None]:
    """Only the files in `folder`: a farm's own SQLite sources are left alone."""
    from sqlalchemy import Engine, event

    idle: dict[str, list[_Kept]] = defaultdict(list)

    def connect(dialect: Any, _: object, arguments: Any, options: dict[str, Any]) -> _Kept | None:
        if dialect.name != "sqlite" or not Path(file := arguments[0]).is_relative_to(folder):
            return None
        try:
            return idle[file].pop()
        except IndexError:
            connection = _Kept(file, **options | {"check_same_thread": False})
            connection.execute("pragma synchronous = normal")
            connection.idle = idle[file]
            return connection

    event.listen(Engine, "do_connect", connect)
    try:
        yield
    finally:
        event.remove(Engine, "do_connect", connect)
        for connections in idle.values():
            for connection in connections:
                sqlite3.Connection.close(connection)
