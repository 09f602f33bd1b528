"""What keeps a farm or a fleet running by itself: the schedules, and the sensors for new files and for failed runs."""

import json
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import dagster as dg

from uptower.errors import UptowerError
from uptower.farm.settings import Timing
from uptower.runs.watching import state_of, up_to_date_version
from uptower.runs.work import Work
from uptower.support.results import key_of
from uptower_pipeline.defs.names import Names

STARTED_BY = {"uptower/started_by": "command line"}
EVERY_SIX_HOURS = "30 */6 * * *"
SENSOR_INTERVAL_S = 10
_DATA_VERSION_TAG = "dagster/data_version"
_WAITING = "Waiting for the files to stop changing."


@dataclass(frozen=True)
class Watched:
    """`farms` has a way to load each farm as it is now. `versions` gives the data versions of the sources among its assets."""

    farms: Sequence[Callable[[], Work]]
    timing: Callable[[], Timing]
    timezone: str
    versions: Callable[[], Mapping[dg.AssetKey, str]] = dict

    def _each(self, ask: Callable[[Work], object]) -> list[object]:
        """A farm that cannot be read answers with its error, and holds back no other."""
        answers: list[object] = []
        for load in self.farms:
            try:
                answers.append(ask(load()))
            except (UptowerError, OSError) as error:
                answers.append(error)
        return answers

    def state(self) -> str:
        return key_of(self._each(state_of))

    def why_not_to_run(self) -> str | None:
        """A farm with an error is due: its failed run says what is wrong."""
        versions = self._each(up_to_date_version)
        if any(version is None or isinstance(version, Exception) for version in versions):
            return None
        return "Nothing new: a published version has these inputs, settings and code."


def schedules(watched: Watched, names: Names, refresh: str, freshness: str) -> list[dg.ScheduleDefinition]:
    hour, minute = divmod(round(60 * watched.timing().daily_at) % (24 * 60), 60)
    shared: dict[str, Any] = {
        "execution_timezone": watched.timezone,
        "default_status": dg.DefaultScheduleStatus.RUNNING,
    }

    @dg.schedule(name=names.of("daily"), cron_schedule=f"{minute} {hour} * * *", job_name=refresh, **shared)
    def daily() -> dg.RunRequest | dg.SkipReason:
        """Starts the day's run, unless nothing is new."""
        reason = watched.why_not_to_run()
        return dg.SkipReason(reason) if reason else dg.RunRequest()

    return [
        daily,
        dg.ScheduleDefinition(names.of("freshness"), cron_schedule=EVERY_SIX_HOURS, job_name=freshness, **shared),
    ]


def new_files_sensor(watched: Watched, names: Names, refresh: str) -> dg.SensorDefinition:
    @dg.sensor(
        name=names.of("new_files"),
        job_name=refresh,
        minimum_interval_seconds=SENSOR_INTERVAL_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def new_files(context: dg.SensorEvaluationContext) -> dg.SensorResult | dg.SkipReason:
        """Starts a run once changed files, or settings, have stopped changing."""
        state, cursor = watched.state(), json.loads(context.cursor or "{}")
        if cursor.get("state") != state:
            context.update_cursor(json.dumps({"state": state, "since": time.time()}))
            return dg.SkipReason(_WAITING)
        if cursor.get("is_handled"):
            return dg.SkipReason("Nothing new.")
        try:
            if time.time() - cursor["since"] < watched.timing().settle_s:
                return dg.SkipReason(_WAITING)
            seen = [dg.AssetObservation(key, tags={_DATA_VERSION_TAG: own}) for key, own in watched.versions().items()]
        except (UptowerError, OSError) as error:
            return dg.SkipReason(str(error))
        context.update_cursor(json.dumps(cursor | {"is_handled": True}))
        if reason := watched.why_not_to_run():
            return dg.SkipReason(reason)
        return dg.SensorResult([dg.RunRequest(run_key=f"{state}-{cursor['since']}")], asset_events=seen)

    return new_files


def publish_after_failure(
    names: Names, publish: Any, last: dg.AssetKey, spared_ops: Collection[str]
) -> dg.SensorDefinition:
    """`last` is the asset that publishes, and `spared_ops` are those whose failure does not hold it back."""

    @dg.run_failure_sensor(
        name=names.of("publish_after_failure"),
        request_job=publish,
        minimum_interval_seconds=SENSOR_INTERVAL_S,
        default_status=dg.DefaultSensorStatus.RUNNING,
    )
    def follow(context: dg.RunFailureSensorContext) -> dg.RunRequest | dg.SkipReason:
        """Publishes what the others gave, after a run in which an analysis or a farm failed."""
        run, failed = context.dagster_run, {event.step_key for event in context.get_step_failure_events()}
        was_to_publish = not run.asset_selection or last in run.asset_selection
        is_handled = run.job_name == publish.name or run.tags.items() >= STARTED_BY.items()
        if was_to_publish and not is_handled and failed and failed <= set(spared_ops):
            return dg.RunRequest(run_key=run.run_id)
        return dg.SkipReason("That run left nothing to publish.")

    return follow
