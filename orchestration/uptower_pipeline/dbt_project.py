"""The parsed dbt project, and what it says of its models."""

import json
import shutil
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from importlib.metadata import version
from typing import Any

from filelock import FileLock

from uptower.analyses.step import Step
from uptower.resources import data_folder, hash_code
from uptower.workdir import Workdir
from uptower_pipeline.dbt_runner import invoke


@dataclass(frozen=True)
class Project:
    manifest: dict[str, Any]

    @cached_property
    def nodes(self) -> dict[str, Any]:
        """The models, seeds and data tests, by id."""
        return dict(self.manifest["nodes"])

    @cached_property
    def marts(self) -> list[str]:
        """They are the output tables."""
        return sorted(node["name"] for node in self.nodes.values() if _is_table(node) and node["fqn"][1] == "marts")

    @cached_property
    def tables(self) -> dict[str, str]:
        """The id of each model and seed, by name."""
        return {node["name"]: key for key, node in self.nodes.items() if _is_table(node)}

    def name(self, node: str) -> str:
        return str(self.nodes[node]["name"])

    def upstream(self, node: str) -> set[str]:
        """The ids of all that it is made from, sources included."""
        found, waiting = set[str](), {node}
        while waiting:
            waiting = {parent for key in waiting for parent in self.manifest["parent_map"][key]} - found
            found |= waiting
        return found

    def in_order(self, nodes: Iterable[str]) -> list[str]:
        """Each after those that it is made from."""
        return sorted(nodes, key=lambda node: (len(self.upstream(node)), node))

    def needed_for(self, steps: Iterable[Step]) -> set[str]:
        """The names of the marts, of what those steps read, and of all that is upstream."""
        read = {self.tables[name] for name in (*self.marts, *(name for step in steps for name in step.reads))}
        needed = read.union(*map(self.upstream, read))
        return {name for name, key in self.tables.items() if key in needed}


def _is_table(node: dict[str, Any]) -> bool:
    return node["resource_type"] in ("model", "seed")


def load_project(workdir: Workdir, memory: str) -> Project:
    """It is kept until the project or dbt changes. dbt parses again if a later call has another `memory`."""
    folder = workdir.state / "dbt"
    folder.mkdir(parents=True, exist_ok=True)
    file = folder / f"manifest-{version('dbt-core')}-{hash_code(data_folder('dbt_project'))[:16]}.json"
    with FileLock(folder / "parse.lock"):
        try:
            manifest = json.loads(file.read_bytes())
        except (OSError, ValueError):
            for stale in folder.glob("manifest-*.json"):
                stale.unlink()
            shutil.rmtree(folder / "target", ignore_errors=True)
            invoke(workdir, ["parse"], memory).write(str(file))
            manifest = json.loads(file.read_bytes())
    return Project(manifest)
