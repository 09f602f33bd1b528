"""Hourly wind and waves: a record replayed, or a seasonal vector autoregression.

The model works on normal scores within each calendar month, so each month keeps its own distribution, and the
autoregression carries the persistence and the link between wind and waves.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numba import njit
from numpy.typing import NDArray
from scipy import special

from uptower.errors import NotEnoughData
from uptower.simulation.scenario import WeatherSettings
from uptower.support.arrays import Floats

COLUMNS = ["wind_speed_ms", "wave_height_m"]
_LAGS = np.array([1, 2, 3, 6, 12, 24, 48])
_SCORES = np.linspace(-3.5, 3.5, 141)
_WARM_UP_H = 500


@dataclass(frozen=True)
class WeatherModel:
    quantiles: Floats
    """By month, variable, and normal score in `_SCORES`."""
    coefficients: Floats
    """By lag, the variable that acts, and the one acted on."""
    noise: Floats
    """The Cholesky factor of the innovations."""

    def generate(self, times: pd.DatetimeIndex, chance: np.random.Generator) -> Floats:
        shocks = chance.standard_normal((len(times) + _WARM_UP_H, 2)) @ self.noise.T
        scores = _autoregress(shocks, self.coefficients, _LAGS)[_WARM_UP_H:]
        values, months = np.empty_like(scores), times.month.to_numpy() - 1
        for month in range(12):
            rows = months == month
            for variable in range(2):
                values[rows, variable] = np.interp(scores[rows, variable], _SCORES, self.quantiles[month, variable])
        return values


@njit(cache=True)
def _autoregress(shocks: Floats, coefficients: Floats, lags: NDArray[np.int64]) -> Floats:
    scores = shocks.copy()
    for hour in range(lags[-1], len(scores)):
        for lag in range(len(lags)):
            for cause in range(2):
                for effect in range(2):
                    scores[hour, effect] += coefficients[lag, cause, effect] * scores[hour - lags[lag], cause]
    return scores


def hourly(record: pd.DataFrame) -> pd.DataFrame:
    """Every hour from the first to the last, with holes of up to six hours filled."""
    times = pd.to_datetime(record["time"], utc=True).dt.tz_localize(None)
    values = record[COLUMNS].astype(float).set_axis(times).resample("h").mean()
    for name in COLUMNS:
        missing = values[name].isna()
        hole_h = missing.groupby((~missing).cumsum()).transform("sum")
        values[name] = values[name].interpolate(limit_area="inside").mask(missing & (hole_h > 6))
    return values


def fit_weather(values: pd.DataFrame) -> WeatherModel:
    """`values` is `hourly`'s."""
    by_month = values.dropna().groupby(lambda time: time.month)
    if len(by_month) < 12 or by_month.size().min() < 240:
        raise NotEnoughData("The weather record needs wind and waves for ten days or more in every calendar month.")
    quantiles = np.array([np.quantile(of_month, special.ndtr(_SCORES), axis=0).T for _, of_month in by_month])
    ranks = (by_month.rank() - 0.5) / by_month.transform("count")
    scores = special.ndtri(ranks.reindex(values.index).to_numpy())
    now = scores[_LAGS[-1] :]
    past = np.hstack([scores[_LAGS[-1] - lag : -lag] for lag in _LAGS])
    whole = np.isfinite(np.hstack([now, past])).all(axis=1)
    if whole.sum() < 1000:
        raise NotEnoughData("The weather record has too few unbroken spells of two days to fit a model to.")
    coefficients = np.linalg.lstsq(past[whole], now[whole], rcond=None)[0]
    covariance = np.cov((now[whole] - past[whole] @ coefficients).T) + 1e-12 * np.eye(2)
    return WeatherModel(quantiles, coefficients.reshape(len(_LAGS), 2, 2), np.linalg.cholesky(covariance).astype(float))


def made_up_climate(mean_wind_ms: float, mean_wave_m: float) -> WeatherModel:
    """For scenarios with no record: Weibull wind and lognormal waves that peak in January, with spells of a day or two."""
    winter = np.cos(2 * np.pi * np.arange(12) / 12)[:, None]
    wind = mean_wind_ms * (1 + 0.2 * winter) * (-special.log_ndtr(-_SCORES)) ** (1 / 2.3) / special.gamma(1 + 1 / 2.3)
    waves = mean_wave_m * (1 + 0.3 * winter) * np.exp(0.5 * _SCORES - 0.125)
    step = np.array([[0.975, 0.03], [0.0, 0.96]])
    stationary = np.array([[1, 0.75], [0.75, 1]])
    coefficients = np.zeros((len(_LAGS), 2, 2))
    coefficients[0] = step
    return WeatherModel(
        np.stack([wind, waves], 1), coefficients, np.linalg.cholesky(stationary - step.T @ stationary @ step)
    )


class WeatherSource:
    """Gives each replication its weather, as columns of wind and waves."""

    def __init__(self, settings: WeatherSettings, record: pd.DataFrame | None) -> None:
        self._years: list[pd.DataFrame] = []
        if record is None:
            if settings.mode == "replay":
                raise NotEnoughData("`weather.mode: replay` needs a `weather.record`. Add one, or use `generate`.")
            self._model = made_up_climate(settings.mean_wind_ms or 9.5, settings.mean_wave_m or 1.5)
            return
        if record[COLUMNS].isna().all().any():
            raise NotEnoughData("The weather record needs both `wind_speed_ms` and `wave_height_m`.")
        values = hourly(record)
        for name, mean in zip(COLUMNS, (settings.mean_wind_ms, settings.mean_wave_m), strict=True):
            values[name] *= mean / values[name].mean() if mean else 1
        if settings.mode == "generate":
            self._model = fit_weather(values)
            return
        self._years = [
            year for _, year in values.groupby(values.index.year) if year.count().min() >= max(len(year), 8760)
        ]
        if not self._years:
            raise NotEnoughData(
                "The weather record has no whole calendar year to replay. Use `weather.mode: generate`."
            )

    def series(self, times: pd.DatetimeIndex, replication: int, chance: np.random.Generator) -> Floats:
        """A replay goes round the record's whole years, and each replication starts one year further on."""
        if not self._years:
            return self._model.generate(times, chance)
        values, years = np.empty((len(times), 2)), times.year.to_numpy()
        hour_of_year = ((times.dayofyear - 1) * 24 + times.hour).to_numpy()
        for number, year in enumerate(np.unique(years)):
            recorded = self._years[(replication + number) % len(self._years)].to_numpy()
            values[years == year] = recorded[np.minimum(hour_of_year[years == year], len(recorded) - 1)]
        return values
