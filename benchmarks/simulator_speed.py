"""CPU time for ten years of the reference case, here and in NREL's WOMBAT.

Usage: python benchmarks/simulator_speed.py [PYTHON]

PYTHON is the interpreter of an environment of its own that has `wombat==0.13.5`. WOMBAT models more than we do: cables
and substations, each turbine's position, and a log of every action.
"""

import subprocess
import sys
import time
from pathlib import Path

from uptower.simulation import load_scenarios, simulate

WOMBAT = """
import shutil, tempfile, time
from wombat import Simulation
from wombat.core.library import DINWOODIE
with tempfile.TemporaryDirectory() as folder:
    simulation = Simulation(shutil.copytree(DINWOODIE, folder + "/library"), "base.yaml", random_seed=1)
    started = time.process_time()
    simulation.run(create_metrics=False, save_metrics_inputs=False)
    print(time.process_time() - started)
"""


def main(wombat_python: str | None = None) -> None:
    scenario = load_scenarios(Path(__file__).parents[1] / "examples" / "reference-case.yml")[0].scenario
    seconds = []
    for replication in range(6):
        started = time.process_time()
        simulate(scenario, replication).totals()
        seconds.append(time.process_time() - started)
    ours = sum(seconds[1:]) / 5
    print(
        f"uptower: {ours:.3f} s a run, weather and totals included; the first, loading or compiling, {seconds[0]:.1f} s"
    )
    if wombat_python:
        theirs = float(subprocess.check_output([wombat_python, "-c", WOMBAT], text=True).split()[-1])
        print(f"WOMBAT: {theirs:.1f} s, {theirs / ours:.0f} times as long")


if __name__ == "__main__":
    main(*sys.argv[1:])
