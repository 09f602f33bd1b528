"""The Dagster definitions of one farm. The command line, the UI and a host deployment all run these."""

import os
from typing import Any

import dagster as dg

from uptower.analyses.registry import STEPS
from uptower.quality.inputs import READ_AFTER
from uptower.runs.checks import checked_tables
from uptower.runs.work import Work
from uptower_pipeline.dbt.project import Project, load_project
from uptower_pipeline.defs import automation, quality
from uptower_pipeline.defs.analyses import step_assets, step_op_name
from uptower_pipeline.defs.dbt import dbt_models
from uptower_pipeline.defs.exports import data_versions, exports
from uptower_pipeline.defs.ingest import raw_asset
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.notices import notice_sensors
from uptower_pipeline.defs.publish import SCORECARD, report_asset, scorecard_asset, version_asset
from uptower_pipeline.defs.resources import FarmResource

REFRESH, PUBLISH, CHECK_FRESHNESS = "refresh", "publish", "check_freshness"
QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
"""The UI keeps every run's log, so the terminal needs no copy."""


def project_of(work: Work) -> Project:
    return load_project(work.workdir, work.farm.own_models, work.farm.settings.database_memory)


def farm_definitions(resource: FarmResource, names: Names) -> dg.Definitions:
    work = resource.work()
    project, freshness = project_of(work), quality.freshness_checks(work, names)
    assets = [
        exports(work, names),
        *(raw_asset(work, names, name) for name in READ_AFTER),
        dbt_models(project, names),
        *(step_assets(step, project, names) for step in STEPS),
        quality.data_docs(work, names),
        scorecard_asset(project, names),
        report_asset(work, project, names),
        version_asset(project, names),
    ]
    checks = [quality.input_checks(work, names, table) for table in checked_tables(work)]
    refresh, publish, check_freshness = _jobs(names, assets, freshness)
    analyses = [step_op_name(step, names) for step in STEPS]
    watched = automation.Watched(
        [resource.work],
        lambda: resource.work().farm.settings.automation,
        work.farm.settings.timezone,
        lambda: {} if work.farm.settings.sources.has_queries else data_versions(resource.work(), names),
    )
    return dg.Definitions(
        assets=assets,
        asset_checks=[*checks, freshness],
        jobs=[refresh, publish, check_freshness],
        schedules=automation.schedules(watched, names, refresh.name, check_freshness.name),
        sensors=[
            automation.new_files_sensor(watched, names, refresh.name),
            automation.publish_after_failure(names, publish, names.key("version"), analyses),
            *notice_sensors(resource, names, [refresh, publish, check_freshness], analyses),
        ],
        resources={names.resource: resource},
    )


def _jobs(names: Names, assets: list[dg.AssetsDefinition], freshness: dg.AssetChecksDefinition) -> list[Any]:
    is_freshness = dg.AssetSelection.checks(freshness)
    everything = dg.AssetSelection.assets(*assets) - is_freshness
    last = dg.AssetSelection.assets(*map(names.key, (SCORECARD, "report", "version")))
    return [
        asset_job(names.of(REFRESH), everything, "Reads the exports, runs every analysis and publishes a version."),
        asset_job(names.of(PUBLISH), last, "Publishes what has been built, though an analysis failed."),
        asset_job(names.of(CHECK_FRESHNESS), is_freshness, "Says which sources have gone quiet."),
    ]


def asset_job(name: str, selection: dg.AssetSelection, description: str) -> Any:
    """In one process by default: another costs seconds a step, and the steps take turns at the warehouse anyway."""
    return dg.define_asset_job(
        name, selection, description=description, config=QUIET, executor_def=dg.in_process_executor
    )


@dg.definitions
def from_environment() -> dg.Definitions:
    """What `uptower ui` has Dagster load."""
    resource = FarmResource.of(os.environ["UPTOWER_FARM"], os.environ["UPTOWER_WORKDIR"], may_use_two_processes=True)
    return dg.Definitions.merge(farm_definitions(resource, Names()), dg.Definitions(executor=dg.in_process_executor))
