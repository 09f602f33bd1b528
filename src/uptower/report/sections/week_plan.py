"""The week's plan, and the jobs that are not in it."""

from datetime import date
from typing import Any

import pandas as pd

from uptower.report.blocks import Columns, Fold, Section, Table, Text, counted, money, percent, tenths, whole
from uptower.report.prices import coming_currency
from uptower.versions import Version

_JOB: Columns = {"rank": ("#", whole), "job": str, "action": str}


def _weekday(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def week_plan_section(version: Version) -> Section | None:
    if "week_plan" not in version.tables or (listed := version.table("work_list")).empty:
        return None
    plan, left_out = version.table("week_plan"), version.table("unplanned_jobs")
    heavy, others = left_out[left_out["needs_crane"]], left_out[~left_out["needs_crane"]]
    finding = (
        f"{counted(plan['rank'].nunique(), 'job')} in {counted(plan['trip'].nunique(), 'trip')}"
        if len(plan)
        else "No job"
    )
    cranes = f"; {whole(len(heavy))} would need a crane or a jack-up" * bool(len(heavy))
    return Section(
        "week-plan",
        "The week's plan",
        f"{finding} can be planned for the next seven days{cranes}.",
        [
            _week(version, plan, listed.set_index("rank")["p_workable"]) if len(plan) else None,
            Text(_basis(version)),
            Table("For a crane or a jack-up", heavy, _JOB) if len(heavy) else None,
            Fold(f"Left out, and why ({len(others)})", [Table("Jobs", others, {**_JOB, "reason": ("Why", str)})])
            if len(others)
            else None,
        ],
    )


def _week(version: Version, plan: pd.DataFrame, chances: pd.Series) -> Table:
    """A row for each day, and a column for each vehicle that goes out."""
    days, zone = version.table("plan_days"), version.manifest["settings"]["timezone"]
    days["weather"] = [_weather(day, zone) for day in days.itertuples()]
    plan = plan.assign(text=[_visit(visit, chances[visit.rank]) for visit in plan.itertuples()])
    columns: dict[str, Any] = {"day": ("Day", _weekday), "weather": ("The shift's worst weather", str)}
    for number, (vehicle, visits) in enumerate(plan.groupby("vehicle")):
        days[f"vehicle_{number}"] = days["day"].map(visits.groupby("day")["text"].agg("\n".join))
        columns[f"vehicle_{number}"] = (str(vehicle), str)
    note = "A job's chance is that of the weather on all its planned days. If it is rained off, try again the next day."
    return Table("By day and vehicle", days, columns, note if chances.notna().any() else "")


def _visit(visit: Any, chance: float) -> str:
    part = f", visit {visit.visit} of {visit.visits}" * (visit.visits > 1)
    workable = f", {percent(chance, 0)} workable" * bool(visit.visit == 1 and pd.notna(chance))
    return f"Team {visit.team}, {visit.job}: {visit.action.lower()} ({visit.technicians} people, {tenths(visit.hours)} h{part}{workable})"


def _weather(day: Any, zone: str) -> str:
    parts = [
        f"{name} {tenths(highest)} {unit} ({'forecast' if is_forecast else 'usual'})"
        for name, highest, unit, is_forecast in (
            ("Wind", day.wind_speed_ms, "m/s", day.is_wind_forecast),
            ("Waves", day.wave_height_m, "m", day.is_wave_forecast),
        )
        if pd.notna(highest)
    ]
    if pd.notna(day.high_water_at):
        parts.append(f"High water {day.high_water_at.tz_convert(zone):%H:%M}")
    return "\n".join(parts) or "Not known"


def _basis(version: Version) -> str:
    figures = version.manifest["analyses"]["work-list"]["steps"]["work_list"]["figures"]
    amount, days, covered = (
        money(coming_currency(version)),
        figures["plan_days"],
        figures["plan_forecast_days"],
    )
    weather = (
        "The weather is the forecast's."
        if covered == days
        else f"A forecast covers {whole(covered)} of its {whole(days)} working days; the others have the usual weather."
    )
    gap = f" The search ran out of time, and a better plan could save {amount(figures['plan_gap'])} more."
    saving = f" It should cost {amount(figures['plan_saving'])} less than taking the jobs in the list's order."
    return (
        f"It is for {counted(figures['plan_vehicles'], 'vehicle')} and {counted(figures['plan_technicians'], 'technician')}. "
        f"{weather}{saving * (figures['plan_saving'] >= 1)}"
        f"{gap * (figures['plan_gap'] != 0)} It is advice: the site decides what is safe."
    )
