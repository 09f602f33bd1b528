"""One simulated run of a scenario: what happened, and what it cost."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from uptower.simulation import core
from uptower.simulation.core import SLOTS_PER_H
from uptower.simulation.plan import hours_of, length_h, make_plan, new_fleet
from uptower.simulation.scenario import Points, Scenario
from uptower.simulation.weather import COLUMNS, WeatherSource
from uptower.support.arrays import Floats
from uptower.support.conventions import HOURS_PER_YEAR

HOURS_PER_WEEK = 168


def power_share(curve: Points, wind_ms: Floats) -> Floats:
    """Nothing below the curve's first wind speed, or above its last."""
    speeds, shares = np.array(curve, float).T
    return np.asarray(np.interp(wind_ms, speeds, shares, left=0, right=0))


@dataclass(frozen=True)
class History:
    """Times are hours from midnight UTC on the scenario's first day, and turbines are numbered from 0.

    `jobs`: turbine, task, is_failure, raised_h, done_h. `visits`: job, turbine, task, is_failure, period, is_night,
    vessel, start_h, end_h, technicians. `postings`: the visit and technician of each place in a team.
    """

    scenario: Scenario
    weather: pd.DataFrame
    frailty: Floats
    jobs: pd.DataFrame
    visits: pd.DataFrame
    postings: pd.DataFrame
    charters: pd.DataFrame
    waiting_h: dict[str, float]
    night_shifts: int
    wears_out_h: pd.DataFrame
    """When each turbine's present parts will wear out."""

    @cached_property
    def stops(self) -> pd.DataFrame:
        """job, turbine, task, is_failure, start_h, end_h. Scheduled work stops a turbine only while a crew is on it."""
        failed = self.jobs[self.jobs["is_failure"]].reset_index()
        failed = failed.assign(start_h=failed["raised_h"], end_h=failed["done_h"].fillna(length_h(self.scenario)))
        columns = ["job", "turbine", "task", "is_failure", "start_h", "end_h"]
        parts = [failed[columns], self.visits.loc[~self.visits["is_failure"], columns]]
        return pd.concat([part for part in parts if len(part)] or parts[:1]).sort_values(
            ["start_h", "turbine"], ignore_index=True
        )

    def hourly(self) -> pd.DataFrame:
        """The farm's turbine-hours and energy in each hour."""
        site, hours = self.scenario.site, length_h(self.scenario)
        potential = power_share(site.power_curve, self.weather["wind_speed_ms"].to_numpy()) * site.rated_power_kw / 1000
        failed, down = (_covered(stops, hours) for stops in (self.stops[self.stops["is_failure"]], self.stops))
        columns = {"observed_h": site.turbines, "down_h": down, "failed_h": failed}
        energy = {"potential_mwh": site.turbines * potential, "lost_energy_mwh": down * potential}
        return pd.DataFrame(columns | energy, self.weather.index)

    def weeks(self) -> pd.DataFrame:
        """Whole weeks from the first day."""
        hourly = self.hourly()
        weeks = hourly.groupby(np.arange(len(hourly)) // HOURS_PER_WEEK).sum()[: len(hourly) // HOURS_PER_WEEK]
        return weeks.assign(week=hourly.index[::HOURS_PER_WEEK][: len(weeks)], **_availabilities(weeks))

    def totals(self) -> dict[str, float]:
        """Availabilities, and all else per year."""
        scenario, total, end_h = self.scenario, self.hourly().sum(), length_h(self.scenario)
        vessels, visits = scenario.crew_vessels, self.visits
        done = self.jobs[self.jobs["done_h"].notna()]
        sailings = visits[visits["vessel"].str.startswith("crew ")].drop_duplicates(["period", "vessel"])
        costs = {
            "cost_parts": sum(
                scenario.tasks[name].parts_cost * count for name, count in done["task"].value_counts().items()
            ),
            "cost_technicians": scenario.day_shift.technicians
            * scenario.day_shift.cost_per_technician_year
            * end_h
            / HOURS_PER_YEAR,
            "cost_night_shifts": self.night_shifts * scenario.night_shift.cost_per_night if scenario.night_shift else 0,
            "cost_crew_vessels": vessels.count * vessels.day_rate * end_h / 24,
        }
        use = {"crew_vessel_sailings": len(sailings)}
        for name, terms in scenario.charters.items():
            hires = self.charters[(self.charters["charter"] == name) & (self.charters["start_h"] < end_h)]
            use[f"charter_days_{name}"] = days = (hires["end_h"].clip(upper=end_h) - hires["start_h"]).sum() / 24
            costs[f"cost_charter_{name}"] = days * terms.day_rate + len(hires) * terms.mobilisation_cost
        repair_h = (visits["end_h"] - visits["start_h"])[visits["is_failure"]].sum()
        waiting = {f"waiting_h_{cause}": hours for cause, hours in self.waiting_h.items()}
        yearly = {
            "failures": self.jobs["is_failure"].sum(),
            "lost_energy_mwh": total["lost_energy_mwh"],
            "lost_revenue": total["lost_energy_mwh"] * scenario.price_per_mwh,
            "cost_total": sum(costs.values()),
            **costs,
            **use,
            "repair_h": repair_h,
            "waiting_h_dispatch": total["failed_h"] - repair_h - sum(waiting.values()),
            **waiting,
        }
        return {
            **_availabilities(total),
            **{f"{name}_per_year": float(value) * HOURS_PER_YEAR / end_h for name, value in yearly.items()},
            "crew_vessel_use": (~sailings["is_night"]).sum() / (vessels.count * end_h / 24),
            "scheduled_jobs_left": float((self.jobs["done_h"].isna() & ~self.jobs["is_failure"]).sum()),
        }


def _availabilities(totals: pd.DataFrame | pd.Series) -> dict[str, float]:
    return {
        "availability_time": 1 - totals["down_h"] / totals["observed_h"],
        "availability_energy": 1 - totals["lost_energy_mwh"] / np.maximum(totals["potential_mwh"], 1e-12),
    }


def _covered(spans: pd.DataFrame, hours: int) -> Floats:
    """How many hours of the spans lie in each hour."""
    change = np.zeros(hours + 2)
    for name, sign in (("start_h", 1), ("end_h", -1)):
        part, hour = np.modf(spans[name].to_numpy(float))
        np.add.at(change, hour.astype(int), sign * (1 - part))
        np.add.at(change, hour.astype(int) + 1, sign * part)
    return np.maximum(np.cumsum(change)[:hours].round(9), 0)


def simulate(scenario: Scenario, replication: int = 0, record: pd.DataFrame | None = None) -> History:
    """Scenarios with one seed meet the same weather, frailties and failures in the same replication."""
    return simulate_in(WeatherSource(scenario.weather, record), scenario, replication)


def simulate_in(source: WeatherSource, scenario: Scenario, replication: int) -> History:
    for_weather, for_frailty, for_failures = np.random.default_rng([scenario.seed, replication]).spawn(3)
    times, hours, spread = hours_of(scenario), length_h(scenario), scenario.hazard.frailty_sd
    weather = source.series(times, replication, for_weather)
    frailty = np.exp(spread * for_frailty.standard_normal(scenario.site.turbines) - spread**2 / 2)
    plan = make_plan(scenario, weather, frailty, int(for_failures.integers(2**62)))
    fleet = new_fleet(scenario.site.turbines, len(scenario.tasks))
    for number, task in enumerate(scenario.failures.values()):
        if task.years_left:
            lives = task.years_left[replication % len(task.years_left)]
            fleet.worn_at[: len(lives), number] = HOURS_PER_YEAR * np.array(lives[: scenario.site.turbines])
    job_rows, visit_rows, posting_rows, charter_rows, waited = core.run(plan, fleet)

    def frame(rows: list[tuple[float, ...]], *columns: str) -> pd.DataFrame:
        return pd.DataFrame(rows, columns=columns)[1:].copy()

    jobs = frame(job_rows, "turbine", "task", "raised_h").rename_axis("job")
    visits = frame(visit_rows, "job", "period", "vessel", "start_h", "end_h", "is_last").rename_axis("visit")
    jobs["is_failure"] = jobs["task"] < len(scenario.failures)
    visits["technicians"] = plan.task_crew[jobs["task"].loc[visits["job"]]]
    jobs["task"] = np.array(list(scenario.tasks), object)[jobs["task"]]
    visits[["start_h", "end_h"]] /= SLOTS_PER_H
    jobs["done_h"] = visits[visits.pop("is_last")].set_index("job")["end_h"].reindex(jobs.index)
    # The core numbers crew vessels from 0 up, and charters from -1 down.
    vessels = [f"crew {number + 1}" for number in range(scenario.crew_vessels.count)] + list(scenario.charters)[::-1]
    visits["vessel"] = np.array(vessels, object)[visits["vessel"]]
    visits["is_night"] = visits["period"] % 2 == 1
    charters = frame(charter_rows, "charter", "start_h", "end_h")
    charters["charter"] = np.array(list(scenario.charters), object)[charters["charter"]]
    is_night_shift = (plan.period_crews[1::2, 1] > 0) & (plan.period_slots[1::2, 0] < hours * SLOTS_PER_H)
    return History(
        scenario=scenario,
        weather=pd.DataFrame(weather[:hours], times[:hours], COLUMNS),
        frailty=frailty,
        jobs=jobs,
        visits=visits.join(jobs[["turbine", "task", "is_failure"]], on="job"),
        postings=frame(posting_rows, "visit", "technician"),
        charters=charters,
        waiting_h=dict(zip(core.WAITING_CAUSES, waited, strict=True)),
        night_shifts=int(is_night_shift.sum()),
        wears_out_h=pd.DataFrame(fleet.worn_at, columns=list(scenario.tasks)),
    )
