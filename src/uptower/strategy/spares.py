"""The stock with which no failure in the next year waits for a part, if each one that is used is ordered again at once."""

import numpy as np
import pandas as pd

from uptower.farm.logistics import Spare
from uptower.strategy.years import DRAWS
from uptower.support.arrays import Floats
from uptower.support.conventions import HOURS_PER_YEAR

SHOWN_TO = 0.99
UNSEEN_USES = 0.5
"""Jeffreys's prior: a part that has never been needed may still be."""


def steady_uses(uses: float, years: float, year_factors: Floats, chance: np.random.Generator) -> Floats:
    """By draw, the times in years at which a part is needed that does not wear out. It had so many `uses` in those `years`."""
    rates = chance.gamma(uses + UNSEEN_USES, 1 / years, DRAWS) * year_factors
    counts = chance.poisson(rates)
    times = chance.random((DRAWS, counts.max() + 1))
    return np.where(np.arange(times.shape[1]) < counts[:, None], times, np.inf)


def needed_stock(uses: Floats, lead_years: float) -> int:
    """The most parts that are on order at once in the year."""
    times = np.sort(uses[uses < 1])
    delivered = np.searchsorted(times + lead_years, times, side="right")
    return int((np.arange(1, len(times) + 1) - delivered).max(initial=0))


def stock_table(uses: Floats, spare: Spare) -> pd.DataFrame:
    """Each stock from none up to one that is almost surely enough, or to that which the site holds."""
    needed = np.array([needed_stock(draw, spare.lead_time_days * 24 / HOURS_PER_YEAR) for draw in uses])
    chances = np.bincount(needed, minlength=(spare.in_stock or 0) + 1).cumsum() / len(needed)
    stock = np.arange(max(int(np.argmax(chances >= SHOWN_TO)), spare.in_stock or 0) + 1)
    return pd.DataFrame(
        {
            "lead_time_days": spare.lead_time_days,
            "stock": stock,
            "p_enough": chances[stock],
            "is_advised": stock == np.argmax(chances >= spare.p_enough),
            "is_held": stock == spare.in_stock,
        }
    )
