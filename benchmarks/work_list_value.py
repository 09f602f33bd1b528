"""How much of the next 60 days' true failure cost the work list's top ten hold, against the top ten by past failures;
and how often the jobs with a `p_failure` did fail within 30 days.

Usage: python benchmarks/work_list_value.py [FARMS]

The farms are simulated. A failure costs its parts and its lost energy; only those that begin after the data ends count.
By component, the list's first ten rows that name one are set against the ten that failed most often; by turbine, its first
ten turbines. The intervals are bootstrapped over the farms.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from markdown_tables import print_table
from uptower.planning.jobs import WAIT_DAYS
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.simulation.exports.site import write_exports
from uptower.simulation.history import power_share
from warehouse import build, run_steps

AHEAD_H = 60 * 24


def shares(seed: int) -> tuple[dict[str, float], pd.DataFrame]:
    with TemporaryDirectory() as folder:
        return shares_in(seed, Path(folder))


def shares_in(seed: int, folder: Path) -> tuple[dict[str, float], pd.DataFrame]:
    scenario = load_scenarios(DEMO)[0].scenario.model_copy(update={"seed": 200 + seed, "years": 3.6})
    until_h = 24 * (900 + 45 * (seed % 8))
    history = simulate(scenario)
    write_exports(history, folder / str(seed), until_h=until_h)
    inputs = build(folder / str(seed), folder)
    tables = run_steps(inputs, folder, "failure_rates", "forecast", "diagnostics", "prognostics", "work_list")
    names = dict(enumerate(inputs.frame("select turbine from turbines order by 1")["turbine"]))
    inputs.connection.close()

    stops = history.stops[history.stops["is_failure"]]
    energy = (
        np.cumsum(power_share(scenario.site.power_curve, history.weather["wind_speed_ms"].to_numpy()))
        * scenario.site.rated_power_kw
        / 1000
    )
    lost = np.diff(np.interp(stops[["start_h", "end_h"]], np.arange(len(energy)), energy)).ravel()
    stops = stops.assign(
        turbine=stops["turbine"].map(names),
        component=[scenario.failures[task].assembly or "unassigned" for task in stops["task"]],
        cost=lost * scenario.price_per_mwh + [scenario.failures[task].parts_cost for task in stops["task"]],
    )
    past, coming = stops[stops["start_h"] < until_h], stops[stops["start_h"].between(until_h, until_h + AHEAD_H)]

    def held(rows: pd.DataFrame) -> float:
        picked = set(zip(rows["turbine"], rows["component"], strict=True))
        return sum(
            stop.cost
            for stop in coming.itertuples()
            if picked & {(stop.turbine, stop.component), (stop.turbine, "turbine")}
        )

    top, turbines = (
        tables["work_list"].query("component != 'turbine'").head(10),
        past["turbine"].value_counts().head(10).reset_index(),
    )
    soon, priced = coming[coming["start_h"] <= until_h + WAIT_DAYS * 24], tables["work_list"].dropna(subset="p_failure")
    failed = {*zip(soon["turbine"], soon["component"], strict=True), *((name, "turbine") for name in soon["turbine"])}
    has_failed = [part in failed for part in zip(priced["turbine"], priced["component"], strict=True)]
    return {
        "all": coming["cost"].sum(),
        "work list": held(top),
        "past counts, by component": held(past.value_counts(["turbine", "component"]).head(10).reset_index()),
        "work list's turbines": held(
            tables["work_list"].drop_duplicates("turbine").head(10).assign(component="turbine")
        ),
        "past counts, by turbine": held(turbines.assign(component="turbine")),
    }, priced[["sources", "p_failure"]].assign(has_failed=has_failed)


def print_calibration(jobs: pd.DataFrame) -> None:
    thirds = pd.qcut(jobs["p_failure"].rank(method="first"), 3, ["Lowest third", "Middle third", "Highest third"])
    kinds = jobs["sources"].str.extract("(alarm|hazard)", expand=False).fillna("life").radd("By ")
    rows = [
        [name, len(group), f"{group['p_failure'].mean():.0%}", f"{group['has_failed'].mean():.0%}"]
        for key in (thirds, kinds)
        for name, group in jobs.groupby(key, observed=True)
    ]
    print_table(["Jobs", "Count", "Mean `p_failure`", "Failed in 30 days"], rows)


def main(farms: int = 20) -> None:
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        held, jobs = zip(*pool.map(shares, range(farms)), strict=True)
    table = pd.DataFrame(held)
    print_calibration(pd.concat(jobs, ignore_index=True))
    print(table.div(table["all"], axis=0).round(2).to_string())
    table["gain by component"] = table["work list"] - table["past counts, by component"]
    table["gain by turbine"] = table["work list's turbines"] - table["past counts, by turbine"]
    sums = np.random.default_rng(0).multinomial(farms, [1 / farms] * farms, 4000) @ table
    ranges = sums.div(sums["all"], axis=0).quantile([0.05, 0.95]).T
    ranges.insert(0, "share", table.sum() / table["all"].sum())
    cells = {name: f"{share:.0f}% ({low:.0f} to {high:.0f})" for name, share, low, high in (100 * ranges).itertuples()}
    print_table(
        ["Top ten", "By the work list", "By past failure counts", "The gain"],
        [
            ["Components", cells["work list"], cells["past counts, by component"], cells["gain by component"]],
            ["Turbines", cells["work list's turbines"], cells["past counts, by turbine"], cells["gain by turbine"]],
        ],
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
