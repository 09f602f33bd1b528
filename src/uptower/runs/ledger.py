"""The record, inside the warehouse, of what each of its tables was built from."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import pyarrow as pa

from uptower.support.sql import Connection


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

    def entries(self) -> dict[str, Entry]:
        self.connection.execute(
            f"create table if not exists {self.table} (name text, key text, code text, details text)"
        )
        rows = self.connection.execute(f"from {self.table}").fetchall()
        return {name: Entry(key, code, json.loads(details)) for name, key, code, details in rows}

    def strike(self, names: Iterable[str]) -> None:
        struck = list(self.entries().keys() & set(names))
        self.connection.execute(f"delete from {self.table} where list_contains(?, name)", [struck])

    def write(self, entries: Mapping[str, Entry]) -> None:
        self.strike(entries)
        columns = ("name", "key", "code", "details")
        rows = [
            dict(zip(columns, (name, own.key, own.code, json.dumps(own.details)), strict=True))
            for name, own in entries.items()
        ]
        self.connection.register("written", pa.Table.from_pylist(rows, pa.schema(dict.fromkeys(columns, pa.string()))))
        self.connection.execute(f"insert into {self.table} from written")
