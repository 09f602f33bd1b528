"""Failure rates: by definition, and against the limits."""

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Chart,
    Columns,
    Figure,
    Figures,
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

_DEFINITIONS = {
    "baseline": ("Repairs", "A stop with a repair visit and no scheduled work"),
    "either_transfer": ("Repairs, with one transfer enough", "A repair for which a drop-off or a pick-up is recorded"),
    "with_opportunistic": ("Repairs, also in services", "A repair, also within a scheduled stop"),
    "with_balance_of_plant": ("Repairs, also of other plant", "A repair, or a balance-of-plant job"),
    "without_retrofit_or_service": ("Repairs, less upgrades", "A repair that does not read as a retrofit or a service"),
    "without_fault_finding": ("Repairs, less fault finding", "A repair that is more than fault finding"),
    "without_unassigned": ("Repairs of a known assembly", "A repair whose assembly is known"),
    "per_assembly": ("Assemblies repaired", "Each assembly repaired in a stop"),
    "material_used": ("Repairs with material", "A repair visit that used material"),
    "forced_outage": ("Forced outages", "A stop with forced-outage time"),
    "fault_episode": ("Fault episodes", "Forced outages within 24 h of each other, less those that are no component's"),
}
_LIMITS = {"min_downtime_h": "Least downtime", "grouping_h": "Grouping", "min_repair_h": "Least repair time"}
RATE_COLUMNS: Columns = {
    "failures": whole,
    "rate_per_year": number,
    **bounds(),
}


def definition_words(version: Version) -> dict[str, tuple[str, str]]:
    """Each definition's title and meaning."""
    definitions = version.manifest["settings"]["failure_definitions"]
    return _DEFINITIONS | {name: (words(name), "Your own, from farm.yml") for name in definitions}


def chosen_rate(version: Version) -> pd.Series | None:
    """The rate under the definition that feeds the models, with that definition's rules."""
    rates = version.table("failure_rates").merge(version.table("failure_definitions").query("is_chosen"))
    rates["counted"] = [definition_words(version)[name][0].lower() for name in rates["definition"]]
    return rates.iloc[0] if len(rates) else None


def rates_section(version: Version) -> Section | None:
    rates, chosen = version.table("failure_rates").sort_values("rate_per_year", kind="stable"), chosen_rate(version)
    if rates.empty:
        return None
    rates[["title", "meaning"]] = [definition_words(version)[name] for name in rates["definition"]]
    least, most = rates.iloc[0], rates.iloc[-1]
    finding = (
        f"Your failure rate is {number(least.rate_per_year)} to {number(most.rate_per_year)} per turbine-year, "
        "depending on the definition."
        if len(rates) > 1
        else f"Your failure rate is {number(most.rate_per_year)} per turbine-year ({interval(most.low, most.high)}), counting "
        f"{most.title.lower()}: the one definition that this data supports."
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
            else Figures(
                [Figure("Failures per turbine-year", number(chosen.rate_per_year), interval(chosen.low, chosen.high))]
            ),
            None
            if chosen is None
            else Text(
                f"The models count {chosen.counted}: {whole(chosen.failures)} failures in "
                f"{number(chosen.turbine_years)} turbine-years, counted up to {day(chosen.counted_to)}."
            ),
            Chart("By definition", charts.estimates(rates, "title", "rate_per_year", "Failures per turbine-year"))
            if len(rates) > 1
            else None,
            Table("Definitions", rates, {"title": ("Counting", str), "meaning": ("A failure is", str), **RATE_COLUMNS}),
            _outside_stops(version.table("outside_stops")),
            Chart("How the limits change that rate", chart(sweep, lines)),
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
    note = "The log files these as forced outages. They count against availability, but are no fault episodes."
    stops = stops.sort_values("events", ascending=False, kind="stable")
    return Table("Stops that are no component's", stops, columns, note) if len(stops) else None
