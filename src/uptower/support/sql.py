"""DuckDB connections, and the only ways in which text and paths enter SQL."""

import glob
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import duckdb

Connection = duckdb.DuckDBPyConnection
_OPTIONS: dict[str, Any] = {
    "autoinstall_known_extensions": False,
    "TimeZone": "UTC",
    "asof_loop_join_threshold": 0,  # below this estimate of its rows, which can be far off, it compares every pair
}
"""dbt's profile repeats them: the connections of one process share an open file only if their options are equal."""


def connect(path: Path | None = None, memory: str | None = None) -> Connection:
    """Open a database that speaks UTC and never downloads an extension. Beyond `memory` it spills beside its file."""
    connection = duckdb.connect(str(path or ":memory:"), config=_OPTIONS | ({"memory_limit": memory} if memory else {}))
    connection.execute("set enable_progress_bar = false")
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


def relations(connection: Connection) -> dict[str, str]:
    """Those of the main schema, and whether each is a table or a view."""
    kind = "if(table_type = 'VIEW', 'view', 'table')"
    return dict(
        connection.execute(
            f"select table_name, {kind} from information_schema.tables where table_schema = 'main'"
        ).fetchall()
    )


def scalar(connection: Connection, query: str) -> Any:
    rows = connection.execute(query).fetchall()
    return rows[0][0] if rows else None
