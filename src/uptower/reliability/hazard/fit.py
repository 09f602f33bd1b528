"""Fits the hazard model, and reads effects, frailties, forecasts and PSIS-LOO from its posterior."""

import warnings
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from uptower.reliability.hazard import model
from uptower.reliability.hazard.design import Design, HazardSpec
from uptower.support.arrays import Floats
from uptower.support.sampling import Convergence, Posterior, sample, summarise, thinned

_DRAWS_USED = 1000


class Loo(NamedTuple):
    """By observation."""

    elpd: Floats
    pareto_k: Floats


def fit_hazard(rows: pd.DataFrame, spec: HazardSpec | None = None, seed: int = 1) -> "HazardFit":
    """Samples the model of the gaps in `rows`, whose columns `spec` names."""
    design = Design(rows.reset_index(drop=True), spec or HazardSpec())

    def derive(raw: dict[str, Floats]) -> dict[str, Floats]:
        draws = [
            model.parameters(np, design.data, dict(zip(raw, draw, strict=True)))
            for draw in zip(*raw.values(), strict=True)
        ]
        values = {
            name: np.array([draw[name] for draw in draws])
            for name in ("coefficients", "shape", "steps", "frailty_scale")
        }
        slopes = values["coefficients"][:, 1 : 1 + len(design.terms)]
        return {
            "intercept": values["coefficients"][:, 0] - slopes @ design.means - values["shape"] * design.log_scale,
            "slopes": slopes,
            "shape": values["shape"],
            "frailty_variance": model.frailty_variance(design.data, values),
            "spline_steps": values["steps"],
        }

    return HazardFit(
        design, sample(model.build, design.data, derive, seed, design.spec, {"slopes": design.terms}), seed
    )


def centred(design: Design, intercept: float, slopes: Floats, shape: float) -> Floats:
    return np.array([intercept + slopes @ design.means + shape * design.log_scale, *slopes])


def log_likelihood(design: Design, intercept: float, slopes: Floats, shape: float, frailty_variance: float) -> float:
    """With the frailty integrated out, and any splines level."""
    data = design.data
    coefficients = centred(design, intercept, slopes, shape)
    steps = np.zeros_like(design.data["score"])
    by_unit = np.bincount(data["point_unit"], model.point_hazards(np, data, coefficients, shape, steps))
    frailties = model.frailty_term(
        np, special.gammaln, data["unit_events"], by_unit, frailty_variance + model.LEAST_VARIANCE
    )
    return float(model.event_term(np, data, coefficients, shape, steps) + frailties.sum())


@dataclass(frozen=True)
class HazardFit:
    """A fitted hazard model: its effects, frailties and forecasts, with the sampler's diagnostics."""

    design: Design
    posterior: Posterior
    seed: int

    @property
    def diagnostics(self) -> Convergence:
        return self.posterior.diagnostics

    def effects(self) -> pd.DataFrame:
        """term, mean, low, high. Covariates are log hazard ratios, and `frailty_sd` is the sd of the log frailty."""
        draws, design = self.posterior.draws, self.design
        terms = {"intercept": draws["intercept"], "shape": draws["shape"]}
        if design.spec.unit:
            terms["frailty_variance"] = draws["frailty_variance"]
            terms["frailty_sd"] = np.sqrt(special.polygamma(1, 1 / draws["frailty_variance"]))
        terms |= dict(zip(design.terms[: len(design.terms) - len(design.splines)], draws["slopes"].T, strict=False))
        return summarise(np.column_stack(list(terms.values()))).set_axis(pd.Index(terms, name="term")).reset_index()

    def log_ratio(self, effect: str, times: Floats) -> Floats:
        """By draw and time: a spline's log hazard ratio against a gap of the same age that follows other work."""
        draws, design = self.posterior.draws, self.design
        level = draws["slopes"][:, design.terms.index(f"level_{effect}"), None]
        steps = draws["spline_steps"][:, list(design.splines).index(effect)]
        return np.asarray(level + steps @ design.splines[effect].basis(times).T)

    def frailty_draws(self) -> Floats:
        """By draw and unit, in the order of `design.units`."""
        size, rate = self._frailty_posterior
        return np.random.default_rng(self.seed).gamma(size[:, :-1], 1 / rate[:, :-1])

    def failure_probability(self, rows: pd.DataFrame) -> Floats:
        """By draw and observation, in order of appearance: the chance of an event from its entry to its end.

        Each draw has its own frailty, so the spread of the draws is all that is unknown of that chance.
        """
        observation, first = self._observations(rows)
        size, rate = self._frailty_posterior
        frailty = np.random.default_rng(self.seed).gamma(size, 1 / rate)[:, self.design.unit(rows)[first]]
        points = self.design.points(rows)
        return -np.expm1(-frailty * self._hazards(points, observation[points["point_row"]]))

    def loo(self) -> Loo:
        """Leaves out one gap at a time. With the frailty integrated out, a unit's gaps are not independent, so each is
        judged given that unit's others: leaving out whole units would ask another question."""
        import arviz as az

        design, data = self.design, self.design.data
        observation, first = self._observations(design.rows)
        hazard = self._hazards(data, observation[data["point_row"]])
        size, rate = (values[:, design.unit(design.rows)[first]] for values in self._frailty_posterior)
        events = np.flatnonzero(design.events)
        size[:, observation[events]] -= 1
        pointwise = size * np.log1p(-hazard / rate)
        coefficients, shape, steps = (np.array(values) for values in zip(*self._draws, strict=True))
        log_time = np.log(design.exit[events])
        log_hazard = (
            coefficients @ design.matrix(design.rows)[events].T
            + steps.reshape(len(steps), -1) @ design.event_basis()[events].T
        )
        log_hazard += np.log(shape)[:, None] + shape[:, None] * (log_time - design.log_scale) - log_time
        pointwise[:, observation[events]] += log_hazard + np.log(size / rate)[:, observation[events]]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", RuntimeWarning)
            weights, pareto_k = az.psislw(-pointwise.T)
        return Loo(
            special.logsumexp(weights + pointwise.T, axis=1), np.where(np.ptp(pointwise, axis=0) < 1e-6, 0, pareto_k)
        )

    def _observations(self, rows: pd.DataFrame) -> tuple[Any, Any]:
        """Each row's observation, and each observation's first row."""
        codes = pd.factorize(rows[self.design.spec.gap])[0] if self.design.spec.gap else np.arange(len(rows))
        return codes, np.unique(codes, return_index=True)[1]

    @cached_property
    def _used(self) -> dict[str, Floats]:
        return {name: values[thinned(len(values), _DRAWS_USED)] for name, values in self.posterior.draws.items()}

    @cached_property
    def _draws(self) -> list[tuple[Floats, float, Floats]]:
        columns = (self._used[name] for name in ("intercept", "slopes", "shape", "spline_steps"))
        return [
            (centred(self.design, intercept, slopes, shape), shape, steps)
            for intercept, slopes, shape, steps in zip(*columns, strict=True)
        ]

    def _hazards(self, points: dict[str, Any], into: Any) -> Floats:
        data = self.design.data | points
        return np.array([np.bincount(into, model.point_hazards(np, data, *draw)) for draw in self._draws])

    @cached_property
    def _frailty_posterior(self) -> tuple[Floats, Floats]:
        """The gamma's size and rate by draw and unit. A last column, the prior, serves a unit with no history."""
        data, size = self.design.data, 1 / self._used["frailty_variance"][:, None]
        hazard = self._hazards(data, data["point_unit"])
        return size + np.append(data["unit_events"], 0), size + np.pad(hazard, ((0, 0), (0, 1)))
