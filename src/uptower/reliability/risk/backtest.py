"""Forecasts past weeks from rolling origins, by the risk model and by two plain rules."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from uptower.reliability.risk.model import PRIOR_SDS, fit_risk
from uptower.reliability.risk.weeks import WindPeaks
from uptower.support.scores import LEAST_CASES, Verdict, paired_verdict

MODEL, PAST_SHARE, CONSTANT_RATE = "risk_model", "past_share", "constant_rate"
METHODS = (PAST_SHARE, CONSTANT_RATE, MODEL)
REFIT_WEEKS, DRAWS = 4, 200
SCORED_WEEKS, LEARNING_WEEKS, LEAST_SCORED_WEEKS = 52, 26, 13


def plain_chances(past: pd.DataFrame) -> dict[str, float]:
    return {
        PAST_SHARE: (past["failed"].sum() + 0.5) / (len(past) + 1),
        CONSTANT_RATE: -np.expm1(-(past["failures"].sum() + 0.5) / len(past)),
    }


def backtest(
    weeks: pd.DataFrame, peaks: WindPeaks, first: pd.Timestamp, terms: Sequence[str] = tuple(PRIOR_SDS)
) -> pd.DataFrame:
    """Each watched week from `first` on, with each method's log score. No past forecast of the wind is kept, so the
    season's wind stands for it. `weeks` also has each one's true `wind` and its count of `failures`, to learn from."""
    watched, scored = weeks.dropna(subset="failed"), []
    turbines = pd.Index(weeks["turbine"].unique())
    for number, (origin, week) in enumerate(watched[watched["origin"] >= first].groupby("origin")):
        if number % REFIT_WEEKS == 0:
            past = watched[watched["origin"] < origin]
            fit, plain = fit_risk(past, turbines, terms), plain_chances(past)
            draws = fit.draws(DRAWS, 0)
        chances = pd.DataFrame({MODEL: fit.chances(week, peaks.usual(origin, origin), draws).mean(axis=1), **plain})
        scores = np.log(chances.set_axis(week.index).sub(1 - week["failed"], axis=0).abs())
        scored.append(week[["origin", "turbine", "failed"]].join(scores))
    return pd.concat(scored) if scored else pd.DataFrame(columns=["origin", "turbine", "failed", *METHODS])


def verdict(scores: pd.DataFrame, method: str, rule: str) -> Verdict:
    """One storm stops many turbines, so each week is one case."""
    if scores["origin"].nunique() < LEAST_SCORED_WEEKS or scores["failed"].sum() < LEAST_CASES:
        return "too_few_cases"
    return paired_verdict((scores[method] - scores[rule]).groupby(scores["origin"]).sum().to_numpy(float))


def best_method(scores: pd.DataFrame) -> str:
    """Each must clearly beat all before it: a narrow lead over one year is mostly luck."""
    best = METHODS[0]
    for place, method in enumerate(METHODS[1:], 1):
        best = method if all(verdict(scores, method, earlier) == "better" for earlier in METHODS[:place]) else best
    return best
