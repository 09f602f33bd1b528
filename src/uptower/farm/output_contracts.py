"""The output tables, as declared in `data_contracts/output_tables/`. dbt's contracts, the UI, the docs and the report derive from these.

`columns.yml` says once what each column is, and `losses.yml` lists the kinds of loss. Each other file is a subject, and
lists its tables with their columns. A table may say more exactly what one of them is there.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, Literal

from uptower.support.resources import data_folder, read_shipped_yaml
from uptower.support.yaml_models import Settings

FOLDER, GLOSSARY, LOSSES = "output_tables", "columns", "losses"
_EACH_LOSS = "<loss>"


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
    return read_shipped_yaml(data_folder("data_contracts") / FOLDER / f"{name}.yml")


RUNNING_LOSSES: dict[str, str] = _read(LOSSES)
"""Each kind of loss while a turbine runs, and what the energy is lost to."""


@cache
def glossary() -> dict[str, OutputColumn]:
    columns = {name: OutputColumn(**column) for name, column in _read(GLOSSARY).items()}
    for loss, cause in RUNNING_LOSSES.items():
        label = loss.capitalize()
        meanings = {f"{loss}_mwh": f"Energy lost {cause}", f"by_{loss}_mwh": f"{label}'s part of the gap"}
        for name, means in meanings.items():
            columns[name] = OutputColumn(type="double", unit="MWh", label=label, means=means)
    return columns


@cache
def output_tables() -> dict[str, OutputTable]:
    files = (data_folder("data_contracts") / FOLDER).glob("*.yml")
    return {
        name: OutputTable(**table | {"subject": subject, "columns": dict(_columns(table["columns"]))})
        for subject in sorted({file.stem for file in files} - {GLOSSARY, LOSSES})
        for name, table in _read(subject).items()
    }


def _columns(entries: list[str | dict[str, dict[str, str]]]) -> Iterator[tuple[str, OutputColumn]]:
    for entry in entries:
        ((listed, details),) = {entry: {}}.items() if isinstance(entry, str) else entry.items()
        names = [listed.replace(_EACH_LOSS, loss) for loss in RUNNING_LOSSES] if _EACH_LOSS in listed else [listed]
        for name in names:
            yield name, OutputColumn(**glossary()[name].model_dump() | details)


def tables_of(step: str) -> dict[str, OutputTable]:
    return {name: table for name, table in output_tables().items() if table.step == step}
