"""Judges the night-shift estimate on simulated farms, each also run with and without nights on the same random numbers.

Usage: python benchmarks/night_shift_truth.py [FARMS [FARMS_WITH_THE_THESIS_FORM [FIRST_SEED]]]

Seeds 0 to 19 set `REPLAY_ERROR_SD`, so the default starts after them. The thesis form takes minutes a farm.
Odd farms already work nights from November to February. The truth is the gain in technical availability from a crew of
12 all year: in the farm's own four years, and in the long run (the mean of 12 such histories), which the intervals are for.
"""

import sys

import numpy as np
import pandas as pd

from markdown_tables import print_table
from uptower.farm.night_shifts import NightShifts
from uptower.night_shifts.business_case import BusinessCase
from uptower.night_shifts.model import fit_weeks
from uptower.night_shifts.simulated import fit_simulated, site_of
from uptower.night_shifts.weeks import replay_weeks
from uptower.simulation import Scenario, load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.simulation.loading import merged

SETTINGS = NightShifts(crews=[12], night_start=22)


def scenario(seed: int, months: list[int]) -> Scenario:
    chance, turbines = np.random.default_rng(seed), 20 + 5 * (seed % 7)
    changes = {
        "seed": seed,
        "years": 4,
        "site": {
            "turbines": turbines,
            "distance_km": chance.uniform(10, 50),
            "tidal_turbines": int(chance.integers(5)),
        },
        "weather": {"mean_wave_m": chance.uniform(0.9, 1.5)},
        "day_shift": {"technicians": int(turbines * chance.uniform(0.3, 0.5)) + 4},
        "night_shift": {"months": months, "technicians": 12, "start": 22},
    }
    return Scenario.model_validate(merged(load_scenarios(DEMO)[0].scenario.model_dump(), changes))


def availability(case: Scenario, replication: int) -> float:
    total = simulate(case, replication).hourly().sum()
    return 1 - total["failed_h"] / (total["observed_h"] - total["down_h"] + total["failed_h"])


def main(farms: int = 20, with_thesis_form: int = 0, first_seed: int = 20) -> None:
    rows, priors = [], {}
    for seed in range(first_seed, first_seed + farms):
        gains = [
            availability(scenario(seed, list(range(1, 13))), n) - availability(scenario(seed, []), n) for n in range(12)
        ]
        site = site_of(simulate(scenario(seed, [11, 12, 1, 2] if seed % 2 else [])))
        weeks, literal = (
            replay_weeks(site, SETTINGS.model_copy(update={"replay": replay})) for replay in ("mended", "thesis")
        )
        truth = {"long_run": np.mean(gains)}
        rows += [
            {"method": f"{name} replay, plain mean", "gain": replayed.saved[0, :, 1].mean(), **truth}
            for name, replayed in (("mended", weeks), ("thesis", literal))
        ]
        for form in ("paired", "thesis")[: 1 + (seed - first_seed < with_thesis_form)]:
            if form not in priors:  # one prior serves all farms, which is no help to any
                settings = SETTINGS.model_copy(update={"form": form})
                priors[form] = fit_simulated(site, scenario(0, []).site.power_curve, settings, 99)
            fit = fit_weeks(weeks, form, priors[form].scale, priors[form].as_prior(), has_thirds=False)
            draws = BusinessCase(weeks, fit, SETTINGS, 120, 1).yearly_gain(12)
            low, high = np.quantile(draws, [0.05, 0.95])
            found = {
                "covered": float(low <= truth["long_run"] <= high),
                "width": (high - low) / truth["long_run"],
                "converged": float(fit.posterior.diagnostics.is_converged),
            }
            rows.append({"method": f"mended replay, {form} form", "gain": draws.mean(), **truth, **found})
    table = pd.DataFrame(rows)
    table["bias"] = table["gain"] / table["long_run"] - 1
    print(
        f"The true gain averages {100 * table['long_run'].mean():.2f} points; {table['converged'].mean():.0%} of fits converged."
    )
    print_table(
        ["Estimate", "Bias", "Mean error", "90% intervals cover", "Their width, of the gain"],
        (
            [method, f"{scores['bias'].mean():+.0%}", f"{scores['bias'].abs().mean():.0%}", *_intervals(scores)]
            for method, scores in table.groupby("method")
        ),
    )


def _intervals(farms: pd.DataFrame) -> list[str]:
    if farms["width"].isna().all():
        return ["", ""]
    return [f"{farms['covered'].sum():.0f} of {len(farms)}", f"{farms['width'].mean():.0%}"]


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
