"""When the parts that wear out will fail, if none is replaced early, and what those failures add up to."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from uptower.strategy.years import DRAWS
from uptower.support.arrays import Floats

YEARS, MOST_RENEWALS = 5, 20
LEAST_LIFE_YEARS = 0.25
USUAL_SPREAD, WORTH_CASES = 0.4, 2
"""Before the record says otherwise, one failure's cost or downtime differs from the next by this share."""


@dataclass(frozen=True)
class WearingParts:
    """One component's. Both arrays are in years, by draw and part, and the parts of a draw share the fleet's parameters."""

    turbines: list[str]
    remaining: Floats
    next_lives: Floats

    @classmethod
    def of(cls, draws: pd.DataFrame, years_since: float) -> "WearingParts":
        """From its rows of `life_draws`, which count from so many years ago."""
        table = draws.pivot(index="draw", columns="turbine", values=["rul_years", "next_life_years"]).astype(float)
        table = table.iloc[np.arange(DRAWS) % len(table)]
        remaining = np.maximum(table["rul_years"].to_numpy() - years_since, 0)
        next_lives = np.maximum(table["next_life_years"].to_numpy(), LEAST_LIFE_YEARS)
        return cls(list(table["rul_years"].columns), remaining, next_lives)

    def with_unknown(self, count: int, chance: np.random.Generator) -> "WearingParts":
        """Adds parts of unknown age, each anywhere in its life. They have no name, and get no place in a campaign."""
        lives = self.next_lives[:, np.arange(count) % len(self.turbines)]
        return WearingParts(
            self.turbines,
            np.hstack([self.remaining, lives * chance.random(lives.shape)]),
            np.hstack([self.next_lives, lives[:, ::-1]]),
        )

    @cached_property
    def failure_years(self) -> Floats:
        """By draw: when each part fails, and each one that follows it. Later ones borrow a neighbour's life."""
        times = [self.remaining]
        while len(times) < MOST_RENEWALS and (times[-1] < YEARS).any():
            times.append(times[-1] + np.roll(self.next_lives, len(times) - 1, axis=1))
        return np.hstack(times)

    def failures(self, from_year: int, to_year: int) -> Floats:
        return np.asarray(((self.failure_years >= from_year) & (self.failure_years < to_year)).sum(axis=1), float)


class Toll(NamedTuple):
    """What one failure takes, in money or in hours, as so many `cases` show. `spread` is a share of the mean."""

    mean: float
    spread: float
    cases: int

    @classmethod
    def of(cls, past: pd.Series, otherwise: float = np.nan) -> "Toll":
        past = past[past > 0]
        if past.empty:
            return cls(otherwise, USUAL_SPREAD, 0)
        squares = ((past / past.mean() - 1) ** 2).sum() + WORTH_CASES * USUAL_SPREAD**2
        return cls(float(past.mean()), float(np.sqrt(squares / (len(past) - 1 + WORTH_CASES))), len(past))

    def total(self, failures: Floats, chance: np.random.Generator) -> Floats:
        """For each draw's failures. The mean itself is unsure, the more so the fewer cases it has."""
        doubt = self.spread / np.sqrt(max(self.cases, 1))
        means = self.mean * np.exp(doubt * chance.standard_normal(len(failures)) - doubt**2 / 2)
        totals = means * chance.gamma(failures / self.spread**2, self.spread**2)
        return np.asarray(totals * self.mean * failures.mean() / (totals.mean() or 1))  # so that the years add up
