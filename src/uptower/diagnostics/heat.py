"""Scores a component's temperatures by several channels, and takes the highest.

Each sensor is judged against its conditions, and also against its sisters: the component's other sensors. Each of those
is measured from the recent level, and from a frozen one for slow drift. A last channel takes a large rise at once.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.signal import lfilter

from uptower.diagnostics import regression
from uptower.diagnostics.normal_behaviour import Departures, Excess, departures
from uptower.diagnostics.panel import Flags, Panel, days_among_last
from uptower.support.arrays import Floats

LEAST_SCATTER_C = 0.3
HIGHEST_SCORE = 6
HALF_LIFE_DAYS, DRIFT_HALF_LIFE_DAYS = 5, 14
DRIFT_SCATTERS, LEAST_DRIFT_SCATTER_C = 1.5, 1.2
"""Over years a healthy level wanders further than over months."""
OWN_RISE_WEIGHT = 2
"""A score is at most so many times that of the turbine's own rise, so cooler neighbours raise no alarm."""
LARGE_SCATTERS, LARGE_RANGE_C = 1.1, (0.7, 2.6)
"""Beyond the scatter, each point of the quick channel is a rise of so many scatters, within this range."""
SISTER_SPREAD_C = 1
DROP_SCATTERS, LEAST_DROP_C, DROP_DAYS = 3, 3, 10
_DROP_SHOWS_DAYS = 90
_ABSURD_RISE_C, _ABSURD_DROP_C, _ABSURD_SCATTERS = 80, 25, 10


@dataclass(frozen=True)
class Channel:
    """`weights` say how much each day counts. Without a half-life, a day is judged alone."""

    panel: Panel
    excess: Excess
    scatter: Floats
    half_life_days: float | None
    against_sisters: bool = False
    weights: Floats | float = 1

    def score(self, rise: Floats | float = 0) -> Floats:
        unmended, mended = (self._smoothed((excess + rise) / self.scatter) for excess in self.excess)
        return np.minimum(mended, OWN_RISE_WEIGHT * unmended)

    def _smoothed(self, scores: Floats) -> Floats:
        """A day with no reading counts for nothing, and a repair starts the mean afresh."""
        scores = np.clip(scores, -HIGHEST_SCORE, HIGHEST_SCORE)
        if self.half_life_days is None:
            return scores
        weights = np.where(np.isfinite(scores), self.weights, 0)
        keep = 0.5 ** (1 / self.half_life_days)
        usual_weight = 1 / (1 - keep) / 2
        total, weight = (self._decayed(values, keep) for values in (weights * np.nan_to_num(scores), weights))
        return np.where(np.isfinite(scores), total / np.maximum(weight, usual_weight), np.nan)

    def _decayed(self, values: Floats, keep: float) -> Floats:
        sums, starts = lfilter([1], [1, -keep], values), self.panel.spell_starts
        before = np.take_along_axis(np.pad(sums, ((0, 0), (1, 0))), starts, axis=1)
        return np.asarray(sums - before * keep ** (np.arange(values.shape[1]) - starts + 1))


@dataclass(frozen=True)
class Sensor:
    plain: Departures
    channels: list[Channel]
    is_absurd: Flags
    sisters_cooled: Flags

    def scores(self, rise: Floats | float = 0, is_shared: bool = False) -> Floats:
        """By channel, turbine and day; had it read `rise` more, alone or with its sisters."""
        scores = []
        for channel in self.channels:
            score = channel.score(0 if is_shared and channel.against_sisters else rise)
            scores.append(np.where(self.sisters_cooled & channel.against_sisters, np.nan, score))
        return np.where(self.is_absurd, np.nan, scores)

    @cached_property
    def score(self) -> Floats:
        return np.asarray(np.fmax.reduce(self.scores()))

    @property
    def excess(self) -> Floats:
        """By the smoothed channel that is surest of a large one."""
        channels = [channel for channel in self.channels if channel.half_life_days]
        at_least = np.nan_to_num([channel.excess.mended - 2 * channel.scatter for channel in channels], nan=-np.inf)
        return np.asarray(np.choose(at_least.argmax(axis=0), [channel.excess.mended for channel in channels]))


def read_sensors(panels: Mapping[str, Panel], measured: Mapping[str, Floats]) -> tuple[dict[str, Sensor], np.ndarray]:
    """Also gives the lasting drops that no repair explains, in the form of repairs. Each restarts the levels as one does."""
    conditions = {name: regression.conditions_of(panel) for name, panel in panels.items()}
    plain = {name: departures(panels[name], measured[name], conditions[name]) for name in panels}
    is_absurd = {name: _is_absurd(sensor) for name, sensor in plain.items()}
    drops = _drops(next(iter(panels.values())), plain, is_absurd)
    sound = {name: np.where(is_absurd[name], np.nan, values) for name, values in measured.items()}
    panels = {name: replace(panel, repairs=np.vstack([panel.repairs, drops])) for name, panel in panels.items()}
    if len(drops) or any(flags.any() for flags in is_absurd.values()):
        plain = {name: departures(panels[name], sound[name], conditions[name]) for name in panels}
    sensors = {}
    for name, panel in panels.items():
        others = [other for other in panels if other != name]
        channels = [_quick_channel(panel, plain[name]), *_channels(panel, plain[name])]
        if others:
            beside = _beside_sisters(panel, sound[name], conditions[name], [sound[other] for other in others])
            channels += [replace(channel, against_sisters=True) for channel in _channels(panel, beside)]
        cooled = _sisters_cooled(panel, plain[name], [plain[other] for other in others])
        sensors[name] = Sensor(plain[name], channels, is_absurd[name], cooled)
    return sensors, drops


def _channels(panel: Panel, found: Departures) -> list[Channel]:
    """A drift in a heated part shows most at high load, so such days count for more."""
    scatter = np.maximum(found.scatter, LEAST_SCATTER_C)
    wander = np.maximum(DRIFT_SCATTERS * scatter, LEAST_DRIFT_SCATTER_C)
    load = 0.5 + np.nan_to_num(panel["power_share"])
    return [
        Channel(panel, found.recent, scatter, HALF_LIFE_DAYS),
        Channel(panel, found.frozen, wander, DRIFT_HALF_LIFE_DAYS, weights=load),
    ]


def _quick_channel(panel: Panel, found: Departures) -> Channel:
    beyond = Excess(*(excess - found.scatter for excess in found.recent))
    return Channel(panel, beyond, np.clip(LARGE_SCATTERS * found.scatter, *LARGE_RANGE_C), None)


def _beside_sisters(panel: Panel, measured: Floats, conditions: Floats, sisters: list[Floats]) -> Departures:
    """A day counts only if each sister that has ever had a reading has one on it."""
    is_whole = np.all([np.isfinite(sister) | (np.isfinite(sister).cumsum(axis=1) == 0) for sister in sisters], axis=0)
    known = np.dstack([conditions, *(sister / SISTER_SPREAD_C for sister in sisters)])
    return departures(panel, np.where(is_whole, measured, np.nan), known)


def _sisters_cooled(panel: Panel, sensor: Departures, sisters: list[Departures]) -> Flags:
    """Beside a sister that has dropped, a sound sensor looks hot."""
    flags = np.zeros(sensor.scatter.shape, bool)
    for sister in sisters:
        for channel, ours in zip(_channels(panel, sister), (sensor.recent, sensor.frozen), strict=True):
            flags |= (channel.score() < -1) & (channel.excess.mended + ours.mended < 0)
    return flags


def _is_absurd(found: Departures) -> Flags:
    excess = found.recent.mended
    return (excess > _ABSURD_RISE_C) | (excess < -np.maximum(_ABSURD_DROP_C, _ABSURD_SCATTERS * found.scatter))


def _drops(panel: Panel, plain: Mapping[str, Departures], is_absurd: Mapping[str, Flags]) -> np.ndarray:
    """The turbine, the first day and the deciding day of each drop that held on all of ten days with a reading."""
    found = []
    for name, sensor in plain.items():
        excess = np.where(is_absurd[name], np.nan, np.maximum(*sensor.recent))
        is_low = excess < -np.maximum(DROP_SCATTERS * sensor.scatter, LEAST_DROP_C)
        for turbine in np.flatnonzero(is_low.sum(axis=1) >= DROP_DAYS).tolist():
            days = np.flatnonzero(np.isfinite(excess[turbine]))
            is_held = days_among_last(is_low[None, turbine, days], DROP_DAYS)[0] == DROP_DAYS
            found += [(turbine, days[last - DROP_DAYS + 1], days[last]) for last in np.flatnonzero(is_held)]
    return _first_of_each(panel, found)


def _first_of_each(panel: Panel, found: list[tuple[int, int, int]]) -> np.ndarray:
    """A drop shows until the recent level has caught up with it."""
    drops, latest = [], dict[int, int]()
    for turbine, first, decided in sorted(found, key=lambda drop: drop[::2]):
        if decided - latest.get(turbine, -np.inf) > _DROP_SHOWS_DAYS and panel.spell_starts[turbine, decided] <= first:
            drops.append((turbine, first, decided))
        latest[turbine] = decided
    return np.array(drops, np.int64).reshape(-1, 3)
