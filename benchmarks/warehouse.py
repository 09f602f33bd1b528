"""Builds a farm's warehouse without Dagster, for the scripts that then call one analysis many times."""

from pathlib import Path

from uptower.analyses.step import Inputs
from uptower.farm.contracts import TABLES
from uptower.farm.settings import load_farm
from uptower.farm.warehouse_settings import store_settings
from uptower.ingest.table import ingest_table
from uptower.quality.clock_offset import store_clock_offsets
from uptower.sql import connect
from uptower.workdir import Workdir
from uptower_pipeline.dbt_runner import invoke


def build(folder: Path, workdir: Path, *models: str) -> Inputs:
    """Only `models` and what they need, if any are named. Close the connection before using the work folder again."""
    farm, place = load_farm(folder), Workdir(workdir.absolute())
    place.state.mkdir(parents=True, exist_ok=True)
    place.warehouse.unlink(missing_ok=True)
    memory = farm.settings.database_memory
    with connect(place.warehouse, memory) as connection:
        store_settings(connection, farm.settings)
        for table in TABLES:
            ingest_table(connection, farm, table, place.parquet)
        store_clock_offsets(connection)
    selection = ["--select", *(f"+{model}" for model in models)] if models else []
    results = invoke(place, ["build", "--resource-types", "model", "seed", *selection], memory).results
    if failed := [result.message for result in results if result.status == "error"]:
        raise RuntimeError(failed)
    return Inputs(connect(place.warehouse), farm.settings)
