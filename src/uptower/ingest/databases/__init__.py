"""Sources that are queries. Their rows are kept as Parquet files, which are then read as any export is."""

from collections.abc import Iterable
from pathlib import Path

from uptower.farm.contracts import TABLES
from uptower.farm.settings import Farm
from uptower.support.workdir import Progress


def refresh_queries(farm: Farm, store: Path, progress: Progress, tables: Iterable[str] = TABLES) -> None:
    """A farm of files alone does not pay for importing SQLAlchemy."""
    if farm.settings.sources.has_queries:
        from uptower.ingest.databases.fetch import fetch_queries

        fetch_queries(farm, store, progress, tables)
