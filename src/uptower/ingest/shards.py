"""Reads sources into shards: typed Parquet files, each with an account of how it was read."""

import json
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import cached_property, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from uptower.errors import DataError
from uptower.farm.contracts import InputContract
from uptower.farm.sources import Source
from uptower.ingest.databases.extracts import changed, notes_of, source_files
from uptower.ingest.grids.files import InputFile, find_files, is_packed, unpack
from uptower.ingest.growth import Growth, Read
from uptower.ingest.rows.farm_facts import FarmFacts
from uptower.ingest.rows.lookups import LookupTable, read_lookup
from uptower.ingest.rows.typed_file import FileReader
from uptower.ingest.signal_join import join_signals
from uptower.ingest.store import Digests, Shards, ShardStore, Watch
from uptower.ingest.suspects import with_suspects
from uptower.support.resources import library_digest
from uptower.support.sql import Connection, connect
from uptower.support.workdir import DETAIL


class ShardReader:
    """For one input table. A file that `store` already holds, as read with the same settings, is not read again."""

    def __init__(self, folder: Path, contract: InputContract, facts: FarmFacts, store: Path, memory: str) -> None:
        self._folder, self._contract, self._farm, self._store, self._memory = folder, contract, facts, store, memory
        self._kept, self._digests = ShardStore(store / contract.name), Digests(store)
        self._lookups: dict[str, LookupTable] = {}
        self._stack = ExitStack()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stack.close()
        self._digests.save()

    def whole_table(self, sources: Sequence[Source]) -> Shards:
        """Whatever else the store holds of this table is dropped."""
        shards = [
            shard | {"source_no": number}
            for number, source in enumerate(sources)
            for shard in self.of(source, times_listed_before=sources[:number].count(source))
        ]
        _require_one_currency(shards)
        if self._contract.name == "scada":
            shards = join_signals(shards, self._contract, self._kept, lambda: self._connection)
            ratings = self._farm.rated_power_kw or {}
            shards = with_suspects(shards, self._contract, ratings, self._kept, lambda: self._connection)
        self._kept.drop_unused()
        return shards

    def of(self, source: Source, times_listed_before: int = 0) -> Shards:
        """A source that is listed again gets shards of its own, whose rows then count as duplicates."""
        lookups = [file for lookup in source.lookups for file in find_files(self._folder, lookup.path)]
        files = source_files(self._folder, self._store, self._contract.name, source)
        watches = {found: Watch([found, *lookups]) for found in files}
        looked_up, shards = list(map(self._digests.of, lookups)), Shards()
        for found, watch in watches.items():
            its_source = changed(source, json.loads(found.read_with))
            how = (its_source, times_listed_before, self._contract, self._farm, library_digest())
            key, read = (self._digests.of(found), (found.name, looked_up, *how)), partial(self._read, its_source, watch)
            grown = self._grown(found, key, read) if self._contract.name == "scada" else None
            settings = its_source.model_dump()
            shards += [settings | shard for shard in grown or self._kept.shards(key, partial(read, found))]
        for notes in notes_of(self._store, self._contract.name, source) if shards else ():
            shards[-1] |= {"archive_notes": notes.path.read_text(encoding="utf-8").splitlines()}
        if shards and all(shard["if_none_picked"] for shard in shards):
            raise DataError(shards[0]["if_none_picked"])
        return shards

    def _grown(self, found: InputFile, key: tuple[str, object], read: Read) -> Shards | None:
        """None unless it is a kept file with more lines, which can be read alone."""
        if self._kept.find(key) or is_packed(found):
            return None
        for size, digest in self._digests.before_it_grew(found):
            if earlier := self._kept.find((digest, key[1])):
                growth = Growth(self._connection, earlier, size)
                pieces = growth.new_pieces(found, read, self._scratch)
                return self._kept.shards(key, partial(growth.write, pieces), earlier) if pieces else None
        return None

    @cached_property
    def _scratch(self) -> Path:
        return Path(self._stack.enter_context(TemporaryDirectory(dir=self._store)))

    @cached_property
    def _connection(self) -> Connection:
        return self._stack.enter_context(connect(self._scratch / "reader.duckdb", self._memory))

    def _read(self, source: Source, watch: Watch, found: InputFile, targets: Iterator[Path]) -> Shards:
        DETAIL.debug(found.name)
        with watch.reading():
            for lookup in source.lookups:
                if repr(lookup) not in self._lookups:
                    self._lookups[repr(lookup)] = read_lookup(self._connection, self._folder, lookup, self._scratch)
            lookups = [self._lookups[repr(lookup)] for lookup in source.lookups]
            reader = FileReader(self._connection, self._contract, self._farm, self._scratch, lookups)
            return [shard for file in unpack(found, self._scratch) for shard in reader.read(file, source, targets)]


def _require_one_currency(shards: Shards) -> None:
    files = {currency.upper(): shard["file"] for shard in shards for currency in shard["currencies"]}
    if len(files) > 1:
        stated = " and ".join(f"{file} is in {currency}" for currency, file in files.items())
        raise DataError(
            f"{stated}.\nNothing is converted: export the amounts in one currency, or take one out of farm.yml."
        )
