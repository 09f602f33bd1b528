"""Gathers what the week's plan needs: each job's effort, the vehicles and crews, and the coming shifts' weather."""

from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.weather import Weather
from uptower.errors import NotEnoughData
from uptower.farm.plan import WEEKDAYS, Effort
from uptower.night_shifts.replay import travel_hours
from uptower.planning import jobs
from uptower.planning.outlook import HOUR, Outlook, past_cases
from uptower.planning.week import DAYS, Shift, Vehicle, WeekResources, plan_week
from uptower.simulation.from_farm import power_curve_of
from uptower.simulation.history import power_share
from uptower.simulation.scenario import GENERIC_POWER_CURVE
from uptower.support.weather_windows import daily_instants

VESSEL_SEATS, VAN_SEATS, VAN_TRAVEL_H = 12, 3, 0.5
USUAL_REPAIR, USUAL_INSPECTION = {"hours": 6, "technicians": 2}, {"hours": 4, "technicians": 2}
USUAL_POWER_SHARE, LEAST_RECORDS = 0.35, 3
HEAVY_ASSEMBLIES = ("blades", "blade_bearing", "main_bearing", "main_shaft", "gearbox", "generator", "transformer")
# Work orders' times are no working hours, so only visits that were timed on site teach.
_PAST_EFFORTS = f"""
    select if(maintenance_type = 'inspection', 'inspection', 'repair') as kind, assembly, grouping(assembly) = 1 as is_any,
        median(active_repair_h) filter (is_repair_time_known and visit_evidence <> 'work_orders') as hours,
        ceil(median(technicians)) as technicians
    from downtime_catalogue where maintenance_type in ('corrective', 'inspection') and not is_open and not has_jack_up
    group by grouping sets ((kind, assembly), (kind)) having count(*) >= {LEAST_RECORDS}"""
_BUSY_DAY = """
    select ceil(quantile_cont(technicians, 0.9)) as technicians
    from (select sum(technicians) as technicians from visits group by started_at::date)"""


def add_week_plan(inputs: Inputs, weather: Weather, prices: jobs.Prices, today: pd.Timestamp, outcome: Outcome) -> None:
    listed, site = outcome.tables["work_list"], _site(inputs, weather, outcome)
    plan = plan_week(_with_efforts(inputs, listed, prices, today), site, inputs.settings.plan.time_limit_s)
    outcome.tables |= {
        "work_list": listed.assign(trip=listed["rank"].map(plan.visits.groupby("rank")["trip"].min()).astype("Int64")),
        "week_plan": plan.visits,
        "unplanned_jobs": plan.left_out[["rank", "turbine", "component", "action", "needs_crane", "reason"]],
    }
    forecast_days = sum(not np.isnan([shift.wind.stated, shift.waves.stated]).all() for shift in site.shifts)
    outcome.figures |= {
        "plan_saving": plan.saving,
        "plan_gap": plan.gap,
        "plan_technicians": site.technicians,
        "plan_vehicles": len(site.vehicles),
        "plan_days": len(site.shifts),
        "plan_forecast_days": forecast_days,
    }
    if weather.problem:
        outcome.skipped["A week's plan on forecast weather"] = f"{weather.problem} Past years' weather serves instead."
        outcome.cautions += [f"{weather.problem} Past years' weather serves instead."] * weather.is_stale


def _with_efforts(inputs: Inputs, listed: pd.DataFrame, prices: jobs.Prices, today: pd.Timestamp) -> pd.DataFrame:
    """A turbine with no rating is taken for a usual one, and a job of unknown cost for a usual job."""
    past = inputs.frame(_PAST_EFFORTS)
    stops = inputs.frame(
        "select turbine, severity = 'replacement' or has_jack_up as is_heavy from downtime_catalogue where is_open"
    )
    heavy = set(stops["turbine"][stops["is_heavy"].fillna(False)])
    efforts = [_effort(inputs, past, job, prices, is_heavy_stop=job.turbine in heavy) for job in listed.itertuples()]
    rated_kw = inputs.frame("select turbine, rated_power_kw from turbines").set_index("turbine")["rated_power_kw"]
    value = (
        listed["turbine"].map(rated_kw.fillna(rated_kw.mean())).astype(float).fillna(0) / 1000 * inputs.price_per_mwh
    )
    costs = listed["cost_of_waiting"]
    return listed.join(pd.DataFrame(efforts, listed.index, [*Effort.model_fields])).assign(
        days_left=(pd.to_datetime(listed["due_by"]) - today).dt.days,
        rated_value_per_h=value.mask(listed["turbine"].isin(stops["turbine"]), 0),
        cost_of_waiting=costs.fillna(costs.mean() if costs.notna().any() else 1000 * inputs.price_per_mwh),
    )


def _effort(
    inputs: Inputs, past: pd.DataFrame, job: Any, prices: jobs.Prices, *, is_heavy_stop: bool
) -> dict[str, Any]:
    """The settings stand before that assembly's record, the farm's whole record, and the usual figures."""
    plan, assembly = inputs.settings.plan, prices.assemblies.get(job.component, job.component)
    if job.action in (jobs.RESTORE, jobs.REPAIR, jobs.FINISH):
        needs_crane = (
            assembly in HEAVY_ASSEMBLIES if job.action == jobs.REPAIR else job.action == jobs.RESTORE and is_heavy_stop
        )
        kind, effort, stated = (
            "repair",
            USUAL_REPAIR,
            plan.repairs.get(job.component) or plan.repairs.get(assembly, Effort()),
        )
    else:
        needs_crane, kind, effort, stated = False, "inspection", USUAL_INSPECTION, plan.inspections
    records = past[(past["kind"] == kind) & (past["is_any"] | (past["assembly"] == assembly))]
    for _, record in records.sort_values("is_any", ascending=False)[["hours", "technicians"]].iterrows():
        effort = effort | record[record.fillna(0) > 0].to_dict()
    effort = effort | {"needs_crane": needs_crane} | stated.model_dump(exclude_none=True)
    return effort | {"technicians": int(effort["technicians"])}


def _site(inputs: Inputs, weather: Weather, outcome: Outcome) -> WeekResources:
    plan, is_offshore = inputs.settings.plan, bool(inputs.frame("select is_offshore from published_rates").iloc[0, 0])
    curve = GENERIC_POWER_CURVE
    with suppress(NotEnoughData):
        curve = power_curve_of(inputs.frame("select * from power_curves"))
    vehicles, shifts = _vehicles(inputs, is_offshore=is_offshore), _shifts(inputs, weather, is_offshore=is_offshore)
    busy_day, seats = inputs.frame(_BUSY_DAY)["technicians"].fillna(0)[0], sum(vehicle.seats for vehicle in vehicles)
    if not plan.vehicles:
        outcome.skipped["A week's plan for the site's own vessels or vans"] = (
            f"It takes one {vehicles[0].name} with {seats} seats. `plan.vehicles` in farm.yml would name them."
        )
    if is_offshore and not all(shift.waves.is_known for shift in shifts):
        outcome.skipped["The limit on waves in the week's plan"] = (
            "It needs `wave_height_m` in `forecast` or `weather`."
        )
    day = pd.date_range(inputs.as_of.floor("D") + pd.Timedelta(days=DAYS), periods=24, freq="h")
    usual = past_cases(weather.past["wind_speed_ms"], day)
    return WeekResources(
        shifts,
        vehicles,
        plan.technicians or int(busy_day) or seats,
        plan.transfer_min / 60,
        plan.climbing_limit_ms,
        partial(power_share, curve),
        USUAL_POWER_SHARE if np.isnan(usual).any() else float(power_share(curve, usual).mean()),
    )


def _vehicles(inputs: Inputs, *, is_offshore: bool) -> list[Vehicle]:
    plan, shift = inputs.settings.plan, inputs.settings.night_shifts
    by_road = VAN_TRAVEL_H if shift.travel_h is None else shift.travel_h
    travel_h = travel_hours(inputs.frame("select * from turbines"), shift) if is_offshore else by_road
    name, seats, limit_m = (
        ("vessel", VESSEL_SEATS, shift.day_wave_limit_m) if is_offshore else ("van", VAN_SEATS, np.inf)
    )
    return [
        Vehicle(
            key,
            vehicle.seats,
            travel_h if vehicle.travel_h is None else vehicle.travel_h,
            vehicle.wave_limit_m or limit_m,
            vehicle.cost_per_trip,
        )
        for key, vehicle in plan.vehicles.items()
    ] or [Vehicle(name, seats, travel_h, limit_m, 0)]


def _shifts(inputs: Inputs, weather: Weather, *, is_offshore: bool) -> list[Shift]:
    """The working days of the week from the first shift after the data's end, or from the day of a later forecast."""
    zone, hours = inputs.settings.timezone, inputs.settings.night_shifts
    now = max([inputs.as_of, *weather.forecast.index[:1]])
    first_day, working = now.floor("D") - pd.Timedelta(days=1), inputs.settings.plan.working_days
    opens, closes = (daily_instants(first_day, DAYS + 3, hour, zone) for hour in (hours.day_start, hours.day_end))
    dates = pd.date_range(first_day, periods=DAYS + 3)
    shifts = []
    for ahead, number in enumerate(np.flatnonzero(opens >= now)[:DAYS]):
        if WEEKDAYS[dates[number].weekday()] in (working or (WEEKDAYS if is_offshore else WEEKDAYS[:5])):
            times = pd.date_range(opens[number].floor("h"), closes[number].ceil("h"), freq="h")
            lengths_h = np.diff(np.clip((times - opens[number]) / HOUR, 0, (closes[number] - opens[number]) / HOUR))
            wind, waves = (
                Outlook.of(weather.past[name], weather.forecast[name], times[:-1], ahead) for name in weather.past
            )
            shifts.append(Shift(dates[number].date(), ahead, lengths_h, wind, waves))
    return shifts
