"""Alarms, the heat map of fault probability, and the backtest."""

import numpy as np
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
    number,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, moment, quantity, tooltips
from uptower.report.sections.downtime import by_turbine_name
from uptower.versions import Version

MOST_CHARTS, MOST_CELLS = 24, 5000
_DAY = pd.Timedelta(days=1)


def diagnostics_section(version: Version) -> Section | None:
    if "diagnoses" not in version.tables or (diagnoses := version.table("diagnoses")).empty:
        return None
    alarms = version.table("alarms").sort_values(["ended_at", "peak_p_faulty"], ascending=False, na_position="first")
    standing = alarms[alarms["ended_at"].isna()]
    faults = version.table("sensor_faults").sort_values("last_day", ascending=False)
    finding = f"No alarm stands; there were {len(alarms)} before."
    if len(standing):
        top = standing.iloc[0]
        finding = (
            f"{counted(len(standing), 'alarm')} standing; the strongest is on {top.turbine}, "
            f"{words(top.component).lower()}, since {day(top.since)}."
        )
    columns: Columns = {
        "turbine": str,
        "component": words,
        "signal": str,
        "amount": ("Above normal by", str),
        "since": ("Since", day),
        "ended_at": day,
    }
    alarms["amount"] = [
        f"{number(excess)} {unit}" for excess, unit in zip(alarms["excess"], alarms["unit"], strict=True)
    ]
    traces, shown = _traces(version, alarms.head(MOST_CHARTS)), max(min(len(standing), 3), 1)
    confidence: Columns = {
        "component": words,
        "agent": words,
        "confidence": percent,
    }
    spells: Columns = {
        "turbine": str,
        "signal": str,
        "fault": words,
        "first_day": day,
        "last_day": day,
    }
    return Section(
        "diagnostics",
        "Fault diagnosis",
        finding,
        [
            _heat_map(diagnoses),
            Table("Alarms, the standing ones first", alarms, columns) if len(alarms) else None,
            *traces[:shown],
            Fold(f"The signals of the next {counted(len(traces) - shown, 'alarm')}", traces[shown:])
            if traces[shown:]
            else None,
            *_backtest(version),
            Fold(
                f"Sensor faults ({len(faults):,})",
                [Table("Neither health nor an alarm", faults, spells, most=50)],
            )
            if len(faults)
            else None,
            Fold(
                "Confidence in each agent",
                [Table("After all inspections", version.table("confidence_matrix"), confidence)],
            ),
        ],
    )


def _heat_map(diagnoses: pd.DataFrame) -> Chart:
    days = pd.to_datetime(diagnoses["day"])
    step = 7 * int(np.ceil(((days.max() - days.min()).days + 1) / 7 * diagnoses["turbine"].nunique() / MOST_CELLS))
    start = days.max() + _DAY - ((days.max() - days).dt.days // step + 1) * step * _DAY
    means = diagnoses.assign(start=start).groupby(["turbine", "start", "component"], as_index=False)["p_faulty"].mean()
    cells = by_turbine_name(means.sort_values("p_faulty").drop_duplicates(["turbine", "start"], keep="last"))
    cells = cells.assign(
        start=charts.wall_clock(cells["start"]), end=charts.wall_clock(cells["start"] + step * _DAY)
    ).round(2)
    shade = quantity(
        "p_faulty",
        "Probability of a fault",
        scale={"domain": [0, 1], "scheme": "yelloworangebrown"},
        legend={"format": "%"},
    )
    tips = [
        *tooltips(turbine="Turbine", component="Component", p_faulty=("Probability", ".0%")),
        moment("start", "From", formatType="utc", format="%d %b %Y"),
    ]
    tips[-1].pop("scale")
    marks = layer("rect", x=moment("start"), x2={"field": "end"}, y=label("turbine"), color=shade, tooltip=tips)
    note = f"Each cell is {step} days, and shows the worst component's mean. It is a weighted opinion, not a calibrated chance."
    return Chart(
        "Probability of a fault", chart(cells, marks, height=charts.rows_height(cells["turbine"].nunique())), note
    )


def _traces(version: Version, alarms: pd.DataFrame) -> list[Block | None]:
    keys, blocks = ["turbine", "component", "signal"], []
    matrix = version.table("diagnosis_matrix", filters=[("turbine", "in", [*alarms["turbine"], ""])]).merge(
        alarms[keys].drop_duplicates()
    )
    matrix["day"] = pd.to_datetime(matrix["day"])
    for alarm in alarms.itertuples():
        since = pd.Timestamp(alarm.since)
        own = matrix[(matrix[keys] == [alarm.turbine, alarm.component, alarm.signal]).all(axis=1)]
        until = own["day"].max() if pd.isna(alarm.ended_at) else alarm.ended_at.tz_localize(None) + 14 * _DAY
        own = own[own["day"].between(since - 45 * _DAY, until)].rename(
            columns={"measured": "Measured", "expected": "Expected"}
        )
        lines = (
            own.melt("day", ["Measured", "Expected"], "line", "value")
            .assign(day=lambda rows: charts.wall_clock(rows["day"]))
            .round(2)
        )
        marks = layer(
            "line",
            x=moment("day"),
            y=quantity("value", f"Daily mean ({alarm.unit})" if alarm.unit else "Daily mean", scale={"zero": False}),
            color=charts.colours("line", {"Measured": charts.RED, "Expected": charts.BLUE}),
            tooltip=tooltips(line="Line", value=("Value", ".3~r")),
        )
        blocks.append(
            Chart(f"{alarm.turbine}: {alarm.signal}, raised since {day(alarm.since)}", chart(lines, marks, height=140))
        )
    return list(blocks)


def _backtest(version: Version) -> list[Block | None]:
    if "alarm_backtest" not in version.tables:
        return []
    scores = version.table("alarm_backtest")
    chosen = scores[scores["is_chosen"]]
    curve = scores.groupby("threshold").agg(
        caught=("caught", "sum"),
        false=("false_alarms_per_turbine_year", "sum"),
        share=("share_in_alarm", "mean"),
        components=("caught", "size"),
    )
    return [
        Text(
            f"Against the site's own work orders, an alarm stood 2 to 60 days before {whole(chosen['caught'].sum())} of "
            f"{counted(chosen['failures'].sum(), 'failure')}, with "
            f"{number(chosen['false_alarms_per_turbine_year'].sum(), 2)} false alarms per turbine-year."
        ),
        Table(
            "Backtest",
            chosen,
            {
                "component": words,
                "failures": whole,
                "caught": whole,
                "median_lead_days": whole,
                "false_alarms": whole,
                "share_in_alarm": percent,
                "money_saved": whole,
            },
            "The saving needs the component's `costs`. It takes every caught failure as prevented, and every alarm as inspected.",
        ),
        Fold(
            "What another threshold would give",
            [
                Table(
                    "The trade-off",
                    curve[curve["components"] == len(chosen)].reset_index(),
                    {
                        "threshold": tenths,
                        "caught": whole,
                        "false": ("False per turbine-year", number),
                        "share": ("Time in alarm", percent),
                    },
                )
            ],
        ),
    ]
