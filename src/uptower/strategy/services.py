"""What a service costs in each of the next twelve months, and how to spread the campaign (thesis 6.3.3 and 7.2)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import optimize

from uptower.support.arrays import Floats

MONTHS = 12
_FAR_TOO_DEAR = 1e3
"""Times the dearest month: for a service that is late, or that the crews have no time for."""


def extra_failure_days(curve: pd.DataFrame, spells: pd.DataFrame) -> float:
    """The days of usual risk that a service adds, over the spells in which the hazard model shows it raised."""
    days = np.linspace(spells["from_day"].to_numpy(float), spells["to_day"].to_numpy(float), 100)
    ratios = np.interp(days, curve["days_since"], curve["hazard_ratio"])
    return float(np.trapezoid(ratios - 1, days, axis=0).sum())


def spread_services(costs: Floats, places: Floats, due_months: Sequence[int | None], early_cost: float) -> pd.Series:
    """Each service's month, counted from 0, or nothing if the crews' `places` are all taken.

    One with a due month is not done later while there is a place in time. Each month sooner wastes `early_cost`.
    """
    months = np.repeat(np.arange(MONTHS), np.minimum(places, len(due_months)).astype(int))
    due = np.array(due_months, float)[:, None]
    too_dear = _FAR_TOO_DEAR * (np.abs(costs).max() + MONTHS * early_cost + 1)
    timing = np.nan_to_num(early_cost * np.maximum(due - months, 0) + too_dear * np.maximum(months - due, 0))
    services, taken = optimize.linear_sum_assignment(costs[months] + timing)
    return pd.Series(months[taken], services, float).reindex(range(len(due_months)))
