"""Each dbt model as an asset, and each of its data tests as a check."""

from collections.abc import Iterator
from typing import Any

import dagster as dg
from dagster_dbt import DagsterDbtTranslator, DagsterDbtTranslatorSettings, dbt_assets

from uptower.sql import Connection
from uptower.versions.tables import store_table
from uptower_pipeline import dbt_state
from uptower_pipeline.assets.shared import RUN, working
from uptower_pipeline.dbt_project import Project
from uptower_pipeline.dbt_runner import DbtFailure, invoke
from uptower_pipeline.run import Run

_ID = "dagster_dbt/unique_id"


def dbt_models(project: Project) -> dg.AssetsDefinition:
    translator = DagsterDbtTranslator(DagsterDbtTranslatorSettings(enable_duplicate_source_asset_keys=True))

    @dbt_assets(
        manifest=project.manifest, name="dbt_models", dagster_dbt_translator=translator, required_resource_keys={RUN}
    )
    def built(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        definition, checks = context.assets_def, context.selected_asset_check_keys
        models = {definition.specs_by_key[key].metadata[_ID]: key for key in context.selected_asset_keys}
        tests = {spec.metadata[_ID]: spec.key for spec in definition.check_specs if spec.key in checks}
        with working(context, None) as run:
            run.helper.stop()  # the checks are over, and DuckDB has better use for its memory
            with run.connect() as connection:
                keys = dbt_state.source_keys(connection, project, [*models, *tests])
                kept = dbt_state.unchanged(connection, keys)
            run.progress(f"Building {len(models.keys() - kept)} of {len(models)} dbt models")
            results = _build(run, project, keys.keys() - kept)
            sound = kept | {node for node, result in results.items() if result.status in ("success", "pass")}
            with run.connect() as connection:
                dbt_state.remember(connection, {node: keys[node] for node in sound})
                for node in project.in_order(keys):
                    if node in models and node in sound:
                        spent = {"seconds": round(results[node].execution_time, 3)} if node in results else {}
                        metadata = {"is_rebuilt": node in results, **spent, **_stored(run, connection, project, node)}
                        run.done.add(project.name(node))
                        yield dg.MaterializeResult(asset_key=models[node], metadata=metadata)
                    elif node in tests and (node in sound or results[node].status != "skipped"):
                        key = tests[node]
                        yield dg.AssetCheckResult(asset_key=key.asset_key, check_name=key.name, passed=node in sound)
            if failed := [result for result in results.values() if result.status in ("error", "fail")]:
                raise DbtFailure("\n".join(f"{result.node.name}: {result.message}" for result in failed))

    return built


def _build(run: Run, project: Project, nodes: set[str]) -> dict[str, Any]:
    """dbt's result for each."""
    if not nodes:
        return {}
    arguments = ["build", "--exclude-resource-type", "unit_test", "--indirect-selection", "empty"]
    if others := sorted(map(project.name, project.nodes.keys() - nodes)):
        arguments += ["--exclude", *others]
    results = invoke(run.workdir, arguments, run.farm.settings.database_memory).results
    return {result.node.unique_id: result for result in results}


def _stored(run: Run, connection: Connection, project: Project, node: str) -> dict[str, Any]:
    """Puts a mart into the draft. Gives any model's columns, and a mart's count of rows."""
    name, documented = project.name(node), project.nodes[node]["columns"]
    columns = [
        dg.TableColumn(column, kind, documented.get(column, {}).get("description"))
        for column, kind, *_ in connection.execute(f"describe {name}").fetchall()
    ]
    metadata: dict[str, Any] = {"dagster/column_schema": dg.TableSchema(columns)}
    if name in project.marts:
        metadata["dagster/row_count"] = store_table(connection, name, run.table_path(name))
    return metadata
