"""The whole of `farm.yml`."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import ByteSize, Field, PositiveFloat, ValidationInfo, field_validator, model_validator

from uptower.errors import suggest
from uptower.farm.components import Component, Diagnostics, Watch
from uptower.farm.contracts import Column, InputContract, contract
from uptower.farm.duties import PermittedCap, Routine
from uptower.farm.energy import AvailabilityContract, LostEnergy, WarrantedCurve
from uptower.farm.failures import (
    BUILT_IN_DEFINITIONS,
    FAULT_EPISODE,
    AssemblyRule,
    Definition,
    OwnDefinition,
    TaskTypes,
    WorkSettings,
    taxonomy,
)
from uptower.farm.logistics import Crane, Spare
from uptower.farm.night_shifts import NightShifts
from uptower.farm.notices import Notices
from uptower.farm.plan import PlanSettings
from uptower.farm.presets import with_preset_rules
from uptower.farm.shifts import Hour
from uptower.farm.source_lists import Sources
from uptower.farm.sources import Codes, OneOrMore, Source, Texts, Zone
from uptower.support.workdir import find_farm_file
from uptower.support.yaml_models import Settings, read_yaml, validate

DECISIONS_FILE = "decisions.csv"
ANSWERS_FOLDER, ANSWER_SUFFIXES = "decisions", (".csv", ".xlsx", ".xlsm", ".xls", ".ods")
IceCategory = Literal["out_of_environmental_specification", "force_majeure", "requested_shutdown", "forced_outage"]


class Quality(Settings):
    max_bad_share: float = Field(default=0.1, ge=0, le=1)
    """The share of a file's rows, or of its main readings, that may be bad before the run stops."""
    min_completeness: float = Field(default=0.9, ge=0, le=1)
    """The share of a turbine's month of SCADA below which there is a warning."""


class Downtime(Settings):
    """When a turbine that makes no power should have, and when SCADA overrules a log: see docs/downtime.md."""

    stop_wind_ms: float = Field(default=5.0, gt=0)
    """A turbine with no power at this nacelle wind speed is inferred to be stopped."""
    stop_weather_wind_ms: float = Field(default=8.0, gt=0)
    """Likewise at this `weather` wind speed, where neither the nacelle nor the neighbours can tell."""
    stop_neighbour_share: float = Field(default=0.15, gt=0, le=1)
    """Likewise when the producing turbines average this share of rated power."""
    cut_in_wind_ms: float = Field(default=4.0, ge=0)
    """Below this nacelle wind speed, time that is not ready and that no stop timer counts is a calm."""
    lasting_stop_h: float = Field(default=1.0, gt=0)
    """For how long SCADA must show a stop to overrule a log that lacks it."""
    lasting_production_h: float = Field(default=0.5, gt=0)
    """For how long it must show production to overrule a logged stop."""
    log_has_last_word: bool = False
    """Keeps the log's account, to match an operator's books. Disagreements are still listed."""
    ice_stops_as: IceCategory | None = None
    """The category to reallocate probable ice stops to. Default: they keep their own."""


class HazardSettings(Settings):
    select: bool = False
    """Choose the model's terms by PSIS-LOO. It takes minutes."""
    assemblies: Texts = Field(default_factory=list)
    """Assemblies to fit a model of their own for."""


class QuietAfter(Settings):
    """Hours with no new row after which a source has gone quiet."""

    scada: PositiveFloat = 48
    weather: PositiveFloat = 48
    prices: PositiveFloat = 48
    meter: PositiveFloat = 24 * 75
    events: PositiveFloat = 24 * 14
    work_orders: PositiveFloat = 24 * 45
    transfers: PositiveFloat = 24 * 45
    inspections: PositiveFloat = 24 * 400


class Timing(Settings):
    daily_at: Hour = 5
    """The local time of the daily run, as `05:30` or 5.5."""
    settle_s: float = Field(default=60.0, ge=0)
    """How long changed files must stay as they are before a run starts."""


class Automation(Timing):
    quiet_after_h: QuietAfter = QuietAfter()
    """By table, the age of its latest row at which it has gone quiet."""


class FarmSettings(Settings):
    name: str = "Wind farm"
    """Shown in the report."""
    timezone: Zone
    """The site's zone: for months, shifts, the schedule, and stamps without an offset."""
    sources: Sources
    """A list of sources for each input table."""
    currency: str = ""
    """Shown beside money; nothing is converted."""
    price_per_mwh: float = Field(default=120.0, ge=0)
    """The value of energy, where `prices` gives none. Unless it is set, it is called assumed."""
    simulated: bool = False
    """Marks the data as simulated wherever it shows."""
    offshore: bool | None = None
    """Whether published offshore rates serve as its prior. Default: whether the data has waves, tides or water depths."""
    seed: int = Field(default=1, ge=0, lt=2**32)
    """Seeds every sampler."""
    memory_limit: ByteSize = Field(default=ByteSize(4 * 10**9), ge=2 * 10**9)
    """What a run aims to stay under, such as `8GB`. Beyond its share the database spills to the work folder."""
    quality: Quality = Quality()
    downtime: Downtime = Downtime()
    lost_energy: LostEnergy = LostEnergy()
    warranted_curves: Annotated[list[WarrantedCurve], OneOrMore] = Field(default_factory=list)
    """The maker's power curves. They are drawn on the turbines' pages, and move no figure."""
    contracts: dict[str, AvailabilityContract] = Field(default_factory=dict)
    """Availability contracts, by name."""
    turbine_aliases: dict[str, Texts] = Field(default_factory=dict)
    """Other names that files use, as in `{T01: [1001, Unit A]}`. The `alias` column of `turbines` does the same.
    Under `all`, the names of the whole site."""
    task_types: TaskTypes = TaskTypes()
    """The site's task types, listed under their kinds. The kinds' own names need no entry."""
    visit_codes: Codes = Field(default_factory=list)
    """Log codes that mean someone was on site."""
    mandatory_codes: Codes = Field(default_factory=list)
    """Log codes that must be dealt with within a week, such as an obstacle light's."""
    noise_codes: Codes = Field(default_factory=list)
    """Log codes whose warnings and repeats are no job."""
    routines: dict[str, Routine] = Field(default_factory=dict)
    """Work that recurs, by name."""
    permitted_caps: list[PermittedCap] = Field(default_factory=list)
    """Noise modes, bat modes and the like. Their loss is curtailment, and no job."""
    cranes: dict[str, Crane] = Field(default_factory=dict)
    """Cranes and jack-up vessels that can be hired, by name."""
    spares: dict[str, Spare] = Field(default_factory=dict)
    """The parts to hold, by component or assembly."""
    work: WorkSettings = WorkSettings()
    failure_definitions: dict[str, OwnDefinition] = Field(default_factory=dict)
    """Your own, by name. Of the built-in names, only `fault_episode` may be taken."""
    failure_definition: str | None = None
    """The definition that feeds the models. Default: `baseline` where visits show repairs, else `fault_episode`."""
    assembly_rules: list[AssemblyRule] = Field(default_factory=list)
    """Your own rules, tried first. `{preset: NAME}` stands for a preset's rules."""
    hazard: HazardSettings = HazardSettings()
    diagnostics: Diagnostics = Diagnostics()
    night_shifts: NightShifts = NightShifts()
    plan: PlanSettings = PlanSettings()
    automation: Automation = Automation()
    notices: Notices = Notices()
    components: dict[str, Component] = Field(default_factory=dict)
    """The parts that are watched, by name."""

    @field_validator("assembly_rules", mode="before")
    @classmethod
    def _take_rules_from_presets(cls, given: Any, info: ValidationInfo) -> Any:
        return list(with_preset_rules(given, (info.context or {}).get("folder"))) if isinstance(given, list) else given

    @model_validator(mode="after")
    def _has_something_to_analyse(self) -> Self:
        if not (self.sources.of("scada") or self.sources.of("events")):
            raise ValueError("`sources` has neither `scada` nor `events`. Add one of them.")
        return self

    @model_validator(mode="after")
    def _definitions_are_clear(self) -> Self:
        for name in self.failure_definitions.keys() & BUILT_IN_DEFINITIONS.keys() - {FAULT_EPISODE}:
            raise ValueError(f"`failure_definitions.{name}` is built in. Give yours another name, and `base: {name}`.")
        if self.failure_definition not in (None, *self.definitions()):
            advice = suggest(str(self.failure_definition), self.definitions())
            raise ValueError(f"`failure_definition`: there is no definition `{self.failure_definition}`. {advice}")
        return self

    @model_validator(mode="after")
    def _assemblies_are_known(self) -> Self:
        known = dict.fromkeys([*taxonomy(), *(rule.assembly for rule in self.assembly_rules)])
        for name, component in self.components.items():
            if component.assembly not in (None, *known):
                advice = suggest(str(component.assembly), known)
                raise ValueError(f"`components.{name}.assembly`: `{component.assembly}` is no assembly. {advice}")
        for block, names in (("plan.repairs", self.plan.repairs), ("spares", self.spares)):
            for name in names.keys() - known - self.components.keys():
                advice = suggest(name, [*self.components, *known])
                raise ValueError(f"`{block}.{name}`: that is no component or assembly. {advice}")
        for name, crane in self.cranes.items():
            for lifted in set(crane.components) - self.components.keys():
                advice = suggest(lifted, self.components)
                raise ValueError(f"`cranes.{name}.components`: `{lifted}` is not under `components`. {advice}")
        return self

    @property
    def database_memory(self) -> str:
        """DuckDB's part of `memory_limit`. The rest is for Python's libraries, and for what DuckDB does not count."""
        return f"{int(0.7 * (self.memory_limit - 1.2e9) / 1e6)}MB"

    @property
    def is_price_set(self) -> bool:
        """No dump of the settings shows it, so a key that is made from them takes it in too."""
        return "price_per_mwh" in self.model_fields_set

    @property
    def has_source(self) -> dict[str, bool]:
        """By input table."""
        return {table: bool(sources) for table, sources in self.sources}

    def definitions(self) -> dict[str, Definition]:
        return {name: Definition(**rules) for name, rules in BUILT_IN_DEFINITIONS.items()} | self.failure_definitions

    def signals(self) -> dict[str, Watch]:
        """The SCADA columns that `components` names."""
        return {name: watch for component in self.components.values() for name, watch in component.signals.items()}

    def contract(self, table: str) -> InputContract:
        """The table's contract. SCADA's also holds the signals that `components` names, as `signal_<n>`."""
        base = contract(table)
        if table != "scada":
            return base
        signals = {
            f"signal_{number}": Column(
                type="number",
                description=name,
                aliases=(name,),
                frozen_after_h=watch.frozen_after_h,
                is_temperature=watch.is_temperature,
            )
            for number, (name, watch) in enumerate(self.signals().items(), 1)
        }
        return base.model_copy(update={"columns": base.columns | signals})


@dataclass(frozen=True)
class Farm:
    """A `farm.yml` that has been read. Its sources' paths are relative to its folder."""

    path: Path
    settings: FarmSettings

    @property
    def folder(self) -> Path:
        return self.path.parent

    @property
    def own_models(self) -> Path:
        """The folder for the farm's own dbt models. It need not exist."""
        return self.folder / "models"

    @property
    def own_expectations(self) -> list[Path]:
        """The files with the farm's own expectations, each named after its table."""
        files = (self.folder / "expectations").glob("*")
        return sorted(file for file in files if file.suffix in (".yml", ".yaml", ".json") and file.name[0] != ".")


def load_farm(path: Path | str) -> Farm:
    """Reads a `farm.yml`, given that or its folder. Raises `SettingsError` with the line of any mistake."""
    file = find_farm_file(Path(path))
    return Farm(file.absolute(), _with_answers(validate(FarmSettings, *read_yaml(file), file), file.parent))


def _with_answers(settings: FarmSettings, folder: Path) -> FarmSettings:
    """The site's answers are read without being listed."""
    listed = settings.sources.of("decisions")
    suffixes = {file.suffix for file in folder.glob(f"{ANSWERS_FOLDER}/*") if file.name[0] not in "~."}
    patterns = [DECISIONS_FILE] * (folder / DECISIONS_FILE).exists()
    patterns += [f"{ANSWERS_FOLDER}/*{suffix}" for suffix in sorted(suffixes) if suffix.lower() in ANSWER_SUFFIXES]
    found = [Source(path=pattern) for pattern in patterns if all(source.path != pattern for source in listed)]
    if not found:
        return settings
    return settings.model_copy(update={"sources": settings.sources.model_copy(update={"decisions": [*listed, *found]})})
