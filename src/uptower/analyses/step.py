"""What a step is, and what it gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any

from uptower.farm.settings import FarmSettings
from uptower.sql import Connection

if TYPE_CHECKING:
    import pandas as pd


@dataclass
class Outcome:
    """`skipped` maps each part that the data cannot support to the reason and the cure."""

    tables: dict[str, "pd.DataFrame"] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    figures: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Inputs:
    connection: Connection
    settings: FarmSettings

    def frame(self, query: str) -> "pd.DataFrame":
        return self.connection.sql(query).df()


@dataclass(frozen=True)
class Step:
    """`function` is `module.name` in this package, imported only when the step runs. `reads` names dbt models."""

    name: str
    title: str
    analysis: str
    function: str
    reads: tuple[str, ...]
    description: str

    def load(self) -> Callable[[Inputs], Outcome]:
        module, name = self.function.split(".")
        function: Callable[[Inputs], Outcome] = getattr(import_module(f"{__package__}.{module}"), name)
        return function
