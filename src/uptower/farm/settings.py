"""The whole of `farm.yml`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from uptower.farm.contracts import Column, Contract, contract
from uptower.farm.sources import Sources, Texts, Zone
from uptower.workdir import find_farm_file
from uptower.yaml_models import Settings, read_yaml, validate


class TaskTypes(Settings):
    corrective: Texts = Field(default_factory=list)
    annual_service: Texts = Field(default_factory=list)
    inspection: Texts = Field(default_factory=list)
    retrofit: Texts = Field(default_factory=list)
    balance_of_plant: Texts = Field(default_factory=list)


class Component(Settings):
    temperature: Texts = Field(default_factory=list)


class Quality(Settings):
    max_bad_share: float = Field(default=0.1, ge=0, le=1)
    min_completeness: float = Field(default=0.9, ge=0, le=1)


class Downtime(Settings):
    """When a turbine that makes no power should have: see docs/downtime.md."""

    stop_wind_ms: float = Field(default=5.0, gt=0)
    stop_weather_wind_ms: float = Field(default=8.0, gt=0)
    stop_neighbour_share: float = Field(default=0.15, gt=0, le=1)


class FarmSettings(Settings):
    name: str = "Wind farm"
    timezone: Zone
    sources: Sources
    simulated: bool = False
    seed: int = Field(default=1, ge=0, lt=2**32)
    quality: Quality = Quality()
    downtime: Downtime = Downtime()
    task_types: TaskTypes = TaskTypes()
    failure_definition: str | None = None
    components: dict[str, Component] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _has_something_to_analyse(self) -> Self:
        if not (self.sources.scada or self.sources.events):
            raise ValueError("`sources` has neither `scada` nor `events`. Add one of them.")
        return self

    def contract(self, table: str) -> Contract:
        """The table's contract. SCADA's also holds the signals that `components` names, as `signal_<n>`."""
        base = contract(table)
        if table != "scada":
            return base
        names = dict.fromkeys(name for component in self.components.values() for name in component.temperature)
        signals = {
            f"signal_{number}": Column(type="number", description=name, aliases=(name,), frozen_after_h=72)
            for number, name in enumerate(names, 1)
        }
        return base.model_copy(update={"columns": base.columns | signals})


@dataclass(frozen=True)
class Farm:
    path: Path
    settings: FarmSettings

    @property
    def folder(self) -> Path:
        return self.path.parent


def load_farm(path: Path) -> Farm:
    file = find_farm_file(path)
    return Farm(file.absolute(), validate(FarmSettings, *read_yaml(file), file))
