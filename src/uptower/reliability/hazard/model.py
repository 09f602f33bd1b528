"""The likelihood and the PyMC model. `xp` is NumPy or PyTensor, so sampling and prediction share one formula.

A gamma frailty with mean 1 integrates out in closed form. Each spline is integrated once on a shared grid, and looked up.
"""

from typing import Any

import numpy as np

from uptower.reliability.hazard.design import STEPS

LEAST_VARIANCE = 1e-7


def point_hazards(xp: Any, data: Any, coefficients: Any, shape: Any, steps: Any) -> Any:
    """Each point's signed cumulative hazard, before frailty."""
    powers = xp.exp(shape * data["log_grid"])
    pieces = powers - xp.concatenate([xp.zeros(1), powers[:-1]])
    ratios = xp.exp((data["basis"] * steps[:, None, :]).sum(axis=2))
    log_mean_ratio = xp.log(xp.cumsum(ratios * pieces, axis=1) / powers)
    table = xp.concatenate([xp.zeros_like(powers), log_mean_ratio.ravel()])
    slopes = table[1:] - table[:-1]
    looked_up = table[data["point_below"]] + slopes[data["point_below"]] * data["point_part"]
    linear = (data["cells"] * coefficients).sum(axis=1)[data["point_cell"]]
    return data["point_sign"] * xp.exp(linear + shape * data["point_log_time"] + looked_up)


def frailty_term(xp: Any, gammaln: Any, events: Any, hazard: Any, variance: Any) -> Any:
    """The log of E[z^events * exp(-z * hazard)] for a gamma z."""
    size = 1 / variance
    return (
        gammaln(size + events)
        - gammaln(size)
        + events * xp.log(variance)
        - (size + events) * xp.log1p(variance * hazard)
    )


def event_term(xp: Any, data: Any, coefficients: Any, shape: Any, steps: Any) -> Any:
    """The sum of the log hazards at the events, before frailty."""
    linear = (data["event_covariates"] * coefficients).sum() + (data["event_basis"] * steps.ravel()).sum()
    return (
        linear + data["unit_events"].sum() * xp.log(shape) + shape * data["event_log_time"] - data["event_log_raw_time"]
    )


def parameters(xp: Any, data: Any, raw: Any) -> dict[str, Any]:
    """From the sampler's coordinates, which are near standard normal, to the model's.

    Each step is centred on its approximate posterior given the random walk's scale. That avoids the funnel of a centred
    walk where the data is weak, and of a non-centred one where it is strong.
    """
    step_sd = xp.exp(raw["log_step_sd"])[:, None]
    step_scale = (data["information"] + step_sd**-2) ** -0.5
    free_shape = xp.exp(data["log_shape_start"] + data["log_shape_scale"] * raw["raw_shape"])
    return {
        "coefficients": data["coefficient_start"] + (data["coefficient_scale"] * raw["raw_coefficients"]).sum(axis=1),
        "free_shape": free_shape,
        "shape": free_shape ** data["is_weibull"],
        "step_sd": step_sd,
        "step_scale": step_scale,
        "steps": step_scale * (raw["raw_steps"] + step_scale * data["score"]),
        "frailty_scale": xp.log1p(xp.exp(raw["raw_frailty"])) / 10,
    }


def frailty_variance(data: Any, values: dict[str, Any]) -> Any:
    return data["has_frailty"] * values["frailty_scale"] ** 2 + LEAST_VARIANCE


def build(data: Any) -> None:
    """The priors are the thesis's. Each is stated on the model's own parameter, with the Jacobian of its coordinate."""
    import pymc as pm
    import pytensor.tensor as pt

    width, groups = len(data["prior_sd"].data), len(data["score"].data)
    shapes = {"raw_coefficients": (width,), "raw_shape": (), "raw_steps": (groups, STEPS), "raw_frailty": ()}
    raw = {name: pm.Flat(name, shape=shape) for name, shape in shapes.items()}
    raw["log_step_sd"] = pm.Flat("log_step_sd", shape=(groups,), initval=np.full(groups, -2.0))
    values = parameters(pt, data, raw)
    coefficients, shape, steps = values["coefficients"], values["shape"], values["steps"]

    # A spline's column holds its mean level, while the N(0, 1) prior is on its first weight.
    stated = coefficients - (data["first_weight"] * steps.ravel()).sum(axis=1)
    pm.Potential("coefficients_prior", pm.logp(pm.Normal.dist(0, data["prior_sd"]), stated).sum())
    pm.Potential("shape_prior", pm.logp(pm.HalfNormal.dist(1), values["free_shape"]) + pt.log(values["free_shape"]))
    pm.Potential(
        "step_sd_prior", (pm.logp(pm.Exponential.dist(5), values["step_sd"]) + pt.log(values["step_sd"])).sum()
    )
    pm.Potential(
        "steps_prior", (pm.logp(pm.Normal.dist(0, values["step_sd"]), steps) + pt.log(values["step_scale"])).sum()
    )
    pm.Potential(
        "frailty_prior", pm.logp(pm.Exponential.dist(1), values["frailty_scale"]) - pt.softplus(-raw["raw_frailty"])
    )

    hazards = point_hazards(pt, data, coefficients, shape, steps)
    by_unit = pt.zeros_like(data["unit_events"])[data["point_unit"]].inc(hazards)
    frailties = frailty_term(pt, pt.gammaln, data["unit_events"], by_unit, frailty_variance(data, values))
    pm.Potential("likelihood", event_term(pt, data, coefficients, shape, steps) + frailties.sum())
