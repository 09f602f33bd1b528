"""The chance of a weather window, from the same time of year in the farm's own record. It is no forecast."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from uptower.support.weather_windows import Calendar

SEASON_DAYS = 21
LEAST_DAYS = 20


@dataclass(frozen=True)
class Windows:
    """`on_site_h` is by day of the record, and `starts` are the days that are like today."""

    on_site_h: NDArray[np.float64]
    starts: NDArray[np.int64]

    @classmethod
    def of(cls, waves: pd.Series, calendar: Calendar, today: pd.Timestamp) -> "Windows":
        opens = waves.index[0] + pd.to_timedelta([day.opens for day in calendar.days], "h")
        apart = np.abs((opens.dayofyear.to_numpy() - today.dayofyear + 182) % 365 - 182)
        is_alike = (apart <= SEASON_DAYS) & waves.reindex(opens.floor("h")).notna().to_numpy()
        return cls(np.array([day.last - day.first for day in calendar.days]), np.flatnonzero(is_alike))

    def outlook(self, hours: float, days_left: int) -> tuple[float, float]:
        """The chance of a shift with so many hours on site by the due day, and the mean wait for one in days.

        A start too near the record's end to tell is left out.
        """
        workable = np.flatnonzero(self.on_site_h >= min(hours, max(self.on_site_h.max(), 1)))
        following = np.append(workable, np.inf)[np.searchsorted(workable, self.starts)]
        waits = (following - self.starts)[self.starts + days_left < len(self.on_site_h) - 2]
        if len(waits) < LEAST_DAYS:
            return np.nan, np.nan
        ended = waits[np.isfinite(waits)]
        return float((waits <= days_left).mean()), float(ended.mean()) if len(ended) else np.nan
