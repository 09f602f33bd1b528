"""A weekly hazard with a level for each turbine, fitted by Laplace's method so that a backtest can refit it often."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from uptower.support.arrays import Floats

PRIOR_SDS = {
    "warnings": 0.4,
    "recent_trips": 0.3,
    "alarm": 0.7,
    "after_service": 0.4,
    "wind": 0.5,
    "january": 0.15,
    "april": 0.15,
}
"""Of each term's log hazard ratio. They hold a term near nothing until the farm's record speaks for it."""
TURBINE_SDS = (0.05, 0.2, 0.4, 0.8)
LEVEL_SD, MOST_STEPS, HIGHEST_LOG_RATE = 5, 50, 3


@dataclass(frozen=True)
class RiskFit:
    """The parameters are the farm's level, the terms, and each turbine's level."""

    terms: Sequence[str]
    centres: pd.Series
    turbines: pd.Index
    mode: Floats
    precision_root: Floats

    def draws(self, count: int, seed: int) -> Floats:
        """By parameter and draw."""
        noise = np.random.default_rng(seed).standard_normal((len(self.mode), count))
        return np.asarray(self.mode[:, None] + linalg.solve_triangular(self.precision_root, noise))

    def chances(self, weeks: pd.DataFrame, winds: Floats, draws: Floats) -> Floats:
        """By row and draw, averaged over the equally likely `winds`."""
        log_rates = _matrix(weeks.assign(wind=np.nan), self.centres, self.turbines) @ draws
        if "wind" not in self.terms:
            return _chance(log_rates)
        slope, above = draws[1 + list(self.terms).index("wind")], np.nan_to_num(winds - self.centres["wind"])
        return np.asarray(np.mean([_chance(log_rates + slope * wind) for wind in above], axis=0))


def fit_risk(weeks: pd.DataFrame, turbines: pd.Index, terms: Sequence[str] = tuple(PRIOR_SDS)) -> RiskFit:
    """A term that never varies is left out. The turbines' spread is the one with the highest evidence."""
    terms = [term for term in terms if weeks[term].nunique() > 1]
    centres, failed = weeks[terms].mean(), weeks["failed"].to_numpy(float)
    matrix, start = _matrix(weeks, centres, turbines), np.zeros(1 + len(terms) + len(turbines))
    start[0] = np.log(-np.log1p(-(failed.sum() + 0.5) / (len(failed) + 1)))
    spreads = [np.array([LEVEL_SD, *map(PRIOR_SDS.get, terms), *[sd] * len(turbines)]) for sd in TURBINE_SDS]
    worth = _worth_of_a_row(weeks)
    _, mode, root = max((_laplace(matrix, failed, worth, sds, start) for sds in spreads), key=lambda fit: fit[0])
    return RiskFit(terms, centres, turbines, mode, root)


def _worth_of_a_row(weeks: pd.DataFrame) -> float:
    """Under 1 where turbines fail in the same weeks, as in a storm, and so are not independent cases."""
    excess = weeks["failed"] - weeks["failed"].mean()
    together = (excess.groupby(weeks["origin"]).sum() ** 2).sum()
    return float(min((excess**2).sum() / together, 1)) if together else 1.0


def _matrix(weeks: pd.DataFrame, centres: pd.Series, turbines: pd.Index) -> sparse.csr_array:
    rows, values = np.arange(len(weeks)), (weeks[centres.index] - centres).fillna(0).to_numpy(float)
    by_turbine = sparse.csr_array(
        (np.ones(len(rows)), (rows, turbines.get_indexer(weeks["turbine"]))), (len(rows), len(turbines))
    )
    return sparse.hstack([sparse.csr_array(np.column_stack([np.ones(len(rows)), values])), by_turbine], "csr")


def _chance(log_rates: Floats) -> Floats:
    return np.asarray(-np.expm1(-np.exp(np.minimum(log_rates, HIGHEST_LOG_RATE))))


def _laplace(
    matrix: sparse.csr_array, failed: Floats, worth: float, sds: Floats, mode: Floats
) -> tuple[float, Floats, Floats]:
    """The log evidence, the mode and the precision's Cholesky factor, by Fisher scoring in steps of at most 1."""
    for _ in range(MOST_STEPS):
        rates = np.exp(np.minimum(matrix @ mode, HIGHEST_LOG_RATE))
        chances = -np.expm1(-rates)
        weights = worth * rates**2 * np.exp(-rates) / chances
        root = linalg.cholesky((matrix.T @ (matrix * weights[:, None])).toarray() + np.diag(sds**-2.0))
        step = linalg.cho_solve(
            (root, False), matrix.T @ (worth * (failed - chances) * rates / chances) - mode / sds**2
        )
        mode = mode + step / max(np.abs(step).max(), 1)
        if np.abs(step).max() < 1e-6:
            break
    fit = worth * np.where(failed, np.log(chances), -rates).sum() - ((mode / sds) ** 2).sum() / 2
    return float(fit - np.log(sds * np.diag(root)).sum()), mode, root
