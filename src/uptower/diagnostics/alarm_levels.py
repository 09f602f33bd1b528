"""The score at which a component alarms, set by what the other turbines' past says of false alarms."""

import numpy as np

from uptower.diagnostics.alarms import MOST_LEAD_DAYS, SAME_ALARM_DAYS
from uptower.diagnostics.panel import Flags, Panel, days_among_last
from uptower.support.arrays import Floats

LEVELS = np.arange(2, 5.01, 0.25)
"""Under the lowest, healthy scatter alone would alarm."""
# Until a farm has a past, it is taken to alarm as EDP's does: so often a year at the lowest level, halving every so much.
_USUAL_RATE, _HALVING, _USUAL_YEARS = 0.45, 0.8, 4


def alarm_levels(panel: Panel, scores: Floats, per_year: float, persistence_days: int) -> Floats:
    """By turbine and day, the lowest level that keeps to the allowance. An alarm counts once it is known to be false."""
    could_be_true = _before_failures(panel)
    years = _of_the_others(np.isfinite(scores) / 365) + _USUAL_YEARS
    levels = np.full(scores.shape, LEVELS[-1])
    is_kept = np.ones(scores.shape, bool)
    for level in LEVELS[::-1]:
        false = _of_the_others(_onsets(scores >= level, persistence_days) & ~could_be_true)
        usual = _USUAL_YEARS * _USUAL_RATE * 0.5 ** ((level - LEVELS[0]) / _HALVING)
        is_kept &= (false + usual) / years <= per_year
        levels[is_kept] = level
    return levels


def _onsets(is_sign: Flags, persistence_days: int) -> Flags:
    is_alarm = days_among_last(is_sign, persistence_days + 2) >= persistence_days
    return np.asarray(is_alarm & (days_among_last(is_alarm, 2 * SAME_ALARM_DAYS) == 1))


def _before_failures(panel: Panel) -> Flags:
    flags = np.zeros((len(panel.turbines), len(panel.days)), bool)
    for turbine, stopped, _ in panel.repairs:
        flags[turbine, max(stopped - MOST_LEAD_DAYS, 0) : max(stopped + 1, 0)] = True
    return flags


def _of_the_others(amounts: Floats | Flags) -> Floats:
    """Summed over the other turbines, and the days on which an alarm would have been decided by now."""
    so_far = np.pad(np.cumsum(amounts, axis=1), ((0, 0), (MOST_LEAD_DAYS + 1, 0)))[:, : amounts.shape[1]]
    return np.asarray(so_far.sum(axis=0) - so_far, float)
