"""The simulated condition of components: faults that show in signals before they fail, and wear that inspections see."""

from typing import Any

import numpy as np
import pandas as pd

from uptower.simulation.history import History
from uptower.simulation.plan import length_h
from uptower.support.arrays import Floats

# For each component and agent: the share of faults that the agent sees, and its false episodes per turbine-year.
AGENTS = {
    "gearbox": {"oil_particles": (0.75, 0.05), "vibration": (0.5, 0.15), "temperature": (0.4, 0.2)},
    "generator": {"temperature": (0.7, 0.1), "vibration": (0.45, 0.15)},
    "main_bearing": {"temperature": (0.8, 0.05)},
}
CRITICAL_CRACK_MM = 20.0
# Findings on a bearing, and the damage from which each holds.
_FINDINGS = {"No damage": 0.0, "Micro pitting": 0.2, "Debris damage": 0.4, "Edge loading": 0.6, "Cage damage": 0.8}
_DRIFTS = {"turbine": int, "component": object, "agent": object}
_DRIFTS |= {"start_h": float, "peak_h": float, "end_h": float, "size": float, "is_real": bool}
_LIVES = {"turbine": int, "component": object, "fitted_h": float, "fails_h": float, "first_damage": float}


def failures_of(history: History, component: str) -> pd.DataFrame:
    failures = history.scenario.failures.items()
    tasks = [name for name, task in failures if task.assembly == component and task.shows_in_signals]
    return history.jobs[history.jobs["task"].isin(tasks)]


def draw_drifts(history: History, chance: np.random.Generator) -> pd.DataFrame:
    """Each spell in which a signal drifts."""
    rows, hours, turbines = [], length_h(history.scenario), history.scenario.site.turbines
    for component, agents in AGENTS.items():
        failures = failures_of(history, component).fillna({"done_h": hours})
        for agent, (sees, false_per_year) in agents.items():
            for job in failures[chance.random(len(failures)) < sees].itertuples():
                start_h, size = job.raised_h - 24 * chance.uniform(15, 60), chance.uniform(0.7, 1.4)
                rows.append((job.turbine, component, agent, start_h, job.raised_h, job.done_h, size, True))
            for _ in range(chance.poisson(false_per_year * turbines * hours / 8760)):
                start_h = chance.uniform(0, hours)
                end_h, size = start_h + 24 * chance.uniform(5, 20), chance.uniform(0.3, 0.8)
                rows.append((chance.integers(turbines), component, agent, start_h, end_h, end_h, size, False))
    return pd.DataFrame(rows, columns=list(_DRIFTS)).astype(_DRIFTS)


def drift(drifts: pd.DataFrame, turbine: int, component: str, agent: str, hours: Floats) -> Floats:
    """From 0 for a healthy signal to about 1 at a failure."""
    total = np.zeros_like(hours)
    part_drifts = drifts[
        (drifts["turbine"] == turbine) & (drifts["component"] == component) & (drifts["agent"] == agent)
    ]
    for spell in part_drifts.itertuples():
        during = slice(*np.searchsorted(hours, [spell.start_h, spell.end_h]))
        total[during] += spell.size * np.minimum((hours[during] - spell.start_h) / (spell.peak_h - spell.start_h), 1)
    return total


def draw_lives(history: History, chance: np.random.Generator) -> pd.DataFrame:
    """Each life of a part that wears out."""
    rows = []
    for name, task in history.scenario.failures.items():
        if task.life_shape and task.per_year and task.assembly:
            jobs = history.jobs[history.jobs["task"] == name]
            for turbine in range(history.scenario.site.turbines):
                turbine_jobs = jobs[jobs["turbine"] == turbine]
                for fitted_h, fails_h in zip(
                    [0, *turbine_jobs["done_h"]],
                    [*turbine_jobs["raised_h"], history.wears_out_h[name][turbine]],
                    strict=True,
                ):
                    rows.append((turbine, task.assembly, fitted_h, fails_h, chance.lognormal(np.log(0.04), 0.3)))
    return pd.DataFrame(rows, columns=list(_LIVES)).astype(_LIVES).dropna()


def inspection_rows(
    history: History, drifts: pd.DataFrame, lives: pd.DataFrame, chance: np.random.Generator
) -> pd.DataFrame:
    """Statutory inspections measure wear: blades crack by Paris's law, other parts degrade exponentially. Half of the
    drifts get a look that confirms or clears them."""
    names = [name for name, task in history.scenario.scheduled.items() if task.kind == "inspection"]
    looks = history.jobs[history.jobs["task"].isin(names)].dropna().merge(lives, on="turbine")
    looks = looks[(looks["fitted_h"] <= looks["done_h"]) & (looks["done_h"] < looks["fails_h"])]
    spent = (looks["done_h"] - looks["fitted_h"]) / (looks["fails_h"] - looks["fitted_h"])
    damage = looks["first_damage"] ** (1 - spent) * chance.lognormal(0, 0.1, len(looks))
    crack_mm = CRITICAL_CRACK_MM * ((1 - spent) * looks["first_damage"] ** -0.5 + spent) ** -2
    is_crack = looks["component"] == "blades"
    measured = looks[["turbine", "component"]].assign(
        time_h=looks["done_h"],
        finding=pd.cut(damage, [*_FINDINGS.values(), np.inf], labels=list(_FINDINGS), right=False)
        .astype(object)
        .mask(is_crack),
        crack_mm=(crack_mm + chance.normal(0, 0.5, len(looks))).clip(lower=0).round(1).where(is_crack),
    )
    spells = drifts.drop_duplicates(["turbine", "component", "peak_h"])
    spells = spells[chance.random(len(spells)) < 0.5]
    checked = spells[["turbine", "component"]].assign(time_h=spells["peak_h"] - 48, fault_confirmed=spells["is_real"])
    return pd.concat([measured, checked]).sort_values("time_h", kind="stable").query("time_h > 0")


def component_settings() -> dict[str, Any]:
    """The `components` block that reads these signals and inspections."""
    return {
        "gearbox": {
            "temperature": ["gearbox_bearing_temp_c"],
            "oil_particles": ["gearbox_oil_particles"],
            "vibration": ["gearbox_vibration_level"],
            "costs": {"inspection": 3000, "repair": 15_000, "failure": 60_000},
        },
        "generator": {
            "temperature": ["generator_winding_temp_c"],
            "vibration": {"signals": ["generator_vibration_mm_s"], "kind": "trend"},
            "costs": {"inspection": 3000, "repair": 12_000, "failure": 50_000},
        },
        "main_bearing": {
            "temperature": {"signals": ["main_bearing_temp_c"], "trip_at": 55},
            "fleet": {},
            "costs": {"inspection": 4000, "repair": 300_000, "failure": 900_000},
        },
        "blades": {
            "crack_growth": {"mtbf_years": 9},
            "costs": {"inspection": 4000, "repair": 120_000, "failure": 600_000},
        },
    }
