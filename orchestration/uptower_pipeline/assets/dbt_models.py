"""Each dbt model as an asset, and each of its data tests as a check."""

from collections.abc import Iterator
from typing import Any

import dagster as dg
from dagster_dbt import DagsterDbtTranslator, DagsterDbtTranslatorSettings, dbt_assets

from uptower.versions.tables import store_table
from uptower_pipeline.assets.shared import RUN, working
from uptower_pipeline.dbt_runner import DbtFailure, invoke

_ID = "dagster_dbt/unique_id"


def mart_names(manifest: dict[str, Any]) -> list[str]:
    """The marts are the output tables."""
    nodes = manifest["nodes"].values()
    return sorted(node["name"] for node in nodes if node["resource_type"] == "model" and node["fqn"][1] == "marts")


def dbt_models(manifest: dict[str, Any]) -> dg.AssetsDefinition:
    translator = DagsterDbtTranslator(DagsterDbtTranslatorSettings(enable_duplicate_source_asset_keys=True))

    @dbt_assets(manifest=manifest, name="dbt_models", dagster_dbt_translator=translator, required_resource_keys={RUN})
    def built(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        definition = context.assets_def
        models = {definition.specs_by_key[key].metadata[_ID]: key for key in context.selected_asset_keys}
        tests = {
            spec.metadata[_ID]: spec.key
            for spec in definition.check_specs
            if spec.key in context.selected_asset_check_keys
        }
        arguments = ["build", "--exclude-resource-type", "unit_test"]
        if context.is_subset:
            names = [manifest["nodes"][unique_id]["name"] for unique_id in (*models, *tests)]
            arguments += ["--indirect-selection", "empty", "--select", *names]

        with working(context, f"Building {len(models)} dbt models") as run:
            results = invoke(run.workdir, arguments, run.farm.settings.database_memory).results
            with run.connect() as connection:
                marts = set(mart_names(manifest))
                for result in results:
                    node, seconds = result.node, {"seconds": round(result.execution_time, 3)}
                    if node.unique_id in models and result.status == "success":
                        columns = connection.execute(f"describe {node.name}").fetchall()
                        described = [
                            dg.TableColumn(name, kind, getattr(node.columns.get(name), "description", None))
                            for name, kind, *_ in columns
                        ]
                        rows: dict[str, Any] = {"dagster/column_schema": dg.TableSchema(described)}
                        if node.name in marts:
                            rows["dagster/row_count"] = store_table(connection, node.name, run.table_path(node.name))
                        yield dg.MaterializeResult(asset_key=models[node.unique_id], metadata=seconds | rows)
                    elif node.unique_id in tests and result.status != "skipped":
                        key, passed = tests[node.unique_id], result.status == "pass"
                        yield dg.AssetCheckResult(asset_key=key.asset_key, check_name=key.name, passed=passed)
            if failed := [result for result in results if result.status in ("error", "fail")]:
                raise DbtFailure("\n".join(f"{result.node.name}: {result.message}" for result in failed))
        if context.is_subset:
            run.done.discard("dbt_models")

    return built
