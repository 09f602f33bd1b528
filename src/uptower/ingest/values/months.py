"""Reads a budget's months, as `2024-03` for one month and `03` for that month of every year."""

import re
from collections.abc import Callable, Sequence
from datetime import timedelta
from functools import partial

from uptower.errors import DataError
from uptower.ingest.values.stamps import MONTH_NUMBERS, StampReader

_DAYS_LIKE_YEARS = set(range(17, 30))
"""Neither the middle of a month nor, but for February, its end."""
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


def first_day(text: str) -> str:
    """Of a month that states its year, such as `Oct-23`. Any other text stays as it is."""
    month = _month(None, text)
    return f"{month}-01" if month and "-" in month else text


def require_unmangled(texts: Sequence[str], place: str) -> None:
    """A spreadsheet takes `Oct-23` for 23 October of the year in which it is typed."""
    dates = [parts.groups() for text in texts if (parts := re.match(r"(20\d\d)-\d\d-(\d\d)", text))]
    years, days = {year for year, _ in dates}, {int(day) for _, day in dates}
    if len(dates) > 1 and len(years) == 1 and days <= _DAYS_LIKE_YEARS:
        day = min(days)
        raise DataError(
            f"{place}: its months are dates of {min(years)} that fall on day {day}. A spreadsheet has probably read a month such "
            f"as Oct-{day} as {day} October.\nWrite each month as its first day, such as 20{day}-10-01."
        )


def _month(stamps: StampReader | None, text: str) -> str | None:
    for spelling in _SPELLINGS:
        if parts := spelling.fullmatch(text.strip().casefold()):
            month, year = parts["month"], parts.groupdict().get("year")
            number = int(month) if month.isdecimal() else MONTH_NUMBERS.get(month, 0)
            if not 1 <= number <= 12:
                return None
            return f"{year if len(year) == 4 else '20' + year}-{number:02d}" if year else f"{number:02d}"
    stamp = stamps(text) if stamps else None
    return f"{stamp.time + timedelta(minutes=stamp.offset_min):%Y-%m}" if stamp else None
