"""Adds 60-day ramps to EDP's real temperatures, one at a time, and counts those that raise an alarm in time.

Usage: python benchmarks/laid_ramps.py EDP_FOLDER [SEED...]

Each seed draws forty turbines, sensors and dates. The method was tuned on seeds 0 to 4.
"""

import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np
import pandas as pd

from markdown_tables import listed, print_table
from uptower.analyses.diagnostics import diagnostics, history_of
from uptower.analyses.registry import steps_of
from uptower.diagnostics import Component, History, diagnose
from warehouse import build

RAMPS, RAMP_DAYS, LEAST_LEAD_DAYS, FIRST_DAY = 40, 60, 2, 90
TRIALS = [(0, False), (4, False), (8, False), (4, True), (8, True)]
DAY = pd.Timedelta(days=1)


class Ramp(NamedTuple):
    component: str
    signal: str
    turbine: str
    start: pd.Timestamp


def draw_ramps(histories: dict[str, History], seed: int) -> Iterator[Ramp]:
    """Each sensor is as likely as any other. Dates are drawn blind to the data's gaps and to real failures."""
    chance = np.random.default_rng(seed)
    sensors = [
        (name, signal) for name, history in histories.items() for signal in sorted(set(history.signal_days["signal"]))
    ]
    for place in chance.integers(len(sensors), size=RAMPS):
        days = histories[sensors[place][0]].signal_days
        start = chance.integers(FIRST_DAY, (days["day"].max() - days["day"].min()).days - RAMP_DAYS)
        yield Ramp(*sensors[place], chance.choice(sorted(set(days["turbine"]))), days["day"].min() + start * DAY)


def is_caught(history: History, component: Component, ramp: Ramp, size: float, is_shared: bool) -> bool:
    """The data ends with the ramp, as it would on the day of the failure."""
    end = ramp.start + RAMP_DAYS * DAY
    days = history.signal_days[history.signal_days["day"] <= end]
    is_laid = (days["turbine"] == ramp.turbine) & (is_shared | (days["signal"] == ramp.signal))
    rise = size * is_laid * ((days["day"] - ramp.start) / DAY / RAMP_DAYS).clip(lower=0)
    alarms = diagnose(replace(history, signal_days=days.assign(measured=days["measured"] + rise)), component).alarms(
        0.5
    )
    of_turbine = alarms[alarms["turbine"] == ramp.turbine]
    return bool(
        ((of_turbine["raised_on"] <= end - LEAST_LEAD_DAYS * DAY) & ~(of_turbine["ended_on"] < ramp.start)).any()
    )


def catches(histories: dict[str, History], components: dict[str, Component], seeds: list[int]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            f"{size} C{', all sisters' * is_shared}": is_caught(
                histories[ramp.component], components[ramp.component], ramp, size, is_shared
            )
            for size, is_shared in TRIALS
        }
        | {"seed": seed, "component": ramp.component}
        for seed in seeds
        for ramp in draw_ramps(histories, seed)
    )


def main(folder: Path, seeds: list[int]) -> None:
    with TemporaryDirectory() as workdir:
        inputs = build(folder, Path(workdir), *steps_of(["diagnostics"])[0].reads)
        components, outcome = inputs.settings.components, diagnostics(inputs)
        histories = {name: history_of(inputs, name, component) for name, component in components.items()}
        inputs.connection.close()
    found = catches(histories, components, seeds)
    counts = found.groupby("seed").sum(numeric_only=True)
    print_table(
        [f"Of {RAMPS} ramps that reach", *counts], [["Caught, by seed", *(listed(counts[name]) for name in counts)]]
    )
    logged = outcome.tables["alarm_backtest"].groupby("threshold")[["caught", "false_alarms_per_turbine_year"]].sum()
    print_table(
        ["Threshold", *logged.index],
        [
            ["Caught", *logged["caught"]],
            ["False alarms per turbine-year", *logged["false_alarms_per_turbine_year"].round(1)],
        ],
    )
    print(*outcome.scores, outcome.tables["detection_limits"].to_string(), sep="\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), [int(seed) for seed in sys.argv[2:]] or [100])
