"""Times the year ahead on a simulated farm like the demo, with 100 turbines: when the week has turned, and when it has not.

Usage: python benchmarks/year_ahead_speed.py
"""

import time
from pathlib import Path
from tempfile import TemporaryDirectory

from uptower.analyses.step import Inputs
from uptower.analyses.year_ahead import year_ahead
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.simulation.exports.site import write_exports
from uptower.support.results import Results
from uptower.support.reuse import reusing
from warehouse import build, run_steps


def main(folder: Path) -> None:
    demo = load_scenarios(DEMO)[0].scenario
    changes = {
        "site": demo.site.model_copy(update={"turbines": 100}),
        "day_shift": demo.day_shift.model_copy(update={"technicians": 44}),
        "crew_vessels": demo.crew_vessels.model_copy(update={"count": 5}),
    }
    write_exports(simulate(demo.model_copy(update=changes)), folder / "farm")
    built = build(folder / "farm", folder)
    inputs = Inputs(built.connection, built.settings, run_steps(built, folder, "prognostics").get)
    for name in ("A new week", "The same week"):
        started, used = time.perf_counter(), time.process_time()
        with reusing(Results(folder / "kept"), None):
            figures = year_ahead(inputs).figures
        print(
            f"{name}: {time.perf_counter() - started:.1f} s on the clock, {time.process_time() - used:.1f} s of CPU time."
        )
    print(f"The campaigns are {'proven' if figures['are_campaigns_best'] else 'not proven'} best.")
    built.connection.close()


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        main(Path(temporary))
