"""A signal's daily readings as arrays of turbine by day."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from uptower.support.arrays import Floats

Days = NDArray[np.int64]
Flags = NDArray[np.bool_]
MIN_HOURS = 3
"""A day with less running says nothing of a component."""
SD_PER_MEDIAN_DEVIATION = 1.4826


@dataclass(frozen=True)
class Panel:
    """`neighbours` has each turbine's nearest by number. `repairs` has turbine, and the days on which each fault stopped
    it and was repaired, all as numbers."""

    readings: pd.DataFrame
    turbines: pd.Index
    days: pd.DatetimeIndex
    neighbours: NDArray[np.int64]
    repairs: NDArray[np.int64]

    def __getitem__(self, column: str) -> Floats:
        values = np.full((len(self.turbines), len(self.days)), np.nan)
        places = self.turbines.get_indexer(self.readings["turbine"]), self.days.get_indexer(self.readings["day"])
        values[places] = self.readings[column].to_numpy(float, na_value=np.nan)
        return values

    @cached_property
    def spell_starts(self) -> Days:
        """By turbine and day, the first day after its latest repair."""
        starts = np.zeros((len(self.turbines), len(self.days)), np.int64)
        for turbine, _, repaired in self.repairs[self.repairs[:, 2] + 1 < len(self.days)]:
            first = max(repaired + 1, 0)
            starts[turbine, first] = first
        return np.maximum.accumulate(starts, axis=1)

    def among_neighbours(self, values: Floats) -> Floats:
        """By turbine and day, its neighbours' median, if two have a value."""
        theirs = values[self.neighbours].transpose(0, 2, 1)
        return np.where(np.isfinite(theirs).sum(axis=-1) >= 2, median(theirs), np.nan)


def median(values: Floats) -> Floats:
    """Along the last axis, leaving out NaN. NumPy's own is slow on many short rows, and warns of empty ones."""
    if not values.shape[-1]:
        return np.full(values.shape[:-1], np.nan)
    ordered, count = np.sort(values), np.isfinite(values).sum(axis=-1, keepdims=True)
    middles = (np.take_along_axis(ordered, np.maximum(place, 0), -1) for place in ((count - 1) // 2, count // 2))
    return np.asarray(sum(middles))[..., 0] / 2


def robust_sd(values: Floats) -> Floats:
    """Along the last axis."""
    return SD_PER_MEDIAN_DEVIATION * median(np.abs(values - median(values)[..., None]))


def days_among_last(flags: Flags, days: int) -> Days:
    """By turbine and day, how many of so many days up to it are flagged."""
    counts = np.cumsum(flags.astype(np.int64), axis=1)
    counts[:, days:] = counts[:, days:] - counts[:, :-days]
    return counts
