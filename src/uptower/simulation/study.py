"""Replications of several scenarios, summed up and compared."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from uptower.errors import SettingsError
from uptower.simulation.history import simulate_in
from uptower.simulation.loading import Case
from uptower.simulation.weather import WeatherSource
from uptower.support.conventions import TAIL

_WEEKLY = ["availability_time", "availability_energy", "lost_energy_mwh"]


@dataclass(frozen=True)
class Study:
    """`totals` and `weeks` give each measure's mean, and as `low` and `high` the range of 90% of replications.

    `comparison` gives each scenario's mean difference from the first, with a 90% interval on that mean.
    """

    totals: pd.DataFrame
    weeks: pd.DataFrame
    comparison: pd.DataFrame


def run_study(cases: Sequence[Case], progress: Callable[[str], None] = lambda _: None) -> Study:
    """Runs each case's replications, and compares the others with the first."""
    totals, weeks = {}, {}
    for scenario, record in cases:
        if scenario.name in totals:
            raise SettingsError(f'Two scenarios are called "{scenario.name}". Give each its own `name`.')
        progress(f"Simulating {scenario.name}")
        source, rows, weekly = WeatherSource(scenario.weather, record), [], []
        for replication in range(scenario.replications):
            history = simulate_in(source, scenario, replication)
            rows.append(history.totals())
            weekly.append(history.weeks().set_index("week")[_WEEKLY].stack().rename_axis(["week", "measure"]))
        totals[scenario.name] = pd.DataFrame(rows).rename_axis(columns="measure")
        weeks[scenario.name] = _spread(pd.concat(weekly, axis=1).T)

    first, *others = totals
    differences = {
        name: _mean_interval((totals[name] - totals[first]).dropna(axis=1, how="all").dropna()) for name in others
    }
    return Study(
        totals=_stack({name: _spread(frame) for name, frame in totals.items()}),
        weeks=_stack(weeks),
        comparison=_stack(differences)
        if others
        else pd.DataFrame(columns=["scenario", "measure", "difference", "low", "high"]),
    )


def _spread(replications: pd.DataFrame) -> pd.DataFrame:
    low, high = np.quantile(replications, [TAIL, 1 - TAIL], axis=0) if len(replications) > 1 else (np.nan, np.nan)
    return pd.DataFrame({"mean": replications.mean(), "low": low, "high": high})


def _mean_interval(differences: pd.DataFrame) -> pd.DataFrame:
    mean, margin = differences.mean(), special.stdtrit(len(differences) - 1, 1 - TAIL) * differences.sem()
    return pd.DataFrame({"difference": mean, "low": mean - margin, "high": mean + margin})


def _stack(frames: dict[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, names=["scenario"]).reset_index()
