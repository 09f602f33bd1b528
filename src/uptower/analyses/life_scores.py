"""The life models' rows of the scorecard."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial

import pandas as pd

from uptower.errors import NotEnoughData
from uptower.farm.components import Component
from uptower.prognostics import Life, Observation, backtest
from uptower.support.reuse import reused
from uptower.support.scores import LEAST_CASES, Score, paired_verdict

FOLDS, MOST_CASES = 3, 15


def score_model(
    name: str, component: Component, model: str, lives: Sequence[Life], forecast: backtest.Forecast
) -> list[Score]:
    """With too few failures for a verdict, nothing is fitted."""
    failures, cases = sum(life.end == "failed" for life in lives), pd.DataFrame(columns=backtest.COLUMNS)
    if failures >= LEAST_CASES:
        with suppress(NotEnoughData):
            cases = backtest.backtest(lives, forecast, partial(_damage, component), FOLDS, MOST_CASES)
    return [score._replace(cases=score.cases or failures) for score in scores_of(name, model, cases)]


def kept_scores(key: object, score: Callable[[], list[Score]]) -> list[Score]:
    return [Score(*row) for row in reused(key, lambda: {"scores": score()})["scores"]]


def scores_of(name: str, model: str, cases: pd.DataFrame) -> list[Score]:
    errors = backtest.errors(cases).astype(float).groupby(cases["case"]).mean()
    return [
        Score(
            f"When will the {name.replace('_', ' ')} fail?",
            model,
            "error, as a share of the life",
            errors["model"].mean(),
            baseline,
            errors[baseline].mean(),
            len(errors),
            paired_verdict((errors[baseline] - errors["model"]).to_numpy()),
        )
        for baseline in ("mean_life", "straight_line")
    ]


def _damage(component: Component, seen: Observation) -> float | None:
    sizes = [model.critical_mm for model in (component.fleet, component.crack_growth) if model and model.critical_mm]
    if seen.crack_mm is not None and sizes:
        return seen.crack_mm / sizes[0]
    return sum(seen.band) / 2 if seen.degradation is None and seen.band else seen.degradation
