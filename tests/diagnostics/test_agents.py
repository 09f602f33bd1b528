import numpy as np
import pandas as pd

from uptower.diagnostics.agents import TemperatureAgent
from uptower.diagnostics.panel import Panel
from uptower.farm.components import Diagnostics


def test_a_sensor_is_stuck_on_its_second_flat_day_whatever_the_last_digit_of_its_mean():
    days, nobody = pd.date_range("2023-01-01", periods=4), np.empty((0, 3), np.int64)
    readings = pd.DataFrame({"turbine": "A01", "day": days, "measured": [40, 55.1, np.nextafter(55.1, 56), 55.2]})
    flat_under_steady_load = readings.assign(is_flat=1, plausible_h=24, power_range=0.1)
    panel = Panel(flat_under_steady_load, pd.Index(["A01"]), days, nobody, nobody)
    assert TemperatureAgent(None, Diagnostics()).is_stuck(panel).tolist() == [[False, False, True, False]]
