"""The spares to hold and the crane campaigns."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from uptower.analyses.past_weeks import LEAST_REPAIR_H, PastWeeks
from uptower.analyses.step import Outcome, stacked
from uptower.errors import NotEnoughData
from uptower.farm.logistics import crane_of
from uptower.farm.settings import FarmSettings
from uptower.strategy import spares
from uptower.strategy.campaigns import Lifting, Part, plan_campaigns
from uptower.strategy.outlook import Wearing
from uptower.strategy.years import year_factors
from uptower.support.arrays import Floats
from uptower.support.conventions import DAYS_A_YEAR, HOURS_PER_YEAR

FIRST_ORDER_DAYS = 7
"""After the Monday, so that no order is due on a day that has passed."""
USES = {
    "replacements": "replacements",
    "orders_with_parts": "repairs with any cost of parts",
    "long_failures": f"failures of {LEAST_REPAIR_H} hours or more",
}
CRANE_SETTINGS = "`mobilisation_cost`, `day_rate`, `notice_days` and `days_per_job`"


def add_spares(
    outcome: Outcome,
    settings: FarmSettings,
    wearing: Mapping[str, Wearing],
    past: PastWeeks,
    turbines: int,
    chance: np.random.Generator,
) -> None:
    tables = []
    for name, spare in settings.spares.items():
        with outcome.unless_lacking(f"The stock of {name}"):
            uses, rests_on = (
                (wearing[name].parts.failure_years, wearing[name].rests_on)
                if name in wearing
                else _steady_uses(name, name in settings.components, past, turbines, chance)
            )
            tables.append(spares.stock_table(uses, spare).assign(component=name, rests_on=rests_on))
    if tables:
        outcome.tables["spares"] = stacked(tables)
    if not settings.spares:
        outcome.skipped["The spares to hold"] = "Give each part's `lead_time_days` under `spares` in farm.yml."


def _steady_uses(
    name: str, is_component: bool, past: PastWeeks, turbines: int, chance: np.random.Generator
) -> tuple[Floats, str]:
    """By the best evidence that there is. A component with no life model is used when it is replaced."""
    own = past.items[(past.items["replaces"] if is_component else past.items["subject"]) == name]
    for measure in ["replacements"] if is_component else ["orders_with_parts", "long_failures"]:
        if record := past.record(measure, own):
            uses, farm_years = record.amounts.to_numpy().sum(), record.observed_h.sum() / HOURS_PER_YEAR / turbines
            times = spares.steady_uses(uses, farm_years, year_factors(record, chance), chance)
            return times, f"{USES[measure]}: {uses:.0f} in {record.weeks} weeks"
    raise NotEnoughData(f"It needs half a year in which its {USES[measure]} are on record.")


def add_campaigns(
    outcome: Outcome,
    settings: FarmSettings,
    wearing: Mapping[str, Wearing],
    seasons: pd.DataFrame,
    turbines: pd.DataFrame,
    monday: pd.Timestamp,
) -> None:
    if not (settings.cranes and wearing):
        needs = [f"a crane under `cranes` in farm.yml, with its {CRANE_SETTINGS}"] * (not settings.cranes)
        needs += ["a component with a life model that is fit to plan on"] * (not wearing)
        outcome.skipped["Crane campaigns"] = f"It needs {'; and '.join(needs)}."
        return
    parts = {name: list[Part]() for name in settings.cranes}
    for name, component in wearing.items():
        with outcome.unless_lacking(f"Crane campaigns for {name}"):
            if not (crane := crane_of(name, settings.cranes)):
                raise NotEnoughData("No crane lifts it. Add it to one's `components`.")
            parts[crane] += list(parts_of(name, component, settings, seasons, turbines))
    tables, today = [], monday + pd.Timedelta(days=FIRST_ORDER_DAYS)
    for name in filter(parts.get, parts):
        workable = seasons[f"crane {name}"]
        table, is_best = plan_campaigns(
            parts[name], Lifting(settings.cranes[name], workable.fillna(1).to_numpy(), today)
        )
        tables.append(table.assign(crane=name))
        outcome.figures["are_campaigns_best"] = is_best and outcome.figures.get("are_campaigns_best", True)
        if workable.isna().any():
            outcome.skipped["The weather in the crane campaigns"] = "It needs wind speed, in `scada` or `weather`."
    if tables:
        outcome.tables["campaigns"] = _numbered(stacked(tables))
        if seasons["is_assumed"].any():
            outcome.skipped["The farm's own output in the crane campaigns"] = (
                "With no production on record, it takes a usual one."
            )


def parts_of(
    name: str, wearing: Wearing, settings: FarmSettings, seasons: pd.DataFrame, turbines: pd.DataFrame
) -> Iterator[Part]:
    """Those in stock are kept for the parts that are likely to fail first."""
    costs, spare = settings.components[name].costs, settings.spares.get(name)
    rated_mw = turbines.set_index("turbine")["rated_power_kw"].reindex(wearing.parts.turbines) / 1000
    if not costs or rated_mw.isna().any():
        raise NotEnoughData(f"It needs `components.{name}.costs` in farm.yml, and `rated_power_kw` in `turbines`.")
    remaining = wearing.parts.remaining[:, : len(rated_mw)] - FIRST_ORDER_DAYS / DAYS_A_YEAR
    for turn, number in enumerate(np.argsort(np.median(remaining, axis=0), kind="stable")):
        yield Part(
            rated_mw.index[number],
            name,
            np.maximum(remaining[:, number], 0),
            float(np.median(wearing.parts.next_lives)),
            costs,
            spare.lead_time_days if spare and turn >= (spare.in_stock or 0) else 0,
            24 * rated_mw.iloc[number] * seasons["worth_per_mw_h"].to_numpy(),
            wearing.is_inspected,
            bool(spare and spare.in_stock),
        )


def _numbered(jobs: pd.DataFrame) -> pd.DataFrame:
    jobs = jobs.sort_values(
        ["starts_on", "crane", "order_by", "p_fails_before"], ascending=[True, True, True, False], ignore_index=True
    )
    return jobs.assign(campaign=jobs.groupby(["starts_on", "crane"]).ngroup() + 1)
