"""Derates and shortfalls that go on, and caps that come back at the same hours."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from uptower.planning import jobs
from uptower.planning.jobs import DAY, WAIT_DAYS, WHOLE_TURBINE, Finding, day, records
from uptower.support.levels import Levels

HOURS = 24
LEAST_RECURRING_DAYS, LEAST_FREE_HOURS = 5, 3
RECURS_WITHIN, RECENT = 7 * DAY, 91 * DAY
SHOWS_WITHIN = {"derating": DAY, "underperformance": 21 * DAY}
"""How long after a cure the loss may still seem to stand."""
LEAST_DEEPER_SHARE = {"derating": 0.1, "underperformance": 0.03}


def from_running_losses(
    losses: pd.DataFrame, cap_hours: pd.DataFrame, now: pd.Timestamp, price_per_mwh: float
) -> Iterator[Finding]:
    """`losses` are episodes of `running_losses`. One that stands goes on losing its `loses_mw`. `depth` is the share of
    power that it takes off."""
    for (turbine, loss), episodes in losses.sort_values("started_at").groupby(["turbine", "loss"]):
        last = records(episodes)[-1]
        hours = recurring_hours(cap_hours[cap_hours["turbine"] == turbine]) if loss == "derating" else None
        level = "back" if last.cap_kw is None else f"to {last.cap_kw:,.0f} kW"
        lost_mwh, since = (last.loses_mw or np.nan) * HOURS * WAIT_DAYS, last.started_at
        so_far = f"That has lost {last.lost_energy_mwh:,.1f} MWh so far."
        if hours and last.ended_at > now - RECURS_WITHIN:
            lost_mwh, since = (
                _recent_loss(episodes, now),
                episodes["started_at"][episodes["ended_at"] > now - RECENT].min(),
            )
            action = jobs.DECLARE_CAP
            reason = (
                f"Held {level} each {'night' if hours[1] < hours[0] or hours[1] <= 8 else 'day'} from about {hours[0]:02d}:00 to "
                f"{hours[1]:02d}:00. If that is a noise or bat mode, declare it under `permitted_caps`, and do not lift it."
            )
        elif not last.is_standing:
            continue
        elif loss == "derating":
            action, reason = jobs.LIFT_DERATE, f"Held {level} since {day(since)}. {so_far}"
        else:
            action, reason = (
                jobs.FIND_POWER,
                f"{last.shortfall:.0%} below its curve since {day(since)}. {last.finding} {so_far}",
            )
        yield Finding(
            last.turbine,
            jobs.DERATE if loss == "derating" else jobs.LOST_POWER,
            WHOLE_TURBINE,
            action,
            reason,
            last.loss,
            lost_mwh * price_per_mwh,
            since=since,
            last_seen=max(last.started_at, last.ended_at - SHOWS_WITHIN[last.loss]),
            levels=[Levels(episodes.set_index("started_at")["depth"].dropna(), LEAST_DEEPER_SHARE[last.loss])],
        )


def recurring_hours(cap_hours: pd.DataFrame) -> tuple[int, int] | None:
    """The local hours from and to which a turbine is mostly held, if at others it mostly runs free."""
    days = cap_hours.set_index("local_hour")[["held_days", "free_days"]].reindex(range(HOURS), fill_value=0)
    is_held = (days["held_days"] >= LEAST_RECURRING_DAYS) & (days["held_days"] > days["free_days"])
    is_free = (days["free_days"] >= LEAST_RECURRING_DAYS) & (days["free_days"] > 2 * days["held_days"])
    if not is_held.any() or is_free.sum() < LEAST_FREE_HOURS:
        return None
    held = np.flatnonzero(is_held)
    before_longest_pause = np.diff(held, append=held[0] + HOURS).argmax()
    return int(held[(before_longest_pause + 1) % len(held)]), int(held[before_longest_pause] + 1) % HOURS


def _recent_loss(episodes: pd.DataFrame, now: pd.Timestamp) -> float:
    """A month at the pace of the last quarter's episodes at that level. A few weeks may have been calm."""
    is_other_level = (episodes["depth"] - episodes["depth"].iloc[-1]).abs() > LEAST_DEEPER_SHARE["derating"]
    recent = episodes[(episodes["ended_at"] > now - RECENT) & ~is_other_level]
    return float(recent["lost_energy_mwh"].sum() * WAIT_DAYS / np.ceil((now - recent["started_at"].min()) / DAY))
