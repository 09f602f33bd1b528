"""The dbt nodes that can give no row, because the farm lacks their inputs. They are not run.

`make generate` proves from each one's SQL which tables must be empty for that, and ships this with its columns.
"""

import json
from collections.abc import Callable, Iterable
from functools import cache
from typing import Any

from uptower.support.resources import data_folder
from uptower.support.sql import Connection, identifier
from uptower_pipeline.dbt.project import Project

SHIPPED = "empty_models.json"


@cache
def _shipped() -> dict[str, Any]:
    return dict(json.loads((data_folder("dbt_project") / SHIPPED).read_bytes()))


def empty_nodes(project: Project, nodes: Iterable[str], is_empty: Callable[[str], bool]) -> set[str]:
    """`nodes` are in the order of building. `is_empty` is asked about the tables of the `raw` schema, by name."""
    sources = (source for source in project.manifest["sources"].values() if source["source_name"] == "raw")
    empty, found = {f"raw.{source['name']}" for source in sources if is_empty(source["name"])}, set()
    for node in nodes:
        ways = _shipped().get(project.name(node), {}).get("empty_with", ())
        if not project.is_own(node) and any(map(empty.issuperset, ways)):
            empty.add(f"main.{project.name(node)}")
            found.add(node)
    return found


def create_empty(connection: Connection, names: Iterable[str]) -> None:
    """An incremental model also forgets what it was built from."""
    statements = [
        f"create table {identifier(name)} ({_shipped()[name]['columns']}); "
        f"drop table if exists {identifier(name + '_built_from')};"
        for name in names
    ]
    connection.execute(f"begin; {' '.join(statements)} commit")
