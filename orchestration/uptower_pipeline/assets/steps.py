"""Each Python step as an asset. One that fails is recorded, and holds back neither the others nor the version."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import dagster as dg

from uptower.analyses.cache import Record
from uptower.analyses.registry import STEPS
from uptower.analyses.runner import StepRunner
from uptower.analyses.step import Step
from uptower_pipeline.assets.shared import RUN, working
from uptower_pipeline.run import Run

_CONVERGENCE = {
    "r_hat": "R-hat is at most 1.01",
    "bulk_ess": "Bulk ESS is at least 400",
    "divergences": "No divergences",
}


def step_key(step: Step) -> dg.AssetKey:
    return dg.AssetKey(["models", step.name])


def step_asset(step: Step) -> dg.AssetsDefinition:
    key = step_key(step)
    checks = {"ran": "The step ended without an error"} | (_CONVERGENCE if step.has_sampler else {})

    @dg.multi_asset(
        name=step.name,
        specs=[
            dg.AssetSpec(
                key,
                deps=[*step.reads, *(dg.AssetKey(["models", name]) for name in step.after)],
                group_name=step.analysis.replace("-", "_"),
                kinds={"python"},
                description=step.description,
                skippable=True,
            )
        ],
        check_specs=[dg.AssetCheckSpec(name, asset=key, description=title) for name, title in checks.items()],
        can_subset=True,
        op_tags={"dagster/priority": -1 if step.runs_aside else 0},
        required_resource_keys={RUN},
    )
    def fitted(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        with working(context, None) as run:
            record = _run_step(step, run, context)
        if key in context.selected_asset_keys:
            yield dg.MaterializeResult(asset_key=key, metadata=_metadata(record))
        for name, passed, details in _verdicts(record):
            if dg.AssetCheckKey(key, name) in context.selected_asset_check_keys:
                severity = dg.AssetCheckSeverity.ERROR if name == "ran" else dg.AssetCheckSeverity.WARN
                yield dg.AssetCheckResult(
                    asset_key=key, check_name=name, passed=passed, metadata=details, severity=severity
                )

    return fitted


def _run_step(step: Step, run: Run, context: dg.AssetExecutionContext) -> Record:
    """The first step to run also starts those of this run that can go on aside."""
    runner = StepRunner(run.farm.settings, run.workdir, (run.provenance.code, run.provenance.packages))
    if not run.steps:
        selected = context.job_def.asset_layer.selected_asset_keys
        aside = [other for other in STEPS if other.runs_aside and step_key(other) in selected]
        if run.farm.settings.components:  # without them those steps end at once
            run.aside = {other.name: run.helper.start(runner.run, other) for other in aside}
    if step.has_sampler:
        run.progress(step.title)
    earlier = [(run.step_keys.get(name), run.steps.get(name, {}).get("status")) for name in step.after]
    result = run.aside.get(step.name, partial(runner.run, step, earlier or ()))()
    if result.is_reused or not step.has_sampler:
        run.progress(step.title + ": unchanged" * result.is_reused)
    if result.trace:
        context.log.error(f"{step.title} failed\n{result.trace}")
    run.step_keys[step.name] = result.key
    run.steps[step.name] = {name: value for name, value in result.record.items() if name not in ("skipped", "tables")}
    run.skipped |= result.record["skipped"]
    return result.record


def _metadata(record: Record) -> dict[str, Any]:
    """The first table is the step's main one."""
    metadata = {"status": record["status"], **record["figures"], **record["skipped"]}
    for table in list(record["tables"].values())[:1]:
        schema = dg.TableSchema([dg.TableColumn(*column) for column in table["columns"].items()])
        metadata |= {"dagster/row_count": table["rows"], "dagster/column_schema": schema}
    return metadata | {f"{name} rows": table["rows"] for name, table in record["tables"].items()}


def _verdicts(record: Record) -> Iterator[tuple[str, bool, dict[str, Any]]]:
    """A step that sampled nothing has no convergence to judge."""
    yield "ran", record["status"] != "failed", {"error": record.get("error")}
    fits = record["samplers"]
    for name in _CONVERGENCE if fits else ():
        yield name, all(fit["checks"][name] for fit in fits.values()), {model: fit[name] for model, fit in fits.items()}
