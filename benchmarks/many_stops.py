"""Times the catalogue of three turbines whose stops, log rows or orders grow tenfold, beyond that of a farm with few.

Usage: python benchmarks/many_stops.py NEW_FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from markdown_tables import print_table
from timing import UPTOWER, timed

START, TURBINES, SLOTS_A_DAY = pd.Timestamp("2022-01-01"), ("A01", "A02", "A03"), 144
FARM = """name: Simulated farm for timing
simulated: true
timezone: UTC
visit_codes: [20]
sources:
  turbines: [{path: turbines.csv}]
  scada: [{path: scada.parquet}]
  events: [{path: events.csv}]
  work_orders: [{path: orders.csv}]
"""
FEW = {"stops": 20, "warnings": 20, "orders": 10}
MANY = {"stops": 2000, "warnings": 40_000, "orders": 1000}
"""Of each turbine."""


def write_farm(folder: Path, stops: int, warnings: int, orders: int, days: int = 730) -> Path:
    """One stop in ten is missing from the log, and one is missing from SCADA. One warning in ten is a visit."""
    chance, time = np.random.default_rng(0), pd.date_range(START, periods=days * SLOTS_A_DAY, freq="10min")
    wind, scada, log, work = 9 + 3 * np.sin(np.arange(len(time)) / 97), [], [], []
    for turbine in TURBINES:
        slots = 4 * np.sort(chance.choice(len(time) // 4 - 10, stops, replace=False))
        minutes, number = chance.integers(3, 30, stops), np.arange(stops)
        down_s = np.zeros(len(time))
        for later in range(3):
            down_s[slots + later] = np.clip(60 * minutes - 600 * later, 0, 600) * (number % 10 != 1)
        readings = {
            "power_kw": 3000 * (wind / 12) ** 3 * (1 - down_s / 600),
            "wind_speed_ms": wind,
            "ready_s": 600 - down_s,
        }
        scada.append(pd.DataFrame({"turbine": turbine, "time": time, **readings}).round(2))
        faults = _rows(turbine, time[slots], minutes, code=1, message="Pitch fault", is_stop=True)
        warned = START + pd.to_timedelta(chance.integers(0, (days - 1) * 86_400, warnings), "s")
        codes = np.where(np.arange(warnings) % 10, 2, 20)
        log += [faults[number % 10 != 2], _rows(turbine, warned, 30, code=codes, message="Warning", is_stop=False)]
        opened = time[np.sort(chance.choice(len(time), orders, replace=False))]
        times = {"opened_at": opened, "closed_at": opened + pd.Timedelta(hours=8)}
        work.append(pd.DataFrame({"turbine": turbine, "task_type": "corrective", **times}))
    folder.mkdir(parents=True)
    (folder / "farm.yml").write_text(FARM)
    pd.DataFrame({"turbine": TURBINES, "rated_power_kw": 3000}).to_csv(folder / "turbines.csv", index=False)
    pd.concat(scada).to_parquet(folder / "scada.parquet", index=False)
    pd.concat(log).to_csv(folder / "events.csv", index=False)
    pd.concat(work).to_csv(folder / "orders.csv", index=False)
    return folder


def _rows(turbine: str, starts: pd.DatetimeIndex, minutes: object, **columns: object) -> pd.DataFrame:
    ends = starts + pd.to_timedelta(minutes, "min")
    return pd.DataFrame({"turbine": turbine, "started_at": starts, "ended_at": ends, **columns})


def main(folder: Path) -> None:
    def cost(counts: dict[str, int]) -> tuple[float, float]:
        farm = write_farm(folder / "-".join(map(str, [len(list(folder.glob("*"))), *counts.values()])), **counts)
        run = timed(UPTOWER, "run", farm, "--only", "catalogue")
        return run.cpu_s, run.peak_gb

    (start_s, _), (many_s, many_gb) = min(cost(FEW), cost(FEW)), cost(MANY)
    rows = [
        [
            ", ".join(f"{count:,} {name}" for name, count in MANY.items()),
            f"{many_s - start_s:.1f} s",
            "",
            f"{many_gb:.1f} GB",
        ]
    ]
    for grown in (*([name] for name in MANY), list(MANY)):
        cpu_s, peak_gb = cost(MANY | {name: 10 * MANY[name] for name in grown})
        growth = (cpu_s - start_s) / (many_s - start_s)
        rows.append(
            [f"Ten times the {', '.join(grown)}", f"{cpu_s - start_s:.1f} s", f"{growth:.1f}", f"{peak_gb:.1f} GB"]
        )
    print_table(["Each turbine has", f"CPU time beyond {start_s:.0f} s", "Times as much", "Peak memory"], rows)


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
