"""The `greenbyte` preset. Only the `#` lines above the header give an export's turbine, time zone and period."""

import re
from collections.abc import Sequence
from datetime import datetime
from zoneinfo import available_timezones

from uptower.errors import DataError
from uptower.farm.sources import Source

COLUMNS = {
    "events": {
        "started_at": "Timestamp start",
        "ended_at": "Timestamp end",
        "is_stop": "Status",
        "code": "Code",
        "message": "Message",
        "iec_category": "IEC category",
    },
    "scada": {
        "time": "Date and time",
        "power_kw": "Power (kW)",
        "wind_speed_ms": "Wind speed (m/s)",
        "wind_direction_deg": "Wind direction (°)",
        "ambient_temp_c": "Nacelle ambient temperature (°C)",
        "rotor_speed_rpm": "Rotor speed (RPM)",
        "pitch_deg": "Blade angle (pitch position) A (°)",
    },
}
_TIME = r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d"


def is_greenbyte(table: str, preamble: Sequence[str], header: Sequence[str]) -> bool:
    signed = any("exported by greenbyte" in line.casefold() for line in preamble)
    return table in COLUMNS and (signed or {"Timestamp start", "Timestamp end", "Status", "Code"} <= set(header))


def apply_preamble(source: Source, preamble: Sequence[str], file_name: str) -> Source:
    """Fill in what the file declares and the source leaves open."""
    text = "\n".join(line.strip('\r\n\t ,;"') for line in preamble)
    update: dict[str, object] = {"format": "greenbyte"}
    turbine = re.search(r"^#\s*Turbine:\s*(.+)$", text, re.MULTILINE | re.IGNORECASE)
    if turbine and not source.turbine_from_filename and "turbine" not in source.columns:
        update["constants"] = {"turbine": turbine[1].strip()} | source.constants
    zone = re.search(r"^#\s*Time zone:\s*(.+)$", text, re.MULTILINE | re.IGNORECASE)
    if zone and not source.timezone:
        update["timezone"] = _zone(zone[1].strip(), file_name)
    period = re.search(rf"Time interval:\s*({_TIME}) - ({_TIME})", text, re.IGNORECASE)
    if period and not source.period:
        # An export that was asked for up to a future date covers only the time until it was made.
        exported = re.findall(rf"exported by Greenbyte at ({_TIME})", text, re.IGNORECASE)
        try:
            update["period"] = tuple(map(datetime.fromisoformat, (period[1], min([period[2], *exported]))))
        except ValueError:
            raise DataError(f"{file_name}: its `# Time interval` is no period. Add `period` to this source.") from None
    return source.model_copy(update=update)


def _zone(name: str, file_name: str) -> str:
    if hours := re.fullmatch(r"(?:UTC|GMT)\s*([+-]\d\d?)(?::00)?", name):
        name = f"Etc/GMT{-int(hours[1]):+d}"
    if name not in available_timezones():
        raise DataError(f'{file_name}: its time zone "{name}" is unknown. Add `timezone` to this source in farm.yml.')
    return name
