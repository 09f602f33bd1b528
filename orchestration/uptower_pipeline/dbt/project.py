"""A work folder's dbt project, and what its manifest says of its models."""

import json
import shutil
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter
from importlib.metadata import version
from pathlib import Path
from typing import Any

import yaml
from filelock import FileLock

from uptower.errors import SettingsError
from uptower.farm.output_contracts import output_tables
from uptower.support.resources import code_files, data_folder, hash_code
from uptower.support.results import key_of
from uptower.support.workdir import DETAIL, Workdir
from uptower_pipeline.dbt.runner import DbtFailure, invoke, private_folder, project_folder

OWN = "own"
"""The folder and the group of the farm's own models."""
_TABLE_KINDS = ("model", "seed")
_GROUPS = {"staging": "staging", OWN: OWN}


@dataclass(frozen=True)
class Project:
    """Nodes go by dbt's ids. `own_code` is the hash of the farm's own models."""

    manifest: dict[str, Any]
    own_code: str

    @cached_property
    def nodes(self) -> dict[str, Any]:
        """The models, seeds and data tests."""
        return {
            key: node
            for key, node in self.manifest["nodes"].items()
            if node["resource_type"] in (*_TABLE_KINDS, "test")
        }

    @cached_property
    def tables(self) -> dict[str, str]:
        """The id of each model and seed that is in the warehouse, by name."""
        return {
            node["name"]: key
            for key, node in self.nodes.items()
            if node["resource_type"] in _TABLE_KINDS and node["config"]["materialized"] != "ephemeral"
        }

    @cached_property
    def tests(self) -> dict[str, str]:
        return {node["name"]: key for key, node in self.nodes.items() if node["resource_type"] == "test"}

    @cached_property
    def published(self) -> list[str]:
        unpublished = {name for name, table in output_tables().items() if not table.is_published}
        return sorted(
            name
            for name, key in self.tables.items()
            if self.nodes[key]["fqn"][1] in ("marts", OWN) and name not in unpublished
        )

    @cached_property
    def upstream(self) -> dict[str, set[str]]:
        """All that each node is made from, sources included. Each comes after those."""
        parents, found = self.manifest["parent_map"], dict[str, set[str]]()
        for key in TopologicalSorter(parents).static_order():
            found[key] = set(parents[key]).union(*(found[parent] for parent in parents[key]))
        return found

    def name(self, node: str) -> str:
        return str(self.nodes[node]["name"])

    def is_own(self, node: str) -> bool:
        return Path(self.nodes[node]["original_file_path"]).parts[:2] == ("models", OWN)

    def with_needs(self, nodes: Iterable[str]) -> list[str]:
        """These, the models that they are made from, and the tests of all those, in the order of building."""
        wanted = set(nodes)
        wanted = wanted.union(*(self.upstream[node] for node in wanted))
        wanted |= {test for test in self.tests.values() if self.upstream[test] <= wanted}
        wanted &= {*self.tables.values(), *self.tests.values()}
        return [node for node in self.upstream if node in wanted]


def subject_of(node: dict[str, Any]) -> str:
    """A model's folder within its layer."""
    if node["resource_type"] == "seed":
        return "reference"
    _, layer, *folders, _ = node["fqn"]
    return _GROUPS.get(layer) or next(iter(folders), str(layer))


def load_project(workdir: Workdir, own_models: Path, memory: str = "2GB") -> Project:
    """It is parsed again once its files, its place or dbt have changed."""
    folder, own_code = private_folder(workdir), hash_code(own_models)
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "parse.lock"):
        _copy_project(project_folder(workdir), own_models)
        place = key_of(version("dbt-core"), str(workdir.state))
        file = folder / f"manifest-{place}-{hash_code(project_folder(workdir))[:16]}.json"
        with suppress(OSError, ValueError):
            return _checked(Project(json.loads(file.read_bytes()), own_code), own_models)
        _parse(
            workdir, own_models, memory, file, is_in_place=not file.exists() and any(folder.glob(f"manifest-{place}-*"))
        )
        return _checked(Project(json.loads(file.read_bytes()), own_code), own_models)


def _parse(workdir: Workdir, own_models: Path, memory: str, file: Path, *, is_in_place: bool) -> None:
    """dbt's partial parse holds the project's path, so it serves only where that is the same."""
    DETAIL.debug("reading the dbt project, once for this work folder")
    for stale in file.parent.glob("manifest-*.json"):
        stale.unlink()
    if not is_in_place:
        shutil.rmtree(file.parent / "target", ignore_errors=True)
    try:
        invoke(workdir, ["parse"], memory).write(str(file))
    except DbtFailure as error:
        if not code_files(own_models) or isinstance(error.__cause__, OSError):
            raise
        raise SettingsError(
            f"{own_models}: dbt cannot read these models. Correct them.\n{as_the_farms(str(error))}"
        ) from None


def as_the_farms(message: str) -> str:
    """With the paths of the farm's own models as it knows them."""
    return message.replace(str(Path("models", OWN)), "models")


def _checked(project: Project, own_models: Path) -> Project:
    for name, node in project.tables.items():
        if project.is_own(node) and (name in output_tables() or name in ("report", "version", "data_docs")):
            raise SettingsError(f"{own_models}: `{name}` is the name of one of uptower's own. Rename that model.")
    return project


def _copy_project(target: Path, own_models: Path) -> None:
    """Only the files that differ are written, so that a run beside this one reads none half."""
    ours = data_folder("dbt_project")
    files = {path: (ours / path).read_bytes() for path in code_files(ours)}
    if own := {Path("models", OWN, path): (own_models / path).read_bytes() for path in code_files(own_models)}:
        settings = yaml.safe_load(files[Path("dbt_project.yml")])
        settings["models"]["uptower"][OWN] = {"+materialized": "table"}
        files |= own | {Path("dbt_project.yml"): yaml.safe_dump(settings).encode()}
    for path in set(code_files(target)) - files.keys():
        (target / path).unlink()
    for path, content in files.items():
        if not ((target / path).is_file() and (target / path).read_bytes() == content):
            (target / path).parent.mkdir(parents=True, exist_ok=True)
            (target / path).write_bytes(content)
