"""The whole of `farm.yml`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Self

from pydantic import Field, model_validator

from uptower.errors import suggest
from uptower.farm.contracts import Column, Contract, contract
from uptower.farm.failures import BUILT_IN_DEFINITIONS, AssemblyRule, Definition, OwnDefinition, TaskTypes, Work
from uptower.farm.sources import Sources, Texts, Zone
from uptower.workdir import find_farm_file
from uptower.yaml_models import Settings, read_yaml, validate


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


class Hazard(Settings):
    select: bool = False
    assemblies: Texts = Field(default_factory=list)


class FarmSettings(Settings):
    name: str = "Wind farm"
    timezone: Zone
    sources: Sources
    simulated: bool = False
    seed: int = Field(default=1, ge=0, lt=2**32)
    quality: Quality = Quality()
    downtime: Downtime = Downtime()
    task_types: TaskTypes = TaskTypes()
    visit_codes: Texts = Field(default_factory=list)
    work: Work = Work()
    failure_definitions: dict[str, OwnDefinition] = Field(default_factory=dict)
    failure_definition: str | None = None
    assembly_rules: list[AssemblyRule] = Field(default_factory=list)
    hazard: Hazard = Hazard()
    components: dict[str, Component] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _has_something_to_analyse(self) -> Self:
        if not (self.sources.scada or self.sources.events):
            raise ValueError("`sources` has neither `scada` nor `events`. Add one of them.")
        return self

    @model_validator(mode="after")
    def _definitions_are_clear(self) -> Self:
        for name in self.failure_definitions.keys() & BUILT_IN_DEFINITIONS.keys():
            raise ValueError(f"`failure_definitions.{name}` is built in. Give yours another name, and `base: {name}`.")
        if self.failure_definition not in (None, *self.definitions()):
            advice = suggest(str(self.failure_definition), self.definitions())
            raise ValueError(f"`failure_definition`: there is no definition `{self.failure_definition}`. {advice}")
        return self

    def definitions(self) -> dict[str, Definition]:
        return {name: Definition(**rules) for name, rules in BUILT_IN_DEFINITIONS.items()} | self.failure_definitions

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
