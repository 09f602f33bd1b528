"""What keeps a farm running by itself: the schedules, the sensor for new files, and the freshness checks."""

import hashlib
import json
import time
from collections.abc import Iterator
from datetime import UTC, datetime

import dagster as dg

from uptower.analyses.registry import ANALYSES
from uptower.errors import UptowerError
from uptower.farm.settings import Farm, load_farm
from uptower.versions.provenance import input_state
from uptower.versions.store import find_equal, list_versions
from uptower.workdir import Workdir
from uptower_pipeline.assets.inputs import raw
from uptower_pipeline.run import Run

_ON = dg.DefaultScheduleStatus.RUNNING


def freshness_checks(farm: Farm, workdir: Workdir) -> dg.AssetChecksDefinition:
    """These alone look at the wall clock, so they are in no version."""
    limits = {
        table: hours for table, hours in farm.settings.automation.quiet_after_h if farm.settings.sources.of(table)
    }
    specs = [
        dg.AssetCheckSpec("fresh", asset=raw(table), description=f"Its latest row is under {hours:g} h old")
        for table, hours in limits.items()
    ]

    @dg.multi_asset_check(name="freshness", specs=specs, can_subset=True)
    def fresh(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        versions = list_versions(workdir.root)
        latest = versions[-1].manifest["latest_rows"] if versions else {}
        for key in context.selected_asset_check_keys:
            table = key.asset_key.path[-1]
            age_h = (
                (datetime.now(UTC) - datetime.fromisoformat(latest[table])).total_seconds() / 3600
                if latest.get(table)
                else None
            )
            is_fresh = age_h is not None and age_h <= limits[table]
            since = f"since {latest[table]}" if latest.get(table) else "in any published version"
            yield dg.AssetCheckResult(
                asset_key=key.asset_key,
                check_name=key.name,
                passed=is_fresh,
                severity=dg.AssetCheckSeverity.WARN,
                description=None
                if is_fresh
                else f"`{table}` has gone quiet: no row {since}. Check that its export still arrives.",
                metadata={"age_h": age_h},
            )

    return fresh


def schedules(farm: Farm, refresh: str, freshness: str) -> list[dg.ScheduleDefinition]:
    hour, minute = divmod(round(60 * farm.settings.automation.daily_at) % 1440, 60)
    zone = farm.settings.timezone
    return [
        dg.ScheduleDefinition(
            "daily",
            cron_schedule=f"{minute} {hour} * * *",
            job_name=refresh,
            execution_timezone=zone,
            default_status=_ON,
        ),
        dg.ScheduleDefinition(
            "freshness", cron_schedule="30 */6 * * *", job_name=freshness, execution_timezone=zone, default_status=_ON
        ),
    ]


def new_files_sensor(farm: Farm, workdir: Workdir, refresh: str) -> dg.SensorDefinition:
    @dg.sensor(job_name=refresh, minimum_interval_seconds=10, default_status=dg.DefaultSensorStatus.RUNNING)
    def new_files(context: dg.SensorEvaluationContext) -> dg.RunRequest | dg.SkipReason:
        """Starts a run once changed files, or settings, have stopped changing."""
        try:
            current = load_farm(farm.path)
            state = hashlib.sha256(repr((input_state(current), current.settings)).encode()).hexdigest()
            cursor = json.loads(context.cursor or "{}")
            if cursor.get("state") != state:
                context.update_cursor(json.dumps({"state": state, "since": time.time()}))
                return dg.SkipReason("Waiting for the files to stop changing.")
            if cursor.get("is_handled") or time.time() - cursor["since"] < current.settings.automation.settle_s:
                return dg.SkipReason(
                    "Nothing new." if cursor.get("is_handled") else "Waiting for the files to stop changing."
                )
            equal = find_equal(workdir, Run.of(current, workdir, context.log.info).provenance.fingerprint(ANALYSES))
        except (UptowerError, OSError) as error:
            return dg.SkipReason(str(error))
        context.update_cursor(json.dumps(cursor | {"is_handled": True}))
        return (
            dg.SkipReason(f"{equal.name} has these inputs.")
            if equal
            else dg.RunRequest(run_key=f"{state}-{cursor['since']}")
        )

    return new_files
