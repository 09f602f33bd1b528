"""Failures per turbine-year (Anderson 2024, eq. 3.4), with an interval that allows for differences between turbines."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from uptower.errors import NotEnoughData
from uptower.support.conventions import TAIL

PRIOR_FAILURES = 2
"""What other farms' rate is worth as a gamma prior. It assumes that farms differ by about 70%."""


class Rate(NamedTuple):
    """Failures per turbine-year, with their 90% interval."""

    failures: int
    turbine_years: float
    rate_per_year: float
    low: float
    high: float


def failure_rate(failures: ArrayLike, turbine_years: ArrayLike) -> Rate:
    """The pooled rate from each turbine's count and observed time.

    The interval is the exact Poisson one, widened where the turbines differ by more than chance: the count is then
    shrunk by the dispersion (quasi-Poisson), and Student's t stands in for the normal because few turbines show it.
    """
    counts, years = np.atleast_1d(np.asarray(failures, float)), np.atleast_1d(np.asarray(turbine_years, float))
    counts, years = counts[years > 0], years[years > 0]
    if not len(years):
        raise NotEnoughData("No time was observed, so there is no rate.")
    total, exposure = counts.sum(), years.sum()
    low, high = _poisson_interval(total, TAIL)
    if total > 0 and len(years) > 1:
        expected = total * years / exposure
        dispersion = ((counts - expected) ** 2 / expected).sum() / (len(years) - 1)
        if dispersion > 1e-6:
            tail = special.ndtr(special.stdtrit(len(years) - 1, TAIL))
            wide_low, wide_high = _poisson_interval(total / dispersion, tail)
            low, high = min(low, wide_low * dispersion), max(high, wide_high * dispersion)
    return Rate(int(total), float(exposure), float(total / exposure), float(low / exposure), float(high / exposure))


def _poisson_interval(count: float, tail: float) -> tuple[float, float]:
    """Garwood's."""
    return special.gammaincinv(count, tail) if count else 0.0, special.gammainccinv(count + 1, tail)


def with_prior(prior_rate: float, failures: float, turbine_years: float) -> tuple[float, float, float]:
    """The rate to expect and its 90% interval, from other farms' mean rate and this farm's own record."""
    size, years = PRIOR_FAILURES + failures, PRIOR_FAILURES / prior_rate + turbine_years
    return size / years, special.gammaincinv(size, TAIL) / years, special.gammainccinv(size, TAIL) / years
