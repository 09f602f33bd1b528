"""The simulated log, work orders and transfers, with times in hours and turbines as numbers."""

import numpy as np
import pandas as pd

from uptower.simulation.history import History

TASK_TYPES = {"annual_service": "Annual Service", "inspection": "Statutory Inspection", "retrofit": "Upgrade"}
_VAGUE = ("General repair", "Electrical panels", "See technician's notes")
_FOUND_DURING_SERVICE = ("Replace yaw motor", "Replace aviation light", "Replace hydraulic filter")


def event_rows(history: History, stops: pd.DataFrame, chance: np.random.Generator) -> pd.DataFrame:
    failures = history.scenario.failures
    codes = {name: 1000 + 10 * number for number, name in enumerate(failures)}
    alarms = {
        name: f"{(task.assembly or 'unspecified').replace('_', ' ').capitalize()} fault"
        for name, task in failures.items()
    }
    logged = stops[["turbine", "start_s", "end_s", "is_open"]].assign(
        code=stops["task"].map(codes).fillna(20).astype(int),
        message=stops["task"].map(alarms).fillna("Manual stop on site"),
        is_stop=True,
        iec_category=np.where(stops["is_failure"], "Forced outage", "Scheduled Maintenance"),
    )
    closed = logged[~logged["is_open"] & (logged["start_s"] > 7200)]
    warned = closed[chance.random(len(closed)) < 0.2].assign(code=90, message="Warning", is_stop=False, iec_category="")
    warned = warned.assign(start_s=warned["start_s"] - 7200, end_s=warned["start_s"] - 5400)
    return pd.concat([logged, warned]).sort_values("start_s", kind="stable")


def work_rows(history: History, dirt: np.random.Generator | None) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Orders and transfers. `dirt` adds what real records have."""
    scenario, jobs = history.scenario, history.jobs
    kinds = {name: TASK_TYPES[task.kind] for name, task in scenario.scheduled.items()}
    orders = pd.DataFrame(
        {
            "work_order": "WO-" + jobs.index.astype(str).str.zfill(5),
            "turbine": jobs["turbine"],
            "task_type": jobs["task"].map(kinds).fillna("Corrective"),
            "procedure": jobs["task"],
            "description": "",
            "opened_h": jobs["raised_h"],
            "closed_h": jobs["done_h"],
            "material_cost": jobs["task"].map({name: task.parts_cost for name, task in scenario.tasks.items()}),
        }
    )
    trips = history.visits.join(orders["work_order"], on="job")
    if dirt is not None:
        orders, trips = _muddle(orders, trips, jobs, dirt)
    shared = trips[["work_order", "turbine", "technicians", "vessel"]].assign(acknowledged=True)
    transfers = pd.concat(
        [
            shared.assign(time_h=trips[time], direction=way)
            for time, way in (("start_h", "Drop off"), ("end_h", "Pick up"))
        ],
        ignore_index=True,
    )
    if dirt is not None:
        transfers["acknowledged"] = dirt.random(len(transfers)) > 0.025
        transfers = transfers[dirt.random(len(transfers)) > 0.015]
    return orders.sort_values("opened_h", kind="stable"), transfers.sort_values("time_h", kind="stable")


def _muddle(
    orders: pd.DataFrame, trips: pd.DataFrame, jobs: pd.DataFrame, dirt: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Vague procedures, trips filed as fault finding, and repairs slipped into services."""
    orders, draw = orders.copy(), dirt.random(len(orders))
    is_small = jobs["is_failure"] & (orders["material_cost"] < 10_000)
    vague, finding = is_small & (draw < 0.1), is_small & (draw > 0.88)
    orders.loc[vague & (draw < 0.05), "description"] = orders["procedure"]
    orders.loc[vague, "procedure"] = dirt.choice(_VAGUE, vague.sum())
    orders.loc[finding, ["procedure", "material_cost"]] = "Fault finding", 0

    services = trips[trips["job"].map(orders["task_type"]) == TASK_TYPES["annual_service"]]
    shared = services[dirt.random(len(services)) < 0.15]
    shared = shared.assign(work_order="WO-X" + shared.index.astype(str).str.zfill(4))
    extra = shared[["work_order", "turbine"]].assign(
        task_type="Corrective",
        procedure=dirt.choice(_FOUND_DURING_SERVICE, len(shared)),
        description="Found during service",
        opened_h=shared["start_h"],
        closed_h=shared["end_h"],
        material_cost=400.0,
    )
    return pd.concat([orders, extra] if len(extra) else [orders]), pd.concat([trips, shared])
