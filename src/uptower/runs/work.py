"""A farm with its work folder and the installed code: all that a step of a run needs."""

import re
from dataclasses import dataclass

import duckdb

from uptower.errors import DataError
from uptower.farm.settings import Farm
from uptower.support.results import Results
from uptower.support.sql import Connection, connect
from uptower.support.workdir import Progress, Workdir
from uptower.versions.provenance import Code, Provenance, take_provenance

DAMAGE = re.compile(
    r"not a valid DuckDB|corrupt|checksum|could not read (all|enough) bytes|deserialize|replaying WAL", re.IGNORECASE
)
"""How DuckDB speaks of a damaged file, as against one that is locked or on a full disk."""


class NotCurrent(DataError):
    """What a step is made from is not that of today's files."""

    def __init__(self, finding: str) -> None:
        super().__init__(
            f"{finding}, so nothing was published. Once the files are whole, `uptower run` or launch `refresh`."
        )


class NotBuilt(NotCurrent):
    """A step cannot start, because one before it has not done its work."""


def say_nothing(_: str) -> None:
    """Progress that nobody watches."""


@dataclass(frozen=True)
class Work:
    """Whoever writes with it must hold the work folder's lock. `run` names the run that it is part of, if any."""

    farm: Farm
    workdir: Workdir
    code: Code
    progress: Progress = say_nothing
    run: str | None = None

    @property
    def results(self) -> Results:
        return Results(self.workdir.results)

    def provenance(self) -> Provenance:
        return take_provenance(self.farm, self.workdir, self.code)

    def connect(self) -> Connection:
        """A warehouse that is damaged is begun again."""
        path, memory = self.workdir.warehouse, self.farm.settings.database_memory
        try:
            return connect(path, memory)
        except duckdb.Error as error:
            if not DAMAGE.search(str(error)):
                raise
        self.discard_warehouse()
        return connect(path, memory)

    def discard_warehouse(self) -> None:
        self.progress("The work database is damaged, and is built again")
        for ending in ("", ".wal"):
            self.workdir.warehouse.with_name(self.workdir.warehouse.name + ending).unlink(missing_ok=True)
