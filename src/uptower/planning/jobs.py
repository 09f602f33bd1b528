"""Each analysis's findings as jobs, priced by what a month's wait is expected to cost."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from uptower.farm.components import Costs
from uptower.support.conventions import TAIL
from uptower.support.signal_names import signal_words

WAIT_DAYS, DAYS_PER_YEAR = 30, 365.25
LOOK_AHEAD_DAYS = 60
ALARM_DAYS = 7
LEAST_YEARLY_RISK = 0.1
STALE_DAYS = 2
WHOLE_TURBINE = "turbine"
RESTORE, RESTART, REPAIR = "Restore to service", "See that it restarts", "Repair or replace"
FINISH = "Finish the open order"


class Job(NamedTuple):
    turbine: str
    component: str
    action: str
    reason: str
    days_left: int
    cost_of_waiting: float
    hours: float
    source: str
    work_order: str | None = None
    p_failure: float = np.nan


@dataclass(frozen=True)
class Prices:
    """From the farm's own record: a failure's mean cost by assembly (and for `turbine`), and a stopped day's by turbine."""

    costs: Mapping[str, Costs]
    assemblies: Mapping[str, str]
    failure: Mapping[str, float]
    stopped_day: Mapping[str, float]

    def component(self, assembly: str | None) -> str:
        """The component in the settings that has this assembly, else the assembly."""
        named = [name for name, part_assembly in self.assemblies.items() if part_assembly == assembly]
        return named[0] if len(named) == 1 else assembly or WHOLE_TURBINE

    def prevented(self, component: str) -> float:
        """What acting before a failure saves."""
        if costs := self.costs.get(component):
            return costs.failure - costs.repair
        return self.failure.get(self.assemblies.get(component, component), self.failure[WHOLE_TURBINE])


def _day(time: pd.Timestamp) -> str:
    return f"{time.day} {time:%b %Y}"


def from_open_work(
    work: pd.DataFrame, rates: Mapping[str, float], today: pd.Timestamp, prices: Prices
) -> Iterator[Job]:
    """The order of a stop that goes on is part of that stop's job."""
    rows = list(work.astype(object).where(work.notna(), None).itertuples())
    stops = [row for row in rows if row.is_stopped]
    attended = {(row.turbine, order) for row in stops for order in (row.work_order or "").split("; ")}
    yield from (_stopped_turbine(row, today, prices) for row in stops)
    yield from (
        _open_order(row, rates, prices)
        for row in rows
        if not row.is_stopped and (row.turbine, row.work_order) not in attended
    )


def _stopped_turbine(row: Any, today: pd.Timestamp, prices: Prices) -> Job:
    """With a fault it loses all it would make. Any other stop is taken to last as long again as it has."""
    is_fault = row.maintenance_type == "corrective"
    lost_days = WAIT_DAYS if is_fault else np.clip((row.known_until - row.since) / pd.Timedelta(days=1), 0, WAIT_DAYS)
    cause = [row.wording, None if is_fault else row.iec_category.replace("_", " ")]
    reason = f"Stopped since {_day(row.since)}{_aside('; '.join(filter(None, cause)))}."
    if (today - row.known_until).days > STALE_DAYS:
        reason += f" Its data ends on {_day(row.known_until)}."
    return Job(
        row.turbine,
        prices.component(row.assembly),
        RESTORE if is_fault else RESTART,
        reason,
        0,
        lost_days * prices.stopped_day[row.turbine],
        6,
        "stop",
        row.work_order,
    )


def _open_order(row: Any, rates: Mapping[str, float], prices: Prices) -> Job:
    """An open repair risks its assembly's usual failures; other orders, nothing."""
    component = prices.component(row.assembly)
    risk = rates.get(row.assembly or "unassigned", 0) * WAIT_DAYS / 365 * (row.maintenance_type == "corrective")
    order = " ".join(filter(None, ["Order", row.work_order]))
    reason = f"{order} has been open since {_day(row.since)}{_aside(row.wording)}."
    cost = risk * prices.prevented(component)
    return Job(row.turbine, component, FINISH, reason, WAIT_DAYS, cost, 6, "order", row.work_order)


def _aside(text: str | None) -> str:
    return f" ({text})" if text else ""


def from_running_losses(standing: pd.DataFrame, price_per_mwh: float) -> Iterator[Job]:
    """A derate or a shortfall that still stands goes on losing its `loses_mw`."""
    for row in standing.itertuples():
        cost, since = row.loses_mw * 24 * WAIT_DAYS * price_per_mwh, _day(row.started_at)
        so_far = f"That has lost {row.lost_energy_mwh:,.1f} MWh so far."
        if row.loss == "derating":
            level = "back" if pd.isna(row.cap_kw) else f"to {row.cap_kw:,.0f} kW"
            action, reason = "Lift the derate", f"Held {level} since {since}. {so_far}"
        else:
            action, reason = "Find the lost power", f"{row.shortfall:.0%} below its curve since {since}. {so_far}"
        yield Job(row.turbine, WHOLE_TURBINE, action, reason, 7, cost, 4, row.loss)


def from_alarms(alarms: pd.DataFrame, scores: pd.DataFrame | None, prices: Prices) -> Iterator[Job]:
    """The chance of a failure is the share of that component's past alarms that came true, starting from one in two."""
    record = (
        {}
        if scores is None
        else {row.component: (row.true_alarms, row.false_alarms) for row in scores.itertuples() if row.is_chosen}
    )
    for alarm in alarms[alarms["ended_at"].isna()].itertuples():
        true, false = record.get(alarm.component, (0, 0))
        amount = f"{alarm.excess:.3g} {alarm.unit}".strip()
        reason = f"{signal_words(alarm.signal)} has been up to {amount} above normal since {_day(pd.Timestamp(alarm.since))}."
        chance = (true + 1) / (true + false + 2)
        cost = chance * prices.prevented(alarm.component)
        yield Job(alarm.turbine, alarm.component, "Inspect", reason, ALARM_DAYS, cost, 4, "alarm", p_failure=chance)


def from_lives(
    lives: pd.DataFrame, today: pd.Timestamp, prices: Prices, quantiles: pd.DataFrame | None = None
) -> Iterator[Job]:
    """Each part that falls due soon or that may well fail within the year, riskiest first. Its date is its model's."""
    keys, found = ["turbine", "component", "model"], []
    curves = {} if quantiles is None else dict(list(quantiles.groupby(keys)))
    for part in lives.assign(fit=lives.get("fit"), is_used=lives.get("is_used", True)).query("is_used").itertuples():
        days_left = max((pd.Timestamp(part.inspect_by) - today).days, 0)
        if days_left <= LOOK_AHEAD_DAYS or part.p_fail_1y >= LEAST_YEARLY_RISK:
            chance = _chance_within_wait(part, curves.get((part.turbine, part.component, part.model)))
            action, hours = (REPAIR, 8) if part.action == "repair" else ("Inspect", 4)
            cost, reason = chance * prices.prevented(part.component), _life_reason(part)
            found.append(
                Job(part.turbine, part.component, action, reason, days_left, cost, hours, "life", None, chance)
            )
    return iter(sorted(found, key=lambda job: -job.p_failure))


def _chance_within_wait(part: Any, curve: pd.DataFrame | None) -> float:
    """From its life's quantiles, or else from the three in its own row."""
    years, levels = (
        ([part.low, part.rul_years, part.high], [TAIL, 0.5, 1 - TAIL])
        if curve is None
        else (sorted(curve["rul_years"]), sorted(curve["quantile"]))
    )
    return float(np.interp(WAIT_DAYS / DAYS_PER_YEAR, [0, *np.maximum(years, 0)], [0, *levels], right=1))


def _life_reason(part: Any) -> str:
    unit, scale, digits = ("days", 365, 0) if part.model == "signal_trend" else ("years", 1, 1)
    middle, low, high = (f"{scale * years:.{digits}f}" for years in (part.rul_years, part.low, part.high))
    reason = {
        "overdue": "It is past its predicted life.",
        "reading_flagged": "Its last inspection is too far from the model to be used.",
    }.get(part.status, f"It has {middle} {unit} left (90% interval {low} to {high}).")
    doubt = {
        "does_not_fit": " The model does not fit its readings.",
        "prior_only": " That rests on the settings alone.",
    }
    return reason + doubt.get(part.fit, "") + ("" if part.is_converged else " The fit did not converge.")


def from_hazard(
    forecast: pd.DataFrame, alarm_ratios: Mapping[str, float], repeats: Mapping[str, str], prices: Prices
) -> Iterator[Job]:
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
        reason = f"{risk} {repeats.get(row.turbine, 'No assembly or alarm came back in the last year.')}"
        cost, action = row.excess * prices.failure[WHOLE_TURBINE], "Look for a common cause"
        yield Job(row.turbine, WHOLE_TURBINE, action, reason, WAIT_DAYS, cost, 4, "hazard", None, row.p_failure)
