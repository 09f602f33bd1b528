"""Times the catalogue of a large simulated farm, side by side with the first release.

Usage: python benchmarks/scale.py NEW_FOLDER [TURBINES...]

The default is 100 turbines for 4.5 years, which is 24 million rows, and then ten times that, which needs 35 GB of disk.
The first release runs the first size only. It is taken from git, and runs on the libraries that are installed.
Start-up is a warm run of the worked farm in which every file is new. A floor is DuckDB's time to turn the CSV into Parquet.
"""

import io
import os
import shutil
import subprocess
import sys
import tarfile
import time
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from markdown_tables import print_table
from timing import UPTOWER, Timing, timed
from uptower.support.sql import connect, literal

ROOT, RELEASE = Path(__file__).parents[1], "ae7af05"
LOG_ONLY_TURBINES = 6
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


def write_scada(path: Path, turbines: int, first: int, slots: int) -> None:
    connect().sql(f"""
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
    connect().sql(f"""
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


@dataclass(frozen=True)
class Code:
    """This checkout's, or that in the folder `source`. Each has work folders of its own."""

    name: str
    source: Path | None = None

    def run(self, farm: Path) -> Timing:
        places = [str(self.source / name) for name in ("src", "orchestration")] if self.source else []
        command = (sys.executable, "-m", "uptower_pipeline", "run", farm, "--workdir", farm / self.name)
        return timed(*command, "--only", "catalogue", env=os.environ | {"PYTHONPATH": os.pathsep.join(places)})

    def forget_data(self, farm: Path) -> None:
        """Leaves the work folder warm, but with nothing that came from the farm's files."""
        state = farm / self.name / ".uptower"
        for folder in (farm / self.name / "outputs", state / "ingested", state / "results", state / "steps"):
            shutil.rmtree(folder, ignore_errors=True)
        (state / "warehouse.duckdb").unlink()

    def start_up_s(self, farm: Path) -> float:
        self.run(farm)
        self.forget_data(farm)
        return self.run(farm).seconds


NOW = Code("now")


def first_release(folder: Path) -> Code:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder)
    return Code(RELEASE, folder)


def write_small_farms(folder: Path) -> None:
    leave_out = shutil.ignore_patterns("outputs", ".uptower")
    shutil.copytree(folder / RELEASE / "examples" / "worked-farm", folder / "worked", ignore=leave_out)
    write_farm(folder / "log", LOG_ONLY_TURBINES)
    settings = (folder / "log" / "farm.yml").read_text().splitlines(keepends=True)
    (folder / "log" / "farm.yml").write_text("".join(line for line in settings if "scada" not in line))


def append_day(source: Path, turbines: int) -> None:
    write_scada(day := source.with_suffix(".day"), turbines, SLOTS, 144)
    with source.open("a") as history:
        history.write(day.read_text().partition("\n")[2])


def floor_s(source: Path) -> float:
    started, copy = time.perf_counter(), source.with_suffix(".floor")
    connect().sql(f"copy (from read_csv({literal(source)})) to {literal(copy)} (format parquet)")
    seconds = time.perf_counter() - started
    copy.unlink()
    return seconds


def write_history(farm: Path, turbines: int, codes: list[Code]) -> Path:
    write_farm(farm, turbines)
    for code in codes:
        code.run(farm)
        code.forget_data(farm)
    write_scada(source := farm / "scada" / "history.csv", turbines, 0, SLOTS)
    return source


def side_by_side(folder: Path, turbines: int, codes: list[Code]) -> tuple[float, float]:
    """Gives this checkout's start-up, and its time beyond that."""
    farm = folder / str(turbines)
    source = write_history(farm, turbines, codes)
    log_only, start = ({code: code.start_up_s(folder / name) for code in codes} for name in ("log", "worked"))
    floor, full = floor_s(source), {code: code.run(farm) for code in codes}
    beyond = {code: full[code].seconds - start[code] for code in codes}
    unchanged = {code: code.run(farm).seconds for code in codes}
    against_pandas = _against_pandas(farm, floor)
    append_day(source, turbines)
    daily = {code: code.run(farm).seconds - start[code] for code in codes}
    figures = {
        "Start-up": lambda code: f"{start[code]:.0f} s",
        "Start-up of a farm with only a log": lambda code: f"{log_only[code]:.0f} s",
        f"{turbines} turbines, in all": lambda code: f"{full[code].seconds:.0f} s, {full[code].peak_gb:.1f} GB",
        f"Beyond start-up, in floors of {floor:.1f} s": lambda code: f"{beyond[code] / floor:.1f}",
        "One more day in the same file, beyond start-up": lambda code: (
            f"{daily[code]:.0f} s, {daily[code] / beyond[code]:.2f} of the full time"
        ),
        "Nothing new": lambda code: f"{unchanged[code]:.1f} s",
    }
    print_table(["", *(code.name for code in codes)], ([name, *map(of, codes)] for name, of in figures.items()))
    print(against_pandas, flush=True)
    return start[NOW], beyond[NOW]


def _against_pandas(farm: Path, floor: float) -> str:
    plain = timed(sys.executable, ROOT / "benchmarks" / "pandas_catalogue.py", farm)
    stops = timed(UPTOWER, "table", farm, "downtime_catalogue", "--workdir", farm / NOW.name).printed
    share = float(plain.printed) / pd.read_csv(io.StringIO(stops))["lost_energy_mwh"].sum()
    return f"Plain pandas: {plain.seconds / floor:.1f} floors, {plain.peak_gb:.1f} GB, {share:.3f} of our lost energy."


def main(folder: Path, first: int = 100, *larger: int) -> None:
    codes = [NOW, first_release(folder / RELEASE)]
    write_small_farms(folder)
    start_s, beyond_s = side_by_side(folder, first, codes)
    for turbines in larger:
        source = write_history(folder / str(turbines), turbines, [NOW])
        floor, full = floor_s(source), NOW.run(folder / str(turbines))
        print(
            f"{turbines} turbines: {full.seconds:.0f} s and {full.peak_gb:.1f} GB. That is "
            f"{full.seconds / (start_s + beyond_s):.1f} times as long in all; beyond start-up, "
            f"{(full.seconds - start_s) / beyond_s:.1f} times, or {(full.seconds - start_s) / floor:.1f} floors."
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), *map(int, sys.argv[2:] or (100, 1000)))
