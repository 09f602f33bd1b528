"""The settings for work records, failure definitions and assemblies."""

import csv
from functools import cache
from typing import Any, Literal, Self

from pydantic import Field, model_validator

from uptower.errors import suggest
from uptower.farm.sources import Pattern, Texts
from uptower.support.resources import data_folder
from uptower.support.yaml_models import Settings


def task_key(task_type: str) -> str:
    """As the dbt macro `squash` has it; `casefold` would turn ß into ss, which SQL does not."""
    return "".join(filter(str.isalnum, task_type.lower()))


class TaskTypes(Settings):
    corrective: Texts = Field(default_factory=list)
    annual_service: Texts = Field(default_factory=list)
    inspection: Texts = Field(default_factory=list)
    retrofit: Texts = Field(default_factory=list)
    balance_of_plant: Texts = Field(default_factory=list)

    @model_validator(mode="after")
    def _each_has_one_kind(self) -> Self:
        kinds = self.kinds()
        for kind, names in self:
            for name in names:
                if kinds[task_key(name)] != kind:
                    raise ValueError(f'"{name}" is under both `{kind}` and `{kinds[task_key(name)]}`. Keep one.')
        return self

    def kinds(self) -> dict[str, str]:
        """The kind of each squashed task type. The kinds' own names need no entry."""
        return {task_key(kind): kind for kind, _ in self} | {
            task_key(name): kind for kind, names in self for name in names
        }


class WorkSettings(Settings):
    max_visit_h: float = Field(default=14.0, gt=0, le=1000)
    """The longest time from a drop-off to its pick-up."""
    long_stop_h: float = Field(default=6.0, ge=0)
    """A stop this long with no visit is listed."""
    fault_finding_pattern: Pattern = r"fault.?find|trouble.?shoot|diagnos(e|is|tic)|investigat"
    """A regular expression that recognises fault-finding from its text."""
    retrofit_or_service_pattern: Pattern = (
        r"retro.?fit|upgrade|(software|firmware) update|^servic(e|ing)$"
        r"|(annual|yearly|monthly|month|year|scheduled|routine) (service|maintenance)"
    )
    """The same for retrofits and services."""
    jack_up_pattern: Pattern = r"jack.?up|heavy.?lift|\b(juv|hlv)\b"
    """The same for work with a jack-up vessel."""
    manual_restart_pattern: Pattern = (
        r"^((manual|local|on.?site|turbine|wtg) )*(re.?start|reset)( (of )?(the )?(turbine|wtg|on.?site|only))*$"
        r"|\b(manual|local) (re.?start|reset)\b"
    )
    """The same for a manual restart."""
    mandatory_pattern: Pattern = (
        r"statutory|mandatory|consent condition|(aviation|obstacle|obstruction|navigation) light"
    )
    """The same for an open order that must keep its date."""


class Definition(Settings):
    """What counts as a failure: see docs/failures.md."""

    counts: Literal["corrective_work", "material_used", "forced_outage"] = "corrective_work"
    """What a failure is made from."""
    either_transfer: bool = False
    """One acknowledged transfer is enough."""
    with_opportunistic: bool = False
    """Also corrective work in a scheduled stop."""
    with_balance_of_plant: bool = False
    """Also balance-of-plant jobs."""
    without_retrofit_or_service: bool = False
    """Less events whose only corrective jobs read as those."""
    without_fault_finding: bool = False
    """Less events whose only corrective jobs read as fault-finding."""
    without_unassigned: bool = False
    """Less events whose only corrective jobs have no assembly."""
    per_assembly: bool = False
    """One failure for each assembly that was repaired."""
    min_downtime_h: float = Field(default=0.0, ge=0)
    """The least downtime that counts."""
    min_repair_h: float = Field(default=0.0, ge=0)
    """The least repair time that counts."""
    grouping_h: float = Field(default=0.0, ge=0)
    """A turbine's failures within this time of each other are one."""
    group_same_procedure: bool = False
    """Only if they also share their procedure."""
    without_outside_causes: bool = False
    """For `forced_outage`: less the stops that are no component's."""


_ON_WORK = (
    *("either_transfer", "with_opportunistic", "with_balance_of_plant"),
    *("without_retrofit_or_service", "without_fault_finding"),
)
FAULT_EPISODE = "fault_episode"
"""Format 1 had no such definition, so a farm may have its own of this name. That one wins."""
BUILT_IN_DEFINITIONS: dict[str, dict[str, Any]] = {
    "baseline": {},
    **{name: {name: True} for name in (*_ON_WORK, "without_unassigned", "per_assembly")},
    "material_used": {"counts": "material_used", "either_transfer": True},
    "forced_outage": {"counts": "forced_outage"},
    FAULT_EPISODE: {"counts": "forced_outage", "without_outside_causes": True, "grouping_h": 24},
}


class OwnDefinition(Definition):
    base: str = "baseline"
    """The built-in definition that it starts from."""

    @model_validator(mode="before")
    @classmethod
    def _start_from_base(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        base = str(given.get("base", "baseline"))
        if base not in BUILT_IN_DEFINITIONS:
            raise ValueError(f"`{base}` is no built-in definition. {suggest(base, BUILT_IN_DEFINITIONS)}")
        return BUILT_IN_DEFINITIONS[base] | given

    @model_validator(mode="after")
    def _rules_apply(self) -> Self:
        for name in _ON_WORK:
            if self.counts == "forced_outage" and getattr(self, name):
                raise ValueError(f"`{name}` is about work, which `forced_outage` does not look at. Remove it.")
        if self.without_outside_causes and self.counts != "forced_outage":
            raise ValueError("`without_outside_causes` is about stops, so it needs `base: forced_outage`. Add that.")
        return self


@cache
def taxonomy() -> dict[str, str]:
    """Each assembly's subsystem."""
    with (data_folder("dbt_project") / "seeds" / "assemblies.csv").open(encoding="utf-8") as stream:
        return {row["assembly"]: row["subsystem"] for row in csv.DictReader(stream)}


class AssemblyRule(Settings):
    pattern: Pattern
    """A regular expression for the text of an order or a stop."""
    assembly: str
    """The assembly that such a text means."""
    subsystem: str | None = None
    """With this, the assembly may be a new one."""

    @model_validator(mode="after")
    def _assembly_is_known(self) -> Self:
        if self.assembly not in taxonomy() and not self.subsystem:
            advice = suggest(self.assembly, taxonomy())
            raise ValueError(f"`{self.assembly}` is not in the taxonomy. Give it a `subsystem` to add it. {advice}")
        return self
