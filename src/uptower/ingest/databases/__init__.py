"""Sources that are queries. Their rows are kept in the farm's archive as Parquet files, and read as any export is."""

from collections.abc import Iterable
from pathlib import Path

from uptower.farm.contracts import TABLES
from uptower.farm.settings import Farm
from uptower.support.workdir import Progress, Workdir


def refresh_queries(
    farm: Farm, store: Path, progress: Progress, tables: Iterable[str] = TABLES, *, archive: Path | None = None
) -> None:
    """A farm of files alone does not pay for importing SQLAlchemy. `archive` is by default in the farm's folder."""
    if farm.settings.sources.has_queries:
        from uptower.ingest.databases.fetch import Fetcher

        Fetcher(farm, store, archive or Workdir(farm.folder).archive, progress).refresh(tables)
