"""Sets the year ahead, the blades' lives, the spares and the campaigns against what then happened on simulated farms.

Usage: python benchmarks/year_ahead_truth.py [FARMS] [FIRST_SEED]

Each farm is like the demo, and its exports end after two and a half to three and a half years. "Last year" is a single
figure, whose score is its error; it is also given our own spread. A policy's cost is worked out from each part's true
failure date, for the parts in the year's campaigns. Intervals are bootstrapped over the farms. Nothing was tuned on seeds from 400.
"""

import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from markdown_tables import print_table
from uptower.analyses import logistics
from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.year_ahead import Year, read_basis, year_ahead
from uptower.simulation import History, load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.simulation.exports.site import write_exports
from uptower.strategy.bundling import call_cost
from uptower.strategy.campaigns import Lifting, Part
from uptower.strategy.spares import needed_stock
from uptower.strategy.years import ranked_score
from uptower.support.conventions import DAYS_A_YEAR
from warehouse import build, run_steps

YEAR_H = 8760
TASKS = {"main_bearing": "Replace main bearing", "blades": "Replace blade"}


def true_year(history: History, from_h: float) -> dict[str, float]:
    jobs, stops = history.jobs[history.jobs["raised_h"].between(from_h, from_h + YEAR_H)], history.stops
    down_h = stops["end_h"].clip(from_h, from_h + YEAR_H) - stops["start_h"].clip(from_h, from_h + YEAR_H)
    return {
        "cost": sum(history.scenario.tasks[name].parts_cost for name in jobs["task"]),
        "replacements": jobs["task"].isin(TASKS.values()).sum(),
        "availability": 1 - down_h.sum() / YEAR_H / history.scenario.site.turbines,
    }


def years_left(history: History, component: str, from_h: float) -> pd.Series:
    """Of each turbine's part then, by the turbine's number."""
    jobs = history.jobs[(history.jobs["task"] == TASKS[component]) & (history.jobs["raised_h"] > from_h)]
    fails_h = jobs.groupby("turbine")["raised_h"].min().combine_first(history.wears_out_h[TASKS[component]])
    return (fails_h - from_h) / 24 / DAYS_A_YEAR


def outlook_rows(year: Year, history: History, from_h: float) -> list[dict]:
    draws = {name: year.draws[name][0]["all"].to_numpy() for name in ("cost", "replacements", "down_h")}
    draws["availability"], draws["replacements"] = 1 - draws.pop("down_h") / year.ahead_h, draws["replacements"].round()
    truths, before, rows = true_year(history, from_h), true_year(history, from_h - YEAR_H), []
    for name, truth in truths.items():
        low, high = np.quantile(draws[name], [0.05, 0.95])
        moved = draws[name] - draws[name].mean() + before[name]
        scores = {
            "ours": ranked_score(draws[name], truth),
            "plain": abs(before[name] - truth),
            "spread": ranked_score(moved, truth),
        }
        rows.append({"measure": name, "holds": low <= truth <= high, **scores})
    return rows


def spares_rows(spares: pd.DataFrame, history: History, from_h: float) -> list[dict]:
    rows, failures = [], history.scenario.failures
    for part in spares.query("is_advised").itertuples():
        names = [name for name, task in failures.items() if task.assembly == part.component]
        uses = (history.jobs["raised_h"][history.jobs["task"].isin(names)].to_numpy() - from_h) / YEAR_H
        rows.append(
            {"part": part.component, "is_enough": needed_stock(uses[uses > 0], part.lead_time_days / 365) <= part.stock}
        )
    return rows


def failing_cost(parts: list[Part], lifting: Lifting, *, shares_calls: bool) -> float:
    """With `shares_calls`, a part that fails while a crane is on its way, or is there, joins that call."""
    total, calls = 0.0, list[list[float]]()
    for part in sorted(parts, key=lambda part: part.remaining_years[0] * DAYS_A_YEAR + lifting.failed_days(part)):
        ready = part.remaining_years * DAYS_A_YEAR + lifting.failed_days(part)
        days = lifting.job_days(ready / DAYS_A_YEAR)
        total += (lifting.failure_costs(part, part.remaining_years) - call_cost(lifting.crane, days)).item()
        if (
            shares_calls
            and calls
            and ready <= calls[-1][0] + max(calls[-1][1], lifting.crane.least_charter_days) + lifting.crane.notice_days
        ):
            calls[-1][1] += days.item()
        else:
            calls.append([ready.item(), days.item()])
    return total + sum(float(call_cost(lifting.crane, np.array(days))) for _, days in calls)


def planned_cost(calls: list[tuple[float, list[Part]]], lifting: Lifting) -> float:
    """Each call has its time in years, and its parts with their true lives. One whose parts have all failed is still paid."""
    total, failed = 0.0, []
    for years, parts in calls:
        when, lasting = np.array([years]), [part for part in parts if part.remaining_years[0] > years]
        failed += [part for part in parts if part.remaining_years[0] <= years]
        total += sum(lifting.planned_costs(part, when, part.remaining_years).item() for part in lasting)
        total += call_cost(lifting.crane, len(lasting) * lifting.job_days(when)).item()
    return total + failing_cost(failed, lifting, shares_calls=True)


def campaign_costs(year: Year, campaigns: pd.DataFrame, history: History, from_h: float) -> dict[str, float]:
    basis, settings = year.basis, year.settings
    ((name, crane),) = settings.cranes.items()
    today = basis.monday + pd.Timedelta(days=logistics.FIRST_ORDER_DAYS)
    lifting = Lifting(crane, basis.seasons[f"crane {name}"].to_numpy(), today)
    parts = [
        part
        for one, wearing in year.wearing.items()
        for part in logistics.parts_of(one, wearing, settings, basis.seasons, basis.turbines)
    ]
    dates, numbers = lifting.dates(parts), {turbine: number for number, turbine in enumerate(basis.turbines["turbine"])}
    alone, planned = (
        lifting.choices(parts, dates).single_call_savings,
        campaigns.set_index(["turbine", "component"])["starts_on"],
    )
    left = {one: years_left(history, one, from_h) - logistics.FIRST_ORDER_DAYS / DAYS_A_YEAR for one in year.wearing}
    bundled, single, unplanned = dict[float, list[Part]](), [], []
    for part, savings in zip(parts, alone, strict=True):
        if (part.turbine, part.component) in planned:
            true = replace(part, remaining_years=np.array([max(left[part.component][numbers[part.turbine]], 0)]))
            bundled.setdefault(
                (pd.Timestamp(planned[part.turbine, part.component]) - today).days / DAYS_A_YEAR, []
            ).append(true)
            single += [((dates[savings.argmax()] - today).days / DAYS_A_YEAR, [true])] if savings.max() > 0 else []
            unplanned += [] if savings.max() > 0 else [true]
    return {
        "campaigns": planned_cost(list(bundled.items()), lifting),
        "Running to failure": failing_cost(
            [part for call in bundled.values() for part in call], lifting, shares_calls=True
        ),
        "One call for each part": planned_cost(single, lifting) + failing_cost(unplanned, lifting, shares_calls=True),
        "said: Running to failure": campaigns["expected_saving"].sum(),
        "said: One call for each part": campaigns["saving_on_single_calls"].sum(),
    }


def one_farm(seed: int) -> dict[str, list[dict]]:
    scenario = load_scenarios(DEMO)[0].scenario.model_copy(update={"seed": seed, "years": 4.6})
    history, until_h = simulate(scenario), 24 * (900 + 45 * (seed % 8))
    with TemporaryDirectory() as folder:
        write_exports(history, Path(folder) / "farm", until_h=until_h)
        built = build(Path(folder) / "farm", Path(folder))
        tables = run_steps(built, Path(folder), "prognostics")
        inputs = Inputs(built.connection, built.settings, tables.get)
        year, tables = Year(read_basis(inputs), inputs.settings, Outcome()), tables | year_ahead(inputs).tables
        built.connection.close()
    from_h = (year.basis.monday - pd.Timestamp(scenario.start)) / pd.Timedelta(hours=1)
    blades = tables["remaining_life"].query("component == 'blades'")
    true = years_left(history, "blades", until_h)[blades["turbine"].str[-2:].astype(int) - 1].to_numpy()
    return {
        "outlook": outlook_rows(year, history, from_h),
        "spares": spares_rows(tables["spares"], history, from_h),
        "blades": [{"holds": holds} for holds in (blades["low"] <= true) & (true <= blades["high"])],
        "campaigns": [campaign_costs(year, tables["campaigns"], history, from_h)],
    }


def gain(ours: pd.Series, other: pd.Series) -> str:
    picks = np.random.default_rng(0).multinomial(len(ours), [1 / len(ours)] * len(ours), 4000)
    low, high = np.quantile(1 - picks @ ours.to_numpy() / (picks @ other.to_numpy()), [0.05, 0.95])
    return f"{1 - ours.sum() / other.sum():.0%} ({100 * low:.0f} to {100 * high:.0f})"


def main(farms: int = 20, first_seed: int = 400) -> None:
    with ProcessPoolExecutor(2, get_context("spawn")) as pool:
        found = list(pool.map(one_farm, range(first_seed, first_seed + farms)))
    outlook, spares, blades, costs = (pd.DataFrame(row for farm in found for row in farm[name]) for name in found[0])
    print_table(
        ["Next year's", "Intervals that hold", "Score below last year's", "And with our spread"],
        (
            [
                name,
                f"{rows['holds'].sum()} of {farms}",
                gain(rows["ours"], rows["plain"]),
                gain(rows["ours"], rows["spread"]),
            ]
            for name, rows in outlook.groupby("measure", sort=False)
        ),
    )
    print_table(
        ["Part", "Stock was enough"],
        ([name, f"{rows.sum()} of {farms}"] for name, rows in spares.groupby("part")["is_enough"]),
    )
    print(f"The blades' intervals hold {blades['holds'].mean():.0%} of {len(blades)} true lives.\n")
    print_table(
        ["Against", "The campaigns cost less by", "Saving, as a share of that said"],
        (
            [
                name,
                gain(costs["campaigns"], costs[name]),
                f"{(costs[name] - costs['campaigns']).sum() / costs[f'said: {name}'].sum():.2f}",
            ]
            for name in ("Running to failure", "One call for each part")
        ),
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
