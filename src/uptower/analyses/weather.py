"""The farm's past weather, and its forecast if that is fresh."""

from dataclasses import dataclass

import pandas as pd

from uptower.analyses.step import Inputs

FRESH_DAYS, MOST_DAYS_AHEAD = 3, 7
_COLUMNS = ["wind_speed_ms", "wave_height_m"]


@dataclass(frozen=True)
class Weather:
    """By hour in UTC, with wind at the hub. `problem` says why `forecast` is empty."""

    past: pd.DataFrame
    forecast: pd.DataFrame
    problem: str | None
    is_stale: bool = False


def read_weather(inputs: Inputs) -> Weather:
    past = inputs.frame("select * from site_hours order by hour_at").set_index("hour_at")[_COLUMNS]
    given, as_of = inputs.frame("select * from forecast_hours order by hour_at").set_index("hour_at"), inputs.as_of
    if given.empty and inputs.settings.has_source["forecast"]:
        return Weather(
            past, past[:0], "The forecast has no values: `uptower check` says why. Download a new one.", True
        )
    if given.empty:
        return Weather(past, past[:0], "There is no `forecast` among the sources.")
    first, last, day = given["file_from"].max(), given.index.max(), pd.Timedelta(days=1)
    dates = f"it runs from {first:%Y-%m-%d} to {last:%Y-%m-%d}, and the farm's data ends on {as_of:%Y-%m-%d}"
    if first < as_of - FRESH_DAYS * day or last < as_of + day:
        return Weather(past, past[:0], f"The forecast is stale: {dates}. Download a new one, with no past days.", True)
    if first > as_of + MOST_DAYS_AHEAD * day:
        return Weather(past, past[:0], f"The forecast is too far ahead: {dates}. Add the newer exports.", True)
    fresh = given.assign(wind_speed_ms=given["hub_wind_speed_ms"])[given["file_from"] >= as_of - FRESH_DAYS * day]
    return Weather(past, fresh[_COLUMNS], None)
