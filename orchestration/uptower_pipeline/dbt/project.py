"""A work folder's dbt project, and what its manifest says of its models."""

import json
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from functools import cached_property, partial
from graphlib import TopologicalSorter
from importlib.metadata import version
from pathlib import Path
from typing import Any

import yaml
from filelock import FileLock

from uptower.errors import SettingsError
from uptower.farm.output_contracts import output_tables
from uptower.support.resources import code_files, data_folder, hash_code
from uptower.support.results import Record, Results, key_of, results_of_the_install
from uptower.support.workdir import DETAIL, Workdir
from uptower_pipeline.dbt.runner import DbtFailure, invoke, private_folder, project_folder

OWN = "own"
"""The folder and the group of the farm's own models."""
_FOR_DAGSTER, _FOR_DBT = "manifest.json", "manifest.msgpack"


@dataclass(frozen=True)
class Project:
    """Nodes go by dbt's ids. `parsed` is the manifest in dbt's own form, and `own_code` the hash of the farm's models."""

    manifest: dict[str, Any]
    parsed: bytes
    own_code: str

    @cached_property
    def nodes(self) -> dict[str, Any]:
        """The models, seeds and data tests."""
        nodes = self.manifest["nodes"].items()
        return {key: node for key, node in nodes if node["resource_type"] in ("model", "seed", "test")}

    @cached_property
    def tests(self) -> dict[str, str]:
        return {node["name"]: key for key, node in self.nodes.items() if node["resource_type"] == "test"}

    @cached_property
    def tables(self) -> dict[str, str]:
        """The id of each model and seed that is in the warehouse, by name."""
        return {self.name(node): node for node in self.nodes if self.materialized(node) not in ("test", "ephemeral")}

    @cached_property
    def assets(self) -> dict[str, str]:
        """Those tables that have a contract, are the interface of a folder, or are the farm's own."""
        return {
            name: node
            for name, node in self.tables.items()
            if self.layer(node) in ("intermediate", "marts", OWN) and self.nodes[node].get("access") != "private"
        }

    @property
    def asset_selector(self) -> str:
        """`assets` in dbt's words. It searches the whole project for each term, so ours do not go by name."""
        own = [name for name, node in self.assets.items() if self.is_own(node)]
        return " ".join(["config.access:public", "uptower.intermediate,config.access:protected", *own])

    @cached_property
    def published(self) -> list[str]:
        ours = {name for name, table in output_tables().items() if table.is_published}
        return sorted(name for name, node in self.tables.items() if name in ours or self.is_own(node))

    @cached_property
    def upstream(self) -> dict[str, set[str]]:
        """All that each node is made from, sources included. Each comes after those."""
        parents, found = self.manifest["parent_map"], dict[str, set[str]]()
        for key in TopologicalSorter(parents).static_order():
            found[key] = set(parents[key]).union(*(found[parent] for parent in parents[key]))
        return found

    @cached_property
    def asset_parents(self) -> dict[str, set[str]]:
        """Each node's nearest sources and assets. Lineage passes through any other model."""
        shown, found = {*self.assets.values(), *self.manifest["sources"]}, dict[str, set[str]]()
        for node in self.upstream:
            parents = self.manifest["parent_map"][node]
            found[node] = set().union(*({parent} if parent in shown else found[parent] for parent in parents))
        return found

    def name(self, node: str) -> str:
        return str(self.nodes[node]["name"])

    def materialized(self, node: str) -> str:
        return str(self.nodes[node]["config"]["materialized"])

    def layer(self, node: str) -> str:
        return Path(self.nodes[node]["original_file_path"]).parts[1]

    def is_own(self, node: str) -> bool:
        return self.layer(node) == OWN

    def asset_path(self, node: str) -> list[str]:
        """A source's is that of the input that writes it, unless the farm declared it."""
        if source := self.manifest["sources"].get(node):
            declared = source["config"].get("meta", {}).get("dagster", {}).get("asset_key")
            return list(declared or [source["source_name"], source["name"]])
        return [self.name(node)]

    def with_needs(self, nodes: Iterable[str]) -> list[str]:
        """These, the models that they are made from, and the tests of all those, in the order of building."""
        wanted = set(nodes)
        wanted = wanted.union(*(self.upstream[node] for node in wanted))
        wanted |= {test for test in self.tests.values() if self.upstream[test] <= wanted}
        wanted &= {*self.tables.values(), *self.tests.values()}
        return [node for node in self.upstream if node in wanted]


def load_project(workdir: Workdir, own_models: Path, memory: str = "2GB") -> Project:
    """It is parsed once for an install. With the farm's own models in it, it is parsed once for that work folder."""
    folder = private_folder(workdir)
    folder.mkdir(parents=True, exist_ok=True)
    with (
        FileLock(folder / "parse.lock"),
        nullcontext(Results(folder)) if code_files(own_models) else results_of_the_install(folder) as results,
    ):
        _copy_project(project_folder(workdir), own_models)
        key = key_of(version("dbt-core"), version("dbt-duckdb"), hash_code(project_folder(workdir)))
        kept = results.find_or_store("manifest", key, partial(_parse, workdir, own_models, memory)).folder
        manifest, parsed = json.loads((kept / _FOR_DAGSTER).read_bytes()), (kept / _FOR_DBT).read_bytes()
    project = Project(manifest, parsed, hash_code(own_models))
    for name, node in project.tables.items():
        if project.is_own(node) and (name in output_tables() or name in ("report", "version", "data_docs")):
            raise SettingsError(f"{own_models}: `{name}` is the name of one of uptower's own. Rename that model.")
    return project


def _parse(workdir: Workdir, own_models: Path, memory: str, target: Path) -> Record:
    DETAIL.debug("reading the dbt project, which is done once")
    try:
        manifest = invoke(workdir, ["parse"], memory)
    except DbtFailure as error:
        if not code_files(own_models) or isinstance(error.__cause__, OSError):
            raise
        cause = as_the_farms(str(error))
        raise SettingsError(f"{own_models}: dbt cannot read these models. Correct them.\n{cause}") from None
    (target / _FOR_DBT).write_bytes(manifest.to_msgpack())
    manifest.write(str(target / _FOR_DAGSTER))
    return {}


def as_the_farms(message: str) -> str:
    """With the paths of the farm's own models as it knows them."""
    return message.replace(str(Path("models", OWN)), "models")


def _copy_project(target: Path, own_models: Path) -> None:
    """Only the files that differ are written, so that a run beside this one reads none half."""
    ours = data_folder("dbt_project")
    files = {path: (ours / path).read_bytes() for path in code_files(ours)}
    if added := {Path("models", OWN, path): (own_models / path).read_bytes() for path in code_files(own_models)}:
        settings = yaml.safe_load(files[Path("dbt_project.yml")])
        settings["models"]["uptower"][OWN] = {"+materialized": "table"}
        files |= added | {Path("dbt_project.yml"): yaml.safe_dump(settings).encode()}
    for path in set(code_files(target)) - files.keys():
        (target / path).unlink()
    for path, content in files.items():
        if not ((target / path).is_file() and (target / path).read_bytes() == content):
            (target / path).parent.mkdir(parents=True, exist_ok=True)
            (target / path).write_bytes(content)
