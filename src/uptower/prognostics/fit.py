"""Judges a life model by the readings that it was given, each as it stood against the model's prediction of it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from uptower.prognostics.lives import Fit, Prognosis, Update

READINGS = ("flagged", "updated", "confirmed", "work_order")
LEAST_READINGS = 3
MOST_FLAGGED_SHARE = 0.25
# Surprises are in standard deviations. Their spread and their lean must each be both large, and beyond chance.
MOST_SPREAD, MOST_LEAN, BEYOND_CHANCE = 1.6, 0.6, 3.3


def with_fits(prognoses: Sequence[Prognosis], has_learnt: bool | None = None) -> list[Prognosis]:
    """A curve that misses the readings of the parts together fits none of them.

    A model that pools its parts says whether it `has_learnt` anything from them. Any other learns from each part alone.
    """
    misses_all = _misses([update for prognosis in prognoses for update in _readings(prognosis)])

    def fit_of(prognosis: Prognosis) -> Fit:
        if misses_all or _misses(_readings(prognosis)):
            return "does_not_fit"
        if has_learnt is not False and any(update.outcome != "flagged" for update in _readings(prognosis)):
            return "fits"
        follows_a_failure = any(update.outcome == "predecessor_failed" for update in prognosis.updates)
        return "age_only" if has_learnt or follows_a_failure else "prior_only"

    return [replace(prognosis, fit=fit_of(prognosis)) for prognosis in prognoses]


def _readings(prognosis: Prognosis) -> list[Update]:
    return [update for update in prognosis.updates if update.outcome in READINGS]


def _misses(readings: Sequence[Update]) -> bool:
    if len(readings) < LEAST_READINGS:
        return False
    flagged = sum(update.outcome == "flagged" for update in readings)
    if flagged > max(MOST_FLAGGED_SHARE * len(readings), 1):
        return True
    surprises = np.nan_to_num([update.surprise for update in readings if update.outcome != "flagged"])
    chance = BEYOND_CHANCE / np.sqrt(len(surprises))
    is_spread = np.sqrt((surprises**2).mean()) > max(MOST_SPREAD, 1 + chance / np.sqrt(2))
    return bool(is_spread or abs(surprises.mean()) > max(MOST_LEAN, chance))
