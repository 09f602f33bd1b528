"""Builds the dbt models and tests that are out of date with the warehouse's inputs, and records what from.

Whatever is asked for brings its out-of-date ancestors with it. So no model ever holds a mix of older and newer inputs.
"""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from uptower.errors import DataError
from uptower.farm.contracts import TABLES
from uptower.runs.checks import connect_with_inputs
from uptower.runs.ledger import Entry, Ledger
from uptower.runs.work import Work
from uptower.support.results import key_of
from uptower.support.sql import Connection, identifier, scalar
from uptower.versions.tables import digest_of
from uptower_pipeline.dbt.empty_models import create_empty, empty_nodes
from uptower_pipeline.dbt.project import Project, as_the_farms
from uptower_pipeline.dbt.runner import DbtFailure, invoke

_LEDGER = "built_models"
_SOUND, _FAILED = ("success", "pass", "warn"), ("error", "fail")


@dataclass(frozen=True)
class Built:
    """`keys` has the nodes that are now up to date, in the order of building. `results` has dbt's, for those that it ran.
    The `empty` ones have no input to give them a row."""

    project: Project
    keys: dict[str, str]
    results: dict[str, Any]
    empty: set[str]

    @property
    def failed(self) -> list[str]:
        return [node for node, result in self.results.items() if result.status in _FAILED]

    def require_success(self) -> None:
        """A failure of the farm's own models is the user's to mend. Any other is ours."""
        message = "\n".join(f"{self.project.name(node)}: {self.results[node].message}" for node in self.failed)
        if self.failed and all(map(self.project.is_own, self.failed)):
            raise DataError(f"{as_the_farms(message)}\nCorrect it in the farm's `models` folder.")
        if self.failed:
            raise DbtFailure(message)


def build_tables(work: Work, project: Project, names: Collection[str]) -> None:
    if names:
        build_nodes(work, project, [project.tables[name] for name in names]).require_success()


def build_nodes(work: Work, project: Project, asked: Iterable[str]) -> Built:
    nodes, models = project.with_needs(asked), set(project.tables.values())
    with connect_with_inputs(work) as connection:
        empty = empty_nodes(project, nodes, lambda name: _is_empty(connection, name))
        entries = _todays_entries(work, connection, project, nodes) | dict.fromkeys(empty, _empty_entry(work))
        due = _prepare(connection, project, entries)
        if emptied := due & empty:
            create_empty(connection, map(project.name, emptied & models))
            Ledger(connection, _LEDGER).write({node: entries[node] for node in emptied})
    due, results = due - empty, {}
    if due:
        work.progress(f"Building {len(due & models)} of {len(models.intersection(nodes))} dbt models")
        results = _run(work, project, due)
    sound = [node for node in nodes if node not in due or (node in results and results[node].status in _SOUND)]
    if due:
        with work.connect() as connection:
            Ledger(connection, _LEDGER).write({node: entries[node] for node in due.intersection(sound)})
    return Built(project, {node: entries[node].key for node in sound}, results, empty)


def _empty_entry(work: Work) -> Entry:
    """As if other code had built it, so that the table is dropped once its inputs arrive."""
    key = key_of(work.code, "empty")
    return Entry(key, key)


def _is_empty(connection: Connection, name: str) -> bool:
    """An input table has no rows if it has no files, which is quicker to tell."""
    return not scalar(connection, f"select count(*) from raw.{_standing_for(name)}")


def _todays_entries(work: Work, connection: Connection, project: Project, nodes: list[str]) -> dict[str, Entry]:
    """An input table's list of files stands for its rows, since each file's id is a hash of its reading."""
    needed = set[str]().union(*(project.upstream[node] for node in nodes))
    tables = {
        key: _standing_for(source["name"])
        for key, source in project.manifest["sources"].items()
        if source["source_name"] == "raw" and key in needed
    }
    digests = {name: digest_of(connection, f"raw.{name}") for name in set(tables.values())}
    ours, own = key_of(work.code), key_of(work.code, project.own_code)
    entries = {}
    for node in nodes:
        code = own if project.is_own(node) else ours
        sources = [digests[tables[source]] for source in sorted(project.upstream[node] & tables.keys())]
        entries[node] = Entry(key_of(code, sources), code)
    return entries


def _standing_for(source: str) -> str:
    table = re.sub("_(rows|files|blocks)$", "", source)
    return f"{table}_files" if table in TABLES else source


def _prepare(connection: Connection, project: Project, entries: dict[str, Entry]) -> set[str]:
    """Gives the nodes that are due. One that other code built, or a killed run, is dropped, since it may be incremental."""
    ledger = Ledger(connection, _LEDGER)
    recorded = ledger.entries()
    kinds = dict(
        connection.execute(
            "select table_name, table_type from information_schema.tables where table_schema = 'main'"
        ).fetchall()
    )
    absent = {node for name, node in project.tables.items() if name not in kinds}
    due = {node for node, entry in entries.items() if recorded.get(node) != entry or node in absent}
    ledger.strike(due)
    for node in due.intersection(project.tables.values()) - absent:
        if node not in recorded or recorded[node].code != entries[node].code:
            name = project.name(node)
            connection.execute(f"drop {'view' if kinds[name] == 'VIEW' else 'table'} {identifier(name)}")
    return due


def _run(work: Work, project: Project, nodes: set[str]) -> dict[str, Any]:
    arguments = ["build", "--exclude-resource-type", "unit_test", "--indirect-selection", "empty"]
    if others := sorted(map(project.name, project.nodes.keys() - nodes)):
        arguments += ["--exclude", *others]
    results = invoke(work.workdir, arguments, work.farm.settings.database_memory).results
    return {result.node.unique_id: result for result in results if result.node.unique_id in nodes}
