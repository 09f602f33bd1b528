"""The crane campaigns, the spares and the service months."""

from typing import Any

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    counted,
    day,
    money,
    month_name,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, quantity
from uptower.report.prices import coming_currency
from uptower.report.sections.year_ahead import (
    basis_words,
    chance_words,
    currency_of,
    life_cautions,
    rough,
)
from uptower.versions import Version


def spending(version: Version) -> str:
    return f"{rough(version.table('campaigns')['planned_cost'].sum())} {currency_of(version)}".strip()


def _figures_of(version: Version) -> dict[str, Any]:
    return dict(version.manifest["analyses"]["year-ahead"]["steps"]["year_ahead"]["figures"])


def campaigns_section(version: Version) -> Section | None:
    if "campaigns" not in version.tables:
        return None
    jobs, currency = version.table("campaigns"), coming_currency(version)
    if jobs.empty:
        return Section(
            "campaigns",
            "Crane campaigns",
            "In the next twelve months, no replacement before a failure pays for its crane.",
        )
    calls = jobs.groupby(["campaign", "crane", "starts_on"], as_index=False).agg(
        order_by=("order_by", "min"),
        parts=("turbine", "size"),
        **{name: (name, "sum") for name in ("crane_days", "planned_cost", "expected_saving")},
    )
    first, saved = calls.iloc[0], jobs[["expected_saving", "saving_on_single_calls"]].sum()
    on_failing, on_single_calls = (money(currency)(float(f"{amount:.2g}")) for amount in saved)
    finding = (
        f"Replace {counted(first.parts, 'part')} from {day(first.starts_on)}, and order for that by {day(first.order_by)}. "
        f"The year has {counted(len(calls), 'campaign')}, of {counted(len(jobs), 'part')}, for {spending(version)}. "
        f"That should save about {on_failing} "
        f"against letting each fail in its time, and {on_single_calls} against one call for each."
    )
    saving: Columns = {
        "planned_cost": (f"Costs {currency_of(version)}".strip(), whole),
        "expected_saving": (f"Saves {currency}".strip(), whole),
    }
    by_call: Columns = {"campaign": whole, "crane": str, "starts_on": day, "order_by": day, "parts": ("Parts", whole)}
    by_part: Columns = {
        "campaign": whole,
        "turbine": str,
        "component": words,
        "order_by": day,
        "p_fails_before": chance_words,
    }
    note = (
        "A saving is an expectation over the rest of those parts' lives, and not for one year. It counts the life that is "
        "thrown away. Later campaigns will move with each inspection: commit to one only when its order is due."
    )
    return Section(
        "campaigns",
        "Crane campaigns",
        finding,
        [
            None
            if _figures_of(version)["are_campaigns_best"]
            else Text("The search ran out of time, so a slightly better plan may exist.", True),
            *life_cautions(version),
            Table("Calls", calls, {**by_call, "crane_days": tenths, **saving}, note),
            Table("Parts", jobs, {**by_part, "life_left_years": tenths, **saving}),
        ],
    )


def spares_section(version: Version) -> Section | None:
    if "spares" not in version.tables:
        return None
    stocks = version.table("spares")
    advised, held = stocks[stocks["is_advised"]], stocks[stocks["is_held"]].set_index("component")
    advised = advised.assign(
        held=advised["component"].map(held["stock"]), p_held=advised["component"].map(held["p_enough"])
    )
    said = [
        f"{row.stock} for the {words(row.component).lower()} (enough with a chance of {chance_words(row.p_enough)})"
        for row in advised.itertuples()
    ]
    columns: Columns = {"component": words, "lead_time_days": whole, "stock": ("Hold", whole), "p_enough": chance_words}
    today: Columns = {"held": ("Held today", whole), "p_held": ("Its chance", chance_words)} if len(held) else {}
    note = "Enough means that no failure in the year waits for a part, if each one used is ordered again at once."
    note += " A campaign's parts come on top." * ("campaigns" in version.tables)
    each = Table("Each stock", stocks, {"component": words, "stock": whole, "p_enough": chance_words})
    table = Table("The stock to hold", advised, {**columns, **today, "rests_on": basis_words}, note)
    return Section("spares", "Spares", f"Hold {', '.join(said)}.", [table, Fold("The chance for each stock", [each])])


def services_section(version: Version) -> Section | None:
    if "service_months" not in version.tables:
        return None
    months, figures, currency = version.table("service_months"), _figures_of(version), coming_currency(version)
    best, worst = (months.loc[pick(months["cost_per_service"])] for pick in (pd.Series.idxmin, pd.Series.idxmax))
    finding = (
        f"A service of {whole(figures['service_h'])} hours costs least in {best.month:%B}, at {money(currency)(best.cost_per_service)}, "
        f"and most in {worst.month:%B}, at {whole(worst.cost_per_service)}."
    )
    finding += f" The crews have no time for {counted(figures['services_late'], 'service')} by the date." * bool(
        figures["services_late"]
    )
    if pd.notna(routine := months["routine"].iloc[0]):
        finding += f" The plan keeps to the dates of `{routine}`, and each month sooner wastes a share of a service."
    causes = {
        "lost_revenue_per_service": "Lost output",
        "weather_cost_per_service": "Crews kept ashore or waiting",
        "hazard_cost_per_service": "Failures after it",
    }
    shown = {name: title for name, title in causes.items() if months[name].any()}
    bars = (
        months.assign(name=months["month"].map(month_name))
        .rename(columns=shown)
        .melt("name", list(shown.values()), "cause", "cost")
    )
    palette = dict(zip(shown.values(), (charts.BLUE, charts.GREY, charts.RED), strict=False))
    spec = chart(
        bars,
        layer(
            "bar",
            x=label("name"),
            y=quantity("cost", f"Cost of one service {currency}".strip()),
            color=charts.colours("cause", palette),
        ),
        height=200,
    )
    columns: Columns = {
        "month": month_name,
        "services": whole,
        "most_services": whole,
        "workable_share": chance_words,
        "cost_per_service": (f"Cost of one {currency}".strip(), whole),
    }
    note = f"For {counted(figures['service_teams'], 'team')}, with the others kept for repairs. Parts and working hours are left out."
    note += " With no production on record, the output is assumed." * bool(figures["is_service_output_assumed"])
    return Section(
        "services",
        "Service months",
        finding,
        [Chart("What a service costs", spec), Table("Services by month", months, columns, note)],
    )
