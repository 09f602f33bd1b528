"""Reads an input table into the warehouse, with all that its checks and dbt need of it."""

from pathlib import Path

from uptower.farm.contracts import TABLES
from uptower.farm.settings import Farm
from uptower.farm.warehouse_settings import SETTINGS_TABLES, store_settings
from uptower.ingest.table import ingest_table
from uptower.quality.clock_offset import store_clock_offsets
from uptower.support.sql import Connection

SETTINGS = "settings"
READ_AFTER: dict[str, tuple[str, ...]] = {
    SETTINGS: (),
    "turbines": (),
    **{table: ("turbines",) for table in TABLES if table not in ("turbines", "scada")},
    "scada": ("turbines", "events"),
}
"""For each input, those that must be read before it. They are in such an order."""


def raw_tables(name: str) -> list[str]:
    """The tables of the `raw` schema that reading this input writes for dbt: see `ingest.table`."""
    if name == SETTINGS:
        return list(SETTINGS_TABLES)
    summaries = ["scada_blocks", "scada_gaps", "clock_offsets"] if name == "scada" else []
    return [name, f"{name}_rows", f"{name}_files", *summaries]


def read_input(connection: Connection, farm: Farm, name: str, store: Path) -> int:
    """Gives the number of shards that were read anew."""
    if name == SETTINGS:
        store_settings(connection, farm.settings)
        return 0
    read_anew = ingest_table(connection, farm, name, store)
    if name == "scada":
        store_clock_offsets(connection)
    return read_anew
