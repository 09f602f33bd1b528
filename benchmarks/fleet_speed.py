"""Times the catalogues of ten simulated farms of ten turbines on one Dask worker, and then on two.

Usage: python benchmarks/fleet_speed.py NEW_FOLDER

The workers run on this machine, and share its cores. Each run starts with no work folder.
"""

import sys
from pathlib import Path

from distributed import LocalCluster

from large_farm import write_farm
from markdown_tables import print_table
from timing import UPTOWER, timed

FARMS, TURBINES = 10, 10


def seconds_on(folder: Path, workers: int) -> float:
    with LocalCluster(n_workers=workers, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        options = (
            "--only",
            "catalogue",
            "--scheduler",
            cluster.scheduler_address,
            "--workdir",
            folder / f"on_{workers}",
        )
        return timed(UPTOWER, "fleet", folder / "fleet.yml", *options).seconds


def main(folder: Path) -> None:
    names = [f"farm_{number}" for number in range(FARMS)]
    for name in names:
        write_farm(folder / name, TURBINES)
    (folder / "fleet.yml").write_text("farms:\n" + "".join(f"  - {name}\n" for name in names))
    one, two = seconds_on(folder, 1), seconds_on(folder, 2)
    print_table(["Dask workers", "Ten farms"], [[1, f"{one:.0f} s"], [2, f"{two:.0f} s, {two / one:.2f} of that"]])


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
