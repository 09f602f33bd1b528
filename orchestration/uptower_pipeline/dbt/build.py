"""Builds the dbt models and tests that are out of date with the warehouse's inputs, and records what from.

Whatever is asked for brings its out-of-date ancestors with it. So no model ever holds a mix of older and newer inputs.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from uptower.errors import DataError
from uptower.farm.output_contracts import output_tables
from uptower.quality.inputs import READ_AFTER, raw_tables
from uptower.runs.inputs import ingested_entries
from uptower.runs.ledger import MODELS, Entry, Ledger
from uptower.runs.work import NotBuilt, Work
from uptower.support.results import key_of
from uptower.support.sql import Connection, identifier, relations
from uptower.versions.tables import digest_of
from uptower_pipeline.dbt.project import Project, as_the_farms
from uptower_pipeline.dbt.runner import DbtFailure, invoke

_SOUND, _FAILED = ("success", "pass", "warn"), ("error", "fail")
_SOURCE = "source.uptower.raw."


@dataclass(frozen=True)
class Built:
    """`entries` has the nodes that are now up to date, in the order of building. `results` has dbt's, for those that it ran."""

    project: Project
    entries: dict[str, Entry]
    results: dict[str, Any]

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


def build_tables(work: Work, project: Project, names: Iterable[str]) -> None:
    build_nodes(work, project, [project.tables[name] for name in names]).require_success()


def require_built(work: Work, project: Project, names: Iterable[str]) -> None:
    """That these tables, and their tests, are of the warehouse's inputs."""
    with work.connect() as connection:
        wanted = _wanted_entries(work, connection, project, project.with_needs(project.tables[name] for name in names))
        if due := _due(connection, project, wanted):
            assets = [node for node in due if node in project.assets.values()]
            raise NotBuilt(f"`{project.name((assets or due)[-1])}` has not been built from today's inputs")


def build_nodes(work: Work, project: Project, asked: Iterable[str]) -> Built:
    """The entry of a table that has a contract or is published holds its count of rows and their digest. That of a
    test that warned holds the warning."""
    with work.connect() as connection:
        wanted, ledger = (
            _wanted_entries(work, connection, project, project.with_needs(asked)),
            Ledger(connection, MODELS),
        )
        due, results = _due(connection, project, wanted), {}
        if due:
            _drop_outdated(connection, {project.name(node): wanted[node] for node in due})
            ledger.strike(map(project.name, due))
            tables = wanted.keys() & project.tables.values()
            work.progress(f"Building {len(tables.intersection(due))} of {len(tables)} dbt models")
            results = _run(work, project, due)
        sound = {project.name(node): wanted[node] for node, result in results.items() if result.status in _SOUND}
        for name in sound.keys() & {*output_tables(), *project.published}:
            sound[name] = sound[name]._replace(details=digest_of(connection, identifier(name)))
        for node, result in results.items():
            if result.status == "warn":
                sound[project.name(node)] = wanted[node]._replace(details=result.message)
        ledger.write(sound)
        recorded = ledger.entries()
    entries = {node: recorded[project.name(node)] for node in wanted if project.name(node) in recorded}
    return Built(project, entries, results)


def inputs_behind(project: Project, nodes: Iterable[str]) -> list[str]:
    upstream = set().union(*(project.upstream[node] for node in nodes))
    return [name for name in READ_AFTER if any(_SOURCE + table in upstream for table in raw_tables(name))]


def _wanted_entries(work: Work, connection: Connection, project: Project, nodes: list[str]) -> dict[str, Entry]:
    """A view of ours holds no rows, so new inputs do not date it. Only the watched signals change its columns."""
    needed = inputs_behind(project, nodes)
    inputs = ingested_entries(work, connection, needed).values()
    digests = {_SOURCE + table: digest for entry in inputs for table, digest in entry.details["tables"].items()}
    our_code, entries = key_of(work.code), {}
    for node in nodes:
        code = key_of(work.code, project.own_code) if project.is_own(node) else our_code
        is_our_view = project.materialized(node) == "view_in_place"
        sources = {f"{_SOURCE}signals"} if is_our_view else project.upstream[node]
        entries[node] = Entry(key_of(code, [digests[source] for source in sorted(sources & digests.keys())]), code)
    return entries


def _due(connection: Connection, project: Project, wanted: dict[str, Entry]) -> list[str]:
    absent = project.tables.keys() - relations(connection).keys()
    keys = {name: entry.key for name, entry in Ledger(connection, MODELS).entries().items() if name not in absent}
    return [node for node, entry in wanted.items() if keys.get(project.name(node)) != entry.key]


def _drop_outdated(connection: Connection, due: dict[str, Entry]) -> None:
    """A table that a killed run left, or an earlier form of one of the farm's own models, may be incremental."""
    recorded = Ledger(connection, MODELS).entries()
    for name, kind in relations(connection).items():
        if name in due and (name not in recorded or recorded[name].code != due[name].code):
            connection.execute(f"drop {kind} {identifier(name)}")


def _run(work: Work, project: Project, nodes: Collection[str]) -> dict[str, Any]:
    arguments = ["build", "--exclude-resource-type", "unit_test", "--indirect-selection", "empty"]
    if others := sorted(map(project.name, project.nodes.keys() - nodes)):
        arguments += ["--exclude", *others]
    results = invoke(work.workdir, arguments, work.farm.settings.database_memory, project.parsed).results
    return {result.node.unique_id: result for result in results if result.node.unique_id in nodes}
