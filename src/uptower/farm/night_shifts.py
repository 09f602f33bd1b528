"""The `night_shifts` block of `farm.yml`. Hours are local, and money is in the farm's currency."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from uptower.farm.shifts import Hour, Month
from uptower.support.yaml_models import Settings


class NightShifts(Settings):
    """Shift hours, wave limits, crews and wages for the night-shift case."""

    months: list[Month] | None = None
    """In which the site already works nights. Default: those with night visits."""
    day_start: Hour = 7
    """The day shift's local start, as `07:30` or 7.5. Shifts include travel."""
    day_end: Hour = 19
    """Its end."""
    night_start: Hour = 22
    """The night shift's start."""
    night_end: Hour = 7
    """Its end."""
    wave_limit_m: PositiveFloat = 1.3
    """By night."""
    day_wave_limit_m: PositiveFloat = 1.5
    """By day."""
    travel_h: float | None = Field(default=None, ge=0, le=5)
    """Each way. Default: `distance_to_port_km` at 20 knots, else 1."""
    crews: list[Annotated[int, Field(ge=1, le=100)]] = Field(default=[6, 9, 12], min_length=1, max_length=10)
    """Crew sizes to compare."""
    wage_per_h: NonNegativeFloat = 20
    """A week costs (crew + support) * wage * premium * hours * 7."""
    night_premium: NonNegativeFloat = 0.5
    """As a share of the wage."""
    support_staff: int = Field(default=4, ge=0)
    """Who are paid for each night beside the crew."""
    paid_h: float = Field(default=12.0, gt=0, le=24)
    """For each night."""
    vessel_day_rate: NonNegativeFloat = 1750
    """The charter that a night saves."""
    vessel_credit: Literal["nights_worked", "every_night"] = "nights_worked"
    """For which nights that counts. The thesis has `every_night`."""
    contracted_availability: float = Field(default=0.97, gt=0, lt=1)
    """Technical, over a year."""
    replay: Literal["mended", "thesis"] = "mended"
    """How the record is replayed with nights."""
    form: Literal["paired", "thesis"] = "paired"
    """The model of the weeks."""

    @model_validator(mode="after")
    def _shifts_follow_each_other(self) -> Self:
        if not self.night_end <= self.day_start < self.day_end <= self.night_start:
            raise ValueError(
                "the day must run within one date, and the night from that evening to the next morning. Correct the hours."
            )
        return self
