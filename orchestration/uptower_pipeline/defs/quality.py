"""The checks on the inputs and the marts, which write their Data Docs before they block, and those on freshness."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

import dagster as dg

from uptower.errors import SettingsError
from uptower.quality.check import Check
from uptower.quality.checks import checks_for
from uptower.quality.data_docs import Validation
from uptower.quality.suites import CheckResult, written_checks
from uptower.quality.written_suites import Written, marts_with_suites, shipped_suites, written_suites
from uptower.runs.checks import checked_tables, validate, validate_marts
from uptower.runs.docs import documenting, page_of, write_current_docs
from uptower.runs.watching import freshness_of, quiet_limits_h
from uptower.runs.work import Work
from uptower.support.workdir import Workdir
from uptower_pipeline.dbt.build import require_built
from uptower_pipeline.dbt.project import Project
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import Context, as_failure, at_work, resource_of
from uptower_pipeline.pages import DATA_DOCS, page_metadata, page_url
from uptower_pipeline.problems import LINE_BREAK


def _suites(work: Work) -> dict[str, list[Written]]:
    """A mistake in the farm's own must not keep the definitions from loading. It fails the run."""
    with suppress(SettingsError):
        return written_suites(work.farm)
    return shipped_suites()


def input_check_specs(work: Work, names: Names, table: str) -> list[dg.AssetCheckSpec]:
    key = names.key("raw", table)
    return [
        _spec(work, key, check, [names.key("raw", other) for other in check.also_reads])
        for check in checks_for(table, work.farm.settings)
    ] + _written_specs(work, key)


def _written_specs(work: Work, key: dg.AssetKey) -> list[dg.AssetCheckSpec]:
    table = key.path[-1]
    return [_spec(work, key, check, []) for check in written_checks(table, _suites(work).get(table, ()))]


def _spec(work: Work, key: dg.AssetKey, check: Check | CheckResult, also: list[dg.AssetKey]) -> dg.AssetCheckSpec:
    description = check.title + _docs_link(work, f"{key.path[-1]}-{check.name}")
    return dg.AssetCheckSpec(
        check.name, asset=key, description=description, blocking=check.is_blocking, additional_deps=also
    )


def input_checks(work: Work, names: Names, table: str) -> dg.AssetChecksDefinition:
    def check(current: Work) -> Validation:
        with documenting(current, table):
            validation = validate(current, table)
        write_current_docs(current)
        return validation

    @dg.multi_asset_check(
        name=names.of(f"check_{table}"),
        specs=input_check_specs(work, names, table),
        can_subset=True,
        compute_kind="great_expectations",
        required_resource_keys={names.resource},
    )
    def validated(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        yield from _verdicts(context, work.workdir, at_work(context, names, check).results)

    return validated


def mart_checks(work: Work, project: Project, names: Names) -> dg.AssetChecksDefinition:
    marts = [mart for mart in marts_with_suites(_suites(work)) if mart in project.assets]

    @dg.multi_asset_check(
        name=names.of("check_marts"),
        specs=[spec for mart in marts for spec in _written_specs(work, names.key(mart))],
        can_subset=True,
        compute_kind="great_expectations",
        required_resource_keys={names.resource},
    )
    def validated(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        asked = {key.asset_key.path[-1] for key in context.selected_asset_check_keys}

        def check(current: Work) -> list[CheckResult]:
            require_built(current, project, asked)
            validations = validate_marts(current, None if asked >= set(marts) else asked)
            write_current_docs(current)
            return [result for validation in validations.values() for result in validation.results]

        yield from _verdicts(context, work.workdir, at_work(context, names, check))

    return validated


def _docs_link(work: Work, anchor: str) -> str:
    """A run's own links go to the port that the UI had then. This one is made as the UI starts."""
    url = page_url(work.workdir, f"{DATA_DOCS}#{anchor}")
    return f". [Today's Data Docs]({url})" if url else ""


def run_page(context: Context, workdir: Workdir, anchor: str = "") -> "dg.MetadataValue[Any]":
    page = page_of(workdir, context.run.run_id)
    return page_metadata(workdir, f"{page.relative_to(workdir.state).as_posix()}#{anchor}", page)


def _verdicts(
    context: dg.AssetCheckExecutionContext, workdir: Workdir, results: Iterable[CheckResult]
) -> Iterator[dg.AssetCheckResult]:
    selected = {(key.asset_key.path[-1], key.name): key for key in context.selected_asset_check_keys}
    for result in results:
        if key := selected.get((result.table, result.name)):
            page = run_page(context, workdir, f"{result.table}-{result.name}")
            failed = {one["title"]: one["failed"] for one in result.expectations if not one["passed"]}
            yield dg.AssetCheckResult(
                asset_key=key.asset_key,
                check_name=result.name,
                passed=result.passed,
                severity=dg.AssetCheckSeverity.ERROR if result.is_blocking else dg.AssetCheckSeverity.WARN,
                description=None if result.passed else result.description.replace("\n", LINE_BREAK),
                metadata={"findings": result.finding_count, "Data Docs": page, **failed},
            )


def data_docs(work: Work, names: Names) -> dg.AssetsDefinition:
    spec = dg.AssetSpec(
        names.key("data_docs"),
        deps=[names.key("raw", table) for table in checked_tables(work)],
        group_name=names.of("publish"),
        kinds={"great_expectations"},
        description="Every check with its findings, and how each file was read" + _docs_link(work, ""),
    )

    @dg.multi_asset(name=names.of("data_docs"), specs=[spec], required_resource_keys={names.resource})
    def written(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        at_work(context, names, write_current_docs)
        return dg.MaterializeResult(metadata={"open": run_page(context, work.workdir)})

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
