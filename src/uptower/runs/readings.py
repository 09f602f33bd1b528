"""The cleaned SCADA readings. They are too many for a version, so they come from the work folder."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import duckdb

from uptower.errors import SettingsError
from uptower.farm.settings import Farm
from uptower.quality.inputs import READ_AFTER, read_input
from uptower.support.sql import connect, identifier
from uptower.support.workdir import Workdir


@contextmanager
def cleaned_scada(farm: Farm, workdir: Workdir) -> Iterator[tuple[duckdb.DuckDBPyRelation, list[str]]]:
    """Of today's files, with the farm's turbines. Each row is once there, and none that is no measurement. For whoever
    holds the work folder's lock."""
    if not farm.settings.sources.of("scada"):
        raise SettingsError(f"{farm.path}: has no `scada` source.")
    workdir.parquet.mkdir(parents=True, exist_ok=True)
    with (
        TemporaryDirectory(dir=workdir.parquet) as scratch,
        connect(Path(scratch) / "readings.duckdb", farm.settings.database_memory) as connection,
    ):
        for name in (*READ_AFTER["scada"], "scada"):
            read_input(connection, farm, name, workdir.parquet)
        contract = farm.settings.contract("scada")
        counts = connection.sql(
            f"select {', '.join(f'count({name})' for name in contract.columns)} from raw.scada"
        ).fetchall()
        given = [
            name for name, count in zip(contract.columns, counts[0], strict=True) if count and name not in contract.key
        ]
        columns = "".join(f"{name} as {identifier(contract.title_of(name))}, " for name in given)
        rows = connection.sql(f"""
            select turbine, time::timestamptz as time, interval_s, {columns} file, line
            from raw.scada join (select file_no, file from raw.scada_files) using (file_no) order by turbine, time""")
        yield (
            rows,
            [name for (name,) in connection.execute("select turbine from raw.turbine_ratings order by 1").fetchall()],
        )
