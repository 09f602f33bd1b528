"""Runs a query through SQLAlchemy, in batches and against the clock. No error that leaves here holds a secret."""

import queue
import re
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import pyarrow as pa
import sqlalchemy as sa

from uptower.errors import DataError, SettingsError
from uptower.farm.addresses import resolve
from uptower.farm.sources import Source
from uptower.ingest.databases.address import identity_of, parse, without_secrets

BATCH_ROWS = 20_000
Rows = Sequence[Sequence[Any]]
_LAST_SEMICOLON = re.compile(r";[\s;]*(--[^\n']*(\n\s*|\Z))*\Z")


class Silent(DataError):
    """The database did not answer in time, so that asking it again at once is of no use."""


@dataclass(frozen=True)
class Query:
    source: Source
    table: str
    folder: Path
    """The farm's, which the path of a SQLite file is relative to."""

    @property
    def name(self) -> str:
        return f"The `{self.table}` query of {self.source.database}"

    @property
    def database(self) -> str:
        """Tells it from any other, and gives nothing away."""
        return identity_of(self._url(), self.folder)

    def batches(self, since: tuple[str, date | str] | None = None) -> Iterator[tuple[list[str], Rows]]:
        """At least one, each with the header. `since` is a column and its least value.

        The driver works in a thread of its own, since not every driver can be given a time limit.
        """
        url, handed, is_dropped = self._url(), queue.Queue[Any](maxsize=2), threading.Event()
        threading.Thread(target=self._produce, args=(url, since, handed, is_dropped), daemon=True).start()
        try:
            while (batch := handed.get(timeout=self.source.timeout_s)) is not None:
                if isinstance(batch, Exception):
                    raise self._failure(batch, url)
                yield batch
        except queue.Empty:
            raise Silent(
                f"{self.name} gave no rows for {self.source.timeout_s:g} s, so nothing was published.\n"
                "Check the database's load and the index on its time, or raise `timeout_s`."
            ) from None
        finally:
            is_dropped.set()
            with suppress(queue.Empty):
                handed.get_nowait()

    def _url(self) -> sa.URL:
        try:
            url = parse(resolve(str(self.source.database)))
        except (sa.exc.ArgumentError, ValueError):
            raise SettingsError(
                f"{self.name}: that is no database address. Write it as `postgresql+psycopg://user:password@host/name`."
            ) from None
        if url.get_backend_name() != "sqlite":
            return url
        if not (file := self.folder / (url.database or "")).is_file():
            raise DataError(f"{self.name}: {file} is no file. Correct the address; it is relative to farm.yml.")
        return url.set(database=str(file))

    def _produce(self, url: sa.URL, since: Any, handed: "queue.Queue[Any]", is_dropped: threading.Event) -> None:
        """Nothing is ever committed."""
        try:
            with sa.create_engine(url, poolclass=sa.NullPool).connect() as connection:
                result = connection.execution_options(yield_per=BATCH_ROWS).execute(self._statement(since))
                header, rows = list(result.keys()), result.fetchmany(BATCH_ROWS)
                handed.put((header, rows))
                while not is_dropped.is_set() and (rows := result.fetchmany(BATCH_ROWS)):
                    handed.put((header, rows))
            last = None
        except Exception as error:  # noqa: BLE001 - each driver has errors of its own
            last = error
        if not is_dropped.is_set():
            handed.put(last)

    def _statement(self, since: tuple[str, date | str] | None) -> Any:
        text = sa.text(_LAST_SEMICOLON.sub("", str(self.source.query)).replace(":", r"\:") + "\n")
        if since is None:
            return text
        column: sa.ColumnClause[Any] = sa.column(sa.quoted_name(since[0], quote=True))
        return (
            sa.select(sa.literal_column("*")).select_from(text.columns().subquery("source")).where(column >= since[1])
        )

    def _failure(self, error: Exception, url: sa.URL) -> Exception:
        if isinstance(error, ImportError | sa.exc.NoSuchModuleError):
            return SettingsError(
                f"{self.name}: no driver for `{url.drivername}` is installed. Install uptower with its `postgres`, `mysql` or "
                "`mssql` extra, and start the address with `postgresql+psycopg`, `mysql+pymysql` or `mssql+pyodbc`."
            )
        said = without_secrets(str(getattr(error, "orig", None) or error), url).strip()
        cause = (said or type(error).__name__).splitlines()[0]
        return DataError(f"{self.name} failed: {cause}\nCheck that the database is up, and its address and the query.")


def as_text(header: Sequence[str], rows: Rows) -> pa.Table:
    """A column of SQLite may hold anything, so cells go on as text, to be typed and checked as a file's are."""
    columns = zip(*rows, strict=True) if rows else [[]] * len(header)
    return pa.table([_texts(list(cells)) for cells in columns], names=list(header))


def _texts(cells: list[Any]) -> pa.Array:
    with suppress(pa.ArrowException, OverflowError):
        typed = pa.array(cells)
        if pa.types.is_timestamp(typed.type) and typed.type.tz:
            typed = typed.cast(pa.timestamp("us", "UTC"))
        if not pa.types.is_duration(typed.type):
            return typed.cast(pa.string())
    return pa.array([None if cell is None else str(cell) for cell in cells], pa.string())
