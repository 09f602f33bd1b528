"""Runs dbt in this process, which saves the seconds that each subprocess would spend starting."""

import json
import os
import shutil
from collections.abc import Sequence
from importlib.metadata import version
from typing import Any

from dbt.adapters.duckdb.connections import DuckDBConnectionManager
from dbt.cli.main import dbtRunner
from filelock import FileLock

from uptower.resources import data_folder, hash_code
from uptower.workdir import Workdir
from uptower_pipeline.environment import stay_offline


class DbtFailure(RuntimeError):
    """A model or one of its tests failed, which is a fault of ours and not of the user's data."""


def invoke(workdir: Workdir, arguments: Sequence[str], memory: str = "2GB") -> Any:
    stay_offline()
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


def load_manifest(workdir: Workdir) -> dict[str, Any]:
    """The parsed project, kept until the project or dbt changes."""
    folder = workdir.state / "dbt"
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / f"manifest-{version('dbt-core')}-{hash_code(data_folder('dbt_project'))[:16]}.json"
    with FileLock(folder / "parse.lock"):
        try:
            manifest: dict[str, Any] = json.loads(file.read_bytes())
        except (OSError, ValueError):
            for stale in folder.glob("manifest-*.json"):
                stale.unlink()
            shutil.rmtree(folder / "target", ignore_errors=True)
            invoke(workdir, ["parse"]).write(str(file))
            manifest = json.loads(file.read_bytes())
    return manifest
