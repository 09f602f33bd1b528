"""The owner's report for one month, as a page to print and a workbook. It takes whatever a version holds."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from uptower.errors import DataError, SettingsError
from uptower.reliability.availability import availability
from uptower.report.blocks import (
    Block,
    Columns,
    Figure,
    Section,
    Table,
    counted,
    day,
    local_time,
    money,
    number,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.build import NO_LINKS, chart_library
from uptower.report.periods import Period, months_of, zone_of
from uptower.report.prices import priced_currency, rests_on_assumed_price
from uptower.report.sections import contracts, energy, work_list
from uptower.report.workbook import write_workbook
from uptower.support.html import render
from uptower.versions import Version
from uptower.versions.store import cautions_of

MOST_ROWS, WHOLE_MONTH = 8, 0.99


def write_month_report(version: Version, name: str, target: Path, cache: Path) -> list[Path]:
    """Gives the page's path and the workbook's."""
    month = _month(version, name)
    seen, settings = _view(version, month), version.manifest["settings"]
    builders = (_production, _waterfall, _contracts, _stops, _work, _risks)
    sections = [section for build in builders if (section := build(seen, month))]
    page, book, cautions = target.with_suffix(".html"), target.with_suffix(".xlsx"), list(_cautions(seen, month))
    try:
        for folder in (cache, target.parent):
            folder.mkdir(parents=True, exist_ok=True)
        shared = {"farm": settings, "manifest": version.manifest, "links": NO_LINKS, "vega": chart_library(cache)}
        text = render(
            "uptower.report",
            "month.html",
            month=seen.title,
            cautions=cautions,
            figures=list(_figures(seen)),
            sections=sections,
            **shared,
        )
        page.write_text(text, encoding="utf-8")
        title = f"{settings['name']}{' (simulated data)' * settings['simulated']}, {seen.title}"
        write_workbook(book, [title, *cautions], sections, zone_of(version))
    except OSError as error:
        raise DataError(f"{target}: cannot be written ({error.strerror}). Choose another place with --out.") from None
    return [page, book]


def _month(version: Version, name: str) -> pd.Period:
    months = months_of(version)
    if not re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", name) or name not in months.astype(str):
        held = f"from {months[0]} to {months[-1]}" if len(months) else "none"
        raise SettingsError(
            f"--month {name}: {version.name} has no such month. Write one as year-month; it has {held}."
        )
    return pd.Period(name, "M")


def _view(version: Version, month: pd.Period) -> Period:
    return Period(version.path, str(month), month.strftime("%B %Y"), pd.PeriodIndex([month]))


def _rows(seen: Version, name: str) -> pd.DataFrame:
    return seen.table(name) if name in seen.tables else pd.DataFrame()


def _totals(seen: Period) -> pd.Series:
    """NaN for what the version does not hold."""
    months, price = seen.table("turbine_months"), seen.manifest["settings"]["price_per_mwh"]
    sums = months.sum(numeric_only=True, min_count=1)
    totals = pd.Series(availability(months) if len(months) else {}, dtype=float)
    totals["energy_mwh"] = sums.get("energy_mwh", np.nan)
    totals["revenue"] = sums.get("revenue", totals["energy_mwh"] * price)
    return totals


def _cautions(seen: Period, month: pd.Period) -> Iterator[str]:
    first, last = (
        edge.start_time.tz_localize(zone_of(seen), nonexistent="shift_forward", ambiguous=True)
        for edge in (month, month + 1)
    )
    retired = pd.to_datetime(seen.table("turbines").reindex(columns=["decommissioned_on"])["decommissioned_on"])
    ends = (
        retired.dt.tz_localize(zone_of(seen), nonexistent="shift_forward", ambiguous=True)
        .fillna(last)
        .clip(first, last)
    )
    totals, possible_h = _totals(seen), (ends - first).sum() / pd.Timedelta(hours=1)
    if totals["observed_h"] < WHOLE_MONTH * possible_h:
        yield f"The data covers {percent(totals['observed_h'] / possible_h, 0)} of this month's turbine-hours."
    if totals["metered_h"] < WHOLE_MONTH * totals["observed_h"]:
        yield f"Production is known for {percent(totals['metered_h'] / totals['observed_h'], 0)} of the observed time."
    if totals["lost_energy_unknown_h"] >= 0.5:
        yield f"Lost energy is unknown for {whole(totals['lost_energy_unknown_h'])} of {whole(totals['down_h'])} hours down."
    yield from (f"Of the whole record: {caution}" for caution in cautions_of(seen.manifest))


def _figures(seen: Period) -> Iterator[Figure]:
    totals = _totals(seen)
    if pd.notna(totals["energy_mwh"]):
        yield Figure("Production", f"{number(totals['energy_mwh'])} MWh", "at the turbines, from SCADA")
        price = "an assumed price" if rests_on_assumed_price(seen) else "its price"
        yield Figure(
            "Revenue", money(seen.manifest["settings"]["currency"])(totals["revenue"]), f"that energy at {price}"
        )
    yield Figure("Availability", percent(totals["operational"]), "of observed time, counting every stop")
    yield Figure(
        "Downtime", f"{number(totals['down_h'])} h", f"in {counted(len(seen.table('downtime_catalogue')), 'stop')}"
    )


def _production(seen: Period, month: pd.Period) -> Section:
    titles = {
        "energy_mwh": "Production (MWh)",
        "revenue": f"Revenue {priced_currency(seen)}",
        "operational": "Availability, counting every stop (%)",
        "technical": "Technical availability (%)",
        "down_h": "Downtime (h)",
        "lost_energy_mwh": "Lost in stops (MWh)",
    }
    table = pd.DataFrame({"own": _totals(seen), "before": _totals(_view(seen, month - 12)), "budget": np.nan})
    finding = "The month has no budget to set it against."
    for budget in _rows(seen, "budget_months").itertuples():
        table.loc[["energy_mwh", "revenue"], "budget"] = (
            budget.energy_mwh - budget.gap_mwh,
            budget.revenue - budget.gap_revenue,
        )
        table.loc["operational", "budget"] = budget.budget_availability
        finding = (
            f"Production was {whole(abs(budget.gap_mwh))} MWh {'below' if budget.gap_mwh < 0 else 'above'} budget: wind made "
            f"{budget.by_wind_mwh:+z,.0f} MWh of the gap, and all else {budget.gap_mwh - budget.by_wind_mwh:+z,.0f}."
        )
    table.loc[["operational", "technical"]] *= 100
    table = table.reindex(titles).dropna(subset="own").rename(titles).reset_index(names="name")
    headings = {"own": seen.title, "budget": "Budget, for the time with data", "before": "A year before"}
    columns: Columns = {
        "name": ("", str),
        **{key: (title, tenths) for key, title in headings.items() if table[key].notna().any()},
    }
    return Section("production", "Production and revenue", finding, [Table("The month in figures", table, columns)])


def _waterfall(seen: Period, _: pd.Period) -> Section | None:
    section = energy.energy_section(seen)
    return section and Section(section.anchor, section.title, section.finding, section.blocks[:2])


def _contracts(seen: Period, month: pd.Period) -> Section | None:
    if (periods := _rows(seen, "contract_availability")).empty:
        return None
    starts, ends = (pd.to_datetime(periods[name]) for name in ("period_start", "period_end"))
    if (contract_rows := periods[(starts <= month.end_time) & (ends > month.start_time)]).empty:
        return None
    currency = seen.manifest["settings"]["currency"]
    columns: Columns = {
        "contract": str,
        "period": words,
        "period_start": day,
        **{name: lambda share: percent(share, 2) for name in ("availability", "guarantee")},
        "compensation": (f"Compensation {currency}", whole),
    }
    finding = " ".join(
        contracts.standing(year, currency) for _, year in contract_rows[contract_rows["period"] == "year"].iterrows()
    )
    note = "The contract year runs to the end of the data, which may lie beyond this month."
    return Section("contracts", "Against the contract", finding, [Table("Availability", contract_rows, columns, note)])


def _stops(seen: Period, _: pd.Period) -> Section | None:
    if (stops := seen.table("downtime_catalogue")).empty:
        return None
    size = "lost_energy_mwh" if stops["lost_energy_mwh"].notna().all() else "duration_h"
    stops = stops.assign(cause=stops["procedure"].astype("string").fillna(stops["message"].astype("string")))
    largest = stops.sort_values(size, ascending=False, kind="stable").head(MOST_ROWS)
    columns: Columns = {
        "turbine": str,
        "started_at": local_time(zone_of(seen)),
        "duration_h": tenths,
        "iec_category": words,
        "cause": ("Cause", str),
        "lost_energy_mwh": tenths,
    }
    top = largest.iloc[0]
    finding = (
        f"The largest of {counted(len(stops), 'stop')} kept {top.turbine} down for {tenths(top.duration_h)} hours."
    )
    return Section(
        "stops",
        "The largest stops",
        finding,
        [Table("Stops", largest, columns, "One that runs over the month's edge is given whole.")],
    )


def _work(seen: Period, _: pd.Period) -> Section | None:
    if (done := seen.table("downtime_catalogue").query("visits > 0")).empty:
        return None
    done = done.assign(procedure=done["procedure"].astype("string").fillna("Not named"))
    sums = {
        "events": ("turbine", "size"),
        "turbines": ("turbine", "nunique"),
        "active_repair_h": ("active_repair_h", "sum"),
    }
    kinds = done.groupby("maintenance_type", as_index=False).agg(**sums)
    jobs = done.groupby("procedure", as_index=False).agg(**sums).nlargest(MOST_ROWS, "active_repair_h")
    counts: Columns = {"events": whole, "turbines": whole, "active_repair_h": ("Hours on the turbine", tenths)}
    blocks: Sequence[Block] = [
        Table("By kind", kinds, {"maintenance_type": words, **counts}),
        Table("What took longest", jobs, {"procedure": str, **counts}),
    ]
    return Section("work", "Work done", f"Crews attended {counted(len(done), 'stop')}.", blocks)


def _risks(seen: Period, _: pd.Period) -> Section | None:
    if (jobs := _rows(seen, "work_list")).empty:
        return None
    as_of = pd.Timestamp(seen.manifest["as_of"]).tz_convert(zone_of(seen))
    finding = f"As of {day(as_of)}, where the data ends, the work list has {counted(len(jobs), 'job')}."
    return Section(
        "risks", "Risks ahead", finding, [Table("The dearest to delay", jobs.head(MOST_ROWS), work_list.JOB)]
    )
