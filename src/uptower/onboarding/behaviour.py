"""Whether a column's values behave like what its heading says. `None` means that they are too few or too even to tell."""

import numpy as np
import pandas as pd

LEAST_ROWS = 60
PRODUCING_SHARE = 0.02
"""Of a turbine's usual top."""
USUAL_WINDS_MS = (2.5, 16)
"""A site's median wind lies between these. A deviation is smaller, and a direction larger."""
LEAST_WIND_RANGE_MS, STORM_MS = 2, 40
LEAST_RANK_CORRELATION = 0.6
RATED_WIND_MS, STORM_CONTROL_MS = 14, 22
PLATEAU_WIDTH, LEAST_PLATEAU_SHARE = 0.05, 0.25
"""In winds between those two, this share of the readings lie so near the top, even where caps are common."""
WIND_BANDS, LEAST_TOP_BAND_SHARE = 10, 0.7
"""A deviation falls again in the strongest winds. Power stays at this share of its best."""
MOST_DRAWN_SHARE, MOST_DRAWING_ROWS = 0.15, 0.1
LEAST_COUNTER_ROWS, LEAST_RISING_SHARE = 20, 0.95
LEAST_SCATTER = 0.002
"""Of the top, between readings at the same wind. A model has less."""


def as_shares(power: pd.Series, turbines: pd.Series) -> pd.Series:
    """Of each turbine's usual top, which a stray reading or a marker does not set."""
    tops = power.groupby(turbines).transform(lambda own: own[own <= highest_usual(own)].quantile(0.99))
    return (power / tops.where(tops > 0)).where(lambda share: share < 1.5)


def highest_usual(power: pd.Series) -> float:
    """Real readings lie close together. A few values far above all others are markers or spikes."""
    wide_gap, few = 1.3, 0.1
    levels = np.unique(power[power > 0])
    below_gaps = np.flatnonzero(levels[1:] > wide_gap * levels[:-1])
    below_gaps = below_gaps[len(levels) - 1 - below_gaps <= few * below_gaps]
    return float(levels[below_gaps[0]]) if len(below_gaps) else np.inf


def is_counter(values: pd.Series, turbines: pd.Series) -> bool:
    """It hardly ever falls, but for a reset or a turbine's own use."""
    steps = values.groupby(turbines).diff().dropna()
    usual_rise = steps.quantile(0.9)
    return bool(
        len(steps) >= LEAST_COUNTER_ROWS
        and usual_rise > 0
        and (steps >= -PRODUCING_SHARE * usual_rise).mean() >= LEAST_RISING_SHARE
    )


def is_wind(speeds_ms: pd.Series) -> bool | None:
    """Zeros and markers say nothing."""
    known = speeds_ms[(speeds_ms > 0) & (speeds_ms.map(speeds_ms.value_counts(normalize=True)) < 0.1)]
    return None if len(known) < LEAST_ROWS else bool(USUAL_WINDS_MS[0] <= known.median() <= USUAL_WINDS_MS[1])


def is_one_sided(shares: pd.Series) -> bool:
    """Reactive power swings both ways. A marker, which repeats, says nothing."""
    return bool(shares[shares < -MOST_DRAWN_SHARE].nunique() <= MOST_DRAWING_ROWS * max(shares.nunique(), LEAST_ROWS))


def follows_wind(shares: pd.Series, speeds_ms: pd.Series) -> bool | None:
    """Power rises with the wind along a curve, and flattens at a rating."""
    running = _running(shares, speeds_ms)
    wind, power = running["wind"], running["power"]
    if len(running) < LEAST_ROWS or wind.quantile(0.95) - wind.quantile(0.05) < LEAST_WIND_RANGE_MS:
        return None
    if power.quantile(0.95) - power.quantile(0.05) < PLATEAU_WIDTH:
        return None
    rising, strong = running[wind < RATED_WIND_MS], power[wind.between(RATED_WIND_MS, STORM_CONTROL_MS)]
    rises = len(rising) < LEAST_ROWS or rising.corr("spearman").iloc[0, 1] >= LEAST_RANK_CORRELATION
    bands = power.groupby(pd.qcut(wind, WIND_BANDS, duplicates="drop"), observed=True).quantile(0.75)
    is_flat = (
        len(strong) < LEAST_ROWS or (abs(strong - strong.quantile(0.9)) <= PLATEAU_WIDTH).mean() >= LEAST_PLATEAU_SHARE
    )
    return bool(rises and bands.iloc[-1] >= LEAST_TOP_BAND_SHARE * bands.max() and is_flat)


def is_modelled(shares: pd.Series, speeds_ms: pd.Series) -> bool:
    """A model gives one power for one wind, and never stands still in a good one."""
    running = _running(shares, speeds_ms).sort_values("wind")
    if len(running) < LEAST_ROWS:
        return False
    ever_stands = (shares[speeds_ms.between(running["wind"].median(), STORM_CONTROL_MS)] <= PRODUCING_SHARE).any()
    return bool(not ever_stands and running["power"].diff().quantile(0.05) > -LEAST_SCATTER)


def _running(shares: pd.Series, speeds_ms: pd.Series) -> pd.DataFrame:
    """A frozen feed counts once."""
    both = pd.DataFrame({"power": shares, "wind": speeds_ms})
    is_running = (shares > PRODUCING_SHARE) & speeds_ms.between(0, STORM_MS, inclusive="right")
    return both[is_running & (both != both.shift()).any(axis=1)]
