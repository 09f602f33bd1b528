"""The week's shifts and vehicles, and the hours that weather and tide leave on site."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

import numpy as np

from uptower.planning.outlook import CASES, Outlook, longest_spell
from uptower.support.arrays import Floats

DAYS = 7
LEFT_OUT_DAYS = 10.5
"""A job that the week does not see done is taken to be done in the middle of the next."""
TIDE_H = 12.4206
_SHUFFLE = 37
"""Prime to the number of cases, so that an unknown tide does not go with the weather."""


class Vehicle(NamedTuple):
    name: str
    seats: int
    travel_h: float
    wave_limit_m: float
    cost_per_trip: float


class Shift(NamedTuple):
    """`lengths_h` is how much of each of its clock hours lies in it. `high_water_h` counts from its start."""

    day: date
    days_ahead: int
    lengths_h: Floats
    wind: Outlook
    waves: Outlook
    high_water_h: float = np.nan


@dataclass(frozen=True)
class WeekResources:
    """`power_share` is a turbine's at a wind, and `usual_share` its mean at this time of year."""

    shifts: Sequence[Shift]
    vehicles: Sequence[Vehicle]
    technicians: int
    transfer_h: float
    climbing_limit_ms: float
    power_share: Callable[[Floats], Floats]
    usual_share: float

    def on_site_h(self, shift: Shift, vehicle: Vehicle, view: str, tide_open_h: float = TIDE_H) -> Floats:
        """From the first transfer to the last, by the outlook's `cases` or as `stated`. Unknown weather stops nobody.

        A tidal turbine is reached for `tide_open_h` round each high water. A team may stay on it through a low one. An
        unknown tide stands at another hour in each case.
        """
        wind, waves = getattr(shift.wind, view), getattr(shift.waves, view)
        start, end = longest_spell((wind > self.climbing_limit_ms) | (waves > vehicle.wave_limit_m), shift.lengths_h)
        first, last = start + vehicle.travel_h, end - vehicle.travel_h
        if tide_open_h >= TIDE_H or (np.isnan(shift.high_water_h) and view == "stated"):
            return last - first
        any_hour = TIDE_H * (np.arange(CASES) * _SHUFFLE % CASES) / CASES
        opens = (any_hour if np.isnan(shift.high_water_h) else shift.high_water_h) - tide_open_h / 2
        into_first, into_last = (first - opens) % TIDE_H, (last - opens) % TIDE_H
        first = np.where(into_first > tide_open_h, first + TIDE_H - into_first, first)
        return np.asarray(last - np.maximum(into_last - tide_open_h, 0) - first)

    def share(self, shift: Shift) -> float:
        return float(self.power_share(shift.wind.cases).mean()) if shift.wind.is_known else self.usual_share

    def longest_visit_h(self, tide_open_h: float = TIDE_H) -> float:
        """On a calm day, with one other team aboard."""
        shift_h = min(shift.lengths_h.sum() for shift in self.shifts)
        on_site_h = shift_h - 2 * min(vehicle.travel_h for vehicle in self.vehicles)
        return float((on_site_h if tide_open_h >= TIDE_H else min(on_site_h, tide_open_h)) - 3 * self.transfer_h)
