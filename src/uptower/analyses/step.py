"""What a step is, and what it gives."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, cast

from uptower.errors import NotEnoughData
from uptower.farm.settings import FarmSettings
from uptower.support.scores import Score
from uptower.support.sql import Connection, identifier, scalar

if TYPE_CHECKING:
    import pandas as pd

    from uptower.support.sampling import Posterior

UNCONVERGED = "did not converge, even when sampled more carefully. Do not act on its numbers."


@dataclass
class Outcome:
    """`skipped` maps each part that the data cannot support to the reason and the cure. `cautions` are what a reader
    must know before trusting any figure: they head the report, and the command line prints them."""

    tables: dict[str, "pd.DataFrame"] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    cautions: list[str] = field(default_factory=list)
    figures: dict[str, Any] = field(default_factory=dict)
    scores: list[Score] = field(default_factory=list)
    posteriors: dict[str, "Posterior"] = field(default_factory=dict)

    def add_fit(self, name: str, subject: str, posterior: "Posterior", **tables: "pd.DataFrame") -> None:
        """`subject` says in words what was fitted. Its tables say whether it converged, so that the flag goes wherever
        its numbers do."""
        self.posteriors[name] = posterior
        if not posterior.diagnostics.is_converged:
            self.cautions.append(f"The fit of {subject} {UNCONVERGED}")
        self.tables |= {
            key: table.assign(is_converged=posterior.diagnostics.is_converged) for key, table in tables.items()
        }

    @contextmanager
    def unless_lacking(self, what: str) -> Iterator[None]:
        try:
            yield
        except NotEnoughData as reason:
            self.skipped[what] = str(reason)


def stacked(frames: list["pd.DataFrame"]) -> "pd.DataFrame":
    """An empty one has no say in the columns' types."""
    import pandas as pd

    return pd.concat([frame for frame in frames if len(frame)] or frames[:1], ignore_index=True)


@dataclass(frozen=True)
class Inputs:
    """`results` gives a table of an earlier step, with times in UTC, or None if that step did not make it."""

    connection: Connection
    settings: FarmSettings
    results: Callable[[str], "pd.DataFrame | None"] = lambda _: None

    @classmethod
    def declared_by(
        cls,
        step: "Step",
        connection: Connection,
        settings: FarmSettings,
        results: Callable[[str], "pd.DataFrame | None"],
    ) -> "Inputs":
        """With nothing else, so that a step cannot depend on what its key leaves out. `connection` is then its own."""
        warehouse = identifier(scalar(connection, "select current_database()"))
        for mart in map(identifier, step.reads):
            connection.execute(f"create temp view {mart} as from {warehouse}.main.{mart}")
        connection.execute("attach if not exists ':memory:' as nothing_else; use nothing_else")

        def taken(table: str) -> "pd.DataFrame | None":
            if table not in step.takes:
                raise LookupError(f"The step `{step.name}` does not declare that it takes `{table}`.")
            return results(table)

        return cls(connection, cast(FarmSettings, step.declared_settings(settings)), taken)

    def frame(self, query: str, *parameters: object) -> "pd.DataFrame":
        return self.connection.execute(query, parameters).df()

    @cached_property
    def as_of(self) -> "pd.Timestamp":
        """The latest time in the farm's data."""
        return self.frame("select as_of from data_span")["as_of"][0]

    @cached_property
    def now(self) -> "pd.Timestamp":
        """`as_of` on the site's clock."""
        return self.as_of.tz_localize("UTC").tz_convert(self.settings.timezone).tz_localize(None)

    def local(self, times: "pd.Series") -> "pd.Series":
        """From UTC to the site's clock."""
        in_utc = times if times.dt.tz else times.dt.tz_localize("UTC")
        return in_utc.dt.tz_convert(self.settings.timezone).dt.tz_localize(None)

    def local_frame(self, query: str, *times: str) -> "pd.DataFrame":
        rows = self.frame(query)
        return rows.assign(**{name: self.local(rows[name]) for name in times})

    @property
    def price_per_mwh(self) -> float:
        """What energy that lies ahead is worth."""
        return float(self.frame("select price_per_mwh from mean_price")["price_per_mwh"][0])


@dataclass(frozen=True)
class Step:
    """`function` is `module.name` in this package, imported only when the step runs. `reads` names every mart that it
    reads, `takes` the tables of earlier steps, and `settings` the top-level keys besides `timezone` and `seed`. It is
    given only those, and its results are reused while they stay the same. Its own tables are in its contracts."""

    name: str
    title: str
    analysis: str
    subject: str
    function: str
    reads: tuple[str, ...]
    description: str
    has_sampler: bool = False
    is_scored: bool = False
    takes: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()

    def declared_settings(self, settings: FarmSettings) -> SimpleNamespace:
        names = ("timezone", "seed", "has_source", *self.settings)
        return SimpleNamespace(**{name: getattr(settings, name) for name in names})

    def load(self) -> Callable[[Inputs], Outcome]:
        module, name = self.function.split(".")
        function: Callable[[Inputs], Outcome] = getattr(import_module(f"{__package__}.{module}"), name)
        return function
