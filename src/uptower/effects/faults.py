"""A turbine's faults after a change, against those that a turbine as bad as it was would have had with no change.

A turbine is chosen for a fix because it was bad, and part of that was luck. The part that lasts, its `persistence`, is
learnt from how unchanged turbines' counts followed on their earlier ones, as in Bühlmann's credibility. Counts are
negative binomial about that, and the unchanged turbines set the level of each period.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import special

from uptower.effects.paired import Effect
from uptower.effects.windows import Calendar, Span, Window
from uptower.errors import NotEnoughData
from uptower.support.arrays import Floats
from uptower.support.conventions import DAYS_A_YEAR, TAIL

DRAWS = 2000
_JEFFREYS_SHARES = np.sin(np.linspace(0.02, 0.98, 20) * np.pi / 2) ** 2
PERSISTENCES, SHAPES = (grid.ravel() for grid in np.meshgrid(_JEFFREYS_SHARES, np.geomspace(0.5, 50, 12)))
"""All pairs are equally likely beforehand. The shape is that of the gamma distribution of a usual turbine's rate."""
LEAST_OBSERVED_SHARE = 0.5
JEFFREYS_COUNT = 0.5


@dataclass(frozen=True)
class Faults:
    """By turbine and day, of one assembly: the episodes that began, their downtime, and the share of the day observed.
    `lengths_h` has each episode's downtime."""

    episodes: Floats
    down_h: Floats
    observed: Floats
    lengths_h: Floats

    def weights(self, window: Window) -> Floats:
        """By persistence and turbine: its part of the episodes that follow, where a usual turbine's is one."""
        counts, days = (values[:, window.before.as_slice].sum(axis=1) for values in (self.episodes, self.observed))
        usual = counts.sum() * days / days.sum()
        badness = np.divide(counts, usual, out=np.ones_like(usual), where=usual > 0)
        return self.observed[:, window.after.as_slice].mean(axis=1) * (1 + PERSISTENCES[:, None] * (badness - 1))

    def is_observed(self, window: Window) -> np.ndarray:
        sides = (self.observed[:, side.as_slice].mean(axis=1) for side in (window.before, window.after))
        return np.minimum(*sides) >= LEAST_OBSERVED_SHARE


class Avoided(NamedTuple):
    """What happened, draws of what would have with no change, and over how many observed years."""

    happened: float
    otherwise: Floats
    years: float

    @property
    def interval(self) -> Effect:
        """For a turbine and a year."""
        levels = np.quantile(self.otherwise, [0.5, 1 - TAIL, TAIL], method="inverted_cdf")
        return Effect(*((self.happened - levels) / self.years))


def pooled(estimates: Sequence[Avoided]) -> Effect:
    happened, otherwise, years = (np.sum(values, axis=0) for values in zip(*estimates, strict=True))
    return Avoided(happened, otherwise, years).interval


@dataclass(frozen=True)
class FaultTrial:
    faults: Faults
    calendar: Calendar
    turbine: int
    window: Window
    seed: int

    @cached_property
    def _peers(self) -> list[int]:
        is_observed = self.faults.is_observed(self.window)
        peers = [peer for peer in self.window.references if is_observed[peer]]
        if not (peers and is_observed[self.turbine]):
            raise NotEnoughData("Too little of the time before or after it is observed, on it or on its neighbours.")
        return peers

    @cached_property
    def episodes(self) -> Avoided:
        """The draws that all turbines of a change share have one seed, so that their sum is no surer than it should be."""
        window, peers = self.window, self._peers
        shared, own = np.random.default_rng(self.seed), np.random.default_rng([self.seed, self.turbine])
        for_grid, for_peers, for_level = shared.random((3, DRAWS))
        chosen = np.searchsorted(self._posterior().cumsum(), for_grid).clip(max=len(SHAPES) - 1)
        shapes = (SHAPES[:, None] * self.faults.weights(window))[chosen]
        counts = self.faults.episodes[:, window.after.as_slice].sum(axis=1)
        level = special.gammaincinv(counts[peers].sum() + JEFFREYS_COUNT, for_level)
        level /= special.gammaincinv(shapes[:, peers].sum(axis=1), for_peers) + np.finfo(float).eps
        # A bad turbine's rate is no surer than a usual one's, whatever the gamma distribution makes of it.
        shape = np.minimum(shapes[:, self.turbine], SHAPES[chosen])
        expected = np.minimum(level * own.gamma(shape, shapes[:, self.turbine] / shape), window.after.days)
        years = self.faults.observed[self.turbine, window.after.as_slice].sum() / DAYS_A_YEAR
        return Avoided(counts[self.turbine], own.poisson(expected).astype(float), years)

    @cached_property
    def down_h(self) -> Avoided:
        """Each episode that would have come lasts as long as one of the farm's did."""
        counts, chance = self.episodes.otherwise.astype(int), np.random.default_rng([self.seed, self.turbine, 1])
        lengths_h = chance.choice(self.faults.lengths_h, counts.sum())
        otherwise = np.bincount(np.repeat(np.arange(DRAWS), counts), lengths_h, DRAWS).astype(float)
        happened = self.faults.down_h[self.turbine, self.window.after.as_slice].sum()
        return Avoided(happened, otherwise, self.episodes.years)

    def by_month(self, values: Floats) -> dict[int, float]:
        """Its yearly rate of `values`, less that of the unchanged turbines."""

        def rate(turbines: list[int], month: Span) -> float:
            days = self.faults.observed[turbines, month.as_slice].sum()
            return float(values[turbines, month.as_slice].sum() * DAYS_A_YEAR / days) if days else np.nan

        months = self.window.months().items()
        return {day: rate([self.turbine], month) - rate(self._peers, month) for day, month in months}

    def _posterior(self) -> Floats:
        """Given their total, unchanged turbines' counts are Dirichlet-multinomial, whatever the period's level."""
        log_likelihood = np.zeros(len(SHAPES))
        for window, turbines in self._placebos():
            shapes = SHAPES[:, None] * self.faults.weights(window)[:, turbines]
            counts, total = self.faults.episodes[turbines, window.after.as_slice].sum(axis=1), shapes.sum(axis=1)
            log_likelihood += (special.gammaln(shapes + counts) - special.gammaln(shapes)).sum(axis=1)
            log_likelihood -= special.gammaln(total + counts.sum()) - special.gammaln(total)
        return np.asarray(special.softmax(log_likelihood))

    def _placebos(self) -> Iterator[tuple[Window, list[int]]]:
        """The window, moved so that no two share a day after their date, each with its unchanged turbines.
        The record's ends may cut off up to half of a side. Earlier ones end before the work, or they would lack just
        those turbines that were then worst."""
        before, after, _ = self.window
        record, step = Span(0, self.faults.episodes.shape[1]), after.days
        earlier = range(before.beyond - after.beyond, -after.beyond, -step)
        for shift in (*earlier, *range(0, record.beyond - after.first, step)):
            moved = Window(before.moved(shift), after.moved(shift)).within(record)
            if 2 * moved.before.days < before.days or 2 * moved.after.days < after.days:
                continue
            observed = map(int, np.flatnonzero(self.faults.is_observed(moved)))
            if turbines := [turbine for turbine in observed if self.calendar.is_unchanged(turbine, moved.whole)]:
                yield moved, turbines
