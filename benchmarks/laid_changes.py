"""Lays gains of known size on La Haute Borne's turbines, with a year before and half a year after, and measures them.

Usage: python benchmarks/laid_changes.py LA_HAUTE_BORNE_FOLDER [SEED]

A gain stops at rated power, as a real one does, and is sized to give its share of the turbine's energy.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from laid_farm import RATED_KW, built, real_scada, scaled
from markdown_tables import print_table
from uptower.analyses.changes import changes
from uptower.analyses.registry import STEPS

DATES = 24
BEFORE, AFTER = pd.Timedelta(days=365), pd.Timedelta(days=182)
LATE, LEAST_AFTER = "No change, in the record's last half year", pd.Timedelta(days=50)
CASES = {
    "No change": (0, 1),
    LATE: (0, 1),
    "A gain of 2%": (0.02, 1),
    "A gain of 5%": (0.05, 1),
    "Its anemometer reads 5% low": (0, 0.95),
}
"""The gain in energy, and the factor on its wind readings."""
(READS,) = (step.reads for step in STEPS if step.name == "changes")


def with_gain(power_kw: pd.Series, gain: float) -> pd.Series:
    def raised(factor: float) -> pd.Series:
        return scaled(power_kw, factor).clip(upper=power_kw.clip(lower=RATED_KW))

    return raised(brentq(lambda factor: raised(factor).sum() / power_kw.sum() - 1 - gain, 0.9, 2))


def measured(real: Path, folder: Path, scada: pd.DataFrame, turbine: str, date: pd.Timestamp, case: str) -> pd.Series:
    (gain, wind_factor), scada = CASES[case], scada[scada["time"].between(date - BEFORE, date + AFTER)].copy()
    is_after = (scada["turbine"] == turbine) & (scada["time"] >= date)
    scada.loc[is_after, "power_kw"] = with_gain(scada["power_kw"][is_after], gain)
    scada.loc[is_after, "wind_speed_ms"] *= wind_factor
    listed = pd.DataFrame({"name": [case], "turbine": turbine, "started_at": date})
    with built(real, folder, *READS, scada=scada, changes=listed) as inputs:
        return changes(inputs).tables["change_effects"].set_index("measure").loc["power"]


def summary(case: str, found: pd.DataFrame) -> list[str]:
    truth = CASES[case][0]
    counts = (
        (found["low"] <= truth) & (found["high"] >= truth),
        found["outcome"] == "better",
        found["outcome"] == "worse",
    )
    return [
        case,
        f"{100 * (found['effect'] - truth).abs().mean():.2f}",
        f"{50 * (found['high'] - found['low']).mean():.1f}",
        *(f"{flags.sum()} of {len(found)}" for flags in counts),
    ]


def main(real: Path, seed: int) -> None:
    scada, chance = real_scada(real), np.random.default_rng(seed)
    names = sorted(set(scada["turbine"]))
    first, last = scada["time"].min(), scada["time"].max()

    def trials(case: str) -> pd.DataFrame:
        ends = (last - AFTER, last - LEAST_AFTER) if case == LATE else (first + BEFORE, last - AFTER)
        dates = pd.date_range(*ends, normalize=True)
        chosen = enumerate(dates[chance.choice(len(dates), DATES, replace=False)])
        return pd.DataFrame(
            [measured(real, Path(folder), scada, names[n % len(names)], date, case) for n, date in chosen]
        )

    with TemporaryDirectory() as folder:
        header = ["Laid", "Mean error, points", "Half the interval", "Intervals that hold", "Called a gain", "A loss"]
        print_table(header, (summary(case, trials(case)) for case in CASES))


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), int(sys.argv[2]) if len(sys.argv) > 2 else 0)
