"""Results on disk, each under the key of what it was made from. One appears whole, by a rename, or not at all."""

import hashlib
import json
import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from uptower.support.workdir import stamp_of

Record = dict[str, Any]
_RECORD, _PARTIAL = "record.json", "partial"
_KEY_LENGTH = 32


def key_of(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:_KEY_LENGTH]


class Result(NamedTuple):
    """Its files are in subfolders of `folder`."""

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

    def store(self, name: str, key: str, write: Callable[[Path], Record]) -> Result:
        """`write` fills a folder and gives the record. The name's earlier result goes only once this one is whole."""
        partial, folder = self.folder / name / _PARTIAL, self.folder / name / key
        shutil.rmtree(partial, ignore_errors=True)
        partial.mkdir(parents=True)
        record = write(partial)
        stamps = {path.relative_to(partial).as_posix(): stamp_of(path) for path in partial.glob("*/*")}
        (partial / _RECORD).write_text(text := json.dumps({"record": record, "stamps": stamps}))
        for earlier in set(partial.parent.iterdir()) - {partial}:
            shutil.rmtree(earlier, ignore_errors=True)
        return Result(key, partial.rename(folder), json.loads(text)["record"])
