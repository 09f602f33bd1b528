"""Parquet files. A row's line is its number, counted from 1."""

from collections.abc import Sequence
from pathlib import Path

import duckdb

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.grid import HEAD_ROWS, NO_HINTS, SCRATCH_OPTIONS, Grid, Hints
from uptower.support.sql import Connection, identifier, read_parquet, write_parquet


class ParquetGrid(Grid):
    def __init__(self, file: InputFile, connection: Connection) -> None:
        self._file = file
        try:
            head = connection.execute(f"select columns(*)::varchar from {read_parquet([file.path])} limit {HEAD_ROWS}")
            self.header = [column[0] for column in head.description]
            self.sample = [[cell or "" for cell in row] for row in head.fetchall()]
        except duckdb.Error as error:
            raise self._damaged(error) from None

    def cells(self, connection: Connection, wanted: Sequence[int], target: Path, hints: Hints = NO_HINTS) -> str:
        columns = ", ".join(f"{identifier(self.header[n])} as c{n}" for n in wanted)
        try:
            write_parquet(
                connection, f"select {columns} from {read_parquet([self._file.path])}", target, SCRATCH_OPTIONS
            )
        except duckdb.IOException:
            raise
        except duckdb.Error as error:
            raise self._damaged(error) from None
        stored = read_parquet([target], row_numbers=True)
        return (
            f"select file_row_number + 1 as line, null::varchar as malformed, * exclude (file_row_number) from {stored}"
        )

    def _damaged(self, error: duckdb.Error) -> DataError:
        cause = str(error).splitlines()[0]
        return DataError(f"{self._file.name}: is damaged or cut off ({cause}). Export or copy it again.")
