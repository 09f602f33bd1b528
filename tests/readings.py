"""Builds SCADA that behaves as a turbine's does, for the tests of what a file's values say."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

START = pd.Timestamp("2024-05-13")


def curve_kw(wind_ms, rated_kw=2000, rated_wind_ms=12):
    return rated_kw * np.clip((wind_ms**3 - 27) / (rated_wind_ms**3 - 27), 0, 1)


def scada_of(turbines, days=6, seed=0, start=START, mean_wind_ms=9):
    """Ten-minute means of 2,000 kW turbines in one wind, with scatter. They always produce."""
    chance, times = np.random.default_rng(seed), pd.date_range(start, periods=144 * days, freq="10min")
    swing = 3.5 * np.sin(np.arange(len(times)) / 45) + lfilter([1], [1, -0.9], chance.normal(0, 0.3, len(times)))
    frames = []
    for turbine in turbines:
        wind = 5.2 + abs(mean_wind_ms - 5.2 + swing + chance.normal(0, 0.3, len(times)))
        power = curve_kw(wind * chance.normal(1, 0.02, len(times))) + chance.normal(0, 2, len(times))
        frames.append(pd.DataFrame({"turbine": turbine, "time": times, "power_kw": power, "wind_speed_ms": wind}))
    return pd.concat(frames, ignore_index=True).round({"power_kw": 1, "wind_speed_ms": 2})


def during(scada, turbine, first_h, last_h):
    hours = (scada["time"] - scada["time"].min()) / pd.Timedelta(hours=1)
    return (scada["turbine"] == turbine) & (hours >= first_h) & (hours < last_h)


def energy_mwh(scada):
    return dict(scada.groupby("turbine")["power_kw"].sum() / 6000)
