"""Why a running turbine fell short: the likely reason of each weak spell with its curve, and ice."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from uptower.books.account import Account
from uptower.books.ledger import Ledger
from uptower.report import charts
from uptower.report.blocks import Block, Chart, Columns, Table, Text, counted, day, days, percent, tenths
from uptower.report.charts import chart, layer, quantity, tooltips

MOST_LISTED, MOST_DRAWN = 10, 2
LEAST_DRAWN_H = 6
_SECOND = pd.Timedelta(seconds=1)
_BY_POWER = "Power (share of rated)"
_CURVES = {
    "pitch": ("pitch", "Its pitch", _BY_POWER, "Pitch (°)"),
    "rotor_speed": ("rotor_speed", "Its rotor speed", _BY_POWER, "Rotor speed (rpm)"),
    "direction": ("direction", "Its shortfall by direction", "Wind direction (°)", None),
    "freezing": ("temperature", "Its shortfall by temperature", "Outside temperature (°C)", None),
    "visit": ("day", "Its shortfall by day", "Days since it began", None),
    "none_shows": ("day", "Its shortfall by day", "Days since it began", None),
}
"""By likely reason: the sign that shows it, the title, and the axes. With no second axis, the shortfall is drawn."""


def shortfalls_table(account: Account) -> Table | None:
    if account.rows("loss_days").empty or (spells := account.episodes.dropna(subset="finding")).empty:
        return None
    zone = account.ledger.zone
    columns: Columns = {
        "turbine": str,
        "started_at": ("From", lambda time: day(time.tz_convert(zone))),
        "ended_at": ("To", lambda time: day((time - _SECOND).tz_convert(zone))),
        "lost_energy_mwh": tenths,
        "finding": ("Likely reason", str),
    }
    spells = spells.sort_values("lost_energy_mwh", ascending=False, kind="stable")
    note = "A reason is that of the whole spell. The turbine's page has the curve that shows it."
    return Table("Why turbines ran below their curves", spells, columns, note, MOST_LISTED)


def ice_text(account: Account) -> Text | None:
    stops, sentences = account.stops, []
    if account.totals["icing_mwh"] > 0:
        sentences.append(
            f"Running with ice lost about {tenths(account.totals['icing_mwh'])} MWh, beyond what the same rule finds in "
            "mild weather. Light ice goes unseen."
        )
    if len(iced := stops[stops["is_probably_ice"].eq(True)]):
        lost_mwh = iced["lost_energy_mwh"].sum(min_count=1)
        lost = f", in which {tenths(lost_mwh)} MWh was lost" if pd.notna(lost_mwh) else ""
        is_moved = account.ledger.version.manifest["settings"]["downtime"].get("ice_stops_as")
        sentences += [
            f"Ice probably caused {counted(len(iced), 'stop')} of {tenths(iced['duration_h'].sum())} hours in all{lost}.",
            "That is part of the downtime" + ("." if is_moved else ", and `downtime.ice_stops_as` can reallocate it."),
        ]
    return Text(" ".join(sentences)) if sentences else None


def reason_charts(ledger: Ledger, turbine: str) -> Iterator[Block]:
    """For its latest spells of underperformance."""
    losses, curves = ledger.table("running_losses"), ledger.table("shortfall_curves")
    spells = losses[losses["turbine"] == turbine].dropna(subset="likely_reason").sort_values("started_at")
    for spell in spells[::-1].head(MOST_DRAWN).itertuples():
        span = days(spell.started_at.tz_convert(ledger.zone), (spell.ended_at - _SECOND).tz_convert(ledger.zone))
        yield Text(f"From {span} it ran {percent(spell.shortfall, 0)} below its curve. {spell.finding}")
        yield _reason_chart(spell, curves[(curves["turbine"] == turbine) & (curves["episode"] == spell.episode)])


def _reason_chart(spell: Any, curves: pd.DataFrame) -> Chart:
    sign, title, across, upwards = _CURVES[spell.likely_reason]
    points = curves[(curves["sign"] == sign) & ~(curves["hours"] < LEAST_DRAWN_H)]
    if upwards is None:
        bars = layer(
            "bar",
            {"color": charts.LOSS_COLOURS["underperformance"], "size": 8},
            x=quantity("step_at", across, scale={"padding": 8}),
            y=quantity("shortfall", "Below its curve", axis={"format": "%"}),
            tooltip=tooltips(step_at=(across, "d"), shortfall=("Below its curve", ".0%")),
        )
        shortfalls = points[["step_at"]].assign(shortfall=1 - points["measured"] / points["expected"])
        return Chart(title, chart(shortfalls, bars, height=170))
    names = {"measured": "In this spell", "expected": "As the others"}
    lines = points.rename(columns=names).melt("step_at", list(names.values()), "line", "reading")
    line = layer(
        "line",
        {"point": True},
        x=quantity("step_at", across, axis={"format": "%"}),
        y=quantity("reading", upwards, scale={"zero": False}),
        color=charts.colours("line", dict(zip(names.values(), (charts.RED, charts.GREY), strict=True))),
    )
    note = "The others' line allows for this turbine's usual difference from them."
    return Chart(title, chart(lines, line, height=170), note)
