"""Gives the turbines their ratings, and writes their list where the site's own is missing or falls short."""

import csv
from itertools import count
from pathlib import Path

from uptower.farm.contracts import contract
from uptower.onboarding.interview import listing
from uptower.onboarding.readings import ratings_from_power
from uptower.onboarding.trial import Trial
from uptower.onboarding.turbine_names import Turbines

_LEAST_KW, _MOST_KW = contract("turbines").columns["rated_power_kw"].range or (0, 0)


def complete_list(trial: Trial, turbines: Turbines) -> Path | None:
    """The file that `write_list` is to write, or None if the site's own list will do. A log alone needs no rating."""
    lacking = {name: kw for name, kw in ratings_from_power(trial).items() if name not in turbines.ratings}
    if not (lacking or turbines.added):
        return None
    names = (f"turbines{f'_{number}' * (number > 1)}.csv" for number in count(1))
    target = next(trial.folder / name for name in names if not (trial.folder / name).exists())
    for level in sorted(set(lacking.values())):
        at_level = [name for name in turbines.all if lacking.get(name) == level]
        question = f"The power of {listing(at_level)} reaches about {level:g} kW. What is the rated power, in kW?"
        rating = trial.interview.ask(
            target.name, question, f"{level:g}", _rating, "If it is another, correct that file."
        )
        turbines.ratings |= dict.fromkeys(at_level, rating)
    for draft in trial.of("turbines"):
        draft.left_out_because = f"{target.name} holds its rows, and what it lacks"
    turbines.tell(trial)
    return target


def _rating(answer: str) -> float:
    digits = answer.lower().removesuffix("kw").replace(",", "").strip()
    if not (digits.replace(".", "", 1).isdecimal() and _LEAST_KW <= float(digits) <= _MOST_KW):
        raise ValueError(f"Type a number from {_LEAST_KW:g} to {_MOST_KW:g}.")
    return float(digits)


def write_list(turbines: Turbines, target: Path) -> None:
    rows = [
        turbines.listed.get(name, {}) | {"turbine": name, "rated_power_kw": turbines.ratings.get(name, "")}
        for name in turbines.all
    ] + turbines.earlier_periods
    columns = [name for name in contract("turbines").columns if any(row.get(name) is not None for row in rows)]
    with target.open("x", encoding="utf-8", newline="") as stream:
        csv.writer(stream).writerows([columns, *([_cell(row.get(name)) for name in columns] for row in rows)])


def _cell(value: object) -> object:
    """A name that a spreadsheet would run as a formula loses its first sign, which matching ignores anyway."""
    if isinstance(value, str):
        return value.lstrip("=+-@\t")
    return int(value) if isinstance(value, float) and value.is_integer() else value
