"""Runs dbt in this process, which saves the seconds that each subprocess would spend starting."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from uptower.support.workdir import DETAIL, Workdir
from uptower_pipeline.process import stay_offline

_NOTHING_BESIDES = (
    *("--log-level", "none", "--log-level-file", "none"),
    *("--no-write-json", "--no-version-check", "--no-partial-parse"),
)


class DbtFailure(RuntimeError):
    """dbt could not parse the project, or a model or one of its tests failed."""


def project_folder(workdir: Workdir) -> Path:
    """A copy of ours with the farm's own models in it. Plain dbt commands work there."""
    return workdir.state / "dbt_project"


def private_folder(workdir: Workdir) -> Path:
    """What our own calls leave, apart from what a plain command does."""
    return workdir.state / "dbt"


def invoke(workdir: Workdir, arguments: Sequence[str], memory: str = "2GB", parsed: bytes | None = None) -> Any:
    """`parsed` is the project's manifest in dbt's own form. Without it, dbt parses the project first."""
    stay_offline()
    from dbt.adapters.duckdb.connections import DuckDBConnectionManager
    from dbt.cli.main import dbtRunner

    project, folder = str(project_folder(workdir)), private_folder(workdir)
    places = ["--project-dir", project, "--profiles-dir", project, "--target-path", str(folder / "target")]
    runner = dbtRunner(parsed and _manifest(parsed, project), [_show_start] if DETAIL.handlers else [])
    with _environment(
        {"UPTOWER_WAREHOUSE": str(workdir.warehouse), "UPTOWER_MEMORY": memory, "UPTOWER_KEEPS_RECORD": "1"}
    ):
        try:
            outcome = runner.invoke([*arguments, *places, "--log-path", str(folder), *_NOTHING_BESIDES])
        finally:
            DuckDBConnectionManager.close_all_connections()
    if outcome.exception:
        raise DbtFailure(str(outcome.exception)) from outcome.exception
    return outcome.result


def _manifest(parsed: bytes, project: str) -> Any:
    """It may have been parsed in another work folder, and a seed says where its file is."""
    from dbt.contracts.graph.manifest import Manifest

    manifest = Manifest.from_msgpack(parsed)
    for node in manifest.nodes.values():
        if node.resource_type == "seed":
            node.root_path = project
    manifest.build_flat_graph()
    return manifest


def _show_start(event: Any) -> None:
    if event.info.name == "LogStartLine":
        DETAIL.debug(f"{event.data.index} of {event.data.total}: {event.data.node_info.node_name}")


@contextmanager
def _environment(variables: Mapping[str, str]) -> Iterator[None]:
    before = {name: os.environ[name] for name in variables if name in os.environ}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name in variables:
            del os.environ[name]
        os.environ.update(before)
