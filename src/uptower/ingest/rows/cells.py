"""Our columns as they stand in the view `cells`: their SQL, their labels and their clocks."""

from dataclasses import dataclass, field
from functools import cached_property
from zoneinfo import ZoneInfo

from uptower.farm.contracts import Column, InputContract
from uptower.farm.sources import Source
from uptower.ingest.rows import time_parts
from uptower.ingest.rows.farm_facts import FarmFacts
from uptower.ingest.rows.header import Match
from uptower.ingest.rows.headings import LOCAL, resolve_zone
from uptower.ingest.rows.offsets import with_shared_offsets
from uptower.ingest.values.numbers import MISSING_WORDS
from uptower.support.sql import Connection, literal

_SPACE = "' ' || chr(9) || chr(10) || chr(13) || chr(160)"


@dataclass
class Cells:
    connection: Connection
    file_name: str
    source: Source
    contract: InputContract
    matches: dict[str, Match]
    farm: FarmFacts
    delimiter: str | None
    _rewritten: dict[str, str] = field(default_factory=dict)

    @cached_property
    def types(self) -> dict[str, str]:
        """Of the view's own columns."""
        return {row[0]: row[1] for row in self.connection.execute("describe cells").fetchall()}

    @cached_property
    def present(self) -> dict[str, Column]:
        """Those of ours that the file or a constant gives."""
        return {name: column for name, column in self.contract.columns.items() if self.sql(name)}

    def zone_of(self, name: str) -> ZoneInfo:
        """A time that states no zone is on the clock of the row's other times."""
        stated = [
            self.matches[time_column].zone
            for time_column in (name, *self.contract.of_type("time"))
            if time_column in self.matches
        ]
        if self.source.timezone:
            return ZoneInfo(self.source.timezone)
        return resolve_zone(next(filter(None, stated), LOCAL), self.farm.timezone, self.file_name)

    def sql(self, name: str) -> str | None:
        if name in self._rewritten:
            return self._rewritten[name]
        if name in self.matches:
            cells = [f"cells.c{position}" for position in self.matches[name].positions]
            return cells[0] if len(cells) == 1 else time_parts.joined_sql(cells)
        return literal(self.source.constants[name]) if name in self.source.constants else None

    def label(self, name: str) -> str:
        return self.matches[name].label if name in self.matches else name

    def place(self, name: str) -> str:
        return f'{self.file_name}, column "{self.label(name)}"'

    def is_numeric(self, name: str) -> bool:
        kind = self.types.get(str(self.sql(name)).removeprefix("cells."), "VARCHAR")
        return "INT" in kind.replace("INTERVAL", "") or kind.startswith(("DOUBLE", "FLOAT", "DECIMAL"))

    def as_text(self, name: str) -> str:
        """A whole number that was stored as a float reads as `20`, not `20.0`."""
        text = f"{self.sql(name)}::varchar"
        return f"regexp_replace({text}, '[.]0+$', '')" if self.is_numeric(name) else text

    def text(self, name: str) -> str:
        text = f"translate(nfc_normalize({self.as_text(name)}), chr(160) || chr(13) || chr(0), ' ')"
        text = f"regexp_replace(trim({text}, {_SPACE}), '^([0-9]+)[.]0$', '\\1')"
        return f"(case when lower({text}) not in ({self.missing_words(name)}) then {text} end)"

    def missing_words(self, name: str) -> str:
        return ", ".join(literal(word.strip().lower()) for word in (*MISSING_WORDS, *self.source.missing_in(name)))

    def is_missing_word(self, name: str) -> str:
        return f"lower(trim({self.sql(name)}::varchar, {_SPACE})) in ({self.missing_words(name)})"

    def share_offsets(self) -> None:
        """The source's `timezone` says what a time with no offset is, and so does its heading."""
        pair = [name for name in self.contract.ordered or () if name in self.matches]
        if len(pair) == 2 and not self.source.timezone and not any(self.matches[name].zone for name in pair):
            cells = {name: f"{self.sql(name)}::varchar" for name in pair}
            self._rewritten = with_shared_offsets(self.connection, cells, self.farm.timezone)

    def view_columns(self, name: str) -> str:
        names = self._rewritten if name in self._rewritten else [name]
        positions = {
            position for wanted in names if wanted in self.matches for position in self.matches[wanted].positions
        }
        return ", ".join(f"c{position}" for position in positions) or "1"
