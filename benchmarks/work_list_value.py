"""How much of the next 60 days' true failure cost the work list's top ten hold, against the top ten by past failures.

Usage: python benchmarks/work_list_value.py [FARMS]

The farms are simulated. A failure costs its parts and its lost energy; only those that begin after the data ends count.
A row holds its component's failures, or all its turbine's if it names no component. Past counts get ten whole turbines,
which is generous, and also ten components. The `fleet` life model is left out, as it takes minutes a farm.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from uptower.analyses.registry import STEPS
from uptower.analyses.step import Inputs
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.exports.site import write_exports
from uptower.simulation.history import power_share
from uptower_pipeline.simulate import DEMO
from warehouse import build

AHEAD_H = 60 * 24


def shares(seed: int, folder: Path) -> dict[str, float]:
    scenario = load_scenarios(DEMO)[0].scenario.model_copy(update={"seed": 200 + seed, "years": 3.6})
    until_h = 24 * (900 + 45 * (seed % 8))
    history, tables = simulate(scenario), {}
    write_exports(history, folder / str(seed), until_h=until_h)
    inputs = build(folder / str(seed), folder)
    components = {name: own.model_copy(update={"fleet": None}) for name, own in inputs.settings.components.items()}
    settings = inputs.settings.model_copy(update={"components": components})
    for step in STEPS:
        if step.name in ("failure_rates", "hazard", "diagnostics", "prognostics", "work_list"):
            tables |= step.load()(Inputs(inputs.connection, settings, tables.get)).tables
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

    top, turbines = tables["work_list"].head(10), past["turbine"].value_counts().head(10).reset_index()
    return {
        "all": coming["cost"].sum(),
        "work list": held(top),
        "past counts, by component": held(past.value_counts(["turbine", "component"]).head(10).reset_index()),
        "work list's turbines": held(
            tables["work_list"].drop_duplicates("turbine").head(10).assign(component="turbine")
        ),
        "past counts, by turbine": held(turbines.assign(component="turbine")),
    }


def main(farms: int = 6) -> None:
    with TemporaryDirectory() as folder:
        table = pd.DataFrame([shares(seed, Path(folder)) for seed in range(farms)])
    print(
        table.div(table["all"], axis=0).round(2).to_string(),
        "\nof all farms' cost:",
        (table.sum() / table["all"].sum()).round(3).to_dict(),
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
