"""Times diagnosis of 10 temperatures on 100 simulated turbines for 4.5 years, from ingested SCADA to its tables.

Usage: python benchmarks/diagnostics_speed.py NEW_FOLDER
"""

import resource
import sys
import time
from pathlib import Path

import yaml

from uptower.analyses.diagnostics import diagnostics
from uptower.analyses.registry import steps_of
from uptower.analyses.step import Inputs
from uptower.support.sql import connect, literal
from uptower.support.workdir import Workdir
from uptower_pipeline.dbt.runner import invoke
from warehouse import build


def write_farm(folder: Path) -> None:
    folder.mkdir(parents=True)
    signals = "".join(f", round(40 + {n + 5} * load + 0.6 * ambient + 2 * random(), 1) as temp_{n}" for n in range(10))
    connect().execute(f"""
        copy (select 'T' || range as turbine, 4000 as rated_power_kw from range(100)) to {literal(folder / "turbines.csv")};
        copy (
            select turbine, time, round(4000 * load) as power_kw, round(ambient, 1) as ambient_temp_c {signals} from (
                select 'T' || (range // 236520) as turbine, range % 236520 as step, timestamp '2020-01-01' + to_minutes(10 * step) as time,
                    0.52 + 0.3 * sin(step / 97) + 0.18 * sin(step / 611) as load, 10 - 8 * cos(step / 8371) as ambient
                from range(23652000))
        ) to {literal(folder / "scada.parquet")}""")
    sources = {"turbines": {"path": "turbines.csv"}, "scada": {"path": "scada.parquet", "shows_downtime": False}}
    components = {f"part_{n}": {"temperature": [f"temp_{2 * n}", f"temp_{2 * n + 1}"]} for n in range(5)}
    (folder / "farm.yml").write_text(
        yaml.safe_dump({"simulated": True, "timezone": "UTC", "sources": sources, "components": components})
    )


def main(folder: Path) -> None:
    write_farm(folder)
    inputs = build(folder, folder, *set(steps_of(["diagnostics"])[0].reads) - {"signal_days"})
    inputs.connection.close()
    started = time.perf_counter()
    invoke(
        Workdir(folder),
        ["run", "--select", "int_signal_hours", "signal_days"],
        inputs.settings.database_memory,
    )
    summed = time.perf_counter()
    outcome = diagnostics(Inputs(connect(Workdir(folder).warehouse), inputs.settings))
    seconds, peak_gb = time.perf_counter() - started, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    print(f"{len(outcome.tables['diagnoses']):,} diagnoses in {seconds:.0f} s ({summed - started:.0f} s in dbt)")
    print(f"peak memory, ingest included: {peak_gb:.1f} GB")


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
