"""Keeps each input file's typed Parquet, so that an unchanged file is not read again."""

import hashlib
import json
import shutil
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from uptower.ingest.grids.files import InputFile, first_bytes
from uptower.support.workdir import stamp_of

Parts = list[dict[str, Any]]


class Digests:
    """SHA-256 of input files, taken again only when a file's size, times or inode have changed."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "digests.json"
        self._known: dict[str, list[Any]] = {}
        with suppress(OSError, ValueError):
            self._known = dict(json.loads(self._path.read_bytes()))

    def of(self, file: InputFile) -> str:
        first_bytes(file, 1)  # says so clearly if the file cannot be read
        stat = file.path.stat()
        state = [stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino]
        if self._known.get(str(file.path), [])[:-1] != state:
            with file.path.open("rb") as stream:
                self._known[str(file.path)] = [*state, hashlib.file_digest(stream, "sha256").hexdigest()]
        return str(self._known[str(file.path)][-1])

    def save(self) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)
        self._path.write_text(json.dumps(self._known))


class PartStore:
    """One folder per key. It counts only once its list of parts is whole, and while those parts are as they were written."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._used = folder, set[str]()
        folder.mkdir(parents=True, exist_ok=True)

    def parts(self, key: object, write: Callable[[Iterator[Path]], Parts]) -> Parts:
        """`key` holds all that the result depends on. Each part gains its `path`, a `part_id` from the key, and `is_new`."""
        name = hashlib.sha256(repr(key).encode()).hexdigest()[:32]
        folder = self._folder / name
        self._used.add(name)
        with suppress(OSError, ValueError, KeyError, TypeError):
            parts = json.loads((folder / "parts.json").read_bytes())
            if all(stamp_of(folder / f"{number}.parquet") == part["stamp"] for number, part in enumerate(parts)):
                return _placed(parts, folder, is_new=False)
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        parts = write(folder / f"{number}.parquet" for number in count())
        parts = [part | {"stamp": stamp_of(folder / f"{number}.parquet")} for number, part in enumerate(parts)]
        (folder / "parts.json").write_text(json.dumps(parts))
        return _placed(parts, folder, is_new=True)

    def drop_unused(self) -> None:
        for folder in self._folder.iterdir():
            if folder.name not in self._used:
                shutil.rmtree(folder, ignore_errors=True)


def _placed(parts: Parts, folder: Path, *, is_new: bool) -> Parts:
    return [
        part | {"path": folder / f"{number}.parquet", "part_id": int(folder.name[:15], 16) + number, "is_new": is_new}
        for number, part in enumerate(parts)
    ]
