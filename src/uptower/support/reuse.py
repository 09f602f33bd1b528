"""Lets the slow pieces of a step, such as a sampler or a backtest, be keyed results of their own.

The step runs again whenever its tables change, which is daily. Such a piece runs again only when its own key does.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from uptower.support.arrays import steady
from uptower.support.results import Record, Results, key_of

Values = dict[str, Any]
"""Each is an array, a DataFrame, or something that JSON can hold."""


class _Reuse(NamedTuple):
    results: Results
    code: object
    used: set[str]


_CURRENT = ContextVar[_Reuse | None]("reuse", default=None)


@contextmanager
def reusing(results: Results, code: object) -> Iterator[None]:
    """If it ends without an error, `results` holds only those that were used inside it."""
    reuse = _Reuse(results, code, set())
    token = _CURRENT.set(reuse)
    try:
        yield
    finally:
        _CURRENT.reset(token)
    results.keep_only(reuse.used)


def reused(key: object, compute: Callable[[], Values]) -> Values:
    """`key` holds all that the values depend on. Outside `reusing`, nothing is kept."""
    reuse = _CURRENT.get()
    if reuse is None:
        return compute()
    name = key_of(reuse.code, key)
    reuse.used.add(name)
    result = reuse.results.find_or_store(name, name, partial(_write, compute))
    arrays = {file.stem: np.load(file) for file in result.folder.glob("*.npy")}
    frames = {file.stem: pd.read_parquet(file) for file in result.folder.glob("*.parquet")}
    values = result.record["plain"] | arrays | frames
    return {name: values[name] for name in result.record["names"]}


def _write(compute: Callable[[], Values], folder: Path) -> Record:
    values, plain = compute(), {}
    for name, value in values.items():
        if isinstance(value, np.ndarray):
            np.save(folder / f"{name}.npy", value, allow_pickle=False)
        elif isinstance(value, pd.DataFrame):
            value.to_parquet(folder / f"{name}.parquet")
        else:
            plain[name] = value
    return {"names": list(values), "plain": plain}


def digest_of_frames(*frames: pd.DataFrame) -> list[object]:
    """For a key. The last digits of their numbers, which a parallel sum may move, are left out."""
    return [(list(frame), int(pd.util.hash_pandas_object(_with_steady_numbers(frame)).sum())) for frame in frames]


def _with_steady_numbers(frame: pd.DataFrame) -> pd.DataFrame:
    return frame.apply(lambda column: steady(column) + 0.0 if column.dtype == float else column)  # -0.0 becomes 0.0
