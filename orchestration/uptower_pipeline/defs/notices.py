"""Notices after the runs that the daemon or the UI started. The command line sends its own."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import dagster as dg

from uptower.runs.notices import notify
from uptower_pipeline.defs.automation import SENSOR_INTERVAL_S, Fallback, is_from_command_line
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import FarmResource


def notice_sensors(
    resource: FarmResource, names: Names, jobs: Sequence[Any], fallback: Fallback
) -> list[dg.SensorDefinition]:
    """`jobs` are refresh, publish and the check of freshness."""
    shared: dict[str, Any] = {
        "monitored_jobs": jobs,
        "minimum_interval_seconds": SENSOR_INTERVAL_S,
        "default_status": dg.DefaultSensorStatus.RUNNING,
    }

    def send(context: dg.RunStatusSensorContext, problem: str | None) -> None:
        run = context.dagster_run
        if not is_from_command_line(run):
            notify(replace(resource.work(), progress=context.log.info), problem, has_run=run.job_name != jobs[-1].name)

    @dg.run_status_sensor(dg.DagsterRunStatus.SUCCESS, name=names.of("notices_after_success"), **shared)
    def after_success(context: dg.RunStatusSensorContext) -> None:
        """Sends what is new, if `notices` has an address."""
        send(context, None)

    @dg.run_failure_sensor(name=names.of("notices_after_failure"), **shared)
    def after_failure(context: dg.RunFailureSensorContext) -> None:
        """Says why nothing was published, if `notices` has an address."""
        failures = context.get_step_failure_events()
        if not fallback.selection(context.dagster_run, failures):
            send(context, " ".join(dict.fromkeys(map(_cause, failures))) or "It ended early; the UI has its log.")

    return [after_success, after_failure]


def _cause(event: dg.DagsterEvent) -> str:
    failure = event.step_failure_data
    if failure.user_failure_data and failure.user_failure_data.description:
        return failure.user_failure_data.description
    return failure.error.message.strip() if failure.error else f"The step {event.step_key} failed."
