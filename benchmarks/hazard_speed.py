"""The hazard fit against the textbook PyMC form, and the choice of terms at 100 turbines. All gaps are simulated.

Usage: python benchmarks/hazard_speed.py [TEXTBOOK_TURBINES]

The textbook form has 15-point quadrature per row, a frailty parameter per turbine and PyMC's default sampler, with two
chains of 500 tuning steps and 500 draws. It takes the calendar at each gap's start, and is too slow for 100 turbines.
Our time is that of a whole fit, so it includes compiling; the textbook's does not.
"""

import sys
import time

import numpy as np

from hazard_calibration import gaps_of, scenario
from markdown_tables import print_table
from uptower.reliability.hazard import select_hazard
from uptower.reliability.hazard.design import Design, Spline
from uptower.reliability.hazard.farm_terms import FarmGaps
from uptower.simulation import simulate
from uptower.support.sampling import import_quietly


def textbook(farm: FarmGaps, design: Design, draws: int = 500) -> tuple[float, float]:
    import arviz as az
    import pymc as pm

    starts = design.rows.drop_duplicates("gap")
    days = ((starts["ended_at"] - starts["started_at"]).dt.total_seconds() / 86_400).to_numpy()
    failed, covariates = farm.gaps["is_failure"].to_numpy(float), design.matrix(starts)[:, : len(design.terms) - 1]
    nodes, weights = np.polynomial.legendre.leggauss(15)
    times = np.column_stack([days, days[:, None] * (nodes + 1) / 2])
    with pm.Model():
        shape, frailty_sd = pm.HalfNormal("shape", 1), pm.Exponential("frailty_sd", 1)
        frailty = frailty_sd * pm.Normal("frailty", shape=len(design.units))
        linear = covariates @ pm.Normal("b", 0, 5, shape=covariates.shape[1]) + frailty[design.unit(starts)]
        log_hazard = linear[:, None] + pm.math.log(shape) + (shape - 1) * np.log(times)
        for effect, spline in design.splines.items():
            basis = Spline(spline.knots, spline.scale, spline.last).basis(times.ravel())[:, : spline.knots + 3]
            steps = pm.Exponential(f"{effect}_sd", 5) * pm.Normal(f"{effect}_steps", shape=spline.knots + 3)
            curve = pm.Normal(f"{effect}_first") + (basis @ steps).reshape(times.shape)
            log_hazard += curve * (starts["follows"] == effect).to_numpy()[:, None]
        pm.Potential(
            "likelihood", (failed * log_hazard[:, 0] - days / 2 * (pm.math.exp(log_hazard[:, 1:]) @ weights)).sum()
        )
        trace = pm.sample(
            draws, tune=draws, chains=2, cores=2, random_seed=1, progressbar=False, compute_convergence_checks=False
        )
    return float(az.ess(trace).to_array().min()), trace.sample_stats.attrs["sampling_time"]


def ours(farm: FarmGaps) -> tuple[float, float]:
    started = time.perf_counter()
    return farm.fit(farm.usual_terms(), 1).diagnostics.bulk_ess, time.perf_counter() - started


def row(form: str, farm: FarmGaps, ess: float, seconds: float) -> list[str]:
    size = f"{farm.gaps['turbine'].nunique()} turbines, {len(farm.gaps):,} gaps"
    return [form, size, f"{seconds:.0f} s", f"{ess:.0f}", f"{ess / seconds:.1f}"]


def main(textbook_turbines: int = 12) -> None:
    small, large = (gaps_of(simulate(scenario(0, *size))) for size in ((textbook_turbines, 4), (100, 5.2)))
    import_quietly()
    spec = small.spec(small.usual_terms())
    plain = row("Textbook PyMC", small, *textbook(small, Design(small.rows(small.gaps, spec), spec)))
    print_table(
        ["Hazard fit", "Size", "Time", "Least effective draws", "A second"],
        [plain, row("Ours", small, *ours(small)), row("Ours", large, *ours(large))],
    )
    started = time.perf_counter()
    _, tried = select_hazard(large.choices()[0], lambda terms: large.fit(terms, 1))
    print(
        f"`hazard.select` at 100 turbines: {time.perf_counter() - started:.0f} s", tried.round(1).to_string(), sep="\n"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
