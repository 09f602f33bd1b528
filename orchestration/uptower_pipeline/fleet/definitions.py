"""A fleet in Dagster: an asset for each farm, and one for the fleet's report."""

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import dagster as dg

from uptower.errors import UptowerError
from uptower.farm.settings import load_farm
from uptower.fleet.outcomes import farm_errors, farm_versions, record_outcome
from uptower.fleet.settings import FarmJob, LoadedFleet, load_fleet
from uptower.runs.watching import freshness_of
from uptower.runs.work import Work
from uptower.support.workdir import Progress, Workdir, locked
from uptower.versions.store import Version, find_version
from uptower_pipeline.definitions import asset_job
from uptower_pipeline.defs import automation
from uptower_pipeline.defs.names import CHECK_FRESHNESS, PUBLISH, Names
from uptower_pipeline.defs.quality import warning
from uptower_pipeline.defs.resources import as_failure, progress_of
from uptower_pipeline.execute import command_line_instance
from uptower_pipeline.fleet.workers import Finished, FleetOptions, run_all
from uptower_pipeline.launch import problems, refresh_and_publish
from uptower_pipeline.pages import REPORT, page_metadata
from uptower_pipeline.process import this_code

REFRESH = "refresh_fleet"
FLEET_REPORT = dg.AssetKey("fleet_report")


def fleet_pipeline(fleet: LoadedFleet, workdir: Workdir, options: FleetOptions) -> automation.Pipeline:
    farms = {dg.AssetKey(["farms", job.key]): job for job in fleet.jobs(workdir.root)}
    freshness, names = _freshness(farms), Names()
    is_freshness = dg.AssetSelection.checks(freshness)
    publish = asset_job(PUBLISH, dg.AssetSelection.assets(FLEET_REPORT), "Compares the farms, though one failed.")
    loads = [partial(_work_of, job) for job in farms.values()]
    watched = automation.Watched(loads, lambda: fleet.settings.automation, fleet.settings.timezone)
    runs, report = _farms(farms, workdir, options), _fleet_report(fleet, workdir, list(farms))
    fallback = automation.Fallback(publish, [report], FLEET_REPORT, [runs])
    definitions = dg.Definitions(
        [runs, report],
        asset_checks=[freshness],
        jobs=[
            asset_job(REFRESH, dg.AssetSelection.all() - is_freshness, "Runs every farm, and compares them."),
            publish,
            asset_job(CHECK_FRESHNESS, is_freshness, "Says which farms' sources have gone quiet."),
        ],
        schedules=automation.schedules(watched, names, REFRESH, CHECK_FRESHNESS),
        sensors=[automation.new_files_sensor(watched, names, REFRESH), fallback.sensor(names)],
        executor=dg.in_process_executor,
    )
    return automation.Pipeline(definitions, REFRESH, fallback)


def _work_of(job: FarmJob) -> Work:
    return Work(load_farm(job.farm), Workdir(job.workdir), this_code())


def _farms(farms: dict[dg.AssetKey, FarmJob], workdir: Workdir, options: FleetOptions) -> dg.AssetsDefinition:
    @dg.multi_asset(
        name="farms",
        specs=[
            dg.AssetSpec(
                key,
                group_name="farms",
                description=f"The whole run of {job.key}.",
                metadata={"farm": job.name},
                skippable=True,
            )
            for key, job in farms.items()
        ],
        check_specs=[
            dg.AssetCheckSpec("ran", asset=key, description="Every analysis ended without an error") for key in farms
        ],
        can_subset=True,
    )
    def run(context: dg.AssetExecutionContext) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
        failed = []
        with as_failure():
            for result in run_all([job for key, job in farms.items() if key in context.selected_asset_keys], options):
                record_outcome(workdir, result.job, result.version, result.error)
                progress_of(context)(f"{result.job.name}: {'failed' if result.error else result.version}")
                failed += [f"{result.job.name}: {result.error}"] if result.error else []
                yield from _events(context, workdir, result)
        if failed:
            raise dg.Failure("\n".join(failed), allow_retries=False)

    return run


def _events(
    context: dg.AssetExecutionContext, workdir: Workdir, result: Finished
) -> Iterator[dg.MaterializeResult[None] | dg.AssetCheckResult]:
    key = dg.AssetKey(["farms", result.job.key])
    if not result.error:
        page = f"farms/{result.job.key}/outputs/{result.version}/{REPORT}"
        metadata: dict[str, Any] = {
            "version": result.version,
            "report": page_metadata(workdir, page, workdir.root / page),
        }
        yield dg.MaterializeResult(asset_key=key, metadata=metadata, data_version=dg.DataVersion(str(result.version)))
    if dg.AssetCheckKey(key, "ran") in context.selected_asset_check_keys:
        yield dg.AssetCheckResult(asset_key=key, check_name="ran", passed=not result.error, description=result.error)


def _fleet_report(fleet: LoadedFleet, workdir: Workdir, farms: list[dg.AssetKey]) -> dg.AssetsDefinition:
    @dg.asset(key=FLEET_REPORT, deps=farms, group_name="publish")
    def fleet_report(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        """The farms side by side, and assembly failure rates pooled across them."""
        from uptower.fleet.publish import publish_fleet

        with as_failure(), locked(workdir, progress_of(context)):
            versions, errors = farm_versions(fleet, workdir), farm_errors(fleet, workdir)
            version = publish_fleet(fleet, workdir, versions, errors, progress_of(context))
        return dg.MaterializeResult(
            metadata={"version": version.name, "open": page_metadata(workdir, REPORT, version.report)}
        )

    return fleet_report


def _freshness(farms: dict[dg.AssetKey, FarmJob]) -> dg.AssetChecksDefinition:
    specs = [dg.AssetCheckSpec("fresh", asset=key, description="None of its sources has gone quiet") for key in farms]

    @dg.multi_asset_check(name="freshness", specs=specs, can_subset=True)
    def fresh(context: dg.AssetCheckExecutionContext) -> Iterator[dg.AssetCheckResult]:
        for key in context.selected_asset_check_keys:
            try:
                findings = [source.finding for source in freshness_of(_work_of(farms[key.asset_key])).values()]
            except UptowerError as error:
                findings = [str(error)]
            yield warning(key, "\n".join(filter(None, findings)))

    return fresh


def run_fleet(
    fleet: LoadedFleet, workdir: Workdir, options: FleetOptions, progress: Progress
) -> tuple[Version, dict[str, str]]:
    """The fleet's version, and each failed farm's error."""
    with locked(workdir, progress), command_line_instance(workdir, progress) as instance:
        runs = refresh_and_publish(fleet_pipeline(fleet, workdir, options), instance)
    has_reached_farms = runs[0].get_asset_check_evaluations()  # if not, their outcomes are an earlier run's
    if not (runs[-1].success and has_reached_farms):
        raise UptowerError(problems(*runs))
    return find_version(workdir, None), farm_errors(fleet, workdir)


@dg.definitions
def from_environment() -> dg.Definitions:
    """What `uptower ui` has Dagster load for a fleet."""
    workdir = Workdir(Path(os.environ["UPTOWER_WORKDIR"]))
    return fleet_pipeline(load_fleet(Path(os.environ["UPTOWER_FARM"])), workdir, FleetOptions()).definitions
