"""Open orders, and the routines that fall due."""

from collections.abc import Iterator, Mapping
from typing import Any

import pandas as pd

from uptower.farm.duties import Routine
from uptower.planning import jobs
from uptower.planning.jobs import DAY, WAIT_DAYS, WHOLE_TURBINE, Finding, Prices, aside, day, records, subject_of


def from_orders(work: pd.DataFrame, rates: Mapping[str, float], now: pd.Timestamp, prices: Prices) -> Iterator[Finding]:
    """`work` is `open_work`. The order of a stop that goes on is part of that stop's job."""
    rows = records(work)
    attended = {(row.turbine, order) for row in rows if row.is_stopped for order in (row.work_order or "").split("; ")}
    for row in rows:
        if not row.is_stopped and (row.turbine, row.work_order) not in attended:
            yield _open_order(row, rates, now, prices)


def order_subject(work_order: str | None, opened_at: pd.Timestamp | None) -> str:
    return subject_of("order", work_order or (f"{opened_at:%Y-%m-%d}" if opened_at else "unnumbered"))


def _open_order(row: Any, rates: Mapping[str, float], now: pd.Timestamp, prices: Prices) -> Finding:
    """An open repair risks its assembly's usual failures; other orders, nothing. One with no dates is its part's job."""
    component, is_repair = prices.component(row.assembly), row.maintenance_type == "corrective"
    risk = rates.get(row.assembly or "unassigned", 0) * WAIT_DAYS / 365 * is_repair
    is_booked = bool(row.since and row.since > now)
    not_before = row.not_before or (row.since.normalize() if is_booked else None)
    is_of_its_part = is_repair and component != WHOLE_TURBINE and not (row.due_by or not_before or row.is_mandatory)
    state = (
        "is open" if not row.since else f"{'is booked for' if is_booked else 'has been open since'} {day(row.since)}"
    )
    reason = f"{' '.join(filter(None, ['Order', row.work_order]))} {state}{aside(row.wording)}."
    if row.due_by:
        reason += f" It {'was' if row.due_by < now.normalize() else 'is'} due on {day(row.due_by)}."
    since = min(row.since or jobs.LONG_AGO, now) if not is_booked else jobs.LONG_AGO
    return Finding(
        row.turbine,
        component if is_of_its_part else order_subject(row.work_order, row.since),
        component,
        jobs.FINISH,
        reason,
        "order",
        risk * prices.prevented(component),
        since=since,
        last_seen=since,
        work_order=row.work_order,
        due_by=row.due_by,
        advised_by=not_before or (row.since.normalize() + WAIT_DAYS * DAY if row.since else None),
        not_before=not_before,
        is_mandatory=bool(row.is_mandatory),
        hours=row.planned_h,
    )


def from_routine(
    name: str, routine: Routine, last_done: Mapping[str, pd.Timestamp | None], now: pd.Timestamp
) -> Iterator[Finding]:
    """`last_done` is by turbine, and None for one with none on record."""
    for turbine, done_at in last_done.items():
        if done_at:
            due_by, record = (
                done_at.normalize() + pd.DateOffset(months=routine.every_months),
                f"last done on {day(done_at)}",
            )
        elif routine.first_due:
            due_by, record = pd.Timestamp(routine.first_due), "none is on record"
        else:
            continue
        if due_by - routine.early_days * DAY <= now:
            every = "month" if routine.every_months == 1 else f"{routine.every_months} months"
            reason = f"{name.replace('_', ' ').capitalize()}, every {every}: {record}, so due on {day(due_by)}."
            since = done_at or jobs.LONG_AGO
            yield Finding(
                turbine,
                name,
                WHOLE_TURBINE,
                jobs.DO_ROUTINE,
                reason,
                "routine",
                0,
                since=since,
                last_seen=since,
                due_by=due_by,
                is_mandatory=routine.is_mandatory,
                hours=routine.hours,
                technicians=routine.technicians,
            )
