"""DuckDB connections, and the only ways in which text and paths enter SQL."""

import glob
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import duckdb

Connection = duckdb.DuckDBPyConnection


def connect(path: Path | None = None, memory: str | None = None, *, read_only: bool = False) -> Connection:
    """Open a database that speaks UTC and never downloads an extension. Beyond `memory` it spills beside its file."""
    connection = duckdb.connect(str(path or ":memory:"), read_only, config={"autoinstall_known_extensions": False})
    connection.execute("set TimeZone = 'UTC'; set enable_progress_bar = false")
    if memory:
        connection.execute(f"set memory_limit = {literal(memory)}")
    return connection


def literal(text: object) -> str:
    return "null" if text is None else "'" + str(text).replace("'", "''") + "'"


def identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def file_literal(path: Path) -> str:
    """A path for DuckDB's readers, which would take `*`, `?` and `[` for a pattern."""
    return literal(glob.escape(str(path)))


def read_parquet(paths: Iterable[Path], *, row_numbers: bool = False) -> str:
    files = ", ".join(map(file_literal, paths))
    return f"read_parquet([{files}], hive_partitioning = false, file_row_number = {row_numbers})"


def write_parquet(connection: Connection, query: str, path: Path, options: str = "") -> int:
    """Returns the number of rows written."""
    return int(scalar(connection, f"copy ({query}) to {literal(path)} (format parquet{options and ', '}{options})"))


def scalar(connection: Connection, query: str) -> Any:
    rows = connection.execute(query).fetchall()
    return rows[0][0] if rows else None
