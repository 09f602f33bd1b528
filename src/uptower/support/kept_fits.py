"""Keeps a sampler's draws under the key of all that it was given, so that a run with the same data need not sample."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from zipfile import BadZipFile

import numpy as np

from uptower.support.arrays import Floats
from uptower.support.results import key_of

Fit = tuple[dict[str, Floats], dict[str, Any]]
"""Arrays, and a record that JSON can hold."""
_RECORD = "record.json"


@dataclass(frozen=True)
class _Shelf:
    folder: Path
    code: object
    used: set[Path] = field(default_factory=set)


_SHELF = ContextVar[_Shelf | None]("shelf", default=None)


@contextmanager
def keeping_fits(folder: Path, code: object) -> Iterator[None]:
    """If it ends without an error, `folder` holds only the fits that were used inside it."""
    folder.mkdir(parents=True, exist_ok=True)
    token = _SHELF.set(shelf := _Shelf(folder, code))
    try:
        yield
    finally:
        _SHELF.reset(token)
    for unused in set(folder.iterdir()) - shelf.used:
        unused.unlink()


def kept_fit(key: object, fit: Callable[[], Fit]) -> Fit:
    """Outside `keeping_fits`, nothing is kept."""
    if (shelf := _SHELF.get()) is None:
        return fit()
    shelf.used.add(file := shelf.folder / f"{key_of(shelf.code, key)}.npz")
    with suppress(OSError, ValueError, KeyError, EOFError, BadZipFile), file.open("rb") as stream:
        stored = dict(np.load(stream))
        record = json.loads(str(stored.pop(_RECORD)))
        return stored, record
    arrays, record = fit()
    with (partial := file.with_suffix(".partial")).open("wb") as out:
        np.savez(out, allow_pickle=False, **arrays, **{_RECORD: json.dumps(record)})
    partial.replace(file)
    return arrays, record
