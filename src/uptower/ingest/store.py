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
from uptower.support.results import key_of
from uptower.support.workdir import stamp_of

Part = dict[str, Any]
Parts = list[Part]
_EARLIER_KEPT, _CHUNK = 8, 1 << 20


class Digests:
    """SHA-256 of input files, taken again only when a file's size, times or inode have changed."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "digests.json"
        self._known: dict[str, dict[str, Any]] = {}
        with suppress(OSError, ValueError, AttributeError):
            self._known = {path: own for path, own in json.loads(self._path.read_bytes()).items() if "states" in own}

    def of(self, file: InputFile) -> str:
        return self._states(file)[0][1]

    def before_it_grew(self, file: InputFile) -> list[tuple[int, str]]:
        """Its sizes and digests at earlier times, the latest first, for as long as it has only been added to."""
        return self._states(file)[1:]

    def _states(self, file: InputFile) -> list[tuple[int, str]]:
        first_bytes(file, 1)  # says so clearly if the file cannot be read
        stat, known = file.path.stat(), self._known.get(str(file.path), {"stamp": None, "states": []})
        stamp, states = [stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns, stat.st_ino], known["states"]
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


class PartStore:
    """One folder per key. It counts only once its list of parts is whole, and while those parts are as they were written.

    A folder may follow others, whose parts then come before its own.
    """

    def __init__(self, folder: Path) -> None:
        self._folder, self._used = folder, set[str]()
        folder.mkdir(parents=True, exist_ok=True)

    def find(self, key: object) -> Parts | None:
        """`key` holds all that the result depends on. Each part gains its `path`, a `part_id` from its key, and `is_new`."""
        with suppress(OSError, ValueError, KeyError, TypeError):
            names = [*self._listed(key_of(key))["follows"], key_of(key)]
            parts = [part for name in names for part in _placed(self._listed(name)["parts"], self._folder / name)]
            if all(stamp_of(part["path"]) == part["stamp"] for part in parts):
                return parts
        return None

    def parts(self, key: object, write: Callable[[Iterator[Path]], Parts], after: Parts | None = None) -> Parts:
        """Those that are kept, or else `after` and those that `write` then gives."""
        parts = self.find(key)
        if parts is None:
            parts = [*(after or []), *self._write(self._folder / key_of(key), write, after or [])]
        self._used |= {key_of(key), *_folders_of(parts)}
        return parts

    def drop_unused(self) -> None:
        for folder in self._folder.iterdir():
            if folder.name not in self._used:
                shutil.rmtree(folder, ignore_errors=True)

    def _listed(self, name: str) -> Any:
        return json.loads((self._folder / name / "parts.json").read_bytes())

    def _write(self, folder: Path, write: Callable[[Iterator[Path]], Parts], after: Parts) -> Parts:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir()
        parts = write(folder / f"{number}.parquet" for number in count())
        parts = [part | {"stamp": stamp_of(folder / f"{number}.parquet")} for number, part in enumerate(parts)]
        (folder / "parts.json").write_text(json.dumps({"follows": _folders_of(after), "parts": parts}))
        return _placed(parts, folder, is_new=True)


def _folders_of(parts: Parts) -> list[str]:
    return list(dict.fromkeys(part["path"].parent.name for part in parts))


def _placed(parts: Parts, folder: Path, *, is_new: bool = False) -> Parts:
    return [
        part | {"path": folder / f"{number}.parquet", "part_id": int(folder.name[:15], 16) + number, "is_new": is_new}
        for number, part in enumerate(parts)
    ]
