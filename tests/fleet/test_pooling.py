import numpy as np
import pytest

from uptower.fleet.pooling import pool_rates


def test_a_young_farm_is_pulled_to_the_fleet_and_an_old_one_keeps_its_own_rate():
    old, *_, young = pool_rates([2000, 500, 520, 480, 0], [1000, 500, 500, 500, 0.5]).farms
    assert old.rate_per_year == pytest.approx(2, rel=0.01)
    assert 0.7 < young.rate_per_year < 1.4


@pytest.mark.slow
def test_pooling_beats_each_farms_own_rate_and_its_intervals_cover():
    chance, alone, pooled, covered = np.random.default_rng(0), [], [], []
    for _ in range(25):
        truth, years = chance.gamma(5, 0.1 / 5, 9), chance.uniform(5, 40, 8)
        counts = chance.poisson(truth[:8] * years)
        found = pool_rates(counts, years)
        alone += list(counts / years - truth[:8])
        pooled += [farm.rate_per_year - rate for farm, rate in zip(found.farms, truth[:8], strict=True)]
        covered += [
            farm.low <= rate <= farm.high for farm, rate in zip([*found.farms, found.new_farm], truth, strict=True)
        ]
    assert np.std(pooled) < 0.7 * np.std(alone)
    assert 0.84 <= np.mean(covered) <= 0.98


def test_one_farms_many_failures_raise_a_new_farms_mean_but_hardly_its_median():
    alike, lopsided = (pool_rates(counts, [30] * 5) for counts in ([60] * 5, [300, 0, 0, 0, 0]))
    assert alike.median == pytest.approx(2, rel=0.05)
    assert lopsided.median < 0.2 * lopsided.new_farm.rate_per_year
