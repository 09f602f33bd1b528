"""A turbine's power or signal after a change, against what each unchanged neighbour predicts from the time before it.

Readings that lie close in time err alike, so their scatter says little. The interval comes from the same comparison on
dates on which nothing changed.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import stats

from uptower.diagnostics.panel import SD_PER_MEDIAN_DEVIATION
from uptower.effects.windows import Span, Window
from uptower.errors import NotEnoughData
from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL

SECTOR_DEG = 30
POWER_STEPS = (0.2, 0.5, 0.85)
"""Of the neighbour's rated power. The turbines' ratio is learnt between each two, for each sector."""
LEAST_POWER_SHARE = 0.02
LEAST_CELL_WEIGHT = 1
"""In full-load hours or in days. A cell that had less before the change predicts nothing."""
LEAST_WEIGHT = 7
"""The same, for a whole side of a comparison."""
PLACEBO_DAYS = (42, 28, 14)
"""The sides of a comparison on a date with no change: the longest of which the record holds enough."""
ENOUGH_PLACEBOS, LEAST_PLACEBOS = 5, 2
PLACEBOS_PER_SIDE = 4
"""Their dates are closer than their length, so that they overlap."""
FREEDOM_PER_PLACEBO = 1.5 / PLACEBOS_PER_SIDE
"""The degrees of freedom that each then brings, as for the overlapping Allan variance."""
ALL_SEASONS_DAYS, UNSEEN_SEASON_WIDENING = 330, 1.3
"""Wakes differ by season. After a shorter time before the change, power errs so much more than its placebos do."""
LEAST_POWER_SPREAD = 0.003
"""No turbine's power is measured more steadily than this."""
COMMON_ERROR_SHARE = 0.2
"""So much of their variance is taken to be common to all the turbines of a change, which had the same weather."""
WILD_SPREADS = 4
"""A placebo that lies further out is some other fault's, and counts as if it lay here."""


class Effect(NamedTuple):
    effect: float
    low: float
    high: float


@dataclass(frozen=True)
class Pairs:
    """Running sums by reference, day, step of power and sector. Within a cell, `own` is expected to keep its ratio to `base`."""

    own: Floats
    base: Floats
    is_share: bool

    @classmethod
    def of_power(cls, own: Floats, theirs: Floats, direction_deg: Floats, days: np.ndarray, day_count: int) -> "Pairs":
        """By hour, and for the last two by reference too. The direction is theirs, since a change may move its vane."""
        sectors = 360 // SECTOR_DEG
        sector = np.nan_to_num(direction_deg % 360 // SECTOR_DEG, nan=sectors).astype(int)
        shape = (len(theirs), day_count, len(POWER_STEPS) + 1, sectors + 1)
        places = np.ravel_multi_index(
            (np.arange(len(theirs))[:, None], days[None, :], np.digitize(theirs, POWER_STEPS), sector), shape
        )
        is_used = np.isfinite(own) & (theirs > LEAST_POWER_SHARE)

        def summed(shares: Floats) -> Floats:
            used = np.broadcast_to(shares, theirs.shape)[is_used]
            return _running(np.bincount(places[is_used], used, np.prod(shape)).astype(float).reshape(shape))

        return cls(summed(own), summed(theirs), is_share=True)

    @classmethod
    def of_signal(cls, own: Floats, theirs: Floats) -> "Pairs":
        """By day."""
        differences = (own - theirs)[..., None, None]
        return cls(_running(np.nan_to_num(differences)), _running(np.isfinite(differences) * 1.0), is_share=False)

    def compare(self, before: Span, after: Span) -> tuple[float, float]:
        """The effect, and its variance up to a factor. Both are NaN if a side has too little in it.
        Each step of power counts as it did before, so that a windy or a calm season after stands for all the year."""
        own_before, base_before, own_after, base_after = (
            sums[:, side.beyond] - sums[:, side.first] for side in (before, after) for sums in (self.own, self.base)
        )
        is_known = base_before >= LEAST_CELL_WEIGHT
        predicted = base_after * np.divide(own_before, base_before, out=np.zeros_like(own_before), where=is_known)
        by_step = np.array(
            [(sums * is_known).sum(axis=(0, 2)) for sums in (base_before, base_after, own_after, predicted)]
        )
        earlier, later, measured, expected = by_step[:, by_step[1] >= LEAST_CELL_WEIGHT * len(self.own)]
        scale = expected if self.is_share else later
        if min(earlier.sum(), later.sum()) < LEAST_WEIGHT * len(self.own) or (scale <= 0).any():
            return np.nan, np.nan
        weights = earlier * scale / later
        weights /= weights.sum()
        return weights @ ((measured - expected) / scale), 1 / earlier.sum() + (weights**2 / later).sum()


def _running(by_day: Floats) -> Floats:
    return np.pad(by_day.cumsum(axis=1), ((0, 0), (1, 0), (0, 0), (0, 0)))


@dataclass(frozen=True)
class Paired:
    """`works` are the days on which the turbine or a reference changed, this change among them."""

    pairs: Pairs
    window: Window
    works: Sequence[Span]

    @cached_property
    def estimate(self) -> "Estimate":
        effect, variance = self.pairs.compare(self.window.before, self.window.after)
        if np.isnan(effect):
            raise NotEnoughData("It ran too little beside its unchanged neighbours, before or after.")
        errors = self._placebo_errors()
        limit = WILD_SPREADS * SD_PER_MEDIAN_DEVIATION * np.median(np.abs(errors))
        spread = np.sqrt(np.mean(np.clip(errors, -limit, limit) ** 2) * variance)
        if self.pairs.is_share:
            spread = self._widened(spread)
        return Estimate(effect, spread, len(errors) * FREEDOM_PER_PLACEBO, self.window.references)

    def by_month(self) -> dict[int, float]:
        return {day: self.pairs.compare(self.window.before, month)[0] for day, month in self.window.months().items()}

    def _widened(self, spread: float) -> float:
        """For power. The references were not changed, so if they disagree more than the placebos allow, the wind has
        shifted between the turbines. Their scatter then stands instead."""
        before, after, _ = self.window
        spread = max(spread * (UNSEEN_SEASON_WIDENING if before.days < ALL_SEASONS_DAYS else 1), LEAST_POWER_SPREAD)
        alone = (
            Pairs(own[None], base[None], is_share=True)
            for own, base in zip(self.pairs.own, self.pairs.base, strict=True)
        )
        effects = [effect for pair in alone if np.isfinite(effect := pair.compare(before, after)[0])]
        if (freedom := len(effects) - 1) < 1:
            return spread
        scatter = float(np.std(effects, ddof=1) * np.sqrt(1 + 1 / len(effects)))
        return scatter if scatter > spread * np.sqrt(stats.chi2.isf(TAIL, freedom) / freedom) else spread

    def _placebo_errors(self) -> Floats:
        """Each is scaled to a variance factor of one."""
        errors = np.array([])
        for days in PLACEBO_DAYS:
            dates = range(days, self.pairs.own.shape[1] - days, days // PLACEBOS_PER_SIDE)
            quiet = [date for date in dates if not any(map(Span(date - days, date + days).overlaps, self.works))]
            found = [self.pairs.compare(Span(date - days, date), Span(date, date + days)) for date in quiet]
            errors = np.array([effect / np.sqrt(variance) for effect, variance in found if np.isfinite(effect)])
            if len(errors) >= ENOUGH_PLACEBOS * PLACEBOS_PER_SIDE:
                break
        if len(errors) < LEAST_PLACEBOS * PLACEBOS_PER_SIDE:
            raise NotEnoughData("There are too few weeks without a change to tell an effect from chance.")
        return errors


class Estimate(NamedTuple):
    """`freedom` is the degrees of freedom of its `spread`."""

    effect: float
    spread: float
    freedom: float
    references: tuple[int, ...]

    @property
    def interval(self) -> Effect:
        reach = float(stats.t.isf(TAIL, self.freedom)) * self.spread
        return Effect(self.effect, self.effect - reach, self.effect + reach)


def pooled(estimates: Sequence[Estimate]) -> Effect:
    """The surer ones count for more. A reference that several share errs for them all."""
    effects, spreads, freedom = np.array([estimate[:3] for estimate in estimates]).T
    weights = 1 / np.maximum(spreads, np.finfo(float).eps) ** 2
    weights /= weights.sum()
    references = [set(estimate.references) for estimate in estimates]
    shared = np.array([[len(one & other) / len(one) / len(other) for other in references] for one in references])
    covariance = shared + np.eye(len(estimates))
    correlation = covariance / np.sqrt(np.outer(covariance.diagonal(), covariance.diagonal()))
    correlation = COMMON_ERROR_SHARE + (1 - COMMON_ERROR_SHARE) * correlation
    parts = weights * spreads
    return Estimate(weights @ effects, np.sqrt(parts @ correlation @ parts), freedom.mean(), ()).interval
