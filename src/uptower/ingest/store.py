"""Keeps each input file's typed Parquet, so that an unchanged file is not read again."""

import hashlib
import json
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import Any

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile, first_bytes
from uptower.support.results import key_of
from uptower.support.workdir import stamp_of

Shard = dict[str, Any]
Shards = list[Shard]
_EARLIER_KEPT, _CHUNK = 8, 1 << 20


def _stamp(file: InputFile) -> list[int] | None:
    """Differs once the file has been written to, even with the same bytes. None if it has gone."""
    with suppress(OSError):
        stat = file.path.stat()
        return [stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino]
    return None


class Watch:
    """Tells whether files were written to while they were read. What was read of such a file may be any part of it."""

    def __init__(self, files: Iterable[InputFile]) -> None:
        self._stamps = {file: _stamp(file) for file in files}

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Raises if any has changed since the watch began, also in place of an error that the change may have caused."""
        try:
            yield
        finally:
            for file, stamp in self._stamps.items():
                if _stamp(file) != stamp:
                    raise DataError(
                        f"{file.name}: changed while it was being read, so nothing was published.\n"
                        "Run again once its export has ended. An automatic run follows by itself."
                    ) from None


class Digests:
    """SHA-256 of input files, taken again only when a file's size, times or inode have changed."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "digests.json"
        self._known: dict[str, dict[str, Any]] = {}
        with suppress(OSError, ValueError, AttributeError):
            self._known = {
                path: known for path, known in json.loads(self._path.read_bytes()).items() if "states" in known
            }

    def of(self, file: InputFile) -> str:
        return self._states(file)[0][1]

    def before_it_grew(self, file: InputFile) -> list[tuple[int, str]]:
        """Its sizes and digests at earlier times, the latest first, for as long as it has only been added to."""
        return self._states(file)[1:]

    def _states(self, file: InputFile) -> list[tuple[int, str]]:
        first_bytes(file, 1)  # says so clearly if the file cannot be read
        known = self._known.get(str(file.path), {"stamp": None, "states": []})
        stamp, states = _stamp(file), known["states"]
        if known["stamp"] != stamp:
            start, whole = _digests_at(file.path, states[0][0] if states else 0)
            earlier = states if states and states[0] == start else []
            states = earlier if start == whole and earlier else [whole, *earlier[:_EARLIER_KEPT]]
            self._known[str(file.path)] = {"stamp": stamp, "states": states}
        return [(size, digest) for size, digest in states]

    def save(self) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.write_text(json.dumps(self._known))


def _digests_at(path: Path, size: int) -> tuple[list[Any], list[Any]]:
    """The size and digest of the first `size` bytes, and of all, in one pass."""
    digest = hashlib.sha256()
    with path.open("rb") as stream:
        while chunk := stream.read(min(_CHUNK, size - stream.tell())):
            digest.update(chunk)
        start = [stream.tell(), digest.hexdigest()]
        while chunk := stream.read(_CHUNK):
            digest.update(chunk)
        return start, [stream.tell(), digest.hexdigest()]


class ShardStore:
    """One folder per key. It counts only once its list of shards is whole, and while those shards are as they were written.

    A folder may follow others, whose shards then come before its own.
    """

    def __init__(self, folder: Path) -> None:
        self._folder, self._used = folder, set[str]()
        folder.mkdir(parents=True, exist_ok=True)

    def find(self, key: object) -> Shards | None:
        """`key` holds all that the result depends on. Each shard gains its `path`, a `shard_id` from its key, and `is_new`."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            names = [*self._listed(key_of(key))["follows"], key_of(key)]
            shards = [shard for name in names for shard in _placed(self._listed(name)["shards"], self._folder / name)]
            if all(stamp_of(shard["path"]) == shard["stamp"] for shard in shards):
                return shards
        return None

    def shards(self, key: object, write: Callable[[Iterator[Path]], Shards], after: Shards | None = None) -> Shards:
        """Those that are kept, or else `after` and those that `write` then gives."""
        shards = self.find(key)
        if shards is None:
            shards = [*(after or []), *self._write(self._folder / key_of(key), write, after or [])]
        self._used |= {key_of(key), *_folders_of(shards)}
        return shards

    def drop_unused(self) -> None:
        for folder in self._folder.iterdir():
            if folder.name not in self._used:
                shutil.rmtree(folder, ignore_errors=True)

    def _listed(self, name: str) -> Any:
        return json.loads((self._folder / name / "shards.json").read_bytes())

    def _write(self, folder: Path, write: Callable[[Iterator[Path]], Shards], after: Shards) -> Shards:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        shards = write(folder / f"{number}.parquet" for number in count())
        shards = [shard | {"stamp": stamp_of(folder / f"{number}.parquet")} for number, shard in enumerate(shards)]
        (folder / "shards.json").write_text(json.dumps({"follows": _folders_of(after), "shards": shards}))
        return _placed(shards, folder, is_new=True)


def _folders_of(shards: Shards) -> list[str]:
    return list(dict.fromkeys(shard["path"].parent.name for shard in shards))


def _placed(shards: Shards, folder: Path, *, is_new: bool = False) -> Shards:
    return [
        shard | {"path": folder / f"{number}.parquet", "shard_id": int(folder.name[:15], 16) + number, "is_new": is_new}
        for number, shard in enumerate(shards)
    ]
