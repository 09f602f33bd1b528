"""Checks ten million simulated SCADA rows from SQLite, and then again with nothing new. Gives the time and peak memory.

Usage: python benchmarks/database_memory.py NEW_FOLDER
"""

import resource
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

TURBINES, SLOTS, LIMIT_GB = 50, 200_000, 2
FARM = f"""timezone: UTC
memory_limit: {LIMIT_GB}GB
sources:
  turbines: [{{database: "sqlite:///site.db", query: select * from turbines}}]
  scada: [{{database: "sqlite:///site.db", query: select * from scada}}]
"""
TABLES = f"""
    create table turbines as
    with recursive n(i) as (select 1 union all select i + 1 from n where i < {TURBINES})
    select 'T' || i as turbine, 2000 as rated_power_kw from n;
    create table scada as
    with recursive n(i) as (select 0 union all select i + 1 from n where i < {SLOTS - 1})
    select turbine, datetime(1577836800 + 600 * i, 'unixepoch') as time, abs(random() % 200000) / 100.0 as power_kw,
        abs(random() % 2000) / 100.0 as wind_speed_ms
    from n, turbines;
    create index by_time on scada (time);"""


def main(folder: Path) -> None:
    folder.mkdir()
    (folder / "farm.yml").write_text(FARM)
    with closing(sqlite3.connect(folder / "site.db")) as database:
        database.executescript(TABLES)
    for title in ("first", "again"):
        started = time.perf_counter()
        subprocess.run(
            [sys.executable, "-m", "uptower_pipeline", "check", folder], check=True, stdout=subprocess.DEVNULL
        )
        peak_gb = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e6
        print(f"{title}: {time.perf_counter() - started:.0f} s; peak so far {peak_gb / LIMIT_GB:.2f} of `memory_limit`")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
