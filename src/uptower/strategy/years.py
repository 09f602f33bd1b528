"""Draws whole years from the weeks of a farm's record, and scores that against last year's figure.

A week keeps together what happened together, such as a burst of trips or a grid outage.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from uptower.support.arrays import Floats

DRAWS = 2000
WEEKS_A_YEAR, WEEKS_A_SEASON = 52, 13
LEAST_WEEKS, MOST_YEARS = 26, 6
LEAST_WEEKS_OF_A_SEASON = 8
USUAL_YEAR_SPREAD, WORTH_YEARS = 0.2, 3
"""Before the record says otherwise, years differ by this share beyond chance. That guess counts as so many years."""
MOST_SPREADS = 4
_WEEK = pd.Timedelta(weeks=1)


@dataclass(frozen=True)
class Record:
    """One measure's `amounts` by week and subject, and the turbine-hours in which it was counted in each of those weeks."""

    amounts: pd.DataFrame
    observed_h: pd.Series

    def between(self, first: pd.Timestamp, end: pd.Timestamp) -> "Record":
        kept = (self.amounts.index >= first) & (self.amounts.index < end)
        return Record(self.amounts[kept], self.observed_h[kept])

    def year_before(self, end: pd.Timestamp) -> "Record":
        return self.between(end - WEEKS_A_YEAR * _WEEK, end)

    @property
    def weeks(self) -> int:
        return len(self.amounts)

    @property
    def rates(self) -> pd.Series:
        """For each turbine-hour, by subject."""
        return self.amounts.sum() / self.observed_h.sum()


def draw_years(record: Record, ahead_h: float, chance: np.random.Generator) -> pd.DataFrame:
    """By draw and subject, for a year of so many turbine-hours.

    Each season's weeks come from that season. Their weights are a Bayesian bootstrap, which carries the doubt about the rates.
    """
    seasons = np.minimum((record.amounts.index.dayofyear.to_numpy() - 1) // (7 * WEEKS_A_SEASON), 3)
    if np.bincount(seasons, minlength=4).min() < LEAST_WEEKS_OF_A_SEASON:
        seasons = np.zeros_like(seasons)
    names, rates = np.unique(seasons), np.zeros((DRAWS, record.amounts.shape[1]))
    for season in names:
        weeks = seasons == season
        picked = chance.multinomial(WEEKS_A_YEAR // len(names), chance.dirichlet(np.ones(weeks.sum()), DRAWS))
        rates += (
            picked @ record.amounts[weeks].to_numpy(float) / (picked @ record.observed_h[weeks].to_numpy())[:, None]
        )
    factors = year_factors(record, chance)[:, None]
    return pd.DataFrame(ahead_h * factors * rates / len(names), columns=record.amounts.columns)


def year_factors(record: Record, chance: np.random.Generator) -> Floats:
    """Draws of next year's level, with a mean of 1. Years differ beyond their weeks' luck, and so the record's own level is
    unsure too. A few years show that spread poorly, hence Student's t."""
    totals = record.amounts.sum(axis=1)
    years = (record.amounts.index.max() - record.amounts.index).days // (7 * WEEKS_A_YEAR)
    logs, lucks = [], []
    for _, weeks in totals.groupby(years):
        if len(weeks) >= LEAST_WEEKS and weeks.sum() > 0:
            logs.append(np.log(weeks.sum() / record.observed_h[weeks.index].sum()))
            lucks.append(weeks.var() / weeks.mean() ** 2 / len(weeks))
    shown = max(len(logs) - 1, 0)
    excess = max(np.var(logs, ddof=1) - np.mean(lucks), 0) if shown else 0
    variance = (WORTH_YEARS * USUAL_YEAR_SPREAD**2 + shown * excess) / (WORTH_YEARS + shown)
    scores = chance.standard_t(WORTH_YEARS + shown, DRAWS).clip(-MOST_SPREADS, MOST_SPREADS)
    factors = np.exp(np.sqrt(variance * (1 + WEEKS_A_YEAR / record.weeks)) * scores)
    return np.asarray(factors / factors.mean())


def as_last_year(draws: pd.DataFrame, last_year: Record, ahead_h: float) -> pd.DataFrame:
    """The plain rule. It is given the same relative spread, so that a proper score does not favour us for having one."""
    return (draws * ahead_h * last_year.rates / draws.mean()).fillna(0)


def ranked_score(draws: Floats, truth: float) -> float:
    """The continuous ranked probability score. It is proper, has the figure's unit, and is better when lower."""
    ordered = np.sort(draws)
    weights = (2 * np.arange(len(ordered)) + 1 - len(ordered)) / len(ordered) ** 2
    return float(np.abs(ordered - truth).mean() - weights @ ordered)


class Trial(NamedTuple):
    """One past year, as it was forecast from its start. The draws are by draw and subject."""

    origin: pd.Timestamp
    truth: pd.Series
    draws: pd.DataFrame
    plain: pd.DataFrame

    def scores(self) -> list[tuple[float, float]]:
        """Ours and the plain rule's, for each subject that had shown by then."""
        return [
            (ranked_score(self.draws[name].to_numpy(), truth), ranked_score(self.plain[name].to_numpy(), truth))
            for name, truth in self.truth.items()
            if self.draws[name].any()
        ]


def trial(record: Record, origin: pd.Timestamp, chance: np.random.Generator) -> Trial | None:
    known, came = (
        record.between(origin - MOST_YEARS * WEEKS_A_YEAR * _WEEK, origin),
        record.year_before(origin + WEEKS_A_YEAR * _WEEK),
    )
    if min(came.weeks, known.year_before(origin).weeks) < LEAST_WEEKS:
        return None
    ahead_h = float(came.observed_h.sum())
    draws = draw_years(known, ahead_h, chance)
    return Trial(origin, came.amounts.sum(), draws, as_last_year(draws, known.year_before(origin), ahead_h))


def past_trials(record: Record, end: pd.Timestamp, chance: np.random.Generator) -> Iterator[Trial]:
    """Whole years back from `end`, which do not overlap. With only last year to go on the two forecasts are the same, so
    such a year is no trial."""
    for years_back in range(1, MOST_YEARS):
        origin = end - years_back * WEEKS_A_YEAR * _WEEK
        has_more = (record.amounts.index < origin).sum() >= WEEKS_A_YEAR + LEAST_WEEKS
        if has_more and (found := trial(record, origin, chance)):
            yield found
