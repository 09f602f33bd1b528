"""One turbine at a time."""

import pandas as pd

from uptower.reliability.availability import availability_by_turbine
from uptower.report import charts
from uptower.report.blocks import (
    Block,
    Chart,
    Columns,
    Section,
    Table,
    bounds,
    day,
    local_time,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, layer, moment, quantity, tooltips
from uptower.report.prices import lost_revenue
from uptower.report.sections.downtime import by_turbine_name
from uptower.report.sections.work_list import JOB, jobs_of
from uptower.versions import Version

_LATEST = 6


def turbine_section(version: Version) -> Section:
    names, months = by_turbine_name(version.table("turbines"))["turbine"], version.table("turbine_months")
    write_time = local_time(version.manifest["settings"]["timezone"])
    finding, blocks = "Choose a turbine to see its jobs, stops and parts.", list[Block | None]()

    def table(title: str, frame: pd.DataFrame | None, columns: Columns) -> None:
        if frame is not None and len(frame):
            blocks.append(
                Table(
                    title,
                    frame,
                    {name: column for name, column in columns.items() if name != "turbine"},
                    most=len(frame),
                    is_picked=True,
                )
            )

    totals = availability_by_turbine(months)
    if len(totals) and totals["operational"].notna().any():
        worst = totals.loc[totals["operational"].idxmin()]
        finding = f"{worst.turbine} has the lowest availability, {percent(worst.operational)}. {finding}"
        names = pd.concat([names[names == worst.turbine], names[names != worst.turbine]])
        blocks += [_monthly(months, worst.turbine), _power_curve(version, worst.turbine)]
    overall: Columns = {
        "operational": ("Availability", percent),
        "down_h": whole,
        "lost_energy_mwh": whole,
        "lost_revenue": lost_revenue(version),
        "lost_energy_unknown_h": whole,
    }
    table("Over all its data", totals, overall)
    table("Its jobs", jobs_of(version), JOB)
    stops = version.table("downtime_catalogue").query("duration_h >= 1")[::-1].groupby("turbine").head(_LATEST)
    cause: Columns = {
        "started_at": write_time,
        "duration_h": tenths,
        "iec_category": words,
        "cause": ("Cause", str),
    }
    table(
        "Its latest stops of an hour or more",
        stops.assign(cause=stops["procedure"].astype("string").fillna(stops["message"].astype("string"))),
        cause,
    )
    if "alarms" in version.tables:
        alarms = version.table("alarms").sort_values("started_at", ascending=False).groupby("turbine").head(_LATEST)
        table(
            "Its latest alarms",
            alarms,
            {
                "component": words,
                "signal": str,
                "since": ("Since", day),
                "ended_at": day,
            },
        )
    if "remaining_life" in version.tables:
        left: Columns = {"rul_years": tenths, **bounds(tenths)}
        table(
            "Its parts",
            version.table("remaining_life"),
            {"component": words, "model": ("Model", words), **left},
        )
    return Section("turbine", "Turbine by turbine", finding, blocks, choices=list(names) if blocks else [])


def _monthly(months: pd.DataFrame, first: str) -> Chart:
    shares = (
        months[["turbine"]]
        .assign(month=charts.wall_clock(months["month"]), share=months["availability_time_operational"])
        .round(4)
    )
    share = quantity("share", "Operational availability", axis={"format": "%"}, scale={"zero": False})
    turbine_layer = layer(
        "line",
        {"color": charts.BLUE, "point": True},
        x=moment("month"),
        y=share,
        tooltip=tooltips(share=("Availability", ".1%")),
    )
    farm = layer(
        "line", {"color": charts.GREY, "strokeDash": [4, 3]}, x=moment("month"), y=share | {"aggregate": "mean"}
    )
    spec = chart(shares, farm, turbine_layer | {"transform": [{"filter": "datum.turbine === picked"}]}, height=170)
    return Chart(
        "Its availability by month",
        spec | {"params": [{"name": "picked", "value": first}]},
        "The dashed line is the farm's mean.",
    )


def _power_curve(version: Version, first: str) -> Chart | None:
    curves = version.table("power_curves").query("method == 'power_curve' and slots > 0")
    if curves.empty:
        return None
    held = version.table("restrained_power")
    points = pd.concat([curves.assign(loss=""), held.assign(loss=held["loss"].map(words))])
    rated_kw = points["turbine"].map(version.table("turbines").set_index("turbine")["rated_power_kw"])
    points = points[["turbine", "loss", "wind_speed_ms"]].round(1).assign(kw=(points["power_share"] * rated_kw).round())
    palette = {words(loss): colour for loss, colour in charts.LOSS_COLOURS.items() if loss != "downtime"}
    curve = layer("line", {"color": charts.BLUE}) | {"transform": [{"filter": "!datum.loss"}]}
    marks = layer("point", {"filled": True, "size": 40}, color=charts.colours("loss", palette))
    spec = chart(
        points,
        curve,
        marks | {"transform": [{"filter": "datum.loss"}]},
        height=220,
        x=quantity("wind_speed_ms", "Wind speed (m/s)"),
        y=quantity("kw", "Power (kW)"),
    )
    picked = {"params": [{"name": "picked", "value": first}], "transform": [{"filter": "datum.turbine === picked"}]}
    return Chart(
        "Its power curve", spec | picked, "The line is from the time that it ran free. Dots show where it was held."
    )
