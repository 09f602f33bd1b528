"""Where the data of a slow fit ends. While that stays the same, a daily run finds the fit kept, and a rebuild equals it."""

import pandas as pd

from uptower.analyses.step import Inputs

LEAST_HISTORY = pd.Timedelta(weeks=26)
"""In a shorter one, a few days can move a fit."""
MOST_EVENTS_LEFT_OUT = 0.02
_SECOND = pd.Timedelta(seconds=1)


def fitted_to(inputs: Inputs, *events: pd.Series) -> pd.Timestamp:
    """The last local Monday's start, in UTC. Where over 2% of some `events` come later, it is just after their last."""
    ((data_from, as_of),) = inputs.frame("select data_from, as_of from data_span").itertuples(index=False)
    if as_of - data_from < LEAST_HISTORY:
        return as_of
    monday = monday_before(as_of, inputs.settings.timezone)
    telling = [
        times.max() + _SECOND for times in events if len(times) and (times >= monday).mean() > MOST_EVENTS_LEFT_OUT
    ]
    return min(max([monday, *telling]), as_of)


def local_day(time: pd.Timestamp, zone: str) -> pd.Timestamp:
    """The date in `zone` of a time in UTC."""
    return time.tz_localize("UTC").tz_convert(zone).tz_localize(None).normalize()


def monday_before(time: pd.Timestamp, zone: str) -> pd.Timestamp:
    day = local_day(time, zone)
    return (day - pd.Timedelta(days=day.weekday())).tz_localize(zone, True, "shift_forward").tz_convert(None)
