"""Times a run of the worked farm after a changed file, with and without `sqlite_pace.py`, which must save a tenth to stay.

Usage: python benchmarks/sqlite_held_open.py NEW_FOLDER
"""

import shutil
import sys
from pathlib import Path
from statistics import median

from against_release import ROOT, drop_a_reading
from markdown_tables import print_table
from timing import UPTOWER, timed

REPEATS = 3
WITHOUT = """
import contextlib
from uptower_pipeline import cli, sqlite_pace
sqlite_pace.sqlite_held_open = contextlib.nullcontext
cli.main()"""
COMMANDS = {"Held open": (UPTOWER,), "Opened for each event": (sys.executable, "-c", WITHOUT)}


def main(farm: Path) -> None:
    shutil.copytree(ROOT / "examples" / "worked-farm", farm)
    timed(UPTOWER, "run", farm)
    cpu_s: dict[str, list[float]] = {name: [] for name in COMMANDS}
    for name, command in REPEATS * list(COMMANDS.items()):
        drop_a_reading(farm)
        cpu_s[name].append(timed(*command, "run", farm).cpu_s)
    print_table(
        ["Dagster's SQLite files", "CPU time"], ([name, f"{median(runs):.1f} s"] for name, runs in cpu_s.items())
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
