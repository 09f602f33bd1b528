"""Reads dates and times as people and programs write them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo

import pyarrow as pa

from uptower.errors import DataError, Unclear

_MONTHS = (
    "january jan januar jänner januari janvier janv enero ene",
    "february feb februar februari février févr febrero",
    "march mar märz mär mrz maart mrt mars marts marzo",
    "april apr avril avr abril abr",
    "may mai mei maj mayo",
    "june jun juni juin junio",
    "july jul juli juillet juil julio",
    "august aug augustus août agosto ago",
    "september sep sept septembre septiembre",
    "october oct oktober okt octobre octubre",
    "november nov novembre noviembre",
    "december dec dezember dez décembre déc diciembre dic",
)
MONTH_NUMBERS = {word: number for number, words in enumerate(_MONTHS, 1) for word in words.split()}
# Abbreviations that several zones share, such as IST and CST, mean something only if they are the farm's own.
_ZONE_HOURS = {
    **{"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2},
    **{"eet": 2, "eest": 3, "sast": 2, "jst": 9, "kst": 9, "awst": 8, "acst": 9.5, "acdt": 10.5, "aest": 10},
    **{"aedt": 11, "nzst": 12, "nzdt": 13, "est": -5, "edt": -4, "cdt": -5, "mst": -7, "mdt": -6, "pdt": -7, "brt": -3},
}
_CLOCK = r"\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?"
# Other spellings, each with the plain one that it becomes.
_RESPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+", ""),
        (r"(?<=\d) ?(\[[a-z_/]+\]|\([a-z ]+\)|uhr|hrs?)$", ""),  # a zone's name after its offset, or "o'clock"
        (r"^/date\((\d+)([+-]\d{4})?\)/$", r"\1"),  # .NET
        (r"^(\d\d?) (\d\d?) (\d{4})\b|^(\d{4}) (\d\d?) (\d\d?)\b(?!:)", r"\1\4/\2\5/\3\6"),  # spaces for slashes
        (r"^(\d+/\d+/\d+) (\d\d?) (\d\d)(?: (\d\d))?$", r"\1 \2:\3:\4"),
        (r"^(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일] ?", r"\1-\2-\3 "),
        (rf"^({_CLOCK}),? (.+)$", r"\2 \1"),  # the clock first
        (rf"^([a-z]+ \d\d?) ({_CLOCK}(?: \S+)?) (\d{{4}})$", r"\1 \3 \2"),  # C and Java
        (r"^(\d\d?[a-z]{3}\d+):|^(\d{4}-\d\d-\d\d)-(?=\d\d\.)", r"\1\2 "),  # SAS and Db2
        (r" - (?=\d\d?:)", " "),
        (r"(:\d\d:\d\d):(\d{3})\b", r"\1.\2"),
        (r"(?<=\d{4}) (\d\d?) ?([ap]m)$", r" \1:00 \2"),
        (r"^(\d+[-/.]\d+[-/.]\d+)[ t_](\d\d)-?(\d\d)-?(\d\d)?$", r"\1 \2:\3:\4"),
        (r":$", ""),
    )
]
_WITH_CLOCK = re.compile(
    r"(?P<day>.+?)(?:t|,?\s+(?:at\s+)?|_)(?P<h>\d{1,2})[:.h](?P<m>\d\d)(?:[:.](?P<s>\d\d)(?P<part>[.,]\d+)?)?"
    r"\s*(?P<half>[ap])?(?(half)\.?m\.?)\s*(?P<zone>z|[a-z]{3,4})?\s*(?P<offset>[+-]\d\d?(?::?\d\d)?)?"
)
_USUAL = re.compile(r"\d+[-/.]\d+[-/.]\d+[ t]\d\d?:\d\d(:\d\d)?([+-][\d:]+)?")
_COMPACT = re.compile(r"((?:19|20)\d{6})(?:[t _]?(\d\d)(\d\d)(\d\d)?)?(z)?")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]|(?=\d{4}$)) ?(\d\d?)\2 ?(\d\d?)\.?")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|(?<!-)\d\d)")


class Stamp(NamedTuple):
    """A wall-clock time, to the nearest second, or a UTC one if the text gave its offset."""

    time: datetime
    is_utc: bool = False
    has_clock: bool = True
    offset_min: int = 0


def _split(text: str) -> tuple[str, re.Match[str] | None]:
    text = " ".join(unicodedata.normalize("NFKC", text).casefold().split())
    for pattern, plain in () if _USUAL.fullmatch(text) else _RESPELLINGS:
        text = pattern.sub(plain, text).strip()
    clock = _WITH_CLOCK.fullmatch(text)
    return (clock["day"] if clock else text), clock


def settle_day_first(columns: Mapping[str, Iterable[str]], file_name: str) -> bool:
    """Whether a file's dates put the day first. One value such as 24/10/2023 settles it for them all."""
    seen: dict[bool | None, tuple[str, str, int, int]] = {}
    firsts, seconds = set(), set()
    for label, texts in columns.items():
        for text in sorted(texts):
            if not text[:4].isdigit() and (parts := _YEAR_LAST.fullmatch(_split(text)[0])):
                first, second = int(parts[1]), int(parts[3])
                firsts.add(first)
                seconds.add(second)
                if first != second and 0 < min(first, second) <= 12 and max(first, second) <= 31:
                    order = None if max(first, second) <= 12 else first > 12
                    seen.setdefault(order, (label, parts[0], first, second))
    cure = "Add `day_first: true` or `day_first: false` to this source in farm.yml, or write dates as 2024-03-31."
    if True in seen and False in seen:
        raise DataError(
            f'{file_name}, column "{seen[True][0]}": {seen[True][1]} puts the day first, but {seen[False][1]} the '
            f"month. A spreadsheet may have turned some round, so export the file again. Or: {cure}"
        )
    if set(seen) == {None}:
        label, text, first, second = seen[None]
        month = [words.split()[0].title() for words in _MONTHS]
        readings = {
            f"{first} {month[second - 1]}": {"day_first": True},
            f"{second} {month[first - 1]}": {"day_first": False},
        }
        is_day_likelier = len(firsts) >= len(seconds)  # days change more often than months
        raise Unclear(
            f'{file_name}, column "{label}": {text} could be {" or ".join(readings)}, and no other value settles it.\n{cure}',
            readings if is_day_likelier else dict(reversed(readings.items())),
        )
    return False not in seen


def require_one_kind_of_date(iso: pa.ChunkedArray, others: Iterable[str], place: str) -> None:
    """A spreadsheet in another locale turns round the dates that it can read, and leaves the rest as text."""
    written = [parts for text in others if (parts := _YEAR_LAST.fullmatch(_split(text)[0]))]
    if not written or any(max(int(parts[1]), int(parts[3])) <= 12 for parts in written):
        return
    cells = [(int(text[5:7]), int(text[8:10]), text) for text in iso.to_pylist()]
    turned = sorted(text[:10] for month, day, text in cells if month != day)
    if turned and all(day <= 12 for _, day, _ in cells):
        raise DataError(
            f"{place}: mixes date cells whose day is at most 12, such as {turned[0]}, with text dates beyond the 12th, such "
            f"as {written[0][0]}. A spreadsheet has probably swapped the day and month of the former.\n"
            "Export the file again, and do not open and save it in a spreadsheet."
        )


@dataclass(frozen=True)
class StampReader:
    day_first: bool = True
    farm_zone: str = "UTC"

    def __call__(self, text: str) -> Stamp | None:
        """None if the text is no time."""
        try:
            day, clock = _split(text)
            if clock:
                return _with_clock(_day(day, self.day_first), clock, _zone_hours(self.farm_zone))
            if compact := _COMPACT.fullmatch(day):
                hour, minute, second = (int(part or 0) for part in compact.group(2, 3, 4))
                time = datetime.strptime(compact[1], "%Y%m%d").replace(hour=hour, minute=minute, second=second)
                return Stamp(time, bool(compact[5]), bool(compact[2]))
            if re.fullmatch(r"\d{5,}([.,]\d+)?", day):
                return _from_number(float(day.replace(",", ".")))
            return Stamp(_day(day, self.day_first), has_clock=False)
        except (ValueError, KeyError, OverflowError):
            return None


@cache
def _zone_hours(farm_zone: str) -> dict[str, float]:
    seasons = [datetime(2020, month, 1, tzinfo=ZoneInfo(farm_zone)) for month in (1, 7)]
    farm_zones = {
        str(time.tzname()).casefold(): (time.utcoffset() or timedelta()) / timedelta(hours=1) for time in seasons
    }
    return _ZONE_HOURS | farm_zones


@lru_cache(maxsize=4096)
def _day(text: str, day_first: bool) -> datetime:
    if parts := _YEAR_FIRST.fullmatch(text):
        year, month, day = parts[1], int(parts[3]), parts[4]
    elif parts := _YEAR_LAST.fullmatch(text):
        year, month, day = (parts[4], int(parts[3]), parts[1]) if day_first else (parts[4], int(parts[1]), parts[3])
    else:
        months = [MONTH_NUMBERS[word] for word in re.findall(r"[^\W\d]{3,}", text) if word in MONTH_NUMBERS]
        (month,), (day, year) = months, re.findall(r"\d+", text)
        if len(day) == 4:
            day, year = year, day
    century = 0 if len(year) == 4 else 1900 if int(year) >= 80 else 2000
    return datetime.combine(date(century + int(year), month, int(day)), datetime.min.time())


def unknown_zone(text: str, farm_zone: str) -> str | None:
    """The abbreviation that keeps a time from being read, if that is what does."""
    _, clock = _split(text)
    return clock["zone"].upper() if clock and clock["zone"] not in (None, *_zone_hours(farm_zone)) else None


def _with_clock(day: datetime, clock: re.Match[str], zone_hours: dict[str, float]) -> Stamp:
    hour, minute, second = int(clock["h"]), int(clock["m"]), int(clock["s"] or 0)
    if minute > 59 or second > 60 or (hour, minute, second) > (24, 0, 0) or (clock["half"] and hour > 12):
        raise ValueError(clock[0])
    if clock["half"]:
        hour = hour % 12 + (12 if clock["half"] == "p" else 0)
    if clock["part"] and clock["part"][1] >= "5":
        second += 1
    offset_minutes = round(60 * zone_hours[clock["zone"] or "utc"])
    if offset := (clock["offset"] or "").replace(":", ""):
        hours, minutes = (offset[1:], "0") if len(offset) <= 3 else (offset[1:-2], offset[-2:])
        if int(hours) > 14:
            raise ValueError(clock[0])
        offset_minutes += (60 * int(hours) + int(minutes)) * (-1 if offset[0] == "-" else 1)
    seconds = 3600 * hour + 60 * (minute - offset_minutes) + second
    return Stamp(day + timedelta(seconds=seconds), bool(clock["zone"] or offset), offset_min=offset_minutes)


def _from_number(number: float) -> Stamp:
    """Excel counts days on the wall clock; Unix counts seconds, or thousandths and less of them, in UTC."""
    if number < 100_000:
        return Stamp(datetime(1899, 12, 30) + timedelta(seconds=round(number * 86_400)), False, number % 1 != 0)
    while number > 1e11:
        number /= 1000
    return Stamp(datetime(1970, 1, 1) + timedelta(seconds=round(number)), is_utc=True)
