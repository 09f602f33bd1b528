"""Predicts real crack paths from the first 30, 50 and 70% of their lives, leaving out one specimen at a time.

Usage: python benchmarks/crack_paths.py DEGRADATION_FOLDER

Cycles are rescaled so that lives are about ten "years". The fleet model is fitted to all specimens once, and each is
then taken out of that posterior by importance weights; the least effective sample size is printed.
"""

import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import special

from uptower.farm.life_models import CrackGrowth, Exponential, Fleet
from uptower.prognostics import Life, Observation, crack_prognoses, exponential_prognoses, fleet_model
from uptower.prognostics.fleet import fit_fleet
from uptower.prognostics.lives import QUANTILES
from uptower.support.sampling import thinned

SHARES = (0.3, 0.5, 0.7)
_DEPTH_SCORES = np.linspace(-4, 4, 25)


def read_lives(path: Path, columns: list[str], per_year: float, critical: float) -> list[Life]:
    lives = []
    for name, own in pd.read_csv(path)[columns].set_axis(["name", "cycles", "size"], axis=1).groupby("name"):
        ages, has_failed = own["cycles"] / per_year, own["size"].max() >= critical
        age = np.interp(critical, own["size"], ages) if has_failed else ages.max()
        seen = [
            Observation(at, degradation=size / critical, crack_mm=size)
            for at, size in zip(ages, own["size"], strict=True)
            if at <= age
        ]
        lives.append(Life(str(name), age, "failed" if has_failed else "running", seen))
    return lives


def joint(life: Life, ends: np.ndarray, fleet: dict[str, np.ndarray]) -> np.ndarray:
    """By draw and candidate end of life: the log density of that end and of the readings, with the depth summed out."""
    data = fleet_model.arrays([life], Fleet())
    fleet = {name: values[:, None, None, None] for name, values in fleet.items()}
    depth = fleet["depth"] * np.exp(fleet["depth_spread"] * _DEPTH_SCORES[:, None])
    log_d = fleet_model.log_damage(data["age"], ends[:, None, None], depth, fleet["bend"])
    readings = special.logsumexp(
        fleet_model.observation_log_likelihood(np, data, log_d, fleet).sum(axis=-1) - _DEPTH_SCORES**2 / 2, axis=-1
    )
    spread = fleet["life_spread"][..., 0, 0]
    return (
        readings
        + fleet_model.logistic_log_density(np, np.log(ends / fleet["median_life"][..., 0, 0]) / spread)
        - np.log(spread)
    )


def backtest(lives: list[Life], critical: float, first: float) -> pd.DataFrame:
    posterior = fit_fleet(lives, Fleet())
    fleet = {name: values[thinned(len(values), 300)] for name, values in posterior.draws.items() if values.ndim == 1}
    rows, least = [], np.inf
    for life in (life for life in lives if life.end == "failed"):
        others = np.array([other.age for other in lives if other is not life and other.end == "failed"])
        without = special.log_softmax(-joint(life, np.array([life.age]), fleet))
        least = min(least, 1 / np.exp(2 * without).sum())
        paper = Exponential(failure_rate=1 / others.mean(), shape=-np.log(first / critical) / others.mean())
        paris = CrackGrowth(
            initial_mm=first, critical_mm=critical, inspection_sd_mm=critical / 40, mtbf_years=others.mean()
        )
        parts = [
            replace(
                life,
                age=share * life.age,
                end="running",
                observations=[seen for seen in life.observations if seen.age <= share * life.age],
            )
            for share in SHARES
        ]
        by_paper, by_paris = exponential_prognoses(parts, paper), crack_prognoses(parts, paris)
        for number, (share, part) in enumerate(zip(SHARES, parts, strict=True)):
            ends = np.geomspace(max(part.age, others.min() * 0.6), others.max() * 1.8, 130)
            weights = np.exp(special.log_softmax(joint(part, ends, fleet) + without)).sum(axis=0)
            found = {
                "fleet": np.interp(QUANTILES, np.cumsum(weights) - weights / 2, ends),
                "exponential": part.age + np.array(by_paper[number].rul_years),
                "crack_growth": part.age + np.array(by_paris[number].rul_years),
                "mean life": (others.mean(), *np.quantile(others, QUANTILES[1:])),
            }
            rows += [
                (model, share, 100 * abs(end / life.age - 1), 100.0 * (low <= life.age <= high))
                for model, (end, low, high) in found.items()
            ]
    print(posterior.diagnostics, f"least effective draws after leaving one out: {least:.0f} of 300")
    return (
        pd.DataFrame(rows, columns=["model", "share", "error_pct", "covered_pct"])
        .pivot_table(index="model", columns="share")
        .round(1)
    )


def main(folder: str) -> None:
    print(backtest(read_lives(Path(folder) / "virkler.csv", ["V1", "V2", "V3"], 18, 25), 25, 9).to_string(), flush=True)
    print(
        backtest(
            read_lives(Path(folder) / "alloy_a.csv", ["Path", "cycles", "relLength"], 0.012, 1.778), 1.778, 1
        ).to_string()
    )


if __name__ == "__main__":
    main(sys.argv[1])
