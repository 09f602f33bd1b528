"""Times the crack filter on 100 simulated parts with ten years of yearly inspections and quarterly loads.

Usage: python benchmarks/crack_speed.py
"""

import time

import numpy as np

from uptower.farm.life_models import CrackGrowth
from uptower.prognostics import Life, Observation, crack_prognoses
from uptower.prognostics.paris import ParisLaw


def main() -> None:
    law, chance = ParisLaw(CrackGrowth(learns_spreads=False)), np.random.default_rng(1)
    x, uncertainty = law.new_parts(1000, chance)
    loads = chance.normal(5.35, 5.35 * 0.18, (1000, 80))
    paths = np.column_stack([x, x[:, None] + np.cumsum(law.delta_k * uncertainty[:, None] * loads**3, axis=1)])
    ends, sizes = law.failure_ages(paths), law.size_mm(paths)
    parts, lives = np.flatnonzero(ends > 10)[:100], []
    for part in parts:
        seen = [Observation((step + 1) / 4, signal=chance.normal(loads[part, step], 0.25)) for step in range(40)]
        seen += [Observation(year, crack_mm=chance.normal(sizes[part, 4 * year], 0.5)) for year in range(1, 11)]
        lives.append(Life(str(part), 10, observations=seen))
    started = time.perf_counter()
    prognoses = crack_prognoses(lives, law.settings)
    covered = np.mean(
        [
            prognosis.rul_years[1] <= min(ends[part] - 10, 100) <= prognosis.rul_years[2]
            for prognosis, part in zip(prognoses, parts, strict=True)
        ]
    )
    print(f"{time.perf_counter() - started:.1f} s; 90% intervals cover {covered:.0%}")


if __name__ == "__main__":
    main()
