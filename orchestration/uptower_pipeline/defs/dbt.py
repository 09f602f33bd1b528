"""Each dbt model as an asset, and each of its data tests as a check."""

from collections.abc import Iterator, Mapping
from typing import Any

import dagster as dg
from dagster_dbt import DagsterDbtTranslator, DagsterDbtTranslatorSettings, dbt_assets

from uptower.farm.output_contracts import output_tables
from uptower.support.sql import Connection, identifier, scalar
from uptower_pipeline.dbt.build import Built, build_nodes
from uptower_pipeline.dbt.lineage import lineage_of
from uptower_pipeline.dbt.project import Project, subject_of
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import working
from uptower_pipeline.defs.schemas import LINEAGE, ROWS, SCHEMA, column_lineage, schema_of

Event = dg.MaterializeResult[None] | dg.AssetCheckResult


class _BySubject(DagsterDbtTranslator):
    def __init__(self, names: Names) -> None:
        super().__init__(DagsterDbtTranslatorSettings(enable_duplicate_source_asset_keys=True))
        self._names = names

    def get_asset_key(self, dbt_resource_props: Mapping[str, Any]) -> dg.AssetKey:
        is_source = dbt_resource_props["resource_type"] == "source"
        return self._names.key(
            *super().get_asset_key(dbt_resource_props).path if is_source else [dbt_resource_props["name"]]
        )

    def get_group_name(self, dbt_resource_props: Mapping[str, Any]) -> str:
        return self._names.of(subject_of(dict(dbt_resource_props)))


def dbt_models(project: Project, names: Names) -> dg.AssetsDefinition:
    @dbt_assets(
        manifest=project.manifest,
        name=names.of("dbt_models"),
        dagster_dbt_translator=_BySubject(names),
        required_resource_keys={names.resource},
    )
    def models(context: dg.AssetExecutionContext) -> Iterator[Event]:
        tables = {project.tables[key.path[-1]]: key for key in context.selected_asset_keys}
        tests = {project.tests[key.name]: key for key in context.selected_asset_check_keys}
        with working(context, names) as work:
            built = build_nodes(work, project, [*tables, *tests])
            with work.connect(read_only=True) as connection:
                events = [*_materializations(built, connection, tables, names), *_verdicts(built, tests)]
            yield from events
            built.require_success()

    return models


def _materializations(
    built: Built, connection: Connection, tables: Mapping[str, dg.AssetKey], names: Names
) -> Iterator[Event]:
    for node, key in built.keys.items():
        if node in tables:
            metadata = _columns(built, connection, node, names) | {"is_rebuilt": node in built.results}
            if node in built.empty:
                metadata["reason"] = "It is empty, and was not run: the farm lacks its inputs."
            if node in built.results:
                metadata["seconds"] = round(built.results[node].execution_time, 3)
            yield dg.MaterializeResult(asset_key=tables[node], metadata=metadata, data_version=dg.DataVersion(key))


def _verdicts(built: Built, tests: Mapping[str, dg.AssetCheckKey]) -> Iterator[Event]:
    """A test that dbt skipped has none."""
    for node, key in tests.items():
        if node in built.keys or node in built.failed:
            is_warned = node in built.results and built.results[node].status == "warn"
            severity = dg.AssetCheckSeverity.WARN if is_warned else dg.AssetCheckSeverity.ERROR
            passed = node in built.keys and not is_warned
            yield dg.AssetCheckResult(asset_key=key.asset_key, check_name=key.name, passed=passed, severity=severity)


def _columns(built: Built, connection: Connection, node: str, names: Names) -> dict[str, Any]:
    name, metadata = built.project.name(node), dict[str, Any]()
    if name in output_tables():
        metadata[SCHEMA] = schema_of(output_tables()[name])
    else:
        documented = built.project.nodes[node]["columns"]
        found = connection.execute(f"describe {identifier(name)}").fetchall()
        columns = [
            dg.TableColumn(own, kind.lower(), documented.get(own, {}).get("description")) for own, kind, *_ in found
        ]
        metadata[SCHEMA] = dg.TableSchema(columns)
    if name in built.project.published:
        metadata[ROWS] = scalar(connection, f"select count(*) from {identifier(name)}")
    if lineage := lineage_of(built, connection, node):
        metadata[LINEAGE] = column_lineage(lineage, names)
    return metadata
