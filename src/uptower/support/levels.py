"""Whether a measure of trouble has clearly risen since somebody looked at it."""

from typing import NamedTuple

import pandas as pd

CLEARLY_MORE = 1.25
LOOK_BACK = pd.Timedelta(days=7)


class Levels(NamedTuple):
    """`values` are by local time, and higher is worse. A rise of under `least_rise` is only scatter."""

    values: pd.Series
    least_rise: float

    def has_risen_since(self, time: pd.Timestamp) -> bool:
        """Against its highest in the week before, or else its last. Once it has risen, that stands."""
        before, after = self.values[self.values.index <= time], self.values[self.values.index > time]
        that_week = before[before.index > time - LOOK_BACK]
        then = that_week.max() if len(that_week) else before.iloc[-1] if len(before) else 0
        return bool((after > max(CLEARLY_MORE * then, then + self.least_rise)).any())
