"""The fleet's report."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Chart,
    Columns,
    Figure,
    Fold,
    Link,
    Section,
    Table,
    bounds,
    counted,
    day,
    interval,
    number,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.canvas import Canvas, chart_library
from uptower.report.sections.year_ahead import measure_title
from uptower.versions import Version

_RATE_TITLE = "Failures per turbine-year"


def write_fleet_report(version: Version, links: Mapping[str, str], cache: Path) -> None:
    """`links` leads to each farm's own report."""
    farms = version.table("fleet_farms")
    shown = farms["farm"] + farms["is_simulated"].map({True: " (simulated)"}).fillna("")
    names = dict(zip(farms["farm"], shown, strict=True))
    rates = version.table("fleet_assembly_rates")
    page = Canvas({"name": version.manifest["settings"]["name"], "simulated": farms["is_simulated"].any()}).render(
        "fleet.html",
        manifest=version.manifest,
        cautions=[
            f"The farm {farm}: {text}"
            for column in ("problem", "caution")
            for farm, text in farms.set_index("farm")[column].dropna().items()
        ],
        figures=list(_figures(farms)),
        sections=[
            _farms(farms.assign(farm=shown), {names[farm]: link for farm, link in links.items()}),
            _year_ahead(version.table("fleet_year_ahead"), len(farms)),
            _assemblies(rates.assign(farm=rates["farm"].map(names)), version.table("fleet_assembly_priors")),
        ],
        vega=chart_library(cache),
    )
    version.report.write_text(page, encoding="utf-8")


def _figures(farms: pd.DataFrame) -> Iterator[Figure]:
    yield Figure(
        "Farms with results", f"{farms['version'].count()} of {len(farms)}", counted(farms["turbines"].sum(), "turbine")
    )
    for kind in ("operational", "technical"):
        if len(shares := farms[f"availability_time_{kind}"].dropna()):
            yield Figure(
                f"{words(kind)} availability",
                percent(shares.median()),
                f"the median farm's; the lowest is {percent(shares.min())}",
            )


def _farms(farms: pd.DataFrame, links: Mapping[str, str]) -> Section:
    rated = farms.dropna(subset="rate_per_year").sort_values("rate_per_year", ascending=False)
    finding = "No farm has a failure rate under the fleet's definition."
    if len(rated):
        top = rated.iloc[0]
        finding = (
            f"Of {counted(len(rated), 'farm')} with a rate as `{top.definition}`, {top.farm} has the highest: "
            f"{number(top.rate_per_year)} per turbine-year ({interval(top.low, top.high)})."
        )
        if (rated["high"][1:] > top.low).any():
            finding += " Its interval overlaps another's, so the order is not sure."
    columns: Columns = {
        "farm": str,
        "turbines": whole,
        "as_of": day,
        "availability_time_operational": percent,
        "availability_time_technical": percent,
        "turbine_years": tenths,
        "rate_per_year": (_RATE_TITLE, number),
        **bounds(),
    }
    chart = Chart("Failure rate", charts.estimates(rated, "farm", "rate_per_year", _RATE_TITLE)) if len(rated) else None
    note = "One definition is applied to all, but farms that keep their records differently can still differ by that alone."
    reports = Fold("Each farm's own report", [Link(farm, link) for farm, link in links.items()])
    return Section("farms", "Farms", finding, [chart, Table("Side by side", farms, columns, note), reports])


def _year_ahead(sums: pd.DataFrame, farms: int) -> Section:
    if sums.empty:
        return Section("year-ahead", "The year ahead", "No farm has an outlook. It needs half a year of data.")
    sums = sums.assign(name=list(map(measure_title, sums["measure"], sums["currency"])))
    top = sums.iloc[0]
    finding = f"{top['name']}, on {whole(top.farms)} of {counted(farms, 'farm')}: expect {whole(top.expected)} "
    finding += f"({interval(top.low, top.high, whole)}) in the next twelve months."
    columns: Columns = {"name": ("", str), "expected": ("Expected", whole), **bounds(whole), "farms": whole}
    note = "Each farm's year runs from the end of its own data. The intervals take the farms to be independent."
    return Section("year-ahead", "The year ahead", finding, [Table("The farms together", sums, columns, note)])


def _assemblies(rates: pd.DataFrame, priors: pd.DataFrame) -> Section:
    if priors.empty:
        return Section("assemblies", "Assemblies", "Pooling needs two farms on which most failures have an assembly.")
    priors = priors.assign(name=priors["assembly"].map(words)).sort_values("median_rate_per_year", ascending=False)
    top = priors.iloc[0]
    rate: Columns = {"rate_per_year": ("Pooled mean", number), **bounds()}
    worth: Columns = {"prior_failures": ("Worth failures", number), "prior_years": ("in turbine-years", number)}
    farm_columns: Columns = {
        "assembly": words,
        "farm": str,
        "failures": whole,
        "own_rate_per_year": number,
    }
    return Section(
        "assemblies",
        "Assemblies",
        f"On a typical new farm like these the commonest cause of failure would be: {top['name'].lower()}, at "
        f"{number(top.median_rate_per_year)} per turbine-year ({interval(top.low, top.high)}).",
        [
            Chart(
                "For a farm with no history",
                charts.estimates(priors.head(20), "name", "median_rate_per_year", _RATE_TITLE),
                "Dots are medians. A long line means that the farms differ widely.",
            ),
            Table(
                "As priors",
                priors,
                {"name": ("Assembly", str), "farms_with_failures": whole, **rate, **worth},
                "Add a new farm's failures and turbine-years to the last two, and divide.",
            ),
            Fold("Each farm, partially pooled", [Table("Rates", rates, {**farm_columns, **rate}, most=2000)]),
        ],
    )
