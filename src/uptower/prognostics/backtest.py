"""Predicts parts that failed from part-way through their lives, beside two plain rules."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from uptower.prognostics.lives import HORIZON_YEARS, Life, Observation, Prognosis

SHARES = (0.3, 0.5, 0.7)
Forecast = Callable[[Sequence[Life], Sequence[Life]], Sequence[Prognosis]]
"""From the lives to learn from, and the running ones to predict."""
Damage = Callable[[Observation], float | None]
COLUMNS = ["case", "share", "life", "model", "low", "high", "mean_life", "straight_line"]


def backtest(
    lives: Sequence[Life], forecast: Forecast, damage: Damage, folds: int, most: int | None = None
) -> pd.DataFrame:
    """One row per failed life and share, with each prediction of the whole life. No model sees the life that it predicts."""
    failed = [number for number, life in enumerate(lives) if life.end == "failed"]
    cases, rows = failed[-most:] if most else failed, []
    for fold in range(min(folds, len(cases)) if len(failed) > 1 else 0):
        held = cases[fold::folds]
        mean_life = np.mean([lives[number].age for number in failed if number not in held])
        cuts = [(number, share) for number in held for share in SHARES]
        others = [life for number, life in enumerate(lives) if number not in held]
        prognoses = forecast(others, [cut_at(lives[number], share) for number, share in cuts])
        for (number, share), prognosis in zip(cuts, prognoses, strict=True):
            plain = max(mean_life, prognosis.life.age)
            ends = prognosis.life.age + np.array(prognosis.rul_years)
            rows.append(
                (number, share, lives[number].age, *ends, plain, straight_line(prognosis.life, damage) or plain)
            )
    return pd.DataFrame(rows, columns=COLUMNS)


def cut_at(life: Life, share: float) -> Life:
    age = share * life.age
    return replace(life, age=age, end="running", observations=[seen for seen in life.observations if seen.age <= age])


def straight_line(life: Life, damage: Damage) -> float | None:
    """The age at which a line through its readings reaches 1, if they rise."""
    points = np.array([(seen.age, value) for seen in life.observations if (value := damage(seen)) is not None])
    if len(points) < 2 or not np.ptp(points, axis=0).all():
        return None
    slope, start = np.polyfit(points[:, 0], points[:, 1], 1)
    return float(np.clip((1 - start) / slope, life.age, HORIZON_YEARS)) if slope > 0 else None


def errors(cases: pd.DataFrame) -> pd.DataFrame:
    """Each prediction's, as a share of the life."""
    return cases[["model", "mean_life", "straight_line"]].div(cases["life"], axis=0).sub(1).abs()
