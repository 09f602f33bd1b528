"""Each Python step as an asset. One that fails is recorded, and holds back neither the others nor the version."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import dagster as dg
import pandas as pd

from uptower.analyses.cache import Record, inputs_key, kept_results, store_outcome
from uptower.analyses.step import Inputs, Outcome, Step
from uptower.errors import NotEnoughData, UptowerError
from uptower.versions import Version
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
        required_resource_keys={RUN},
    )
    def fitted(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        with working(context, None) as run:
            record = _run_step(step, run, context.log)
        if key in context.selected_asset_keys:
            yield dg.MaterializeResult(asset_key=key, metadata=_metadata(record))
        for name, passed, details in _verdicts(record):
            if dg.AssetCheckKey(key, name) in context.selected_asset_check_keys:
                severity = dg.AssetCheckSeverity.ERROR if name == "ran" else dg.AssetCheckSeverity.WARN
                yield dg.AssetCheckResult(
                    asset_key=key, check_name=name, passed=passed, metadata=details, severity=severity
                )

    return fitted


def _run_step(step: Step, run: Run, log: dg.DagsterLogManager) -> Record:
    settings = run.farm.settings

    def compute(folder: Path) -> Record:
        run.progress(step.title)
        try:
            outcome, status = step.load()(Inputs(connection, settings, partial(_result, run))), {"status": "done"}
        except NotEnoughData as reason:
            outcome, status = Outcome(skipped={step.title: str(reason)}), {"status": "skipped"}
        except Exception as error:  # whatever a model raises, the other analyses must go on
            log.exception(f"{step.title} failed")
            cause = str(error) if isinstance(error, UptowerError) else f"{type(error).__name__}: {error}"
            outcome, status = Outcome(), {"status": "failed", "error": cause}
        return status | store_outcome(connection, outcome, folder)

    with run.connect() as connection:
        earlier = [(run.step_keys.get(name), run.steps.get(name, {}).get("status")) for name in step.after]
        key = run.step_keys[step.name] = inputs_key(
            connection, step, settings, (run.provenance.code, run.provenance.packages), earlier
        )
        record, is_reused = kept_results(run.workdir.state / "steps" / step.name, key, compute, run.workdir.draft)
    if is_reused:
        run.progress(f"{step.title}: unchanged")
    run.steps[step.name] = {name: value for name, value in record.items() if name not in ("skipped", "tables")}
    run.skipped |= record["skipped"]
    return record


def _result(run: Run, name: str) -> pd.DataFrame | None:
    return Version(run.workdir.draft).table(name) if run.table_path(name).exists() else None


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
