"""Names for arrays in annotations, and the rounding that makes a rebuild's arrays equal."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
_GUARD_DECIMALS = 4


def steady(values: Any, decimals: int = 6) -> Any:
    """Of an array or a frame. Sums differ in their last digits from one build to the next, which must move no sampler
    or solver. The first rounding removes that noise, so that a value on a tie always goes the same way in the second.
    """
    return values.round(decimals + _GUARD_DECIMALS).round(decimals)
