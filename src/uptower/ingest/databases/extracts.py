"""Where a query's rows are kept, and the files that any source stands for."""

from pathlib import Path

from uptower.errors import DataError
from uptower.farm.sources import Source
from uptower.ingest.grids.files import InputFile, find_files
from uptower.support.results import key_of

FOLDER = "queries"
LATEST = "latest.parquet"
"""The rows that a fetch may replace. Older ones lie in files named after the day before which they end."""


def extract_folder(store: Path, table: str, source: Source) -> Path:
    return store / FOLDER / table / key_of(source.database, source.query, source.columns, source.aliases)


def source_files(folder: Path, store: Path, table: str, source: Source) -> list[InputFile]:
    if source.query is None:
        return find_files(folder, source.path)
    extracts = extract_folder(store, table, source)
    if not (extracts / LATEST).is_file():
        raise DataError(f"The `{table}` query has not been read yet. `uptower run`, or observe `exports/{table}`.")
    name = f"{source.path}/{table}-{extracts.name[:4]}"
    return [InputFile(f"{name}/{file.stem}", file) for file in sorted(extracts.glob("*.parquet"))]
