"""The availability contracts, and the site's reallocations."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Block,
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    counted,
    day,
    local_time,
    money,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, layer, quantity, tooltips
from uptower.versions import Version

# A year with less data than this is no ground for a settlement without a word.
WHOLE_COVERAGE = 0.99


def _share(share: float) -> str:
    return percent(share, 2)


def contracts_section(version: Version) -> Section | None:
    settings = version.manifest["settings"]
    if not settings.get("contracts"):
        return None
    periods, stops = version.table("contract_availability"), version.table("contract_stops")
    findings, blocks = [], list[Block | None]()
    for name in settings["contracts"]:
        of_contract = periods[periods["contract"] == name].sort_values("period_start")
        years = of_contract[of_contract["period"] == "year"]
        if years.empty:
            findings.append(f"{name}: no observed time lies after its `starts_on`.")
            continue
        findings.append(standing(years.iloc[-1], settings["currency"]))
        blocks += [
            *_reservations(years),
            _months(name, of_contract[of_contract["period"] == "month"]),
            _years(name, years, settings["currency"]),
            _claim(name, stops[stops["contract"] == name], settings),
        ]
    return Section("contracts", "Availability contracts", " ".join(findings), blocks)


def standing(year: pd.Series, currency: str) -> str:
    when = f"the year from {day(year.period_start)}{'' if year.is_complete else ' so far'}"
    if pd.isna(year.availability):
        return f"{year.contract}: the data does not give its {year.basis} availability for {when}."
    owed = f", so {money(currency)(year.compensation)} is due" if year.compensation > 0 else ""
    return (
        f"{year.contract}: {_share(year.availability)} by {year.basis} in {when}, "
        f"{'below' if year.availability < year.guarantee else 'meeting'} the guarantee of {_share(year.guarantee)}"
        f"{owed}{' if it ended today' if owed and not year.is_complete else ''}."
    )


def _reservations(years: pd.DataFrame) -> Iterator[Text]:
    """What the other party would raise first."""
    for year in years.itertuples():
        points = {
            f"the data covers {percent(year.coverage)} of the time": year.coverage < WHOLE_COVERAGE,
            f"{tenths(year.unclassified_h)} stopped hours have no category": year.unclassified_h >= 0.05,
            f"{tenths(year.doubtful_h)} hours are in doubt": year.doubtful_h >= 0.05,
            "too many hours lack power readings or a known loss for a figure in energy": pd.isna(year.shortfall_mwh),
        }
        if raised := [point for point, holds in points.items() if holds]:
            yield Text(f"{year.contract}, year from {day(year.period_start)}: {'; '.join(raised)}.", is_warning=True)


def _months(name: str, months: pd.DataFrame) -> Chart | None:
    if months["availability"].count() < 2:
        return None
    line = layer(
        "line",
        {"color": charts.BLUE, "point": True},
        x=charts.moment("month"),
        y=quantity("availability", "Contractual availability", axis={"format": "%"}, scale={"zero": False}),
        tooltip=tooltips(availability=("Availability", ".2%")),
    )
    shown = months[["availability"]].assign(month=charts.wall_clock(months["period_start"]))
    spec = chart(shown, charts.guide(y=months["guarantee"].iloc[0]), line, height=180)
    return Chart(f"{name}, by month", spec, "The dashed line is the guarantee.")


def _years(name: str, years: pd.DataFrame, currency: str) -> Table:
    columns: Columns = {
        "period_start": day,
        "period_end": ("To", lambda end: day(end - pd.Timedelta(days=1))),
        "availability": _share,
        "guarantee": _share,
        "down_h": ("Hours against the contractor", tenths),
        "left_out_h": tenths,
        "shortfall_mwh": tenths,
        "compensation": (f"Compensation {currency}", whole),
    }
    return Table(f"{name}, by contract year", years, columns)


def _claim(name: str, stops: pd.DataFrame, settings: dict[str, Any]) -> Fold | None:
    if stops.empty:
        return None
    columns: Columns = {
        "turbine": str,
        "started_at": local_time(settings["timezone"]),
        "duration_h": tenths,
        "lost_energy_mwh": tenths,
        "iec_category": words,
        "counted_by": words,
        "message": str,
    }
    longest = stops.sort_values(["year_start", "duration_h"], ascending=False, kind="stable")
    note = "`uptower table FARM contract_stops` gives them all, each with its file and line."
    return Fold(
        f"{name}: {counted(stops['event_id'].nunique(), 'stop')} against the contractor",
        [Table("The latest year's first, by length", longest, columns, note, most=50)],
    )


def reallocations_section(version: Version) -> Section | None:
    if "reallocations" not in version.tables or (listed := version.table("reallocations")).empty:
        return None
    write_time, idle = local_time(version.manifest["settings"]["timezone"]), (listed["reallocated_h"] == 0).sum()
    columns: Columns = {
        "turbine": str,
        "started_at": write_time,
        "reallocated_h": tenths,
        "original_iec_category": words,
        "iec_category": words,
        "reason": str,
        "author": str,
    }
    found = listed.dropna(subset="finding")
    return Section(
        "reallocations",
        "Reallocations",
        f"The site has set the category of {tenths(listed['reallocated_h'].sum())} stopped hours, in "
        f"{counted(len(listed), 'row')}{f'; {idle} of them changed nothing' if idle else ''}.",
        [
            Table("Rows to look at", found, {"file": str, "line": str, "finding": str}) if len(found) else None,
            Table("All rows", listed.fillna({"turbine": "All"}).sort_values("started_at", ascending=False), columns),
        ],
    )
