"""Each Python step as an asset. One that fails is recorded, and holds back neither the others nor the version."""

from collections.abc import Iterator
from dataclasses import asdict
from functools import partial
from typing import Any

import dagster as dg
import pandas as pd

from uptower.analyses.step import Inputs, Outcome, Step
from uptower.errors import NotEnoughData, UptowerError
from uptower.versions import Version
from uptower.versions.tables import store_table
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
        with working(context, step.title) as run:
            outcome, record = _attempt(step, run, context.log)
            run.steps[step.name] = record
            run.skipped |= outcome.skipped
        if key in context.selected_asset_keys:
            rows = {f"{name} rows": len(frame) for name, frame in outcome.tables.items()} | _main_table(outcome)
            yield dg.MaterializeResult(
                asset_key=key, metadata={"status": record["status"], **record["figures"], **rows, **outcome.skipped}
            )
        results = [
            dg.AssetCheckResult(
                check_name="ran", asset_key=key, passed=record["status"] != "failed", description=record.get("error")
            )
        ]
        fits = {name: posterior.diagnostics for name, posterior in outcome.posteriors.items()}
        for name in _CONVERGENCE if fits else ():
            passed, values = (
                all(fit.checks[name] for fit in fits.values()),
                {model: getattr(fit, name) for model, fit in fits.items()},
            )
            results.append(
                dg.AssetCheckResult(
                    check_name=name, asset_key=key, passed=passed, metadata=values, severity=dg.AssetCheckSeverity.WARN
                )
            )
        yield from (
            result
            for result in results
            if dg.AssetCheckKey(key, str(result.check_name)) in context.selected_asset_check_keys
        )

    return fitted


def _attempt(step: Step, run: Run, log: dg.DagsterLogManager) -> tuple[Outcome, dict[str, Any]]:
    record: dict[str, Any] = {"status": "done"}
    with run.connect() as connection:
        try:
            outcome = step.load()(Inputs(connection, run.farm.settings, partial(_result, run)))
        except NotEnoughData as reason:
            outcome, record = Outcome(skipped={step.title: str(reason)}), {"status": "skipped"}
        except Exception as error:  # whatever a model raises, the other analyses must go on
            log.exception(f"{step.title} failed")
            cause = str(error) if isinstance(error, UptowerError) else f"{type(error).__name__}: {error}"
            outcome, record = Outcome(), {"status": "failed", "error": cause}
        for name, frame in outcome.tables.items():
            connection.register("result", frame.reset_index(drop=True))
            store_table(connection, "result", run.table_path(name), sort=False)
    for name, posterior in outcome.posteriors.items():
        (run.workdir.draft / "posteriors").mkdir(exist_ok=True)
        posterior.to_netcdf(str(run.workdir.draft / "posteriors" / f"{name}.nc"))
    record["figures"] = {name: float(value) for name, value in outcome.figures.items()}
    record["samplers"] = {
        name: asdict(posterior.diagnostics) | {"is_converged": posterior.diagnostics.is_converged}
        for name, posterior in outcome.posteriors.items()
    }
    return outcome, record


def _result(run: Run, name: str) -> pd.DataFrame | None:
    return Version(run.workdir.draft).table(name) if run.table_path(name).exists() else None


def _main_table(outcome: Outcome) -> dict[str, Any]:
    for frame in outcome.tables.values():
        columns = [dg.TableColumn(str(name), str(kind)) for name, kind in frame.dtypes.items()]
        return {"dagster/row_count": len(frame), "dagster/column_schema": dg.TableSchema(columns)}
    return {}
