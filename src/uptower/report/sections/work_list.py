"""What to do next."""

import pandas as pd

from uptower.report.blocks import Columns, Section, Table, counted, day, whole, words
from uptower.report.prices import coming_currency
from uptower.versions import Version

TOP, MOST_MANDATORY = 5, 2
JOB: Columns = {
    "rank": ("#", whole),
    "turbine": str,
    "component": words,
    "action": str,
    "reason": ("Why", str),
    "due_by": day,
}
_FLAGS = {"is_mandatory": "mandatory", "is_overdue": "overdue", "is_impossible": "cannot be planned in time"}
_STATUSES = {
    "came_back": "Came back",
    "unknown_job": "No such job",
    "repair": "A repair",
    "postponed": "Postponed",
    "off_the_list": "Off the list",
    "replaced": "Answered again",
}
_COUNTED = {
    "came_back": "came back",
    "unknown_job": "to no known job",
    "repair": "to repair",
    "postponed": "postponed",
    "off_the_list": "off the list",
}


def jobs_of(version: Version) -> pd.DataFrame | None:
    return version.table("work_list") if "work_list" in version.tables else None


def next_jobs(jobs: pd.DataFrame) -> pd.DataFrame:
    """The urgent ones first: those dearest to delay, and the mandatory ones that fall due first."""
    live = jobs[jobs["last_answer"].fillna("") != "postponed"].sort_values("is_urgent", ascending=False, kind="stable")
    is_pressing = live["is_mandatory"] & live["is_urgent"]
    places = max(MOST_MANDATORY, TOP - (live["is_urgent"] & ~is_pressing).sum())
    pressing = live[is_pressing].sort_values("due_by", kind="stable").head(places)
    chosen = pd.concat([live[~is_pressing].head(TOP - len(pressing)), pressing])
    return chosen.sort_values("is_urgent", ascending=False, kind="stable")


def energy_price(version: Version) -> float:
    return float(version.table("mean_price")["price_per_mwh"].iloc[0])


def work_list_section(version: Version) -> Section | None:
    jobs = jobs_of(version)
    if jobs is None:
        return None
    if jobs.empty:
        return Section("work-list", "Work list", "Nothing in this data calls for action.")
    jobs = jobs.assign(
        task=jobs["action"]
        + jobs["component"].map(lambda part: "" if part == "turbine" else f": {words(part).lower()}"),
        flags=[", ".join(flag for name, flag in _FLAGS.items() if getattr(job, name)) for job in jobs.itertuples()],
    )
    jobs["reason"] = (jobs["flags"].str.capitalize() + ". ").where(jobs["flags"] != "", "") + jobs["reason"]
    columns: Columns = {
        "rank": ("#", whole),
        "job": str,
        "task": ("Action", str),
        "reason": ("Why", str),
        "due_by": day,
        "cost_of_waiting": (f"Cost of waiting {coming_currency(version)}", whole),
    }
    note = (
        f"The cost is a rough expectation for a wait of 30 days, with energy at {whole(energy_price(version))} a MWh: use it to rank. "
        "Answer a job with `uptower decide FARM JOB ANSWER`, or in the workbook of `uptower table FARM work_list --out work.xlsx`."
    )
    top, overdue = jobs.iloc[0], f", {whole(jobs['is_overdue'].sum())} overdue" * bool(jobs["is_overdue"].any())
    finding = f"{counted(len(jobs), 'job')}{overdue}. The first is {top.job}: {top.action.lower()}."
    return Section(
        "work-list", "Work list", finding, [Table("By the expected cost of waiting", jobs, columns, note, most=500)]
    )


def answers_section(version: Version) -> Section | None:
    """Those that still hold a job back, those that came back, and the latest others."""
    if "answered_jobs" not in version.tables or (answers := version.table("answered_jobs")).empty:
        return None
    answers = answers.sort_values("decided_at", ascending=False, kind="stable")
    answers = answers.sort_values("status", key=lambda status: status.map(list(_STATUSES).index), kind="stable")
    counts = answers["status"].value_counts()
    said = [f"{whole(counts[status])} {text}" for status, text in _COUNTED.items() if status in counts]
    zone = version.manifest["settings"]["timezone"]
    columns: Columns = {
        "job": str,
        "answer": ("Answer", str),
        "decided_at": lambda time: day(time.tz_convert(zone)),
        "said": ("Note", str),
        "status": ("Now", _STATUSES.__getitem__),
        "returns_when": str,
    }
    by = answers["author"].fillna(answers["given_by"].map({"inspection": "inspection", "order": "closed order"}))
    answers = answers.assign(answer=answers["decision"].map(words) + (" (" + by + ")").fillna(""), said=answers["note"])
    finding = f"{counted(len(answers), 'answer')}{': ' if said else ''}{', '.join(said)}."
    return Section(
        "answers",
        "Answered jobs",
        finding,
        [Table("Those that came back first, then the latest", answers, columns, most=20)],
    )
