"""Failure rates partially pooled across farms.

Each farm's rate is drawn from one gamma distribution. Its mean and spread are integrated over on a grid, so the result is
exact and needs no sampler.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, special, stats

from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL

# The coefficient of variation between farms, at even quantiles of its lognormal prior (median 0.5, mostly 0.15 to 1.6).
_SPREADS = 0.5 * np.exp(0.7 * special.ndtri((np.arange(40) + 0.5) / 40))


class Estimate(NamedTuple):
    rate_per_year: float
    low: float
    high: float


class Pooled(NamedTuple):
    """`new_farm` is for one with no history. As a gamma prior it is worth `prior_failures` in `prior_years`.

    `median` is a new farm's too. Where one farm has nearly all the failures, it lies far below the mean.
    """

    farms: list[Estimate]
    new_farm: Estimate
    prior_failures: float
    prior_years: float
    median: float


def pool_rates(failures: ArrayLike, turbine_years: ArrayLike) -> Pooled:
    """One count and exposure per farm. The fleet's mean has a wide lognormal prior about its crude value."""
    counts, years = np.asarray(failures, float), np.asarray(turbine_years, float)
    offsets = np.linspace(-4, 4, 321)
    shape, mean = (
        grid.ravel() for grid in np.meshgrid(_SPREADS**-2, (counts.sum() + 0.5) / years.sum() * np.exp(offsets))
    )
    rate = shape / mean
    fit = stats.nbinom.logpmf(counts, shape[:, None], rate[:, None] / (rate[:, None] + years)).sum(axis=1)
    weights = special.softmax(fit - np.repeat(offsets, len(_SPREADS)) ** 2 / (2 * 1.5**2))
    shape, rate, weights = (values[weights > 1e-7] for values in (shape, rate, weights))
    new_farm = _mixture(weights, shape, rate)
    # The one gamma with the same mean, and the same mean of the log.
    gap = np.log(new_farm.rate_per_year) - weights @ (special.digamma(shape) - np.log(rate))
    worth = optimize.brentq(lambda size: np.log(size) - special.digamma(size) - gap, 1e-3, 1e6)
    farms = [_mixture(weights, shape + count, rate + exposure) for count, exposure in zip(counts, years, strict=True)]
    return Pooled(farms, new_farm, worth, worth / new_farm.rate_per_year, _quantile(weights, shape, rate, 0.5))


def _mixture(weights: Floats, shape: Floats, rate: Floats) -> Estimate:
    low, high = (_quantile(weights, shape, rate, level) for level in (TAIL, 1 - TAIL))
    return Estimate(float(weights @ (shape / rate)), low, high)


def _quantile(weights: Floats, shape: Floats, rate: Floats, level: float) -> float:
    def excess(log_value: float) -> float:
        return float(weights @ special.gammainc(shape, rate * np.exp(log_value)) - level)

    return 0.0 if excess(-200) >= 0 else float(np.exp(optimize.brentq(excess, -200, 30, xtol=1e-9)))
