"""Compares the stops inferred from Kelmarsh's SCADA alone with those in its log.

Usage: python benchmarks/inferred_stops.py KELMARSH_FOLDER WORKDIR
"""

import sys
from pathlib import Path

import duckdb

from uptower.farm.settings import Farm, load_farm
from uptower.support.workdir import Workdir
from uptower_pipeline.execute import run_farm


def main(folder: Path, workdir: Path) -> None:
    farm = load_farm(folder)
    no_log = farm.settings.sources.model_copy(update={"events": [], "weather": []})
    farms = {"logged": farm, "inferred": Farm(farm.path, farm.settings.model_copy(update={"sources": no_log}))}
    for name, variant in farms.items():
        version = run_farm(variant, Workdir(workdir.absolute() / name), ["catalogue"], lambda _: None)
        stops = version.table("downtime_catalogue")
        has_scada = stops["turbine"].isin(["Kelmarsh 2", "Kelmarsh 3", "Kelmarsh 6"])
        duckdb.register(name, stops[has_scada & (stops["started_at"].dt.year == 2020)])
    for own, other in (("logged", "inferred"), ("inferred", "logged")):
        print(f"{own} stops, and how many of them and of their hours are also {other}")
        duckdb.sql(f"""
            select duration_h >= 1 as an_hour_or_more, count(*) as stops, count(shared_h) as also,
                round(sum(duration_h)) as hours, round(sum(shared_h)) as shared_h, round(sum(lost_energy_mwh)) as mwh
            from (
                select *, (
                    select sum(epoch(least(a.ended_at, b.ended_at) - greatest(a.started_at, b.started_at))) / 3600
                    from {other} b
                    where a.turbine = b.turbine and a.started_at < b.ended_at and b.started_at < a.ended_at
                ) as shared_h from {own} a
            ) group by rollup (1) order by 1""").show()


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
