"""The units in which sites write each stored unit."""

import re
from typing import NamedTuple


class Conversion(NamedTuple):
    """stored = (written + offset) * factor * interval_s ** interval_power"""

    factor: float = 1
    offset: float = 0
    interval_power: int = 0


def _named(*groups: tuple[str, Conversion]) -> dict[str, Conversion]:
    return {name: conversion for names, conversion in groups for name in names.split()}


SAME = Conversion()
CURRENCY = "currency"
CURRENCY_SIGNS = {"£": "gbp", "€": "eur", "$": "dollars"}
DOLLARS = ("usd", "cad", "aud", "nzd")
CURRENCIES = (*CURRENCY_SIGNS.values(), *DOLLARS, "dkk", "sek", "nok", "chf", "pln", "inr", "brl")
PRICE = "currency/MWh"

# For each stored unit, its other units by `unit_key`.
UNITS: dict[str, dict[str, Conversion]] = {
    "kW": _named(
        ("kw", SAME),
        ("w", Conversion(1e-3)),
        ("mw", Conversion(1e3)),
        ("kwh", Conversion(3600, interval_power=-1)),
        ("wh", Conversion(3.6, interval_power=-1)),
        ("mwh", Conversion(3.6e6, interval_power=-1)),
    ),
    "m/s": _named(
        ("ms mps msec ms1", SAME),
        ("kmh kph kmph", Conversion(1 / 3.6)),
        ("kn kt kts knot knots", Conversion(1852 / 3600)),
        ("mph", Conversion(0.44704)),
    ),
    "s": _named(
        ("s sec secs second seconds", SAME),
        ("min mins minute minutes mmss", Conversion(60)),
        ("h hr hrs hour hours hmm hhmm hmmss hhmmss", Conversion(3600)),
        ("d day days", Conversion(86_400)),
        ("percent pct", Conversion(0.01, interval_power=1)),
        ("flag bool 01 share fraction", Conversion(interval_power=1)),
    ),
    "m": _named(("m metres meters", SAME), ("cm", Conversion(0.01)), ("ft feet", Conversion(0.3048))),
    "km": _named(
        ("km", SAME), ("m", Conversion(1e-3)), ("nm nmi", Conversion(1.852)), ("mi miles", Conversion(1.609344))
    ),
    "mm": _named(("mm", SAME), ("cm", Conversion(10)), ("m", Conversion(1e3)), ("inch inches", Conversion(25.4))),
    "deg": _named(("deg degree degrees degn dege n dd", SAME), ("rad", Conversion(57.29577951308232))),
    "C": _named(
        ("c degc deg celsius", SAME), ("degf fahrenheit", Conversion(5 / 9, -32)), ("kelvin", Conversion(1, -273.15))
    ),
    "rpm": _named(("rpm 1min umin min1", SAME), ("rads", Conversion(9.549296585513721))),
    "kWh": _named(("kwh", SAME), ("wh", Conversion(1e-3)), ("mwh", Conversion(1e3)), ("gwh", Conversion(1e6))),
    "MWh": _named(("mwh", SAME), ("kwh", Conversion(1e-3)), ("gwh", Conversion(1e3))),
    "share": _named(("share fraction", SAME), ("percent pct", Conversion(0.01))),
    CURRENCY: dict.fromkeys(CURRENCIES, SAME),
    PRICE: {
        **{f"{currency}{per}": SAME for currency in CURRENCIES for per in ("mwh", "")},
        **{f"{currency}kwh": Conversion(1e3) for currency in CURRENCIES},
        **_named(
            ("mwh currencymwh", SAME),
            ("ctkwh ckwh pkwh centkwh centskwh eurctkwh orekwh ørekwh örekwh", Conversion(10)),
        ),
    },
}
_SIGNS = {"%": "percent", "°": "deg", "º": "deg", **CURRENCY_SIGNS}
_LETTERS = {"f": "degf", "k": "kelvin"}


def unit_key(text: str, *, is_marked: bool = True) -> str:
    """Drops case and punctuation. A lone F or K is a unit only where it `is_marked` as one, as by brackets."""
    key = re.sub(r"[\W_]+", "", "".join(_SIGNS.get(character, character) for character in text.casefold()))
    return _LETTERS.get(key, key) if is_marked else key
