"""Works out which turbines there are, and which of them each source means."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from uptower.farm.contracts import ALL_TURBINES, contract
from uptower.ingest.grids.files import natural_order
from uptower.ingest.grids.grid import Grid
from uptower.ingest.rows.wide import NUMBER_WITHIN, full_header, turbine_columns
from uptower.ingest.values.names import TurbineNames, name_key
from uptower.onboarding.behaviour import is_one_sided
from uptower.onboarding.draft import Draft
from uptower.onboarding.interview import listing
from uptower.onboarding.patterns import TURBINE_WORD, known_turbine_pattern, likely_turbine_pattern
from uptower.onboarding.readings import agreement_with_logs
from uptower.onboarding.trial import LEAVE_OUT, Trial

OPEN = "(not known yet)"
"""The turbine of a file that names none, until the others are read."""
FIRST_NAME = "T1"
LEAST_AGREEMENT, LEAST_LEAD = 0.5, 0.1
SERIAL_DIGITS = 4
_POWER_OR_BARE = re.compile(r"(?i)$|[(\[]|.*(?<!reactive )(power|leistung|ready)")
_SITE = re.compile(r"(?i)farm|park|site|plant|\bwf\b|\bwp\b")


@dataclass
class Turbines:
    """`listed` has the rows of the site's own list, if there is one, and `added` the names that only the data has."""

    listed: dict[str, dict[str, object]] = field(default_factory=dict)
    other_cells: dict[str, list[str]] = field(default_factory=dict)
    earlier_periods: list[dict[str, object]] = field(default_factory=list)
    """The list's other rows of turbines that were repowered."""
    added: list[str] = field(default_factory=list)
    aliases: dict[str, list[str]] = field(default_factory=dict)
    spellings: dict[str, str] = field(default_factory=dict)
    ratings: dict[str, float] = field(default_factory=dict)

    @property
    def all(self) -> list[str]:
        return [*self.listed, *sorted(self.added, key=natural_order)]

    @property
    def names(self) -> TurbineNames:
        listed_aliases = {name: [str(row["alias"])] for name, row in self.listed.items() if row["alias"]}
        return TurbineNames(
            self.all, {name: listed_aliases.get(name, []) + self.aliases.get(name, []) for name in self.all}
        )

    def tell(self, trial: Trial) -> None:
        spellings = self.spellings | {name: name for name in [*self.all, ALL_TURBINES]}
        trial.resolve((spelling, name, self.ratings.get(name)) for spelling, name in spellings.items())


def read_list(trial: Trial) -> Turbines:
    turbines, columns = Turbines(), list(contract("turbines").columns)
    for draft in filter(trial.read, trial.of("turbines")):
        quoted = ", ".join(f'"{name}"' for name in columns)
        for row in trial.fetch(f"select {quoted} from {trial.all_rows(draft)} where fault is null"):
            listed, before = dict(zip(columns, row, strict=True)), turbines.listed.get(row[0])
            if before and any(before[name] != listed[name] for name in contract("turbines").period):
                turbines.earlier_periods.append(before)
            turbines.listed[row[0]] = listed
        (position,) = draft.guess.found["turbine"]
        turbines.other_cells |= {row[position].strip(): row for row in draft.guess.grid.sample if position < len(row)}
    turbines.ratings = {
        name: kw for name, row in turbines.listed.items() if isinstance(kw := row["rated_power_kw"], float)
    }
    trial.known_names = turbines.all
    return turbines


def names_in_headings(draft: Draft, turbines: Turbines) -> list[str]:
    """For a series with columns for each turbine."""
    grid = draft.guess.grid
    if "time" not in draft.guess.found or ("turbine" in draft.guess.found and "turbine" not in draft.guess.columns):
        return []
    written = [found[1] for cell in (*grid.above, *grid.header) if (found := re.search(TURBINE_WORD, cell))]
    numbers = [found[1] for cell in grid.header if (found := NUMBER_WITHIN.search(cell))]
    for names, are_known in (
        (turbines.names, True),
        *((TurbineNames(dict.fromkeys(spellings)), False) for spellings in (written, numbers)),
    ):
        columns = turbine_columns(full_header(grid, names), names)
        if len(columns) > 1 and (are_known or (_holds_power(columns, grid) and _fit_the_list(columns, turbines))):
            return list(columns)
    return []


def _holds_power(columns: dict[str, dict[int, str]], grid: Grid) -> bool:
    """Phases, sensors and heights are numbered as turbines are, but only turbines have all the same signals, power among them.

    The components of a wind, such as `u_100` and `v_100`, are no turbines.
    """
    signals = {tuple(sorted(by_heading.values())) for by_heading in columns.values()}
    if len(signals) > 1 or {"u", "v"} <= {name_key(name)[0] for name in columns} <= {"u", "v", "w", "t"}:
        return False
    powers = [n for by_heading in columns.values() for n, signal in by_heading.items() if _POWER_OR_BARE.match(signal)]
    values = pd.to_numeric(
        pd.Series([cell.replace(",", ".") for n in powers for cell in grid.column(n)]), errors="coerce"
    )
    return bool(powers) and is_one_sided(values / values.max())


def _fit_the_list(columns: Iterable[str], turbines: Turbines) -> bool:
    """Headings do not outvote the site's list: most of their names must have the number of a turbine in it."""
    numbers = [_numbers(name) for name in turbines.listed]
    others = {name_key(cell) for cells in turbines.other_cells.values() for cell in cells}
    fits = [_numbers(name) in numbers or name_key(name) in others for name in columns]
    return not turbines.listed or 2 * sum(fits) > len(fits)


def point_to_turbine(trial: Trial, draft: Draft, turbines: Turbines) -> None:
    """For a source with no column for it."""
    says_it = any(re.match(r"(?i)\W*turbine:", line) for line in draft.guess.grid.preamble)
    if "turbine" in draft.guess.found or (draft.guess.preset == "greenbyte" and says_it):
        return
    sheet = "" if draft.guess.sheet else draft.guess.grid.sheet or ""
    if len(sheets := draft.guess.sheets) > 1 and (turbines.names.find(sheet) or re.fullmatch(TURBINE_WORD, sheet)):
        trial.known_names += [name for name in sheets if not turbines.names.find(name)]
        draft.needs_known_names = True
        return
    if pattern := known_turbine_pattern(draft.files, turbines.names) or likely_turbine_pattern(draft.files):
        draft.update({"turbine_from_filename": pattern})
    else:
        draft.update({"constants": {"turbine": turbines.names.find(draft.guess.sheet or "") or OPEN}})


def match_names(trial: Trial, turbines: Turbines, table: str) -> None:
    """Each name in a table's sources becomes a known turbine's, a new turbine, or one of `not_turbines`."""
    known_before = turbines.all
    for draft in trial.of(table):
        query = (
            f"select distinct turbine from {trial.all_rows(draft)} where turbine not in ('{OPEN}', '{ALL_TURBINES}')"
        )
        spellings = sorted((name for (name,) in trial.fetch(query)), key=natural_order)
        unknown = _place(turbines, spellings, table)
        if len(unknown) == len(spellings):
            _add_aliases(trial, draft, turbines, unknown, known_before)
            unknown = _place(turbines, unknown, table)
        unknown = _without_the_site(trial, draft, turbines, unknown)
        if unknown:
            _settle_unknown(trial, draft, turbines, unknown, known_before, is_all=len(unknown) == len(spellings))
    turbines.tell(trial)


def _without_the_site(trial: Trial, draft: Draft, turbines: Turbines, unknown: list[str]) -> list[str]:
    """A name with no number that speaks of a farm, such as `Hill Top Wind Farm`, stands for all the turbines."""
    site = [name for name in unknown if _SITE.search(name) and not _numbers(name)]
    question = f"Are the rows of {listing(site)} about every turbine?"
    if not (site and contract(draft.table).columns["turbine"].may_be_all and len(site) == 1):
        return unknown
    if not trial.interview.agrees("turbine_aliases", question, "If not, remove that name here."):
        return unknown
    turbines.aliases["all"] = list(dict.fromkeys([*turbines.aliases.get("all", []), *site]))
    turbines.spellings |= dict.fromkeys(site, ALL_TURBINES)
    return [name for name in unknown if name not in site]


def _place(turbines: Turbines, spellings: list[str], table: str) -> list[str]:
    """Gives those that are no known turbine's."""
    names = turbines.names
    located = names.find_within(spellings) if contract(table).columns["turbine"].may_be_location else {}
    found = {text: names.find(text) or located.get(text, [None])[0] for text in spellings}
    turbines.spellings |= {text: name for text, name in found.items() if name}
    return [text for text, name in found.items() if not name]


def _add_aliases(trial: Trial, draft: Draft, turbines: Turbines, unknown: list[str], known: list[str]) -> None:
    """By another cell of the turbine's row in the list, or else by its number."""
    is_location = contract(draft.table).columns["turbine"].may_be_location
    pairs = {}
    for text in unknown:
        word = found[1] if (found := re.search(TURBINE_WORD, text)) else text
        alias = word if is_location else text
        by_cell = [name for name in known if name_key(alias) in map(name_key, turbines.other_cells.get(name, ()))]
        by_number = [name for name in known if _numbers(word) and _numbers(name) == _numbers(word)]
        if len(by_cell) == 1 or len(by_number) == 1:
            pairs[alias] = (by_cell if len(by_cell) == 1 else by_number)[0]
    shown = listing([f"{alias} is {name}" for alias, name in pairs.items()], 3)
    if pairs and trial.interview.agrees("turbine_aliases", f"Is it so that {shown}?", "If not, correct them here."):
        for alias, name in pairs.items():
            turbines.aliases.setdefault(name, []).append(alias)


def _numbers(name: str) -> list[str]:
    return [part for part in name_key(name) if part.isdigit()]


def _shapes(names: Iterable[str]) -> set[tuple[bool, bool]]:
    """Of those with a number: whether that is all, and whether it is as long as a serial number."""
    return {
        (name.isdigit(), any(len(part) >= SERIAL_DIGITS for part in _numbers(name))) for name in names if _numbers(name)
    }


def _may_be_a_turbine(name: str, known: list[str], *, is_all: bool) -> bool:
    """`is_all` if its source names no known turbine, and so may have its own way with names."""
    if not _shapes(known):
        return is_all
    return bool(_shapes([name]) if is_all else _shapes([name]) & _shapes(known))


def _settle_unknown(
    trial: Trial, draft: Draft, turbines: Turbines, unknown: list[str], known: list[str], *, is_all: bool
) -> None:
    """Only SCADA and logs make a turbine known. Beside known turbines, a name of another shape is a mast or a substation."""
    shows_turbines = draft.table in ("scada", "events")
    if is_all and not shows_turbines:
        draft.left_out_because = (
            f"it names no known turbine, but {listing(unknown, 3)}. `turbine_aliases` can say who is who"
        )
        return
    numbered = [name for name in unknown if _numbers(name)]
    peers = known or (numbered if 2 * len(numbered) > len(unknown) else [])
    new = [name for name in unknown if shows_turbines and _may_be_a_turbine(name, peers, is_all=is_all)]
    others = [name for name in unknown if name not in new]
    question = f"{listing(new)}: not in the list. Are they turbines?"
    otherwise = "If not, name them under this source's `not_turbines`, and take them out of the list."
    if new and turbines.listed and not trial.interview.agrees(draft.path, question, otherwise):
        new, others = [], unknown
    for name in new:
        if not turbines.names.find(name):
            turbines.added.append(name)
    _place(turbines, new, draft.table)
    if others:
        draft.update({"not_turbines": others})
        trial.interview.mark(
            draft.path, f"The rows of {listing(others)} are set aside, since these are no known turbines."
        )


def settle_open_turbines(trial: Trial, turbines: Turbines) -> None:
    """Each source that names no turbine gets the only one, the one whose log it fits, or a name of its own."""
    for draft in trial.of("scada", "events", "transfers", "inspections"):
        if draft.settings.get("constants", {}).get("turbine") != OPEN:
            continue
        otherwise, question = "If not, correct `constants`.", "Which turbine is it about?"
        if not turbines.all:
            name = trial.interview.ask(draft.path, question, FIRST_NAME, str, otherwise)
            turbines.added.append(name)
        elif len(turbines.all) == 1:
            name = turbines.all[0]
        else:
            best = _fitting_turbine(trial, draft)
            choices = list(dict.fromkeys([best or LEAVE_OUT, *turbines.all, LEAVE_OUT]))
            if best:
                question = f"Its stops fit the log of {best}. {question}"
            name = trial.interview.choose(draft.path, question, choices, otherwise if best else "")
        draft.update({"constants": {"turbine": "its name" if name == LEAVE_OUT else name}})
        if name == LEAVE_OUT:
            draft.left_out_because = "nothing says which turbine it is about. Name that one under `constants`"
        else:
            trial.read(draft)
    turbines.tell(trial)


def _fitting_turbine(trial: Trial, draft: Draft) -> str | None:
    scores = agreement_with_logs(trial, draft) if draft.table == "scada" else {}
    best, second, *_ = (*(score or 0 for score in scores.values()), 0, 0)
    return next(iter(scores)) if best >= LEAST_AGREEMENT and best >= second + LEAST_LEAD else None
