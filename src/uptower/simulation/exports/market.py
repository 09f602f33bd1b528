"""The simulated budget, prices, meter and forecast."""

import numpy as np
import pandas as pd

from uptower.simulation.exports.scada import INTERVAL_S
from uptower.simulation.history import History, power_share
from uptower.support.arrays import Floats
from uptower.support.conventions import HOURS_PER_YEAR

HOURS_A_DAY = 24
DEAREST_HOUR = 18


def budget_rows(history: History, availability: float) -> pd.DataFrame:
    """Each month of the year at its mean wind over the history."""
    site, wind = history.scenario.site, history.weather["wind_speed_ms"]
    shares = pd.Series(power_share(site.power_curve, wind.to_numpy())).groupby(wind.index.month.to_numpy()).mean()
    hours = [HOURS_A_DAY * pd.Period(year=2023, month=month, freq="M").days_in_month for month in shares.index]
    energy_mwh = shares * hours * site.turbines * site.rated_power_kw / 1000 * availability
    return pd.DataFrame({"month": shares.index, "energy_mwh": energy_mwh.round(), "availability": availability})


def price_rows(history: History, swing: float, until_h: int) -> pd.DataFrame:
    """Hourly prices that peak in the evening and fall as the wind rises."""
    wind = history.weather["wind_speed_ms"][:until_h]
    daily = np.cos(2 * np.pi * (wind.index.hour.to_numpy() - DEAREST_HOUR) / HOURS_A_DAY)
    prices = history.scenario.price_per_mwh * (1 + swing * (daily + 1 - wind / wind.mean()))
    return prices.round(2).rename_axis("time").reset_index(name="price_per_mwh")


def meter_rows(history: History, farm_kw: Floats, loss: float, until_h: int) -> pd.DataFrame:
    """By the hour: what the turbines made, less the electrical loss."""
    readings_an_hour = 3600 // INTERVAL_S
    made_kwh = farm_kw[: until_h * readings_an_hour].reshape(until_h, readings_an_hour).mean(axis=1)
    return pd.DataFrame({"time": history.weather.index[:until_h], "Net export (kWh)": (made_kwh * (1 - loss)).round(1)})


def forecast_rows(history: History, days: int, until_h: int) -> pd.DataFrame:
    """The days after the exports end get the weather of a year before, so that nothing of the true future is in it."""
    hours = until_h + np.arange(HOURS_A_DAY * days)
    weather = history.weather.iloc[(hours - HOURS_PER_YEAR) % until_h].round(2)
    return weather.set_axis(history.weather.index[0] + pd.to_timedelta(hours, "h")).rename_axis("time").reset_index()
