"""Gives each part a date or none, at the least expected cost, where the parts of one date share a crane."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from uptower.farm.logistics import Crane
from uptower.support.arrays import Floats, steady

NO_DATE = -1
MOST_SECONDS, GOOD_ENOUGH = 5, 1e-6
Dates = NDArray[np.int64]


def call_cost(crane: Crane, days: Floats | float) -> Floats:
    return np.asarray(crane.mobilisation_cost + crane.day_rate * np.maximum(days, crane.least_charter_days))


@dataclass(frozen=True)
class Choices:
    """`savings` are over leaving a part to fail, before the crane is paid, and minus infinity where a date is too soon.
    Those and the expected `crane_days` are by part and date."""

    savings: Floats
    crane_days: Floats
    crane: Crane

    def net_savings(self, dates: Dates) -> Floats:
        """By part. A call's cost is shared by the days that each part takes."""
        net = np.zeros(len(dates))
        for date in set(dates) - {NO_DATE}:
            parts = dates == date
            days = self.crane_days[parts, date] + 1e-9
            net[parts] = self.savings[parts, date] - call_cost(self.crane, days.sum()) * days / days.sum()
        return net

    @property
    def single_call_savings(self) -> Floats:
        """By part and date."""
        return self.savings - call_cost(self.crane, self.crane_days)


def best_dates(choices: Choices) -> tuple[Dates, bool]:
    """Also says whether they are proven best. The variables are: each pair of a part and a date that could pay, whether
    there is a call on each date, and the days that are paid for it."""
    (count, dates), crane = choices.savings.shape, choices.crane
    parts, days = np.nonzero(choices.savings > 0)
    found, pairs = np.full(count, NO_DATE), np.arange(len(parts))
    if not len(pairs):
        return found, True
    of_part = sparse.coo_array((np.ones(len(pairs)), (parts, pairs)), (count, len(pairs)))
    of_date = sparse.coo_array((np.ones(len(pairs)), (days, pairs)), (dates, len(pairs)))
    each_date = sparse.eye_array(dates)
    rules = sparse.block_array(
        [
            [of_part, None, None],  # one date at most
            [sparse.eye_array(len(pairs)), -of_date.T, None],  # which has a call
            [of_date * steady(choices.crane_days[parts, days]), None, -each_date],  # that pays for its jobs' days
            [None, crane.least_charter_days * each_date, -each_date],  # and for the least charter
        ]
    )
    costs = np.concatenate(
        [-steady(choices.savings[parts, days], 2), np.repeat([crane.mobilisation_cost, crane.day_rate], dates)]
    )
    is_whole = np.arange(len(costs)) < len(pairs) + dates
    result = optimize.milp(
        costs,
        integrality=is_whole,
        bounds=optimize.Bounds(0, np.where(is_whole, 1, np.inf)),
        constraints=optimize.LinearConstraint(rules, ub=np.arange(rules.shape[0]) < count),
        options={"time_limit": MOST_SECONDS, "mip_rel_gap": GOOD_ENOUGH},
    )
    if result.x is not None:
        taken = result.x[: len(pairs)] > 0.5
        found[parts[taken]] = days[taken]
    return found, bool(result.success)
