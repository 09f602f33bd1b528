"""Turns a farm's own results into parts of a scenario."""

from typing import Any

import pandas as pd
from scipy import stats

from uptower.errors import NotEnoughData
from uptower.simulation.scenario import Points

WORN = "worn_"


def failures_of(events: pd.DataFrame, running_years: float, heavy_vessel: str) -> dict[str, dict[str, Any]]:
    """One class per assembly, one for jack-up work, and one for each part that a stop `replaces`.

    A class with no timed repair takes the farm's mean; one with no head count takes two technicians.
    """
    hours = events["active_repair_h"].where(events["is_repair_time_known"].eq(True) & (events["active_repair_h"] > 0))
    if hours.isna().all():
        raise NotEnoughData(
            "The farm has no failure with a known repair time. Give it `transfers`, timed `work_orders` or "
            "`visit_codes`, or leave `failures` out of `from_farm.take`."
        )
    names = events["assembly"].fillna("unassigned").mask(events["has_jack_up"].eq(True), "jack_up_work")
    names = (WORN + events["replaces"]).fillna(names) if "replaces" in events else names
    return {
        name: {
            "per_year": len(of_mode) / running_years,
            "hours": of_mode["hours"].mean() if of_mode["hours"].notna().any() else hours.mean(),
            "technicians": round(of_mode["technicians"].mean()) if of_mode["technicians"].notna().any() else 2,
            "parts_cost": of_mode["material_cost"].fillna(0).mean(),
            "vessel": heavy_vessel if name == "jack_up_work" or name.startswith(WORN) else "crew",
        }
        for name, of_mode in events.assign(hours=hours).groupby(names)
    }


def with_lives(
    failures: dict[str, dict[str, Any]], draws: pd.DataFrame, wear: pd.DataFrame, heavy_vessel: str
) -> dict[str, dict[str, Any]]:
    """Makes each component of `wear_years` wear out as the year ahead has it. `draws` is `life_draws`.

    One that has never been replaced takes the hours and the team of a jack-up job, else those of the longest repair.
    """
    usual = failures.get("jack_up_work") or max(failures.values(), key=lambda task: task["hours"])
    worn = {}
    for (name, model), rows in wear[wear["from_year"] < wear["to_year"]].groupby(["component", "model"]):
        own, totals = (
            draws[(draws["component"] == name) & (draws["model"] == model)],
            rows.set_index("measure")["expected"],
        )
        shape, _, scale = stats.weibull_min.fit(own["next_life_years"].clip(lower=0.01), floc=0)
        task = failures.get(f"{WORN}{name}", usual | {"vessel": heavy_vessel})
        worn[f"{WORN}{name}"] = task | {
            "per_year": 1 / stats.weibull_min.mean(shape, scale=scale),
            "life_shape": min(max(shape, 0.2), 20),
            "parts_cost": totals.get("cost", 0) / (totals["replacements"] or 1),
            "years_left": own.pivot(index="draw", columns="turbine", values="rul_years").round(3).to_numpy().tolist(),
        }
    return failures | worn


def power_curve_of(curves: pd.DataFrame) -> Points:
    """The farm's mean curve on the weather's wind speed, since that is what a simulation has; else on the nacelle's."""
    for method in ("farm_weather_curve", "power_curve"):
        curve = curves[curves["method"] == method].groupby("wind_speed_ms")["power_share"].mean().clip(0, 1)
        if len(curve) > 1 and curve.max() > 0.7:
            return [(float(wind), float(share)) for wind, share in curve.items()]
    raise NotEnoughData("The farm's SCADA gives no power curve up to rated power. It needs power and wind speed.")
