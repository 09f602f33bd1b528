"""The part of each shift in which the waves let crews work. Times are hours from the start of the wave record."""

from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Span = tuple[float, float]
HOURS_PER_DAY = 24


class ShiftHours(Protocol):
    """Local times of day, and the highest waves in which each shift sails."""

    day_start: float
    day_end: float
    day_wave_limit_m: float
    night_start: float
    night_end: float
    wave_limit_m: float


class AccessWindow(NamedTuple):
    """From `opens` to `closes`, crews can be on turbines from `first` to `last`."""

    opens: float
    closes: float
    first: float
    last: float
    month: int


@dataclass(frozen=True)
class Calendar:
    days: list[AccessWindow]
    nights: list[AccessWindow]

    @classmethod
    def of(cls, waves: pd.Series, zone: str, hours: ShiftHours, travel_h: float) -> "Calendar":
        """`waves` has every hour, in UTC. An hour with no reading is not workable."""
        by_day, by_night = (hours.day_start, hours.day_end), (hours.night_start, HOURS_PER_DAY + hours.night_end)
        return cls(
            _shifts(waves <= hours.day_wave_limit_m, zone, by_day, travel_h),
            _shifts(waves <= hours.wave_limit_m, zone, by_night, travel_h),
        )

    def days_from(self, time: float) -> Iterator[AccessWindow]:
        """The day shifts that close after `time`."""
        return (self.days[n] for n in range(bisect_right(self.days, time, key=lambda day: day.closes), len(self.days)))

    def is_by_night(self, visit: Span) -> bool:
        """A day crew that stays late is not a night shift: the visit must also begin outside the day."""
        day = next(self.days_from(visit[0]), None)
        return day is not None and (visit[0] + visit[1]) / 2 < day.opens


def _shifts(is_calm: pd.Series, zone: str, local_hours: Span, travel_h: float) -> list[AccessWindow]:
    """One a day, from the day before the record to the day after it."""
    origin, calms, shifts = is_calm.index[0], is_calm.to_numpy(bool, na_value=False), []
    dates = pd.date_range(origin.normalize() - timedelta(days=1), periods=len(is_calm) // HOURS_PER_DAY + 3)
    opens, closes = (
        (daily_instants(dates[0], len(dates), hour, zone) - origin) / timedelta(hours=1) for hour in local_hours
    )
    for start, end, month in zip(opens, closes, dates.month, strict=True):
        first, last = _longest_spell(calms, start, end)
        shifts.append(AccessWindow(start, end, first + travel_h, last - travel_h, month))
    return shifts


def _longest_spell(is_calm: NDArray[np.bool_], start: float, end: float) -> Span:
    best, since = (start, start), max(start, 0)
    for hour in range(max(int(np.floor(start)), 0), min(int(np.ceil(end)), len(is_calm))):
        if not is_calm[hour]:
            since = hour + 1
        elif min(hour + 1, end) - since > best[1] - best[0]:
            best = (since, min(hour + 1, end))
    return best


def daily_instants(first_day: datetime, days: int, hour: float, zone: str) -> pd.DatetimeIndex:
    """The UTC instants at which the site's clock shows `hour`, which may pass 24, on each of some days."""
    local = pd.date_range(first_day, periods=days, freq="D") + timedelta(hours=hour)
    return local.tz_localize(zone, ambiguous=np.ones(days, bool), nonexistent="shift_forward").tz_convert(None)
