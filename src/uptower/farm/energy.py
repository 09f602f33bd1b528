"""The settings for lost energy, warranted curves and availability contracts. docs/energy.md and docs/contracts.md explain them."""

from collections import Counter
from datetime import date
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, NonNegativeFloat, model_validator

from uptower.errors import suggest
from uptower.farm.contracts import contract
from uptower.farm.output_contracts import RUNNING_LOSSES
from uptower.farm.sources import Codes, OneOrMore, Texts
from uptower.support.yaml_models import Settings

Method = Literal["neighbour", "farm_mean", "density_curve", "power_curve", "weather_curve", "farm_weather_curve"]
_HIGHEST_WIND_MS, _LEAST_RATING_KW = 75, 20
_NO_STOPS = ("generating", "information_unavailable")


class LostEnergy(Settings):
    methods: Annotated[list[Method], OneOrMore] = Field(default_factory=list)
    """Those to try first. The others follow in their usual order."""
    run_up_min: float = Field(default=0, ge=0, le=120)
    """A stop also gets the shortfall of the intervals that begin so soon after it."""

    @property
    def order(self) -> list[str]:
        """Those that are not named follow in their usual order."""
        return list(dict.fromkeys([*self.methods, *get_args(Method)]))


class WarrantedCurve(Settings):
    points: list[tuple[NonNegativeFloat, NonNegativeFloat]] = Field(min_length=2)
    """Pairs of a wind speed in m/s and a power in kW, as in `[[3, 0], [8, 900], [13, 2050]]`."""
    turbines: Texts = Field(default_factory=list)
    """Default: all that no other curve names."""

    @model_validator(mode="after")
    def _goes_by_wind(self) -> Self:
        winds = [wind for wind, _ in self.points]
        if winds != sorted(set(winds)) or winds[-1] > _HIGHEST_WIND_MS:
            raise ValueError(
                "`points` must each be a wind speed in m/s and then a power in kW, in rising order of wind."
            )
        if max(power for _, power in self.points) < _LEAST_RATING_KW:
            raise ValueError("`points` give power in kW, but these look like MW or shares. Write 2050 for 2.05 MW.")
        return self


class Views(Settings):
    """What counts against the contractor, for it, and not at all."""

    down: Codes = Field(default_factory=list)
    """Those that count against the contractor."""
    available: Codes = Field(default_factory=list)
    """Those that count for the contractor."""
    left_out: Codes = Field(default_factory=list)
    """Those that do not count."""

    @property
    def views(self) -> list[tuple[str, str]]:
        return [(name, view) for view in Views.model_fields for name in getattr(self, view)]

    @model_validator(mode="after")
    def _each_has_one_view(self) -> Self:
        for name, count in Counter(name for name, _ in self.views).items():
            if count > 1:
                raise ValueError(f"`{name}` is listed twice. Keep it under one of `down`, `available` and `left_out`.")
        return self


class Compensation(Settings):
    """For a contract year."""

    per_mwh: NonNegativeFloat | None = None
    """For each MWh of shortfall."""
    per_point: NonNegativeFloat | None = None
    """For each point of availability below the guarantee, in place of `per_mwh`."""
    cap: NonNegativeFloat | None = None
    """The most for a contract year."""

    @model_validator(mode="after")
    def _has_one_rate(self) -> Self:
        if (self.per_mwh is None) == (self.per_point is None):
            raise ValueError("give one rate: `per_mwh` of shortfall, or `per_point` of availability.")
        return self


class AvailabilityContract(Views):
    basis: Literal["time", "energy"] = "time"
    """What availability is a share of."""
    guarantee: float = Field(gt=0)
    """For the whole farm over a contract year, as a share."""
    starts_on: date | None = None
    """The first contract year's first local day. Default: 1 January of the first year with data."""
    codes: Views = Views()
    """The same three lists, of log codes."""
    service_allowance_h: float | None = Field(default=None, ge=0, le=8784)
    """Hours of `scheduled_maintenance` per turbine and contract year. They are used in order of time, and later ones
    count as down. Default: no limit."""
    compensation: Compensation | None = None

    @model_validator(mode="after")
    def _can_be_worked_out(self) -> Self:
        if self.guarantee > 1:
            raise ValueError(f"`guarantee` is a share of 1. For {self.guarantee:g}%, write {self.guarantee / 100:g}.")
        known = [name for name in contract("events").columns["iec_category"].values if name not in _NO_STOPS]
        for name, _ in self.views:
            if name in RUNNING_LOSSES and self.basis == "time":
                raise ValueError(f"`{name}` loses energy but no time. Remove it, or give `basis: energy`.")
            if name not in (*known, *RUNNING_LOSSES):
                raise ValueError(
                    f"`{name}` is no category of a stop. {suggest(name, known)} A code goes under `codes`."
                )
        return self
