"""The owner's report for one month. It takes whatever a version holds, and only its outlook knows of later days."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np
import pandas as pd

from uptower.books.account import Account
from uptower.books.ledger import Ledger
from uptower.books.periods import Period
from uptower.errors import DataError, SettingsError
from uptower.report.blocks import Columns, Section, Table, Text, counted, day, tenths, whole, words
from uptower.report.document import Document
from uptower.report.prices import priced_currency
from uptower.report.sections import budget, contracts, energy, headline, stops, work_list, year_ahead
from uptower.versions import Version

MOST_ROWS = 8
RISKS_HOLD = pd.Timedelta(days=7)
"""A work list from so shortly before a month's end stands for the risks at its end."""
OUTLOOK_HOLDS = pd.Timedelta(days=45)


def month_account(version: Version, name: str) -> Account:
    ledger = Ledger(version)
    if not re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", name) or name not in ledger.months.astype(str):
        held = f"from {ledger.months[0]} to {ledger.months[-1]}" if len(ledger.months) else "none"
        raise SettingsError(f"{name}: {version.name} has no such month. Write one as year-month; it has {held}.")
    return Account(ledger, Period.month(name))


def month_report(account: Account, versions: Sequence[Version], commentary: str = "") -> Document:
    """The risks and the outlook come from one of `versions`."""
    figures = [
        headline.production(account),
        headline.revenue(account),
        headline.availability(account, "operational", "Availability"),
        headline.downtime(account),
    ]
    sections = [
        _production(account),
        _commentary(commentary),
        energy.balance_section(account),
        contracts.contracts_section(account, has_claims=False),
        _stops(account),
        contracts.reallocations_section(account),
        _work(account),
        _risks(account, versions),
        _outlook(account, versions),
    ]
    cautions = list(headline.period_cautions(account))
    version, title = account.ledger.version, account.period.title
    return Document(
        version, "owner's report", title, cautions, list(filter(None, figures)), list(filter(None, sections))
    )


def _lines(account: Account) -> pd.DataFrame:
    """The month in figures. A budget stands only beside a figure that is all of budgeted time, so that the row subtracts."""
    totals, meter, currency = account.totals, account.meter, priced_currency(account)
    is_budgeted, has_meter = (
        np.isclose(totals["budgeted_energy_mwh"], totals["energy_mwh"]),
        account.ledger.table("meter_days").size,
    )
    plan = totals if is_budgeted else totals * np.nan
    lines = {
        "Production (MWh)": (totals["energy_mwh"], plan["budget_mwh"], 1),
        "Export at the meter (MWh)": (meter["exported_mwh"], np.nan, 1),
        f"Revenue {currency}".strip(): (account.revenue, np.nan if has_meter else plan["budget_revenue"], 0),
        f"Production's worth {currency}".strip(): (
            totals["revenue"] if has_meter else np.nan,
            plan["budget_revenue"],
            0,
        ),
        "Availability, counting every stop (%)": (100 * totals["operational"], _budget_availability(account), 2),
        "Technical availability (%)": (100 * totals["technical"], np.nan, 2),
        "Downtime (h)": (totals["down_h"], np.nan, 1),
        "Lost in stops (MWh)": (totals["lost_energy_mwh"], np.nan, 1),
        "Time that is observed (%)": (100 * account.coverage(), np.nan, 1),
        "Time whose production is known (%)": (100 * account.coverage("measured_h") or np.nan, np.nan, 1),
    }
    return pd.DataFrame.from_dict(lines, "index", columns=["own", "budget", "decimals"])


def _budget_availability(account: Account) -> float:
    months, totals = account.ledger.table("budget_months"), account.totals
    stated = months["budget_availability"][months["month"].between(account.period.first, account.period.last)]
    return (
        float(100 * totals["budget_mwh"] / totals["budget_potential_mwh"])
        if stated.notna().all() and totals["budget_mwh"]
        else np.nan
    )


def _production(account: Account) -> Section:
    year = Account(account.ledger, account.period.year_to_date())
    table, so_far = _lines(account), _lines(year)
    table = table.assign(
        gap=table["own"] - table["budget"], year=so_far["own"].to_numpy(), year_budget=so_far["budget"].to_numpy()
    )
    table = table.dropna(subset="own").reset_index(names="name")
    headings = {
        "own": account.period.title,
        "budget": "Budget",
        "gap": "Difference",
        "year": year.period.title,
        "year_budget": "Its budget",
    }
    columns: Columns = {
        "name": ("", str),
        **{key: (title, tenths) for key, title in headings.items() if table[key].notna().any()},
    }
    note = f"A budget is scaled to the time with data. {budget.DERIVED}" * ("budget" in columns)
    finding = budget.gap_finding(account) or "The month has no budget to set it against."
    blocks = [Table("The month in figures", table, columns, note, decimals="decimals"), _year_before(account)]
    return Section("production", "Production and revenue", finding, blocks)


def _year_before(account: Account) -> Table | Text | None:
    measures = (
        ("Production (MWh)", "energy_mwh", "measured_h", 1),
        ("Availability (%)", "operational", "observed_h", 100),
    )
    rows = [
        (f"{name}, like for like", scale * alike.now[figure], scale * alike.before[figure], 100 * alike.share)
        for name, figure, hours, scale in measures
        if (alike := account.year_before(hours))
    ]
    if not rows:
        has_earlier = account.ledger.whole.first < account.period.next - pd.DateOffset(years=1)
        return (
            Text("The year before has data for other turbines or days, so it is not compared.") if has_earlier else None
        )
    columns: Columns = {
        "name": ("", str),
        "now": (account.period.title, tenths),
        "before": ("A year before", tenths),
        "share": ("Time compared (%)", tenths),
    }
    note = "Of the turbines and days that both years cover."
    return Table("Against the year before", pd.DataFrame(rows, columns=list(columns)), columns, note)


def _commentary(text: str) -> Section | None:
    paragraphs = [Text(paragraph.strip()) for paragraph in re.split(r"\n\s*\n", text) if paragraph.strip()]
    return Section("commentary", "The site's commentary", "", paragraphs) if paragraphs else None


def _stops(account: Account) -> Section | None:
    if account.stops.empty:
        return None
    is_known = account.totals["lost_energy_unknown_h"] < headline.LEAST_UNKNOWN_H
    size, ranking = ("lost_energy_mwh", "lost energy") if is_known else ("duration_h", "length")
    table = stops.stops_table(account, f"Stops, by their {ranking}", size, MOST_ROWS)
    top = table.frame.iloc[0]
    which, cost = ("largest", f", and lost {tenths(top.lost_energy_mwh)} MWh") if is_known else ("longest", "")
    finding = f"The {which} of {counted(len(table.frame), 'stop')} kept {top.turbine} down for {tenths(top.duration_h)} hours{cost}."
    return Section("stops", "The largest stops", finding, [table])


def _work(account: Account) -> Section | None:
    if (done := account.work).empty:
        return None

    def table(title: str, key: str, unnamed: str) -> Table:
        groups = done.groupby(done[key].astype(object).fillna(unnamed))
        rows = groups.agg(events=("turbine", "size"), turbines=("turbine", "nunique"))
        rows = rows.assign(hours=groups["active_repair_h"].sum(min_count=1)).sort_values(
            "hours", ascending=False, kind="stable"
        )
        counts: Columns = {"events": whole, "turbines": whole, "hours": ("Hours on the turbine", tenths)}
        return Table(
            title, rows.reset_index(), {key: words if key == "maintenance_type" else str, **counts}, most=MOST_ROWS
        )

    hours, untimed = done["active_repair_h"].sum(min_count=1), (~done["is_timed"]).sum()
    finding = (
        f"Crews attended {counted(len(done), 'stop')}{f', for {tenths(hours)} hours' * bool(pd.notna(hours))}."
        + f" In {counted(untimed, 'stop')}, the length of a visit is not known." * bool(untimed)
    )
    blocks = [
        table("By kind", "maintenance_type", "unknown"),
        table("By procedure, the longest first", "procedure", "Not named"),
    ]
    return Section("work", "Work done", finding, blocks)


def _risks(account: Account, versions: Sequence[Version]) -> Section | None:
    """From the last version whose data ends with the month or just before, if one is kept."""
    _, end = account.period.times(account.ledger.zone)
    for version in reversed([*versions, account.ledger.version]):
        with suppress(DataError):
            as_of = pd.Timestamp(version.manifest["as_of"])
            if end - RISKS_HOLD <= as_of <= end and (jobs := work_list.jobs_of(version)) is not None and len(jobs):
                last_day = (as_of - pd.Timedelta(seconds=1)).tz_convert(account.ledger.zone)
                finding = f"On {day(last_day)}, the work list had {counted(len(jobs), 'job')}."
                return Section(
                    "risks",
                    "Risks ahead",
                    finding,
                    [Table("The dearest to delay", jobs, work_list.JOB, most=MOST_ROWS)],
                )
    return None


def _outlook(account: Account, versions: Sequence[Version]) -> Section | None:
    """From the version whose data ends nearest to the month's end, if that is near. It says from which day it runs."""
    _, end = account.period.times(account.ledger.zone)
    near = []
    for version in reversed([*versions, account.ledger.version]):
        with suppress(DataError):
            if "year_ahead" in version.tables:
                near.append((abs(pd.Timestamp(version.manifest["as_of"]) - end), version))
    if not near:
        return None
    apart, version = min(near, key=lambda found: found[0])
    return year_ahead.outlook_section(version, is_brief=True) if apart <= OUTLOOK_HOLDS else None
