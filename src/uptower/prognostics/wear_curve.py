"""A family of wear curves, and the fleet's parameters.

On the scale (D^power - 1) / power, damage D moves in a straight line. A power of 1 is steady wear, 0 the paper's exponential,
and below that damage runs away, as a crack does under Paris's law. A part's `level` is that scale, set to -1 when new and 0 at
failure.
"""

from typing import NamedTuple

import numpy as np
from scipy import special

from uptower.support.arrays import Floats

LEAST_DAMAGE, MOST_DAMAGE = 0.003, 1.5
_POWERS = (-2.75, 1.25)
_NEARLY_ZERO = 1e-6
# The median of each positive parameter's lognormal prior, and the sd of its log.
_PRIORS = {
    "life_spread": (0.25, 0.6),
    "start_spread": (0.03, 1.3),
    "jitter": (0.03, 1.3),
    "wander": (0.1, 1.2),
    "noise": (0.04, 1.2),
    "floor_noise": (0.01, 1.2),
    "signal_noise": (0.08, 0.8),
}
DIMENSIONS = len(_PRIORS) + 3
USUAL_LIFE_YEARS = 20


class Wear(NamedTuple):
    """Each holds one value for each draw.

    Parts differ in their pace, by `life_spread` in its log, and in their first level, by `start_spread`. Over a
    median life a level strays from its line by `jitter`, and the pace changes by the share `wander`. A reading errs by the share
    `noise` and by `floor_noise`; a signal by `signal_noise`.
    """

    power: Floats
    first_damage: Floats
    median_life: Floats
    life_spread: Floats
    start_spread: Floats
    jitter: Floats
    wander: Floats
    noise: Floats
    floor_noise: Floats
    signal_noise: Floats

    @classmethod
    def of(cls, raw: Floats, life_years: float | None) -> "Wear":
        """From rows of standard normal coordinates.

        The power's prior has a third above 0.7, and a third below -0.1.
        That of the first damage has its median at 0.04, and a sixth at practically nothing.
        """
        power, first_damage, life, *others = np.clip(raw, -8, 8).T
        power = _POWERS[1] - np.ptp(_POWERS) * special.expit(1.4 * power - 1.3)
        return cls(
            np.where(np.abs(power) < _NEARLY_ZERO, _NEARLY_ZERO, power),
            special.expit(2.2 * first_damage - 3.3 - 1.5 * np.minimum(first_damage, 0) ** 2),
            (life_years or USUAL_LIFE_YEARS) * np.exp(life),
            *(median * np.exp(sd * score) for (median, sd), score in zip(_PRIORS.values(), others, strict=True)),
        )

    @property
    def depth(self) -> Floats:
        return np.asarray(-np.expm1(self.power * np.log(self.first_damage)) / self.power)

    def level(self, damage: Floats | float) -> Floats:
        return np.asarray(np.expm1(self.power * np.log(damage)) / (self.power * self.depth))

    def damage(self, level: Floats) -> Floats:
        """Within the range in which the scale is of use."""
        inside = np.clip(level, self.level(LEAST_DAMAGE), self.level(MOST_DAMAGE))
        return np.asarray(np.exp(np.log1p(self.power * self.depth * inside) / self.power))

    def slope(self, damage: Floats, level: Floats) -> Floats:
        """Of damage against level, at a point of the curve."""
        depth = self.depth
        return np.asarray(damage * depth / (1 + self.power * depth * level))
