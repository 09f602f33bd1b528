"""Notices after the runs that the daemon or the UI started. The command line sends its own."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import dagster as dg

from uptower.runs.notices import notify
from uptower_pipeline.defs.automation import SENSOR_INTERVAL_S, Fallback, is_from_command_line
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import FarmResource
from uptower_pipeline.problems import EVENT_TYPES, problems_in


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
            if problem:
                context.log.error(f"The run {run.job_name} failed. {problem}")
            work = replace(resource.work_as_last_known(), progress=partial(_say, context))
            notify(work, problem, has_run=run.job_name != jobs[-1].name)

    @dg.run_status_sensor(dg.DagsterRunStatus.SUCCESS, name=names.of("notices_after_success"), **shared)
    def after_success(context: dg.RunStatusSensorContext) -> None:
        """Sends what is new, if `notices` has an address."""
        send(context, None)

    @dg.run_failure_sensor(name=names.of("notices_after_failure"), **shared)
    def after_failure(context: dg.RunFailureSensorContext) -> None:
        """Says why nothing was published: in the terminal, and in a notice if `notices` has an address."""
        if not fallback.selection(context.dagster_run, context.get_step_failure_events()):
            entries = context.instance.all_logs(context.dagster_run.run_id, of_type=EVENT_TYPES)
            send(context, problems_in([entry.get_dagster_event() for entry in entries]))

    return [after_success, after_failure]


def _say(context: dg.RunStatusSensorContext, message: str) -> None:
    """The terminal shows only warnings and errors."""
    (context.log.warning if message.startswith("Warning") else context.log.info)(message)
