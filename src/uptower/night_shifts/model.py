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
from scipy import special, stats

from uptower.night_shifts.weeks import MEASURES, Weeks
from uptower.support.arrays import Floats
from uptower.support.sampling import Posterior, sample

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
    counts, log_units = np.round(values / units), np.log(units / scale[:, None])
    data = {f"prior_{name}": value for name, value in prior._asdict().items() if value is not None}
    if form == "paired":
        data |= _count_summaries(counts, weeks.month, log_units)
    else:
        rows = np.stack([weeks.by_day, np.maximum(weeks.by_day - weeks.saved[-1], 0)], axis=2) / scale[:, None]
        data |= {"month": weeks.month, "rows": rows, "guess": np.zeros((12, 2, 2)), "sureness": np.zeros((12, 2, 2))}
    if has_thirds:
        data |= _third_summaries(np.round(weeks.saved_by_third / units[:, 1, None]), weeks.month)

    def derive(raw: dict[str, Floats]) -> dict[str, Floats]:
        spread, noise = np.exp(raw["spread_log__"]), np.exp(raw["noise_log__"])
        correlation = np.tanh(raw["agreement_logodds__"] / 2)
        months, _ = _months(np, data, raw["year"][:, None], spread[:, None], correlation[:, None], raw["month_scores"])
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
        is_correlated=form == "thesis",
    )
    return NightFit(posterior, prior, form, scale, units)


_CONTRASTS = np.array([[-1, 0, 1], [-1, 2, -1]]) / np.sqrt([[2], [6]])


def _count_summaries(counts: Floats, month: Any, log_units: Floats) -> dict[str, Any]:
    """All that the negative binomial needs of the weeks, and a rough estimate of each month with its precision."""
    weeks, totals = np.bincount(month, minlength=12)[:, None, None], np.zeros((12, 2, 2))
    np.add.at(totals, month, counts)
    means, shapes = (totals + 0.5) / np.maximum(weeks, 1), np.geomspace(0.02, 200, 50)[:, None, None, None]
    shape = shapes.ravel()[stats.nbinom.logpmf(counts, shapes, shapes / (shapes + means[month])).sum(axis=1).argmax(0)]
    cells = np.column_stack([np.tile(np.arange(4), len(counts)), counts.ravel()])
    distinct, repeats = np.unique(cells[cells[:, 1] > 0], axis=0, return_counts=True)
    return {
        "weeks": weeks.astype(float),
        "totals": totals,
        "series": distinct[:, 0].astype(int),
        "count": distinct[:, 1],
        "repeats": repeats.astype(float),
        "positives": (counts > 0).sum(axis=0).astype(float),
        "log_units": log_units,
        "guess": np.log(means) + log_units,
        "sureness": weeks / (1 / means + 1 / shape),
    }


def _third_summaries(counts: Floats, month: Any) -> dict[str, Any]:
    """The Dirichlet-multinomial's distinct terms. The 72 months, measures and thirds come first, then the 2 totals."""
    cell = np.concatenate([(6 * month[:, None] + np.arange(6)).ravel(), np.tile([72, 73], len(month))])
    count = np.concatenate([counts.ravel(), counts.sum(axis=2).ravel()])
    distinct, repeats = np.unique(np.column_stack([cell, count])[count > 0], axis=0, return_counts=True)
    cells = distinct[:, 0].astype(int)
    weights = np.where(cells < 72, repeats, -repeats).astype(float)
    return {
        "third_cell": cells,
        "third_count": distinct[:, 1],
        "third_weight": weights,
        "third_cell_weight": np.bincount(cells, weights, 74),
    }


def _months(xp: Any, data: Any, year: Any, spread: Any, correlation: Any, scores: Any) -> tuple[Any, Any]:
    """The months' intercepts and effects, and the log density of the scores that gives them their bivariate normal.

    A score counts from where the prior and the rough estimate together put the month, in units of what they leave open.
    That changes nothing in the model, and frees the sampler of the ties between the year, the spreads and the months.
    """

    def place(mean: Any, sd: Any, side: int) -> tuple[Any, Any, Any]:
        sureness = data["sureness"][..., side]
        left = (1 + sd**2 * sureness) ** -0.5
        standard = left**2 * sd * sureness * (data["guess"][..., side] - mean) + left * scores[..., side]
        return mean + sd * standard, standard, xp.log(left) - standard**2 / 2

    intercept, standard, first = place(year[..., 0], spread[..., 0], 0)
    expected = year[..., 1] + spread[..., 1] * correlation * standard
    effect, _, second = place(expected, spread[..., 1] * xp.sqrt(1 - correlation**2), 1)
    return xp.stack([intercept, effect], axis=-1), first + second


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
    months, density = _months(pt, data, year, spread, correlation, pm.Flat("month_scores", shape=(12, 2, 2)))
    pm.Potential("month_density", density.sum())
    noise = pm.Exponential("noise", 1, shape=(2, 2))
    if form == "paired":
        shape = noise**-2
        log_odds = months - data["log_units"] - pt.log(shape)
        pm.Potential(
            "counts",
            (data["totals"] * log_odds - (data["totals"] + data["weeks"] * shape) * pt.softplus(log_odds)).sum()
            + (data["repeats"] * pt.gammaln(data["count"] + shape.ravel()[data["series"]])).sum()
            - (data["positives"] * pt.gammaln(shape)).sum(),
        )
    else:
        centre, sd = pt.cumsum(months[data["month"]], axis=-1), noise[:, :1]
        pm.Potential(
            "weeks",
            (pm.logp(pm.Normal.dist(centre, sd), data["rows"]) - pt.log(pt.erfc(-centre / sd / np.sqrt(2)) / 2)).sum(),
        )
    if has_thirds:
        scores = pm.Normal("third_means", shape=(2, 2)) + pm.Exponential("third_spread", 5, shape=2)[
            :, None
        ] * pm.Normal("third_scores", shape=(12, 2, 2))
        shares = pt.special.softmax((scores[..., None] * _CONTRASTS).sum(axis=-2), axis=-1)
        evenness = pm.LogNormal("third_evenness", 1, 1, shape=2)
        cells = pt.concatenate([(evenness[:, None] * shares).ravel(), evenness])
        pm.Potential(
            "thirds",
            (data["third_weight"] * pt.gammaln(data["third_count"] + cells[data["third_cell"]])).sum()
            - (data["third_cell_weight"] * pt.gammaln(cells)).sum(),
        )
