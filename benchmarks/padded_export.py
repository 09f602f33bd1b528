"""Peak memory and time of `uptower check` on a simulated, padded Greenbyte export of one turbine-year (about 3 GB).

python benchmarks/padded_export.py FOLDER
"""

import resource
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd

from uptower.support.sql import connect, file_literal

OTHER_COLUMNS, ROWS_PER_STAMP, MEMORY_LIMIT_GB = 347, 41, 2
PREAMBLE = (
    "# This file was exported by Greenbyte at 2024-02-01 00:00:00.\n#\n# Turbine: T1\n# Time zone: UTC\n" + "#\n" * 5
)


def write_export(path):
    chance = np.random.default_rng(1)
    others = [f'"Signal {number}, Mean (kW)"' for number in range(OTHER_COLUMNS)]
    with path.open("w") as stream:
        stream.write(PREAMBLE + ",".join(["# Date and time", "Wind speed (m/s)", "Power (kW)", *others]) + "\n")
        for stamp in pd.date_range("2023-01-01", periods=52_560, freq="10min"):
            rows = [f"{stamp}{',NaN' * (OTHER_COLUMNS + 2)}\n"] * ROWS_PER_STAMP
            filled = f"{stamp},{chance.uniform(5, 12):.2f},{chance.uniform(200, 2000):.2f}{',12.345' * OTHER_COLUMNS}\n"
            rows[chance.integers(ROWS_PER_STAMP)] = filled
            stream.writelines(rows)


def main(folder):
    folder.mkdir(parents=True)
    write_export(export := folder / "scada.csv")
    (folder / "turbines.csv").write_text("turbine,rated_power_kw\nT1,2050\n")
    sources = "{turbines: {path: turbines.csv}, scada: {path: scada.csv}}"
    (folder / "farm.yml").write_text(f"timezone: UTC\nmemory_limit: {MEMORY_LIMIT_GB}GB\nsources: {sources}\n")
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "uptower_pipeline", "check", folder], check=True)
    check_s, peak_gb = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6
    started = time.perf_counter()
    connect().execute(f"copy (from read_csv({file_literal(export)}, skip = 9)) to '{folder}/floor.parquet'")
    floor_s = time.perf_counter() - started
    print(f"{export.stat().st_size / 1e9:.1f} GB: {check_s:.0f} s, {check_s / floor_s:.2f} of DuckDB's CSV to Parquet")
    print(f"peak {peak_gb:.2f} GB, {peak_gb / MEMORY_LIMIT_GB:.2f} of memory_limit")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
