"""Replays a farm's repairs without night shifts, and with them (the thesis's algorithms 1 and 2).

Times are hours from the start of the wave record.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from uptower.farm.night_shifts import NightShifts
from uptower.support.weather_windows import AccessWindow, Calendar, Span

CREW_VESSEL_KMH = 20 * 1.852
LEAST_VISIT_H = 2.0
WORKABLE_DAY_H = 6.0
TRANSFER_H = 1 / 6
MOST_DELAY_H = 21 * 24
"""Missing wave readings could otherwise put a repair off for months."""
_SLACK = 1e-6


class Place(NamedTuple):
    to_port_km: float = 0
    position: complex = 0


@dataclass(frozen=True)
class Repair:
    turbine: str
    failed: float
    restarted: float
    visits: tuple[Span, ...]
    technicians: int = 2

    @property
    def work_h(self) -> float:
        return sum(end - start for start, end in self.visits)


def without_nights(repair: Repair, calendar: Calendar) -> Repair:
    """Night work goes to the first workable day time that the repair was not using, so all later work slips too."""
    by_night = [visit for visit in repair.visits if calendar.is_by_night(visit)]
    if not by_night:
        return repair
    by_day = [visit for visit in repair.visits if visit not in by_night]
    owed, last_end = sum(end - start for start, end in by_night), max(end for _, end in repair.visits)
    added: list[Span] = []
    for day in calendar.days_from(last_end):
        start = max(day.first, last_end)
        if owed <= _SLACK or start > last_end + MOST_DELAY_H:
            break
        if day.last - start >= min(owed, LEAST_VISIT_H) - _SLACK:
            added.append((start, min(day.last, start + owed)))
            owed -= added[-1][1] - start
    if owed > _SLACK:
        added.append((last_end + MOST_DELAY_H, last_end + MOST_DELAY_H + owed))
    return replace(repair, visits=(*by_day, *added), restarted=repair.restarted + added[-1][1] - last_end)


def ready_time(repair: Repair, calendar: Calendar, is_thesis: bool) -> float:
    """From when a night crew could have worked on it.

    A job left waiting on a workable day was waiting for something else, such as a part. The thesis then changes nothing
    about that repair. Otherwise it is ready from its first visit after the last such day.
    """
    ready, last_start = repair.failed, max(start for start, _ in repair.visits)
    for day in calendar.days_from(repair.failed):
        if day.closes > last_start:
            break
        is_attended = any(start < day.closes and end > day.opens for start, end in repair.visits)
        if day.opens >= repair.failed and day.last - day.first >= WORKABLE_DAY_H and not is_attended:
            ready = np.inf if is_thesis else min(start for start, _ in repair.visits if start >= day.closes)
    return ready


def with_nights(
    repairs: Sequence[Repair], calendar: Calendar, crew: int, places: Mapping[str, Place], is_thesis: bool = False
) -> tuple[list[float], list[AccessWindow]]:
    """When each of some day-only repairs would have ended, and the nights on which the one vessel sailed.

    Day visits stay where they were, and night work shortens the job from its end.
    """
    ready = [ready_time(repair, calendar, is_thesis) for repair in repairs]
    coming = sorted(range(len(repairs)), key=ready.__getitem__, reverse=True)
    by_night: dict[int, list[Span]] = {}
    waiting: list[int] = []
    sailed = []
    for night in calendar.nights:
        while coming and ready[coming[-1]] <= night.opens:
            waiting.append(coming.pop())
        left = {n: _left_at(night.opens, repairs[n], by_night.get(n, [])) for n in waiting}
        waiting = [n for n in waiting if left[n] > _SLACK]
        free_at, transfers = [night.first] * crew, list[float]()
        for n in _nearest_first(waiting, repairs, places) if night.last > night.first else ():
            team = repairs[n].technicians
            if team <= crew and (visit := _book(transfers, free_at[team - 1], night.last, left[n])):
                by_night.setdefault(n, []).append(visit)
                free_at = sorted([visit[1] + TRANSFER_H] * team + free_at[team:])
        if transfers:
            sailed.append(night)
    return [_restart(repair, by_night.get(n, [])) for n, repair in enumerate(repairs)], sailed


def _left_at(time: float, repair: Repair, by_night: list[Span]) -> float:
    return sum(end - max(start, time) for start, end in repair.visits if end > time) - sum(
        end - start for start, end in by_night
    )


def _nearest_first(waiting: list[int], repairs: Sequence[Repair], places: Mapping[str, Place]) -> Iterator[int]:
    """The nearest to port, then always the nearest to the last. Of equals, the one that failed first."""
    left, here = sorted(waiting, key=lambda n: repairs[n].failed), None
    while left:
        spots = [places.get(repairs[n].turbine, Place()) for n in left]
        nearest = int(np.argmin([spot.to_port_km if here is None else abs(spot.position - here) for spot in spots]))
        here = spots[nearest].position
        yield left.pop(nearest)


def _book(transfers: list[float], earliest: float, latest: float, work_h: float) -> Span | None:
    """The one vessel makes one transfer at a time."""

    def when_free(time: float, step: float) -> float:
        while clash := [other for other in transfers if abs(other - time) < TRANSFER_H - _SLACK]:
            time = (max(clash) if step > 0 else min(clash)) + step
        return time

    start = when_free(earliest, TRANSFER_H)
    pick_up = when_free(start + work_h, TRANSFER_H)
    pick_up = when_free(latest, -TRANSFER_H) if pick_up > latest else pick_up
    if pick_up - start < min(work_h, LEAST_VISIT_H) - _SLACK:
        return None
    transfers += [start, pick_up]
    return start, min(pick_up, start + work_h)


def _restart(repair: Repair, by_night: list[Span]) -> float:
    """Whatever time passed between the last visit and the restart passes again."""
    if not by_night:
        return repair.restarted
    left, done = repair.work_h, repair.failed
    for start, end in sorted([*repair.visits, *by_night]):
        if left > _SLACK:
            done, left = max(done, min(end, start + left)), left - (end - start)
    return min(done + repair.restarted - max(end for _, end in repair.visits), repair.restarted)


def travel_hours(turbines: pd.DataFrame, settings: NightShifts) -> float:
    """Each way: as set, else the mean `distance_to_port_km` at 20 knots, else an hour."""
    if settings.travel_h is not None:
        return settings.travel_h
    return float(np.nan_to_num(turbines["distance_to_port_km"].astype(float).mean() / CREW_VESSEL_KMH, nan=1))
