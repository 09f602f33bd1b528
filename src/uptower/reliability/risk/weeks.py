"""Turbine-weeks: whether a failure began in each, and what was known as it opened. A burst of trips counts once."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from uptower.support.arrays import Floats

WEEK_DAYS, LEAST_OBSERVED_DAYS = 7, 6
WARNING_DAYS, TRIP_DAYS, SERVICE_DAYS = 3, 28, 14
SEASON_DAYS, LEAST_SEASON_WEEKS, WIND_CASES = 30, 20, 15
WIND_UNIT_MS = 5
DAY = pd.Timedelta(days=1)


def turbine_weeks(days: pd.DataFrame, alarms: pd.DataFrame, origins: pd.DatetimeIndex) -> pd.DataFrame:
    """`days` is as the mart `risk_days`, and `alarms` has turbine, started_at and ended_at.

    `failed` is empty for a week that was not watched to its end, or that opens on a turbine that stands still.
    """
    dates = pd.date_range(min(days["utc_day"].min(), origins[0]) - DAY, origins[-1] + WEEK_DAYS * DAY)
    wide = days.set_index(["utc_day", "turbine"]).astype(float).unstack().reindex(dates)

    def before(name: str, span: int) -> pd.DataFrame:
        return wide[name].fillna(0).rolling(span, min_periods=1).sum().shift(1).loc[origins]

    ahead = wide["has_failure"].rolling(WEEK_DAYS, min_periods=LEAST_OBSERVED_DAYS).max().shift(1 - WEEK_DAYS)
    columns = {
        "failed": ahead.loc[origins].mask(before("is_down", 1) > 0),
        "warnings": np.log1p(before("warnings", WARNING_DAYS)),
        "recent_trips": np.log1p(before("has_trip", TRIP_DAYS)),
        "after_service": np.sign(before("has_service", SERVICE_DAYS)),
        "alarm": _standing(alarms, origins, wide["has_failure"].columns),
    }
    weeks = pd.concat(columns, axis=1).rename_axis("origin").stack(future_stack=True).reset_index()
    return weeks.assign(**season_terms(weeks["origin"]))


def season_terms(origins: pd.Series) -> dict[str, pd.Series]:
    angle = 2 * np.pi * (origins.dt.dayofyear + WEEK_DAYS / 2 - 15) / 365.25
    return {"january": np.cos(angle), "april": np.sin(angle)}


def _standing(alarms: pd.DataFrame, origins: pd.DatetimeIndex, turbines: pd.Index) -> pd.DataFrame:
    """An alarm's day must be over before it is known."""
    standing = pd.DataFrame(0.0, origins, turbines)
    for alarm in alarms[alarms["turbine"].isin(turbines)].itertuples():
        has_ended = origins >= alarm.ended_at if pd.notna(alarm.ended_at) else np.False_
        standing.loc[(origins >= alarm.started_at + DAY) & ~has_ended, alarm.turbine] = 1
    return standing


@dataclass(frozen=True)
class WindPeaks:
    """The highest hourly wind of the week that opens on each day, in units of `WIND_UNIT_MS`."""

    by_origin: pd.Series

    @classmethod
    def of(cls, wind_ms: pd.Series) -> "WindPeaks":
        daily = wind_ms.dropna().resample("D").max() / WIND_UNIT_MS
        return cls(daily.rolling(WEEK_DAYS, min_periods=LEAST_OBSERVED_DAYS).max().shift(1 - WEEK_DAYS).dropna())

    def usual(self, origin: pd.Timestamp, known_at: pd.Timestamp) -> Floats:
        """Equally likely peaks for a week, from that time of year before `known_at`; with too few, from any."""
        past = self.by_origin[self.by_origin.index <= known_at - WEEK_DAYS * DAY]
        alike = past[np.abs((past.index.dayofyear - origin.dayofyear + 182) % 365 - 182) <= SEASON_DAYS]
        peaks = alike if len(alike) >= LEAST_SEASON_WEEKS else past
        return np.quantile(peaks, (np.arange(WIND_CASES) + 0.5) / WIND_CASES) if len(peaks) else np.array([np.nan])
