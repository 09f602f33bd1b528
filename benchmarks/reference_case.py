"""Sets the simulator beside the published models, and its generated weather beside the record.

Usage: python benchmarks/reference_case.py WEATHER.csv
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from markdown_tables import print_table
from uptower.simulation import load_scenarios, run_study
from uptower.simulation.loading import Case
from uptower.simulation.scenario import Dispatch, WeatherSettings
from uptower.simulation.weather import fit_weather, hourly

EXAMPLE = Path(__file__).parents[1] / "examples" / "reference-case.yml"
PUBLISHED = {
    "Base": "80.8 to 84.4",
    "No weather limits": "95.1 to 95.9",
    "5 CTVs": "85.5 to 89.6",
    "1 CTV": "58 to 78",
    "30 technicians": "84.1 to 88.6",
    "10 technicians": "35 to 79",
    "Half the failures": "87.8 to 94.2",
    "Twice the failures": "37 to 70",
    "Resets only": "93.2 to 96.1",
    "Minor repairs only": "96.8 to 98.2",
    "Replacements only": "96.9 to 98.7",
    "Service only": "95.1 to 99.4",
}


def workable_share(waves: pd.Series) -> float:
    return float((waves.rolling(12).max().dropna() <= 1.5).mean())


def main(path: str) -> None:
    record, table = pd.read_csv(path), {"published": PUBLISHED}
    ideal = {"dispatch": Dispatch(), "grace_days": 180}
    two_rules = ideal | {"dispatch": Dispatch(one_job_per_team=True, whole_shifts_only=True)}
    for title, rules in (("ideal", ideal), ("two rules", two_rules), ("all rules", {})):
        cases = []
        for scenario, _ in load_scenarios(EXAMPLE):
            weather = WeatherSettings(mode="replay", mean_wave_m=1.5, limits_apply=scenario.weather.limits_apply)
            cases.append(Case(scenario.model_copy(update={"weather": weather, "replications": 10, **rules}), record))
        totals = run_study(cases).totals.set_index(["measure", "scenario"])["mean"]
        table[title] = (100 * totals["availability_time"]).round(1)
    print_table(
        ["Case", "Published", "Ideal dispatch", "One job a team, whole shifts", "All the example's rules"],
        pd.DataFrame(table).loc[list(PUBLISHED)].itertuples(),
    )

    values, times = hourly(record), pd.date_range("2000", "2050", freq="h", inclusive="left")
    real = values["wave_height_m"]
    made = pd.Series(fit_weather(values).generate(times, np.random.default_rng(1))[:, 1], times)
    error = made.groupby(made.index.month).mean() / real.groupby(real.index.month).mean() - 1
    print(f"50 generated years: monthly mean waves within {error.abs().max():.1%} of the record's")
    print(f"workable 12-hour windows: {workable_share(made):.1%}, against {workable_share(real):.1%}")


if __name__ == "__main__":
    main(sys.argv[1])
