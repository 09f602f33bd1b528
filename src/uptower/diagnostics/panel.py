"""A signal's daily readings as arrays of turbine by day."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from uptower.support.arrays import Floats

MIN_HOURS = 3
"""A day with less running says nothing of a component."""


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


def median(values: Floats) -> Floats:
    """Along the last axis, leaving out NaN. NumPy's own is slow on many short rows, and warns of empty ones."""
    if not values.shape[-1]:
        return np.full(values.shape[:-1], np.nan)
    ordered, count = np.sort(values), np.isfinite(values).sum(axis=-1, keepdims=True)
    middles = (np.take_along_axis(ordered, np.maximum(place, 0), -1) for place in ((count - 1) // 2, count // 2))
    return np.asarray(sum(middles))[..., 0] / 2
