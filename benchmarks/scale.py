"""Makes a large simulated farm's CSV, and prints the times and peak memory of the catalogue, as ratios.

Usage: python benchmarks/scale.py NEW_FOLDER [TURBINES...]

The default is 100 turbines for 4.5 years, which is 24 million rows, and then ten times that, which needs 35 GB of disk.
Start-up is a warm run of the worked farm in which every file is new, and variable time is what a run takes beyond it.
Peak memory is that of a run's processes together.
"""

import io
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import NamedTuple

import duckdb
import pandas as pd
import psutil

from uptower.simulation import load_scenarios, simulate
from uptower.support.sql import literal
from uptower_pipeline.simulate import DEMO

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
    started, peak = time.perf_counter(), 0
    with TemporaryFile("w+") as printed, subprocess.Popen([str(part) for part in command], stdout=printed) as running:
        process = psutil.Process(running.pid)
        while running.poll() is None:
            with suppress(psutil.Error, subprocess.TimeoutExpired):
                peak = max(peak, sum(own.memory_info().rss for own in (process, *process.children(recursive=True))))
                running.wait(0.2)
        if running.returncode:
            sys.exit(f"{command} failed")
        printed.seek(0)
        return Timing(time.perf_counter() - started, peak / 1e9, printed.read())


def say(name: str, seconds: float, allowed: float) -> None:
    print(f"{name}: {seconds:.1f} s, {seconds / allowed:.2f} of the {allowed} s allowed", flush=True)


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
    """With one day of SCADA, for a first run that parses the dbt project."""
    (folder / "scada").mkdir(parents=True)
    (folder / "farm.yml").write_text(FARM.format(memory="4GB" if turbines <= 100 else "8GB"))
    write_scada(folder / "scada" / "history.csv", turbines, 0, 144)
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
    leave_out, run = shutil.ignore_patterns("outputs", ".uptower"), (UPTOWER, "run", farm, "--only", "catalogue")
    shutil.copytree(HERE.parent / "examples" / "worked-farm", farm, ignore=leave_out)
    timed(*run)
    forget_data(farm)
    warm = timed(*run).seconds
    say("start-up", warm, 15)
    with (farm / "farm.yml").open("a") as settings:
        settings.write("\nseed: 2\n")
    say("start-up, with only a setting changed", timed(*run).seconds, 15)
    shutil.rmtree(farm / ".uptower" / "ingested")
    say("check", timed(UPTOWER, "check", farm).seconds, 5)
    say("--help", timed(UPTOWER, "--help").seconds, 1)
    say("table", timed(UPTOWER, "table", farm, "turbine_months").seconds, 1)
    return warm


def forget_data(farm: Path) -> None:
    """Leaves the work folder warm, but with nothing that came from the farm's files."""
    for folder in ("outputs", ".uptower/ingested", ".uptower/results"):
        shutil.rmtree(farm / folder)
    (farm / ".uptower" / "warehouse.duckdb").unlink()


def warm_demo(folder: Path) -> None:
    """The second demo on a machine, in a folder of its own."""
    simulate(load_scenarios(DEMO)[0].scenario)  # compiles the simulator
    demo = timed(UPTOWER, "demo", folder)
    say(f"warm demo, {demo.peak_gb:.1f} GB", demo.seconds, 120)


def measure(farm: Path, turbines: int, fixed: float) -> float:
    source, run = farm / "scada" / "history.csv", (UPTOWER, "run", farm, "--only", "catalogue")
    write_farm(farm, turbines)
    timed(*run)
    forget_data(farm)
    write_scada(source, turbines, 0, SLOTS)
    started = time.perf_counter()
    duckdb.connect().sql(f"copy (from read_csv({literal(source)})) to {literal(farm / 'floor.parquet')}")
    floor, full = time.perf_counter() - started, timed(*run)
    variable = full.seconds - fixed
    print(
        f"{turbines} turbines, {source.stat().st_size / 1e9:.2f} GB: floor {floor:.1f} s; catalogue {variable:.0f} s "
        f"beyond start-up, {variable / floor:.1f} floors, {full.peak_gb:.1f} GB",
        flush=True,
    )
    checked = timed(UPTOWER, "check", farm, "--workdir", farm / "checked").seconds
    print(f"check: {checked:.0f} s, {checked / floor:.1f} floors", flush=True)
    shutil.rmtree(farm / "checked")
    say("nothing new", timed(*run).seconds, 5)
    if turbines <= 100:
        plain = timed(sys.executable, HERE / "pandas_catalogue.py", farm)
        stops = pd.read_csv(io.StringIO(timed(UPTOWER, "table", farm, "downtime_catalogue").printed))
        print(
            f"pandas: {plain.seconds / floor:.1f} floors, {plain.peak_gb:.1f} GB; "
            f"its lost energy is {float(plain.printed) / stops['lost_energy_mwh'].sum():.3f} of ours",
            flush=True,
        )
    write_scada(farm / "scada" / "next_day.csv", turbines, SLOTS, 144)
    daily = timed(*run).seconds - fixed
    print(f"one more day: {daily:.1f} s beyond start-up, {daily / variable:.2f} of the full variable time", flush=True)
    return variable


def main(folder: Path, sizes: list[int]) -> None:
    fixed = start_up(folder / "worked")
    times = [measure(folder / str(size), size, fixed) for size in sizes]
    for size, seconds in zip(sizes[1:], times[1:], strict=True):
        print(f"{size / sizes[0]:g} times the turbines take {seconds / times[0]:.1f} times as long", flush=True)
    warm_demo(folder / "demo")


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), [int(size) for size in sys.argv[2:]] or [100, 1000])
