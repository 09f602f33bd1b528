"""A fleet's YAML file."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, Self

from pydantic import Field, model_validator

from uptower.errors import SettingsError
from uptower.farm.settings import Timing
from uptower.farm.sources import Zone
from uptower.support.yaml_models import Settings, read_yaml, validate


class Member(Settings):
    """Written in full, or as just its path."""

    path: str = Field(min_length=1)
    """A `farm.yml` or its folder, relative to this file."""
    name: str | None = None
    """Default: its folder's."""

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, given: Any) -> Any:
        return {"path": given} if isinstance(given, str) else given

    @property
    def label(self) -> str:
        path = Path(self.path)
        return self.name or (path.parent.name if path.name == "farm.yml" else path.name.removesuffix(".yml")) or "farm"

    @property
    def key(self) -> str:
        """Safe as a folder's and an asset's name."""
        return re.sub(r"[^a-z0-9]+", "_", self.label.lower()).strip("_") or self.label.encode().hex()


class FleetSettings(Settings):
    name: str = "Fleet"
    """Shown in the report."""
    farms: list[Member] = Field(min_length=1)
    """Each as a path, or a block."""
    failure_definition: str | None = None
    """By which the farms are compared. Default: `baseline` or `fault_episode`, whichever more farms support."""
    timezone: Zone = "UTC"
    """Of the schedule."""
    automation: Timing = Timing()

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        keys = [member.key for member in self.farms]
        for member in self.farms:
            if keys.count(member.key) > 1:
                raise ValueError(f'two farms are called "{member.label}". Give each its own `name`.')
        return self


class FarmJob(NamedTuple):
    key: str
    name: str
    farm: Path
    workdir: Path


@dataclass(frozen=True)
class LoadedFleet:
    path: Path
    settings: FleetSettings

    def jobs(self, workdir: Path) -> list[FarmJob]:
        """Each farm has its own work folder, and so its own database and versions."""
        return [
            FarmJob(listed.key, listed.label, self.path.parent / listed.path, workdir / "farms" / listed.key)
            for listed in self.settings.farms
        ]


def find_fleet_file(path: Path) -> Path | None:
    """None if `path` is a farm's."""
    file = path / "fleet.yml" if path.is_dir() and not (path / "farm.yml").exists() else path
    return file if file.is_file() and "farms" in read_yaml(file)[0] else None


def load_fleet(path: Path) -> LoadedFleet:
    file = find_fleet_file(path)
    if file is None:
        raise SettingsError(f"{path}: is no fleet file. It needs `farms`, a list of the paths of their farm.yml.")
    return LoadedFleet(file.absolute(), validate(FleetSettings, *read_yaml(file), file))
