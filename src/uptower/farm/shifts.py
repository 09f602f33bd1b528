"""Times of day and months, as settings write them, and the shifts that they make."""

import re
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import BeforeValidator, Field

if TYPE_CHECKING:
    import pandas as pd


def _hour_of_day(value: Any) -> Any:
    if isinstance(value, str) and (parts := re.fullmatch(r"(\d\d?)(?::([0-5]\d))?", value)):
        return int(parts[1]) + int(parts[2] or 0) / 60
    return value


Hour = Annotated[float, BeforeValidator(_hour_of_day), Field(ge=0, le=24)]
"""A local time of day, written as `07:30` or as 7.5."""
Month = Annotated[int, Field(ge=1, le=12)]


def daily_instants(first_day: datetime, days: int, hour: float, zone: str) -> "pd.DatetimeIndex":
    """The UTC instants at which the site's clock shows `hour`, which may pass 24, on each of some days."""
    import numpy as np
    import pandas as pd

    local = pd.date_range(first_day, periods=days, freq="D") + timedelta(hours=hour)
    return local.tz_localize(zone, ambiguous=np.ones(days, bool), nonexistent="shift_forward").tz_convert(None)
