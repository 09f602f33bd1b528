"""Ridge regressions of a signal on the day's conditions, for all turbines at once."""

from typing import NamedTuple

import numpy as np

from uptower.diagnostics.panel import Days, Flags, Panel, median
from uptower.support.arrays import Floats

LEAST_TRAINING_DAYS = 14
_FLEET_PENALTY, _OWN_PENALTY = 0.3, 5
# Each condition, and a typical spread that puts it on one scale with the others.
_CONDITIONS = {
    "power_share": 0.25,
    "power_squared": 0.25,
    "warmth_1h": 0.5,
    "warmth_4h": 0.5,
    "rotor_speed_rpm": 2,
    "ambient_temp_c": 4,
}
_THERMOMETER_STRAYS_C = 6


def conditions_of(panel: Panel) -> Floats:
    """By turbine, day and condition. A turbine's own thermometer may fail too, so it may not stray far from the farm's."""
    columns = {name: panel[name] for name in _CONDITIONS}
    at_turbine, farm = columns["ambient_temp_c"], median(columns["ambient_temp_c"].T)
    columns["ambient_temp_c"] = np.where(np.abs(at_turbine - farm) < _THERMOMETER_STRAYS_C, at_turbine, farm)
    return np.stack([columns[name] / spread for name, spread in _CONDITIONS.items()], axis=-1)


def season_of(panel: Panel) -> Floats:
    angle = 2 * np.pi * panel.days.dayofyear.to_numpy() / 365.25
    return np.broadcast_to(np.column_stack([np.sin(angle), np.cos(angle)]) / 2, (len(panel.turbines), len(angle), 2))


class Fit(NamedTuple):
    """By turbine, and condition. A turbine with too few days has NaN for slopes."""

    usual: Floats
    slopes: Floats
    covariance: Floats
    scatter: Floats

    def errors(self, conditions: Floats, values: Floats) -> Floats:
        """They have a level of their own, which the caller takes off. An unknown condition counts as usual."""
        return np.asarray(values - (self._departures(conditions) @ self.slopes[..., None])[..., 0])

    def leverage(self, conditions: Floats) -> Floats:
        """How far each day's conditions lie from those trained on, as in a first summer."""
        departures = self._departures(conditions)
        return np.asarray((departures @ self.covariance * departures).sum(axis=-1))

    def _departures(self, conditions: Floats) -> Floats:
        departures = conditions - self.usual[:, None]
        return np.where(np.isnan(departures), 0, departures)


def fit(conditions: Floats, values: Floats, is_training: Flags, spells: Days) -> Fit:
    """First the fleet's slopes, then each turbine's departure from them."""
    is_fitted = is_training.sum(axis=1) >= LEAST_TRAINING_DAYS
    is_training = is_training & is_fitted[:, None]
    is_known = np.isfinite(conditions) & is_training[..., None]
    with np.errstate(invalid="ignore"):
        usual = np.where(is_known, conditions, 0).sum(axis=1) / is_known.sum(axis=1)
    departures = np.where(is_known, conditions - usual[:, None], 0)
    table = _about_spell_means(np.dstack([departures, np.where(is_training, values, 0)]), is_training, spells)

    products, unit = table.transpose(0, 2, 1) @ table, np.eye(conditions.shape[-1])
    squares, moments = products[:, :-1, :-1], products[:, :-1, -1:]
    fleet = np.linalg.solve(squares.sum(axis=0) + _FLEET_PENALTY * unit, moments.sum(axis=0))
    covariance = np.asarray(np.linalg.inv(squares + _OWN_PENALTY * unit), float)
    slopes = fleet + covariance @ (moments - squares @ fleet)
    left = table[..., -1] - (table[..., :-1] @ slopes)[..., 0]
    scatter = np.sqrt((left**2).sum(axis=1) / np.maximum(is_training.sum(axis=1) - len(unit), 1))
    return Fit(usual, np.where(is_fitted[:, None], slopes[..., 0], np.nan), covariance, scatter)


def _about_spell_means(table: Floats, is_training: Flags, spells: Days) -> Floats:
    """Slopes are learnt within the spells between repairs, so that a step is not taken for one."""
    rows, weights = table.reshape(-1, table.shape[-1]), is_training.reshape(-1, 1)
    starts = np.flatnonzero(np.diff(spells, axis=1, prepend=-1))
    means = np.add.reduceat(rows, starts) / np.maximum(np.add.reduceat(weights.astype(int), starts), 1)
    return np.asarray((rows - np.repeat(means, np.diff(starts, append=len(rows)), axis=0)) * weights).reshape(
        table.shape
    )
