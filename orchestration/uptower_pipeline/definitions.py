"""The Dagster definitions of one farm. The command line, the UI and the schedule all run these."""

import os
from collections.abc import Iterator
from pathlib import Path

import dagster as dg

from uptower.analyses.registry import STEPS
from uptower.farm.settings import Farm, load_farm
from uptower.workdir import Workdir
from uptower_pipeline.assets.dbt_models import dbt_models
from uptower_pipeline.assets.inputs import input_assets
from uptower_pipeline.assets.outputs import output_assets
from uptower_pipeline.assets.shared import RUN, as_failure
from uptower_pipeline.assets.steps import step_asset
from uptower_pipeline.automation import freshness_checks, new_files_sensor, schedules
from uptower_pipeline.dbt_project import load_project
from uptower_pipeline.environment import QUIET
from uptower_pipeline.run import Run, locked

JOB, FRESHNESS_JOB = "refresh", "check_freshness"


def build_definitions(farm: Farm, workdir: Workdir, run: Run | None = None) -> dg.Definitions:
    """The command line brings its own `run`, so that it can show progress and read the result."""

    @dg.resource
    def farm_run(context: dg.InitResourceContext) -> Iterator[Run]:
        assert context.log is not None
        progress = run.progress if run else context.log.info
        with locked(workdir, progress):
            with as_failure():
                current = run or Run.of(load_farm(farm.path), workdir, progress)
            current.start_afresh()
            try:
                yield current
            finally:
                current.helper.stop()

    project = load_project(workdir, farm.settings.database_memory)
    freshness = freshness_checks(farm, workdir)
    is_freshness = dg.AssetSelection.checks(freshness)
    refresh = "Reads the exports, runs every analysis and publishes a version."
    return dg.Definitions(
        assets=[
            *input_assets(farm),
            dbt_models(project),
            *map(step_asset, STEPS),
            *output_assets(project),
            freshness,
        ],
        jobs=[
            dg.define_asset_job(JOB, dg.AssetSelection.all() - is_freshness, description=refresh, config=QUIET),
            dg.define_asset_job(
                FRESHNESS_JOB, is_freshness, description="Says which sources have gone quiet.", config=QUIET
            ),
        ],
        schedules=schedules(farm, JOB, FRESHNESS_JOB),
        sensors=[new_files_sensor(farm, workdir, JOB)],
        resources={RUN: farm_run},
        executor=dg.in_process_executor,
    )


@dg.definitions
def from_environment() -> dg.Definitions:
    """What `uptower ui` has Dagster load."""
    return build_definitions(load_farm(Path(os.environ["UPTOWER_FARM"])), Workdir(Path(os.environ["UPTOWER_WORKDIR"])))
