"""Turbines that are stopped now."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from uptower.planning import jobs
from uptower.planning.jobs import DAY, WAIT_DAYS, Finding, Prices, aside, day, records

ROUTINE = ("scheduled_maintenance", "technical_standby", "out_of_environmental_specification")
"""A stop of these kinds is no job while it is of a usual length."""
USUAL_SHARE, FAR_LONGER, LEAST_LONG_H, LEAST_PAST_STOPS = 0.95, 2, 24, 5
STALE_DAYS = 2
RESTARTS_WITHIN = pd.Timedelta(hours=6)


def from_stops(stopped: pd.DataFrame, past: pd.DataFrame, now: pd.Timestamp, prices: Prices) -> Iterator[Finding]:
    """`stopped` are rows of `open_work`. `past` has the code, category and length of the stops that have ended.

    With a fault it loses all it would make. Any other stop is taken to last as long again as it has.
    """
    for row in records(stopped):
        is_fault, stood_days = row.maintenance_type == "corrective", (row.known_until - row.since) / DAY
        cause = [row.wording, None if is_fault else row.iec_category.replace("_", " ")]
        action = jobs.RESTORE if is_fault else jobs.RESTART
        reason = f"Stopped since {day(row.since)}{aside('; '.join(filter(None, cause)))}."
        if not is_fault and row.iec_category in ROUTINE:
            usual_h, record = _usual_length(row, past)
            if 24 * stood_days < max(FAR_LONGER * usual_h, LEAST_LONG_H):
                continue
            action, reason = jobs.END_LONG_STOP, f"{reason} That is {24 * stood_days:,.0f} hours. {record}"
        if (now - row.known_until).days > STALE_DAYS:
            reason += f" Its data ends on {day(row.known_until)}."
        component = prices.component(row.assembly)
        yield Finding(
            row.turbine,
            component,
            component,
            action,
            reason,
            "stop",
            (WAIT_DAYS if is_fault else np.clip(stood_days, 0, WAIT_DAYS)) * prices.stopped_day[row.turbine],
            since=row.since,
            last_seen=max(row.since, row.known_until - RESTARTS_WITHIN),
            work_order=row.work_order,
            advised_by=now.normalize(),
        )


def _usual_length(stop: Any, past: pd.DataFrame) -> tuple[float, str]:
    """The hours within which nearly all such stops ended, and that in words."""
    alike = {"with that code": past["code"] == stop.code, "of that kind": past["iec_category"] == stop.iec_category}
    for kind, is_alike in alike.items():
        if len(hours := past["duration_h"][is_alike]) >= LEAST_PAST_STOPS:
            usual_h = float(hours.quantile(USUAL_SHARE))
            return (
                usual_h,
                f"Of {len(hours):,} earlier stops {kind}, {USUAL_SHARE:.0%} ended within {usual_h:,.1f} hours.",
            )
    return 0, "The farm has had too few such stops to compare it with."
