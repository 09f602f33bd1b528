"""The hierarchical models of weekly lost production and unavailability, fitted side by side.

Each month has an intercept and an effect, which are bivariate normal about the year's, with an LKJ correlation.

- `thesis`: the weeks with and without nights are independent rows, intercept + effect * night, normal above 0.
- `paired`: they are the same week. Its day-only value and its saving are each negative binomial in small units, which
  allows the many weeks that save nothing, with the intercept and the effect as their log means.

A second level shares each week's saving among the failure-rate thirds. It is given the week's total, because the thirds
meet the same weather and are no three samples of it.
"""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from uptower.night_shifts.weeks import MEASURES, Floats, Weeks
from uptower.sampling import Posterior, sample

UNITS_IN_MEAN = 20
WEAK_SD = 2.0
MODEL_ERROR_SD = 0.6
"""A simulator is surer of itself than it is right. This widens its posterior before that becomes the prior."""
CONFLICT_SDS = 3


class Prior(NamedTuple):
    """Normal, by measure, for the year's intercept and effect, and for the logs of their spreads among months."""

    mean: Floats
    sd: Floats
    spread_mean: Floats | None = None
    spread_sd: Floats | None = None


WEAK_PRIOR = Prior(np.zeros((2, 2)), np.full((2, 2), WEAK_SD))


@dataclass(frozen=True)
class NightFit:
    """`scale` is each measure's unit in the model, which must be the same for a prior and the fit that uses it."""

    posterior: Posterior
    prior: Prior
    form: str
    scale: Floats
    units: Floats

    def as_prior(self) -> Prior:
        year, log_spread = self.posterior.draws["year"], np.log(self.posterior.draws["spread"])
        return Prior(
            year.mean(0),
            np.hypot(year.std(0), MODEL_ERROR_SD),
            log_spread.mean(0),
            np.hypot(log_spread.std(0), MODEL_ERROR_SD),
        )

    def conflicts(self) -> Floats:
        """By measure and parameter: whether the data lies further from the prior than their two spreads allow."""
        year = self.posterior.draws["year"]
        explained = np.maximum(self.prior.sd**2 - year.var(0), 0.1 * self.prior.sd**2)
        return np.asarray(np.abs(year.mean(0) - self.prior.mean) > CONFLICT_SDS * np.sqrt(explained))

    def predict_by_day(self, month: Any, chance: np.random.Generator) -> Floats:
        """Day-only weeks, by draw, week and measure."""
        draws = self.posterior.draws
        mean, noise = draws["by_day"][:, month], draws["noise"][:, None, :, 0]
        if self.form == "paired":
            return np.asarray(
                chance.poisson(chance.gamma(noise**-2, mean / self.units[:, 0] * noise**2)) * self.units[:, 0]
            )
        centre = draws["months"][:, month, :, 0]
        return np.asarray(
            (centre - noise * special.ndtri(chance.random(mean.shape) * special.ndtr(centre / noise))) * self.scale
        )


def fit_weeks(
    weeks: Weeks, form: str, scale: Floats, prior: Prior = WEAK_PRIOR, seed: int = 1, has_thirds: bool = True
) -> NightFit:
    """For the largest crew. The posterior has `by_day` and `saved` by draw, month and measure, and `third_share`."""
    values = np.stack([weeks.by_day, weeks.saved[-1]], axis=2)
    units = np.maximum(values.mean(axis=0), 1e-12) / UNITS_IN_MEAN
    data = {
        "month": weeks.month,
        "counts": np.round(values / units),
        "log_units": np.log(units / scale[:, None]),
        "rows": np.stack([weeks.by_day, np.maximum(weeks.by_day - weeks.saved[-1], 0)], axis=2) / scale[:, None],
        "third_counts": np.round(weeks.saved_by_third / units[:, 1, None]),
        **{f"prior_{name}": value for name, value in prior._asdict().items() if value is not None},
    }

    def derive(raw: dict[str, Floats]) -> dict[str, Floats]:
        spread, noise = np.exp(raw["spread_log__"]), np.exp(raw["noise_log__"])
        correlation = np.tanh(raw["agreement_logodds__"] / 2)
        months = _months(np, raw["year"][:, None], spread[:, None], correlation[:, None], raw["month_scores"])
        if form == "paired":
            by_day, saved = np.moveaxis(np.exp(months), -1, 0)
        else:
            by_day, with_nights = (
                _truncated_mean(centre, noise[:, None, :, 0]) for centre in (months[..., 0], months.sum(axis=-1))
            )
            saved = by_day - with_nights
        derived = {"year": raw["year"], "spread": spread, "correlation": correlation, "noise": noise, "months": months}
        if has_thirds:
            scores = (
                raw["third_means"][:, None] + np.exp(raw["third_spread_log__"])[:, None, :, None] * raw["third_scores"]
            )
            derived["third_share"] = special.softmax(scores @ _CONTRASTS, axis=-1)
        return derived | {"by_day": by_day * scale, "saved": saved * scale}

    posterior = sample(
        partial(_build, form=form, has_thirds=has_thirds),
        data,
        derive,
        seed,
        form,
        {"year": list(MEASURES)},
        is_correlated=True,
    )
    return NightFit(posterior, prior, form, scale, units)


_CONTRASTS = np.array([[-1, 0, 1], [-1, 2, -1]]) / np.sqrt([[2], [6]])


def _months(xp: Any, year: Any, spread: Any, correlation: Any, scores: Any) -> Any:
    mixed = correlation * scores[..., 0] + xp.sqrt(1 - correlation**2) * scores[..., 1]
    return year + spread * xp.stack([scores[..., 0], mixed], axis=-1)


def _truncated_mean(centre: Floats, sd: Floats) -> Floats:
    return np.asarray(centre + sd * np.sqrt(2 / np.pi) / special.erfcx(-centre / sd / np.sqrt(2)))


def _build(data: Any, form: str, has_thirds: bool) -> None:
    import pymc as pm
    import pytensor.tensor as pt

    year = pm.Normal("year", data["prior_mean"], data["prior_sd"], shape=(2, 2))
    if "prior_spread_mean" in data:
        spread = pm.LogNormal("spread", data["prior_spread_mean"], data["prior_spread_sd"], shape=(2, 2))
    else:
        spread = pm.Exponential("spread", 2, shape=(2, 2))
    correlation = 2 * pm.Beta("agreement", 2, 2, shape=2) - 1  # LKJ(2), in two dimensions
    weekly = _months(pt, year, spread, correlation, pm.Normal("month_scores", shape=(12, 2, 2)))[data["month"]]
    noise = pm.Exponential("noise", 1, shape=(2, 2))
    if form == "paired":
        pm.NegativeBinomial(
            "weeks", mu=pt.exp(weekly - data["log_units"]), alpha=noise**-2, observed=data["counts"].data
        )
    else:
        centre, sd = pt.cumsum(weekly, axis=-1), noise[:, :1]
        pm.Potential(
            "weeks",
            (pm.logp(pm.Normal.dist(centre, sd), data["rows"]) - pt.log(pt.erfc(-centre / sd / np.sqrt(2)) / 2)).sum(),
        )
    if has_thirds:
        scores = pm.Normal("third_means", shape=(2, 2)) + pm.Exponential("third_spread", 5, shape=2)[
            :, None
        ] * pm.Normal("third_scores", shape=(12, 2, 2))
        shares = pt.special.softmax((scores[..., None] * _CONTRASTS).sum(axis=-2), axis=-1)[data["month"]]
        counts, evenness = data["third_counts"].data, pm.LogNormal("third_evenness", 1, 1, shape=2)[:, None]
        pm.DirichletMultinomial("thirds", n=counts.sum(axis=-1), a=evenness * shares, observed=counts)
