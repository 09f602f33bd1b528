"""A run's first step: what the farm's databases have now."""

from uptower.errors import UptowerError
from uptower.farm.contracts import TABLES
from uptower.ingest.databases import refresh_queries
from uptower.runs.docs import documenting
from uptower.runs.standing import note_under_way
from uptower.runs.work import Work


def fetch_from_databases(work: Work) -> None:
    for table in TABLES:
        if any(source.query for source in work.farm.settings.sources.of(table)):
            try:
                with documenting(work, table):
                    refresh_queries(
                        work.farm, work.workdir.parquet, work.progress, [table], archive=work.workdir.archive
                    )
            except UptowerError:
                note_under_way(work.workdir)
                raise
