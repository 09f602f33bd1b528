"""The service campaign: what one service takes, when each is due, and the months in which to do them."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from uptower.analyses.past_weeks import SCHEDULED, PastWeeks
from uptower.analyses.routines import last_done_of, turbines_of
from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.week_plan import crews_of, is_offshore_site, working_days
from uptower.errors import NotEnoughData
from uptower.farm.duties import Routine
from uptower.farm.settings import FarmSettings
from uptower.strategy.services import MONTHS, extra_failure_days, spread_services
from uptower.support.conventions import HOURS_PER_YEAR

USUAL_TEAM = 2
SHARE_FOR_SERVICES = 0.5
"""Of the teams. The others are kept for repairs."""
LEAST_WORKABLE = 0.05


class Services(NamedTuple):
    """`due_months` count from `first_month`, one for each service in the twelve months, and are None where it has no date.
    `teams` can each be on a turbine for `on_site_h` on a working day. `risk_days` is the days of usual risk that one adds."""

    name: str
    routine: Routine | None
    first_month: pd.Timestamp
    due_months: list[int | None]
    rated_mw: float
    team_size: int
    teams: int
    on_site_h: float
    working_share: float
    risk_days: float


def read_services(inputs: Inputs, until: pd.Timestamp, monday: pd.Timestamp) -> Services:
    """The service is the largest routine with that word in its name. With none, each turbine has one in any month."""
    settings, is_offshore = inputs.settings, is_offshore_site(inputs)
    services = [(name, routine) for name, routine in settings.routines.items() if "service" in name.lower()]
    name, routine = max(services, key=lambda one: (not one[1].turbines, one[1].hours or np.inf), default=("", None))
    first_month = monday + pd.offsets.MonthBegin()
    usual_team, rated_kw, turbines = inputs.frame(
        """select (select round(median(technicians)) from downtime_catalogue where maintenance_type = 'annual_service'
            and ended_at < ?), avg(rated_power_kw), count(*) from turbines where is_in_service""",
        until,
    ).iloc[0]
    team_size = (routine and routine.technicians) or int(np.nan_to_num(usual_team)) or USUAL_TEAM
    vehicles, technicians = crews_of(inputs, is_offshore=is_offshore)
    shift_h = settings.night_shifts.day_end - settings.night_shifts.day_start
    return Services(
        name,
        routine,
        first_month,
        _due_months(inputs, name, routine, first_month) if routine else [None] * int(turbines),
        round(rated_kw / 1000, 6),
        team_size,
        max(int(SHARE_FOR_SERVICES * technicians / team_size), 1),
        max(shift_h - 2 * min(vehicle.travel_h for vehicle in vehicles) - 2 * settings.plan.transfer_min / 60, 1),
        len(working_days(inputs, is_offshore=is_offshore)) / 7,
        _risk_days(inputs),
    )


def _due_months(inputs: Inputs, name: str, routine: Routine, first_month: pd.Timestamp) -> list[int | None]:
    """One that is due sooner counts in the first month."""
    last_done, months = last_done_of(inputs, name, routine), list[int | None]()
    for turbine in turbines_of(inputs, routine):
        done_at = last_done.get(turbine)
        due = done_at + pd.DateOffset(months=routine.every_months) if done_at else routine.first_due
        if due is None:
            months += [None] * max(MONTHS // routine.every_months, 1)
        else:
            first = max(MONTHS * (due.year - first_month.year) + due.month - first_month.month, 0)
            months += range(first, MONTHS, routine.every_months)
    return months


def _risk_days(inputs: Inputs) -> float:
    curves, spells = inputs.results("hazard_curves"), inputs.results("hazard_spells")
    if curves is None or spells is None:
        return 0
    raised = spells.query("effect == 'annual_service' and direction == 'raised' and is_converged")
    return round(extra_failure_days(curves.query("effect == 'annual_service'"), raised), 3) if len(raised) else 0


def table(
    services: Services, past: PastWeeks, seasons: pd.DataFrame, settings: FarmSettings, outcome: Outcome
) -> pd.DataFrame:
    if np.isnan(services.rated_mw):
        raise NotEnoughData("It needs `rated_power_kw` in `turbines`.")
    months = pd.date_range(services.first_month, periods=MONTHS, freq="MS")
    usual, shifts = seasons.loc[months.month].set_axis(months), settings.night_shifts
    hours, workable = _service_h(services, past), usual["crews"].fillna(1).clip(lower=LEAST_WORKABLE)
    worth_h, team_days = services.rated_mw * usual["worth_per_mw_h"], hours / services.on_site_h
    team_day_cost = services.team_size * shifts.wage_per_h * (shifts.day_end - shifts.day_start)
    faults = past.items[past.items["is_fault"].eq(True) & past.items["replaces"].isna()]
    fault_h, fault_cost = (24 * _rate(past, measure, faults) for measure in ("down_h", "cost"))
    rows = pd.DataFrame(
        {
            "lost_revenue_per_service": hours * worth_h,
            "weather_cost_per_service": team_days * (1 / workable - 1) * team_day_cost,
            "hazard_cost_per_service": services.risk_days * (fault_h * worth_h + fault_cost),
        }
    )
    costs = rows.sum(axis=1)
    places = (services.teams * services.working_share * months.days_in_month * workable // team_days).astype(int)
    parts_cost = HOURS_PER_YEAR * _rate(past, "cost", past.items[past.items["subject"] == SCHEDULED])
    every = services.routine.every_months if services.routine else MONTHS
    early_cost = (costs.mean() + team_days * team_day_cost) / every + parts_cost / MONTHS
    taken = spread_services(costs.to_numpy(), places.to_numpy(), services.due_months, early_cost)
    late = int((taken.isna() | (taken > np.array(services.due_months, float))).sum())
    outcome.figures |= {"service_h": hours, "service_teams": services.teams, "services_late": late}
    outcome.figures["is_service_output_assumed"] = bool(usual["is_assumed"].any())
    counts = np.bincount(taken.dropna().astype(int), minlength=MONTHS)
    rows = rows.assign(cost_per_service=costs, workable_share=usual["crews"], most_services=places, services=counts)
    return rows.assign(routine=services.name or None).rename_axis("month").reset_index()


def _rate(past: PastWeeks, measure: str, items: pd.DataFrame) -> float:
    """For each turbine-hour, or 0 where it is not on record."""
    record = past.record(measure, items)
    return float(record.rates.sum()) if record else 0


def _service_h(services: Services, past: PastWeeks) -> float:
    """The routine's own; else a turbine's yearly hours in services, or failing that in any scheduled work."""
    if services.routine and services.routine.hours:
        return services.routine.hours
    every = services.routine.every_months if services.routine else MONTHS
    for items in (past.items[past.items["is_service"].eq(True)], past.items[past.items["subject"] == SCHEDULED]):
        if rate := _rate(past, "down_h", items):
            return rate * HOURS_PER_YEAR * every / MONTHS
    raise NotEnoughData("No service is on record. Give the `hours` of a routine with `service` in its name.")
