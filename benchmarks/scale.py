"""Times the catalogue of a large simulated farm.

Usage: python benchmarks/scale.py NEW_FOLDER [TURBINES...]

The default is 100 turbines for 4.5 years, which is 24 million rows, and then ten times that, which needs 35 GB of disk.
Start-up is a first run of the worked farm. A floor is DuckDB's time to turn the CSV into Parquet.
"""

import io
import sys
import time
from pathlib import Path

import pandas as pd

from large_farm import append_day, write_farm
from markdown_tables import print_table
from timing import UPTOWER, Timing, timed
from uptower.support.sql import connect, literal

ROOT = Path(__file__).parents[1]


def catalogue(farm: Path, workdir: Path | None = None) -> Timing:
    return timed(UPTOWER, "run", farm, "--workdir", workdir or farm, "--only", "catalogue")


def floor_s(source: Path) -> float:
    started, copy = time.perf_counter(), source.with_suffix(".floor")
    connect().sql(f"copy (from read_csv({literal(source)})) to {literal(copy)} (format parquet)")
    seconds = time.perf_counter() - started
    copy.unlink()
    return seconds


def against_pandas(farm: Path, floor: float) -> str:
    plain = timed(sys.executable, ROOT / "benchmarks" / "pandas_catalogue.py", farm)
    stops = timed(UPTOWER, "table", farm, "downtime_catalogue").printed
    share = float(plain.printed) / pd.read_csv(io.StringIO(stops))["lost_energy_mwh"].sum()
    return f"Plain pandas: {plain.seconds / floor:.1f} floors, {plain.peak_gb:.1f} GB, {share:.3f} of our lost energy."


def main(folder: Path, sizes: list[int]) -> None:
    start_s = min(catalogue(ROOT / "examples" / "worked-farm", folder / name).seconds for name in ("cold", "warm"))
    rows = []
    for turbines in sizes:
        write_farm(farm := folder / str(turbines), turbines)
        source = farm / "scada" / "history.csv"
        floor, full, unchanged = floor_s(source), catalogue(farm), catalogue(farm)
        if turbines == sizes[0]:
            print(against_pandas(farm, floor), flush=True)
        append_day(source, turbines)
        daily, beyond_s = catalogue(farm), full.seconds - start_s
        rows.append(
            [
                turbines,
                f"{full.seconds:.0f} s, {full.peak_gb:.1f} GB",
                f"{beyond_s / floor:.1f} floors of {floor:.1f} s",
                f"{daily.seconds:.0f} s",
                f"{unchanged.seconds:.1f} s",
            ]
        )
    header = ["Turbines", "A first run", f"Beyond a start-up of {start_s:.0f} s", "One more day", "Nothing new"]
    print_table(header, rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), list(map(int, sys.argv[2:])) or [100, 1000])
