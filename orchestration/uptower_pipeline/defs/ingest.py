"""`raw/*`: the settings and each input table, in the warehouse."""

import dagster as dg

from uptower.quality.inputs import READ_AFTER, SETTINGS
from uptower.runs.checks import checked_tables
from uptower.runs.inputs import ingest
from uptower.runs.work import Work
from uptower_pipeline.defs.exports import export_key
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import at_work


def raw_asset(work: Work, names: Names, name: str) -> dg.AssetsDefinition:
    @dg.multi_asset(
        name=names.of(f"raw_{name}"), specs=[_spec(work, names, name)], required_resource_keys={names.resource}
    )
    def ingested(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        key, counts = at_work(context, names, lambda current: ingest(current, name))
        metadata = {"dagster/row_count" if count == "rows_kept" else count: value for count, value in counts.items()}
        return dg.MaterializeResult(metadata=metadata, data_version=dg.DataVersion(key))

    return ingested


def _spec(work: Work, names: Names, name: str) -> dg.AssetSpec:
    sources = {export_key(work, names, name), export_key(work, names, SETTINGS)}
    spec = dg.AssetSpec(
        names.key("raw", name),
        deps=[*sources, *(names.key("raw", earlier) for earlier in READ_AFTER[name])],
        group_name=names.of("ingest"),
        kinds={"duckdb"},
        description="The settings that dbt needs, as tables.",
    )
    if name == SETTINGS:
        return spec
    contract = work.farm.settings.contract(name)
    columns = [dg.TableColumn(heading, column.type, column.description) for heading, column in contract.columns.items()]
    note = "" if name in checked_tables(work) else " Empty: farm.yml gives no source for it."
    return spec.replace_attributes(
        description=contract.description + note, metadata={"dagster/column_schema": dg.TableSchema(columns)}
    )
