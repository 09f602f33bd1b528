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
from uptower.report.sections.alarm_charts import alarm_charts
from uptower.report.sections.downtime import by_turbine_name
from uptower.support.signal_names import signal_words
from uptower.versions import Version

MOST_CHARTS, MOST_CELLS = 24, 5000
_BLIND = {"no_sensor": "No sensor watches it", "no_sign": "No alarm came first", "no_data": "Too little data before it"}
_STATES = {"back_to_normal": "Back to normal", "answered": "Answered"}
_OUTCOMES = {"true_alarm": "True alarm", "false_alarm": "False alarm"}
_DAY = pd.Timedelta(days=1)


def diagnostics_section(version: Version) -> Section | None:
    if "diagnoses" not in version.tables or (diagnoses := version.table("diagnoses")).empty:
        return None
    alarms = version.table("alarms").sort_values(["ended_at", "peak_p_faulty"], ascending=False, na_position="first")
    standing = alarms[alarms["state"] == "standing"]
    faults = version.table("sensor_faults").sort_values("last_day", ascending=False)
    finding = f"No alarm stands; {counted(len(alarms), 'alarm')} stood before."
    if len(standing):
        top = standing.iloc[0]
        finding = (
            f"{counted(len(standing), 'alarm')} standing; the strongest is on {top.turbine}, "
            f"{words(top.component).lower()}, since {day(top.since)}."
        )
    columns: Columns = {
        "turbine": str,
        "component": words,
        "signal": signal_words,
        "now": ("Above normal now", str),
        "peak": ("At its peak", str),
        "since": ("Since", day),
        "ended_at": day,
        "note": str,
    }
    for name, column in (("now", "excess_now"), ("peak", "excess")):
        alarms[name] = (alarms[column].map(number).astype(str) + " " + alarms["unit"].fillna("")).where(
            alarms[column].notna()
        )
    alarms["note"] = alarms["state"].map(_STATES).fillna(alarms["outcome"].map(_OUTCOMES)).fillna("")
    traces, shown = alarm_charts(version, alarms.head(MOST_CHARTS)), max(min(len(standing), 3), 1)
    confidence: Columns = {
        "component": words,
        "agent": words,
        "confidence": percent,
    }
    spells: Columns = {
        "turbine": str,
        "signal": signal_words,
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
            *_what_can_be_seen(version),
            _probable_repairs(version),
            Fold(
                f"Sensor faults ({len(faults):,})",
                [Table("Neither health nor an alarm", faults, spells, most=50)],
            )
            if len(faults)
            else None,
            Fold(
                "Confidence in each agent",
                [Table("After all inspections and answers", version.table("confidence_matrix"), confidence)],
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


def _what_can_be_seen(version: Version) -> list[Block | None]:
    limits, kinds = version.table("detection_limits"), version.table("blind_spots")
    seen: Columns = {
        "component": words,
        "signal": signal_words,
        "smallest_rise": number,
        "unit": str,
        "days_to_alarm": whole,
        "smallest_shared_rise": number,
        "ramps": whole,
    }
    blind = kinds[kinds["sight"] != "seen"].sort_values("failures", ascending=False, kind="stable")
    unseen: Columns = {
        "component": words,
        "wording": str,
        "failures": ("Repairs", whole),
        "sight": ("Why", _BLIND.__getitem__),
    }
    note = (
        "Rises that grow over 60 days were laid on this farm's own signals. This is the smallest that was caught four "
        "times in five. A dash means that none was, or that the record is too short."
    )
    return [
        Table("What this farm can see", limits, seen, note),
        Text(
            "No sensor shows a fault that gives no heat, vibration or debris before it, such as a sudden electrical one, "
            "or one that all turbines share."
        ),
        Table("Repairs here that no sensor foresaw", blind, unseen, most=10) if len(blind) else None,
    ]


def _probable_repairs(version: Version) -> Fold | None:
    drops = version.table("component_repairs").query("not is_recorded").sort_values("day", ascending=False)
    title = "A temperature dropped and stayed down, with no work order: a repair, or a changed sensor"
    table = Table(title, drops, {"turbine": str, "component": words, "day": day}, most=50)
    return Fold(f"Probable repairs that are not on record ({len(drops)})", [table]) if len(drops) else None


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
            f"{counted(chosen['failures'].sum(), 'repair')}, with "
            f"{number(chosen['false_alarms_per_turbine_year'].sum(), 2)} false alarms per turbine-year. "
            "The scorecard compares that with chance."
        ),
        Table(
            "Backtest",
            chosen,
            {
                "component": words,
                "failures": ("Repairs", whole),
                "caught": whole,
                "median_lead_days": whole,
                "false_alarms": whole,
                "share_in_alarm": percent,
                "money_saved": whole,
            },
            "A repair is a corrective order on the component, with or without a stop, so these counts are not the failure "
            "rates'. The saving needs the component's `costs`. It takes every caught failure as prevented, and every alarm as inspected.",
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
