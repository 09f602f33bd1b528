"""Samples a few parameters with standard normal priors, where the likelihood is cheap for many draws at once.

Tempered importance sampling fits a Student's t to the posterior, and independence Metropolis chains then correct for what it
gets wrong. If they do not converge, all points so far shape a mixture, and new chains start. There is no gradient and nothing
to compile. It suits about ten parameters; for more, use `sampling.sample`.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize, special, stats

from uptower.support.arrays import Floats
from uptower.support.sampling import CHAINS, Convergence, diagnose

LogLikelihood = Callable[[Floats], Floats]
"""Of each row of parameters."""
_BATCH, _KEPT_SHARE, _MOST_STAGES = 700, 0.2, 40
_DEGREES_OF_FREEDOM = 6
_DRAWS = (4000, 4000, 8000, 8000, 16_000, 16_000, 40_000, 40_000, 40_000, 40_000)
"""Of each attempt."""
_MIXED_PARTS, _MIXED_KEPT_SHARE, _WIDE_SHARE = 12, 0.01, 0.1
_LEAST_PART_VARIANCE = 0.1
"""As a share of the whole's."""
_FLATTENING = 0.8
"""A mixture is fitted to this power of the posterior, because a chain sticks wherever its proposal is too thin."""
_IMPOSSIBLE = -1e12


class _Proposal(NamedTuple):
    """A mixture of Student's t distributions."""

    shares: Floats
    parts: list[Any]

    @classmethod
    def of(cls, shares: Iterable[float], means: Iterable[Floats], shapes: Iterable[Floats]) -> "_Proposal":
        parts = [stats.multivariate_t(*moments, df=_DEGREES_OF_FREEDOM) for moments in zip(means, shapes, strict=True)]
        return cls(np.array(list(shares)), parts)

    def draw(self, count: int, chance: np.random.Generator) -> Floats:
        points = np.array([part.rvs(count, random_state=chance) for part in self.parts])
        return np.asarray(points[chance.choice(len(self.parts), count, p=self.shares), np.arange(count)])

    def log_density(self, points: Floats) -> Floats:
        return np.asarray(special.logsumexp([part.logpdf(points) for part in self.parts], 0, self.shares[:, None]))


class _Batch(NamedTuple):
    proposal: _Proposal
    points: Floats
    log_posterior: Floats

    @property
    def log_weights(self) -> Floats:
        return self.log_posterior - self.proposal.log_density(self.points)


def sample_in_batches(log_likelihood: LogLikelihood, dimensions: int, seed: int) -> tuple[Floats, Convergence]:
    """The draws have chains and draws as their first axis."""
    chance = np.random.default_rng(seed)

    def weighed(proposal: _Proposal, count: int) -> _Batch:
        points = proposal.draw(count, chance)
        likelihood = np.concatenate(list(map(log_likelihood, np.array_split(points, -(-count // _BATCH)))))
        return _Batch(proposal, points, np.fmax(likelihood, _IMPOSSIBLE) - (points**2).sum(axis=1) / 2)

    proposal, whole_stages = _Proposal.of([1], [np.zeros(dimensions)], [np.eye(dimensions)]), 0
    for _ in range(_MOST_STAGES):
        batch = weighed(proposal, _BATCH)
        weights, is_whole = _tempered(batch.log_weights)
        proposal, whole_stages = _single(batch.points, weights, proposal), whole_stages + is_whole
        if whole_stages == 2:
            break
    batches: list[_Batch] = []
    for attempt, count in enumerate(_DRAWS, 1):
        batch = weighed(_mixed(*_pooled(batches), chance) if batches else proposal, count)
        draws = batch.points[_chains(batch.log_weights, chance)]
        if (diagnostics := diagnose([draws], 0, attempt)).is_converged:
            break
        batches.append(batch)
    return draws, diagnostics


def _pooled(batches: list[_Batch]) -> tuple[Floats, Floats]:
    """All points, weighed as draws from the mixture of their proposals, so that a mode once found is not lost again."""
    points = np.concatenate([batch.points for batch in batches])
    log_density = special.logsumexp(
        [np.log(len(batch.points)) + batch.proposal.log_density(points) for batch in batches], axis=0
    )
    log_posterior = np.concatenate([batch.log_posterior for batch in batches])
    return points, _tempered(_FLATTENING * log_posterior - log_density, _MIXED_KEPT_SHARE)[0]


def _tempered(log_weights: Floats, kept_share: float = _KEPT_SHARE) -> tuple[Floats, bool]:
    """Flattened until enough draws count, and whether they already did."""

    def spare(power: float) -> float:
        return float(1 / (special.softmax(power * log_weights) ** 2).sum() / len(log_weights) - kept_share)

    power = 1 if spare(1) >= 0 else np.exp(optimize.brentq(lambda log: spare(np.exp(log)), -60, 0, xtol=0.01))
    return special.softmax(power * log_weights), power == 1


def _single(points: Floats, weights: Floats, before: _Proposal) -> _Proposal:
    """A little of the earlier shape stays, so that no direction collapses by chance."""
    return _Proposal.of(
        [1], [weights @ points], [0.85 * np.cov(points.T, aweights=weights) + 0.1 * before.parts[0].shape]
    )


def _mixed(points: Floats, weights: Floats, chance: np.random.Generator) -> _Proposal:
    """For a posterior that is bent, or has several modes. One part stays as wide as the whole."""
    from sklearn.mixture import GaussianMixture

    mean, whole = weights @ points, np.cov(points.T, aweights=weights)
    root = np.linalg.cholesky(whole)
    resampled = np.linalg.solve(root, (points[chance.choice(len(points), _DRAWS[0], p=weights)] - mean).T).T
    mixture = GaussianMixture(
        _MIXED_PARTS, tol=0.01, reg_covar=_LEAST_PART_VARIANCE, random_state=chance.integers(2**31)
    )
    found = mixture.fit(resampled)
    return _Proposal.of(
        [_WIDE_SHARE, *(1 - _WIDE_SHARE) * found.weights_],
        [mean, *mean + found.means_ @ root.T],
        [whole, *root @ found.covariances_ @ root.T],
    )


def _chains(log_weights: Floats, chance: np.random.Generator) -> np.ndarray:
    """Which proposal each chain holds at each step. It starts at one drawn by weight, so it needs no warm-up."""
    held = []
    for chain in np.split(np.arange(len(log_weights)), CHAINS):
        current = chance.choice(chain, p=special.softmax(log_weights[chain]))
        for proposed, slack in zip(chain, chance.exponential(size=len(chain)), strict=True):
            current = proposed if log_weights[proposed] + slack > log_weights[current] else current
            held.append(current)
    return np.array(held)
