"""A signal's name and unit, for a reader."""

import re

_OUR_KIND_OF_NAME = re.compile(r"[a-z0-9]+(_[a-z0-9]+)+")
_UNIT_ENDINGS = {"_c": "°C", "_degc": "°C", "_mm_s": "mm/s", "_m_s2": "m/s²", "_g": "g", "_level": "levels"}
_SHORTENED = {"temp": "temperature", "vib": "vibration", "gen": "generator"}


def signal_words(name: str) -> str:
    """`main_bearing_temp_c` is the main bearing temperature. A name in any other style is the site's own, and stays."""
    if not _OUR_KIND_OF_NAME.fullmatch(name):
        return name
    ending = next((ending for ending in _UNIT_ENDINGS if name.endswith(ending) and ending != "_level"), "")
    return " ".join(_SHORTENED.get(word, word) for word in name.removesuffix(ending).split("_")).capitalize()


def signal_unit(name: str) -> str:
    """As its name gives it, at its end or in brackets."""
    if bracketed := re.search(r"[(\[]([^()\[\]]+)[)\]]$", name):
        return bracketed[1]
    return next((unit for ending, unit in _UNIT_ENDINGS.items() if name.lower().endswith(ending)), "in its own unit")
