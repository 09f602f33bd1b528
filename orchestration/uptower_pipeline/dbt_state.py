"""Remembers what each dbt model and test was built from, so that one whose sources are unchanged is left as it is."""

from collections.abc import Iterable, Mapping

import pyarrow as pa

from uptower.farm.contracts import TABLES
from uptower.sql import Connection
from uptower.versions.tables import digest_of
from uptower_pipeline.dbt_project import Project


def source_keys(connection: Connection, project: Project, nodes: Iterable[str]) -> dict[str, str]:
    """By node id. An input table's list of files stands for its rows, since each file's id is a hash of its reading."""
    present = {name for (name,) in connection.execute("select table_name from duckdb_tables()").fetchall()}
    names = {}
    for key, source in project.manifest["sources"].items():
        table = source["config"]["meta"]["dagster"]["asset_key"][-1]
        names[key] = f"{table}_files" if table in TABLES and source["name"].startswith(table) else source["name"]
    by_name = {name: digest_of(connection, f"raw.{name}") for name in present & set(names.values())}
    digests = {key: by_name.get(name) for key, name in names.items()}
    return {node: repr([digests[key] for key in sorted(project.upstream(node) & digests.keys())]) for node in nodes}


def unchanged(connection: Connection, keys: Mapping[str, str]) -> set[str]:
    connection.execute("create table if not exists built_nodes (node varchar primary key, key varchar)")
    return {node for node, key in connection.execute("from built_nodes").fetchall() if keys.get(node) == key}


def remember(connection: Connection, keys: Mapping[str, str]) -> None:
    connection.register(
        "built", pa.table([list(keys), list(keys.values())], pa.schema({"node": "string", "key": "string"}))
    )
    connection.execute("insert or replace into built_nodes from built")
