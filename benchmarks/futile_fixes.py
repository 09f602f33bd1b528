"""Gives the worst turbines of simulated farms a fix that does nothing, or that halves their faults, and counts the verdicts.

Usage: python benchmarks/futile_fixes.py [FARMS]

The fifth of the turbines with most faults in the year before is fixed, and judged a year later. The plain rule calls a
fix good if a one-sided test finds fewer faults after it than before.
"""

import sys
from collections.abc import Callable, Iterator

import numpy as np
from scipy import stats

from markdown_tables import print_table
from uptower.effects.faults import Faults
from uptower.effects.measures import Change, FaultMeasure, Site
from uptower.effects.verdicts import change_tables
from uptower.effects.windows import Span
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.support.conventions import TAIL

YEAR, DAYS = 365, 3 * 365
FIXED_ON, FIXED_SHARE = 2 * YEAR - 1, 0.2
FIRST_SEED = 7000
FAULTS_A_YEAR, BAD_SPELL_DAYS, BAD_SPELL_SHAPE, MEAN_DOWN_H = 10, 120, 1.5, 8


def like_the_demo(seed: int) -> np.ndarray:
    """Faults by turbine and day. Some turbines are worse for good."""
    scenario = load_scenarios(DEMO)[0].scenario.model_copy(update={"seed": seed})
    stops = simulate(scenario).stops.query(f"is_failure and start_h < {24 * DAYS}")
    counts = np.zeros((scenario.site.turbines, DAYS), int)
    np.add.at(counts, (stops["turbine"].astype(int), (stops["start_h"] // 24).astype(int)), 1)
    return counts


def with_bad_spells(turbines: int) -> Callable[[int], np.ndarray]:
    """No turbine is worse for good: each has spells that pass."""

    def draw(seed: int) -> np.ndarray:
        chance = np.random.default_rng(seed)
        spells = (chance.random((turbines, DAYS)) < 1 / BAD_SPELL_DAYS).cumsum(axis=1)
        levels = chance.gamma(BAD_SPELL_SHAPE, 1 / BAD_SPELL_SHAPE, (turbines, DAYS))
        return chance.poisson(FAULTS_A_YEAR / YEAR * np.take_along_axis(levels, spells, axis=1))

    return draw


def verdicts(counts: np.ndarray, kept: float, seed: int) -> dict[str, float]:
    """Of the fix as a whole, and the shares of its turbines. `kept` is the share of faults that still come."""
    chance, counts = np.random.default_rng([seed, 1]), counts.copy()
    before = counts[:, FIXED_ON - YEAR : FIXED_ON].sum(axis=1)
    fixed = np.argsort(-before, kind="stable")[: round(FIXED_SHARE * len(counts))]
    counts[fixed, FIXED_ON:] = chance.binomial(counts[fixed, FIXED_ON:], kept)
    down_h = chance.gamma(counts, MEAN_DOWN_H)
    faults = Faults(counts * 1.0, down_h, np.ones(counts.shape), down_h[counts == 1])
    changes = [Change("Fix", int(turbine), Span(FIXED_ON, FIXED_ON + 1), None, True) for turbine in fixed]
    site, worth = Site(changes, np.zeros((len(counts),) * 2), DAYS), np.ones(len(counts))
    measures = [FaultMeasure(site, faults, name, "", worth, seed) for name in ("fault_episodes", "down_h")]
    effects = change_tables(changes, lambda _: measures, list(map(str, range(len(counts)))))["change_effects"]
    of_faults, of_hours = (effects["outcome"][effects["measure"] == measure.name] for measure in measures)
    after = counts[fixed, FIXED_ON + 1 :].sum()
    return {
        "cut": of_faults.iloc[-1] == "better",
        "raised": of_faults.iloc[-1] == "worse",
        "each": (of_faults[: len(fixed)] == "better").mean(),
        "hours": of_hours.iloc[-1] == "better",
        "plain": stats.binom.cdf(after, after + before[fixed].sum(), 0.5) < TAIL,
    }


KINDS = {
    "Like the demo, 30 turbines": like_the_demo,
    "Bad spells that pass, 30 turbines": with_bad_spells(30),
    "Bad spells that pass, 6 turbines": with_bad_spells(6),
}


def rows(farms: int) -> Iterator[list[str]]:
    for kind, draw in KINDS.items():
        counts = {seed: draw(seed) for seed in range(FIRST_SEED, FIRST_SEED + farms)}
        for fix, kept in (("Does nothing", 1), ("Halves faults", 0.5)):
            said = [list(verdicts(one, kept, seed).values()) for seed, one in counts.items()]
            yield [kind, fix, *(f"{share:.0%}" for share in np.mean(said, axis=0))]


if __name__ == "__main__":
    header = [
        "Farms",
        "The fix",
        "Fewer faults",
        "More",
        "Fewer, by turbine",
        "Less downtime",
        "Fewer, by the plain rule",
    ]
    print_table(header, rows(int(sys.argv[1]) if len(sys.argv) > 1 else 200))
