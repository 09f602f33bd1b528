"""The `routines` and `permitted_caps` blocks of `farm.yml`: what a site has to do, and what it may."""

from datetime import date
from typing import Self

from pydantic import Field, NonNegativeFloat, model_validator

from uptower.farm.shifts import Hour, Month
from uptower.farm.sources import Pattern, Texts
from uptower.support.yaml_models import Settings


class Routine(Settings):
    every_months: int = Field(ge=1, le=600)
    """From the last one that was done."""
    pattern: Pattern | None = None
    """Matches the type, procedure or description of its orders. Default: those whose type or procedure is its name."""
    turbines: Texts = Field(default_factory=list)
    """Default: all."""
    first_due: date | None = None
    """For a turbine with none on record."""
    early_days: int = Field(default=30, ge=0, le=365)
    """How long before its date it is listed, and may be done."""
    hours: float | None = Field(default=None, gt=0, le=1000)
    """On the turbine. Default: as for an inspection."""
    technicians: int | None = Field(default=None, ge=1, le=100)
    """In the team. Default: as for an inspection."""
    is_mandatory: bool = False
    """Whether the law, a consent or a contract sets its date."""


class PermittedCap(Settings):
    turbines: Texts = Field(default_factory=list)
    """Default: all."""
    hours: tuple[Hour, Hour] = (0, 24)
    """The local times from and to which it holds, as `["22:00", "06:00"]`."""
    months: list[Month] = Field(default_factory=list)
    """Default: all."""
    first_day: date | None = None
    """From when it is permitted."""
    last_day: date | None = None
    """Until when."""
    down_to_kw: NonNegativeFloat = 0
    """Its level. A cap that is clearly lower is still a derate."""

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if self.hours[0] == self.hours[1]:
            raise ValueError("`hours` begin and end at the same time. Leave them out for the whole day.")
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValueError("`last_day` is before `first_day`. Swap them.")
        return self
