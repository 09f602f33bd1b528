"""Times the runs that users wait for, side by side with the last release.

Usage: python benchmarks/against_release.py NEW_FOLDER [worked] [demo] [large] [cold] [check]

The release is taken from git, and runs on the libraries that are installed. The two take turns, and each figure is the
median of its runs. Both have run once on this machine before. The demo's next day repeats the last one's SCADA, weather,
prices and finished log rows, and is not a Monday. The demo's exports are the release's, so that both can read them.
The variable RELEASE names another commit to compare with.
"""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

import pandas as pd
import yaml

from large_farm import COLD_READINGS, write_farm
from markdown_tables import print_table
from timing import Timing, timed
from uptower.support.sql import connect, literal, read_parquet

ROOT, RELEASE = Path(__file__).parents[1], os.environ.get("RELEASE", "b3c447f")
REPEATS, LARGE_TURBINES = 3, 100
DAY = pd.Timedelta(days=1)
TIMES = {"weather": ["time"], "prices": ["time"], "events": ["started_at", "ended_at"]}


def add_a_day(farm: Path) -> None:
    settings = yaml.safe_load((farm / "farm.yml").read_text())
    period = settings["sources"]["events"][0]["period"]
    end = pd.Timestamp(period[1])
    period[1] = (end + DAY).isoformat()
    (farm / "farm.yml").write_text(yaml.safe_dump(settings, sort_keys=False))
    connect().sql(f"""
        copy (
            select * replace (time + interval 1 day as time) from {read_parquet([max((farm / "scada").iterdir())])}
            where time >= {literal(end - DAY)}
        ) to {literal(farm / "scada" / "next_day.parquet")}""")
    for table, names in TIMES.items():
        rows = pd.read_csv(farm / f"{table}.csv", dtype=str).dropna(subset=names)
        times = rows[names].apply(pd.to_datetime, utc=True, format="ISO8601")
        later = {name: (times[name] + DAY).dt.strftime("%Y-%m-%d %H:%M:%SZ") for name in names}
        rows.assign(**later)[times[names[0]] >= end - DAY].to_csv(
            farm / f"{table}.csv", mode="a", header=False, index=False
        )


def drop_a_reading(farm: Path) -> None:
    header, _, *readings = (farm / "scada.csv").read_text().splitlines(keepends=True)
    (farm / "scada.csv").write_text("".join([header, *readings]))


@dataclass(frozen=True)
class Code:
    """The checkout's or the release's. Each has a work folder of its own in a farm's."""

    name: str
    source: Path

    def call(self, *arguments: object) -> Timing:
        places = os.pathsep.join(str(self.source / name) for name in ("src", "orchestration"))
        return timed(sys.executable, "-m", "uptower_pipeline", *arguments, env=os.environ | {"PYTHONPATH": places})

    def run(self, farm: Path, *options: str, verb: str = "run") -> Timing:
        return self.call(verb, farm, "--workdir", farm / self.name, *options)

    def first_run(self, farm: Path, *options: str, verb: str = "run") -> Timing:
        shutil.rmtree(farm / self.name, ignore_errors=True)
        return self.run(farm, *options, verb=verb)


Rounds = Iterator[tuple[str, list[Timing]]]
"""A case, and one run of it by each code."""


def worked(farm: Path, codes: list[Code]) -> Rounds:
    for _ in range(REPEATS):
        yield "The worked farm, in a new folder", [code.first_run(farm) for code in codes]
        drop_a_reading(farm)
        yield "The worked farm, after its SCADA file changed", [code.run(farm) for code in codes]


def demo(farm: Path, codes: list[Code]) -> Rounds:
    codes[-1].call("demo", farm)
    yield "The demo, in a new folder", [code.first_run(farm) for code in codes]
    add_a_day(farm)
    yield "The demo's next day", [code.run(farm) for code in codes]


def catalogues(farm: Path, codes: list[Code], case: str) -> Rounds:
    for _ in range(REPEATS):
        yield case, [code.first_run(farm, "--only", "catalogue") for code in codes]


def large(farm: Path, codes: list[Code]) -> Rounds:
    write_farm(farm, LARGE_TURBINES)
    yield from catalogues(farm, codes, f"The catalogue of {LARGE_TURBINES} turbines")


def cold(farm: Path, codes: list[Code]) -> Rounds:
    write_farm(farm, LARGE_TURBINES, COLD_READINGS)
    yield from catalogues(farm, codes, "The same in a cold climate, with pitch, direction and weak turbines")


def check(farm: Path, codes: list[Code]) -> Rounds:
    write_farm(farm, LARGE_TURBINES)
    for _ in range(REPEATS):
        yield f"`check` of {LARGE_TURBINES} turbines", [code.first_run(farm, verb="check") for code in codes]
        yield "The same again", [code.run(farm, verb="check") for code in codes]


def compared(rounds: list[list[Timing]], measure: str, unit: str) -> str:
    now, before = (median(getattr(run, measure) for run in runs) for runs in zip(*rounds, strict=True))
    return f"{now:.1f} against {before:.1f} {unit}: {now / before:.2f}"


def main(folder: Path, names: list[str]) -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / RELEASE)
    codes, found = [Code("now", ROOT), Code(RELEASE, folder / RELEASE)], dict[str, list[list[Timing]]]()
    shutil.copytree(folder / RELEASE / "examples" / "worked-farm", folder / "worked")
    for code in codes:
        code.run(folder / "worked")
    for rounds in (worked, demo, large, cold, check):
        if rounds.__name__ in names or not names:
            for case, runs in rounds(folder / rounds.__name__, codes):
                found.setdefault(case, []).append(runs)
    measures = {"CPU time": ("cpu_s", "s"), "On the clock": ("seconds", "s"), "Peak memory": ("peak_gb", "GB")}
    print_table(
        [f"Now, against `{RELEASE}`", *measures],
        ([case, *(compared(rounds, *measure) for measure in measures.values())] for case, rounds in found.items()),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), sys.argv[2:])
