"""Chooses SCADA's columns of power and wind. Headings propose them, and their values decide."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import pandas as pd

from uptower.farm.contracts import Column, contract, squash
from uptower.farm.units import SAME, UNITS
from uptower.ingest.rows.headings import read_heading
from uptower.onboarding import behaviour
from uptower.onboarding.draft import Draft
from uptower.onboarding.guess import MEAN
from uptower.onboarding.interview import listing
from uptower.onboarding.trial import Trial

POWER, COUNTER, WIND = "power_kw", "energy_counter_kwh", "wind_speed_ms"
MOST_CANDIDATES, MOST_ROWS, ROWS_TOGETHER = 12, 60_000, 500
SAME_ENERGY = 0.05
"""Two columns whose sums differ by less measure one thing, as before and after a transformer."""
_PART = re.compile(r"(?<![a-z])(l[123]|phase|ph[123])|rotor|stator|aux|mast", re.IGNORECASE)
_ENERGY = re.compile(r"wh(?![a-z])|energ|produc|ertrag|count|zähler", re.IGNORECASE)


@dataclass(frozen=True)
class _Reading:
    """One way to read the file. `merit` is higher for the likelier."""

    power: str
    wind: str | None
    is_counter: bool
    total: float
    merit: tuple[object, ...]


def settle_power_and_wind(trial: Trial, draft: Draft, headings: Sequence[str]) -> None:
    """`headings` are the draft's, less any turbine's name in them. Where no reading passes, it asks."""
    powers, winds = (_candidates(headings, names) for names in ((POWER, COUNTER), (WIND,)))
    if not powers or (values := _probe(trial, draft, [*powers, *winds])) is None:
        return
    powers = [heading for heading in powers if values[heading].notna().any()]
    winds = [heading for heading in winds if behaviour.is_wind(_in_ms(values[heading])) is not False]
    readings = [reading for power, wind in product(powers, winds or [""]) if (reading := _tried(values, power, wind))]
    if not readings:
        if powers := [heading for heading in powers if _is_power(heading)]:
            problem = f"do not rise with {_quoted(winds)} and flatten at a rating" if winds else "swing both ways"
            _ask(trial, draft, powers, f"The values of {_quoted(powers)} {problem}, so they are no turbine's power.")
        return
    best = max(readings, key=lambda reading: reading.merit)
    equals = [reading for reading in readings if reading.merit == best.merit]
    if any(abs(reading.total - best.total) > SAME_ENERGY * abs(best.total) for reading in equals):
        rivals = list(dict.fromkeys(reading.power for reading in equals))
        _ask(trial, draft, rivals, f"{_quoted(rivals)} each behave as power does, but they differ.")
    else:
        _take(draft, COUNTER if best.is_counter else POWER, best.power, len(powers))
    if _candidates(headings, (WIND,)):
        _take(draft, WIND, best.wind, len(_candidates(headings, (WIND,))))


def _candidates(headings: Sequence[str], names: Sequence[str]) -> list[str]:
    columns = contract("scada").columns
    found = [
        heading.strip()
        for heading in dict.fromkeys(headings)
        if any(_is_alias(heading, name) or columns[name].is_resembled_by(heading) for name in names)
    ]
    return sorted(found, key=lambda heading: _merit(heading, names[0]), reverse=True)[:MOST_CANDIDATES]


def _is_alias(heading: str, name: str) -> bool:
    scada, parts = contract("scada"), read_heading(heading)
    aliases = set(map(squash, (name, *scada.columns[name].aliases)))
    return squash(heading) in aliases or (parts.name in aliases and parts.unit in scada.units_of(name))


def _is_power(heading: str) -> bool:
    return _is_alias(heading, POWER) or contract("scada").columns[POWER].is_resembled_by(heading)


def _merit(heading: str, name: str) -> tuple[bool, ...]:
    return not _ENERGY.search(heading), _is_alias(heading, name), not _PART.search(heading), bool(MEAN.search(heading))


def _probe(trial: Trial, draft: Draft, headings: list[str]) -> pd.DataFrame | None:
    """Their values by heading, with the `turbine`, from stretches of rows all over the draft's middle file."""
    signals = {f"signal_{number}": heading for number, heading in enumerate(headings, 1)}
    scada = contract("scada")
    kept = {name: scada.columns[name] for name in scada.columns if scada.columns[name].type != "number"}
    columns = kept | {name: Column(type="number", description=heading) for name, heading in signals.items()}
    named = {name: heading for name, heading in draft.settings.get("columns", {}).items() if name in kept}
    settings = draft.settings | {"path": draft.files[len(draft.files) // 2].name, "columns": named | signals}
    probe = replace(draft, settings=settings | {"later_rows_correct": True})
    if not trial.read_quietly(probe, scada.model_copy(update={"columns": columns, "one_of": ()})):
        return None
    rows = f"(from {trial.all_rows(probe)} where fault is null)"
    frame = trial.frame(f"""
        select turbine, {", ".join(signals)} from {rows}
        where line // {ROWS_TOGETHER} % (select count(*) // {MOST_ROWS} + 1 from {rows}) = 0 order by turbine, time""")
    return frame.rename(columns=signals)


def _in_ms(speeds: pd.Series) -> pd.Series:
    return speeds * UNITS["m/s"].get(read_heading(str(speeds.name)).unit, SAME).factor


def _tried(values: pd.DataFrame, power: str, wind: str) -> _Reading | None:
    turbines, made = values["turbine"], values[power]
    is_counter = bool(_ENERGY.search(power)) and behaviour.is_counter(made, turbines)
    if is_counter:
        made = made.groupby(turbines).diff().clip(lower=0)
    elif not _is_power(power):
        return None
    shares = behaviour.as_shares(made, turbines)
    follows = None if not wind else behaviour.follows_wind(shares, _in_ms(values[wind]))
    if follows is False or not behaviour.is_one_sided(shares):
        return None
    is_measured = not wind or not behaviour.is_modelled(shares, _in_ms(values[wind]))
    least_kw, most_kw = contract("turbines").columns["rated_power_kw"].range or (0, 0)
    is_in_kw = least_kw <= made[shares.notna()].quantile(0.99) <= most_kw
    merit = (bool(follows), not is_counter, is_measured, _merit(power, POWER), is_in_kw, _merit(wind, WIND))
    return _Reading(power, wind or None, is_counter, float(made[shares.notna()].sum()), merit)


def _take(draft: Draft, name: str, heading: str | None, candidates: int) -> None:
    """A lone heading that an alias finds needs no setting."""
    columns = {ours: theirs for ours, theirs in draft.settings.get("columns", {}).items() if ours != name}
    draft.guess.columns.pop(name, None)
    if name == COUNTER:
        draft.guess.columns.pop(POWER, None)
        columns[POWER] = None
    if not (heading and candidates == 1 and _is_alias(heading, name)):
        columns[name] = heading
        draft.guess.columns |= {name: heading} if heading else {}
    draft.settings["columns"] = columns


def _ask(trial: Trial, draft: Draft, powers: list[str], finding: str) -> None:
    answers = {heading: {"columns": {POWER: heading}} for heading in powers}
    trial.insist(draft, f"{finding} Which column is the mean active power?", answers)


def _quoted(headings: Sequence[str]) -> str:
    return listing([f'"{heading}"' for heading in headings])
