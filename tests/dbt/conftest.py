import shutil

import pytest

from support import ROOT
from uptower.analyses.registry import STEPS
from uptower.support.sql import scalar


@pytest.fixture(scope="session")
def worked(build):
    """The worked farm from its separate tables. It is the one build of every table, so several files share it."""
    return build(ROOT / "examples" / "separate-tables")


@pytest.fixture
def worked_workdir(worked, dbt_workdir):
    """The work folder, with a fresh copy of that warehouse for dbt to run on."""
    path = scalar(worked, "select path from duckdb_databases() where database_name = current_database()")
    shutil.copy(path, dbt_workdir.warehouse)
    return dbt_workdir


@pytest.fixture(scope="session")
def read_by():
    """Gives the tables that the named steps declare."""
    steps = {step.name: step for step in STEPS}
    return lambda *names: [table for name in names for table in steps[name].reads]
