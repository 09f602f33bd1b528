"""Failure rates: by definition, against the limits, and by assembly."""

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    bounds,
    day,
    interval,
    number,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, quantity, tooltips
from uptower.versions import Version

_MEANINGS = {
    "baseline": "A stop with a corrective visit and no scheduled work",
    "either_transfer": "Baseline, where one acknowledged transfer is enough",
    "with_opportunistic": "Baseline, and repairs within scheduled stops",
    "with_balance_of_plant": "Baseline, and balance-of-plant jobs",
    "without_retrofit_or_service": "Baseline, less jobs that read as a retrofit or a service",
    "without_fault_finding": "Baseline, less stops with fault finding only",
    "without_unassigned": "Baseline, less stops with no assembly",
    "per_assembly": "Each assembly repaired in a baseline stop",
    "material_used": "A corrective visit that used material",
    "forced_outage": "A stop with forced-outage time",
}
_LIMITS = {"min_downtime_h": "Least downtime", "grouping_h": "Grouping", "min_repair_h": "Least repair time"}
_RATE: Columns = {
    "failures": whole,
    "rate_per_year": number,
    **bounds(),
}
_MODEL_LABELLED = (
    "Assemblies come from text, by rules. The bundled rules are model-labelled and unchecked against repairs; "
    "`assembly_rules` in farm.yml overrides them."
)


def chosen_rate(version: Version) -> pd.Series | None:
    """The rate under the definition that feeds the models, with that definition's rules."""
    rates = version.table("failure_rates").merge(version.table("failure_definitions").query("is_chosen"))
    return rates.iloc[0] if len(rates) else None


def rates_section(version: Version) -> Section | None:
    rates, chosen = version.table("failure_rates").sort_values("rate_per_year", kind="stable"), chosen_rate(version)
    if rates.empty:
        return None
    rates["meaning"] = rates["definition"].map(_MEANINGS).fillna("Your own, from farm.yml")
    least, most = rates.iloc[0], rates.iloc[-1]
    finding = (
        f"Your failure rate is {number(least.rate_per_year)} to {number(most.rate_per_year)} per turbine-year, "
        "depending on the definition."
        if len(rates) > 1
        else f"Your failure rate is {number(most.rate_per_year)} per turbine-year ({interval(most.low, most.high)}) as "
        f"`{most.definition}`, the one definition that this data supports."
    )
    sweep = version.table("failure_sensitivity")
    sweep = sweep[sweep["definition"] == (most if chosen is None else chosen).definition]
    sweep = sweep.assign(limit=sweep["limit"].map(_LIMITS))
    palette = dict(zip(_LIMITS.values(), (charts.BLUE, charts.ORANGE, charts.GREEN), strict=True))
    lines = layer(
        "line",
        {"point": True},
        x=quantity("value", "Limit (h)", scale={"type": "sqrt"}, axis={"values": [0, 1, 2, 5, 10, 24, 48, 72]}),
        y=quantity("rate_per_year", "Failures per turbine-year"),
        color=charts.colours(
            "limit", {name: colour for name, colour in palette.items() if name in set(sweep["limit"])}
        ),
        tooltip=tooltips(
            limit="Limit", value=("Hours", "g"), rate_per_year=("Rate", ".3~r"), availability=("Availability", ".2%")
        ),
    )
    return Section(
        "failure-rates",
        "Failure rates",
        finding,
        [
            None
            if chosen is None
            else Text(
                f"The models use `{chosen.definition}`: {whole(chosen.failures)} failures in "
                f"{number(chosen.turbine_years)} turbine-years, counted up to {day(chosen.counted_to)}."
            ),
            Chart("By definition", charts.estimates(rates, "definition", "rate_per_year", "Failures per turbine-year"))
            if len(rates) > 1
            else None,
            Table("Definitions", rates, {"definition": ("Name", str), "meaning": ("A failure is", str), **_RATE}),
            Chart(f"How the limits change the rate as {sweep['definition'].iloc[0]}", chart(sweep, lines)),
            Fold(
                "The limits, with the availability beside each rate",
                [
                    Table(
                        "Sensitivity",
                        sweep,
                        {
                            "limit": str,
                            "value": ("Hours", tenths),
                            "failures": whole,
                            "rate_per_year": number,
                            "availability": ("Availability", lambda share: percent(share, 2)),
                        },
                        "Availability counts only these failures' downtime.",
                    )
                ],
            ),
        ],
    )


def assemblies_section(version: Version) -> Section | None:
    rates, tasks = version.table("assembly_failure_rates"), version.table("work_by_assembly")
    hours = version.table("assembly_downtime").sort_values("forced_outage_h", ascending=False, kind="stable")
    tasks = tasks.sort_values("tasks", ascending=False, kind="stable")
    for frame in (rates, tasks, hours):
        frame["name"] = frame["assembly"].map(words)
    named = rates[rates["assembly"] != "unassigned"]
    if len(named):
        top = named.iloc[0]
        finding = (
            f"The commonest cause of failure is: {top['name'].lower()}, at {number(top.rate_per_year)} per "
            f"turbine-year ({interval(top.low, top.high)})."
        )
    elif len(tasks):
        finding = (
            f"Of {whole(tasks['tasks'].sum())} corrective tasks, the most were on: {tasks.iloc[0]['name'].lower()}."
        )
    elif len(hours):
        finding = "No rule gives any failure an assembly."
    else:
        return None
    bars = layer(
        "bar",
        {"color": charts.RED},
        x=quantity("forced_outage_h", "Forced outage (h)"),
        y=label("name"),
        tooltip=tooltips(name="Assembly", forced_outage_h=("Hours", ",.1f"), events=("Stops", ",")),
    )
    unmatched = version.table("unmatched_texts")
    assigned = 1 - hours.query("assembly == 'unassigned'")["forced_outage_h"].sum() / (
        hours["forced_outage_h"].sum() or 1
    )
    return Section(
        "assemblies",
        "Assemblies",
        finding,
        [
            Chart(
                "Failure rate", charts.estimates(rates.head(15), "name", "rate_per_year", "Failures per turbine-year")
            )
            if len(rates)
            else None,
            Chart(
                "Forced outage",
                chart(hours.head(15), bars, height=charts.rows_height(len(hours.head(15)))),
                f"{percent(assigned, 0)} of these hours have an assembly or another stated cause.",
            )
            if len(hours)
            else None,
            Fold("All rates by assembly", [Table("Rates", rates, {"name": ("Assembly", str), **_RATE})])
            if len(rates)
            else None,
            Table(
                "Corrective tasks, with or without a stop",
                tasks,
                {
                    "name": ("Assembly", str),
                    "tasks": whole,
                    "turbines": whole,
                    "material_cost": whole,
                },
                most=12,
            )
            if len(tasks)
            else None,
            Text(_MODEL_LABELLED),
            Table(
                "Text that no rule matches: write a rule for the top one next",
                unmatched,
                {
                    "wording": str,
                    "field": words,
                    "occurrences": whole,
                    "downtime_h": tenths,
                },
                most=10,
            )
            if len(unmatched)
            else None,
        ],
    )
