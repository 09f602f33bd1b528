"""Gathers what the week's plan needs: each job's effort, the vehicles and crews, and the coming shifts' weather."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from uptower.analyses.seasons import USUAL_CAPACITY_FACTOR
from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.weather import Weather
from uptower.errors import NotEnoughData
from uptower.farm.plan import WEEKDAYS, Effort
from uptower.night_shifts.replay import travel_hours
from uptower.planning import jobs
from uptower.planning.access import DAYS, TIDE_H, Shift, Vehicle, WeekResources
from uptower.planning.outlook import HOUR, Outlook, past_cases
from uptower.planning.week import WeekPlan, plan_week
from uptower.simulation.from_farm import power_curve_of
from uptower.simulation.history import power_share
from uptower.simulation.scenario import GENERIC_POWER_CURVE
from uptower.support.weather_windows import daily_instants

VESSEL_SEATS, VAN_SEATS, VAN_TRAVEL_H = 12, 3, 0.5
USUAL_REPAIR, USUAL_INSPECTION = {"hours": 6, "technicians": 2}, {"hours": 4, "technicians": 2}
USUAL_RATING_KW, LEAST_RECORDS = 2000, 3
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


def add_week_plan(
    inputs: Inputs, ranked: pd.DataFrame, weather: Weather, prices: jobs.Prices, outcome: Outcome
) -> tuple[pd.DataFrame, WeekPlan]:
    """Gives the jobs with their efforts, and the plan."""
    listed, site = _with_efforts(inputs, ranked, prices), _site(inputs, weather, outcome)
    first_day = pd.Timestamp(site.shifts[0].day) - site.shifts[0].days_ahead * jobs.DAY
    plan = plan_week(_to_plan(inputs, listed, first_day, outcome), site, inputs.settings.plan.time_limit_s)
    outcome.tables |= {
        "week_plan": plan.visits,
        "unplanned_jobs": plan.left_out[["rank", "turbine", "component", "action", "needs_crane", "reason", "job"]],
        "plan_days": pd.DataFrame([_day_row(inputs, shift) for shift in site.shifts]),
    }
    forecast_days = sum(shift.wind.is_forecast or shift.waves.is_forecast for shift in site.shifts)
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
    return listed, plan


def _day_row(inputs: Inputs, shift: Shift) -> dict[str, Any]:
    (opens,) = daily_instants(
        pd.Timestamp(shift.day), 1, inputs.settings.night_shifts.day_start, inputs.settings.timezone
    )
    return {
        "day": shift.day,
        "wind_speed_ms": shift.wind.highest,
        "is_wind_forecast": shift.wind.is_forecast,
        "wave_height_m": shift.waves.highest,
        "is_wave_forecast": shift.waves.is_forecast,
        "high_water_at": (opens + shift.high_water_h * HOUR).round("min"),
    }


def _with_efforts(inputs: Inputs, ranked: pd.DataFrame, prices: jobs.Prices) -> pd.DataFrame:
    """An order's or a routine's own hours and team stand before all others."""
    past = inputs.frame(_PAST_EFFORTS)
    heavy = set(
        inputs.frame(
            "select turbine from downtime_catalogue where is_open and (severity = 'replacement' or has_jack_up)"
        )["turbine"]
    )
    efforts = pd.DataFrame(
        [_effort(inputs, past, job, prices, is_heavy_stop=job.turbine in heavy) for job in ranked.itertuples()],
        ranked.index,
        [*Effort.model_fields],
    ).astype({"hours": float, "technicians": float, "needs_crane": bool})
    return ranked.assign(
        hours=ranked["hours"].fillna(efforts["hours"]),
        technicians=ranked["technicians"].fillna(efforts["technicians"]).astype(int),
        needs_crane=efforts["needs_crane"],
    )


def _to_plan(inputs: Inputs, listed: pd.DataFrame, first_day: pd.Timestamp, outcome: Outcome) -> pd.DataFrame:
    """A turbine with no rating is taken for a usual one. A job with no known cost goes by its date, and a stop by its day."""
    turbines, tides = inputs.frame("select * from turbines").set_index("turbine"), inputs.settings.plan.tides
    rated_kw = turbines["rated_power_kw"].fillna(turbines["rated_power_kw"].mean()).fillna(USUAL_RATING_KW)
    value = listed["turbine"].map(rated_kw).astype(float) / 1000 * inputs.price_per_mwh
    stopped = inputs.frame("select turbine from downtime_catalogue where is_open")["turbine"]
    open_h = listed["turbine"].map(
        turbines["tidal_restriction"].map({"restricted": tides.restricted_h, "severe": tides.severe_h})
    )
    if open_h.notna().any() and not tides.high_waters:
        outcome.skipped["The tide's hours in the week's plan"] = (
            "It takes the tide to stand at any hour. One time under `plan.tides.high_waters` in farm.yml would settle it."
        )
    by_its_day = (listed["action"] == jobs.RESTORE) * value * USUAL_CAPACITY_FACTOR * 24 * jobs.WAIT_DAYS
    return listed.assign(
        days_left=(listed["due_by"] - first_day).dt.days,
        rated_value_per_h=value.mask(listed["turbine"].isin(stopped), 0),
        cost_of_waiting=listed["cost_of_waiting"].fillna(by_its_day),
        is_dated=listed["has_own_date"]
        | listed["sources"].str.contains("order|warning|repeat")
        | ~(listed["cost_of_waiting"] > 0),
        tide_open_h=open_h.astype(float).fillna(TIDE_H),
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
    plan, is_offshore = inputs.settings.plan, is_offshore_site(inputs)
    curve = GENERIC_POWER_CURVE
    with suppress(NotEnoughData):
        curve = power_curve_of(inputs.frame("select * from power_curves"))
    vehicles, technicians = crews_of(inputs, is_offshore=is_offshore)
    shifts = _shifts(inputs, weather, is_offshore=is_offshore)
    if not plan.vehicles:
        outcome.skipped["A week's plan for the site's own vessels or vans"] = (
            f"It takes one {vehicles[0].name} with {vehicles[0].seats} seats. `plan.vehicles` in farm.yml would name them."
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
        technicians,
        plan.transfer_min / 60,
        plan.climbing_limit_ms,
        partial(power_share, curve),
        USUAL_CAPACITY_FACTOR if np.isnan(usual).any() else float(power_share(curve, usual).mean()),
    )


def is_offshore_site(inputs: Inputs) -> bool:
    return bool(inputs.frame("select is_offshore from published_rates").iloc[0, 0])


def working_days(inputs: Inputs, *, is_offshore: bool) -> Sequence[str]:
    return inputs.settings.plan.working_days or (WEEKDAYS if is_offshore else WEEKDAYS[:5])


def crews_of(inputs: Inputs, *, is_offshore: bool) -> tuple[list[Vehicle], int]:
    """The vehicles, and the technicians on a day."""
    vehicles, busy_day = _vehicles(inputs, is_offshore=is_offshore), inputs.frame(_BUSY_DAY)["technicians"].fillna(0)[0]
    return vehicles, inputs.settings.plan.technicians or int(busy_day) or sum(vehicle.seats for vehicle in vehicles)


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
    first_day, working = now.floor("D") - pd.Timedelta(days=1), working_days(inputs, is_offshore=is_offshore)
    opens, closes = (daily_instants(first_day, DAYS + 3, hour, zone) for hour in (hours.day_start, hours.day_end))
    dates = pd.date_range(first_day, periods=DAYS + 3)
    shifts = []
    for ahead, number in enumerate(np.flatnonzero(opens >= now)[:DAYS]):
        if WEEKDAYS[dates[number].weekday()] in working:
            times = pd.date_range(opens[number].floor("h"), closes[number].ceil("h"), freq="h")
            lengths_h = np.diff(np.clip((times - opens[number]) / HOUR, 0, (closes[number] - opens[number]) / HOUR))
            wind, waves = (
                Outlook.of(weather.past[name], weather.forecast[name], times[:-1], ahead) for name in weather.past
            )
            shifts.append(
                Shift(
                    dates[number].date(),
                    ahead,
                    lengths_h,
                    wind,
                    waves,
                    _high_water_h(inputs, opens[number], lengths_h.sum()),
                )
            )
    return shifts


def _high_water_h(inputs: Inputs, opens: pd.Timestamp, shift_h: float) -> float:
    """From a shift's start to the high water nearest to its middle."""
    zone = ZoneInfo(inputs.settings.timezone)
    given = [
        pd.Timestamp(time.replace(tzinfo=time.tzinfo or zone).astimezone(UTC))
        for time in inputs.settings.plan.tides.high_waters
    ]
    ahead_h = min(((time.tz_localize(None) - opens) / HOUR for time in given), key=abs, default=np.nan)
    return float(ahead_h - np.round((ahead_h - shift_h / 2) / TIDE_H) * TIDE_H)
