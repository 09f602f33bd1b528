"""The `greenbyte` format. Only the `#` lines above the header give an export's turbine, time zone and period."""

import re
from collections.abc import Sequence
from datetime import datetime
from zoneinfo import available_timezones

from uptower.errors import DataError
from uptower.farm.presets import find_preset
from uptower.farm.sources import Source

NAME = "greenbyte"
_TURBINE = re.compile(r"^#\s*Turbine:\s*(.+)$", re.MULTILINE | re.IGNORECASE)
_ZONE = re.compile(r"^#\s*Time zone:\s*(.+)$", re.MULTILINE | re.IGNORECASE)
_TIME = r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d"


def own_headings(table: str) -> list[str]:
    layout = find_preset(NAME).tables.get(table)
    return [heading for headings in layout.settings.aliases.values() for heading in headings] if layout else []


def is_greenbyte(table: str, preamble: Sequence[str], header: Sequence[str]) -> bool:
    """Its files need no setting to be read as such."""
    layout = find_preset(NAME).tables.get(table)
    return layout is not None and (_is_signed(preamble) or (table == "events" and layout.fit(header)))


def _is_signed(preamble: Sequence[str]) -> bool:
    return any("exported by greenbyte" in line.casefold() for line in preamble)


def is_about_another_device(preamble: Sequence[str]) -> bool:
    return _is_signed(preamble) and not _TURBINE.search(_text(preamble))


def apply_preamble(source: Source, table: str, preamble: Sequence[str], file_name: str) -> Source:
    """Fill in what the file declares and the source leaves open."""
    text = _text(preamble)
    update: dict[str, object] = {"format": NAME}
    turbine = _TURBINE.search(text)
    if turbine and not source.turbine_from_filename and "turbine" not in source.columns:
        update["constants"] = {"turbine": turbine[1].strip()} | source.constants
    if (stated := _ZONE.search(text)) and not source.timezone:
        update["timezone"] = declared_zone(preamble)
        if not update["timezone"]:
            raise DataError(
                f'{file_name}: its time zone "{stated[1]}" is unknown. Add `timezone` to this source in farm.yml.'
            )
    period = re.search(rf"Time interval:\s*({_TIME}) - ({_TIME})", text, re.IGNORECASE)
    if period and not source.period:
        # An export that was asked for up to a future date covers only the time until it was made.
        exported = re.findall(rf"exported by Greenbyte at ({_TIME})", text, re.IGNORECASE)
        try:
            update["period"] = tuple(map(datetime.fromisoformat, (period[1], min([period[2], *exported]))))
        except ValueError:
            raise DataError(f"{file_name}: its `# Time interval` is no period. Add `period` to this source.") from None
    return find_preset(NAME).fill(source, table).model_copy(update=update)


def _text(preamble: Sequence[str]) -> str:
    return "\n".join(line.strip('\r\n\t ,;"') for line in preamble)


def declared_zone(preamble: Sequence[str]) -> str | None:
    if not (stated := _ZONE.search(_text(preamble))):
        return None
    hours = re.fullmatch(r"(?:UTC|GMT)\s*([+-]\d\d?)(?::00)?", stated[1])
    name = f"Etc/GMT{-int(hours[1]):+d}" if hours else stated[1]
    return name if name in available_timezones() else None
