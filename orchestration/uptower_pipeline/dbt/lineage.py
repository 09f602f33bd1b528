"""Which of its parents' columns each column of a dbt model is made from.

Tracing takes far longer than building, so that of our own models is generated beforehand, and shipped.
"""

import json
from collections.abc import Iterator
from functools import cache
from typing import Any

from uptower.support.resources import data_folder
from uptower.support.sql import Connection
from uptower_pipeline.dbt.build import Built
from uptower_pipeline.dbt.project import Project

Lineage = dict[str, list[str]]
"""For each column, its sources as `<asset key>.<column>`."""
SHIPPED = "column_lineage.json"


@cache
def shipped_lineage() -> dict[str, Any]:
    """`models` by name, and the hash of the `sql` that they were traced from."""
    return dict(json.loads((data_folder("dbt_project") / SHIPPED).read_bytes()))


def lineage_of(built: Built, connection: Connection, node: str) -> Lineage:
    """A farm's own model is traced when it is built."""
    if not built.project.is_own(node):
        return dict(shipped_lineage()["models"].get(built.project.name(node), {}))
    return (
        trace(built.project, connection, node, built.results[node].node.compiled_code) if node in built.results else {}
    )


def trace(project: Project, connection: Connection, node: str, sql: str) -> Lineage:
    """Nothing for SQL that sqlglot cannot follow."""
    import sqlglot
    from sqlglot.lineage import lineage
    from sqlglot.optimizer.qualify import qualify

    parents = {(own["schema"], own["name"]): own for own in _parents(project, node)}
    found = connection.execute(
        "select table_schema, table_name, column_name from information_schema.columns"
    ).fetchall()
    schema: dict[str, dict[str, dict[str, str]]] = {}
    for place, table, column in (row for row in found if row[:2] in parents):
        schema.setdefault(place, {}).setdefault(table, {})[column] = "unknown"
    try:
        known: Any = {"warehouse": schema} if schema else None
        query = qualify(
            sqlglot.parse_one(sql, "duckdb"), "duckdb", schema=known, validate_qualify_columns=False, identify=False
        )
        traced = lineage(None, _with_unions_by_position(query), schema=known, dialect="duckdb")
    except (sqlglot.errors.SqlglotError, ValueError, IndexError):
        return {}

    def sources(root: Any) -> Iterator[str]:
        for step in root.walk():
            table, column = step.expression, step.name.rpartition(".")[2].strip('"')
            if isinstance(table, sqlglot.exp.Table) and column in schema.get(table.db, {}).get(table.name, {}):
                yield f"{_asset_of(parents[table.db, table.name])}.{column}"

    return {column: own for column, root in traced.items() if (own := sorted(set(sources(root))))}


def _with_unions_by_position(query: Any) -> Any:
    """sqlglot's tracing does not know `union by name`, so each branch gets all the columns, in one order."""
    from sqlglot import exp

    def branches(node: Any) -> list[Any]:
        return [*branches(node.left), *branches(node.right)] if isinstance(node, exp.Union) else [node.unnest()]

    for union in [own for own in query.find_all(exp.Union) if not isinstance(own.parent, exp.Union)]:
        if union.args.get("by_name"):
            names = dict.fromkeys(name for branch in branches(union) for name in branch.named_selects)
            for branch in branches(union):
                own = {column.alias_or_name: column for column in branch.selects}
                branch.set("expressions", [own.get(name) or exp.alias_(exp.null(), name) for name in names])
    return query


def _parents(project: Project, node: str) -> list[dict[str, Any]]:
    everything = project.manifest["nodes"] | project.manifest["sources"]
    return [everything[parent] for parent in project.manifest["parent_map"][node]]


def _asset_of(node: dict[str, Any]) -> str:
    if node["resource_type"] != "source":
        return str(node["name"])
    return "/".join(
        node["config"].get("meta", {}).get("dagster", {}).get("asset_key") or [node["source_name"], node["name"]]
    )
