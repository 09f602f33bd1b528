"""Follows each part's level and pace through its evidence, for many draws of the fleet's parameters at once.

It is a Kalman filter. A reading is linearised where it and the prediction agree best. A finding, and survival, are intervals,
after which the state is taken as normal again. The lognormal spread of paces is a mixture of normal ones, each filtered apart.
Arrays are by part, class of pace, and draw.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from uptower.farm.life_models import Fleet
from uptower.prognostics.lives import Life, Observation
from uptower.prognostics.wear_curve import LEAST_DAMAGE, MOST_DAMAGE, Wear
from uptower.support.arrays import Floats

UNSEEN = 0.02
"""A reading below this says only that the damage is too small to measure."""
SLIP_SHARE = 0.001
"""So many readings are taken to be slips, which say nothing of the part."""
MOST_READINGS = 16
"""Of a part's inspections, and of its signal's quarters. More say little more, and their errors are seldom independent."""
LEAST_NOISE = 0.002
SUDDEN_SHARE = 0.02
"""So many failures are taken to come with no wear before them."""
# Each class's centre and width in the log of the pace, as multiples of `life_spread`, and its share of the parts.
_CENTRES, _WIDTH = np.array([-2.6, -1.0, 0, 1.0, 2.6]), 0.55
_SHARES = np.array([0.025, 0.27, 0.41, 0.27, 0.025])
_ROOT_TWO_PI = np.sqrt(2 * np.pi)
_TINY = 1e-300


def bounds(seen: Observation, settings: Fleet) -> tuple[float, float] | None:
    """What an observation says of the degradation: a band, or the same value twice."""
    if seen.signal is not None:
        value = (seen.signal - settings.signal_when_new) / (settings.signal_at_failure - settings.signal_when_new)
        return value, value
    reading = (
        seen.crack_mm / settings.critical_mm if seen.crack_mm is not None and settings.critical_mm else seen.degradation
    )
    return seen.band if reading is None else (0, UNSEEN) if reading < UNSEEN else (reading, reading)


def evidence_of(life: Life, settings: Fleet) -> list[Observation]:
    """In order of age. Where there are too many, they are thinned evenly and the last is kept."""
    kept = []
    for is_signal in (False, True):
        readings = [
            seen for seen in life.observations if bounds(seen, settings) and (seen.signal is not None) == is_signal
        ]
        readings.sort(key=lambda seen: seen.age)
        kept += [
            readings[n]
            for n in np.linspace(len(readings) - 1, 0, min(len(readings), MOST_READINGS)).round().astype(int)[::-1]
        ]
    return sorted(kept, key=lambda seen: seen.age)


class ReadingBatch(NamedTuple):
    """The parts whose next observation is of one kind. The other fields are by those parts."""

    number: int
    parts: np.ndarray
    is_band: bool
    age: Floats
    low: Floats
    high: Floats
    is_signal: Floats


def steps_of(lives: Sequence[Life], settings: Fleet) -> list[ReadingBatch]:
    grouped: dict[tuple[int, bool], list[tuple[float, ...]]] = {}
    for part, life in enumerate(lives):
        for number, seen in enumerate(evidence_of(life, settings)):
            low, high = bounds(seen, settings) or (0, 0)
            grouped.setdefault((number, low < high), []).append((part, seen.age, low, high, seen.signal is not None))
    steps = []
    for (number, is_band), rows in sorted(grouped.items()):
        parts, *columns = np.array(rows).T
        steps.append(ReadingBatch(number, parts.astype(int), is_band, *(column[:, None, None] for column in columns)))
    return steps


class Surprise(NamedTuple):
    """What an observation does to the level: its likelihood, and the first two derivatives of that one's log."""

    likelihood: Floats
    pull: Floats
    firmness: Floats

    def unless_slip(self, slip_likelihood: Floats | float) -> tuple["Surprise", Floats]:
        """Also gives the chance that it is no slip."""
        likelihood = self.likelihood + slip_likelihood
        sound = self.likelihood / likelihood
        return Surprise(likelihood, sound * self.pull, sound * (self.firmness - (1 - sound) * self.pull**2)), sound


@dataclass
class WearState:
    """The mean and covariance of level and pace at `age`, and the log of each class's weight."""

    age: Floats
    level: Floats
    pace: Floats
    level_var: Floats
    covariance: Floats
    pace_var: Floats
    log_weight: Floats

    @classmethod
    def new(cls, wear: Wear, parts: int) -> "WearState":
        pace = np.exp(_CENTRES[:, None] * wear.life_spread) / wear.median_life
        fields = (
            0,
            -1,
            pace,
            wear.start_spread**2,
            0,
            (pace * _WIDTH * wear.life_spread) ** 2,
            np.log(_SHARES)[:, None],
        )
        return cls(*(np.array(np.broadcast_to(field, (parts, *pace.shape)), float) for field in fields))

    def of(self, parts: np.ndarray) -> "WearState":
        return WearState(*(values[parts] for values in vars(self).values()))

    def put(self, parts: np.ndarray, other: "WearState") -> None:
        for name, values in vars(self).items():
            values[parts] = getattr(other, name)

    @property
    def weights(self) -> Floats:
        return np.asarray(special.softmax(self.log_weight, axis=1))

    def advance(self, wear: Wear, age: Floats) -> None:
        years, self.age = np.maximum(age - self.age, 0), np.maximum(age, self.age)
        jitter, wander = (variance * years for variance in randomness(wear))
        self.level = self.level + self.pace * years
        self.level_var = self.level_var + years * (2 * self.covariance + years * (self.pace_var + wander / 3)) + jitter
        self.covariance = self.covariance + years * (self.pace_var + wander / 2)
        self.pace_var = self.pace_var + wander

    def learn(self, surprise: Surprise) -> None:
        likelihood, pull, firmness = surprise
        self.level, self.pace = self.level + self.level_var * pull, self.pace + self.covariance * pull
        left = np.maximum(1 - self.level_var * firmness, 1e-9)
        self.pace_var = np.maximum(self.pace_var - self.covariance**2 * firmness, 1e-12 * self.pace_var)
        self.level_var, self.covariance = self.level_var * left, self.covariance * left
        self.log_weight = self.log_weight + np.log(likelihood + _TINY)


def randomness(wear: Wear) -> tuple[Floats, Floats]:
    """The variance that a year adds to the level, and to the pace."""
    return wear.jitter**2 / wear.median_life, wear.wander**2 / wear.median_life**3


def _density(score: Floats) -> Floats:
    return np.asarray(np.exp(-(score**2) / 2) / _ROOT_TWO_PI)


def _noise(wear: Wear, damage: Floats, is_signal: Floats) -> Floats:
    """As a variance."""
    return np.where(is_signal, wear.signal_noise**2, (wear.noise * damage) ** 2 + wear.floor_noise**2) + LEAST_NOISE**2


def _point(wear: Wear, damage: Floats) -> tuple[Floats, Floats, Floats]:
    """The nearest usable damage, with its level and its slope."""
    damage = np.clip(damage, LEAST_DAMAGE, MOST_DAMAGE)
    level = wear.level(damage)
    return damage, level, wear.slope(damage, level)


def _reading(wear: Wear, state: WearState, step: ReadingBatch) -> tuple[Surprise, Floats]:
    """Also gives how many deviations it lies above the prediction."""
    damage, level, slope = _point(wear, np.maximum(step.low, np.sqrt(_noise(wear, 0 * step.low, step.is_signal))))
    trust = state.level_var / (state.level_var + _noise(wear, damage, step.is_signal) / slope**2)
    level = np.clip(state.level + trust * (level - state.level), wear.level(LEAST_DAMAGE), wear.level(MOST_DAMAGE))
    damage = wear.damage(level)
    slope = wear.slope(damage, level)
    sd = np.sqrt(slope**2 * state.level_var + _noise(wear, damage, step.is_signal))
    score = (step.low - damage - slope * (state.level - level)) / sd
    return Surprise(_density(score) / sd, slope * score / sd, (slope / sd) ** 2), score


def _interval(low: Floats, high: Floats, low_sd: Floats, high_sd: Floats) -> Surprise:
    """For a level that lies between two bounds, given as so many of those deviations above its mean."""
    likelihood = np.maximum(special.ndtr(high) - special.ndtr(low), 0) + _TINY
    at_low, at_high = _density(low) / low_sd, _density(high) / high_sd
    is_likely = likelihood > 1e-12
    pull = np.where(is_likely, (at_low - at_high) / likelihood, 0)
    bend = np.where(is_likely, (high * at_high / high_sd - low * at_low / low_sd) / likelihood, 0)
    return Surprise(likelihood, pull, pull**2 + bend)


def _band(wear: Wear, state: WearState, step: ReadingBatch) -> tuple[Surprise, Floats]:
    edges = []
    for edge, is_open, far in ((step.low, step.low <= 0, -40), (step.high, step.high >= 1, 40)):
        damage, level, slope = _point(wear, edge)
        sd = np.sqrt(state.level_var + _noise(wear, damage, step.is_signal) / slope**2)
        edges.append((np.where(is_open, far, (level - state.level) / sd), sd))
    (low, low_sd), (high, high_sd) = edges
    return _interval(low, high, low_sd, high_sd), np.clip(0, low, high)


class ReadingCheck(NamedTuple):
    """By a step's part and draw: the chance that it is no slip, the chance of a lower one, and the damage before and after it."""

    sound: Floats
    rank: Floats
    predicted: Floats
    estimate: Floats


def follow(
    wear: Wear, steps: Sequence[ReadingBatch], ages: Floats, checks: list[ReadingCheck] | None = None
) -> WearState:
    """Each part's state at its age, before its survival or failure is taken in. `checks` gets one for each step."""
    state = WearState.new(wear, len(ages))
    for step in steps:
        batch_state = state.of(step.parts)
        batch_state.advance(wear, step.age)
        surprise, score = (_band if step.is_band else _reading)(wear, batch_state, step)
        surprise, sound = surprise.unless_slip(SLIP_SHARE * (step.high - step.low if step.is_band else 1))
        before = None if checks is None else (batch_state.weights, wear.damage(batch_state.level))
        batch_state.learn(surprise)
        if checks is not None and before:
            pairs = (
                (batch_state.weights, sound),
                (before[0], special.ndtr(score)),
                before,
                (batch_state.weights, wear.damage(batch_state.level)),
            )
            checks.append(ReadingCheck(*((weights * values).sum(axis=1) for weights, values in pairs)))
        state.put(step.parts, batch_state)
    state.advance(wear, ages[:, None, None])
    return state


def log_likelihood(wear: Wear, steps: Sequence[ReadingBatch], ages: Floats, is_failed: np.ndarray) -> Floats:
    """By draw. A failure's density is that of a level of 0, times the pace at which it is crossed."""
    state = follow(wear, steps, ages)
    sd = np.sqrt(state.level_var) + 1e-9
    score = -state.level / sd
    crossing = np.maximum(state.pace + state.covariance * score / sd, 0.1 / wear.median_life)
    failing = _density(score) / sd * crossing + SUDDEN_SHARE / (wear.median_life + state.age)
    ending = np.where(is_failed[:, None, None], failing, special.ndtr(score) + SLIP_SHARE)
    return np.asarray(special.logsumexp(state.log_weight + np.log(ending), axis=1).sum(axis=0))
