"""Open-Meteo's CSV and JSON. Their stamps are local, and the offset stands apart from them."""

import csv
import json
import re
from contextlib import suppress
from typing import Any

from uptower.errors import DataError
from uptower.farm.contracts import squash
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.limits import MAX_WORKBOOK_BYTES, require_unpackable
from uptower.ingest.grids.sheets import Sheets

OFFSET = "utc_offset_seconds"
USUAL_HUB_M = 100
LEAST_FILLED_SHARE = 0.9
"""Of the values that the fullest height has."""
_WIND = re.compile(r"wind_?speed_(?P<height>\d+)m\w* (?P<unit>\(.+\))")
_LOCAL_STAMP = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?")


def is_open_meteo(head: str) -> bool:
    """Also one that a spreadsheet saved again, or JSON with its keys sorted."""
    return squash(OFFSET) in squash(head) or bool(re.match(r'\W*\{.*"hourly"', head, re.DOTALL))


def refusal_in(head: str) -> str | None:
    """The reason, if a download holds Open-Meteo's error in place of the weather."""
    with suppress(ValueError, LookupError, TypeError, RecursionError):
        reply = json.loads(head[head.index("{") :])
        return " ".join(str(reply["reason"]).split()) if reply["error"] else None
    return None


def read_open_meteo(file: InputFile) -> Sheets:
    require_unpackable(file.name, size := file.path.stat().st_size, size, MAX_WORKBOOK_BYTES)
    try:
        text = file.path.read_text(encoding="utf-8-sig")
        offset_s, rows = _from_json(text) if text.lstrip().startswith(("{", "[")) else _from_csv(text)
    except (
        ValueError,
        StopIteration,
        OverflowError,
        LookupError,
        TypeError,
        AttributeError,
        RecursionError,
        csv.Error,
    ) as error:
        raise DataError(
            f"{file.name}: is from Open-Meteo, but is damaged or has no hourly values for one place ({error!r}).\n"
            "Download it again, for one place and with `hourly=`."
        ) from None
    hours, minutes = divmod(abs(offset_s) // 60, 60)
    for row in rows:
        if row and _LOCAL_STAMP.fullmatch(row[0]):
            row[0] += f"{'-' if offset_s < 0 else '+'}{hours:02d}:{minutes:02d}"
    _add_hub_wind(rows)
    return {"hourly": rows}


def _from_json(text: str) -> tuple[int, list[list[str]]]:
    given: dict[str, Any] = json.loads(text)
    names = ["time", *(name for name in given["hourly"] if name != "time")]
    header = ["time", *(f"{name} ({given['hourly_units'][name]})" for name in names[1:])]
    values = zip(*(given["hourly"][name] for name in names), strict=True)
    return int(given[OFFSET]), [header, *(["" if cell is None else str(cell) for cell in row] for row in values)]


def _from_csv(text: str) -> tuple[int, list[list[str]]]:
    """Of its blocks of current, hourly and daily values, the longest is read. Each row keeps its line."""
    lines = text.splitlines()
    top = next(number for number, line in enumerate(lines) if squash(OFFSET) in squash(line))
    rows = [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=max(",;\t", key=lines[top].count))]
    offset_s = int(float(rows[top + 1][list(map(squash, rows[top])).index(squash(OFFSET))]))
    starts = [number for number, row in enumerate(rows) if row and squash(row[0]) == "time"]
    hourly = max(map(range, starts, [*starts[1:], len(rows)]), key=len)
    return offset_s, [row if number in hourly else [] for number, row in enumerate(rows)]


def _add_hub_wind(rows: list[list[str]]) -> None:
    """Of the heights that have values, the one nearest to a hub's becomes `wind speed`, beside its `wind height`."""
    header, *values = filter(None, rows)
    winds = [(place, found) for place, name in enumerate(header) if (found := _WIND.fullmatch(name))]
    counts = {
        place: sum(any(map(str.isdigit, "".join(row[place : place + 1]))) for row in values) for place, _ in winds
    }
    if winds := [wind for wind in winds if counts[wind[0]] >= LEAST_FILLED_SHARE * max(counts.values())]:
        place, wind = min(winds, key=lambda candidate: abs(int(candidate[1]["height"]) - USUAL_HUB_M))
        for row in values:
            row += [row[place], wind["height"]] if len(row) == len(header) else []
        header += [f"wind speed {wind['unit']}", "wind height (m)"]
