"""Runs dbt in this process, which saves the seconds that each subprocess would spend starting."""

import os
from collections.abc import Sequence
from typing import Any

from uptower.resources import data_folder
from uptower.workdir import Workdir
from uptower_pipeline.environment import stay_offline


class DbtFailure(RuntimeError):
    """A model or one of its tests failed, which is a fault of ours and not of the user's data."""


def invoke(workdir: Workdir, arguments: Sequence[str], memory: str = "2GB") -> Any:
    stay_offline()
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    os.environ["UPTOWER_WAREHOUSE"] = str(workdir.warehouse)
    os.environ["UPTOWER_MEMORY"] = memory
    project, folder = str(data_folder("dbt_project")), workdir.state / "dbt"
    places = ["--project-dir", project, "--profiles-dir", project, "--target-path", str(folder / "target")]
    logging = ["--log-path", str(folder), "--log-level", "none", "--log-level-file", "info"]
    try:
        outcome = dbtRunner().invoke([*arguments, *places, *logging, "--no-write-json", "--no-version-check"])
    finally:
        DuckDBConnectionManager.close_all_connections()
    if outcome.exception:
        raise DbtFailure(str(outcome.exception)) from outcome.exception
    return outcome.result
