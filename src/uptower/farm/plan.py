"""The `plan` block of `farm.yml`. The day shift's hours, wave limit and travel time are those of `night_shifts`."""

from typing import Literal, get_args

from pydantic import Field, NonNegativeFloat, PositiveFloat

from uptower.support.yaml_models import Settings

MOST_VEHICLES = 30
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


class Vehicle(Settings):
    seats: int = Field(ge=1, le=200)
    travel_h: float | None = Field(default=None, ge=0, le=5)
    wave_limit_m: PositiveFloat | None = None
    cost_per_trip: NonNegativeFloat = 0


class Effort(Settings):
    hours: float | None = Field(default=None, gt=0, le=1000)
    technicians: int | None = Field(default=None, ge=1, le=100)
    needs_crane: bool | None = None


class Plan(Settings):
    vehicles: dict[str, Vehicle] = Field(default_factory=dict, max_length=MOST_VEHICLES)
    technicians: int | None = Field(default=None, ge=1, le=2000)
    working_days: list[Weekday] | None = Field(default=None, min_length=1)
    climbing_limit_ms: PositiveFloat = 15
    hub_height_m: float = Field(default=100, ge=10, le=300)
    transfer_min: float = Field(default=15, ge=0, le=120)
    inspections: Effort = Effort()
    repairs: dict[str, Effort] = Field(default_factory=dict)
    time_limit_s: float = Field(default=8, gt=0, le=3600)
