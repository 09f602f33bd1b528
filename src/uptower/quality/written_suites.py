"""Suites that are written down, a file for each table: ours for the main marts, and the farm's own."""

from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from uptower.errors import SettingsError, suggest
from uptower.farm.contracts import TABLES
from uptower.farm.output_contracts import output_tables
from uptower.farm.settings import Farm
from uptower.quality.expectations import Expectation
from uptower.support.resources import code_files, data_folder, read_shipped_yaml
from uptower.support.yaml_models import Settings, read_yaml, validate

CONTRACT, OWN, OWN_BLOCKING = "expectations", "own_expectations", "own_blocking_expectations"
TITLES = {
    CONTRACT: "Its figures are within what can be",
    OWN: "The farm's own expectations hold",
    OWN_BLOCKING: "The farm's own critical expectations hold",
}
"""The checks that written suites make, by name."""


class Suite(Settings):
    """As Great Expectations itself writes one."""

    expectations: list[Expectation]
    name: str | None = None
    id: str | None = None
    meta: dict[str, Any] | None = None
    notes: str | list[str] | None = None


class Written(NamedTuple):
    """`place` says where it is written, for a message."""

    check: str
    place: str
    expectation: Expectation


@cache
def shipped_suites() -> dict[str, list[Written]]:
    files = sorted((data_folder("data_contracts") / "expectations").glob("*.yml"))
    suites = {file.stem: Suite(**read_shipped_yaml(file)) for file in files}
    return {
        mart: [Written(CONTRACT, mart, expectation) for expectation in suite.expectations]
        for mart, suite in suites.items()
    }


def written_suites(farm: Farm) -> dict[str, list[Written]]:
    """By table. Raises `SettingsError` for a mistake in one of the farm's files."""
    suites = {mart: list(suite) for mart, suite in shipped_suites().items()}
    for file in farm.own_expectations:
        _require_known(farm, file)
        suites.setdefault(file.stem, []).extend(_own(farm, file))
    return suites


def marts_with_suites(suites: Iterable[str]) -> list[str]:
    """Where an input and a mart have one name, it means the input."""
    return [name for name in suites if name not in TABLES]


def _require_known(farm: Farm, file: Path) -> None:
    marts = [name for name, table in output_tables().items() if table.is_published and not table.step]
    own_models = [path.stem for path in code_files(farm.own_models) if path.suffix == ".sql"]
    known = [*(table for table in TABLES if farm.settings.sources.of(table)), *marts_with_suites(marts), *own_models]
    if file.stem not in set(known) - {"scorecard"}:
        raise SettingsError(
            f"{file}: `{file.stem}` is neither one of this farm's inputs nor a table that dbt builds. "
            f"Name the file after its table. {suggest(file.stem, known)}"
        )


def _own(farm: Farm, file: Path) -> list[Written]:
    name = file.relative_to(farm.folder).as_posix()
    return [
        Written(OWN_BLOCKING if expectation.severity == "critical" else OWN, f"{name}, number {number}", expectation)
        for number, expectation in enumerate(validate(Suite, *read_yaml(file), file).expectations, 1)
    ]
