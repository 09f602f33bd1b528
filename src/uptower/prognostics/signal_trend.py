"""The days until a signal's daily excess over normal, if it goes on rising as it has, reaches a limit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL

DRAWS = 1001
LEAST_DAYS = 7
LEAST_FAILURES = 2
WINDOWS_DAYS = (180, 90, 45, 21)
"""The longest in which a line fits serves, so a rise that gathers pace is followed."""
PACE_SD = 0.3
"""A rise seldom keeps its pace. This is the doubt in its log."""
_USUAL_LIMIT_SD, _USUAL_LIMIT_CASES = 0.3, 2
_MOST_PERSISTENCE, _BENT_SCORE = 0.8, 2.5


class Trend(NamedTuple):
    """Draws of today's excess, and of its rise a day."""

    excess: Floats
    pace: Floats
    fits: bool

    @property
    def is_rising(self) -> bool:
        return bool(np.quantile(self.pace, TAIL) > 0)

    def days_to(self, limits: Floats, chance: np.random.Generator) -> Floats:
        """The part still runs, so limits that it has passed count only if it has passed nearly all."""
        headroom, pace = limits - self.excess, self.pace * chance.lognormal(0, PACE_SD, DRAWS)
        if (headroom > 0).mean() < TAIL:
            return np.zeros(DRAWS)
        return np.asarray((headroom / np.maximum(pace, 1e-9))[headroom > 0])


def fit_trend(days: Floats, excess: Floats, chance: np.random.Generator) -> Trend | None:
    """`days` count up to 0, which is today."""
    trend = None
    for window in WINDOWS_DAYS:
        if (is_inside := days > -window).sum() >= LEAST_DAYS:
            trend = _line(days[is_inside], excess[is_inside], chance)
            if trend.fits:
                break
    return trend


def _line(days: Floats, excess: Floats, chance: np.random.Generator) -> Trend:
    """It fits unless a bend is clear. Errors that persist count as fewer."""
    curve, curve_covariance = np.polyfit(days, excess, 2, cov=True)
    left = excess - np.polyval(curve, days)
    persistence = np.clip(left[1:] @ left[:-1] / (left @ left + 1e-12), 0, _MOST_PERSISTENCE)
    widening = (1 + persistence) / (1 - persistence)
    line, covariance = np.polyfit(days, excess, 1, cov=True)
    pace, now = chance.multivariate_normal(line, covariance * widening, DRAWS).T
    return Trend(now, pace, abs(curve[0]) <= _BENT_SCORE * np.sqrt(curve_covariance[0, 0] * widening) + 1e-12)


def limits_from_failures(excesses: Sequence[float], chance: np.random.Generator) -> Floats | None:
    """Draws of the excess at which the next part fails, from those at which parts did."""
    logs = np.log([excess for excess in excesses if excess > 0])
    if len(logs) < LEAST_FAILURES:
        return None
    variance = (len(logs) * logs.var() + _USUAL_LIMIT_CASES * _USUAL_LIMIT_SD**2) / (len(logs) - 1 + _USUAL_LIMIT_CASES)
    return chance.lognormal(logs.mean(), np.sqrt(variance * (1 + 1 / len(logs))), DRAWS)
