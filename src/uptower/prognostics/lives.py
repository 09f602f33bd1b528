"""What the remaining-life models take and give. Ages are years since the part was fitted."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL

QUANTILES = (0.5, TAIL, 1 - TAIL)
HORIZON_YEARS = 100.0
Fit = Literal["fits", "does_not_fit", "age_only", "prior_only"]
"""`age_only` rests on other parts' evidence, and `prior_only` on the settings alone."""


class Observation(NamedTuple):
    """An inspection, or with `signal` the mean of a SCADA signal over the quarter-year that ends at `age`."""

    age: float
    band: tuple[float, float] | None = None
    degradation: float | None = None
    crack_mm: float | None = None
    is_detected: bool | None = None
    signal: float | None = None


@dataclass(frozen=True)
class Life:
    """One part on one turbine, to its present `age`, or to that at which it failed or was taken out."""

    turbine: str
    age: float
    end: Literal["running", "failed", "replaced"] = "running"
    observations: Sequence[Observation] = ()

    @property
    def inspected_at(self) -> float | None:
        return max((seen.age for seen in self.observations if seen.signal is None), default=None)


class Update(NamedTuple):
    """One step of a model's history. `outcome` is `flagged` for a reading that was too unlikely to be used."""

    age_years: float
    outcome: str
    observed: float = np.nan
    predicted: float = np.nan
    estimate: float = np.nan
    estimate_sd: float = np.nan
    shape: float = np.nan
    p_fail: float = np.nan
    p_limit: float = np.nan
    surprise: float = np.nan


@dataclass(frozen=True)
class Prognosis:
    """For a running life. `rul_draws` are equally likely remaining lives, none negative. `fan` is `fan_table`'s.

    `next_life_draws` are those of the part that will take its place. Where a model has parameters for the whole fleet, the
    draws of all its parts share them, draw by draw.
    """

    life: Life
    rul_draws: Floats
    p_fail_1y: float
    inspect_in_years: float
    fan: pd.DataFrame
    updates: Sequence[Update] = field(default_factory=list)
    needs_repair: bool = False
    is_overdue: bool = False
    fit: Fit = "fits"
    next_life_draws: Floats | None = None

    @property
    def rul_years(self) -> tuple[float, float, float]:
        """The median, and the 90% interval."""
        middle, low, high = np.quantile(self.rul_draws, QUANTILES)
        return float(middle), float(low), float(high)


def fan_ages(age: float, rul_draws: Floats) -> Floats:
    return np.linspace(0, age + min(max(float(np.quantile(rul_draws, 0.8)), 0.5), 25), 25)


def fan_table(**stages: tuple[Floats, Floats]) -> pd.DataFrame:
    """stage, age_years, damage, low, high; from each stage's ages and its paths by draw and age."""
    return pd.concat(
        pd.DataFrame(
            {
                "stage": stage,
                "age_years": ages,
                **dict(zip(("damage", "low", "high"), np.quantile(paths, QUANTILES, axis=0), strict=True)),
            }
        )
        for stage, (ages, paths) in stages.items()
    )
