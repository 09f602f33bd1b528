"""What a signal should read, given the day's conditions and the other turbines, from the past alone.

Every four weeks a ridge regression is fitted again: first the fleet's slopes, then each turbine's departure from them.
Its error is compared with the neighbours' on the same day, which takes out what the weather and the season do to them
all. What is left is measured from the turbine's own recent level, which is learnt anew after each repair.
"""

from typing import NamedTuple

import numpy as np
from sklearn import config_context
from sklearn.linear_model import ridge_regression

from uptower.diagnostics.panel import Panel, median
from uptower.support.arrays import Floats

REFIT_DAYS = 28
TRAINING_DAYS = 730
LEVEL_DAYS = 240
FAULT_DAYS = 60
"""So long before a known failure, a signal is not taken for healthy."""
LAG_DAYS = 21
"""The latest days set no level, or a growing fault would become its own baseline."""
ALIKE_DAYS = 7
"""Errors persist for about so long, so a fit knows that many times less than its count of days suggests."""
LEAST_TRAINING_DAYS, LEAST_LEVEL_DAYS = 14, 4
_OWN_PENALTY = 5
# Each condition, and a typical spread that puts it on one scale with the others.
_CONDITIONS = {
    "power_share": 0.25,
    "power_squared": 0.25,
    "warmth_1h": 0.5,
    "warmth_4h": 0.5,
    "rotor_speed_rpm": 2,
    "ambient_temp_c": 4,
}


class Excess(NamedTuple):
    """By turbine and day: the reading less what was expected, and the scatter of that in health."""

    excess: Floats
    scatter: Floats


def excess_over_normal(panel: Panel, measured: Floats) -> Excess:
    conditions = _conditions(panel)
    excess, scatter = np.full((2, *measured.shape), np.nan)
    day_numbers, epochs = np.arange(len(panel.days)), np.zeros(measured.shape, int)
    for turbine, _, repaired in panel.repairs:
        epochs[turbine, max(repaired + 1, 0) :] = np.maximum(epochs[turbine, max(repaired + 1, 0) :], repaired + 1)

    for first in range(REFIT_DAYS, len(panel.days), REFIT_DAYS):
        window = slice(max(first - TRAINING_DAYS, 0), first + REFIT_DAYS)
        days, values, epoch = day_numbers[window], measured[:, window], epochs[:, window]
        is_healthy = np.isfinite(values)
        for turbine, stopped, repaired in panel.repairs[panel.repairs[:, 2] < first]:
            is_healthy[turbine] &= (days < stopped - FAULT_DAYS) | (days > repaired)
        is_training = is_healthy & (days < first) & ~(excess[:, window] > 4 * scatter[:, window])
        errors, leverage = _errors(conditions[:, window], values, is_training, epoch, has_a_year=first > 365)

        peers = errors[panel.neighbours].transpose(0, 2, 1)
        errors -= np.where(np.isfinite(peers).sum(axis=-1) >= 2, median(peers), 0)
        spread = _spread(errors, is_training, epoch)
        for day in range(first, min(first + REFIT_DAYS, len(panel.days))):
            now, since = day - window.start, epochs[:, day, None]
            recent = slice(max(now - LEVEL_DAYS, 0), now)
            lag = np.minimum(LAG_DAYS, (day - since) // 3)
            sets_level = is_healthy[:, recent] & (days[recent] >= since) & (days[recent] < day - lag)
            count = sets_level.sum(axis=1)
            level = median(np.where(sets_level, errors[:, recent], np.nan))
            excess[:, day] = np.where(count >= LEAST_LEVEL_DAYS, errors[:, now] - level, np.nan)
            scatter[:, day] = spread * np.sqrt(1 + ALIKE_DAYS * (leverage[:, now] + 1 / np.maximum(count, 1)))
    return Excess(excess, scatter)


def _conditions(panel: Panel) -> Floats:
    columns = {name: panel[name] / spread for name, spread in _CONDITIONS.items()}
    # A turbine's own thermometer may fail too, so it may not stray far from the farm's.
    own, farm = columns["ambient_temp_c"], median(columns["ambient_temp_c"].T)
    columns["ambient_temp_c"] = np.where(np.abs(own - farm) < 1.5, own, farm)
    angle = np.broadcast_to(2 * np.pi * panel.days.dayofyear.to_numpy() / 365.25, own.shape)
    return np.stack([*columns.values(), np.sin(angle) / 2, np.cos(angle) / 2], axis=-1)


def _errors(
    conditions: Floats, values: Floats, is_training: Floats, epoch: Floats, has_a_year: bool
) -> tuple[Floats, Floats]:
    """Each day's error, and its leverage: how far its conditions lie from those trained on, as in a first summer.

    Slopes are learnt within the spells between repairs, so that a step is not taken for one.
    """
    conditions = conditions if has_a_year else conditions[..., :-2]
    (errors, leverage), centred = np.full((2, *values.shape), np.nan), {}
    for turbine in np.flatnonzero(is_training.sum(axis=1) >= LEAST_TRAINING_DAYS):
        rows, own = is_training[turbine], conditions[turbine]
        is_known = np.isfinite(own[rows])
        usual = np.nansum(own[rows], axis=0) / np.maximum(is_known.sum(axis=0), 1)
        filled = np.nan_to_num(own - usual) * is_known.any(axis=0)
        table, spells = np.column_stack([filled[rows], values[turbine, rows]]), epoch[turbine, rows]
        for spell in np.unique(spells):
            table[spells == spell] -= table[spells == spell].mean(axis=0)
        centred[turbine] = filled, table
    if not centred:
        return errors, leverage
    with config_context(assume_finite=True, skip_parameter_validation=True):
        fleet = _ridge(np.vstack([table for _, table in centred.values()]), 0, 0.3)
        for turbine, (filled, table) in centred.items():
            errors[turbine] = values[turbine] - filled @ (fleet + _ridge(table, fleet, _OWN_PENALTY))
            precision = table[:, :-1].T @ table[:, :-1] + _OWN_PENALTY * np.eye(filled.shape[1])
            leverage[turbine] = (filled @ np.linalg.inv(precision) * filled).sum(axis=1)
    return errors - median(np.where(is_training, errors, np.nan))[:, None], leverage


def _ridge(table: Floats, start: Floats | float, penalty: float) -> Floats:
    conditions = table[:, :-1]
    return np.asarray(
        ridge_regression(conditions, table[:, -1] - (conditions * start).sum(axis=1), penalty, check_input=False)
    )


def _spread(errors: Floats, is_training: Floats, epoch: Floats) -> Floats:
    """A robust standard deviation about each spell's own level, widened while there is little to go on."""
    centred = np.where(is_training, errors, np.nan)
    for turbine in np.flatnonzero(epoch[:, 0] != epoch[:, -1]):
        for spell in np.unique(epoch[turbine]):
            centred[turbine, epoch[turbine] == spell] -= median(centred[turbine, epoch[turbine] == spell])
    deviation = 1.4826 * median(np.abs(centred - median(centred)[:, None]))
    return np.asarray(deviation * np.sqrt(1 + 30 / np.maximum(is_training.sum(axis=1), 1)))
