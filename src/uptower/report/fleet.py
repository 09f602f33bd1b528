"""The fleet's report."""

from pathlib import Path

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    bounds,
    counted,
    day,
    interval,
    number,
    percent,
    whole,
    words,
)
from uptower.report.build import chart_library
from uptower.report.html import render
from uptower.versions import Version

_RATE_TITLE = "Failures per turbine-year"


def write_fleet_report(version: Version, cache: Path) -> None:
    farms = version.table("fleet_farms")
    shown = farms["farm"] + farms["is_simulated"].map({True: " (simulated)"}).fillna("")
    names = dict(zip(farms["farm"], shown, strict=True))
    rates = version.table("fleet_assembly_rates")
    page = render(
        "fleet.html",
        farm={"name": version.manifest["settings"]["name"], "simulated": farms["is_simulated"].any()},
        manifest=version.manifest,
        cautions=[f"{farm.farm}: {farm.problem}" for farm in farms.dropna(subset="problem").itertuples()],
        sections=[
            _farms(farms.assign(farm=shown)),
            _assemblies(rates.assign(farm=rates["farm"].map(names)), version.table("fleet_assembly_priors")),
        ],
        vega=chart_library(cache),
    )
    version.report.write_text(page, encoding="utf-8")


def _farms(farms: pd.DataFrame) -> Section:
    rated = farms.dropna(subset="rate_per_year").sort_values("rate_per_year", ascending=False)
    finding = "No farm has a failure rate under the fleet's definition."
    if len(rated):
        top = rated.iloc[0]
        finding = (
            f"Of {counted(len(rated), 'farm')} with a rate as `{top.definition}`, {top.farm} fails most: "
            f"{number(top.rate_per_year)} per turbine-year ({interval(top.low, top.high)})."
        )
    columns: Columns = {
        "farm": ("Farm", str),
        "turbines": ("Turbines", whole),
        "as_of": ("Data to", day),
        "availability_time_operational": ("Operational availability", percent),
        "availability_time_technical": ("Technical availability", percent),
        "rate_per_year": (_RATE_TITLE, number),
        **bounds(),
    }
    chart = Chart("Failure rate", charts.estimates(rated, "farm", "rate_per_year", _RATE_TITLE)) if len(rated) else None
    note = "One definition is applied to all, but farms that keep their records differently can still differ by that alone."
    return Section("farms", "Farms", finding, [chart, Table("Side by side", farms, columns, note)])


def _assemblies(rates: pd.DataFrame, priors: pd.DataFrame) -> Section:
    if priors.empty:
        return Section("assemblies", "Assemblies", "Pooling needs two farms on which most failures have an assembly.")
    priors = priors.assign(name=priors["assembly"].map(words)).sort_values("rate_per_year", ascending=False)
    top = priors.iloc[0]
    rate: Columns = {"rate_per_year": ("Pooled rate", number), **bounds()}
    worth: Columns = {"prior_failures": ("Worth failures", number), "prior_years": ("in turbine-years", number)}
    own: Columns = {
        "assembly": ("Assembly", words),
        "farm": ("Farm", str),
        "failures": ("Failures", whole),
        "own_rate_per_year": ("Its own rate", number),
    }
    return Section(
        "assemblies",
        "Assemblies",
        f"A new farm like these should expect most failures from: {top['name'].lower()}, at {number(top.rate_per_year)} per "
        f"turbine-year ({interval(top.low, top.high)}).",
        [
            Chart(
                "For a farm with no history", charts.estimates(priors.head(20), "name", "rate_per_year", _RATE_TITLE)
            ),
            Table(
                "As priors",
                priors,
                {"name": ("Assembly", str), **rate, **worth},
                "Add a new farm's failures and turbine-years to the last two, and divide.",
            ),
            Fold("Each farm, partially pooled", [Table("Rates", rates, {**own, **rate}, most=2000)]),
        ],
    )
