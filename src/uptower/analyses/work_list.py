"""The `work-list` analysis. It takes whatever the other analyses gave."""

import numpy as np
import pandas as pd

from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.weather import read_weather
from uptower.analyses.week_plan import add_week_plan
from uptower.night_shifts.replay import travel_hours
from uptower.planning import jobs
from uptower.planning.windows import Windows
from uptower.planning.work_list import rank_jobs
from uptower.support.weather_windows import Calendar

USUAL_CAPACITY_FACTOR, USUAL_FAILURE_H = 0.35, 24
# What a standing loss takes in the turbine's usual winds. A cap of unknown level goes on as it has.
_STANDING_LOSSES = """
    select losses.*, coalesce((
        select sum(slots * if(
            losses.loss = 'derating',
            greatest(power_share * rated_power_kw, losses.cap_kw) - losses.cap_kw,
            power_share * rated_power_kw * losses.shortfall
        )) / sum(slots) / 1000
        from power_curves join turbines using (turbine)
        where turbine = losses.turbine and method = 'power_curve'
    ), lost_energy_mwh / epoch(ended_at - started_at) * 3600) as loses_mw
    from running_losses as losses
    where is_standing and loss <> 'curtailment' and lost_energy_mwh > 0
    order by all"""
_REPEATS = """
    with named as (
        select turbine, unnest([1, 2]) as kind, unnest([replace(failures.assembly, '_', ' '), '"' || message || '"']) as name
        from failures join downtime_catalogue using (turbine, event_id), data_span
        where is_chosen and failures.started_at > as_of - interval 1 year
    )
    select turbine, name, count(*) as times from named where name is not null
    group by turbine, kind, name having times > 1
    qualify row_number() over (partition by turbine, kind order by times desc, name) <= 2
    order by turbine, kind, times desc, name"""
# Each turbine's share of rated power while it is up. The coming month and those beside it count most, then its own record.
_RUNNING_SHARES = """
    with months as (
        select turbine, capacity_factor / availability_time_operational as share,
            (month(month) - month(as_of + interval 15 day) + 13) % 12 <= 2 as is_in_season
        from turbine_months, data_span where availability_time_operational > 0.5
    )
    select turbines.turbine, avg(share) filter (is_in_season) as in_season, avg(share) as all_year
    from turbines left join months using (turbine) group by all order by all"""


def work_list(inputs: Inputs) -> Outcome:
    settings, outcome = inputs.settings, Outcome()
    turbines = inputs.frame("select * from turbines order by turbine")
    prices, results = _prices(inputs, turbines, outcome), inputs.results

    def local(times: pd.Series) -> pd.Series:
        return times.dt.tz_localize("UTC").dt.tz_convert(settings.timezone).dt.tz_localize(None)

    today = local(pd.Series([inputs.as_of]))[0].normalize()
    work, rates = inputs.frame("select * from open_work order by all"), results("assembly_failure_rates")
    by_assembly = {} if rates is None else dict(zip(rates["assembly"], rates["rate_per_year"], strict=True))
    work = work.assign(since=local(work["since"]), known_until=local(work["known_until"]))
    found = list(jobs.from_open_work(work, by_assembly, today, prices))
    standing = inputs.frame(_STANDING_LOSSES)
    found += jobs.from_running_losses(standing.assign(started_at=local(standing["started_at"])), inputs.price_per_mwh)
    if (alarms := results("alarms")) is not None:
        found += jobs.from_alarms(alarms, results("alarm_backtest"), prices)
    if (lives := results("remaining_life")) is not None:
        found += jobs.from_lives(lives, today, prices, results("life_quantiles"))
    if (forecast := results("failure_forecast")) is not None:
        found += jobs.from_hazard(forecast, _alarm_ratios(inputs), _repeats(inputs), prices)

    retired = set(turbines["turbine"][~turbines["is_in_service"]])
    found = [job for job in found if job.turbine not in retired]
    weather = read_weather(inputs)
    waves = weather.past["wave_height_m"].asfreq("h")
    windows = None
    if waves.notna().any():
        calendar = Calendar.of(
            waves, settings.timezone, settings.night_shifts, travel_hours(turbines, settings.night_shifts)
        )
        windows = Windows.of(waves, calendar, today)
    table = outcome.tables["work_list"] = rank_jobs(found, today, windows)
    outcome.figures = {"jobs": len(table), "cost_of_waiting": table["cost_of_waiting"].sum(skipna=False)}
    add_week_plan(inputs, weather, prices, today, outcome)
    return outcome


def _alarm_ratios(inputs: Inputs) -> dict[str, float]:
    alarms, terms = inputs.results("alarms"), inputs.results("forecast_terms")
    if alarms is None or terms is None:
        return {}
    ratio = terms["hazard_ratio"][terms["term"] == "alarm"].prod()
    return dict.fromkeys(alarms["turbine"][alarms["ended_at"].isna()], max(float(ratio), 1))


def _repeats(inputs: Inputs) -> dict[str, str]:
    found = inputs.frame(_REPEATS).assign(text=lambda rows: rows["name"] + " (" + rows["times"].astype(str) + " times)")
    return {
        str(turbine): "In the last year these came back: " + ", ".join(repeats["text"]) + "."
        for turbine, repeats in found.groupby("turbine")
    }


def _prices(inputs: Inputs, turbines: pd.DataFrame, outcome: Outcome) -> jobs.Prices:
    price, components = inputs.price_per_mwh, inputs.settings.components
    shares = inputs.frame(_RUNNING_SHARES).set_index("turbine")
    season = shares["in_season"].mean() / shares["all_year"].mean()
    share = shares["in_season"].fillna(shares["all_year"] * np.nan_to_num(season, nan=1))
    share, usual_share = share.fillna(share.mean()), shares["all_year"].mean()
    if pd.isna(usual_share):
        share = usual_share = USUAL_CAPACITY_FACTOR
        outcome.skipped["The work list's own value for a stopped hour"] = (
            f"With no production on record, it takes {share:.0%} of rated power."
        )
    at_rated = turbines.set_index("turbine")["rated_power_kw"] / 1000 * price
    hourly = at_rated * usual_share
    if hourly.isna().any():
        outcome.skipped["The cost of waiting, for turbines with no rating"] = "It needs `rated_power_kw` in `turbines`."
    past = inputs.frame(
        "select turbine, failures.assembly, downtime_h, material_cost from failures left join "
        "downtime_catalogue using (turbine, event_id) where is_chosen"
    )
    past["cost"] = past["downtime_h"] * past["turbine"].map(hourly).astype(float) + past["material_cost"].fillna(0)
    usual = past["cost"].mean() if len(past) else USUAL_FAILURE_H * hourly.mean()
    named = dict(inputs.frame("select wording, assembly from text_assemblies").to_numpy())
    return jobs.Prices(
        costs={name: component.costs for name, component in components.items() if component.costs},
        assemblies={
            name: assembly
            for name, component in components.items()
            if (assembly := component.assembly or named.get(name))
        },
        failure=dict(past.groupby("assembly")["cost"].mean()) | {jobs.WHOLE_TURBINE: usual},
        stopped_day=dict(24 * at_rated * share),
    )
