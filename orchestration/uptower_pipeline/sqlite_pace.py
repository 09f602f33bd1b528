"""Spares a run of the command line from waiting for the disk at each of Dagster's thousand events.

Dagster opens its SQLite files anew for every statement, and SQLite syncs a file's write-ahead log into it whenever the
last connection closes. So one more is held open. A power cut can then lose the last events, but cannot damage a file.
"""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

CHECKPOINT_S = 2
"""The UI follows a run by its file, which only a checkpoint writes to."""


class _Keepers:
    def __init__(self) -> None:
        self._by_file: dict[str, sqlite3.Connection] = {}
        self._checkpoint_at = 0.0

    def on_connect(self, connection: Any, _: object) -> None:
        if not isinstance(connection, sqlite3.Connection):
            return
        if connection.execute("pragma journal_mode").fetchone()[0] != "wal":
            return
        connection.execute("pragma synchronous = normal")
        file = connection.execute("pragma database_list").fetchone()[2]
        if file not in self._by_file:
            self._by_file[file] = sqlite3.connect(file, check_same_thread=False)
            self._checkpoint_at = 0
        if time.monotonic() > self._checkpoint_at:
            self._checkpoint_at = time.monotonic() + CHECKPOINT_S
            for keeper in list(self._by_file.values()):
                keeper.execute("pragma wal_checkpoint(passive)").fetchall()

    def close(self) -> None:
        for keeper in self._by_file.values():
            keeper.close()


@contextmanager
def sqlite_held_open() -> Iterator[None]:
    from sqlalchemy import Pool, event

    keepers = _Keepers()
    event.listen(Pool, "connect", keepers.on_connect)
    try:
        yield
    finally:
        event.remove(Pool, "connect", keepers.on_connect)
        keepers.close()
