"""What a version was made from: input files, settings, code and packages."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from uptower.farm.contracts import TABLES
from uptower.farm.settings import Farm
from uptower.ingest.databases.extracts import notes_of, source_files
from uptower.ingest.grids.files import InputFile, find_files
from uptower.ingest.store import Digests
from uptower.support.resources import PACKAGE, code_files, data_folder, hash_code
from uptower.support.workdir import Workdir

PACKAGES = (
    *("uptower", "dagster", "dbt-core", "dbt-duckdb", "duckdb", "great-expectations", "python-calamine", "tzdata"),
    *("numpy", "pandas", "pyarrow", "scipy", "numba", "lifelines", "scikit-learn"),
    *("pymc", "pytensor", "nutpie", "jax", "arviz"),
)


class Code(NamedTuple):
    source: str
    packages: dict[str, str]


@dataclass(frozen=True)
class Provenance:
    inputs: dict[str, str]
    settings: dict[str, Any]
    code: str
    packages: dict[str, str]
    is_price_set: bool

    def fingerprint(self, analyses: Iterable[str]) -> str:
        return hashlib.sha256(json.dumps([asdict(self), sorted(analyses)], sort_keys=True).encode()).hexdigest()


def files_of(farm: Farm, table: str, workdir: Workdir | None) -> list[InputFile]:
    """With no work folder, the kept rows of queries are left out."""
    files = []
    for source in farm.settings.sources.of(table):
        if workdir or not source.query:
            store = (workdir or Workdir(farm.folder)).parquet
            files += [*source_files(farm.folder, store, table, source), *notes_of(store, table, source)]
        files += [file for lookup in source.lookups for file in find_files(farm.folder, lookup.path)]
    return files


def input_files(farm: Farm, workdir: Workdir | None = None) -> list[InputFile]:
    """The exports, and the farm's own models and expectations."""
    own = [*(farm.own_models / path for path in code_files(farm.own_models)), *farm.own_expectations]
    exports = [file for table in TABLES for file in files_of(farm, table, workdir)]
    return [*exports, *(InputFile(path.relative_to(farm.folder).as_posix(), path) for path in own)]


def digests_of(files: Iterable[InputFile], workdir: Workdir) -> dict[str, str]:
    digests = Digests(workdir.parquet)
    found = {file.name: digests.of(file) for file in files}
    digests.save()
    return found


def input_state(farm: Farm) -> dict[str, tuple[int, int]]:
    """Cheap to take, and different once any of the site's files has changed."""
    return {file.name: (stat.st_size, stat.st_mtime_ns) for file in input_files(farm) for stat in [file.path.stat()]}


@cache
def installed_code(*more_code: Path) -> Code:
    source = hash_code(PACKAGE, data_folder("dbt_project"), data_folder("data_contracts"), *more_code)
    return Code(source, {name: version(name) for name in PACKAGES})


def take_provenance(farm: Farm, workdir: Workdir, code: Code) -> Provenance:
    inputs, settings = digests_of(input_files(farm, workdir), workdir), farm.settings
    return Provenance(inputs, settings.model_dump(mode="json"), *code, settings.is_price_set)
