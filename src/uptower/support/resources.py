"""Finds the folders that ship with the package, and tells one state of the code from another."""

import hashlib
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, Literal

import yaml

PACKAGE = Path(__file__).parents[1]
_CODE_SUFFIXES = (".py", ".sql", ".yml", ".csv", ".html", ".css", ".js", ".yaml", ".md")
_DBT_LEAVINGS = {"target", "logs", "dbt_packages"}


def data_folder(name: Literal["dbt_project", "data_contracts"]) -> Path:
    """A wheel holds the folder inside the package; a checkout holds it at its root."""
    installed = PACKAGE / name
    return installed if installed.is_dir() else PACKAGE.parents[1] / name


def read_shipped_yaml(file: Path) -> dict[str, Any]:
    return dict(yaml.load(file.read_text(encoding="utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


def code_files(folder: Path) -> list[Path]:
    """Relative to the folder, and without what a plain dbt command leaves in a project."""
    paths = (path.relative_to(folder) for path in folder.rglob("*") if path.suffix in _CODE_SUFFIXES and path.is_file())
    return sorted(path for path in paths if not path.name.startswith(".") and _DBT_LEAVINGS.isdisjoint(path.parts[:-1]))


def hash_code(*folders: Path) -> str:
    digest = hashlib.sha256()
    for folder in folders:
        for path in code_files(folder):
            digest.update(path.as_posix().encode() + (folder / path).read_bytes())
    return digest.hexdigest()


@cache
def library_digest() -> str:
    """Differs once our code, or a library that reads files or keeps time, has changed."""
    releases = [version(name) for name in ("duckdb", "pyarrow", "python-calamine", "tzdata")]
    return hashlib.sha256(repr([hash_code(PACKAGE, data_folder("data_contracts")), releases]).encode()).hexdigest()
