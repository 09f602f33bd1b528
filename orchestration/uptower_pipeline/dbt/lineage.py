"""Which columns of other assets each column of a dbt model is made from.

Tracing takes longer than building, so that of our models is kept for the install, by their compiled SQL.
"""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from uptower.runs.work import Work
from uptower.support.results import key_of, results_of_the_install
from uptower.support.sql import Connection
from uptower.support.workdir import DETAIL
from uptower_pipeline.dbt.project import Project
from uptower_pipeline.dbt.runner import private_folder

Lineage = dict[str, list[tuple[str, str]]]
"""For each column, the nodes and columns that it is made from."""
_KEPT = "column_lineage"


def lineage_of(work: Work, project: Project, connection: Connection, nodes: Iterable[str]) -> dict[str, Lineage]:
    """`nodes` have been built, and are in that order. Lineage passes through the models that are no asset."""
    found, shown = dict[str, Lineage](), {*project.assets.values(), *project.manifest["sources"]}

    def in_assets(parent: str, column: str) -> list[tuple[str, str]]:
        return [(parent, column)] if parent in shown else found.get(parent, {}).get(column, [])

    for node, direct in _from_parents(work, project, connection, nodes).items():
        found[node] = {
            column: sorted({origin for source in sources for origin in in_assets(*source)})
            for column, sources in direct.items()
        }
    return found


def _from_parents(work: Work, project: Project, connection: Connection, nodes: Iterable[str]) -> dict[str, Lineage]:
    compiled, found = private_folder(work.workdir) / "target" / "compiled" / "uptower", {}
    with results_of_the_install(work.workdir.state) as results:
        kept = results.find(_KEPT, key_of(work.code.packages))
        known, ours = kept.record if kept else {}, dict[str, Lineage]()
        for node in nodes:
            file = compiled / Path(project.nodes[node]["original_file_path"])
            if file.suffix == ".sql" and file.is_file():
                sql = file.read_text(encoding="utf-8", errors="replace")
                found[node] = known[key_of(sql)] if key_of(sql) in known else _trace(project, connection, node, sql)
                ours |= {} if project.is_own(node) else {key_of(sql): found[node]}
        if ours.keys() - known.keys():
            results.store(_KEPT, key_of(work.code.packages), lambda _: known | ours)
    return found


def _trace(project: Project, connection: Connection, node: str, sql: str) -> Lineage:
    """Nothing for SQL that sqlglot cannot follow."""
    import sqlglot
    from sqlglot.lineage import lineage
    from sqlglot.optimizer.qualify import qualify

    DETAIL.debug(f"tracing the columns of {project.name(node)}, which is done once")
    everything = project.manifest["nodes"] | project.manifest["sources"]
    parents = {
        (everything[key]["schema"], everything[key]["name"]): key for key in project.manifest["parent_map"][node]
    }
    columns = connection.execute("select schema_name, table_name, column_name from duckdb_columns()").fetchall()
    schema: dict[str, dict[str, dict[str, str]]] = {}
    for place, table, column in (row for row in columns if row[:2] in parents):
        schema.setdefault(place, {}).setdefault(table, {})[column] = "unknown"
    try:
        known: Any = {"warehouse": schema} if schema else None
        query = qualify(
            sqlglot.parse_one(sql, "duckdb"), "duckdb", schema=known, validate_qualify_columns=False, identify=False
        )
        traced = lineage(None, _with_unions_by_position(query), schema=known, dialect="duckdb", trim_selects=False)
    except (sqlglot.errors.SqlglotError, ValueError, IndexError):
        return {}

    def sources(root: Any) -> Iterator[tuple[str, str]]:
        for step in root.walk():
            table, column = step.expression, step.name.rpartition(".")[2].strip('"')
            if isinstance(table, sqlglot.exp.Table) and column in schema.get(table.db, {}).get(table.name, {}):
                yield parents[table.db, table.name], column

    return {column: sorted(set(sources(root))) for column, root in traced.items()}


def _with_unions_by_position(query: Any) -> Any:
    """sqlglot's tracing does not know `union by name`, so each branch gets all the columns, in one order."""
    from sqlglot import exp

    def branches(node: Any) -> list[Any]:
        return [*branches(node.left), *branches(node.right)] if isinstance(node, exp.Union) else [node.unnest()]

    for union in [node for node in query.find_all(exp.Union) if not isinstance(node.parent, exp.Union)]:
        if union.args.get("by_name"):
            names = dict.fromkeys(name for branch in branches(union) for name in branch.named_selects)
            for branch in branches(union):
                selected = {column.alias_or_name: column for column in branch.selects}
                branch.set("expressions", [selected.get(name) or exp.alias_(exp.null(), name) for name in names])
    return query
