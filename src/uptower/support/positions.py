"""Where turbines stand."""

from typing import Any

import numpy as np
import pandas as pd

_KM_PER_DEGREE = 111.195


def positions_km(turbines: pd.DataFrame) -> Any:
    """East and north on the farm's own flat map, as complex numbers. NaN without a `latitude` or a `longitude`."""
    north, east = (turbines[name].astype(float) for name in ("latitude", "longitude"))
    return _KM_PER_DEGREE * (east * np.cos(np.radians(north.mean())) + 1j * north).to_numpy(complex)


def distances_between(turbines: pd.DataFrame) -> Any:
    """Of each two, in km; without positions, by their places in the list."""
    places = positions_km(turbines)
    if not np.isfinite(places).all():
        places = np.arange(len(places))
    return np.abs(places[:, None] - places)
