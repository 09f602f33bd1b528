"""Makes a large simulated farm's CSV, and prints the times and peak memory of the catalogue, as ratios.

Usage: python benchmarks/scale.py NEW_FOLDER [TURBINES...]

The default is 100 turbines for 4.5 years, which is 24 million rows; `100 1000` adds ten times that, and needs 40 GB
of disk. Start-up is a warm run of the worked farm, and variable time is what a run takes beyond it.
"""

import io
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import duckdb
import pandas as pd

from uptower.sql import literal

UPTOWER, HERE = Path(sys.executable).with_name("uptower"), Path(__file__).parent
SLOTS, STOP_EVERY = 236_520, 700
FARM = """name: Simulated farm for timing
simulated: true
timezone: UTC
memory_limit: {memory}
sources:
  turbines: [{{path: turbines.csv}}]
  events: [{{path: events.csv, period: [2020-01-01, 2024-07-02]}}]
  scada: [{{path: scada/*.csv}}]
"""


class Timing(NamedTuple):
    seconds: float
    peak_gb: float
    printed: str


def timed(*command: object) -> Timing:
    started = time.perf_counter()
    with subprocess.Popen([str(part) for part in command], stdout=subprocess.PIPE, text=True) as process:
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return Timing(time.perf_counter() - started, usage.ru_maxrss / 1e6, printed)


def write_scada(path: Path, turbines: int, first: int, slots: int) -> None:
    duckdb.sql(f"""
        copy (
            select 'T' || number as turbine, timestamp '2020-01-01' + to_minutes(10 * slot) as time,
                if((slot + 37 * number) % {STOP_EVERY} < 12, 0, round(4000 * least(1, (wind / 12)^3), 1)) as power_kw,
                round(wind, 2) as wind_speed_ms, round(10 - 8 * cos(slot / 8371) + hash(slot) % 9 / 10, 1) as ambient_temp_c
            from (
                select range // {slots} as number, {first} + range % {slots} as slot,
                    8.5 + 3 * sin(slot / 97) + 2 * sin(slot / 611) + hash(range) % 100 / 200 as wind
                from range({turbines * slots}))
        ) to {literal(path)}""")


def write_farm(folder: Path, turbines: int) -> None:
    (folder / "scada").mkdir(parents=True)
    (folder / "farm.yml").write_text(FARM.format(memory="4GB" if turbines <= 100 else "8GB"))
    write_scada(folder / "scada" / "history.csv", turbines, 0, SLOTS)
    duckdb.sql(f"""
        copy (
            select 'T' || range as turbine, 4000 as rated_power_kw, 54 + range // 10 / 100 as latitude, range % 10 / 60 as longitude
            from range({turbines})
        ) to {literal(folder / "turbines.csv")};
        copy (
            select 'T' || number as turbine, timestamp '2020-01-01' + to_minutes(10 * slot) as started_at,
                started_at + interval 2 hour as ended_at, 'Pitch fault' as message,
                if(hash(number, slot) % 8 = 0, 'Forced outage', 'Scheduled maintenance') as iec_category
            from (select {STOP_EVERY} * stop - 37 * number % {STOP_EVERY} as slot, number
                  from range({turbines}) as a(number), range({SLOTS // STOP_EVERY + 2}) as b(stop))
            where slot between 0 and {SLOTS - 12}
        ) to {literal(folder / "events.csv")}""")


def start_up(farm: Path) -> float:
    """Each run gets a new name, so that it has something to publish."""
    shutil.copytree(
        HERE.parent / "examples" / "worked-farm", farm, ignore=shutil.ignore_patterns("outputs", ".uptower")
    )
    timed(UPTOWER, "run", farm, "--only", "catalogue")
    with (farm / "farm.yml").open("a") as settings:
        settings.write("\nseed: 2\n")
    warm = timed(UPTOWER, "run", farm, "--only", "catalogue").seconds
    for name, seconds, allowed in (
        ("start-up", warm, 15),
        ("--help", timed(UPTOWER, "--help").seconds, 1),
        ("table", timed(UPTOWER, "table", farm, "turbine_months").seconds, 1),
    ):
        print(f"{name}: {seconds:.1f} s, {seconds / allowed:.2f} of the {allowed} s allowed", flush=True)
    return warm


def measure(farm: Path, turbines: int, fixed: float, parsed: Path) -> float:
    write_farm(farm, turbines)
    shutil.copytree(parsed, farm / ".uptower" / "dbt")
    source, run = farm / "scada" / "history.csv", (UPTOWER, "run", farm, "--only", "catalogue")
    started = time.perf_counter()
    duckdb.sql(f"copy (from read_csv({literal(source)})) to {literal(farm / 'floor.parquet')}")
    floor, full, again = time.perf_counter() - started, timed(*run), timed(*run)
    variable = full.seconds - fixed
    print(
        f"{turbines} turbines, {source.stat().st_size / 1e9:.2f} GB: floor {floor:.1f} s; catalogue {variable:.0f} s "
        f"beyond start-up, {variable / floor:.1f} floors, {full.peak_gb:.1f} GB; nothing new {again.seconds:.1f} s",
        flush=True,
    )
    if turbines <= 100:
        plain = timed(sys.executable, HERE / "pandas_catalogue.py", farm)
        ours = pd.read_csv(io.StringIO(timed(UPTOWER, "table", farm, "downtime_catalogue").printed))[
            "lost_energy_mwh"
        ].sum()
        print(
            f"pandas: {plain.seconds / floor:.1f} floors, {plain.peak_gb:.1f} GB; "
            f"its lost energy is {float(plain.printed) / ours:.3f} of ours",
            flush=True,
        )
        write_scada(farm / "scada" / "next_day.csv", turbines, SLOTS, 144)
        print(f"one more day: {(timed(*run).seconds - fixed) / variable:.2f} of the full variable time", flush=True)
    return variable


def main(folder: Path, sizes: list[int]) -> None:
    fixed = start_up(folder / "worked")
    times = [measure(folder / str(size), size, fixed, folder / "worked" / ".uptower" / "dbt") for size in sizes]
    for size, seconds in zip(sizes[1:], times[1:], strict=True):
        print(f"{size / sizes[0]:g} times the turbines take {seconds / times[0]:.1f} times as long")


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), [int(size) for size in sys.argv[2:]] or [100])
