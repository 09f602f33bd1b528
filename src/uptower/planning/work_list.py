"""Merges jobs to one row per turbine and component, and ranks them."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np
import pandas as pd

from uptower.planning.jobs import FINISH, REPAIR, RESTART, RESTORE, Job
from uptower.planning.windows import Windows

_ACTIONS = (
    RESTORE,
    RESTART,
    "Lift the derate",
    "Find the lost power",
    REPAIR,
    "Inspect",
    FINISH,
    "Look for a common cause",
)
COLUMNS = {
    "rank": "int64",
    **dict.fromkeys(("turbine", "component", "action", "reason"), "string"),
    "due_by": "date32[pyarrow]",
    **dict.fromkeys(("cost_of_waiting", "p_window", "expected_wait_days"), "float64"),
    "trip": "Int64",
    **dict.fromkeys(("sources", "work_order"), "string"),
    "p_failure": "float64",
}


def rank_jobs(jobs: Iterable[Job], today: pd.Timestamp, windows: Windows | None) -> pd.DataFrame:
    """Several findings on one part speak of the same risk, so the largest cost stands, with the weightiest action.

    A stop's or a life model's date stands before any other, and an open order's last. `trip` is left for the plan.
    """
    rows = []
    for (turbine, component), group in groupby(
        sorted(jobs, key=lambda job: (*job[:2], _ACTIONS.index(job.action))), lambda job: job[:2]
    ):
        alike = list(group)
        dated = [job for job in alike if job.source in ("stop", "life")] or [
            job for job in alike if job.action != FINISH
        ]
        days_left = min(job.days_left for job in dated or alike)
        dearest = max(alike, key=lambda job: job.cost_of_waiting)
        chance, wait = windows.outlook(alike[0].hours, days_left) if windows else (np.nan, np.nan)
        rows.append(
            {
                "turbine": turbine,
                "component": component,
                "action": alike[0].action,
                "reason": " ".join(dict.fromkeys(job.reason for job in alike[:4])),
                "due_by": (today + pd.Timedelta(days=days_left)).date(),
                "cost_of_waiting": dearest.cost_of_waiting,
                "p_failure": dearest.p_failure,
                "p_window": chance,
                "expected_wait_days": wait,
                "sources": "; ".join(dict.fromkeys(job.source for job in alike)),
                "work_order": "; ".join(dict.fromkeys(job.work_order for job in alike if job.work_order)) or None,
            }
        )
    table = pd.DataFrame(rows, columns=list(COLUMNS)).sort_values(
        ["cost_of_waiting", "due_by", "turbine"], ascending=[False, True, True], ignore_index=True
    )
    return table.assign(rank=table.index + 1).astype(COLUMNS)
