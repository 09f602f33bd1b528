"""Each measure of a change: which other work disturbs it, over which days it is judged, and what it is worth."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from uptower.effects import faults, paired
from uptower.effects.faults import Faults, FaultTrial
from uptower.effects.paired import Effect, Paired, Pairs
from uptower.effects.windows import Calendar, Lengths, Span, Window, records_of
from uptower.errors import NotEnoughData
from uptower.support.arrays import Floats

POWER_LENGTHS = Lengths(least_days=42, most_before=365, most_after=182, most_references=4)
"""Real turbines drift against each other, so a longer time after would be no surer."""
SIGNAL_LENGTHS = Lengths(least_days=21, most_before=60, most_after=60, most_references=4)
FAULT_LENGTHS = Lengths(least_days=90, most_before=365, most_after=365, most_references=1000)
MOVE_POWER = ("rotor", "blades", "pitch_system", "yaw_system", "controller")
"""Work on another assembly is not taken to disturb a comparison of power, unless the site lists it."""
CURED_WITHIN_DAYS = 14
"""A weak spell that ends so near a change is what the change is compared with."""


class Change(NamedTuple):
    name: str
    turbine: int
    work: Span
    assembly: str | None
    is_listed: bool


class Judged(NamedTuple):
    """`estimate` has an `interval`, and is what the measure pools. `alongside` names the other changes that were made
    to the turbine meanwhile, and that share the effect."""

    estimate: Any
    window: Window
    by_month: dict[int, float]
    alongside: Sequence[str]


@dataclass(frozen=True)
class Site:
    """`distances` are between each two turbines."""

    changes: Sequence[Change]
    distances: Floats
    day_count: int

    def calendar(self, records: Mapping[int, Span], name: str, disturbs: Callable[[Change], bool]) -> Calendar:
        works = defaultdict(list)
        for change in self.changes:
            if change.name == name or disturbs(change):
                works[change.turbine].append(change.work)
        return Calendar(records, works, self.distances, self.day_count)

    def alongside(self, change: Change, disturbs: Callable[[Change], bool]) -> list[str]:
        meanwhile = (one for one in self.changes if one.turbine == change.turbine and one.work.overlaps(change.work))
        return [other.name for other in meanwhile if other.name != change.name and disturbs(other)]


class Measure(Protocol):
    """`worth` is, by turbine, what one unit of the effect earns in a year."""

    @property
    def name(self) -> str: ...
    @property
    def unit(self) -> str: ...
    @property
    def worth(self) -> Floats: ...
    def judge(self, change: Change) -> Judged: ...
    def pooled(self, estimates: Sequence[Any]) -> Effect: ...


@dataclass(frozen=True)
class Power:
    """`shares` and `directions_deg` are by turbine and hour, and `days` gives each hour's day. `weak` has each turbine's
    spells of underperformance."""

    site: Site
    shares: Floats
    directions_deg: Floats
    days: np.ndarray
    weak: Mapping[int, Sequence[Span]]
    worth: Floats
    name: str = "power"
    unit: str = "share"

    @cached_property
    def _records(self) -> dict[int, Span]:
        hours = records_of(np.isfinite(self.shares)).items()
        return {turbine: Span(int(self.days[one.first]), int(self.days[one.beyond - 1]) + 1) for turbine, one in hours}

    def judge(self, change: Change) -> Judged:
        if change.turbine not in self._records:
            raise NotEnoughData("It needs this turbine's `power_kw` in `scada`, from a source that `shows_downtime`.")
        calendar = self.site.calendar(self._records, change.name, _may_move_power)
        spells, start = self.weak.get(change.turbine, ()), change.work.first
        earlier = [spell for spell in spells if spell.beyond < start - CURED_WITHIN_DAYS]
        cured = [
            min(spell.first, start - POWER_LENGTHS.least_days)
            for spell in spells
            if spell.first < start - CURED_WITHIN_DAYS <= spell.beyond <= change.work.beyond + CURED_WITHIN_DAYS
        ]
        window = calendar.window(change.turbine, change.work, POWER_LENGTHS, max([0, *cured]))
        theirs = np.array([self._without(other, self.weak.get(other, ())) for other in window.references])
        directions = self.directions_deg[list(window.references)]
        pairs = Pairs.of_power(
            self._without(change.turbine, earlier), theirs, directions, self.days, self.site.day_count
        )
        trial = Paired(pairs, window, [*_works(calendar, change, window), *_edges(spells)])
        return Judged(trial.estimate, window, trial.by_month(), self.site.alongside(change, _may_move_power))

    def pooled(self, estimates: Sequence[Any]) -> Effect:
        return paired.pooled(estimates)

    def _without(self, turbine: int, spells: Iterable[Span]) -> Floats:
        shares = self.shares[turbine].copy()
        for spell in spells:
            shares[slice(*np.searchsorted(self.days, spell))] = np.nan
        return shares


@dataclass(frozen=True)
class Signal:
    """`levels` are by turbine and day, with what the load and the weather explain taken off."""

    site: Site
    levels: Floats
    name: str
    unit: str

    @property
    def worth(self) -> Floats:
        return np.full(len(self.levels), np.nan)

    def judge(self, change: Change) -> Judged:
        records = records_of(np.isfinite(self.levels))
        if change.turbine not in records:
            raise NotEnoughData("This turbine has too few readings of it.")
        calendar = self.site.calendar(records, change.name, _shares_a_part_with(change))
        window = calendar.window(change.turbine, change.work, SIGNAL_LENGTHS)
        pairs = Pairs.of_signal(self.levels[change.turbine], self.levels[list(window.references)])
        trial = Paired(pairs, window, _works(calendar, change, window))
        return Judged(
            trial.estimate, window, trial.by_month(), self.site.alongside(change, _shares_a_part_with(change))
        )

    def pooled(self, estimates: Sequence[Any]) -> Effect:
        return paired.pooled(estimates)


@dataclass(frozen=True)
class FaultMeasure:
    """Of one assembly. Its `name` is `fault_episodes` or `down_h`."""

    site: Site
    faults: Faults
    name: str
    unit: str
    worth: Floats
    seed: int

    def judge(self, change: Change) -> Judged:
        records = records_of(self.faults.observed > 0)
        if change.turbine not in records:
            raise NotEnoughData("No source shows this turbine's faults.")
        if not len(self.faults.lengths_h):
            raise NotEnoughData("No such fault is on record for any turbine.")
        calendar = self.site.calendar(records, change.name, _shares_a_part_with(change))
        window = calendar.window(change.turbine, change.work, FAULT_LENGTHS)
        trial = FaultTrial(self.faults, calendar, change.turbine, window, self.seed)
        alongside = self.site.alongside(change, _shares_a_part_with(change))
        if self.name == "down_h":
            return Judged(trial.down_h, window, trial.by_month(self.faults.down_h), alongside)
        return Judged(trial.episodes, window, trial.by_month(self.faults.episodes), alongside)

    def pooled(self, estimates: Sequence[Any]) -> Effect:
        return faults.pooled(estimates)


def _may_move_power(change: Change) -> bool:
    return change.is_listed or change.assembly in MOVE_POWER


def _shares_a_part_with(change: Change) -> Callable[[Change], bool]:
    """A listed change that names no assembly may touch any."""

    def disturbs(other: Change) -> bool:
        if change.assembly and other.assembly:
            return change.assembly == other.assembly
        return other.is_listed

    return disturbs


def _works(calendar: Calendar, change: Change, window: Window) -> list[Span]:
    return [work for turbine in (change.turbine, *window.references) for work in calendar.works.get(turbine, ())]


def _edges(spells: Iterable[Span]) -> list[Span]:
    return [Span(day, day + 1) for spell in spells for day in spell]
