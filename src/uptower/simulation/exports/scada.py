"""One turbine's simulated 10-minute SCADA."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from uptower.simulation.core import SLOTS_PER_H
from uptower.simulation.exports.condition import drift
from uptower.simulation.exports.restraints import Restraints
from uptower.simulation.history import History, power_share
from uptower.support.arrays import Floats

INTERVAL_S = 600
MEAN_AIR_C, FREEZING_K = 10, 273.15
RATED_WIND_MS, PITCH_PER_MS, FEATHERED_DEG = 12, 2, 88


def _lagged(values: Floats, hours: float) -> Floats:
    keep = np.exp(-1 / (hours * SLOTS_PER_H))
    return np.asarray(lfilter([1 - keep], [1, -keep], values - values[0]) + values[0])


def _wander(chance: np.random.Generator, count: int, hours: float) -> Floats:
    """Unit noise that keeps its value for about so many hours."""
    keep = np.exp(-1 / (hours * SLOTS_PER_H))
    return np.asarray(lfilter([np.sqrt(1 - keep**2)], [1, -keep], chance.standard_normal(count)))


@dataclass(frozen=True)
class SiteSignals:
    """What all turbines share."""

    hours: Floats
    wind_ms: Floats
    ambient_c: Floats

    @property
    def density_factor(self) -> Floats:
        """Cold air is worth as much as this many times its speed at the mean temperature."""
        return np.cbrt((FREEZING_K + MEAN_AIR_C) / (FREEZING_K + self.ambient_c))

    @classmethod
    def draw(cls, history: History, count: int, chance: np.random.Generator) -> "SiteSignals":
        hours, wind = np.arange(count) / SLOTS_PER_H, history.weather["wind_speed_ms"].to_numpy()
        day = hours / 24 + history.scenario.start.timetuple().tm_yday
        ambient = (
            MEAN_AIR_C
            - 6 * np.cos(2 * np.pi * (day - 30) / 365.25)
            - np.cos(2 * np.pi * day)
            + 2 * _wander(chance, count, 60)
        )
        gusts = 1 + 0.04 * _wander(chance, count, 0.3)
        return cls(hours, np.interp(hours, np.arange(len(wind)) + 0.4, wind) * gusts, ambient)


@dataclass(frozen=True)
class TurbineScada:
    """Its columns, and the truth in MWh: what the wind held, what each stop lost, what each kind of running loss, and
    the share of energy that a retrofit has added since it was done."""

    columns: dict[str, Floats]
    potential_mwh: float
    stops_mwh: Floats
    running_mwh: dict[str, float]
    gained_share: float


def turbine_scada(
    history: History,
    site: SiteSignals,
    stops: pd.DataFrame,
    drifts: pd.DataFrame,
    restraints: Restraints,
    turbine: int,
    chance: np.random.Generator,
) -> TurbineScada:
    """`stops` has the turbine's own, with `start_s` and `end_s`."""
    count, farm = len(site.hours), history.scenario.site
    edges = np.arange(count + 1) * INTERVAL_S
    wind = site.wind_ms * chance.uniform(0.96, 1.04) * (1 + 0.025 * _wander(chance, count, 0.5))
    as_built = power_share(farm.power_curve, wind * site.density_factor)
    potential_kw = farm.rated_power_kw * np.minimum(as_built * (1 + restraints.gain), np.maximum(as_built, 1))
    is_fitted = np.broadcast_to(restraints.gain, count) > 0
    stop_edges = stops[["start_s", "end_s"]].to_numpy(float)
    stopped_by = np.cumsum(np.diff(stop_edges, axis=1))
    totals = np.stack([stopped_by - np.diff(stop_edges).ravel(), stopped_by], 1).ravel()
    ready_s = INTERVAL_S - np.diff(np.interp(edges, [-1, *stop_edges.ravel()], [0, *totals])).round()
    energy_by = np.concatenate([[0], np.cumsum(potential_kw)]) / SLOTS_PER_H / 1000
    running_losses = {
        kind: lost * ready_s / INTERVAL_S
        for kind, lost in restraints.losses(potential_kw / farm.rated_power_kw).items()
    }
    load = potential_kw / farm.rated_power_kw * ready_s / INTERVAL_S - sum(running_losses.values())
    speed = np.where(load > 0, np.clip(wind * 1.1, 5, 11.5), 0) * ready_s / INTERVAL_S

    def signal(component: str, agent: str) -> Floats:
        return drift(drifts, turbine, component, agent, site.hours)

    def temperature(component: str, idle: float, rise: float, lag_h: float) -> Floats:
        heat = idle + chance.normal(0, 1.5) + 0.6 * site.ambient_c + rise * load + 0.5 * speed
        fault = 14 * signal(component, "temperature") * (speed > 0)
        return _lagged(heat + fault, lag_h) + 0.6 * _wander(chance, count, 30) + chance.normal(0, 0.4, count)

    # Night modes and retrofits leave the wear as it is, and with that all later draws: it is otherwise the same farm.
    wear = (as_built - sum(replace(restraints, night_cap=1).losses(as_built).values())) * ready_s / INTERVAL_S
    particles = np.cumsum(
        chance.poisson((6 * wear + 220 * signal("gearbox", "oil_particles") * (speed > 0)) / SLOTS_PER_H)
    )
    reset_at = np.where(chance.random(count) < 1 / 30_000, particles, 0)
    roughness = 0.6 + 0.35 * _wander(chance, count, 48) + 4 * signal("gearbox", "vibration")
    shaking = (1.5 + load) * (1 + 0.8 * signal("generator", "vibration")) * chance.lognormal(0, 0.08, count)
    columns = {
        "power_kw": load * farm.rated_power_kw,
        "wind_speed_ms": np.abs(wind * (1 + restraints.wind_error) + chance.normal(0, 0.15, count)),
        "ready_s": ready_s,
        "ambient_temp_c": site.ambient_c + chance.normal(0, 0.2, count),
        "rotor_speed_rpm": speed,
        "gearbox_bearing_temp_c": temperature("gearbox", 38, 18, 1.0),
        "generator_winding_temp_c": temperature("generator", 40, 50, 0.7),
        "main_bearing_temp_c": temperature("main_bearing", 20, 8, 3.0),
        "gearbox_vibration_level": np.clip(np.floor(roughness), 0, 5),
        "generator_vibration_mm_s": shaking * (speed > 0),
        "gearbox_oil_particles": (particles - np.maximum.accumulate(reset_at)).astype(float),
    }
    if history.scenario.exports.curtailment:
        columns["setpoint_kw"] = restraints.ordered_cap * farm.rated_power_kw
    if any(spell.pitch_deg for spell in history.scenario.exports.spells):
        above_rated = PITCH_PER_MS * np.maximum(wind - RATED_WIND_MS, 0)
        columns["pitch_deg"] = np.where(ready_s > 0, above_rated + restraints.pitch_error_deg, FEATHERED_DEG)
    return TurbineScada(
        columns,
        energy_by[-1],
        np.diff(np.interp(stop_edges, edges, energy_by)).ravel(),
        {kind: lost.sum() * farm.rated_power_kw / SLOTS_PER_H / 1000 for kind, lost in running_losses.items()},
        potential_kw[is_fitted].sum() / farm.rated_power_kw / as_built[is_fitted].sum() - 1 if is_fitted.any() else 0,
    )
