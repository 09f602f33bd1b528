"""Turns a scenario and its weather into the core's arrays."""

from datetime import datetime

import numpy as np
import pandas as pd
from scipy import special

from uptower.simulation.core import CREW, NEVER, SLOTS_PER_H, STEP_H, TIDE_H, Ints, ScenarioArrays, TurbineStates
from uptower.simulation.scenario import Failure, Points, Scenario, Scheduled
from uptower.support.arrays import Floats
from uptower.support.conventions import HOURS_PER_YEAR
from uptower.support.weather_windows import daily_instants

_EFFECT_ROWS = {"annual_service": 1, "inspection": 2, "retrofit": 3}


def length_h(scenario: Scenario) -> int:
    return 24 * round(365 * scenario.years)


def hours_of(scenario: Scenario) -> pd.DatetimeIndex:
    """From midnight UTC on the first day, with a margin so that the last shift is whole."""
    return pd.date_range(scenario.start, periods=length_h(scenario) + 6 * 24, freq="h")


def make_plan(scenario: Scenario, weather: Floats, frailty: Floats, seed: int) -> ScenarioArrays:
    tasks, charters, hazard, site = list(scenario.tasks.values()), scenario.charters, scenario.hazard, scenario.site
    wind, waves = weather.T if scenario.weather.limits_apply else np.full_like(weather.T, -1)
    vessels = {"crew": CREW} | {name: number for number, name in enumerate(charters)}
    night_limit_m = scenario.night_shift.wave_limit_m if scenario.night_shift else 0
    rates = np.array([task.per_year if isinstance(task, Failure) and not task.life_shape else 0.0 for task in tasks])
    winter = np.cos(2 * np.pi * (hours_of(scenario)[::24].dayofyear.to_numpy() - 15) / 365.25)
    season = np.exp(winter * np.log(hazard.winter_ratio) / 2)
    period_slots, period_crews = _periods(scenario)
    due_h, due_jobs = _due(scenario)
    return ScenarioArrays(
        seed=seed,
        end_h=float(length_h(scenario)),
        period_slots=period_slots,
        period_crews=period_crews,
        can_sail=np.stack([waves <= night_limit_m, waves <= scenario.crew_vessels.wave_limit_m]),
        travel_slots=round(scenario.travel_h * SLOTS_PER_H),
        seats=scenario.crew_vessels.seats,
        technicians=scenario.day_shift.technicians,
        tidal_window_h=np.where(np.arange(site.turbines) < site.tidal_turbines, site.tidal_window_h, TIDE_H),
        task_slots=np.array([max(round(task.hours * SLOTS_PER_H), 1) for task in tasks], np.int64),
        task_crew=np.array([task.technicians for task in tasks], np.int64),
        task_vessel=np.array([vessels[task.vessel] if isinstance(task, Failure) else CREW for task in tasks], np.int64),
        task_effect=np.array(
            [_EFFECT_ROWS[task.kind] if isinstance(task, Scheduled) else 0 for task in tasks], np.int64
        ),
        task_share=np.cumsum(rates) / (rates.sum() or 1) * (1 + 1e-12),
        task_life=np.array([_life(task) for task in tasks], float).reshape(-1, 2),
        charter_terms=np.array(
            [
                (24 * terms.mobilisation_days, 24 * terms.charter_days, terms.round_the_clock)
                for terms in charters.values()
            ],
            float,
        ).reshape(-1, 3),
        charter_can_work=np.array(
            [(waves <= terms.wave_limit_m) & (wind <= terms.wind_limit_ms) for terms in charters.values()], bool
        ).reshape(-1, len(waves)),
        shape=float(hazard.shape),
        turbine_scale=frailty * (rates.sum() / HOURS_PER_YEAR * special.gamma(1 + 1 / hazard.shape)) ** hazard.shape,
        season=season / special.i0(np.log(hazard.winter_ratio) / 2),
        effects=_effects([[], hazard.after_service, hazard.after_inspection, []]),
        grace_h=24.0 * scenario.grace_days,
        one_job_per_team=scenario.dispatch.one_job_per_team,
        whole_shifts_only=scenario.dispatch.whole_shifts_only,
        jobs_per_vessel=scenario.dispatch.jobs_per_vessel or 24 * SLOTS_PER_H,
        each_job_mobilises=scenario.dispatch.each_job_mobilises,
        due_h=due_h,
        due_jobs=due_jobs,
    )


def new_fleet(turbines: int, tasks: int) -> TurbineStates:
    return TurbineStates(
        gap_start=np.zeros(turbines),
        effect=np.zeros(turbines, np.int64),
        hazard_left=np.zeros(turbines),
        failures=np.zeros(turbines, np.int64),
        fails_at=np.zeros(turbines),
        fails_by=np.zeros(turbines, np.int64),
        worn_at=np.full((turbines, tasks), NEVER),
        renewals=np.zeros((turbines, tasks), np.int64),
        is_failed=np.zeros(turbines, bool),
    )


def hazard_ratio(points: Points, days: Floats) -> Floats:
    """Straight lines between the points, and the last value beyond them."""
    return np.interp(days, *np.array(points, float).T) if points else np.ones_like(days)


def _effects(curves: list[Points]) -> Floats:
    last_day = min(max((day for points in curves for day, _ in points), default=0), 20_000)
    days = (np.arange(int(last_day * 24 / STEP_H) + 2) + 0.5) * STEP_H / 24
    return np.stack([hazard_ratio(points, days) for points in curves])


def _life(task: Failure | Scheduled) -> tuple[float, float]:
    if isinstance(task, Failure) and task.life_shape and task.per_year:
        return HOURS_PER_YEAR / task.per_year / special.gamma(1 + 1 / task.life_shape), task.life_shape
    return 0, 0


def _periods(scenario: Scenario) -> tuple[Ints, Ints]:
    origin, days = datetime.combine(scenario.start, datetime.min.time()), length_h(scenario) // 24 + 2
    day, night = scenario.day_shift, scenario.night_shift

    def slots(hour: float) -> Ints:
        instants = daily_instants(origin, days, hour, scenario.timezone)
        return np.maximum((instants - origin).total_seconds().to_numpy() * SLOTS_PER_H // 3600, 0).astype(np.int64)

    opens, closes, reopens = slots(day.start), slots(day.end), slots(24 + day.start)
    has_night = np.isin(pd.date_range(origin, periods=days).month, night.months if night else [])
    sails = np.where(has_night, slots(night.start), closes) if night else closes
    returns = np.where(has_night, slots(24 + night.end), closes) if night else closes
    times = np.stack([opens, closes, opens, closes, closes, reopens, sails, returns], 1).reshape(-1, 4)
    crews = np.zeros((days, 2, 3), np.int64)
    crews[:, 0] = day.technicians, scenario.crew_vessels.count, 1
    crews[has_night, 1] = night.technicians if night else 0, 1, 0
    return times, crews.reshape(-1, 3)


def _due(scenario: Scenario) -> tuple[Floats, Ints]:
    """Each campaign takes the turbines in turn, evenly over its months."""
    turbines, rows = scenario.site.turbines, [np.empty((0, 3))]
    since_new_year_h = 24 * (scenario.start.timetuple().tm_yday - 1)
    for number, task in enumerate(scenario.tasks.values()):
        if isinstance(task, Scheduled) and task.per_year:
            turn = np.arange(int((scenario.years + 2) * task.per_year * turbines))
            year, part = np.divmod((turn + 0.5) / (task.per_year * turbines), 1)
            month = task.months[0] - 1 + part * (task.months[1] - task.months[0] + 1)
            due_h = (year + month / 12) * HOURS_PER_YEAR - since_new_year_h
            wanted = (due_h >= 0) & (task.only_in_year is None or year + 1 == task.only_in_year)
            rows.append(np.stack([due_h, turn % turbines, np.full(len(turn), number)], 1)[wanted])
    due = np.concatenate(rows)
    due = due[np.argsort(due[:, 0], kind="stable")]
    return due[:, 0].copy(), due[:, 1:].astype(np.int64)
