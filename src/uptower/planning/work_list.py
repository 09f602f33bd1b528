"""Merges jobs to one row per turbine and component, and ranks them."""

from collections.abc import Iterable
from itertools import groupby

import numpy as np
import pandas as pd

from uptower.planning.jobs import Job
from uptower.planning.windows import Windows
from uptower.support.positions import positions_km

TRIP_KM, TRIP_DAYS, TRIP_TURBINES = 2.5, 14, 4
_ACTIONS = (
    "Restore to service",
    "See that it restarts",
    "Lift the derate",
    "Find the lost power",
    "Repair or replace",
    "Inspect",
    "Finish the open order",
    "Look for a common cause",
)
COLUMNS = {
    "rank": "int64",
    **dict.fromkeys(("turbine", "component", "action", "reason"), "string"),
    "due_by": "date32[pyarrow]",
    **dict.fromkeys(("cost_of_waiting", "p_window", "expected_wait_days"), "float64"),
    "trip": "Int64",
    **dict.fromkeys(("sources", "work_order"), "string"),
}


def rank_jobs(
    jobs: Iterable[Job], turbines: pd.DataFrame, today: pd.Timestamp, windows: Windows | None
) -> pd.DataFrame:
    """Several findings on one part speak of the same risk, so the largest cost stands, with the weightiest action."""
    rows = []
    for (turbine, component), group in groupby(
        sorted(jobs, key=lambda job: (*job[:2], _ACTIONS.index(job.action))), lambda job: job[:2]
    ):
        own = list(group)
        days_left = min(job.days_left for job in own)
        chance, wait = windows.outlook(own[0].hours, days_left) if windows else (np.nan, np.nan)
        rows.append(
            {
                "turbine": turbine,
                "component": component,
                "action": own[0].action,
                "reason": " ".join(dict.fromkeys(job.reason for job in own[:4])),
                "due_by": (today + pd.Timedelta(days=days_left)).date(),
                "cost_of_waiting": max(job.cost_of_waiting for job in own),
                "p_window": chance,
                "expected_wait_days": wait,
                "sources": "; ".join(dict.fromkeys(job.source for job in own)),
                "work_order": "; ".join(dict.fromkeys(job.work_order for job in own if job.work_order)) or None,
            }
        )
    table = pd.DataFrame(rows, columns=list(COLUMNS)).sort_values(
        ["cost_of_waiting", "due_by", "turbine"], ascending=[False, True, True], ignore_index=True
    )
    return table.assign(rank=table.index + 1, trip=_trips(table, turbines.set_index("turbine"))).astype(COLUMNS)


def _trips(table: pd.DataFrame, turbines: pd.DataFrame) -> pd.Series:
    """From the top down, a job takes with it those on its own turbine, and those nearby that fall due within two weeks of it."""
    places = positions_km(turbines)[turbines.index.get_indexer(table["turbine"])]
    due = pd.to_datetime(table["due_by"])
    trips, count = pd.Series(pd.NA, table.index, "Int64"), 0
    for lead in table.index:
        if pd.isna(trips[lead]):
            is_near = (np.abs(places - places[lead]) <= TRIP_KM) & ((due - due[lead]).abs().dt.days <= TRIP_DAYS)
            joins = trips.isna() & (is_near | (table["turbine"] == table["turbine"][lead]))
            joins &= table["turbine"].isin(table["turbine"][joins].unique()[:TRIP_TURBINES])
            if joins.sum() > 1:
                trips[joins] = count = count + 1
    return trips
