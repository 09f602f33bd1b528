"""Each Python step as one op, with an asset for its fit, `models/<step>`, and one for each of its tables."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import dagster as dg

from uptower.analyses.step import Step
from uptower.farm.output_contracts import tables_of
from uptower.runs.checks import require_no_block
from uptower.runs.steps import FAILED, SKIPPED, marts_needed, run_step
from uptower.runs.work import Work
from uptower.support.results import Record, Result, key_of
from uptower_pipeline.dbt.build import inputs_behind, require_built
from uptower_pipeline.dbt.project import Project
from uptower_pipeline.defs.names import PUBLISH, Names
from uptower_pipeline.defs.quality import warning
from uptower_pipeline.defs.resources import at_work
from uptower_pipeline.defs.schemas import ROWS, SCHEMA, schema_of

_CHECKS = {"ran": "The step ended without an error", "has_data": "The data can support it"}
_CONVERGENCE = {
    "r_hat": "R-hat is at most 1.01",
    "bulk_ess": "Bulk ESS is at least 400",
    "divergences": "No divergences",
}
_NOT_ASKED_FOR = "The settings do not ask for it, or the data gives it no row."


def step_keys(step: Step, names: Names) -> list[dg.AssetKey]:
    """The fit's comes first. A step's name may also be a table's."""
    return [names.key("models", step.name), *map(names.key, tables_of(step.name))]


def step_assets(step: Step, project: Project, names: Names) -> dg.AssetsDefinition:
    model = step_keys(step, names)[0]
    checks = _CHECKS | (_CONVERGENCE if step.has_sampler else {})

    @dg.multi_asset(
        name=names.of(step.name),
        specs=list(_specs(step, names)),
        check_specs=[dg.AssetCheckSpec(name, asset=model, description=title) for name, title in checks.items()],
        can_subset=True,
        required_resource_keys={names.resource},
    )
    def fitted(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        result = at_work(context, names, partial(_fit, step, project))
        # `publish` is there to get past a failure, and Dagster runs nothing after an asset that is not materialised.
        is_fatal = result.record["status"] == FAILED and context.job_name != names.of(PUBLISH)
        for key in step_keys(step, names):
            if key in context.selected_asset_keys and not is_fatal:
                yield _materialized(key, model, result)
        for verdict in _verdicts(model, result.record):
            if dg.AssetCheckKey(model, str(verdict.check_name)) in context.selected_asset_check_keys:
                yield verdict
        if is_fatal:
            raise dg.Failure(result.record["error"], {"trace": result.record["trace"]}, allow_retries=False)

    return fitted


def _specs(step: Step, names: Names) -> Iterator[dg.AssetSpec]:
    model, group = step_keys(step, names)[0], names.of(step.subject)
    deps = list(map(names.key, (*step.reads, *step.takes)))
    yield dg.AssetSpec(
        model, deps=deps, group_name=group, kinds={"python"}, description=step.description, skippable=True
    )
    for name, table in tables_of(step.name).items():
        yield dg.AssetSpec(
            names.key(name),
            deps=[model],
            group_name=names.of(table.subject),
            kinds={"parquet"},
            description=table.description,
            metadata={SCHEMA: schema_of(table)},
            skippable=True,
        )


def _fit(step: Step, project: Project, work: Work) -> Result:
    marts = marts_needed(step)
    require_built(work, project, marts)
    require_no_block(work, inputs_behind(project, (project.tables[mart] for mart in marts)), marts)
    return run_step(work, step)


def _materialized(key: dg.AssetKey, model: dg.AssetKey, result: Result) -> dg.MaterializeResult[None]:
    """A skipped table is materialised with its reason, since one that is not would hold back all that follows."""
    record, name = result.record, key.path[-1]
    if key == model:
        metadata = {"status": record["status"], **record["figures"], **record["skipped"]}
    elif name in record["tables"]:
        path = dg.MetadataValue.path(result.folder / "tables" / f"{name}.parquet")
        metadata = {"status": record["status"], ROWS: record["tables"][name], "path": path}
    elif record["status"] == FAILED:
        metadata = _absent(FAILED, record["error"])
    else:
        metadata = _absent(SKIPPED, " ".join(dict.fromkeys(record["skipped"].values())) or _NOT_ASKED_FOR)
    return dg.MaterializeResult(asset_key=key, metadata=metadata, data_version=dg.DataVersion(key_of(result.key, name)))


def _absent(status: str, reason: str) -> dict[str, Any]:
    """The reason stands in place of the columns, which are all that the UI's first screen shows of a run."""
    instead = dg.TableColumn("(no table)", status, f"**{status.capitalize()}.** {reason}")
    return {"status": status, "reason": reason, ROWS: 0, SCHEMA: dg.TableSchema([instead])}


def _verdicts(model: dg.AssetKey, record: Record) -> Iterator[dg.AssetCheckResult]:
    """A step that sampled nothing has no convergence to judge."""
    yield dg.AssetCheckResult(
        asset_key=model, check_name="ran", passed=record["status"] != FAILED, description=record.get("error")
    )
    if record["status"] != FAILED:
        reason = f"Skipped. {' '.join(record['skipped'].values())}" if record["status"] == SKIPPED else None
        yield warning(dg.AssetCheckKey(model, "has_data"), reason)
    fits = record["samplers"]
    for name in _CONVERGENCE if fits else ():
        failing = ", ".join(fit for fit, sampler in fits.items() if not sampler["checks"][name])
        yield warning(
            dg.AssetCheckKey(model, name),
            failing and f"Not so for {failing}.",
            **{fit: sampler[name] for fit, sampler in fits.items()},
        )
