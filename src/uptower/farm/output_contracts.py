"""The output tables, as declared in `data_contracts/output_tables/`. dbt's contracts, the UI, the docs and the report derive from these.

`columns.yml` says once what each column is. Each other file is a subject, and lists its tables with their columns. A table
may say more exactly what one of them is there.
"""

from functools import cache
from typing import Any, Literal

import yaml

from uptower.support.resources import data_folder
from uptower.support.yaml_models import Settings

FOLDER, GLOSSARY = "output_tables", "columns"


class OutputColumn(Settings):
    """`label` heads it in the report."""

    type: Literal["varchar", "double", "bigint", "integer", "boolean", "date", "timestamp"]
    means: str
    unit: str | None = None
    label: str | None = None

    @property
    def description(self) -> str:
        return f"{self.means} ({self.unit})" if self.unit else self.means


class OutputTable(Settings):
    """A table that no `step` makes is a dbt mart. One that is not published is only for the steps to read."""

    subject: str
    description: str
    columns: dict[str, OutputColumn]
    step: str | None = None
    is_published: bool = True
    data_tests: tuple[dict[str, Any], ...] = ()


def _read(name: str) -> dict[str, Any]:
    text = (data_folder("data_contracts") / FOLDER / f"{name}.yml").read_text(encoding="utf-8")
    return dict(yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)))


@cache
def glossary() -> dict[str, OutputColumn]:
    return {name: OutputColumn(**column) for name, column in _read(GLOSSARY).items()}


@cache
def output_tables() -> dict[str, OutputTable]:
    subjects = sorted({file.stem for file in (data_folder("data_contracts") / FOLDER).glob("*.yml")} - {GLOSSARY})
    return {
        name: OutputTable(**table | {"subject": subject, "columns": dict(map(_column, table["columns"]))})
        for subject in subjects
        for name, table in _read(subject).items()
    }


def _column(entry: str | dict[str, dict[str, str]]) -> tuple[str, OutputColumn]:
    ((name, own),) = {entry: {}}.items() if isinstance(entry, str) else entry.items()
    return name, OutputColumn(**glossary()[name].model_dump() | own)


def tables_of(step: str) -> dict[str, OutputTable]:
    return {name: table for name, table in output_tables().items() if table.step == step}
