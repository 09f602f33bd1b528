"""The exponential model with its scale and shape both uncertain and pooled over the fleet.

With u = age / life, log D = -depth * (1 - u) * (1 + bend * u). So the scale is exp(-depth), and the shape depth / life.
Each part has its own life (log-logistic) and depth (lognormal). The fleet shares a bend, which is 0 for the paper's
exponential and above it for damage that gathers pace, as cracks do. `xp` is NumPy or PyTensor.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from uptower.farm.life_models import Fleet
from uptower.prognostics.lives import Life, Observation

LEAST_NOISE = 0.003
_NOTHING = 1e-30
_UNSEEN = 0.02
"""A reading below this says only that the damage is too small to measure."""
# The median of each positive parameter's lognormal prior, and the sd of its log. Noises are logistic scales.
PRIORS = {
    "life_spread": (0.2, 0.6),
    "depth": (3.0, 0.7),
    "depth_spread": (0.15, 0.8),
    "noise": (0.06, 0.6),
    "signal_noise": (0.06, 0.6),
}


def bounds(seen: Observation, settings: Fleet) -> tuple[float, float] | None:
    """What an observation says of the degradation: a band, or the same value twice."""
    if seen.signal is not None:
        value = (seen.signal - settings.signal_when_new) / (settings.signal_at_failure - settings.signal_when_new)
        return value, value
    reading = (
        seen.crack_mm / settings.critical_mm if seen.crack_mm is not None and settings.critical_mm else seen.degradation
    )
    return seen.band if reading is None else (0, _UNSEEN) if reading < _UNSEEN else (reading, reading)


def arrays(lives: Sequence[Life], settings: Fleet) -> dict[str, Any]:
    rows = [
        (number, seen.age, seen.signal is not None, *band)
        for number, life in enumerate(lives)
        for seen in life.observations
        if (band := bounds(seen, settings))
    ]
    unit, age, is_signal, low, high = np.array(rows, float).reshape(-1, 5).T
    is_reading = (low == high) & (is_signal == 0)
    telling = np.bincount(unit.astype(int), is_reading / 2 + (low > 0.15), len(lives))
    return {
        "unit": unit.astype(np.int64),
        "age": age,
        "is_signal": is_signal,
        "is_band": (low < high).astype(float),
        "low": np.where(is_signal, low, np.log(np.maximum(low, _NOTHING))),
        "high": np.where(is_signal, high, np.log(np.maximum(high, _NOTHING))),
        "life_age": np.array([max(life.age, 0.01) for life in lives]),
        "is_failed": np.array([life.end == "failed" for life in lives], float),
        "is_centred": (telling >= 1).astype(float),
        "depth_sureness": 40 * (1 + np.minimum(telling, 5)),
        "log_prior_life": np.array(np.log(settings.life_years or 20)),
    }


def _softplus(xp: Any, value: Any) -> Any:
    """Clipped, because the gradient of PyTensor's own is NaN under JAX for large values."""
    return xp.log1p(xp.exp(xp.clip(value, -40, 40))) + xp.maximum(value - 40, 0)


def logistic_log_density(xp: Any, score: Any) -> Any:
    return -score - 2 * _softplus(xp, -score)


def log_damage(age: Any, life: Any, depth: Any, bend: Any) -> Any:
    return -depth * (1 - age / life) * (1 + bend * age / life)


def scores(xp: Any, data: Any, log_d: Any, fleet: Any) -> tuple[Any, Any, Any]:
    """Each observation's noise, and how many times that its lower and upper bounds lie above the path."""
    noise = xp.where(data["is_signal"], fleet["signal_noise"], fleet["noise"]) + LEAST_NOISE
    path = xp.where(data["is_signal"], xp.exp(log_d), log_d)
    return noise, (data["low"] - path) / noise, (data["high"] - path) / noise


def observation_log_likelihood(xp: Any, data: Any, log_d: Any, fleet: Any) -> Any:
    noise, low, high = scores(xp, data, log_d, fleet)
    in_band = -_softplus(xp, low) - _softplus(xp, -high) + xp.log(-xp.expm1(low - high - (1 - data["is_band"])))
    return xp.where(data["is_band"], in_band, logistic_log_density(xp, low) - xp.log(noise))


def fleet_parameters(xp: Any, data: Any, raw: Any) -> dict[str, Any]:
    """From standard normal coordinates."""
    fleet = {name: median * xp.exp(spread * raw[f"raw_{name}"]) for name, (median, spread) in PRIORS.items()}
    return fleet | {
        "median_life": xp.exp(data["log_prior_life"] + raw["raw_median_life"]),
        "bend": xp.tanh(raw["raw_bend"] / 2),
    }


def part_parameters(xp: Any, data: Any, raw: Any, fleet: Any) -> tuple[Any, Any, Any]:
    """Each part's life and depth, and the log density of its raw coordinates, with its failure or survival.

    A part with telling readings is sampled by its remaining life. Any other is sampled by its place in the fleet's
    distribution beyond its age. Each mixes badly where the other mixes well.
    """
    centre = xp.log(fleet["median_life"])
    spread = fleet["life_spread"]
    log_age = xp.log(data["life_age"])
    place = raw["raw_life"]
    lived = (log_age - centre) / spread
    beyond = _softplus(xp, lived) + _softplus(xp, place)
    by_place = centre + spread * (beyond + xp.log(-xp.expm1(-beyond)))
    by_rest = log_age + _softplus(xp, place)
    log_life = xp.where(data["is_failed"], log_age, xp.where(data["is_centred"], by_rest, by_place))
    density = logistic_log_density(xp, (log_life - centre) / spread) - xp.log(spread)
    running = xp.where(
        data["is_centred"], density - _softplus(xp, -place), logistic_log_density(xp, place) - _softplus(xp, lived)
    )
    log_density = xp.where(data["is_failed"], density - place**2 / 2, running)
    left = (1 + fleet["depth_spread"] ** 2 * data["depth_sureness"]) ** -0.5  # the share that its readings leave open
    score = left * raw["raw_depths"]
    depth = fleet["depth"] * xp.exp(fleet["depth_spread"] * score)
    return xp.exp(log_life), depth, log_density + xp.log(left) - score**2 / 2


def build(data: Any) -> None:
    import pymc as pm
    import pytensor.tensor as pt

    parts = len(data["life_age"].data)
    raw = {f"raw_{name}": pm.Normal(f"raw_{name}") for name in (*PRIORS, "median_life", "bend")}
    raw |= {"raw_life": pm.Flat("raw_life", shape=parts), "raw_depths": pm.Flat("raw_depths", shape=parts)}
    fleet = fleet_parameters(pt, data, raw)
    life, depth, log_density = part_parameters(pt, data, raw, fleet)
    pm.Potential("lives", log_density.sum())
    if len(data["age"].data):
        log_d = log_damage(data["age"], life[data["unit"]], depth[data["unit"]], fleet["bend"])
        pm.Potential("observations", observation_log_likelihood(pt, data, log_d, fleet).sum())
