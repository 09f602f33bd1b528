"""Hazard-ratio curves, and what can be said of them."""

from itertools import groupby

import numpy as np
import pandas as pd

from uptower.reliability.hazard.fit import HazardFit
from uptower.support.conventions import TAIL

CURVE_COLUMNS = ["effect", "days_since", "hazard_ratio", "low", "high"]
SPELL_COLUMNS = [
    "effect",
    "direction",
    "from_day",
    "to_day",
    "crosses_one_on_day",
    "peak_day",
    "hazard_ratio",
    "low",
    "high",
]


def hazard_curves(fit: HazardFit) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The curves, with their median and pointwise interval, and the spells in which the hazard is raised or lowered.

    Somewhere in a spell, a band that holds the whole curve with 90% probability must exclude 1. Pointwise intervals
    alone would find an effect in many farms that have none. The day on which the curve crosses 1 is given only between
    two such spells.
    """
    curves: list[tuple[object, ...]] = []
    spells = []
    for effect, spline in fit.design.splines.items():
        days = np.unique([0, 0.25, 0.5, *np.arange(1, min(spline.last, 366)), *np.linspace(0, spline.last, 30).round()])
        draws = fit.log_ratio(effect, days)
        middle, low, high = np.quantile(draws, [0.5, TAIL, 1 - TAIL], axis=0)
        curves += zip([effect] * len(days), days, *np.exp([middle, low, high]), strict=True)
        spread = draws.std(axis=0)
        is_sure = np.abs(middle) > spread * np.quantile((np.abs(draws - middle) / spread).max(axis=1), 1 - 2 * TAIL)
        runs = [np.array(list(run)) for _, run in groupby(range(len(days)), key=lambda n: middle[n] > 0)]
        for run, following in zip(runs, [*runs[1:], None], strict=True):
            if is_sure[run].any():
                shown = run[(low[run] > 0) | (high[run] < 0)]
                peak = shown[np.abs(middle[shown]).argmax()]
                crossing = days[following[0]] if following is not None and is_sure[following].any() else np.nan
                direction = "raised" if middle[peak] > 0 else "lowered"
                ratios = np.exp([middle[peak], low[peak], high[peak]])
                spells.append((effect, direction, days[shown[0]], days[shown[-1]], crossing, days[peak], *ratios))
    return pd.DataFrame(curves, columns=CURVE_COLUMNS), pd.DataFrame(spells, columns=SPELL_COLUMNS)
