"""Times the demo in a new folder, and then its run on the next day, with every analysis.

Usage: python benchmarks/daily_demo.py NEW_FOLDER

The next day repeats the last one's SCADA, weather, prices and finished log rows. It is not a Monday.
"""

import sys
from pathlib import Path

import pandas as pd
import yaml

from markdown_tables import print_table
from timing import UPTOWER, timed
from uptower.simulation import load_scenarios, simulate
from uptower.support.sql import connect, literal, read_parquet
from uptower_pipeline.simulate import DEMO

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


def main(farm: Path) -> None:
    simulate(load_scenarios(DEMO)[0].scenario)  # compiles the simulator, as any earlier demo on the machine has
    first = timed(UPTOWER, "demo", farm)
    add_a_day(farm)
    daily = timed(UPTOWER, "run", farm).seconds
    print_table(
        ["The demo, with every analysis", "Time"],
        [
            ["In a new folder", f"{first.seconds:.0f} s, {first.peak_gb:.1f} GB"],
            ["The next day", f"{daily:.0f} s, {daily / first.seconds:.2f} of that"],
        ],
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
