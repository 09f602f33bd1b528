"""The state of one run, which its assets share. They all execute in one process, because DuckDB has one writer."""

import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from filelock import FileLock, Timeout

from uptower.analyses.registry import ANALYSES, STEPS
from uptower.errors import DataError
from uptower.farm.contracts import TABLES
from uptower.farm.settings import Farm
from uptower.sql import Connection, connect, scalar
from uptower.versions.provenance import Provenance, input_state, take_provenance
from uptower.versions.store import Version, write_manifest
from uptower.versions.tables import describe_table
from uptower.workdir import Workdir, stamp_of
from uptower_pipeline.helper import Helper

if TYPE_CHECKING:
    from uptower.analyses.runner import StepResult
    from uptower.quality.suites import CheckResult

Progress = Callable[[str], None]


@contextmanager
def locked(workdir: Workdir, progress: Progress) -> Iterator[None]:
    """One run at a time in a work folder. The system frees the lock when its process dies."""
    workdir.state.mkdir(parents=True, exist_ok=True)
    lock = FileLock(workdir.state / "run.lock", is_singleton=True)
    try:
        lock.acquire(timeout=0)
    except Timeout:
        progress("Waiting for another run in this work folder to end")
        lock.acquire()
    try:
        yield
    finally:
        lock.release()


@dataclass
class Run:
    farm: Farm
    workdir: Workdir
    progress: Progress
    input_state: dict[str, tuple[int, int]]
    provenance: Provenance
    done: set[str] = field(default_factory=set)
    """The ops that have ended well, and the dbt models that were built."""
    steps: dict[str, dict[str, Any]] = field(default_factory=dict)
    step_keys: dict[str, str] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    checks: list["CheckResult"] = field(default_factory=list)
    validations: dict[str, Any] = field(default_factory=dict)
    version: Version | None = None
    helper: Helper = field(default_factory=Helper)
    aside: dict[str, Callable[[], "StepResult"]] = field(default_factory=dict)

    @classmethod
    def of(cls, farm: Farm, workdir: Workdir, progress: Progress) -> "Run":
        return cls(farm, workdir, progress, input_state(farm), take_provenance(farm, workdir, Path(__file__).parent))

    def start_afresh(self) -> None:
        """The warehouse is kept only as the last whole run left it. Any other is rebuilt from the kept Parquet."""
        leftovers = [self.workdir.draft, *self.workdir.parquet.glob("tmp*"), self._seal_file]
        if not self._is_sealed():
            leftovers += self._warehouse_files()
        for leftover in leftovers:
            shutil.rmtree(leftover) if leftover.is_dir() else leftover.unlink(missing_ok=True)
        (self.workdir.draft / "tables").mkdir(parents=True)

    def seal_warehouse(self) -> None:
        """Lets the next run build on it."""
        self._seal_file.write_bytes(self._seal())

    def _is_sealed(self) -> bool:
        return self._seal_file.exists() and self._seal_file.read_bytes() == self._seal()

    def _seal(self) -> bytes:
        stamps = [(path.name, stamp_of(path)) for path in self._warehouse_files() if path.is_file()]
        return repr([stamps, self.provenance.code, self.provenance.packages]).encode()

    @property
    def _seal_file(self) -> Path:
        return self.workdir.state / "warehouse.seal"

    def _warehouse_files(self) -> list[Path]:
        return sorted(self.workdir.state.glob(f"{self.workdir.warehouse.name}*"))

    def connect(self, *, read_only: bool = False) -> Connection:
        return connect(self.workdir.warehouse, self.farm.settings.database_memory, read_only=read_only)

    def table_path(self, name: str) -> Path:
        return self.workdir.draft / "tables" / f"{name}.parquet"

    @property
    def analyses(self) -> list[str]:
        """Those whose steps all ran."""
        return [name for name in ANALYSES if all(step.name in self.steps for step in STEPS if step.analysis == name)]

    def write_manifest(self) -> Version:
        with self.connect(read_only=True) as connection:
            ((first, last),) = connection.execute("select data_from, as_of from int_data_span").fetchall()
            tables = {
                path.stem: describe_table(connection, path) for path in sorted(self.table_path("any").parent.iterdir())
            }
            latest = {table: scalar(connection, f"select max(last_at) from raw.{table}_files") for table in TABLES}
        if first is None:
            raise DataError("The `scada` and `events` files hold no usable row. Check the exports.")
        manifest = {
            "data_from": f"{first.isoformat()}Z",
            "as_of": f"{last.isoformat()}Z",
            "latest_rows": {table: f"{time.isoformat()}Z" for table, time in latest.items() if time},
            "tables": tables,
            "fingerprint": self.provenance.fingerprint(self.analyses),
            "seed": self.farm.settings.seed,
            "analyses": {name: self._status(name) for name in self.analyses},
            "skipped": [{"what": what, "reason": reason} for what, reason in self.skipped.items()],
            "checks": [asdict(check) | {"findings": check.findings[:5]} for check in self.checks],
            **asdict(self.provenance),
        }
        return write_manifest(self.workdir, manifest)

    def _status(self, analysis: str) -> dict[str, Any]:
        steps = {step.name: self.steps[step.name] for step in STEPS if step.analysis == analysis}
        found = {step["status"] for step in steps.values()}
        return {"status": next(status for status in ("failed", "done", "skipped") if status in found), "steps": steps}
