"""Reads drafts as a run would, and asks where a file can be read in several ways."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa

from uptower.errors import DataError, Unclear
from uptower.farm.contracts import InputContract, contract
from uptower.farm.presets import find_preset
from uptower.farm.sources import Source
from uptower.ingest.rows.farm_facts import FarmFacts
from uptower.ingest.rows.typed_rows import all_columns
from uptower.ingest.shards import ShardReader
from uptower.ingest.states import with_cleared_ends
from uptower.ingest.store import Shards
from uptower.onboarding.draft import Draft, as_yaml
from uptower.onboarding.interview import Interview
from uptower.support.sql import Connection, read_parquet

MEMORY = "2GB"
LEAVE_OUT = "leave it out"


@dataclass
class Trial:
    """Turbines stay as each file spells them until `resolve` is told who is who."""

    connection: Connection
    folder: Path
    store: Path
    interview: Interview
    timezone: str
    drafts: list[Draft]
    contracts: dict[str, InputContract] = field(default_factory=dict)
    known_names: list[str] = field(default_factory=list)
    shards: dict[Draft, Shards] = field(default_factory=dict)
    _probed: dict[Draft, InputContract] = field(default_factory=dict)

    def of(self, *tables: str) -> list[Draft]:
        return [draft for draft in self.drafts if draft.table in tables and not draft.left_out_because]

    def source(self, draft: Draft) -> Source:
        source = Source.model_validate(draft.settings)
        return find_preset(source.preset, self.folder).fill(source, draft.table) if source.preset else source

    def read(self, draft: Draft) -> bool:
        """False if the draft cannot be read, and is left out."""
        names = dict.fromkeys(self.known_names) if draft.needs_known_names else None
        with ShardReader(
            self.folder, self._contract(draft), FarmFacts(self.timezone, names), self.store, MEMORY
        ) as reader:
            while draft.left_out_because is None:
                try:
                    self.shards[draft] = reader.of(self.source(draft))
                    return True
                except DataError as error:
                    self._settle(draft, error)
        return False

    def read_quietly(self, draft: Draft, contract: InputContract) -> bool:
        """For a look at its values under another contract. The best answer serves for any question, and none is marked."""
        self._probed[draft] = contract
        return replace(self, interview=Interview()).read(draft)

    def insist(self, draft: Draft, question: str, answers: Mapping[str, dict[str, Any]]) -> None:
        """For a question with no best answer. Unless a person gives one, the draft is left out."""
        answer = (
            self.interview.choose(draft.path, question, [LEAVE_OUT, *answers], "") if self.interview.prompt else None
        )
        if answer in answers:
            draft.update(answers[str(answer)])
            return
        draft.is_open_question = answer is None
        draft.left_out_because = f"{question} Say so in its source, as in `{as_yaml(next(iter(answers.values())))}`"

    def _settle(self, draft: Draft, error: DataError) -> None:
        finding = str(error).splitlines()[0].removeprefix(draft.path).lstrip(":, ")
        before = dict(draft.settings)
        if (
            isinstance(error, Unclear)
            and draft.table != "prices"
            and any("where" in one for one in error.readings.values())
        ):
            self.insist(draft, f"{finding} Which rows are to be read?", error.readings)
            if draft.left_out_because:
                return
        elif isinstance(error, Unclear) and error.readings:
            others = [f"For {words}, set `{as_yaml(reading)}`." for words, reading in list(error.readings.items())[1:]]
            question = f"{re.sub(', and no[^,]*$', '.', finding)} Which?"
            draft.update(
                error.readings[self.interview.choose(draft.path, question, list(error.readings), " ".join(others))]
            )
        if draft.settings == before:
            draft.left_out_because = " ".join(str(error).split()).removeprefix(draft.path).lstrip(":, ").rstrip(".")

    def _contract(self, draft: Draft) -> InputContract:
        return self._probed.get(draft) or self.contracts.get(draft.table) or contract(draft.table)

    def columns(self, draft: Draft) -> set[str]:
        """Those that all its files have."""
        return set.intersection(*(set(shard["stored_columns"]) for shard in self.shards[draft]))

    def all_rows(self, *drafts: Draft) -> str:
        """As SQL, those that would be set aside too."""
        queries = [
            f"select {all_columns(self._contract(draft), shard['stored_columns'])}, {shard['shard_id']} as shard_id "
            f"from {read_parquet([shard['path']])}"
            for draft in drafts
            for shard in self.shards[draft]
        ]
        return f"({' union all '.join(queries)})"

    def rows(self, *drafts: Draft) -> str:
        """As SQL, the good ones of the turbines that `resolve` was told of."""
        rows = self.all_rows(*drafts)
        if any("is_cleared" in self.columns(draft) for draft in drafts):
            rows = f"({with_cleared_ends(f'select *, 0 as source_no, 0 as file_no from {rows}')})"
            rows = f"(from {rows} where not is_cleared)"
        return f"""(
            select spelt.* replace (spellings.turbine as turbine), spellings.rated_power_kw
            from {rows} as spelt join spellings on spelt.turbine = spellings.spelling where fault is null)"""

    def resolve(self, spellings: Iterable[tuple[str, str, float | None]]) -> None:
        """Each spelling, its turbine, and that one's rating."""
        schema = pa.schema({"spelling": pa.string(), "turbine": pa.string(), "rated_power_kw": pa.float64()})
        rows = [dict(zip(schema.names, row, strict=True)) for row in spellings]
        self.connection.register("spellings", pa.Table.from_pylist(rows, schema))

    def fetch(self, query: str) -> list[tuple[Any, ...]]:
        return self.connection.execute(query).fetchall()

    def frame(self, query: str) -> pd.DataFrame:
        return self.connection.execute(query).df()
