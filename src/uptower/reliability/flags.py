"""Reads a column of yes and no, and refuses one that only looks like it."""

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from uptower.errors import DataError


def flags(values: ArrayLike, name: str, yes: str = "an event", no: str = "a censored row") -> NDArray[np.bool_]:
    """Any text, NaN or 2 would pass for true."""
    column = pd.Series(np.asarray(values, object))
    if len(unread := column[~column.isin([0, 1])]):
        raise DataError(
            f"`{name}` must be true or 1 for {yes}, and false or 0 for {no}, but it holds {unread.iloc[0]!r}. "
            "Map its values to those."
        )
    return np.asarray(column, bool)
