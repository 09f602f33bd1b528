"""The record, inside the warehouse, of what each of its tables was built from."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from uptower.support.sql import Connection

INPUTS, MODELS = "built_inputs", "built_models"


class Entry(NamedTuple):
    """`code` is the key of the code alone, and `details` whatever else is worth keeping."""

    key: str
    code: str
    details: Any = None


@dataclass(frozen=True)
class Ledger:
    """Strike an entry out before building, and write it after. Then whatever a kill interrupts has none."""

    connection: Connection
    table: str

    def __post_init__(self) -> None:
        self.connection.execute(
            f"create table if not exists {self.table} (name text, key text, code text, details text)"
        )

    def entries(self) -> dict[str, Entry]:
        rows = self.connection.execute(f"from {self.table}").fetchall()
        return {name: Entry(key, code, json.loads(details)) for name, key, code, details in rows}

    def strike(self, names: Iterable[str]) -> None:
        self.connection.execute(f"delete from {self.table} where list_contains(?, name)", [list(names)])

    def write(self, entries: Mapping[str, Entry]) -> None:
        self.strike(entries)
        rows = [[name, entry.key, entry.code, json.dumps(entry.details)] for name, entry in entries.items()]
        insert = f"insert into {self.table} select row[1], row[2], row[3], row[4] from unnest(?::json::text[][]) as rows(row)"
        self.connection.execute(insert, [json.dumps(rows)])
