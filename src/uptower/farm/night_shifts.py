"""The `night_shifts` block of `farm.yml`. Hours are local, and money is in the farm's currency."""

from typing import Annotated, Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from uptower.farm.shifts import Hour, Month
from uptower.support.yaml_models import Settings


class NightShifts(Settings):
    """Shift hours, wave limits, crews and wages for the night-shift case."""

    months: list[Month] | None = None
    day_start: Hour = 7
    day_end: Hour = 19
    night_start: Hour = 22
    night_end: Hour = 7
    wave_limit_m: PositiveFloat = 1.3
    day_wave_limit_m: PositiveFloat = 1.5
    travel_h: float | None = Field(default=None, ge=0, le=5)
    crews: list[Annotated[int, Field(ge=1, le=100)]] = Field(default=[6, 9, 12], min_length=1, max_length=10)
    wage_per_h: NonNegativeFloat = 20
    night_premium: NonNegativeFloat = 0.5
    support_staff: int = Field(default=4, ge=0)
    paid_h: float = Field(default=12.0, gt=0, le=24)
    vessel_day_rate: NonNegativeFloat = 1750
    vessel_credit: Literal["nights_worked", "every_night"] = "nights_worked"
    contracted_availability: float = Field(default=0.97, gt=0, lt=1)
    replay: Literal["mended", "thesis"] = "mended"
    form: Literal["paired", "thesis"] = "paired"

    @model_validator(mode="after")
    def _shifts_follow_each_other(self) -> Self:
        if not self.night_end <= self.day_start < self.day_end <= self.night_start:
            raise ValueError(
                "the day must run within one date, and the night from that evening to the next morning. Correct the hours."
            )
        return self
