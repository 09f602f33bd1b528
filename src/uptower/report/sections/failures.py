"""Failure rates: by definition, and against the limits."""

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
from uptower.report.charts import chart, layer, quantity, tooltips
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
    "fault_episode": "Forced outages within 24 h of each other, less those that are no component's",
}
_LIMITS = {"min_downtime_h": "Least downtime", "grouping_h": "Grouping", "min_repair_h": "Least repair time"}
RATE_COLUMNS: Columns = {
    "failures": whole,
    "rate_per_year": number,
    **bounds(),
}


def chosen_rate(version: Version) -> pd.Series | None:
    """The rate under the definition that feeds the models, with that definition's rules."""
    rates = version.table("failure_rates").merge(version.table("failure_definitions").query("is_chosen"))
    return rates.iloc[0] if len(rates) else None


def rates_section(version: Version) -> Section | None:
    rates, chosen = version.table("failure_rates").sort_values("rate_per_year", kind="stable"), chosen_rate(version)
    if rates.empty:
        return None
    own = dict.fromkeys(version.manifest["settings"]["failure_definitions"], "Your own, from farm.yml")
    rates["meaning"] = rates["definition"].map(_MEANINGS | own)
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
            Table(
                "Definitions", rates, {"definition": ("Name", str), "meaning": ("A failure is", str), **RATE_COLUMNS}
            ),
            _outside_stops(version.table("outside_stops")),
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


def _outside_stops(stops: pd.DataFrame) -> Table | None:
    columns: Columns = {"cause": words, "events": whole, "turbines": whole, "forced_outage_h": tenths}
    note = "The log files these as forced outages. They count against availability, but are no `fault_episode`."
    stops = stops.sort_values("events", ascending=False, kind="stable")
    return Table("Stops that are no component's", stops, columns, note) if len(stops) else None
