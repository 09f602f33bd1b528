"""The days before and after a change on which a turbine can be compared with unchanged ones.

Turbines are numbers, and so are days. A span of days is half-open.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from uptower.errors import NotEnoughData
from uptower.support.arrays import Floats

MONTH_DAYS = 30
NO_NEIGHBOUR = "It has no unchanged neighbour to be compared with, and waiting will not give it one."


class Span(NamedTuple):
    first: int
    beyond: int

    @property
    def days(self) -> int:
        return max(self.beyond - self.first, 0)

    @property
    def as_slice(self) -> slice:
        return slice(self.first, self.beyond)

    def overlaps(self, other: "Span") -> bool:
        return self.first < other.beyond and other.first < self.beyond

    def moved(self, days: int) -> "Span":
        return Span(self.first + days, self.beyond + days)

    def within(self, other: "Span") -> "Span":
        return Span(max(self.first, other.first), min(self.beyond, other.beyond))


class Lengths(NamedTuple):
    """Of a measure: the days that it needs on each side, the most that it uses, and the most turbines that it compares with."""

    least_days: int
    most_before: int
    most_after: int
    most_references: int


class Window(NamedTuple):
    before: Span
    after: Span
    references: tuple[int, ...] = ()

    @property
    def whole(self) -> Span:
        return Span(self.before.first, self.after.beyond)

    @property
    def shorter_days(self) -> int:
        return min(self.before.days, self.after.days)

    @property
    def variance(self) -> float:
        """Of a comparison over it, up to a factor."""
        return (1 / self.before.days + 1 / self.after.days) * (1 + 1 / max(len(self.references), 1))

    def within(self, span: Span) -> "Window":
        return Window(self.before.within(span), self.after.within(span), self.references)

    def months(self) -> dict[int, Span]:
        """Its whole months, counted outwards from the work, by the days from the work to their middle."""
        edges = {
            **{-day - MONTH_DAYS // 2: self.before.beyond - day - MONTH_DAYS for day in _months_in(self.before)},
            **{day + MONTH_DAYS // 2: self.after.first + day for day in _months_in(self.after)},
        }
        return {middle: Span(first, first + MONTH_DAYS) for middle, first in sorted(edges.items())}


def _months_in(span: Span) -> range:
    return range(0, span.days - MONTH_DAYS + 1, MONTH_DAYS)


class TooEarly(NotEnoughData):
    def __init__(self, days_to_wait: int, *, is_ahead: bool) -> None:
        why = "It is dated after the end of the data" if is_ahead else "Too early to say"
        super().__init__(f"{why}: wait for {days_to_wait} more day{'s' * (days_to_wait > 1)} of data.")
        self.days_to_wait = days_to_wait


@dataclass(frozen=True)
class Calendar:
    """For one measure: each turbine's days with data, and the work that could have moved it. `last_day` is the farm's."""

    records: Mapping[int, Span]
    works: Mapping[int, Sequence[Span]]
    distances: Floats
    last_day: int

    def undisturbed(self, turbine: int, work: Span) -> Span:
        """Its record around `work`, up to its own nearest other work on each side."""
        record, others = self.records[turbine], self.works.get(turbine, ())
        first = max([record.first, *(other.beyond for other in others if other.beyond <= work.first)])
        return Span(first, min([record.beyond, *(other.first for other in others if other.first >= work.beyond)]))

    def is_unchanged(self, turbine: int, span: Span) -> bool:
        return not any(span.overlaps(work) for work in self.works.get(turbine, ()))

    def window(self, turbine: int, work: Span, lengths: Lengths, earliest: int = 0) -> Window:
        """The one that gives the surest comparison. More references may leave fewer days on which none was changed."""
        longest = Window(
            Span(max(work.first - lengths.most_before, earliest), work.first),
            Span(work.beyond, work.beyond + lengths.most_after),
        )
        own = longest.within(self.undisturbed(turbine, work))
        shared = self._shared_windows(turbine, work, own, lengths)
        self._require_time(turbine, own, lengths.least_days, has_neighbour=bool(shared))
        choices, window = [], own
        for other in shared[: lengths.most_references]:
            window = window.within(other.whole)._replace(references=window.references + other.references)
            if window.shorter_days >= lengths.least_days:
                choices.append(window)
        return min(choices, key=lambda choice: choice.variance)

    def _shared_windows(self, turbine: int, work: Span, own: Window, lengths: Lengths) -> list[Window]:
        """With each turbine that could serve: the longest in months first, and of those the nearest."""
        needed_after = min(lengths.least_days, own.after.days)
        windows = [
            own.within(self.undisturbed(other, work))._replace(references=(int(other),))
            for other in np.argsort(self.distances[turbine], kind="stable")
            if other != turbine and other in self.records and self.is_unchanged(other, work)
        ]
        return sorted(
            (one for one in windows if one.before.days >= lengths.least_days and one.after.days >= needed_after),
            key=lambda one: (-(one.shorter_days // MONTH_DAYS), -(one.whole.days // MONTH_DAYS)),
        )

    def _require_time(self, turbine: int, own: Window, least_days: int, has_neighbour: bool) -> None:
        record, needed = self.records[turbine], f"and {least_days} are needed"
        if own.before.days < least_days:
            since = "of data" if own.before.first <= record.first else "since its last other change"
            raise NotEnoughData(f"Too little time before it: there are {own.before.days} days {since}, {needed}.")
        if not has_neighbour:
            raise NotEnoughData(NO_NEIGHBOUR)
        if own.after.days >= least_days:
            return
        if own.after.beyond < record.beyond:
            raise NotEnoughData(
                f"Too little time after it: another change followed in {own.after.days} days, {needed}."
            )
        if record.beyond < self.last_day - least_days:
            raise NotEnoughData(f"Too little time after it: this turbine has {own.after.days} days of data, {needed}.")
        raise TooEarly(own.after.first + least_days - record.beyond, is_ahead=own.after.first > self.last_day)


def records_of(has_data: np.ndarray) -> dict[int, Span]:
    """From flags by turbine and day."""
    days = {turbine: np.flatnonzero(flags) for turbine, flags in enumerate(has_data)}
    return {turbine: Span(int(known[0]), int(known[-1]) + 1) for turbine, known in days.items() if len(known)}
