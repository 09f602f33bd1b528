"""The year ahead as decisions: what to budget, order and hold, and when to service."""

from collections.abc import Iterator

import pandas as pd

from uptower.analyses.whole_weeks import local_day, monday_before
from uptower.errors import SettingsError
from uptower.report.blocks import (
    Figure,
    Figures,
    Section,
    counted,
    day,
    interval,
    words,
)
from uptower.report.document import Document
from uptower.report.sections.year_ahead import (
    currency_of,
    life_cautions,
    outlook_section,
    rough,
)
from uptower.report.sections.year_plans import campaigns_section, services_section, spares_section, spending
from uptower.versions import Version
from uptower.versions.store import cautions_of


def _first_day(version: Version) -> pd.Timestamp:
    zone = version.manifest["settings"]["timezone"]
    return local_day(monday_before(pd.Timestamp(version.manifest["as_of"]).tz_convert(None), zone), zone)


def decisions_section(version: Version) -> Section | None:
    if not (figures := [*_budget(version), *_campaigns(version), *_stock(version), *_services(version)]):
        return None
    finding = f"For the twelve months from {day(_first_day(version))}."
    return Section("decisions", "What to decide", finding, [Figures(figures), *life_cautions(version)])


def _budget(version: Version) -> Iterator[Figure]:
    if "year_ahead" in version.tables:
        for row in version.table("year_ahead").query("subject == 'all' and measure == 'cost'").itertuples():
            note = f"{interval(row.low, row.high, rough)}, if none is replaced early"
            if "wear_years" in version.tables:
                worn = version.table("wear_years").query("to_year == 1 and measure == 'cost'")["expected"].sum()
                note += f"; {rough(worn)} is for wearing parts"
            yield Figure("Budget for parts", f"{rough(row.expected)} {currency_of(version)}".strip(), note)


def _campaigns(version: Version) -> Iterator[Figure]:
    if "campaigns" in version.tables and len(jobs := version.table("campaigns")):
        note = f"for {counted(len(jobs), 'part')} with their cranes, in place of their failures"
        note += f"; expect {rough(jobs['early_failure_cost'].sum())} more from those that fail first"
        yield Figure("Budget for campaigns", spending(version), note)
        first = jobs[jobs["order_by"] == jobs["order_by"].min()]
        starts = " and ".join(map(day, first["starts_on"].unique()))
        yield Figure(
            "Order by", day(first["order_by"].iloc[0]), f"for {counted(len(first), 'part')}, to be lifted from {starts}"
        )


def _stock(version: Version) -> Iterator[Figure]:
    if "spares" in version.tables:
        advised = version.table("spares").query("is_advised")
        held = ", ".join(f"{words(row.component).lower()}: {row.stock}" for row in advised.itertuples())
        yield Figure("Hold in stock", counted(advised["stock"].sum(), "part"), held)


def _services(version: Version) -> Iterator[Figure]:
    if "service_months" in version.tables and len(months := version.table("service_months").query("services > 0")):
        busiest = months.loc[months["services"].idxmax()]
        counts = ", ".join(f"{row.services} in {row.month:%b}" for row in months.itertuples())
        yield Figure("Service most in", f"{busiest.month:%B}", counts)


SECTIONS = (decisions_section, outlook_section, campaigns_section, spares_section, services_section)


def year_ahead_report(version: Version) -> Document:
    if not (sections := list(filter(None, (build(version) for build in SECTIONS)))):
        raise SettingsError(
            f"--year-ahead: {version.name} has no outlook. Run with `--only year-ahead`; the page Data says what that needs."
        )
    first = _first_day(version)
    return Document(version, "outlook", f"The year from {day(first)}", cautions_of(version.manifest), [], sections)
