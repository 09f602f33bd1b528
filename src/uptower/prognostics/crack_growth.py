"""Updates the Paris-law network from inspections, loads and survival, with a particle filter."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy import special

from uptower.farm.life_models import CrackGrowth
from uptower.prognostics.fit import with_fits
from uptower.prognostics.learnt_cracks import can_learn, fit_cracks, predict_cracks
from uptower.prognostics.lives import HORIZON_YEARS, Life, Observation, Prognosis, Update, fan_ages, fan_table
from uptower.prognostics.paris import STEP_YEARS, ParisLaw, limit_probability, measured_loads
from uptower.support.arrays import Floats
from uptower.support.sampling import Posterior

PARTICLES = 50_000
IMPOSSIBLE_PROBABILITY = 2e-4
_JITTER = 0.08
_AHEAD = 3000


class CrackFilter:
    """Equally weighted particles of the crack, the model uncertainty, and the present step's growth.

    Resampling alone would leave a few copies of the fixed uncertainty. So after a telling reading each copy is moved a
    little, by Liu and West's kernel, which keeps the mean and covariance.
    """

    def __init__(
        self,
        law: ParisLaw,
        chance: np.random.Generator,
        loads: dict[int, float] | None = None,
        particles: int = PARTICLES,
    ) -> None:
        self.law, self.chance, self.loads = law, chance, loads or {}
        self.x, self.uncertainty = law.new_parts(particles, chance)
        self.age, self.is_overdue = 0.0, False
        self._step, self._growth = -1, np.zeros(particles)

    @property
    def sizes_mm(self) -> Floats:
        return np.asarray(self.law.size_mm(self.x))

    def survive_to(self, age: float) -> None:
        while self.age < age - 1e-9 and not self.is_overdue:
            step = int(self.age / STEP_YEARS + 1e-9)
            if step != self._step:
                self._step, self._growth = step, self.law.steps(self.uncertainty, self.chance, self.loads.get(step))
            until = min(age, (step + 1) * STEP_YEARS)
            self.x, self.age = self.x + self._growth * (until - self.age) / STEP_YEARS, until
            self._drop_failed()

    def observe(self, seen: Observation) -> bool:
        """False, and nothing is learnt, if the model finds the result almost impossible."""
        if self.is_overdue:
            return False
        if seen.crack_mm is not None:
            scores = (seen.crack_mm - self.sizes_mm) / self.law.settings.inspection_sd_mm
            below = self._share_below(seen.crack_mm)
            weights, probability = np.exp(-(scores**2) / 2), 2 * min(below, 1 - below)
        else:
            detected = self.law.detection_probability(self.sizes_mm)
            weights = detected if seen.is_detected else 1 - detected
            probability = weights.mean()
        if probability < IMPOSSIBLE_PROBABILITY or not weights.sum():
            return False
        places = (self.chance.random() + np.arange(len(weights))) / len(weights)
        self._take(np.minimum(np.searchsorted(np.cumsum(weights) / weights.sum(), places), len(weights) - 1))
        if weights.sum() ** 2 / (weights**2).sum() < len(weights) / 2:
            self._jitter()
        return True

    def surprise(self, crack_mm: float) -> float:
        """How far up the sizes that it might read this one lies, in standard deviations of a normal."""
        return float(special.ndtri(np.clip(self._share_below(crack_mm), 1e-9, 1 - 1e-9)))

    def _share_below(self, crack_mm: float) -> float:
        return float(special.ndtr((crack_mm - self.sizes_mm[::5]) / self.law.settings.inspection_sd_mm).mean())

    def ahead(self, years: float, most: int | None = None) -> Floats:
        """Paths of x from now, by particle and step."""
        some = slice(None, None, max(len(self.x) // (most or len(self.x)), 1))
        return self.law.paths(
            self.x[some], self.uncertainty[some], max(int(np.ceil(years / STEP_YEARS)), 1), self.chance
        )

    def failure_probability(self, years: float, most: int | None = None) -> float:
        return 1.0 if self.is_overdue else float((self.law.failure_ages(self.ahead(years, most)) <= years).mean())

    def _take(self, chosen: Floats) -> None:
        self.x, self.uncertainty, self._growth = (
            values[chosen.astype(np.int64)] for values in (self.x, self.uncertainty, self._growth)
        )

    def _drop_failed(self) -> None:
        """The part has not failed, so a particle that has gives its place to one that has not."""
        has_failed = self.x <= self.law.failed_x
        self.is_overdue = bool(has_failed.mean() > 0.999)
        if has_failed.any() and not self.is_overdue:
            donors = self.chance.choice(np.flatnonzero(~has_failed), has_failed.sum())
            for values in (self.x, self.uncertainty, self._growth):
                values[has_failed] = values[donors]

    def _jitter(self) -> None:
        state = np.log([self.x, self.uncertainty])
        mean, spread = state.mean(axis=1, keepdims=True), np.linalg.cholesky(np.cov(state) + 1e-12 * np.eye(2))
        noise = spread @ self.chance.standard_normal(state.shape)
        self.x, self.uncertainty = np.exp(mean + np.sqrt(1 - _JITTER**2) * (state - mean) + _JITTER * noise)
        self._drop_failed()


def crack_prognoses(lives: Sequence[Life], settings: CrackGrowth, seed: int = 1) -> list[Prognosis]:
    """A prognosis for each running part, from Paris' law updated with its inspections and loads.

    Where the lives hold enough cracks and failures, the spreads are learnt from them. Otherwise they are the settings'.
    """
    return forecast_cracks(lives, [life for life in lives if life.end == "running"], settings, seed)[0]


def forecast_cracks(
    others: Sequence[Life], parts: Sequence[Life], settings: CrackGrowth, seed: int = 1
) -> tuple[list[Prognosis], Posterior | None]:
    """For running `parts`. Also gives what was learnt from the `others`, if anything could be."""
    if can_learn(others, settings):
        posterior = fit_cracks(others, settings, seed)
        return with_fits(predict_cracks(parts, posterior, settings, seed), has_learnt=True), posterior
    law = ParisLaw.of(settings)
    return with_fits([_prognosis(life, law, np.random.default_rng(seed)) for life in parts]), None


@cache
def _prior_sizes(law: ParisLaw) -> Floats:
    chance = np.random.default_rng(0)
    return np.asarray(law.size_mm(law.paths(*law.new_parts(_AHEAD, chance), int(HORIZON_YEARS / STEP_YEARS), chance)))


def _prognosis(life: Life, law: ParisLaw, chance: np.random.Generator) -> Prognosis:
    settings, (loads, updates) = law.settings, measured_loads(life, law.settings)
    cracks, interval = CrackFilter(law, chance, loads), settings.inspection_interval_years

    def update(age: float, outcome: str, observed: float | None, predicted: float, most: int | None) -> Update:
        sizes, limit = cracks.sizes_mm, limit_probability(age, interval, settings.cost_ratio or 5)
        p_fail = cracks.failure_probability(interval, most)
        return Update(
            age,
            outcome,
            np.nan if observed is None else observed,
            predicted,
            sizes.mean(),
            sizes.std(),
            np.nan,
            p_fail,
            min(limit, 1),
        )

    for seen in life.observations:
        if seen.crack_mm is not None or seen.is_detected is not None:
            cracks.survive_to(seen.age)
            predicted = cracks.sizes_mm.mean()
            surprise = np.nan if seen.crack_mm is None else cracks.surprise(seen.crack_mm)
            outcome = "updated" if cracks.observe(seen) else "flagged"
            updates.append(update(seen.age, outcome, seen.crack_mm, predicted, 10_000)._replace(surprise=surprise))
    cracks.survive_to(life.age)
    updates.append(now := update(life.age, "survived", None, np.nan, None))

    paths = cracks.ahead(30, _AHEAD)
    draws = np.zeros(1) if cracks.is_overdue else np.minimum(law.failure_ages(paths), HORIZON_YEARS)
    ages = fan_ages(life.age, draws)
    steps = np.unique(np.minimum(ages / STEP_YEARS, HORIZON_YEARS / STEP_YEARS).astype(int))
    later = np.unique(np.linspace(0, (ages[-1] - life.age) / STEP_YEARS, 15).astype(int))
    return Prognosis(
        life,
        draws,
        p_fail_1y=now.p_fail if interval == 1 else cracks.failure_probability(1),
        inspect_in_years=0 if cracks.is_overdue else max((life.inspected_at or 0) + interval - life.age, 0),
        fan=fan_table(
            prior=(steps * STEP_YEARS, _prior_sizes(law)[:, steps]),
            posterior=(life.age + later * STEP_YEARS, law.size_mm(paths[:, later])),
        ),
        updates=sorted(updates, key=lambda step: step.age_years),
        needs_repair=now.p_fail > now.p_limit and not cracks.is_overdue,
        is_overdue=cracks.is_overdue,
        next_life_draws=law.lives(*law.new_parts(len(paths), chance), chance),
    )
