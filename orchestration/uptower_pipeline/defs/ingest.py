"""`raw/*`: the settings and each input table, in the warehouse."""

from functools import partial

import dagster as dg

from uptower.errors import UptowerError
from uptower.quality.inputs import READ_AFTER, SETTINGS
from uptower.runs.checks import checked_tables
from uptower.runs.docs import documenting
from uptower.runs.inputs import Ingested, ingest
from uptower.runs.work import NotCurrent, Work
from uptower_pipeline.defs.exports import export_key
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.quality import input_check_specs, run_page
from uptower_pipeline.defs.resources import at_work


def raw_asset(work: Work, names: Names, name: str) -> dg.AssetsDefinition:
    @dg.multi_asset(
        name=names.of(f"raw_{name}"), specs=[_spec(work, names, name)], required_resource_keys={names.resource}
    )
    def ingested(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        key, counts = at_work(context, names, partial(_ingest, context, names, name))
        metadata = {"dagster/row_count" if count == "rows_kept" else count: value for count, value in counts.items()}
        return dg.MaterializeResult(metadata=metadata, data_version=dg.DataVersion(key))

    return ingested


def _ingest(context: dg.AssetExecutionContext, names: Names, name: str, work: Work) -> Ingested:
    """The checks of a table that cannot be read never start. Each is failed here, with the reason."""
    if name not in checked_tables(work):
        return ingest(work, name)
    try:
        with documenting(work, name):
            return ingest(work, name)
    except UptowerError as error:
        for spec in () if isinstance(error, NotCurrent) else input_check_specs(work, names, name):
            metadata = {"Data Docs": run_page(context, work.workdir, name)}
            verdict = dg.AssetCheckEvaluation(spec.asset_key, spec.name, False, metadata, description=str(error))
            context.log_event(verdict)
        raise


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
