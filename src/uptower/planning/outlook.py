"""Each coming shift's weather as equally likely cases: from the forecast with its error, or else from past years."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import special

from uptower.planning.windows import LEAST_DAYS, SEASON_DAYS
from uptower.support.arrays import Floats

CASES = 60
FIRST_ERROR, ERROR_PER_DAY = 0.1, 0.04
"""The sd of the log of a forecast's error, which we assume."""
HOUR = pd.Timedelta(hours=1)


@dataclass(frozen=True)
class Outlook:
    """Of the wind or the waves in one shift. `cases` is by case and hour. `stated` is by hour, and NaN with no forecast."""

    cases: Floats
    stated: Floats

    @classmethod
    def of(cls, past: pd.Series, forecast: pd.Series, hours: pd.DatetimeIndex, days_ahead: int) -> "Outlook":
        stated = forecast.reindex(hours).to_numpy(float)
        if np.isnan(stated).any():
            return cls(past_cases(past, hours), np.full(len(hours), np.nan))
        errors = (FIRST_ERROR + ERROR_PER_DAY * days_ahead) * special.ndtri((np.arange(CASES) + 0.5) / CASES)
        return cls(stated * np.exp(errors)[:, None], stated)

    @property
    def is_known(self) -> bool:
        return not np.isnan(self.cases).all()

    @property
    def is_forecast(self) -> bool:
        return not np.isnan(self.stated).any()

    @property
    def highest(self) -> float:
        """In the forecast, or on a usual day."""
        return float(self.stated.max() if self.is_forecast else np.median(self.cases.max(axis=1)))


def past_cases(past: pd.Series, hours: pd.DatetimeIndex) -> Floats:
    """The same hours on past days of that season, calmest first. With too few such days, on any; then NaN."""
    first = past.index.min() if len(past) else hours[0]
    opens = hours[0] - pd.to_timedelta(np.arange(1, (hours[0] - first).days + 1), "D")
    times = opens.to_numpy()[:, None] + (hours - hours[0]).to_numpy()
    days = past.reindex(times.ravel()).to_numpy(float).reshape(times.shape)
    is_whole = ~np.isnan(days).any(axis=1)
    is_alike = is_whole & (np.abs((opens.dayofyear.to_numpy() - hours[0].dayofyear + 182) % 365 - 182) <= SEASON_DAYS)
    days = days[is_alike if is_alike.sum() >= LEAST_DAYS else is_whole]
    if len(days) < LEAST_DAYS:
        return np.full((CASES, len(hours)), np.nan)
    places = ((np.arange(CASES) + 0.5) / CASES * len(days)).astype(int)
    return np.asarray(days[np.argsort(days.mean(axis=1), kind="stable")][places])


def longest_spell(is_rough: NDArray[np.bool_], lengths_h: Floats) -> tuple[Floats, Floats]:
    """Its start and end, in hours of the shift. That is the last axis, whose hours may be cut short by the shift's ends."""
    spell = longest = end = np.zeros(is_rough.shape[:-1])
    for hour, (length, time) in enumerate(zip(lengths_h, lengths_h.cumsum(), strict=True)):
        spell = np.where(is_rough[..., hour], 0, spell + length)
        end, longest = np.where(spell > longest, time, end), np.maximum(longest, spell)
    return end - longest, end
