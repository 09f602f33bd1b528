"""What a version was made from: input files, settings, code and packages."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from importlib.metadata import version
from pathlib import Path
from typing import Any

from uptower.errors import DataError
from uptower.farm.contracts import TABLES
from uptower.farm.settings import Farm
from uptower.ingest.grids.files import InputFile, find_files
from uptower.ingest.store import Digests
from uptower.resources import PACKAGE, data_folder, hash_code
from uptower.workdir import Workdir

PACKAGES = (
    *("uptower", "dagster", "dbt-core", "dbt-duckdb", "duckdb", "great-expectations", "python-calamine", "tzdata"),
    *("numpy", "pandas", "pyarrow", "scipy", "numba", "lifelines", "scikit-learn"),
    *("pymc", "pytensor", "nutpie", "jax", "arviz"),
)


@dataclass(frozen=True)
class Provenance:
    inputs: dict[str, str]
    settings: dict[str, Any]
    code: str
    packages: dict[str, str]

    def fingerprint(self, analyses: Iterable[str]) -> str:
        return hashlib.sha256(json.dumps([asdict(self), sorted(analyses)], sort_keys=True).encode()).hexdigest()


def input_files(farm: Farm) -> list[InputFile]:
    sources = [source for table in TABLES for source in farm.settings.sources.of(table)]
    paths = [options.path for source in sources for options in (source, *source.lookups)]
    return [file for path in paths for file in find_files(farm.folder, path)]


def input_state(farm: Farm) -> dict[str, tuple[int, int]]:
    """Cheap to take, and different once any input has changed."""
    return {file.name: (stat.st_size, stat.st_mtime_ns) for file in input_files(farm) for stat in [file.path.stat()]}


def require_unchanged(farm: Farm, before: dict[str, tuple[int, int]]) -> None:
    if changed := sorted({name for name, _ in before.items() ^ input_state(farm).items()}):
        raise DataError(f"{changed[0]}: changed during the run, so nothing was published. Run again once it is whole.")


def take_provenance(farm: Farm, workdir: Workdir, *more_code: Path) -> Provenance:
    digests = Digests(workdir.parquet)
    inputs = {file.name: digests.of(file) for file in input_files(farm)}
    digests.save()
    return Provenance(
        inputs=inputs,
        settings=farm.settings.model_dump(mode="json"),
        code=hash_code(PACKAGE, data_folder("dbt_project"), data_folder("data_contracts"), *more_code),
        packages={name: version(name) for name in PACKAGES},
    )
