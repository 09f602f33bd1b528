"""One chart for each alarm: its signal against what was expected, its sisters and its neighbours."""

from typing import Any

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import Block, Chart, day
from uptower.report.charts import chart, layer, moment, quantity, tooltips
from uptower.support.signal_names import signal_words
from uptower.versions import Version

_DAY = pd.Timedelta(days=1)
_BEFORE, _AFTER = 45 * _DAY, 14 * _DAY
_MOST_DAYS = 130
"""A longer span is drawn by weeks."""
_LINES = {"Sisters": charts.ORANGE, "Neighbours": charts.GREY, "Expected": charts.BLUE, "Measured": charts.RED}


def alarm_charts(version: Version, alarms: pd.DataFrame) -> list[Block | None]:
    matrix = version.table("diagnosis_matrix", filters=[("turbine", "in", [*alarms["turbine"], ""])])
    matrix, repairs = (
        table.assign(day=pd.to_datetime(table["day"])) for table in (matrix, version.table("component_repairs"))
    )
    blocks: list[Block | None] = []
    for alarm in alarms.itertuples():
        first = pd.Timestamp(alarm.since) - _BEFORE
        last = pd.Timestamp.max if pd.isna(alarm.ended_at) else alarm.ended_at.tz_localize(None) + _AFTER
        days, repaired = (
            table[
                (table["turbine"] == alarm.turbine)
                & (table["component"] == alarm.component)
                & table["day"].between(first, last)
            ]
            for table in (matrix, repairs)
        )
        blocks.append(_chart(alarm, days[days["agent"] == alarm.agent], repaired))
    return blocks


def _lines(alarm: Any, days: pd.DataFrame) -> pd.DataFrame:
    main_days, sisters = days[days["signal"] == alarm.signal], days[days["signal"] != alarm.signal]
    named = main_days.rename(columns=str.capitalize).rename(columns={"Day": "day"})
    lines = named.melt("day", ["Neighbours", "Expected", "Measured"], "line", "value").assign(signal=alarm.signal)
    if len(sisters):
        lines = pd.concat([sisters.assign(line="Sisters", value=sisters["measured"])[list(lines)], lines])
    step = "D" if (days["day"].max() - days["day"].min()).days <= _MOST_DAYS else "7D"
    keys = ["line", "signal", lines["day"].dt.floor(step)]
    wide = (
        lines.groupby(keys, sort=False)["value"]
        .mean()
        .unstack(["line", "signal"])
        .sort_index()
        .dropna(axis=1, how="all")
    )
    return (
        wide.asfreq(step).round(2).melt(value_name="value", ignore_index=False).reset_index()
    )  # a gap breaks the line


def _chart(alarm: Any, days: pd.DataFrame, repairs: pd.DataFrame) -> Chart:
    lines = _lines(alarm, days)
    marks = layer(
        "line",
        {"strokeWidth": 1.5},
        x=moment("day"),
        y=quantity("value", f"Mean ({alarm.unit})" if alarm.unit else "Mean", scale={"zero": False}),
        color=charts.colours("line", {name: colour for name, colour in _LINES.items() if name in set(lines["line"])}),
        detail={"field": "signal"},
        tooltip=tooltips(line="Line", signal="Signal", value=("Value", ".3~r")),
    )
    repairs = pd.DataFrame(
        {
            "day": charts.wall_clock(repairs["day"]),
            "text": repairs["is_recorded"].map({True: "Repair", False: "Probable repair"}),
        }
    )
    where = {"data": chart(repairs)["data"]}
    spec = chart(
        lines.assign(day=charts.wall_clock(lines["day"]), signal=lines["signal"].map(signal_words)),
        marks,
        layer("rule", {"color": "#222222", "strokeDash": [4, 3]}, x=moment("day")) | where,
        layer("text", {"y": -6}, x=moment("day"), text={"field": "text"}) | where,
        height=170,
    )
    return Chart(f"{alarm.turbine}: {signal_words(alarm.signal)}, raised since {day(alarm.since)}", spec)
