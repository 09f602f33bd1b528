"""The `cranes` and `spares` blocks of `farm.yml`."""

from collections.abc import Mapping

from pydantic import Field, NonNegativeFloat, PositiveFloat

from uptower.farm.sources import Texts
from uptower.support.yaml_models import Settings


class Crane(Settings):
    """A crane or a jack-up vessel that can be hired."""

    mobilisation_cost: NonNegativeFloat
    """For each call."""
    day_rate: NonNegativeFloat
    """For each day on site, whatever the weather."""
    notice_days: int = Field(ge=0, le=730)
    """From the order to its arrival."""
    days_per_job: float = Field(gt=0, le=90)
    """Of workable weather, to replace one part."""
    least_charter_days: float = Field(default=0, ge=0, le=365)
    """The fewest days that are paid for."""
    wind_limit_ms: PositiveFloat = 10
    """The highest wind at the hub in which it lifts."""
    wave_limit_m: PositiveFloat | None = None
    """The highest waves in which it works."""
    components: Texts = Field(default_factory=list)
    """Those that it lifts. Default: all with a life model that no other crane names."""


class Spare(Settings):
    lead_time_days: int = Field(ge=0, le=1095)
    """From the order to the delivery."""
    in_stock: int | None = Field(default=None, ge=0, le=1000)
    """How many the site holds today. A campaign takes it to be none, unless it is given."""
    p_enough: float = Field(default=0.9, ge=0.5, le=0.99)
    """The chance wanted that no failure in the next year has to wait for a part."""


def crane_of(component: str, cranes: Mapping[str, Crane]) -> str | None:
    """The first that names it, else the first that names none."""
    named = [name for name, crane in cranes.items() if component in crane.components]
    return next(iter(named or [name for name, crane in cranes.items() if not crane.components]), None)
