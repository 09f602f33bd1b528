"""Reads lengths of time: `1:30:00`, `2d 01:30:00`, `1 h 30 min`, `PT1H30M`, or a number in its column's unit."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from uptower.errors import Unclear
from uptower.farm.units import UNITS
from uptower.ingest.values.numbers import settle_decimal_marks

LONGEST_S = 20 * 365 * 86_400
_SECONDS = {"m": 60.0, "ms": 0.001} | {
    unit: conversion.factor for unit, conversion in UNITS["s"].items() if not conversion.interval_power
}
_NUMBER = r"\d[\d.,]*"
_CLOCK = re.compile(r"(?:(\d+)(?: ?d(?:ays?)?,? ?|[ .:]))?(\d+):(\d\d):(\d\d(?:[.,]\d+)?)")
_TWO_PARTS = re.compile(r"(\d+):(\d\d)")
_AMOUNT = re.compile(rf"({_NUMBER}) ?([a-z]+)[ ,]*")
_ISO = re.compile(r"p(\d+d)?t?(.*)")


def duration_parser(
    texts: Sequence[str], unit: str | None, decimal: str | None, delimiter: str | None, file_name: str, label: str
) -> Callable[[str], float | None]:
    """For one column, whose distinct cells are `texts`. A bare number, or two as in 1:30, needs the column's `unit`."""
    bare = [text for text in map(str.strip, texts) if re.fullmatch(rf"{_NUMBER}|\d+:\d\d", text) and text.strip("0.,:")]
    if bare and unit is None:
        raise _no_unit(bare, f'{file_name}, column "{label}"')
    numbers = [number for text in texts if ":" not in text for number in re.findall(_NUMBER, text)]
    mark = decimal or settle_decimal_marks({label: numbers}, delimiter, file_name)[label]

    def read(text: str) -> float | None:
        try:
            seconds = _seconds(
                " ".join(unicodedata.normalize("NFKC", text).casefold().split()), _SECONDS[unit or "s"], mark
            )
        except (KeyError, ValueError):
            return None
        return round(seconds) if seconds <= LONGEST_S else None

    return read


def _seconds(text: str, unit_s: float, mark: str) -> float:
    def number(digits: str) -> float:
        return float(digits.replace("," if mark == "." else ".", "").replace(",", "."))

    if clock := _CLOCK.fullmatch(text):
        days, hours, minutes, seconds = (float((part or "0").replace(",", ".")) for part in clock.groups())
        return 3600 * (24 * days + hours) + 60 * minutes + seconds
    if parts := _TWO_PARTS.fullmatch(text):
        return (int(parts[1]) + int(parts[2]) / 60) * unit_s
    if re.fullmatch(rf"{_NUMBER}(e[+-]?\d+)?", text):
        return number(text) * unit_s
    if iso := _ISO.fullmatch(text):
        text = (iso[1] or "") + iso[2]
    if not text or _AMOUNT.sub("", text):
        raise ValueError(text)
    return sum(number(digits) * _SECONDS[unit] for digits, unit in _AMOUNT.findall(text))


def _no_unit(bare: list[str], place: str) -> Unclear:
    """Seconds and minutes come whole, and hours with decimals."""
    if ":" in bare[0]:
        units = {"hours and minutes": "h", "minutes and seconds": "min"}
    elif all(text.isdigit() for text in bare):
        units = {"seconds": "s", "minutes": "min", "hours": "h"}
    else:
        units = {"hours": "h", "minutes": "min", "seconds": "s", "days": "d"}
    return Unclear(
        f"{place}: {bare[0]} could be {' or '.join(units)}, and nothing says which.\n"
        f"Add its unit to this source in farm.yml, as in `units: {{duration_s: {next(iter(units.values()))}}}`.",
        {words: {"units": {"duration_s": unit}} for words, unit in units.items()},
    )
