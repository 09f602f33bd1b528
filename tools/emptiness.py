"""Proves from a query's SQL which of its tables must be empty for it to give no row. It errs on the side of no proof."""

from collections.abc import Mapping
from functools import cache
from itertools import product

import duckdb
import sqlglot
from sqlglot import exp

Ways = set[frozenset[str]]
"""The query is empty if all the tables of any one of these are."""


def ways_to_be_empty(sql: str) -> list[list[str]]:
    """Tables go by `schema.name`."""
    try:
        ways = _of(sqlglot.parse_one(sql, "duckdb"), {})
    except sqlglot.errors.SqlglotError:
        return []
    return sorted(sorted(way) for way in ways)


def _of(node: exp.Expr, ctes: Mapping[str, Ways]) -> Ways:
    for cte in node.ctes if isinstance(node, exp.Query) else ():
        ctes = {**ctes, cte.alias: _of(cte.this, {**ctes, cte.alias: set()})}
    if node.args.get("pivots") or (node.args.get("joins") and not isinstance(node, exp.Select)):
        return set()
    if isinstance(node, exp.Table) and isinstance(node.this, exp.Identifier):
        return {frozenset([f"{node.db}.{node.name}"])} if node.db else ctes.get(node.name, set())
    if isinstance(node, exp.Union):
        return _both(_of(node.left, ctes), _of(node.right, ctes))
    if isinstance(node, exp.Subquery | exp.Except | exp.Intersect):
        return _of(node.this, ctes)
    return _of_select(node, ctes) if isinstance(node, exp.Select) else set()


def _of_select(select: exp.Select, ctes: Mapping[str, Ways]) -> Ways:
    first = next((own for own in select.args.values() if isinstance(own, exp.From)), None)
    if first is None or _may_total(select):
        return set()
    ways = _of(first.this, ctes)
    for join in select.args.get("joins") or ():
        other = _of(join.this, ctes)
        if join.side in ("RIGHT", "FULL") or join.method == "POSITIONAL":
            ways = _both(ways, other)
        elif not join.side and join.kind != "ANTI":
            ways = _shortest(ways | other)
    return ways


def _may_total(select: exp.Select) -> bool:
    """A total over no rows is a row."""
    group = select.args.get("group")
    if group and group.find(exp.GroupingSets, exp.Rollup, exp.Cube):
        return True
    if group and group.expressions:
        return False
    if group and any(isinstance(own.unalias(), exp.Column) for own in select.selects):
        return False
    return bool(select.args.get("having")) or any(
        _is_aggregate(call) and call.parent_select is select for call in select.find_all(exp.Func)
    )


def _is_aggregate(call: exp.Func) -> bool:
    holder = call.parent
    while isinstance(holder, exp.Filter | exp.IgnoreNulls):
        call, holder = holder, holder.parent  # type: ignore[assignment]
    if isinstance(holder, exp.Window) and holder.this is call:
        return False
    return isinstance(call, exp.AggFunc | exp.Filter) or call.sql("duckdb").partition("(")[0].lower() in _aggregates()


@cache
def _aggregates() -> set[str]:
    listed = duckdb.execute("select function_name from duckdb_functions() where function_type = 'aggregate'").fetchall()
    return {name for (name,) in listed}


def _both(one: Ways, other: Ways) -> Ways:
    return _shortest({left | right for left, right in product(one, other)})


def _shortest(ways: Ways) -> Ways:
    return {way for way in ways if not any(other < way for other in ways)}
