"""How far a signal lies above what it should read, from the past alone.

Every four weeks a regression on the day's conditions is fitted again. Its error is measured from the turbine's own level,
which is learnt anew after each repair. Then the neighbours' errors, each from its own level, are taken off: that is what the
weather and the season do to them all.
"""

from typing import NamedTuple

import numpy as np

from uptower.diagnostics import regression
from uptower.diagnostics.panel import Days, Flags, Panel, median, robust_sd
from uptower.support.arrays import Floats

REFIT_DAYS = 28
TRAINING_DAYS = 730
FAULT_DAYS = 60
"""So long before a known failure, a signal is not taken for healthy."""
ALIKE_DAYS = 7
"""Errors persist for about so long, so a fit knows that many times less than its count of days suggests."""
SEASON_AFTER_DAYS = 365
WILD_SCATTERS = 4
"""A day that lay so far above normal trains nothing."""
LEAST_LEVEL_DAYS = 4
_YOUNG_DAYS = 63
"""Until a spell is so old its level is set each day, and then each week."""
_TRAINING_SCATTER_DAYS = 20
"""The scatter in training counts for so many days of real errors."""


class Reference(NamedTuple):
    """The days that set a level: a spell's latest or its first. The last `lag_days` set none, or a growing fault would
    become its own baseline."""

    days: int
    lag_days: int
    is_frozen: bool

    def span(self, day: Days, spell_start: Days) -> tuple[Days, Days]:
        end = day - np.minimum(self.lag_days, (day - spell_start) // 3)
        if self.is_frozen:
            return spell_start, np.minimum(end, spell_start + self.days)
        return np.maximum(end - self.days, spell_start), end


RECENT, FROZEN = Reference(240, 21, is_frozen=False), Reference(365, 90, is_frozen=True)


class Excess(NamedTuple):
    """By turbine and day: the rise over its own level, and that less its neighbours' rise."""

    unmended: Floats
    mended: Floats


class Departures(NamedTuple):
    """From the recent level and from the frozen one, with the scatter of a healthy day."""

    recent: Excess
    frozen: Excess
    scatter: Floats

    @property
    def lasting_excess(self) -> Floats:
        """Over what it read when it was last known to be sound."""
        return np.where(np.isnan(self.frozen.mended), self.recent.mended, self.frozen.mended)


def departures(panel: Panel, measured: Floats, conditions: Floats) -> Departures:
    recent, frozen, scatter, widening, standard = np.full((5, *measured.shape), np.nan)
    season = regression.season_of(panel)
    for first in range(REFIT_DAYS, len(panel.days), REFIT_DAYS):
        past, now = slice(max(first - TRAINING_DAYS, 0), first), slice(first, first + REFIT_DAYS)
        known = np.dstack([conditions, season]) if first > SEASON_AFTER_DAYS else conditions
        is_healthy = np.isfinite(measured) & ~_is_faulty(panel, first)
        is_training = is_healthy & ~(recent > WILD_SCATTERS * scatter)
        fit = regression.fit(known[:, past], measured[:, past], is_training[:, past], panel.spell_starts[:, past])

        errors = fit.errors(known[:, : now.stop], measured[:, : now.stop])
        sound = np.where(is_healthy[:, : now.stop], errors, np.nan)
        level, count = _levels(sound, panel.spell_starts[:, now], first, RECENT)
        recent[:, now] = errors[:, now] - level
        frozen[:, now] = errors[:, now] - _levels(sound, panel.spell_starts[:, now], first, FROZEN)[0]

        widening[:, now] = np.sqrt(1 + ALIKE_DAYS * (fit.leverage(known[:, now]) + 1 / np.maximum(count, 1)))
        standard[:, now] = _mended(panel, recent[:, now]).mended / widening[:, now]
        spread = _spread(np.where(is_training, standard, np.nan)[:, past], fit.scatter)
        scatter[:, now] = spread[:, None] * widening[:, now]
    return Departures(_mended(panel, recent), _mended(panel, frozen), scatter)


def _mended(panel: Panel, unmended: Floats) -> Excess:
    return Excess(unmended, unmended - np.nan_to_num(panel.among_neighbours(unmended)))


def _is_faulty(panel: Panel, known_by: int) -> Flags:
    is_faulty = np.zeros((len(panel.turbines), len(panel.days)), bool)
    for turbine, stopped, repaired in panel.repairs[panel.repairs[:, 2] < known_by]:
        is_faulty[turbine, max(stopped - FAULT_DAYS, 0) : max(repaired + 1, 0)] = True
    return is_faulty


def _levels(errors: Floats, starts: Days, first: int, reference: Reference) -> tuple[Floats, Days]:
    """For the days from `first` on, whose spells began on `starts`: the median error, and of how many days."""
    days = np.broadcast_to(first + np.arange(starts.shape[1]), starts.shape)
    is_set = (days - starts < _YOUNG_DAYS) | (days % 7 == 0)
    begin, end = reference.span(days[is_set], starts[is_set])
    wanted = begin[:, None] + np.arange((end - begin).max())
    values = errors[np.nonzero(is_set)[0][:, None], np.minimum(wanted, errors.shape[1] - 1)]
    values[wanted >= end[:, None]] = np.nan
    count, latest = np.isfinite(values).sum(axis=1), np.cumsum(is_set).reshape(is_set.shape) - 1
    return np.where(count >= LEAST_LEVEL_DAYS, median(values), np.nan)[latest], count[latest]


def _spread(past_errors: Floats, in_training: Floats) -> Floats:
    """From the errors that earlier fits made on days that they had not seen."""
    errors = past_errors[:, -(RECENT.days + RECENT.lag_days) : -RECENT.lag_days]
    count = np.isfinite(errors).sum(axis=1)
    squares = count * np.nan_to_num(robust_sd(errors)) ** 2 + _TRAINING_SCATTER_DAYS * in_training**2
    return np.asarray(np.sqrt(squares / (count + _TRAINING_SCATTER_DAYS)))
