"""Builds a farm's warehouse without Dagster, for the scripts that then call one analysis many times."""

from pathlib import Path

import pandas as pd

from uptower.analyses.registry import STEPS
from uptower.analyses.step import Inputs
from uptower.farm import load_farm
from uptower.quality.inputs import READ_AFTER
from uptower.runs.inputs import ingest
from uptower.runs.work import Work
from uptower.support.results import Results
from uptower.support.reuse import reusing
from uptower.support.workdir import Workdir
from uptower_pipeline.dbt.build import build_tables
from uptower_pipeline.dbt.project import load_project
from uptower_pipeline.process import this_code


def build(folder: Path, workdir: Path, *models: str) -> Inputs:
    """Only `models` and what they need, if any are named. Close the connection before using the work folder again."""
    work = Work(load_farm(folder), Workdir(workdir.absolute()), this_code())
    project = load_project(work.workdir, work.farm.own_models, work.farm.settings.database_memory)
    for name in READ_AFTER:
        ingest(work, name)
    build_tables(work, project, models or project.tables)
    return Inputs(work.connect(), work.farm.settings)


def run_steps(inputs: Inputs, folder: Path, *names: str) -> dict[str, pd.DataFrame]:
    """The named steps' tables, each with those of the steps before it. Slow fits are kept in `folder`."""
    tables: dict[str, pd.DataFrame] = {}
    for step in (step for step in STEPS if step.name in names):
        with reusing(Results(folder / "fits" / step.name), None):
            outcome = step.load()(Inputs(inputs.connection, inputs.settings, tables.get))
        tables |= outcome.tables
    return tables
