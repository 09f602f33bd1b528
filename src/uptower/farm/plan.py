"""The `plan` block of `farm.yml`. The day shift's hours, wave limit and travel time are those of `night_shifts`."""

from datetime import datetime
from typing import Literal, get_args

from pydantic import Field, NonNegativeFloat, PositiveFloat

from uptower.support.yaml_models import Settings

MOST_VEHICLES = 30
Weekday = Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
WEEKDAYS: tuple[Weekday, ...] = get_args(Weekday)


class VehicleSettings(Settings):
    seats: int = Field(ge=1, le=200)
    """For technicians."""
    travel_h: float | None = Field(default=None, ge=0, le=5)
    """Its own time each way."""
    wave_limit_m: PositiveFloat | None = None
    """Its own wave limit."""
    cost_per_trip: NonNegativeFloat = 0
    """For each day on which it goes out."""


class Effort(Settings):
    hours: float | None = Field(default=None, gt=0, le=1000)
    """On the turbine. Default: from the record."""
    technicians: int | None = Field(default=None, ge=1, le=100)
    """In the team. Default: from the record."""
    needs_crane: bool | None = None
    """Whether it needs a crane or a jack-up vessel. Default: from the record."""


class Tides(Settings):
    high_waters: list[datetime] = Field(default_factory=list)
    """Local times of high water, from a tide table. Others are counted from the nearest, 12.42 hours apart."""
    restricted_h: float = Field(default=7, ge=2, le=12.42)
    """For how long round each high water a `restricted` turbine can be reached."""
    severe_h: float = Field(default=4, ge=2, le=12.42)
    """The same for a `severe` one."""


class PlanSettings(Settings):
    vehicles: dict[str, VehicleSettings] = Field(default_factory=dict, max_length=MOST_VEHICLES)
    """By name. Default: one vessel of 12 seats, or ashore one van of 3, half an hour away."""
    technicians: int | None = Field(default=None, ge=1, le=2000)
    """How many there are each day. Default: as on the record's busy days, else all seats."""
    working_days: list[Weekday] | None = Field(default=None, min_length=1)
    """Default: all offshore, else `mon` to `fri`."""
    climbing_limit_ms: PositiveFloat = 15
    """The highest wind at the hub in which crews climb."""
    hub_height_m: float = Field(default=100, ge=10, le=300)
    """To which a forecast's wind is scaled."""
    transfer_min: float = Field(default=15, ge=0, le=120)
    """To put one team on a turbine, or take it off."""
    inspections: Effort = Effort()
    """The effort of an inspection."""
    repairs: dict[str, Effort] = Field(default_factory=dict)
    """The effort of a repair, by component or assembly."""
    crane_notice_days: int = Field(default=28, ge=0, le=730)
    """How long it takes to get a crane or a jack-up. No such job is due sooner."""
    tides: Tides = Tides()
    time_limit_s: float = Field(default=8, gt=0, le=3600)
    """For the search."""
