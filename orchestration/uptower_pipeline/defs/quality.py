"""The checks on the inputs, which write their Data Docs before they block, and the checks on their freshness."""

from collections.abc import Iterator

import dagster as dg

from uptower.quality.checks import checks_for
from uptower.quality.suites import CheckResult
from uptower.runs.checks import checked_tables, validate, write_current_docs
from uptower.runs.watching import freshness_of, quiet_limits_h
from uptower.runs.work import Work
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import as_failure, at_work, resource_of
from uptower_pipeline.pages import DATA_DOCS, page_metadata, page_url


def input_checks(work: Work, names: Names, table: str) -> dg.AssetChecksDefinition:
    key = names.key("raw", table)
    specs = [
        dg.AssetCheckSpec(
            check.name,
            asset=key,
            description=check.title + _docs_link(work, f"{table}-{check.name}"),
            blocking=check.is_blocking,
            additional_deps=[names.key("raw", other) for other in check.also_reads],
        )
        for check in checks_for(table, work.farm.settings)
    ]

    @dg.multi_asset_check(
        name=names.of(f"check_{table}"),
        specs=specs,
        can_subset=True,
        compute_kind="great_expectations",
        required_resource_keys={names.resource},
    )
    def validated(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        results = at_work(context, names, lambda current: validate(current, table)).results
        selected = {check.name for check in context.selected_asset_check_keys}
        yield from (_verdict(work, key, result) for result in results if result.name in selected)

    return validated


def _docs_link(work: Work, anchor: str) -> str:
    """A run's own links go to the port that the UI had then. This one is made as the UI starts."""
    url = page_url(work.workdir, f"{DATA_DOCS}#{anchor}")
    return f". [Data Docs]({url})" if url else ""


def _verdict(work: Work, key: dg.AssetKey, result: CheckResult) -> dg.AssetCheckResult:
    page = page_metadata(work.workdir, f"{DATA_DOCS}#{result.table}-{result.name}", work.workdir.state / DATA_DOCS)
    return dg.AssetCheckResult(
        asset_key=key,
        check_name=result.name,
        passed=result.passed,
        severity=dg.AssetCheckSeverity.ERROR if result.is_blocking else dg.AssetCheckSeverity.WARN,
        description=None if result.passed else result.message(),
        metadata={"findings": result.finding_count, "Data Docs": page},
    )


def data_docs(work: Work, names: Names) -> dg.AssetsDefinition:
    spec = dg.AssetSpec(
        names.key("data_docs"),
        deps=[names.key("raw", table) for table in checked_tables(work)],
        group_name=names.of("publish"),
        kinds={"great_expectations"},
        description="Every check on the inputs with its findings, and how each file was read" + _docs_link(work, ""),
    )

    @dg.multi_asset(name=names.of("data_docs"), specs=[spec], required_resource_keys={names.resource})
    def written(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        page = at_work(context, names, write_current_docs)
        return dg.MaterializeResult(metadata={"open": page_metadata(work.workdir, DATA_DOCS, page)})

    return written


def freshness_checks(work: Work, names: Names) -> dg.AssetChecksDefinition:
    specs = [
        dg.AssetCheckSpec(
            "fresh", asset=names.key("raw", table), description=f"Its latest row is under {hours:g} h old"
        )
        for table, hours in quiet_limits_h(work).items()
    ]

    @dg.multi_asset_check(
        name=names.of("freshness"), specs=specs, can_subset=True, required_resource_keys={names.resource}
    )
    def fresh(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        with as_failure():
            found = freshness_of(resource_of(context, names).work())
        for key in context.selected_asset_check_keys:
            age_h, finding = found[key.asset_key.path[-1]]
            yield warning(key, finding, age_h=age_h)

    return fresh


def warning(key: dg.AssetCheckKey, finding: str | None, **metadata: float | None) -> dg.AssetCheckResult:
    """It passes if there is no finding."""
    return dg.AssetCheckResult(
        asset_key=key.asset_key,
        check_name=key.name,
        passed=not finding,
        severity=dg.AssetCheckSeverity.WARN,
        description=finding,
        metadata=metadata,
    )
