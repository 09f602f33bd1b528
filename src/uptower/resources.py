"""Finds the folders that ship with the package."""

from pathlib import Path
from typing import Literal

PACKAGE = Path(__file__).parent


def data_folder(name: Literal["dbt_project", "data_contracts"]) -> Path:
    """A wheel holds the folder inside the package; a checkout holds it at its root."""
    installed = PACKAGE / name
    return installed if installed.is_dir() else PACKAGE.parents[1] / name
