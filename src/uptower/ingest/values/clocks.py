"""From wall-clock times to UTC, across both clock changes."""

from collections import Counter
from collections.abc import Sequence
from datetime import datetime
from itertools import pairwise
from zoneinfo import ZoneInfo

from uptower.ingest.values.stamps import Stamp

EARLIEST, LATEST = datetime(1980, 1, 1), datetime(2060, 1, 1)
NEVER_FROM_YEAR = 2099
"""An end so late, such as 9999-12-31, is no end. Where a row must have one, it is stored as `LATEST`."""


def utc_readings(stamp: Stamp, zone: ZoneInfo) -> tuple[datetime, ...]:
    """The instants that a stamp can mean: one as a rule, two in autumn's repeated hour, none in spring's lost one."""
    if stamp.is_utc:
        return (stamp.time,)
    first, second = (stamp.time - zone.utcoffset(stamp.time.replace(fold=fold)) for fold in (0, 1))  # type: ignore[operator]
    if first == second or (first > second and not stamp.has_clock):
        return (first,)
    return (first, second) if first < second else ()


def to_utc(time: datetime, zone: ZoneInfo) -> datetime:
    """For a single time from the settings, which may carry its own offset."""
    return (time if time.tzinfo else time.replace(tzinfo=zone)).astimezone(ZoneInfo("UTC")).replace(tzinfo=None)


def in_second_pass(times: Sequence[datetime], *, is_series: bool) -> list[bool] | None:
    """For one turbine's rows in one repeated hour, oldest row first: which belong to its second pass?

    The clock steps back between the passes. A series that was sorted by its text has each stamp twice instead.
    None if the order does not tell.
    """
    passes = [0]
    for before, after in pairwise(times):
        passes.append(passes[-1] + (after < before))
    if passes[-1] == 1 or (is_series and passes[-1] % 2):
        return [bool(number % 2) for number in passes]
    if is_series and not passes[-1] and set(Counter(times).values()) == {2}:
        return [bool(position % 2) for position in range(len(times))]
    return None
