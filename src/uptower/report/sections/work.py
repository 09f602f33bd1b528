"""Interventions, the records that do not match up, and tidal access."""

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    bounds,
    counted,
    interval,
    local_time,
    number,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, label, layer, quantity, tooltips
from uptower.versions import Version

_STATISTICS: Columns = {
    "jobs": whole,
    "interventions": ("Stops", whole),
    "per_turbine_year": number,
    "mean_time_between_h": whole,
    "mean_downtime_h": tenths,
    "downtime_per_job_h": tenths,
    "mean_active_repair_h": tenths,
    "mean_technicians": tenths,
    "mean_visits": tenths,
}
_ALONE: Columns = {
    "interventions": ("Stops", whole),
    "alone": whole,
    "mean_downtime_alone_h": tenths,
    "mean_downtime_shared_h": tenths,
}
_EVIDENCE = {"transfers": "transfers", "work_orders": "the work orders' times", "log": "the log's on-site codes"}
_MEASURES = {
    "downtime_per_failure_h": "Downtime per failure (h)",
    "visit_length_h": "Length of a visit (h)",
    "downtime_per_intervention_h": "Downtime per stop (h)",
    "failures_per_year": "Failures per turbine-year",
    "availability_time_technical_pp": "Technical availability (%)",
}


def interventions_section(version: Version) -> Section | None:
    statistics = version.table("intervention_statistics").sort_values("downtime_h", ascending=False, kind="stable")
    if statistics.empty:
        return None
    groups = dict(list(statistics.groupby("grouped_by")))

    def table(by: str, note: str = "", figures: Columns = _STATISTICS) -> Table | None:
        columns: Columns = {"label": (words(by), str if by == "procedure" else words), **figures}
        return Table(f"By {words(by).lower()}", groups[by], columns, note, most=40) if by in groups else None

    types = groups["maintenance_type"].assign(name=lambda frame: frame["label"].map(words))
    bars = layer(
        "bar",
        {"color": charts.BLUE},
        x=quantity("downtime_h", "Downtime (h)"),
        y=label("name"),
        tooltip=tooltips(name="Type", downtime_h=("Hours", ",.0f"), interventions=("Interventions", ",")),
    )
    rate = types["per_turbine_year"].sum()
    evidence = " and ".join(_EVIDENCE[name] for name in sorted(set(version.table("visits")["evidence"])))
    return Section(
        "interventions",
        "Interventions",
        f"Crews did {counted(types['jobs'].sum(), 'job')} in {counted(types['interventions'].sum(), 'stop')}"
        + (f", or {number(rate)} stops per turbine-year" if rate else "")
        + f"; most of that downtime was {types.iloc[0]['name'].lower()} work.",
        [
            Chart("Downtime by type of work", chart(types, bars, height=charts.rows_height(len(types)))),
            table("maintenance_type", f"Visits come from {evidence}. For repairs, the hours between are the MTBF."),
            table("repair_class", "By the medians of each repair's procedure."),
            Fold("By procedure and assembly", [table("procedure"), table("assembly")]),
            Fold(
                "Alone, or with other work in the same stop",
                [table(by, "", _ALONE) for by in ("procedure", "assembly")],
            )
            if groups.keys() & {"procedure", "assembly"}
            else None,
            _long_jobs(version),
            *_loose_ends(version),
        ],
    )


def _long_jobs(version: Version) -> Fold | None:
    jobs = version.table("jobs").query("stops > 1")[::-1]
    columns: Columns = {
        "turbine": str,
        "started_at": local_time(version.manifest["settings"]["timezone"]),
        "maintenance_type": words,
        "procedure": str,
        "work_orders": str,
        "stops": whole,
        "downtime_h": tenths,
    }
    return (
        Fold(f"Jobs of several stops ({len(jobs):,})", [Table("The latest", jobs, columns, most=30)])
        if len(jobs)
        else None
    )


def _loose_ends(version: Version) -> list[Fold | None]:
    write_time = local_time(version.manifest["settings"]["timezone"])
    work = version.table("work_without_downtime")[::-1]
    stops = version.table("stops_without_work").sort_values("duration_h", ascending=False, kind="stable")
    where: Columns = {"turbine": str, "started_at": write_time}
    work_columns: Columns = {
        "work_order": str,
        "procedure": str,
        "description": str,
    }
    stop_columns: Columns = {
        "duration_h": tenths,
        "iec_category": words,
        "message": str,
    }
    return [
        Fold(f"Work with no downtime ({len(work):,})", [Table("The latest", work, {**where, **work_columns}, most=30)])
        if len(work)
        else None,
        Fold(
            f"Long stops with no work ({len(stops):,})",
            [Table("The longest", stops, {**where, **stop_columns}, most=30)],
        )
        if len(stops)
        else None,
    ]


def tidal_section(version: Version) -> Section | None:
    if "tidal_comparison" not in version.tables:
        return None
    table = version.table("tidal_comparison")
    clear = table[(table["low"] > 0) | (table["high"] < 0)]
    first = (clear if len(clear) else table).iloc[0]
    others = ", ".join(_MEASURES[measure].split(" (")[0].lower() for measure in clear["measure"][1:])
    verdict = (
        f" They also differ clearly in {others}." * bool(others)
        if len(clear)
        else " No measure shows a clear difference."
    )
    return Section(
        "tides",
        "Tidal access",
        f"{_MEASURES[first.measure]} is {number(first.restricted)} on tidally restricted turbines and {number(first.rest)} "
        f"on the rest; the difference has a {interval(first.low, first.high)}.{verdict}",
        [
            Table(
                "Restricted turbines against the rest",
                table,
                {
                    "measure": ("Measure", _MEASURES.__getitem__),
                    "restricted": number,
                    "rest": number,
                    "difference": number,
                    **bounds(),
                },
            ),
            _tides_by_work(version.table("tidal_by_work")),
            Text("The groups may differ in more than their tides, and one long repair can move a mean."),
        ],
    )


def _tides_by_work(found: pd.DataFrame) -> Fold | None:
    columns: Columns = {
        "label": ("Work", words),
        **{name: (words(name), number) for name in ("restricted", "rest", "difference")},
        **bounds(),
        "restricted_median": ("Median, restricted", number),
        "rest_median": ("Median, rest", number),
        "restricted_cases": ("Count, restricted", whole),
        "rest_cases": ("Count, rest", whole),
    }
    tables = [Table(_MEASURES[str(measure)], of_measure, columns) for measure, of_measure in found.groupby("measure")]
    return Fold("By kind of work and class of repair", tables) if tables else None
