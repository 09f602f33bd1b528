"""D(t) = scale * exp(shape * t), with failure at 1 and a normal scale (Asgarpour & Sørensen 2018, IJPHM 9, 010)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from uptower.errors import NotEnoughData
from uptower.farm.life_models import Exponential
from uptower.prognostics.fit import with_fits
from uptower.prognostics.lives import Life, Observation, Prognosis, Update, fan_ages, fan_table

CONFIRMS_WITHIN = 0.1
IMPOSSIBLE_SDS = 5
_LEVELS = (np.arange(1001) + 0.5) / 1001


@dataclass(frozen=True)
class ExponentialDegradation:
    """A damage curve that grows exponentially with age, and whose `scale` is uncertain by `scale_sd`."""

    scale: float
    scale_sd: float
    shape: float

    @classmethod
    def from_failure_rate(
        cls, per_year: float, shape: float = 0.7, scale_cov: float = 0.05
    ) -> "ExponentialDegradation":
        """Degradation reaches 1 at the mean time between failures (eq. 2)."""
        scale = float(np.exp(-shape / per_year))
        return cls(scale, scale_cov * scale, shape)

    def scale_at(self, quantile: Any = 0.5) -> Any:
        return np.maximum(self.scale + self.scale_sd * special.ndtri(quantile), self.scale * 1e-3)

    def degradation(self, age: Any, quantile: Any = 0.5) -> Any:
        return np.exp(np.minimum(np.log(self.scale_at(quantile)) + self.shape * age, 0))

    def age_at(self, degradation: float, quantile: Any = 0.5) -> Any:
        return np.log(degradation / self.scale_at(quantile)) / self.shape

    def remaining_life(self, age: float, quantile: Any = 0.5) -> Any:
        """That quantile of the remaining life (eq. 7), and never below 0."""
        return np.maximum(self.age_at(1, 1 - quantile) - age, 0)

    def observed_scale(self, degradation: float, age: float) -> float:
        """Equation 3, with the age that the paper drops."""
        return float(degradation * np.exp(-self.shape * age))

    def updated(self, *observed: tuple[float, float]) -> "ExponentialDegradation":
        """The Normal-Normal update (eq. 4 and 5), from each source's observed scale and its standard deviation."""
        means, sds = np.array([(self.scale, self.scale_sd), *observed]).T
        weights = (sds.min() / sds) ** 2
        return replace(
            self, scale=float(weights @ means / weights.sum()), scale_sd=float(sds.min() / np.sqrt(weights.sum()))
        )

    def after_failure(self, age: float) -> "ExponentialDegradation":
        """Equation 6."""
        return replace(self, shape=float(-np.log(self.scale) / age))

    def inspection_age(self, degradation: float | None = 0.7, rul_years: float | None = 0.5) -> float:
        """The earlier of the thresholds given (eq. 8 and 9)."""
        return float(min(self.age_at(degradation or 1), self.age_at(1) - (rul_years or 0)))


def exponential_prognoses(
    lives: Sequence[Life], settings: Exponential, farm_rate: float | None = None
) -> list[Prognosis]:
    """`lives` are in time order. What one teaches passes to the next on its turbine."""
    rate = settings.failure_rate or farm_rate
    if not rate or settings.shape / rate > 600:
        raise NotEnoughData(
            "It needs a `failure_rate` (above `shape` / 600), or failures of that assembly in the farm's own records."
        )
    prior = ExponentialDegradation.from_failure_rate(rate, settings.shape, settings.scale_cov)
    learnt: dict[str, tuple[ExponentialDegradation, list[Update]]] = {}
    prognoses = []
    for life in lives:
        model, updates = learnt.pop(life.turbine, (prior, []))
        for seen in life.observations:
            if seen.band or seen.degradation is not None:
                model, update = _inspect(model, seen, settings)
                updates.append(update)
        if life.end == "running":
            prognoses.append(_prognosis(life, prior, model, updates, settings))
        elif life.end == "failed" and life.age > 0:
            model = model.after_failure(life.age)
            learnt[life.turbine] = (
                model,
                [Update(0, "predecessor_failed", life.age, np.nan, model.scale, model.scale_sd, model.shape)],
            )
        else:
            learnt[life.turbine] = model, []
    return with_fits(prognoses)


def _inspect(
    model: ExponentialDegradation, seen: Observation, settings: Exponential
) -> tuple[ExponentialDegradation, Update]:
    """The 10% rule. A confirmed prediction raises a work order once it is near the inspection threshold."""
    low, high = seen.band if seen.band and seen.degradation is None else (seen.degradation or 0,) * 2
    value, predicted = (low + high) / 2, float(model.degradation(seen.age))
    sd = (high - low) / np.sqrt(12) or settings.reading_cov * max(value, 0.05)
    scale, scale_sd = model.observed_scale(value, seen.age), model.observed_scale(sd, seen.age)
    surprise = (scale - model.scale) / np.hypot(scale_sd, model.scale_sd)
    if low * (1 - CONFIRMS_WITHIN) <= predicted <= high * (1 + CONFIRMS_WITHIN) or max(predicted, high) < 0.05:
        threshold = model.degradation(
            model.inspection_age(settings.inspect_at_degradation, settings.inspect_at_rul_years)
        )
        outcome = "work_order" if max(predicted, low) >= (1 - CONFIRMS_WITHIN) * threshold else "confirmed"
        surprise = 0
    elif abs(surprise) <= IMPOSSIBLE_SDS:
        model, outcome = model.updated((scale, scale_sd)), "updated"
    else:
        outcome = "flagged"
    return model, Update(
        seen.age, outcome, value, predicted, model.scale, model.scale_sd, model.shape, surprise=surprise
    )


def _prognosis(
    life: Life,
    prior: ExponentialDegradation,
    model: ExponentialDegradation,
    updates: list[Update],
    settings: Exponential,
) -> Prognosis:
    draws = model.remaining_life(life.age, _LEVELS)
    is_overdue, ages = bool(np.median(draws) == 0), fan_ages(life.age, draws)
    return Prognosis(
        life,
        draws,
        p_fail_1y=1.0 if is_overdue else float((draws[draws > 0] <= 1).mean()),
        inspect_in_years=max(
            model.inspection_age(settings.inspect_at_degradation, settings.inspect_at_rul_years) - life.age, 0
        ),
        fan=fan_table(
            **{
                stage: (ages, belief.degradation(ages, _LEVELS[:, None]))
                for stage, belief in (("prior", prior), ("posterior", model))
            }
        ),
        updates=updates,
        needs_repair=any(update.outcome == "work_order" for update in updates),
        is_overdue=is_overdue,
    )
