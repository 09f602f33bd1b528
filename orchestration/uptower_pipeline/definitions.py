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
from uptower_pipeline.defs.analyses import step_assets
from uptower_pipeline.defs.dbt import dbt_models
from uptower_pipeline.defs.exports import data_versions, exports
from uptower_pipeline.defs.ingest import raw_asset
from uptower_pipeline.defs.names import CHECK_FRESHNESS, PUBLISH, REFRESH, Names
from uptower_pipeline.defs.notices import notice_sensors
from uptower_pipeline.defs.publish import report_asset, scorecard_asset, version_asset
from uptower_pipeline.defs.resources import FarmResource

Assets = list[dg.AssetsDefinition]
QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
"""The UI keeps every run's log, so the terminal needs no copy."""


def project_of(work: Work) -> Project:
    return load_project(work.workdir, work.farm.own_models, work.farm.settings.database_memory)


def farm_pipeline(resource: FarmResource, names: Names) -> automation.Pipeline:
    work = resource.work_as_last_known()
    project, freshness = project_of(work), quality.freshness_checks(work, names)
    steps = {step: step_assets(step, project, names) for step in STEPS}
    last = [scorecard_asset(project, names), report_asset(work, project, names), version_asset(work, project, names)]
    assets = [
        exports(work, names),
        *(raw_asset(work, names, name) for name in READ_AFTER),
        quality.data_docs(work, names),
        dbt_models(project, names),
        *steps.values(),
        *last,
    ]
    # A failed step holds back those that take its tables, though they can do without.
    to_publish = [*(asset for step, asset in steps.items() if step.takes), *last]
    jobs = refresh, publish, check_freshness = _jobs(names, assets, to_publish, freshness)
    fallback = automation.Fallback(publish, to_publish, names.key("version"), list(steps.values()))
    watched = automation.Watched(
        [resource.work],
        lambda: resource.work_as_last_known().farm.settings.automation,
        work.farm.settings.timezone,
        lambda: {} if work.farm.settings.sources.has_queries else data_versions(resource.work(), names),
    )
    definitions = dg.Definitions(
        assets=assets,
        asset_checks=[
            *(quality.input_checks(work, names, table) for table in checked_tables(work)),
            quality.mart_checks(work, project, names),
            freshness,
        ],
        jobs=jobs,
        schedules=automation.schedules(watched, names, refresh.name, check_freshness.name),
        sensors=[
            automation.new_files_sensor(watched, names, refresh.name),
            fallback.sensor(names),
            *notice_sensors(resource, names, jobs, fallback),
        ],
        resources={names.resource: resource},
    )
    return automation.Pipeline(definitions, refresh.name, fallback)


def _jobs(names: Names, assets: Assets, to_publish: Assets, freshness: dg.AssetChecksDefinition) -> list[Any]:
    is_freshness = dg.AssetSelection.checks(freshness)
    everything, last = dg.AssetSelection.assets(*assets) - is_freshness, dg.AssetSelection.assets(*to_publish)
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
    resource = FarmResource.of(os.environ["UPTOWER_FARM"], os.environ["UPTOWER_WORKDIR"])
    return dg.Definitions.merge(
        farm_pipeline(resource, Names()).definitions, dg.Definitions(executor=dg.in_process_executor)
    )
