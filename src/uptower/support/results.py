"""Results on disk, each under the key of what it was made from. One appears whole, by a rename, or not at all."""

import hashlib
import json
import os
import shutil
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from uptower.support.resources import PACKAGE
from uptower.support.workdir import stamp_of

Record = dict[str, Any]
Write = Callable[[Path], Record]
"""Fills a folder, and gives a record that JSON can hold."""
_RECORD, _PARTIAL = "record.json", "partial"
_KEY_LENGTH = 32


def key_of(*ingredients: object) -> str:
    """Of their `repr`, which for an array or a DataFrame leaves most values out."""
    return hashlib.sha256(repr(ingredients).encode()).hexdigest()[:_KEY_LENGTH]


class Result(NamedTuple):
    key: str
    folder: Path
    record: Record

    def copy_to(self, target: Path) -> None:
        """Copies, since through a link a change to the work folder would change a version."""
        shutil.copytree(self.folder, target, dirs_exist_ok=True, ignore=shutil.ignore_patterns(_RECORD))


@dataclass(frozen=True)
class Results:
    """It keeps one result for each name."""

    folder: Path

    def find(self, name: str, key: str) -> Result | None:
        """None also if its files are no longer as they were written."""
        folder = self.folder / name / key
        with suppress(OSError, ValueError, KeyError, TypeError):
            kept = json.loads((folder / _RECORD).read_bytes())
            if all(stamp_of(folder / file) == stamp for file, stamp in kept["stamps"].items()):
                return Result(key, folder, dict(kept["record"]))
        return None

    def store(self, name: str, key: str, write: Write) -> Result:
        """The name's earlier result goes only once this one is whole."""
        partial, folder = self.folder / name / _PARTIAL, self.folder / name / key
        shutil.rmtree(partial, ignore_errors=True)
        partial.mkdir(parents=True)
        record = write(partial)
        stamps = {path.relative_to(partial).as_posix(): stamp_of(path) for path in partial.rglob("*") if path.is_file()}
        (partial / _RECORD).write_text(text := json.dumps({"record": record, "stamps": stamps}))
        Results(partial.parent).keep_only([_PARTIAL])
        return Result(key, partial.rename(folder), json.loads(text)["record"])

    def find_or_store(self, name: str, key: str, write: Write) -> Result:
        return self.find(name, key) or self.store(name, key, write)

    def has(self, name: str) -> bool:
        """Under any key."""
        return (self.folder / name).exists()

    def forget(self, name: str) -> None:
        shutil.rmtree(self.folder / name, ignore_errors=True)

    def keep_only(self, names: Collection[str]) -> None:
        for path in self.folder.glob("*"):
            if path.name in names:
                continue
            if path.is_dir():
                shutil.rmtree(path, ignore_errors=True)
            else:
                path.unlink()


@contextmanager
def results_of_the_install(otherwise: Path) -> Iterator[Results]:
    """For what is the same on every farm. They are in the user's cache folder or, if that cannot be written, in
    `otherwise`. Other runs share them, so read their files before leaving."""
    from filelock import FileLock
    from platformdirs import user_cache_path

    folder = user_cache_path("uptower", appauthor=False) / key_of(str(PACKAGE))
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if not os.access(folder, os.W_OK):
        folder = otherwise
        folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / "results.lock", is_singleton=True):
        yield Results(folder)
