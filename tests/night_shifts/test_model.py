import numpy as np
import pytest
from scipy import special, stats

from uptower.night_shifts import model
from uptower.support.sampling import import_quietly

CHANCE = np.random.default_rng(1)
MONTH = CHANCE.integers(11, size=60)  # December has no week
COUNTS, THIRDS = CHANCE.negative_binomial(0.7, 0.05, (60, 2, 2)), CHANCE.negative_binomial(0.5, 0.1, (60, 2, 3))
LOG_UNITS = CHANCE.normal(-3, 0.3, (2, 2))
DATA = model._count_summaries(COUNTS.astype(float), MONTH, LOG_UNITS)


def test_the_scores_density_makes_the_months_bivariate_normal():
    year, spread, correlation = np.array([[0.3, -1]] * 2), np.array([[0.4, 0.7]] * 2), np.array([0.6] * 2)
    scores = np.random.default_rng(2).normal(size=(12, 2, 2))
    months, density = model._months(np, DATA, year, spread, correlation, scores)
    steps = [model._months(np, DATA, year, spread, correlation, scores + step)[0] - months for step in np.eye(2)]
    normal = stats.multivariate_normal(year[0], [[0.16, 0.168], [0.168, 0.49]]).logpdf(months)
    assert density - np.log(2 * np.pi) == pytest.approx(normal + np.log(np.linalg.det(np.stack(steps, axis=-1))))


@pytest.mark.slow
def test_the_summaries_give_the_likelihood_of_the_weeks_up_to_a_constant():
    import_quietly()
    import pymc as pm
    import pytensor

    data = DATA | model._third_summaries(THIRDS.astype(float), MONTH)
    data |= {"prior_mean": np.zeros((2, 2)), "prior_sd": np.ones((2, 2))}
    with pm.Model() as built:
        model._build({name: pytensor.tensor.constant(value) for name, value in data.items()}, "paired", True)
    potentials = pytensor.function(
        built.free_RVs, [built["counts"], built["thirds"]], mode="FAST_COMPILE", on_unused_input="ignore"
    )
    differences = []
    for chance in map(np.random.default_rng, (3, 4)):
        at = {variable.name: chance.uniform(0.2, 0.9, variable.type.shape) for variable in built.free_RVs}
        months, _ = model._months(np, data, at["year"], at["spread"], 2 * at["agreement"] - 1, at["month_scores"])
        mean, shape = np.exp(months - LOG_UNITS)[MONTH], at["noise"] ** -2
        scores = at["third_means"] + at["third_spread"][:, None] * at["third_scores"]
        weights = (at["third_evenness"][:, None] * special.softmax(scores @ model._CONTRASTS, axis=-1))[MONTH]
        has_saving = THIRDS.sum(axis=2) > 0
        expected = [
            stats.nbinom.logpmf(COUNTS, shape, shape / (shape + mean)).sum(),
            stats.dirichlet_multinomial.logpmf(
                THIRDS[has_saving], weights[has_saving], THIRDS.sum(axis=2)[has_saving]
            ).sum(),
        ]
        differences.append(np.array(potentials(*at.values())) - expected)
    assert differences[0] == pytest.approx(differences[1], abs=1e-6)
