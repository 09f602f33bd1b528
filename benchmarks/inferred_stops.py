"""Compares the stops inferred from Kelmarsh's SCADA alone with those in its log.

Usage: python benchmarks/inferred_stops.py KELMARSH_FOLDER WORKDIR
"""

import sys
from pathlib import Path

import duckdb

from markdown_tables import print_table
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
    columns = [*_overlap("logged", "inferred"), *_overlap("inferred", "logged")]
    print_table(
        ["", "Logged", "Of those, also inferred", "Inferred", "Of those, also logged"],
        zip(["Stops of an hour or more", "Shorter stops", "Hours", "Lost MWh"], *columns, strict=True),
    )


def _overlap(table: str, other: str) -> list[tuple[object, ...]]:
    """Two columns of figures: for all of `table`, and for what `other` shares."""
    (found,) = duckdb.execute(f"""
        select count_if(duration_h >= 1), count_if(duration_h < 1), sum(duration_h)::integer, sum(lost_energy_mwh)::integer,
            count(shared_h) filter (duration_h >= 1), count(shared_h) filter (duration_h < 1), sum(shared_h)::integer, ''
        from (
            select *, (
                select sum(epoch(least(a.ended_at, b.ended_at) - greatest(a.started_at, b.started_at))) / 3600
                from {other} b
                where a.turbine = b.turbine and a.started_at < b.ended_at and b.started_at < a.ended_at
            ) as shared_h from {table} a
        )""").fetchall()
    return [found[:4], found[4:]]


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
