"""Merges findings to one row per job, ranks them, and gives each a date that can be kept."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Any

import numpy as np
import pandas as pd

from uptower.planning.access import DAYS, LEFT_OUT_DAYS
from uptower.planning.jobs import ACTIONS, DAY, DESK_WORK, WAIT_DAYS, Finding, Prices, day

LONGEST_WAIT_DAYS, DESK_DAYS, MOST_SENTENCES = 60, 2, 6
_FIELDS = [
    *(
        "job",
        "turbine",
        "component",
        "action",
        "reason",
        "cost_of_waiting",
        "p_failure",
        "sources",
        "work_order",
        "last_answer",
    ),
    *("due_by", "has_own_date", "not_before", "is_mandatory", "is_dear_to_delay", "hours", "technicians"),
]


def rank_jobs(findings: Iterable[Finding], today: pd.Timestamp, prices: Prices) -> pd.DataFrame:
    """`due_by` is still the day that the risk asks for. `days_left` counts to that."""
    ordered = sorted(findings, key=lambda finding: (finding.job, ACTIONS.index(finding.action)))
    rows = [_job(list(alike), today, prices) for _, alike in groupby(ordered, lambda finding: finding.job)]
    kinds = dict.fromkeys(("due_by", "not_before"), "datetime64[ns]") | dict.fromkeys(
        ("cost_of_waiting", "p_failure", "hours", "technicians"), "float64"
    )
    table = pd.DataFrame(rows, columns=_FIELDS).astype(
        kinds | dict.fromkeys(("has_own_date", "is_mandatory", "is_dear_to_delay"), "bool")
    )
    days_left, is_live = (table["due_by"] - today).dt.days, table["last_answer"] != "postponed"
    is_overdue, is_pressing = (
        table["has_own_date"] & (days_left < 0),
        table["is_mandatory"] & (days_left < DAYS) & is_live,
    )
    table = table.assign(
        days_left=days_left,
        is_overdue=is_overdue,
        is_urgent=is_live & (is_overdue | is_pressing | table["is_dear_to_delay"]),
    ).sort_values(["cost_of_waiting", "due_by", "job"], ascending=[False, True, True], ignore_index=True)
    return table.assign(rank=table.index + 1)


def _job(alike: Sequence[Finding], today: pd.Timestamp, prices: Prices) -> dict[str, Any]:
    """Several findings on one part speak of the same risk, so the largest cost stands, with the weightiest action."""
    first, dearest = alike[0], max(alike, key=lambda finding: np.nan_to_num(finding.cost_of_waiting, nan=-1))
    own_dates = [finding.due_by for finding in alike if finding.due_by]
    by_risk = [
        _advised_day(finding, today, prices) for finding in alike if finding.source != "order" or finding is first
    ]
    not_before = max((finding.not_before for finding in alike if finding.not_before), default=None)
    parts = [finding.reason.split("\n") for finding in alike]
    sentences = dict.fromkeys([*(part[0] for part in parts), *(text for part in parts for text in part[1:])])
    hours = [finding.hours for finding in alike if finding.hours]
    return {
        **{name: getattr(first, name) for name in ("job", "turbine", "component", "action", "technicians")},
        "reason": " ".join(list(sentences)[:MOST_SENTENCES]).strip(),
        "cost_of_waiting": dearest.cost_of_waiting,
        "p_failure": dearest.p_failure,
        "sources": "; ".join(dict.fromkeys(finding.source for finding in alike)),
        "work_order": "; ".join(dict.fromkeys(finding.work_order for finding in alike if finding.work_order)) or None,
        "last_answer": next((finding.decision for finding in alike if finding.decision), None),
        "due_by": min(own_dates) if own_dates else max(min(by_risk), not_before or today, today),
        "has_own_date": bool(own_dates),
        "not_before": not_before,
        "is_mandatory": any(finding.is_mandatory for finding in alike),
        "is_dear_to_delay": _days_to_cost_a_visit(dearest, prices) <= DAYS,
        "hours": sum(hours) if hours else None,
    }


def _days_to_cost_a_visit(finding: Finding, prices: Prices) -> float:
    cost, visit = finding.cost_of_waiting, prices.visit(finding.turbine, finding.component)
    return WAIT_DAYS * visit / cost if cost > 0 and visit > 0 else np.inf


def _advised_day(finding: Finding, today: pd.Timestamp, prices: Prices) -> pd.Timestamp:
    """Its own advice, or else the day by which waiting will have cost as much as a visit."""
    return finding.advised_by or today + int(min(_days_to_cost_a_visit(finding, prices), LONGEST_WAIT_DAYS)) * DAY


def with_dates_to_keep(
    jobs: pd.DataFrame, finished_on: pd.Series, today: pd.Timestamp, crane_notice_days: int
) -> pd.DataFrame:
    """No job is due before it can be done, unless the date is its own. `finished_on` has the plan's days, by rank."""
    planned = pd.to_datetime(jobs["rank"].map(finished_on))
    soonest_days = np.select(
        [jobs["action"].isin(DESK_WORK), jobs["needs_crane"].astype(bool)],
        [DESK_DAYS, crane_notice_days],
        np.ceil(LEFT_OUT_DAYS),
    )
    soonest = planned.fillna(pd.Series(today + pd.to_timedelta(soonest_days, "D"), jobs.index))
    is_held_back = (jobs["not_before"] > jobs["due_by"]) | (
        (jobs["last_answer"] == "postponed") & jobs["not_before"].isna()
    )
    is_soon = (jobs["days_left"] < DAYS) | jobs["needs_crane"].astype(bool)
    is_too_late = (soonest > jobs["due_by"]) & is_soon & ~(jobs["is_overdue"] & planned.notna())
    return jobs.assign(
        due_by=jobs["due_by"].where(jobs["has_own_date"] | (jobs["due_by"] >= soonest), soonest),
        is_impossible=jobs["is_mandatory"] & jobs["has_own_date"] & (is_too_late | is_held_back),
    )


def with_campaigns(jobs: pd.DataFrame, campaigns: pd.DataFrame) -> pd.DataFrame:
    """A crane job for wear takes its campaign's date. A campaign knows of no alarm or stop, so those may keep a sooner one."""
    found = jobs[["turbine", "component"]].merge(campaigns, "left").set_axis(jobs.index)
    starts_on, is_planned = pd.to_datetime(found["starts_on"]), found["campaign"].notna()
    is_lift = is_planned & jobs["needs_crane"]
    takes_it = is_lift & ~jobs["has_own_date"] & ((jobs["sources"] == "life") | (starts_on <= jobs["due_by"]))
    said = {
        row.Index: f" Its replacement is in campaign {row.campaign:.0f}, from {day(row.starts_on)}: order by {day(row.order_by)}."
        + " That campaign does not know of its other findings." * bool(is_lift[row.Index] and not takes_it[row.Index])
        for row in found[is_planned].itertuples()
    }
    return jobs.assign(
        due_by=jobs["due_by"].mask(takes_it, starts_on),
        reason=jobs["reason"] + [said.get(job, "") for job in jobs.index],
    )
