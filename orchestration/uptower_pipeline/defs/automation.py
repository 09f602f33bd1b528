"""What keeps a farm or a fleet running by itself: the schedules, and the sensors for new files and for failed runs."""

import json
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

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

    def observations(self) -> list[dg.AssetObservation]:
        """None if the files or the settings cannot be read. The run then says why."""
        with suppress(UptowerError, OSError):
            versions = self.versions()
            return [dg.AssetObservation(key, tags={_DATA_VERSION_TAG: digest}) for key, digest in versions.items()]
        return []

    def why_not_to_run(self) -> str | None:
        """A farm with an error is due: its failed run says what is wrong."""
        versions = self._each(up_to_date_version)
        if any(version is None or isinstance(version, Exception) for version in versions):
            return None
        return "Nothing new: the last run had these inputs, settings and code."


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
        if time.time() - cursor["since"] < watched.timing().settle_s:
            return dg.SkipReason(_WAITING)
        context.update_cursor(json.dumps(cursor | {"is_handled": True}))
        if reason := watched.why_not_to_run():
            return dg.SkipReason(reason)
        return dg.SensorResult(
            [dg.RunRequest(run_key=f"{state}-{cursor['since']}")], asset_events=watched.observations()
        )

    return new_files


@dataclass(frozen=True)
class Fallback:
    """Publishing what the others gave, after a run in which an analysis or a farm failed.

    The job `publish` does it, with some of `assets`. `last` is the one that publishes, and `spared` are those whose
    failure does not hold it back.
    """

    publish: Any
    assets: Sequence[dg.AssetsDefinition]
    last: dg.AssetKey
    spared: Sequence[dg.AssetsDefinition]

    def selection(self, run: dg.DagsterRun, failures: Sequence[dg.DagsterEvent]) -> list[dg.AssetKey]:
        """What to publish with after that run, if anything. Those that failed are left out, so that they stay red."""
        failed = {failure.step_key for failure in failures}
        is_spared = failed and failed <= {asset.op.name for asset in self.spared}
        keys = [key for asset in self.assets if asset.op.name not in failed for key in asset.keys]
        asked = [key for key in keys if not run.asset_selection or key in run.asset_selection]
        return asked if is_spared and self.last in asked and run.job_name != self.publish.name else []

    def sensor(self, names: Names) -> dg.SensorDefinition:
        @dg.run_failure_sensor(
            name=names.of("publish_after_failure"),
            request_job=self.publish,
            minimum_interval_seconds=SENSOR_INTERVAL_S,
            default_status=dg.DefaultSensorStatus.RUNNING,
        )
        def follow(context: dg.RunFailureSensorContext) -> dg.RunRequest | dg.SkipReason:
            """Publishes what the others gave, after a run in which an analysis or a farm failed."""
            run = context.dagster_run
            selection = self.selection(run, context.get_step_failure_events())
            if is_from_command_line(run) or not selection:
                return dg.SkipReason("That run left nothing to publish.")
            return dg.RunRequest(run.run_id, asset_selection=selection)

        return follow


class Pipeline(NamedTuple):
    """A farm's or a fleet's definitions, with the name of the job that does all."""

    definitions: dg.Definitions
    refresh: str
    fallback: Fallback


def is_from_command_line(run: dg.DagsterRun) -> bool:
    """The command line reads the databases, publishes after a failure and sends notices by itself."""
    return run.tags.items() >= STARTED_BY.items()
