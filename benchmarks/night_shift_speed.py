"""Times the night-shift analysis of 100 simulated turbines for 4.5 years: both replays, both stages and the costs.

Usage: python benchmarks/night_shift_speed.py
"""

import time

from night_shift_truth import scenario
from uptower.farm.night_shifts import NightShifts
from uptower.night_shifts.business_case import BusinessCase
from uptower.night_shifts.model import fit_weeks
from uptower.night_shifts.simulated import fit_simulated, site_of
from uptower.night_shifts.weeks import replay_weeks
from uptower.simulation import Scenario, simulate
from uptower.simulation.loading import merged


def main() -> None:
    changes = {"years": 4.5, "site": {"turbines": 100}, "day_shift": {"technicians": 40}}
    farm = Scenario.model_validate(merged(scenario(0, [11, 12, 1, 2]).model_dump(), changes))
    site, settings = site_of(simulate(farm)), NightShifts()
    started = time.perf_counter()
    weeks = replay_weeks(site, settings)
    first = fit_simulated(site, farm.site.power_curve, settings)
    fit = fit_weeks(weeks, "paired", first.scale, first.as_prior())
    case = BusinessCase(weeks, fit, settings, 120, site.turbines["rated_power_kw"].sum() / 1000)
    rows, seconds = len(case.months()) + len(case.years()) + len(case.sensitivity()), time.perf_counter() - started
    print(f"{rows} rows in {seconds:.0f} s, compiling included")
    print(first.posterior.diagnostics, fit.posterior.diagnostics, sep="\n")


if __name__ == "__main__":
    main()
