"""A fleet in Dagster: an asset for each farm, and one for the fleet's report."""

import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import dagster as dg

from uptower.errors import UptowerError
from uptower.fleet.settings import Fleet, load_fleet
from uptower.versions.store import Version, find_version
from uptower.workdir import Workdir
from uptower_pipeline.assets.shared import as_failure
from uptower_pipeline.environment import QUIET, open_instance
from uptower_pipeline.fleet import Finished, FleetOptions, run_all
from uptower_pipeline.pages import page_url
from uptower_pipeline.run import Progress, locked

JOB = "refresh_fleet"


def build_fleet_definitions(
    fleet: Fleet,
    workdir: Workdir,
    options: FleetOptions,
    progress: Progress | None = None,
    finished: dict[str, Finished] | None = None,
) -> dg.Definitions:
    """`finished` gains each farm's result."""
    jobs = {dg.AssetKey(["farms", job.key]): job for job in fleet.jobs(workdir.root)}
    results = {} if finished is None else finished

    @dg.multi_asset(
        specs=[
            dg.AssetSpec(
                key, group_name="farms", description=f"The whole run of {job.key}.", metadata={"farm": job.name}
            )
            for key, job in jobs.items()
        ],
        check_specs=[
            dg.AssetCheckSpec("ran", asset=key, description="Every analysis ended without an error") for key in jobs
        ],
        can_subset=True,
    )
    def farms(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult[None]]:
        with as_failure():
            for result in run_all([job for key, job in jobs.items() if key in context.selected_asset_keys], options):
                results[result.job.name], key = result, dg.AssetKey(["farms", result.job.key])
                (progress or context.log.info)(f"{result.job.name}: {'failed' if result.error else result.version}")
                ran = dg.AssetCheckResult(
                    asset_key=key, check_name="ran", passed=not result.error, description=result.error
                )
                metadata: dict[str, Any] = {
                    "version": result.version,
                    "work folder": dg.MetadataValue.path(result.job.workdir),
                }
                if result.version:
                    page = f"farms/{result.job.key}/outputs/{result.version}/report.html"
                    metadata["report"] = dg.MetadataValue.url(page_url(page))
                yield dg.MaterializeResult(
                    asset_key=key,
                    metadata=metadata,
                    check_results=[ran] * (dg.AssetCheckKey(key, "ran") in context.selected_asset_check_keys),
                )

    @dg.asset(deps=list(jobs), group_name="publish")
    def fleet_report(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        """The farms side by side, and assembly failure rates pooled across them."""
        from uptower.fleet.publish import publish_fleet

        versions, errors = {}, {}
        for job in jobs.values():
            result = results.get(job.name)
            try:
                if result is None or result.version:
                    versions[job.name] = find_version(Workdir(job.workdir), result.version if result else None)
            except UptowerError as error:
                errors[job.name] = str(error)
            if result and result.error:
                errors[job.name] = result.error
        with as_failure(), locked(workdir, progress or context.log.info):
            version = publish_fleet(fleet, workdir, versions, errors)
        return dg.MaterializeResult(
            metadata={"version": version.name, "open": dg.MetadataValue.url(page_url("report.html"))}
        )

    daily = dg.ScheduleDefinition(
        "daily", cron_schedule="0 5 * * *", job_name=JOB, default_status=dg.DefaultScheduleStatus.RUNNING
    )
    return dg.Definitions(
        [farms, fleet_report],
        jobs=[dg.define_asset_job(JOB, config=QUIET)],
        schedules=[daily],
        executor=dg.in_process_executor,
    )


def run_fleet(
    fleet: Fleet, workdir: Workdir, options: FleetOptions, progress: Progress
) -> tuple[Version, dict[str, str]]:
    """The fleet's version, and each failed farm's error."""
    finished: dict[str, Finished] = {}
    job = build_fleet_definitions(fleet, workdir, options, progress, finished).resolve_job_def(JOB)
    with open_instance(workdir) as instance:
        result = job.execute_in_process(run_config=QUIET, instance=instance, raise_on_error=False)
    for failure in (event.step_failure_data for event in result.all_events if event.is_step_failure):
        raise UptowerError(failure.user_failure_data.description if failure.user_failure_data else str(failure.error))
    return find_version(workdir, None), {name: own.error for name, own in finished.items() if own.error}


@dg.definitions
def from_environment() -> dg.Definitions:
    """What `uptower ui` has Dagster load for a fleet."""
    return build_fleet_definitions(
        load_fleet(Path(os.environ["UPTOWER_FARM"])), Workdir(Path(os.environ["UPTOWER_WORKDIR"])), FleetOptions()
    )
