"""A period's stops, each cut at its edges."""

from dataclasses import replace

import pandas as pd

from uptower.books.account import Account
from uptower.report import charts
from uptower.report.blocks import (
    UNKNOWN,
    Chart,
    Columns,
    Section,
    Table,
    Text,
    counted,
    local_time,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, moment, tooltips
from uptower.report.sections.downtime import by_turbine_name, loss_columns

MOST_DRAWN, MOST_DRAWN_IN_A_PERIOD, MOST_LISTED = 2500, 400, 10
CUT = "A stop that crosses the period's edge is cut there."


def stops_section(account: Account) -> Section | None:
    if (stops := account.stops).empty:
        return None
    table = stops_table(account, "The longest stops", "duration_h", MOST_LISTED)
    longest = table.frame
    top, inferred = longest.iloc[0], (stops["evidence"] == "inferred").sum()
    return Section(
        "stops",
        "Timeline of stops",
        f"There were {counted(len(stops), 'stop')}; the longest kept {top.turbine} down for {tenths(top.duration_h)} "
        f"hours from {local_time(account.ledger.zone)(top.started_at)}.",
        [
            Text(f"Inferred from power and wind alone, with no log or ready signal to confirm them: {whole(inferred)}.")
            if inferred
            else None,
            _timeline(account, longest),
            table,
            replace(table, title="The stops that lost most", frame=_ranked(table.frame, "lost_energy_mwh"))
            if stops["lost_energy_mwh"].count() > 1
            else None,
        ],
    )


def stops_table(account: Account, title: str, by: str, most: int) -> Table:
    """Its cause is what the log says. What the crew did about it is another thing."""
    stops, zone = account.stops, account.ledger.zone
    first, last = (stops[name].dt.tz_convert(zone).dt for name in ("started_at", "ended_at"))
    months = 12 * first.year + first.month  # a stop within one month is the same row in every period that has it
    part = months.mask(stops["is_cut"] | (first.month != last.month), 0) * (account.turbines is None)
    columns: Columns = {
        "turbine": str,
        "started_at": local_time(zone),
        "duration_h": tenths,
        "iec_category": words,
        **(
            {"message": ("Cause in the log", str)}
            if account.ledger.version.manifest["settings"]["sources"]["events"]
            else {}
        ),
        **{name: form for name, form in loss_columns(account).items() if name != "lost_energy_unknown_h"},
    }
    if account.ledger.stops["is_probably_ice"].any():
        columns = {**columns, "is_probably_ice": ("Note", lambda is_ice: "Probably ice" * bool(is_ice))}
    ranked = _ranked(stops.assign(part=part), by)
    return Table(title, ranked, columns, CUT * bool(stops["is_cut"].any()), most, part="part")


def _ranked(stops: pd.DataFrame, by: str) -> pd.DataFrame:
    return stops.sort_values(by, ascending=False, kind="stable")


def _timeline(account: Account, longest: pd.DataFrame) -> Chart:
    zone = account.ledger.zone
    drawn = by_turbine_name(
        longest.head(MOST_DRAWN if account.period == account.ledger.whole else MOST_DRAWN_IN_A_PERIOD)
    )
    start = charts.wall_clock(drawn["started_at"], zone)
    bars = (
        drawn[["turbine", "duration_h"]]
        .round(1)
        .assign(
            at=drawn["started_at"].to_numpy("datetime64[s]").astype(int),
            start=start,
            end=charts.wall_clock(drawn["ended_at"], zone),
            category=drawn["iec_category"].map(words),
            message=drawn["message"].astype(object).fillna(UNKNOWN),
        )
    )
    colour = charts.category_colours(drawn["iec_category"])
    since = {"field": "start", "type": "temporal", "title": "From", "formatType": "utc", "format": "%Y-%m-%d %H:%M"}
    timeline = layer(
        "bar",
        {"strokeWidth": 0.7},  # the outline keeps a short stop visible
        x=moment("start", f"Time ({zone})"),
        x2={"field": "end"},
        y=label("turbine"),
        color=colour,
        stroke={**colour, "legend": None},
        tooltip=[
            *tooltips(turbine="Turbine"),
            since,
            *tooltips(duration_h=("Hours", ",.1f"), category="Category", message="Cause"),
        ],
    )
    note = f"The {len(drawn):,} longest are drawn." if len(longest) > len(drawn) else ""
    return Chart("Stops by turbine", chart(bars, timeline, height=charts.rows_height(bars["turbine"].nunique())), note)
