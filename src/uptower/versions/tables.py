"""Writes output tables into a draft as Parquet, and tells whether two hold the same rows."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from uptower.support.sql import Connection, identifier, read_parquet, write_parquet

if TYPE_CHECKING:
    import pandas as pd


def store_frame(connection: Connection, frame: "pd.DataFrame", name: str, folder: Path) -> int:
    """As the table `name`, with the columns and types of its contract. One that the frame lacks is empty."""
    from uptower.farm.output_contracts import output_tables

    columns = output_tables()[name].columns
    if undeclared := [column for column in frame if column not in columns]:
        raise ValueError(f"The contract of `{name}` lacks the columns {undeclared}.")
    connection.register("frame", frame.reset_index(drop=True))
    typed = [
        f"{identifier(heading) if heading in frame else 'null'}::{column.type} as {identifier(heading)}"
        for heading, column in columns.items()
    ]
    return store_table(
        connection, f"(select {', '.join(typed)} from frame)", folder / "tables" / f"{name}.parquet", sort=False
    )


def store_table(connection: Connection, relation: str, target: Path, *, sort: bool = True) -> int:
    """Times are marked as UTC. Numbers keep 11 digits, so that a rebuild's parallel sums come out equal."""
    target.parent.mkdir(parents=True, exist_ok=True)
    query = f"{_as_stored(connection, relation)} {'order by all' if sort else ''}"
    return write_parquet(connection, query, target)


def _as_stored(connection: Connection, relation: str) -> str:
    columns = []
    for name, kind, *_ in connection.execute(f"describe select * from {relation}").fetchall():
        column = identifier(name)
        value = {
            "TIMESTAMP": f"{column}::timestamptz",
            "DOUBLE": f"if(isnan({column}), null, printf('%.11g', if(abs({column}) < 1e-13, 0, {column}))::double)",
            "HUGEINT": f"{column}::bigint",
        }.get(kind, column)
        columns.append(f"{value} as {column}")
    return f"select {', '.join(columns)} from {relation}"


def digest_of(connection: Connection, relation: str) -> tuple[int, int]:
    """The count of rows, and a digest that depends neither on their order nor on a number's last digits."""
    kinds = connection.execute(f"describe select * from {relation}").fetchall()
    columns = [
        f"try_cast({identifier(name)} as float)" if kind == "DOUBLE" else identifier(name) for name, kind, *_ in kinds
    ]
    ((rows, digest),) = connection.execute(
        f"select count(*), sum(hash(hash({', '.join(columns)}))) from {relation}"
    ).fetchall()
    return rows, (digest or 0) % 2**64


def describe_table(connection: Connection, path: Path) -> dict[str, Any]:
    rows, digest = digest_of(connection, read_parquet([path]))
    return {"rows": rows, "digest": f"{digest:016x}"}
