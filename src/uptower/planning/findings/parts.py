"""Alarms, parts near the end of their life, and turbines that fail more than the rest."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from uptower.planning import jobs
from uptower.planning.jobs import DAY, WAIT_DAYS, WHOLE_TURBINE, Finding, Prices, day, records
from uptower.support.levels import Levels
from uptower.support.signal_names import signal_words

LOOK_AHEAD_DAYS, LEAST_YEARLY_RISK = 60, 0.1
FAILS_SOON = 0.8
"""The chance that a fault which is real, and whose pace is not known, ends in a failure within the wait."""
SIGNAL_TREND = "signal_trend"
_DAYS_IN = {"days": 1, "weeks": 7, "months": 365.25 / 12, "years": 365.25}
_MOST_OF_A_UNIT = {"days": 21, "weeks": 13, "months": 24}


def from_alarms(
    alarms: pd.DataFrame, lives: pd.DataFrame | None, levels: Callable[[str, str], Sequence[Levels]], prices: Prices
) -> Iterator[Finding]:
    """`levels` gives a part's signals. Where a life follows the rising signal, that gives the chance of a failure."""
    trends = (
        {}
        if lives is None
        else lives.query("is_used and model == @SIGNAL_TREND").set_index(["turbine", "component"])["p_fail_30d"]
    )
    for alarm in records(alarms[alarms["ended_at"].isna()]):
        now, peak = (f"{excess or 0:.3g} {alarm.unit}".strip() for excess in (alarm.excess_now, alarm.excess))
        signal, since = signal_words(alarm.signal), pd.Timestamp(alarm.since)
        action, chance = jobs.INSPECT, trends.get((alarm.turbine, alarm.component), alarm.p_true * FAILS_SOON)
        reason = f"{signal} is {now} above normal, and has been up to {peak} since {day(since)}."
        if alarm.state == "back_to_normal":
            action, chance = jobs.WATCH, np.nan
            reason = f"{signal} is back to normal, after being up to {peak} above it since {day(since)}."
        yield Finding(
            alarm.turbine,
            alarm.component,
            alarm.component,
            action,
            reason,
            "alarm",
            np.nan_to_num(chance) * prices.prevented(alarm.component),
            since=since,
            last_seen=since,
            levels=levels(alarm.turbine, alarm.component),
            p_failure=chance,
        )


def from_lives(lives: pd.DataFrame, readings: pd.DataFrame, now: pd.Timestamp, prices: Prices) -> Iterator[Finding]:
    """Each part that falls due soon or that may well fail within the year. `readings` has the damage `observed` on it."""
    keys = ["turbine", "component"]
    observed = {part: rows.set_index("time")["observed"].sort_index() for part, rows in readings.groupby(keys)}
    for name, models in lives[lives["is_used"]].groupby(keys):
        (part,), needs_repair = records(models[models["is_leading"]]), (models["action"] == "repair").any()
        inspect_by = pd.Timestamp(part.inspect_by)
        if inspect_by > now + LOOK_AHEAD_DAYS * DAY and models["p_fail_1y"].max() < LEAST_YEARLY_RISK:
            continue
        damage = observed.get(name, pd.Series(dtype=float, index=pd.DatetimeIndex([])))
        read_at = damage.index.max() if len(damage) else jobs.LONG_AGO
        yield Finding(
            part.turbine,
            part.component,
            part.component,
            jobs.REPAIR if needs_repair else jobs.INSPECT,
            _life_reason(part),
            "life",
            part.p_fail_30d * prices.prevented(part.component),
            since=read_at,
            last_seen=read_at,
            levels=[Levels(damage, least_rise=0)],
            p_failure=part.p_fail_30d,
            advised_by=None if needs_repair or part.model == SIGNAL_TREND else inspect_by,
        )


def length_words(years: float) -> str:
    days = years * _DAYS_IN["years"]
    unit = next((unit for unit, most in _MOST_OF_A_UNIT.items() if days <= most * _DAYS_IN[unit]), "years")
    count = max(round(days / _DAYS_IN[unit]), 1)
    return f"{count} {unit if count > 1 else unit[:-1]}"


def _life_reason(part: Any) -> str:
    who = "If the alarm is true, it" if part.model == SIGNAL_TREND and part.p_true < 1 else "It"
    life = (
        f"in about {length_words(part.rul_years)} (90% interval {length_words(part.low)} to {length_words(part.high)})"
    )
    reason = {
        "overdue": f"{who} is past its predicted life.",
        "reading_flagged": "Its last inspection is too far from the model to be used.",
    }.get(part.status, f"{who} is likely to fail {life}.")
    doubt = {
        "does_not_fit": " The model does not fit its readings.",
        "prior_only": " That rests on the settings alone.",
    }
    return reason + doubt.get(part.fit, "") + ("" if part.is_converged else " The fit did not converge.")


def from_hazard(
    forecast: pd.DataFrame,
    alarm_ratios: Mapping[str, float],
    repeats: Mapping[str, str],
    last_failures: Mapping[str, pd.Timestamp],
    prices: Prices,
) -> Iterator[Finding]:
    """A turbine whose whole interval lies above the farm's mean. A cure would save only what it fails more than that.

    What a standing alarm adds, by `alarm_ratios`, is that alarm's own job. `repeats` names what keeps coming back.
    """
    month = forecast[forecast["days"] == WAIT_DAYS]
    ratios = month["turbine"].map(alarm_ratios).astype(float).fillna(1)
    failures, least = (-np.log1p(-month[name].clip(upper=0.999)) / ratios for name in ("p_failure", "low"))
    usual = month["p_failure"].mean()
    for row in month.assign(excess=failures - failures.mean())[least > failures.mean()].itertuples():
        risk = (
            f"Its chance of failing within {WAIT_DAYS} days is {row.p_failure:.0%}, against {usual:.0%} for the farm."
        )
        failed_at = last_failures.get(row.turbine, jobs.LONG_AGO)
        yield Finding(
            row.turbine,
            jobs.COMMON_CAUSE,
            WHOLE_TURBINE,
            jobs.FIND_CAUSE,
            f"{risk} {repeats.get(row.turbine, 'No assembly or alarm came back in the last year.')}",
            "hazard",
            row.excess * prices.failure[WHOLE_TURBINE],
            since=failed_at,
            last_seen=failed_at,
            p_failure=row.p_failure,
        )
