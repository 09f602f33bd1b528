"""Compares two groups of turbines, such as those that the tide restricts and the rest (Anderson 2024, section 4.2)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from uptower.errors import NotEnoughData
from uptower.reliability.flags import flags
from uptower.support.conventions import TAIL


class Difference(NamedTuple):
    """A ratio in a group and in the rest, with the 90% interval of their difference."""

    group: float
    rest: float
    difference: float
    low: float
    high: float


def compare_groups(totals: ArrayLike, counts: ArrayLike, in_group: ArrayLike) -> Difference:
    """The difference in total per count, such as downtime per failure. Each argument has one value per turbine.

    A turbine's stops are not independent of each other, so the turbine is the unit: the interval is Welch's, on each
    ratio's jackknife variance.
    """
    total, count = np.asarray(totals, float), np.asarray(counts, float)
    member = flags(in_group, "in_group", "a turbine in the group", "the rest")
    ratios, variances, freedoms = [], [], []
    for side in (member & (count > 0), ~member & (count > 0)):
        if side.sum() < 2:
            raise NotEnoughData("It needs at least two turbines with data in each group.")
        left_out = (total[side].sum() - total[side]) / (count[side].sum() - count[side])
        ratios.append(total[side].sum() / count[side].sum())
        variances.append((side.sum() - 1) * left_out.var())
        freedoms.append(side.sum() - 1)
    variance, difference = sum(variances), ratios[0] - ratios[1]
    freedom = variance**2 / (np.square(variances) / freedoms).sum() if variance else 1
    margin = special.stdtrit(freedom, 1 - TAIL) * np.sqrt(variance)
    return Difference(ratios[0], ratios[1], difference, difference - margin, difference + margin)
