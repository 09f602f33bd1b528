"""Times that are given as a date and the number of an hour or a settlement period, and spans that stand in one cell."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from uptower.errors import DataError
from uptower.ingest.values.clocks import to_utc
from uptower.ingest.values.stamps import StampReader

NUMBER_MARK = " number "
"""It stands between the date and the number."""
_LENGTHS_MIN = (60, 30, 15, 5)
_LONGEST_DAY_MIN, _DAY = 25 * 60, timedelta(days=1)
_COUNTS_FROM_ONE = re.compile(r"period|ending|interval|\b(he|sp)\b", re.IGNORECASE)
_DATE = r"\d+[-/.]\d+[-/.]\d+"
_CLOCK = r"\d\d?:\d\d(?::\d\d)?"
_SPAN = re.compile(
    rf"(?P<day>{_DATE})(?P<clock>[ T]{_CLOCK}\S*?(?: \(\w+\))?)?(?: ?[-\u2013/] ?| to | bis )(?P<end>(?P<end_day>{_DATE}).*)"
    rf"|(?P<same_day>{_DATE})(?P<first>[ T]{_CLOCK})(?: [-\u2013] | to | bis |\u2013)(?P<last>{_CLOCK})"
)


def split_span(text: str) -> tuple[str, str] | None:
    """The start and the end of `13.05.2024 00:00 - 13.05.2024 01:00`, or of `13.05.2024 00:00 - 01:00`."""
    if not (span := _SPAN.fullmatch(text.strip())):
        return None
    if span["same_day"]:
        return span["same_day"] + span["first"], f"{span['same_day']} {span['last']}"
    is_span = _form_of(span["day"]) == _form_of(span["end_day"])  # `2022-01-20-02.10.00` is a date and a clock
    return (span["day"] + (span["clock"] or ""), span["end"]) if is_span else None


def _form_of(date: str) -> str:
    return re.sub(r"\d\d?", "0", date)


def date_of(text: str) -> str:
    return text.partition(NUMBER_MARK)[0]


def with_clocks(texts: Sequence[str], stamps: StampReader, zone: ZoneInfo, label: str, place: str) -> list[str]:
    """Each numbered text becomes the time at which its hour or period starts.

    Markets count the periods that pass from midnight, so the days of the clock changes have fewer or more. Where such a
    day has the usual numbers, they are those of the clock.
    """
    numbers: dict[str, set[int]] = defaultdict(set)
    for text in texts:
        day, mark, number = text.partition(NUMBER_MARK)
        numbers[day] |= {int(number)} if mark and stamps(day) else set()  # a row of totals has no date
    if not (seen := set[int]().union(*numbers.values())):
        return list(texts)
    length, first = _numbering(seen, label, place)

    def start_of(text: str) -> str:
        day, mark, number = text.partition(NUMBER_MARK)
        if not (mark and (stamp := stamps(day))):
            return text
        passed = (int(number) - first) * length
        if max(numbers[day]) - first + 1 == _DAY / length:
            return f"{stamp.time + passed:%Y-%m-%d %H:%M}"
        return _after_midnight(stamp.time, passed, zone) or text

    return list(map(start_of, texts))


def _numbering(seen: set[int], label: str, place: str) -> tuple[timedelta, int]:
    """The length of a period, and the number of a day's first."""
    lengths = [minutes for minutes in _LENGTHS_MIN if max(seen) * minutes <= _LONGEST_DAY_MIN]
    if "settlement" in label.casefold():
        lengths = [minutes for minutes in lengths if minutes <= 30]
    if lengths and (0 in seen or _COUNTS_FROM_ONE.search(label) or max(seen) * lengths[0] >= 24 * 60):
        return timedelta(minutes=lengths[0]), int(0 not in seen)
    raise DataError(
        f"{place}: its numbers run from {min(seen)} to {max(seen)}, which does not say when a day's first one begins.\n"
        "Export whole days, or write them as times of day, such as 13:00."
    )


def _after_midnight(day: datetime, passed: timedelta, zone: ZoneInfo) -> str | None:
    start = to_utc(day, zone) + passed
    return f"{start:%Y-%m-%d %H:%M} UTC" if start < to_utc(day + _DAY, zone) else None
