"""Scores the weekly forecast from rolling origins after a date, with each term's gain and its standard error.

Usage: python benchmarks/hazard_backtest.py FARM DATE
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from markdown_tables import print_table
from uptower.analyses.forecast import WEEK, read_weeks
from uptower.analyses.weather import read_weather
from uptower.reliability.risk.backtest import METHODS, MODEL, SCORED_WEEKS, backtest, best_method
from uptower.reliability.risk.model import PRIOR_SDS
from uptower.reliability.risk.weeks import WindPeaks
from warehouse import build

GROUPS = {
    "warnings": ["warnings"],
    "recent trips": ["recent_trips"],
    "the season's wind": ["wind"],
    "season": ["january", "april"],
}


class Hindsight(WindPeaks):
    def usual(self, origin: pd.Timestamp, _: pd.Timestamp) -> pd.Series:
        return self.by_origin.reindex([origin]).to_numpy()


def gain(scores: pd.DataFrame, others: pd.Series) -> str:
    """The error is that of the weeks' means, since one storm stops many turbines."""
    gains = scores[MODEL] - others
    return f"{gains.mean():+.3f} ± {gains.groupby(scores['origin']).mean().sem():.3f}"


def in_use(weeks: pd.DataFrame, peaks: WindPeaks, first: pd.Timestamp) -> float:
    year = SCORED_WEEKS * WEEK
    scores = backtest(weeks, peaks, first - year)
    return pd.concat(
        week[best_method(scores[scores["origin"].between(origin - year, origin - WEEK)])]
        for origin, week in scores[scores["origin"] >= first].groupby("origin")
    ).mean()


def main(farm: Path, first: pd.Timestamp) -> None:
    with TemporaryDirectory() as folder:
        inputs = build(farm, Path(folder))
        peaks = WindPeaks.of(read_weather(inputs).past["wind_speed_ms"])
        weeks = read_weeks(inputs, peaks, first + (inputs.as_of - first) // WEEK * WEEK)
    is_scored = weeks["origin"].between(first, weeks["origin"].max() - WEEK)  # also those that open on a stop
    weeks.loc[is_scored, "failed"] = (weeks["failures"] > 0).astype(float)
    scores = backtest(weeks, peaks, first)
    print(f"{len(scores)} turbine-weeks, {scores['failed'].mean():.1%} with a failure")
    means = {"The one in use": in_use(weeks, peaks, first), **scores[list(METHODS)].mean()}
    print_table(
        ["Forecast", "Mean log score, higher is better"], ([name, f"{mean:.3f}"] for name, mean in means.items())
    )
    gains = {
        name: gain(scores, backtest(weeks, peaks, first, [term for term in PRIOR_SDS if term not in terms])[MODEL])
        for name, terms in GROUPS.items()
    }
    gains["The true wind, in hindsight"] = gain(backtest(weeks, Hindsight(peaks.by_origin), first), scores[MODEL])
    print_table(["The gain from", *gains], [["Score, with its standard error", *gains.values()]])


if __name__ == "__main__":
    main(Path(sys.argv[1]), pd.Timestamp(sys.argv[2]))
