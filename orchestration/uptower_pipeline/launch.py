"""Runs jobs in this process, and says what went wrong in them."""

from collections.abc import Collection, Mapping
from typing import Any

import dagster as dg

from uptower.errors import UptowerError
from uptower_pipeline.definitions import QUIET, farm_pipeline
from uptower_pipeline.defs.automation import STARTED_BY, Pipeline
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import Context, FarmResource
from uptower_pipeline.problems import problems_in

Run = dg.ExecuteInProcessResult


def refresh_and_publish(
    pipeline: Pipeline,
    instance: dg.DagsterInstance,
    without: Collection[dg.AssetKey] = (),
    ops: Mapping[str, Any] | None = None,
) -> list[Run]:
    """One run or, where its fallback follows, two. `ops` has the config of the ops that publish."""
    refresh = pipeline.definitions.resolve_job_def(pipeline.refresh)
    selection = list(set(refresh.asset_layer.executable_asset_keys) - set(without)) if without else None
    runs = [_run(refresh, instance, selection, ops)]
    if selection := pipeline.fallback.selection(runs[0].dagster_run, runs[0].get_step_failure_events()):
        runs.append(
            _run(pipeline.definitions.resolve_job_def(pipeline.fallback.publish.name), instance, selection, ops)
        )
    return runs


def run_what_was_left_out(context: Context, resource: FarmResource, names: Names) -> bool:
    """Those ancestors of a step's assets that its own run was not asked for. Gives whether there were any."""
    pipeline = farm_pipeline(resource, names)
    refresh, step = pipeline.definitions.resolve_job_def(pipeline.refresh), context.op_execution_context
    graph, asked = refresh.asset_layer.asset_graph, step.job_def.asset_layer.executable_asset_keys
    keys = {*step.selected_asset_keys, *(check.asset_key for check in step.selected_asset_check_keys)}
    left_out = keys.union(*map(graph.get_ancestor_asset_keys, keys)) - set(asked)
    if left_out and not (run := _run(refresh, context.instance, list(left_out), None)).success:
        raise UptowerError(problems(run))
    return bool(left_out)


def _run(
    job: dg.JobDefinition,
    instance: dg.DagsterInstance,
    selection: list[dg.AssetKey] | None,
    ops: Mapping[str, Any] | None,
) -> Run:
    config = QUIET | {"ops": ops or {}}
    return job.execute_in_process(config, instance, raise_on_error=False, asset_selection=selection, tags=STARTED_BY)


def problems(*runs: Run) -> str:
    return problems_in([event for run in runs for event in run.all_events])
