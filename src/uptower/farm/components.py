"""The `components` and `diagnostics` blocks of `farm.yml`."""

from typing import Annotated, Any, ClassVar, Literal, NamedTuple, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from uptower.errors import suggest
from uptower.farm.life_models import Band, CrackGrowth, Exponential, Fleet
from uptower.farm.sources import Pattern, Texts
from uptower.support.yaml_models import Settings

Share = Annotated[float, Field(ge=0, le=1)]


class Watch(NamedTuple):
    """How a signal is summed up. A reading outside `lowest` up to `highest` is a sensor's fault."""

    lowest: float = 0
    highest: float = 1e15
    is_counter: bool = False
    frozen_after_h: int | None = None
    is_temperature: bool = False


class AgentSettings(Settings):
    """Written in full, or as just its list of signals."""

    watch: ClassVar[Watch] = Watch()

    signals: Texts = Field(min_length=1)
    """The SCADA columns that it watches."""
    sure_at: PositiveFloat | None = None
    """The deviation at which an expert is so sure of a fault."""
    certainty: float = Field(default=0.9, gt=0, lt=1)
    """How sure that is."""
    first_detections: NonNegativeFloat | None = None
    """How many past faults it saw first. These set the first confidence; otherwise shares are equal."""
    trip_at: float | dict[str, float] | None = None
    """The reading at which it alarms or trips, for all its signals or by signal. It gives a life from SCADA alone."""

    def trip_level(self, signal: str) -> float | None:
        return self.trip_at.get(signal) if isinstance(self.trip_at, dict) else self.trip_at

    @model_validator(mode="after")
    def _trips_its_own_signals(self) -> Self:
        for name in sorted(set(self.trip_at) - set(self.signals)) if isinstance(self.trip_at, dict) else ():
            raise ValueError(
                f"`trip_at` names `{name}`, which is not among its `signals`. {suggest(name, self.signals)}"
            )
        return self

    @model_validator(mode="before")
    @classmethod
    def _from_signals(cls, given: Any) -> Any:
        return {"signals": given} if isinstance(given, list | str) else given


class Temperature(AgentSettings):
    watch = Watch(-45, 200, frozen_after_h=72, is_temperature=True)


class OilParticles(AgentSettings):
    watch = Watch(is_counter=True)


class Vibration(AgentSettings):
    kind: Literal["level", "trend"] = "level"
    """For vibration: whether it is judged by its level or by its trend."""
    levels: dict[int, Share] = Field(default={0: 0, 1: 0.2, 2: 0.4, 3: 0.6, 4: 0.8, 5: 1}, min_length=2)
    """For vibration by `level`: the verdict at each level."""


class Costs(Settings):
    """What it costs to inspect a component, to repair it in time, and to have it fail."""

    inspection: NonNegativeFloat
    repair: NonNegativeFloat
    failure: PositiveFloat

    @model_validator(mode="after")
    def _failing_costs_more(self) -> Self:
        if self.failure <= self.repair:
            raise ValueError("`failure` must cost more than `repair`, or there is nothing to prevent. Correct them.")
        return self


class Component(Settings):
    """A watched part: its diagnostic agents, its life models and its costs."""

    temperature: Temperature | None = None
    """An agent: its list of signals, or a block."""
    oil_particles: OilParticles | None = None
    """Likewise."""
    vibration: Vibration | None = None
    """Likewise."""
    exponential: Exponential | None = None
    """A life model; `{}` takes its defaults."""
    fleet: Fleet | None = None
    """Likewise."""
    crack_growth: CrackGrowth | None = None
    """Likewise."""
    findings: dict[str, Band] = Field(default_factory=dict)
    """In place of the default degradation matrix, as in `{Clean: [0, 0.2], Pitted: [0.2, 0.6]}`."""
    threshold: Annotated[float, Field(gt=0, lt=1)] | Literal["costs"] | None = None
    """Its own alarm threshold, or `costs` for inspection / (failure - repair)."""
    costs: Costs | None = None
    """Of an inspection, a repair in time, and a failure."""
    assembly: str | None = None
    """The assembly whose work orders are its own. Default: what the assembly rules make of its name."""
    replacement_pattern: Pattern | None = None
    """Matches the text of orders that replace it. Default: words such as replaced, with no small part named."""

    @property
    def agents(self) -> dict[str, AgentSettings]:
        return {name: value for name, value in self if isinstance(value, AgentSettings)}

    @property
    def life_models(self) -> list[str]:
        return [name for name, value in self if isinstance(value, Exponential | Fleet | CrackGrowth)]

    @property
    def life_signals(self) -> dict[str, str]:
        """By model."""
        signals = {
            "fleet": self.fleet and self.fleet.signal,
            "crack_growth": self.crack_growth and self.crack_growth.load_signal,
        }
        return {model: signal for model, signal in signals.items() if signal}

    @property
    def signals(self) -> dict[str, Watch]:
        watched = {signal: agent.watch for agent in self.agents.values() for signal in agent.signals}
        return dict.fromkeys(self.life_signals.values(), Watch(lowest=-1e15)) | watched

    @model_validator(mode="before")
    @classmethod
    def _bare_model_has_its_defaults(cls, given: Any) -> Any:
        """`crack_growth:` with nothing after it asks for that model, as `crack_growth: {}` does."""
        if not isinstance(given, dict):
            return given
        return given | {
            name: {} for name in ("exponential", "fleet", "crack_growth") if given.get(name, "absent") is None
        }

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.threshold == "costs" and not self.costs:
            raise ValueError("`threshold: costs` needs `costs`, with `inspection`, `repair` and `failure`. Add them.")
        counts = [agent.first_detections for agent in self.agents.values()]
        if counts.count(None) not in (0, len(counts)) or (counts and set(counts) == {0}):
            raise ValueError("give `first_detections` for every agent, not all 0, or for none.")
        return self


class Diagnostics(Settings):
    """How agents' verdicts are combined, and when that raises or clears an alarm."""

    rule: Literal["mended", "paper"] = "mended"
    """How the agents' verdicts are weighed."""
    threshold: float = Field(default=0.5, gt=0, lt=1)
    """The probability of a fault that is a sign."""
    false_alarms_per_year: float = Field(default=0.25, gt=0, le=12)
    """The allowance of each turbine and component, for its temperatures."""
    persistence_days: int = Field(default=3, ge=1, le=60)
    """Days of signs that raise an alarm."""
    clear_days: int = Field(default=5, ge=1, le=365)
    """Days of quiet that end it."""
