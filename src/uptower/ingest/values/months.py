"""Reads a budget's months, as `2024-03` for one month and `03` for that month of every year."""

import re
from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial

from uptower.ingest.values.stamps import MONTH_NUMBERS, StampReader

_MONTH = r"(?P<month>\d\d?|[^\W\d]+)"
_SPELLINGS = (
    re.compile(rf"{_MONTH}(\.0?)?"),
    re.compile(rf"(?P<year>(19|20)\d\d)[-/. m]*{_MONTH}"),
    re.compile(rf"{_MONTH}[-/. ]+(?P<year>(19|20)\d\d)"),
    re.compile(r"(?P<month>[^\W\d]+)[-/. ']*(?P<year>\d\d)"),
)


def month_parser(texts: Sequence[str], day_first: bool | None) -> Callable[[str], str | None]:
    """A file has each month once, so dates are in the order of day and month that gives the most different months."""
    parsers = [partial(_month, StampReader(order)) for order in ((True, False) if day_first is None else (day_first,))]
    return max(parsers, key=lambda parse: len(set(map(parse, texts)) - {None}))


def _month(stamps: StampReader, text: str) -> str | None:
    for spelling in _SPELLINGS:
        if parts := spelling.fullmatch(text.strip().casefold()):
            month, year = parts["month"], parts.groupdict().get("year")
            number = int(month) if month.isdecimal() else MONTH_NUMBERS.get(month, 0)
            if not 1 <= number <= 12:
                return None
            return f"{year if len(year) == 4 else '20' + year}-{number:02d}" if year else f"{number:02d}"
    stamp = stamps(text)
    return stamp and f"{stamp.time + timedelta(minutes=stamp.offset_min):%Y-%m}"
