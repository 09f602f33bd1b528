import gc
import os
import shutil

import pytest
from filelock import FileLock
from hypothesis import settings

from support import WORKED_FARM, copy_worked_farm, ingest, shared, uptower
from uptower.support.sql import connect
from uptower.support.workdir import Workdir
from uptower.versions import list_versions

gc.set_threshold(200_000, 20, 50)
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def dbt_workdir(tmp_path_factory):
    """One folder for all of a worker's dbt runs."""
    return Workdir(tmp_path_factory.mktemp("dbt"))


@pytest.fixture(scope="session")
def project(dbt_workdir):
    from uptower_pipeline.dbt.project import load_project

    return load_project(dbt_workdir, dbt_workdir.root / "models")


@pytest.fixture(scope="session")
def build(dbt_workdir, project, tmp_path_factory):
    """Ingests a farm, builds the named tables with their ancestors and data tests, and gives a connection to the result.

    With no name it builds every table, which takes several times as long.
    """
    from uptower_pipeline.dbt.runner import invoke

    def built(folder, *tables):
        store = tmp_path_factory.mktemp("built")
        dbt_workdir.warehouse.unlink(missing_ok=True)
        with connect(dbt_workdir.warehouse) as connection:
            ingest(folder, connection=connection, store=store)
        nodes = project.with_needs(project.tables[name] for name in tables or project.tables)
        arguments = ["build", "--indirect-selection", "empty", "--select", *map(project.name, nodes)]
        results = invoke(dbt_workdir, arguments, parsed=project.parsed).results
        assert [(result.node.name, result.message) for result in results if result.status in ("error", "fail")] == []
        return connect(shutil.copy(dbt_workdir.warehouse, store))

    return built


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    """Runs `uptower run` on a farm once for all workers, and gives the version."""
    base = tmp_path_factory.getbasetemp()
    base = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def version(name):
        command = (
            ["demo"] if name == "demo" else ["run", WORKED_FARM if name == "worked" else shared(name), "--workdir"]
        )
        with FileLock(base / f"{name}.lock"):
            if not list_versions(base / name):
                uptower(*command, base / name)
        return list_versions(base / name)[0]

    return version


@pytest.fixture
def farm(published, tmp_path):
    """A copy of the worked farm that has been run once, in a folder with an awkward name."""
    folder = copy_worked_farm(tmp_path / "it's [a] {{ farm }} $x=1")
    shutil.copytree(published("worked").path.parents[1], folder, symlinks=True, dirs_exist_ok=True)
    return folder
