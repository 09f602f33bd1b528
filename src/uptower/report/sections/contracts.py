"""The availability contracts as they stood at a period's end, their claims, and the site's reallocations."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from uptower.books.account import WHOLE, Account
from uptower.books.ledger import Ledger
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
    days,
    local_time,
    money,
    month_name,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, layer, quantity, tooltips

MOST_CLAIMED_ROWS = 25
_LEAST_H = 0.05
_SEEN_IN = {"log": "The log", "ready_s": "SCADA's timers", "inferred": "Power and wind"}


def _share(share: float) -> str:
    return percent(share, 2)


def _currency(ledger: Ledger) -> str:
    return str(ledger.version.manifest["settings"]["currency"])


def contracts_section(account: Account, *, has_claims: bool = True) -> Section | None:
    ledger, years = account.ledger, account.standings
    idle = sorted(
        set(ledger.version.manifest["settings"].get("contracts", ())) - set(ledger.table("contract_days")["contract"])
    )
    findings = [f"{name}: no observed time lies after its `starts_on`." for name in idle]
    blocks: list[Block | None] = []
    for name, of_contract in years.groupby("contract"):
        months = account.contract_months[account.contract_months["contract"] == name]
        is_long = account.period.next > account.period.first + pd.DateOffset(years=1)
        findings += [standing(year, _currency(ledger)) for year in of_contract.tail(1 if is_long else 2).itertuples()]
        blocks += [Text(text, is_warning=True) for year in of_contract.itertuples() for text in reservations(year)]
        blocks += [
            years_table(ledger, of_contract),
            _months_chart(str(name), months) or _months_table(str(name), months),
        ]
        blocks += [
            Fold(f"{name}: the claim for the year from {day(year.year_start)}", claim_blocks(ledger, year))
            for year in of_contract[::-1].itertuples()
            if has_claims and _has_the_whole_of(account, year)
        ]
    return Section("contracts", "Availability contracts", " ".join(findings), blocks) if findings else None


def _has_the_whole_of(account: Account, year: Any) -> bool:
    """As far as the data goes."""
    period, record = account.period, account.ledger.whole
    return bool(period.first <= max(year.year_start, record.first) and (year.is_complete or period.next >= record.next))


def standing(year: Any, currency: str) -> str:
    when = f"the year from {day(year.year_start)}{'' if year.is_complete else f' up to {day(year.day)}'}"
    if pd.isna(year.availability):
        return f"{year.contract}: the data does not give its {year.basis} availability for {when}."
    hours = f" ({whole(year.available_h)} of {whole(year.available_h + year.down_h)} hours)" * (year.basis == "time")
    owed = f", so {money(currency)(year.compensation)} {'is due' if year.is_complete else 'would be due if the year ended then'}"
    return (
        f"{year.contract}: {_share(year.availability)} by {year.basis} in {when}{hours}, "
        f"{'below' if year.availability < year.guarantee else 'meeting'} the guarantee of {_share(year.guarantee)}"
        f"{owed * bool(year.compensation > 0)}."
    )


def reservations(year: Any) -> Iterator[str]:
    """What the other party would raise first."""
    points = {
        f"the data covers {percent(year.coverage)} of the time{' so far' * (not year.is_complete)}": year.coverage
        < WHOLE,
        f"{tenths(year.unclassified_h)} stopped hours have no category": year.unclassified_h >= _LEAST_H,
        f"{tenths(year.doubtful_h)} hours are in doubt": year.doubtful_h >= _LEAST_H,
        "there is no figure in energy, which needs power readings and a known loss for nearly all hours": pd.isna(
            year.shortfall_mwh
        ),
    }
    if raised := [point for point, holds in points.items() if holds]:
        yield f"{year.contract}, year from {day(year.year_start)}: {'; '.join(raised)}."


def _months_chart(name: str, months: pd.DataFrame) -> Chart | None:
    if months["availability"].count() <= 3:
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


_HOURS: Columns = {"down_h": ("Hours against the contractor", tenths), "left_out_h": tenths}


def _months_table(name: str, months: pd.DataFrame) -> Table | None:
    write = month_name if (months["period_start"].dt.day == 1).all() else day
    columns: Columns = {"period_start": ("Month", write), "availability": _share, **_HOURS, "coverage": percent}
    return Table(f"{name}, by month", months, columns) if len(months) else None


def years_table(ledger: Ledger, years: pd.DataFrame) -> Table:
    by_energy: Columns = (
        {"charged_mwh": ("MWh against the contractor", tenths)} if years["basis"].iloc[0] == "energy" else {}
    )
    columns: Columns = {
        "year_start": ("From", day),
        "day": ("To", day),
        "availability": _share,
        "guarantee": _share,
        **_HOURS,
        **by_energy,
        "coverage": percent,
        "shortfall_mwh": tenths,
        "compensation": (f"Compensation {_currency(ledger)}", whole),
    }
    return Table(f"{years['contract'].iloc[0]}, by contract year", years, columns)


def claim_blocks(ledger: Ledger, year: Any, most: int | None = MOST_CLAIMED_ROWS) -> list[Block | None]:
    """All that counts against the contractor in one contract year. Its lists add up to the year's figure."""
    stops, losses = (
        table[(table["contract"] == year.contract) & (table["year_start"] == year.year_start)]
        for table in map(ledger.table, ("contract_stops", "contract_losses"))
    )
    size, write_time = "duration_h" if year.basis == "time" else "lost_energy_mwh", local_time(ledger.zone)
    span: Columns = {"turbine": str, "started_at": write_time, "ended_at": ("To", write_time), "duration_h": tenths}
    of_stops: Columns = {"iec_category": words, "counted_by": words, "message": str, "file": str, "line": str}
    total = (
        f"From {days(year.year_start, year.day)}, {counted(stops['event_id'].nunique(), 'stop')} count against the "
        f"contractor, with {tenths(stops['duration_h'].sum())} h and {tenths(stops['lost_energy_mwh'].sum(min_count=1))} MWh."
        + f" So do {tenths(losses['lost_energy_mwh'].sum())} MWh lost while running."
        * bool(len(losses))
    )
    note = "A stop has a row for each of its causes, and is cut at the year's edges."
    if stops["file"].isna().any():
        of_stops = {**of_stops, "evidence": ("Seen in", lambda evidence: _SEEN_IN.get(evidence, ""))}
        note += " One that the log lacks has no line: `uptower table FARM scada`, with its turbine and days, shows it."
    stops = stops.assign(line=stops["line"].map("{:.0f}".format, na_action="ignore"))
    tables = {"Stops": (stops, of_stops, note), "Losses while running": (losses, {"loss": words}, "")}
    return [
        Text(total),
        *(
            Table(
                f"{title} in the year from {day(year.year_start)}, the largest first",
                rows.sort_values(size, ascending=False, kind="stable"),
                {**span, "lost_energy_mwh": tenths, **columns},
                its_note,
                most or len(rows),
            )
            for title, (rows, columns, its_note) in tables.items()
            if len(rows)
        ),
    ]


def reallocations_section(account: Account) -> Section | None:
    """Those that changed nothing have no days, so they are listed where they begin."""
    moved, listed = account.reallocations, account.ledger.table("reallocations").dropna(subset="finding")
    if account.period != account.ledger.whole:
        listed = listed[listed["started_at"].between(*account.period.times(account.ledger.zone), inclusive="left")]
        listed = listed[(listed["reallocated_h"] == 0) | (listed["last_day_stopped_h"] > 0)]
    if moved.empty and listed.empty:
        return None
    columns: Columns = {
        "turbine": str,
        "started_at": local_time(account.ledger.zone),
        "reallocated_h": tenths,
        "original_iec_category": words,
        "iec_category": words,
        "reason": str,
        "author": str,
    }
    return Section(
        "reallocations",
        "Reallocations",
        f"The site has set the category of {tenths(moved['reallocated_h'].sum())} stopped hours in this period.",
        [
            Table("Rows to look at", listed, {"file": str, "line": str, "finding": str}) if len(listed) else None,
            Table("The latest first", moved.sort_values("started_at", ascending=False), columns)
            if len(moved)
            else None,
        ],
    )
