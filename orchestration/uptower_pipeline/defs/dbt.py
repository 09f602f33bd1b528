"""The dbt tables that others may use as assets, and each of their data tests as a check."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

import dagster as dg
from dagster_dbt import DagsterDbtTranslator, DagsterDbtTranslatorSettings, dbt_assets

from uptower.farm.output_contracts import output_tables
from uptower.runs.checks import require_no_block
from uptower.runs.work import Work
from uptower.support.sql import Connection, identifier
from uptower_pipeline.dbt.build import Built, build_nodes, inputs_behind
from uptower_pipeline.dbt.lineage import Lineage, lineage_of
from uptower_pipeline.dbt.project import OWN, Project
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import as_failure, at_work
from uptower_pipeline.defs.schemas import LINEAGE, ROWS, SCHEMA

Event = dg.MaterializeResult[None] | dg.AssetCheckResult
_GROUPS = {"grid": "inputs", "stops": "downtime", "doubts": "downtime"}
"""The subjects of those folders of intermediate models that are not named after one."""


class _BySubject(DagsterDbtTranslator):
    def __init__(self, project: Project, names: Names) -> None:
        super().__init__(DagsterDbtTranslatorSettings(enable_duplicate_source_asset_keys=True))
        self._project, self._names = project, names

    def get_asset_key(self, dbt_resource_props: Mapping[str, Any]) -> dg.AssetKey:
        return self._key(dbt_resource_props["unique_id"])

    def get_asset_spec(self, manifest: Mapping[str, Any], unique_id: str, project: Any) -> dg.AssetSpec:
        if unique_id not in self._project.assets.values():
            return dg.AssetSpec(self._key(unique_id))
        spec: dg.AssetSpec = super().get_asset_spec(manifest, unique_id, project)
        deps = set(map(self._key, self._project.asset_parents[unique_id]))
        return spec.replace_attributes(deps=deps, group_name=self._names.of(self._subject(unique_id)))

    def _key(self, node: str) -> dg.AssetKey:
        return self._names.key(*self._project.asset_path(node))

    def _subject(self, node: str) -> str:
        if table := output_tables().get(self._project.name(node)):
            return table.subject
        folder = OWN if self._project.is_own(node) else self._project.nodes[node]["group"]
        return _GROUPS.get(folder, folder)


def dbt_models(project: Project, names: Names) -> dg.AssetsDefinition:
    @dbt_assets(
        manifest=project.manifest,
        select=project.asset_selector,
        name=names.of("dbt_models"),
        dagster_dbt_translator=_BySubject(project, names),
        required_resource_keys={names.resource},
    )
    def models(context: dg.AssetExecutionContext) -> Iterator[Event]:
        tables = {project.tables[key.path[-1]]: key for key in context.selected_asset_keys}
        tests = {project.tests[key.name]: key for key in context.selected_asset_check_keys}
        built, metadata = at_work(context, names, partial(_build, project, [*tables, *tests], names))
        for node, entry in built.entries.items():
            if node in tables:
                version = dg.DataVersion(entry.key)
                yield dg.MaterializeResult(asset_key=tables[node], metadata=metadata[node], data_version=version)
        yield from _verdicts(built, tests)
        with as_failure():
            built.require_success()

    return models


def _build(project: Project, nodes: list[str], names: Names, work: Work) -> tuple[Built, dict[str, dict[str, Any]]]:
    """With the metadata of each asset that is now up to date."""
    require_no_block(work, inputs_behind(project, project.with_needs(nodes)))
    built = build_nodes(work, project, nodes)
    with work.connect() as connection:
        lineage = lineage_of(
            work, project, connection, [node for node in built.entries if node not in project.tests.values()]
        )
        assets = built.entries.keys() & project.assets.values()
        return built, {node: _metadata(built, connection, node, lineage.get(node, {}), names) for node in assets}


def _metadata(built: Built, connection: Connection, node: str, lineage: Lineage, names: Names) -> dict[str, Any]:
    project = built.project
    metadata: dict[str, Any] = {"is_rebuilt": node in built.results}
    if project.name(node) not in output_tables():  # a contract is in the asset's definition already
        metadata[SCHEMA] = _schema(project, connection, node)
    if node in built.results:
        metadata["seconds"] = round(built.results[node].execution_time, 3)
    if built.entries[node].details:
        metadata[ROWS], _ = built.entries[node].details
    made_from = {
        column: {dg.TableColumnDep(names.key(*project.asset_path(parent)), name) for parent, name in sources}
        for column, sources in lineage.items()
    }
    return metadata | {
        LINEAGE: dg.TableColumnLineage({column: list(deps) for column, deps in made_from.items() if deps})
    }


def _schema(project: Project, connection: Connection, node: str) -> dg.TableSchema:
    meanings = {name: column["description"] for name, column in project.nodes[node]["columns"].items()}
    found = connection.execute(f"describe {identifier(project.name(node))}").fetchall()
    return dg.TableSchema([dg.TableColumn(name, kind.lower(), meanings.get(name)) for name, kind, *_ in found])


def _verdicts(built: Built, tests: Mapping[str, dg.AssetCheckKey]) -> Iterator[Event]:
    """A test that dbt skipped has none."""
    for node, key in tests.items():
        if node in built.entries or node in built.failed:
            warning = built.entries[node].details if node in built.entries else None
            yield dg.AssetCheckResult(
                asset_key=key.asset_key,
                check_name=key.name,
                passed=node in built.entries and not warning,
                severity=dg.AssetCheckSeverity.WARN if warning else dg.AssetCheckSeverity.ERROR,
                description=built.results[node].message if node in built.failed else warning,
            )
