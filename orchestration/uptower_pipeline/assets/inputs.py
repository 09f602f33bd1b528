"""The exports, their ingested tables, and the checks on those."""

from collections.abc import Iterator

import dagster as dg

from uptower.farm.contracts import TABLES
from uptower.farm.settings import Farm
from uptower.farm.warehouse_settings import store_settings
from uptower.ingest.table import ingest_table
from uptower.quality.checks import checks_for
from uptower.quality.clock_offset import store_clock_offsets
from uptower.quality.suites import measure, run_suite
from uptower_pipeline.assets.shared import RUN, working
from uptower_pipeline.pages import page_url


def raw(table: str) -> dg.AssetKey:
    return dg.AssetKey(["raw", table])


def input_assets(farm: Farm) -> Iterator[dg.AssetsDefinition | dg.AssetSpec]:
    yield dg.AssetSpec(
        ["exports", "farm_yml"], group_name="exports", description="The farm's settings.", kinds={"yaml"}
    )
    yield _settings
    for table in TABLES:
        sources = farm.settings.sources.of(table)
        if sources:
            yield dg.AssetSpec(
                ["exports", table],
                group_name="exports",
                description=f"The site's `{table}` files. They are only ever read.",
                metadata={"paths": dg.MetadataValue.json([source.path for source in sources])},
                kinds={"file"},
            )
            yield _checks(farm, table)
        yield _ingested(farm, table)


@dg.asset(
    key=raw("settings"),
    deps=[dg.AssetKey(["exports", "farm_yml"])],
    group_name="ingest",
    kinds={"duckdb"},
    required_resource_keys={RUN},
    description="The settings that dbt needs, as tables.",
)
def _settings(context: dg.AssetExecutionContext) -> None:
    with working(context, None) as run, run.connect() as connection:
        store_settings(connection, run.farm.settings)


def _ingested(farm: Farm, table: str) -> dg.AssetsDefinition:
    contract, has_source = farm.settings.contract(table), bool(farm.settings.sources.of(table))
    columns = [dg.TableColumn(name, column.type, column.description) for name, column in contract.columns.items()]

    @dg.asset(
        key=raw(table),
        deps=[
            dg.AssetKey(["exports", table if has_source else "farm_yml"]),
            *([] if table == "turbines" else [raw("turbines")]),
            *([raw("events")] if table == "scada" else []),
        ],
        group_name="ingest",
        kinds={"parquet", "duckdb"},
        required_resource_keys={RUN},
        description=contract.description + ("" if has_source else " Empty: farm.yml gives no source for it."),
        metadata={"dagster/column_schema": dg.TableSchema(columns)},
    )
    def ingested(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        with working(context, f"Reading {table}" if has_source else None) as run, run.connect() as connection:
            read_anew = ingest_table(connection, run.farm, table, run.workdir.parquet)
            if table == "scada":
                store_clock_offsets(connection)
            totals = connection.execute(f"select count(*) as files, sum(columns('^rows_.*')) from raw.{table}_files")
            names = [column[0] for column in totals.description]
            counts = {name: int(count or 0) for name, count in zip(names, totals.fetchall()[0], strict=True)}
        return dg.MaterializeResult(
            metadata={"dagster/row_count": counts.pop("rows_kept"), "files_read_anew": read_anew, **counts}
        )

    return ingested


def _checks(farm: Farm, table: str) -> dg.AssetChecksDefinition:
    checks = checks_for(table, farm.settings)
    specs = [
        dg.AssetCheckSpec(
            check.name,
            asset=raw(table),
            description=check.title,
            blocking=check.is_blocking,
            additional_deps=[raw(other) for other in check.also_reads],
        )
        for check in checks
    ]

    @dg.multi_asset_check(
        name=f"check_{table}",
        specs=specs,
        can_subset=True,
        compute_kind="great_expectations",
        required_resource_keys={RUN},
    )
    def validated(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        with working(context, f"Checking {table}") as run, run.connect() as connection:
            current = checks_for(table, run.farm.settings)
            results, run.validations[table] = run.helper.start(
                run_suite, table, current, measure(connection, current)
            )()
        run.checks += results
        selected = {key.name for key in context.selected_asset_check_keys}
        for result in results:
            if result.name in selected:
                yield dg.AssetCheckResult(
                    asset_key=raw(table),
                    check_name=result.name,
                    passed=result.passed,
                    severity=dg.AssetCheckSeverity.ERROR if result.is_blocking else dg.AssetCheckSeverity.WARN,
                    description=None if result.passed else result.message(),
                    metadata={
                        "findings": result.finding_count,
                        "Data Docs": dg.MetadataValue.url(page_url(f"data_quality/index.html#{table}-{result.name}")),
                    },
                )

    return validated
