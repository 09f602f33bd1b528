"""The week's plan, and the jobs that are not in it."""

from uptower.report.blocks import Columns, Fold, Section, Table, Text, counted, money, percent, tenths, whole, words
from uptower.report.prices import coming_currency
from uptower.versions import Version

_JOB: Columns = {"rank": ("#", whole), "turbine": str, "component": words, "action": str}
_VISIT: Columns = {
    "day": ("Day", lambda day: f"{day:%a} {day.day} {day:%b}"),
    "vehicle": str,
    **_JOB,
    "part": ("Visit", str),
    "technicians": whole,
    "hours": tenths,
    "p_workable": lambda share: percent(share, 0),
}


def week_plan_section(version: Version) -> Section | None:
    if "week_plan" not in version.tables or version.table("work_list").empty:
        return None
    plan, left_out = version.table("week_plan"), version.table("unplanned_jobs")
    plan["part"] = plan["visit"].astype(str) + " of " + plan["visits"].astype(str)
    heavy, others = left_out[left_out["needs_crane"]], left_out[~left_out["needs_crane"]]
    finding = (
        f"{counted(plan['rank'].nunique(), 'job')} in {counted(plan['trip'].nunique(), 'trip')}"
        if len(plan)
        else "No job"
    )
    return Section(
        "week-plan",
        "The week's plan",
        f"{finding} can be planned for the next seven days; {whole(len(heavy))} would need a crane or a jack-up.",
        [
            Table("By day and vehicle", plan, _VISIT) if len(plan) else None,
            Text(_basis(version)),
            Table("For a crane or a jack-up", heavy, _JOB) if len(heavy) else None,
            Fold(f"Left out, and why ({len(others)})", [Table("Jobs", others, {**_JOB, "reason": ("Why", str)})])
            if len(others)
            else None,
        ],
    )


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
        else f"A forecast covers {whole(covered)} of its {whole(days)} working days; the others have past years' weather."
    )
    gap = f" The search ran out of time, and a better plan could save {amount(figures['plan_gap'])} more."
    saving = f" It should cost {amount(figures['plan_saving'])} less than taking the jobs in the list's order."
    return (
        f"It is for {counted(figures['plan_vehicles'], 'vehicle')} and {counted(figures['plan_technicians'], 'technician')}, "
        f"with one job a day for each team. {weather}{saving * (figures['plan_saving'] >= 1)}"
        f"{gap * (figures['plan_gap'] != 0)} It is advice: the site decides what is safe."
    )
