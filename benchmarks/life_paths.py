"""Predicts lives from their first 30, 50 and 70%, on real crack paths and on simulated wear.

Usage: python benchmarks/life_paths.py DEGRADATION_FOLDER [FIRST_SEED]

Cycles are rescaled so that lives are about ten "years". With failures, each fifth of the parts is predicted from the rest.
With none, all parts are cut at one age: that share of their median life. The model was tuned on seeds below 100.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from markdown_tables import listed, print_table
from uptower.prognostics import (
    CrackGrowth,
    Exponential,
    Fleet,
    Life,
    Observation,
    Prognosis,
    backtest,
    exponential_prognoses,
    fleet_prognoses,
)
from uptower.prognostics.crack_growth import forecast_cracks
from uptower.prognostics.fleet import fit_fleet, predict

FOLDS, FLEETS, PARTS, STEPS_A_YEAR = 5, 4, 30, 50
WEARS = ("straight", "noisy", "exponential")


def read_lives(path: Path, columns: list[str], per_year: float, critical: float) -> list[Life]:
    lives = []
    for name, readings in pd.read_csv(path)[columns].set_axis(["name", "cycles", "size"], axis=1).groupby("name"):
        ages, has_failed = readings["cycles"] / per_year, readings["size"].max() >= critical
        age = np.interp(critical, readings["size"], ages) if has_failed else ages.max()
        seen = [
            Observation(at, degradation=size / critical, crack_mm=size)
            for at, size in zip(ages, readings["size"], strict=True)
            if at <= age
        ]
        lives.append(Life(str(name), age, "failed" if has_failed else "running", seen))
    return lives


def simulated_life(wear: str, name: str, chance: np.random.Generator) -> Life:
    """Noisy wear is a gamma process, which the model is not. Each part is read twice a year."""
    usual, ages = 8 * chance.lognormal(0, 0.25), np.arange(1, 60 * STEPS_A_YEAR) / STEPS_A_YEAR
    damage, noise = {
        "straight": (ages / usual, 0.03),
        "noisy": (chance.gamma(25 / (usual * STEPS_A_YEAR), 1 / 25, len(ages)).cumsum(), 0.1),
        "exponential": (np.exp(-3 * chance.lognormal(0, 0.1) * (1 - ages / usual)), 0.05),
    }[wear]
    end, every = int(np.argmax(damage >= 1)), STEPS_A_YEAR // 2
    seen = [
        Observation(ages[n], degradation=damage[n] * chance.lognormal(0, noise)) for n in range(every - 1, end, every)
    ]
    return Life(name, ages[end], "failed", seen)


def by_fleet(others: Sequence[Life], parts: Sequence[Life]) -> list[Prognosis]:
    return predict(parts, fit_fleet(others, Fleet()), Fleet())


def reading(seen: Observation) -> float | None:
    return seen.degradation


def with_no_failure(lives: list[Life]) -> pd.DataFrame:
    rows = []
    for share in backtest.SHARES:
        age = share * np.median([life.age for life in lives])
        alive = [life for life in lives if life.age > age]
        prognoses, posterior = fleet_prognoses([backtest.cut_at(life, age / life.age) for life in alive], Fleet())
        rows += [
            (
                0,
                share,
                life.age,
                *(age + np.array(prognosis.rul_years)),
                np.nan,
                backtest.straight_line(prognosis.life, reading),
            )
            for life, prognosis in zip(alive, prognoses, strict=True)
            if life.end == "failed"
        ]
        if not posterior.diagnostics.is_converged or any(prognosis.fit == "does_not_fit" for prognosis in prognoses):
            print(posterior.diagnostics, sum(prognosis.fit == "does_not_fit" for prognosis in prognoses), "misfits")
    return pd.DataFrame(rows, columns=backtest.COLUMNS).astype(float)


def figures(cases: pd.DataFrame) -> list[str]:
    """The errors by share of the life seen, and the intervals' cover."""
    errors = 100 * backtest.errors(cases)["model"].groupby(cases["share"]).mean()
    return [listed(errors, ".1f"), f"{100 * cases['life'].between(cases['low'], cases['high']).mean():.0f}"]


def fleet_row(name: str, cases: pd.DataFrame, unfailed: pd.DataFrame) -> list[str]:
    plain = 100 * backtest.errors(cases)
    line = listed(plain["straight_line"].groupby(cases["share"]).mean(), ".1f")
    return [name, *figures(cases), *figures(unfailed), line, f"{plain['mean_life'].mean():.1f}"]


def real_paths(name: str, lives: list[Life], critical: float, first: float) -> tuple[list[str], list[list[str]]]:
    """The fleet model's row, and the figures of the papers' two models."""

    def mean_life(others: Sequence[Life]) -> float:
        return float(np.mean([life.age for life in others if life.end == "failed"]))

    def by_paper(others: Sequence[Life], parts: Sequence[Life]) -> list[Prognosis]:
        rate = 1 / mean_life(others)
        return exponential_prognoses(parts, Exponential(failure_rate=rate, shape=-np.log(first / critical) * rate))

    def by_paris(others: Sequence[Life], parts: Sequence[Life]) -> list[Prognosis]:
        sizes = {"initial_mm": first, "critical_mm": critical, "inspection_sd_mm": critical / 40}
        return forecast_cracks(others, parts, CrackGrowth(**sizes, mtbf_years=mean_life(others)))[0]

    learned, *papers = (
        backtest.backtest(lives, forecast, reading, FOLDS) for forecast in (by_fleet, by_paper, by_paris)
    )
    return fleet_row(name, learned, with_no_failure(lives)), list(map(figures, papers))


def simulated_paths(wear: str, first_seed: int) -> list[str]:
    chances = map(np.random.default_rng, range(first_seed, first_seed + FLEETS))
    fleets = [[simulated_life(wear, str(part), chance) for part in range(PARTS)] for chance in chances]
    cases = pd.concat(backtest.backtest(fleet, by_fleet, reading, 2) for fleet in fleets).reset_index()
    return fleet_row(f"{wear.capitalize()} (simulated)", cases, pd.concat(map(with_no_failure, fleets)).reset_index())


def main(folder: Path, first_seed: int) -> None:
    rows, papers = zip(
        real_paths("Virkler", read_lives(folder / "virkler.csv", ["V1", "V2", "V3"], 18, 25), 25, 9),
        real_paths(
            "Alloy-A", read_lives(folder / "alloy_a.csv", ["Path", "cycles", "relLength"], 0.012, 1.778), 1.778, 1
        ),
        strict=True,
    )
    print_table(
        ["Paths", "`fleet`: error", "Cover", "With no failure yet: error", "Cover", "A straight line", "The mean life"],
        [*rows, *(simulated_paths(wear, first_seed) for wear in WEARS)],
    )
    print_table(
        ["Model", "Virkler: error", "Cover", "Alloy-A: error", "Cover"],
        ([name, *one, *other] for name, one, other in zip(("`exponential`", "`crack_growth`"), *papers, strict=True)),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]) if len(sys.argv) > 2 else 100)
