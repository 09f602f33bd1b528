"""Simulated farms in the form that the replay reads: for the prior, and for judging the replay against a known truth."""

import math

import numpy as np
import pandas as pd

from uptower.errors import NotEnoughData
from uptower.farm.night_shifts import NightShifts
from uptower.night_shifts.model import NightFit, fit_weeks
from uptower.night_shifts.replay import CREW_VESSEL_KMH, travel_hours
from uptower.night_shifts.weeks import ReplayedFarm, kept_weeks, replay_weeks
from uptower.simulation import History, Scenario, simulate
from uptower.simulation.history import HOURS_PER_WEEK, power_share
from uptower.simulation.scenario import Points
from uptower.support.reuse import digest_of_frames

# The crew-vessel repairs of Dinwoodie et al. 2015. A prior must not come from the records that it will then meet.
_PUBLISHED_FAILURES = {
    "reset": {"per_year": 7.5, "hours": 3, "technicians": 2},
    "minor": {"per_year": 3, "hours": 7.5, "technicians": 2},
    "medium": {"per_year": 0.275, "hours": 22, "technicians": 3},
}


def fit_simulated(site: ReplayedFarm, power_curve: Points, settings: NightShifts, seed: int = 1) -> NightFit:
    """The first stage: a simulated farm of this size, in this weather, under the weak prior."""
    scenario, record = _prior_scenario(site, power_curve, settings, seed), site.hours.rename_axis("time").reset_index()
    largest_crew = settings.model_copy(update={"crews": [max(settings.crews)], "months": []})
    key = (scenario, largest_crew, digest_of_frames(record))
    weeks = kept_weeks(key, lambda: replay_weeks(site_of(simulate(scenario, record=record)), largest_crew))
    if not weeks.saved.any():
        raise NotEnoughData("No simulated night was workable.")
    return fit_weeks(weeks, settings.form, weeks.by_day.mean(axis=0), seed=seed, has_thirds=False)


def _prior_scenario(site: ReplayedFarm, power_curve: Points, settings: NightShifts, seed: int) -> Scenario:
    turbines, longest_h = len(site.turbines), max((settings.day_end - settings.day_start - 3) / 2, 0)
    return Scenario.model_validate(
        {
            "name": "Prior",
            "years": 8,
            "seed": seed,
            "timezone": site.timezone,
            "site": {
                "turbines": turbines,
                "rated_power_kw": site.turbines["rated_power_kw"].mean(),
                "distance_km": min(travel_hours(site.turbines, settings), longest_h) * CREW_VESSEL_KMH,
                "power_curve": power_curve,
            },
            "day_shift": {"start": settings.day_start, "end": settings.day_end, "technicians": max(turbines // 3, 6)},
            "crew_vessels": {"count": math.ceil(turbines / 25), "wave_limit_m": settings.day_wave_limit_m},
            "failures": _PUBLISHED_FAILURES,
        }
    )


def site_of(history: History) -> ReplayedFarm:
    """The farm's weekly totals are shared equally among its turbines, which is all that the replay needs of them."""
    scenario, origin = history.scenario, history.weather.index[0]
    farm, jobs = scenario.site, history.jobs

    def times(hours: pd.Series) -> pd.Series:
        return origin + pd.to_timedelta(hours, "h")

    visits = (
        history.visits[history.visits["is_failure"] & history.visits["vessel"].str.startswith("crew ")]
        .join(jobs[["raised_h", "done_h"]], on="job")
        .dropna()
    )
    columns = {"raised_h": "failed_at", "done_h": "restarted_at", "start_h": "work_from", "end_h": "work_to"}
    hourly = history.hourly()
    potential = power_share(farm.power_curve, history.weather["wind_speed_ms"].to_numpy())
    totals = pd.DataFrame(
        {
            "technical_up_h": hourly["observed_h"] - hourly["down_h"],
            "technical_down_h": hourly["failed_h"],
            "technical_loss_mwh": hourly["failed_h"] * potential * farm.rated_power_kw / 1000,
        }
    )
    weekly = (totals.resample(f"{HOURS_PER_WEEK}h").sum() / farm.turbines).rename_axis("started_at").reset_index()
    turbines = pd.DataFrame(
        {"rated_power_kw": farm.rated_power_kw, "distance_to_port_km": farm.distance_km},
        pd.RangeIndex(farm.turbines).astype(str),
    )
    return ReplayedFarm(
        scenario.timezone,
        history.weather.assign(potential_share=potential),
        turbines.assign(
            latitude=0.0,
            longitude=0.0,
            failure_rate=np.bincount(jobs["turbine"][jobs["is_failure"]], minlength=farm.turbines),
        ),
        visits[["technicians"]].assign(
            event_id=visits["job"],
            turbine=visits["turbine"].astype(str),
            **{new: times(visits[old]) for old, new in columns.items()},
        ),
        weekly.assign(ended_at=weekly["started_at"] + pd.Timedelta(weeks=1)).merge(
            pd.DataFrame({"turbine": turbines.index}), how="cross"
        ),
    )
