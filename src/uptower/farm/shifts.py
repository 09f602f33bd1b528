"""Times of day and months, as settings write them."""

import re
from typing import Annotated, Any

from pydantic import BeforeValidator, Field


def _hour_of_day(value: Any) -> Any:
    if isinstance(value, str) and (parts := re.fullmatch(r"(\d\d?)(?::([0-5]\d))?", value)):
        return int(parts[1]) + int(parts[2] or 0) / 60
    return value


Hour = Annotated[float, BeforeValidator(_hour_of_day), Field(ge=0, le=24)]
"""A local time of day, written as `07:30` or as 7.5."""
Month = Annotated[int, Field(ge=1, le=12)]
