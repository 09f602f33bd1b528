"""Proposes `components` from the temperatures among SCADA's headings."""

import re
from collections.abc import Iterable

_IS_TEMPERATURE = re.compile(r"temp|tmp|Tm(?![a-z])|OilT(?![a-z])|°c|deg ?c", re.IGNORECASE)
_IS_NO_MEAN = re.compile(
    r"(?<![a-z])(max|min)(imum)?(?![a-z])|std|dev|count|endvalue|set.?p|limit|timeon", re.IGNORECASE
)
_IS_ELSEWHERE = re.compile(r"amb|cool|water|wtr|fan|air|cabinet|inlet|slip", re.IGNORECASE)
# The first that fits stands.
_COMPONENTS = {
    "generator_bearing": r"gen\w*[ _.-]*(nde|de|front|rear)?[ _.-]*(be|brg)|(gen\w*).*(bearing|lager)",
    "gearbox": r"gear|getriebe|gbx|GeOil|(HS|IMS)(Gen|Rot)",
    "main_bearing": r"(main|rotor|front|rear)[ _.-]*(shaft)?[ _.-]*(bear|brg)|MainB|hauptlager",
    "generator": r"gen|stator|winding",
    "transformer": r"traf|transformer",
    "hydraulic_group": r"hyd",
    "frequency_converter": r"converter|inverter|igbt|umrichter",
}


def component_of(heading: str) -> str | None:
    """The component whose mean temperature a column holds, if it does."""
    if not _IS_TEMPERATURE.search(heading) or _IS_NO_MEAN.search(heading) or _IS_ELSEWHERE.search(heading):
        return None
    return next((name for name, pattern in _COMPONENTS.items() if re.search(pattern, heading, re.IGNORECASE)), None)


def propose_components(headings: Iterable[str]) -> dict[str, dict[str, list[str]]]:
    components: dict[str, dict[str, list[str]]] = {}
    for heading in dict.fromkeys(map(str.strip, headings)):
        if name := component_of(heading):
            components.setdefault(name, {"temperature": []})["temperature"].append(heading)
    return components
