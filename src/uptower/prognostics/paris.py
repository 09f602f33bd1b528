"""Paris's law in quarterly steps (Nielsen & Sørensen 2010, section 5).

In x = a^((2 - m) / 2) a step is a plain sum, and x falls as the crack grows.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy import special

from uptower.farm.life_models import CrackGrowth
from uptower.prognostics.lives import Life, Update
from uptower.support.arrays import Floats

STEP_YEARS = 0.25
IMPOSSIBLE_LOAD_SDS = 5
_STEPS_DRAWN = 120


def limit_probability(age: float, interval: float, cost_ratio: float) -> float:
    """Repair if failure within the interval is likelier than this (eq. 12)."""
    return interval / (age * (cost_ratio - 1)) if age > 0 else np.inf


def measured_loads(life: Life, settings: CrackGrowth) -> tuple[dict[int, float], list[Update]]:
    """The load in each step that has one, and the readings that are too far from the usual load to be used."""
    loads, flagged = {}, []
    reach = IMPOSSIBLE_LOAD_SDS * np.hypot(settings.load_mpa * settings.load_cov, settings.load_sd_mpa)
    for seen in life.observations:
        if seen.signal is not None:
            load = seen.signal * settings.load_mpa_per_unit
            if abs(load - settings.load_mpa) > reach:
                flagged.append(Update(seen.age, "load_flagged", load, settings.load_mpa))
            else:
                loads[int(np.ceil(seen.age / STEP_YEARS - 1e-9)) - 1] = load
    return loads, flagged


@dataclass(frozen=True)
class ParisLaw:
    settings: CrackGrowth

    @classmethod
    def of(cls, settings: CrackGrowth) -> "ParisLaw":
        """With `mtbf_years`, C is set so that the mean life is that. Life is very nearly inverse to C."""
        law = cls(settings)
        for _ in range(2 if settings.mtbf_years else 0):
            chance = np.random.default_rng(0)
            mean = law.lives(*law.new_parts(40_000, chance), chance).mean()
            law = replace(law, settings=settings.model_copy(update={"c": law.settings.c * mean / settings.mtbf_years}))
        return law

    @cached_property
    def delta_k(self) -> float:
        """Equation 9, for one step."""
        settings = self.settings
        cycles = (
            settings.c * settings.cycles_per_year * STEP_YEARS * special.gamma(1 + settings.m / settings.stress_shape)
        )
        return float(cycles * settings.geometry**settings.m * np.pi ** (settings.m / 2) * (1 - settings.m / 2))

    @cached_property
    def failed_x(self) -> float:
        return float(self.x(self.settings.critical_mm))

    def x(self, size_mm: Any) -> Any:
        return size_mm ** (1 - self.settings.m / 2)

    def size_mm(self, x: Any) -> Any:
        """A crack that has failed stays at the critical size."""
        return np.maximum(x, self.failed_x) ** (2 / (2 - self.settings.m))

    def detection_probability(self, size_mm: Any) -> Any:
        return self.settings.pod_limit * -np.expm1(-size_mm / self.settings.pod_scale_mm)

    def new_parts(self, count: int, chance: np.random.Generator) -> tuple[Floats, Floats]:
        """x and the model uncertainty. First sizes are spread evenly over their distribution, whose tail sets the mean life."""
        sizes = -self.settings.initial_mm * np.log1p(-(chance.permutation(count) + 0.5) / count)
        return self.x(sizes), np.maximum(chance.normal(1, self.settings.model_cov, count), 0.02)

    def steps(self, uncertainty: Floats, chance: np.random.Generator, load_reading: float | None = None) -> Floats:
        """Each part's change of x over one step. A load reading narrows the load, by the Normal-Normal rule."""
        settings = self.settings
        mean, sd = settings.load_mpa, settings.load_mpa * settings.load_cov
        if load_reading is not None:
            gain = sd**2 / (sd**2 + settings.load_sd_mpa**2)
            mean, sd = mean + gain * (load_reading - mean), sd * np.sqrt(1 - gain)
        loads = np.maximum(mean + sd * chance.standard_normal(len(uncertainty)), 1e-3)
        return np.asarray(
            self.delta_k * uncertainty * (loads * loads * loads if settings.m == 3 else loads**settings.m)
        )

    def paths(self, x: Floats, uncertainty: Floats, steps: int, chance: np.random.Generator) -> Floats:
        """x by part, now and after each step."""
        return np.cumsum([x, *(self.steps(uncertainty, chance) for _ in range(steps))], axis=0).T

    def lives(self, x: Floats, uncertainty: Floats, chance: np.random.Generator) -> Floats:
        return self.failure_ages(self.paths(x, uncertainty, _STEPS_DRAWN, chance))

    def failure_ages(self, paths: Floats) -> Floats:
        """Years until each path fails. One that outlasts its steps goes on at its mean pace."""
        rows, last = np.arange(len(paths)), paths.shape[1] - 1
        step = np.clip((paths > self.failed_x).sum(axis=1) - 1, 0, last)
        pace = np.where(
            step < last,
            paths[rows, step] - paths[rows, np.minimum(step + 1, last)],
            (paths[:, 0] - paths[:, -1]) / last,
        )
        return np.asarray(np.maximum(step + (paths[rows, step] - self.failed_x) / pace, 0) * STEP_YEARS)
