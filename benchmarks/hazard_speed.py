"""Effective draws a second on about 7,000 simulated gaps from 100 turbines, against the textbook PyMC form.

Usage: python benchmarks/hazard_speed.py [TEXTBOOK_DRAWS]

The textbook form has 15-point quadrature per row, a frailty parameter per turbine and PyMC's default sampler, with two
chains that tune for as many steps as they draw (1,000 by default, which takes long; 0 leaves it out).
It takes the calendar at each gap's start.
Our time is that of a whole fit, so it includes compiling; the textbook's does not.
"""

import sys
import time

import numpy as np

from hazard_calibration import gaps_of, scenario
from uptower.reliability.hazard import model, select_hazard
from uptower.reliability.hazard.design import Design, Spline
from uptower.reliability.hazard.farm_terms import FarmGaps
from uptower.simulation import simulate
from uptower.support.sampling import compile_model


def textbook(farm: FarmGaps, design: Design, draws: int) -> tuple[float, float]:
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


def main(textbook_draws: int = 1000) -> None:
    farm = gaps_of(simulate(scenario(0, turbines=100, years=5.2)))
    spec = farm.spec(farm.usual_terms())
    design = Design(farm.rows(farm.gaps, spec), spec)
    started = time.perf_counter()
    compile_model(model.build, design.data)
    compiled = time.perf_counter()
    diagnostics = farm.fit(farm.usual_terms(), 1).diagnostics
    fitted = time.perf_counter()
    ours = diagnostics.bulk_ess / (fitted - compiled)
    print(
        f"{len(farm.gaps)} gaps; compiling {compiled - started:.0f} s; fit {fitted - compiled:.1f} s; {ours:.1f} ESS/s; {diagnostics}",
        flush=True,
    )
    started = time.perf_counter()
    _, table = select_hazard(farm.choices()[0], lambda terms: farm.fit(terms, 1))
    print(table.round(1).to_string(), f"\nselection: {time.perf_counter() - started:.0f} s", flush=True)
    if textbook_draws:
        ess, seconds = textbook(farm, design, textbook_draws)
        print(
            f"textbook: {ess:.0f} ESS in {seconds:.0f} s, compiling aside; ours is {ours * seconds / ess:.0f} times as fast",
            flush=True,
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
