"""The compiled core: failures and logistics, shift by shift.

It is one file because numba's cache does not notice a change in another. Times are hours from the start, and transfers
fall on a grid of ten-minute slots. Random numbers are a hash of the turbine and the count of its failures, so a turbine
meets the same failures, after the same running time, under any strategy.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from uptower.support.arrays import Floats

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

SLOTS_PER_H = 6
LEAST_VISIT = 2 * SLOTS_PER_H
"""No crew sails for less than two hours' work, unless that ends the job."""
TIDE_H = 12.42
STEP_H = 6.0
CREW = -1
NEVER = 1e18
WAITING_CAUSES = ("off_shift", "weather", "tide", "technicians", "crew_vessels", "charter")
OFF_SHIFT, WEATHER, TIDE, TECHNICIANS, VESSELS, CHARTER = range(6)
WORKED = -1


class ScenarioArrays(NamedTuple):
    """A scenario as arrays. Periods are day shifts and the times between them, in turn."""

    seed: int
    end_h: float
    period_slots: Ints  # start, end, and the start and end of the crew vessels' shift within it
    period_crews: Ints  # technicians, crew vessels, and whether it is a day shift
    can_sail: Flags  # by night or day, and hour
    travel_slots: int
    seats: int
    technicians: int
    tidal_window_h: Floats  # by turbine
    task_slots: Ints
    task_crew: Ints
    task_vessel: Ints
    task_effect: Ints  # the row of `effects` for the gap that follows it
    task_share: Floats  # cumulative share of the turbine's hazard
    task_life: Floats  # Weibull scale and shape, for a part that wears out on its own clock
    charter_terms: Floats  # mobilisation and length in hours, and whether it works round the clock
    charter_can_work: Flags  # by charter and hour
    shape: float
    turbine_scale: Floats  # cumulative hazard is this times hours ** shape
    season: Floats  # by day
    effects: Floats  # hazard ratio by effect and step since the gap began
    grace_h: float
    one_job_per_team: bool
    whole_shifts_only: bool
    jobs_per_vessel: int
    each_job_mobilises: bool
    due_h: Floats
    due_jobs: Ints  # turbine and task


class TurbineStates(NamedTuple):
    """Each turbine's state."""

    gap_start: Floats
    effect: Ints
    hazard_left: Floats
    failures: Ints
    fails_at: Floats
    fails_by: Ints  # a worn-out task, or -1 for the turbine's hazard
    worn_at: Floats  # by turbine and task
    renewals: Ints
    is_failed: Flags


class Quay(NamedTuple):
    """Who is where during one period."""

    aboard: Ints  # by technician: a crew vessel, ASHORE, or AWAY on a charter
    free_at: Ints
    is_busy: Flags  # by crew vessel and slot of the period


ASHORE, AWAY = -1, -2


@njit(cache=True)
def _uniform(seed: int, turbine: int, stream: int, count: int) -> float:
    state = np.uint64(seed)
    for part in (turbine, stream, count):  # splitmix64
        state = state + np.uint64(part + 1) * np.uint64(0x9E3779B97F4A7C15)
        state = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
        state = (state ^ (state >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
        state = state ^ (state >> np.uint64(31))
    return (float(state >> np.uint64(11)) + 0.5) / 2.0**53


@njit(cache=True)
def _spend_hazard(plan: ScenarioArrays, fleet: TurbineStates, turbine: int, until: float) -> tuple[float, float]:
    """Runs the current gap to `until` or to its failure. Gives that failure's time, or NEVER, and the hazard left."""
    start, left, before, step = fleet.gap_start[turbine], fleet.hazard_left[turbine], 0.0, 0
    scale, effect, season = plan.turbine_scale[turbine], plan.effects[fleet.effect[turbine]], plan.season
    while scale > 0 and start + step * STEP_H < until:
        rate = scale * season[int((start + step * STEP_H) / 24)] * effect[min(step, len(effect) - 1)]
        after = min((step + 1) * STEP_H, until - start) ** plan.shape
        if rate * (after - before) >= left:
            return start + max((before + left / rate) ** (1 / plan.shape), 1 / 60), 1e-12
        left, before, step = left - rate * (after - before), after, step + 1
    return NEVER, left


@njit(cache=True)
def _renew_part(plan: ScenarioArrays, fleet: TurbineStates, turbine: int, task: int, time: float) -> None:
    scale, shape = plan.task_life[task, 0], plan.task_life[task, 1]
    if scale > 0:
        draw = _uniform(plan.seed, turbine, 2 + task, fleet.renewals[turbine, task])
        fleet.worn_at[turbine, task] = time + scale * (-math.log(draw)) ** (1 / shape)
        fleet.renewals[turbine, task] += 1


@njit(cache=True)
def _restart(plan: ScenarioArrays, fleet: TurbineStates, turbine: int, time: float, effect: int) -> None:
    fleet.gap_start[turbine], fleet.effect[turbine], fleet.is_failed[turbine] = time, effect, False
    fleet.fails_at[turbine], fleet.fails_by[turbine] = _spend_hazard(plan, fleet, turbine, plan.end_h)[0], -1
    for task in range(len(plan.task_slots)):
        worn_at = max(fleet.worn_at[turbine, task], time + 1)
        if worn_at < fleet.fails_at[turbine]:
            fleet.fails_at[turbine], fleet.fails_by[turbine] = worn_at, task


@njit(cache=True)
def _fail(plan: ScenarioArrays, fleet: TurbineStates, turbine: int) -> int:
    """Gives the task that the failure needs."""
    fleet.is_failed[turbine], task = True, fleet.fails_by[turbine]
    if task >= 0:
        fleet.hazard_left[turbine] = _spend_hazard(plan, fleet, turbine, fleet.fails_at[turbine])[1]
        return int(task)
    draw, task = _uniform(plan.seed, turbine, 1, fleet.failures[turbine]), 0
    while plan.task_share[task] < draw:
        task += 1
    fleet.failures[turbine] += 1
    fleet.hazard_left[turbine] = -math.log(_uniform(plan.seed, turbine, 0, fleet.failures[turbine]))
    return task


@njit(cache=True)
def longest_window(is_workable: Flags, first: int, last: int) -> tuple[int, int]:
    """The longest run of slots from `first` up to `last` in workable hours."""
    best, start = (first, first), first
    for slot in range(first, last):
        if not is_workable[slot // SLOTS_PER_H]:
            start = slot + 1
        elif slot + 1 - start > best[1] - best[0]:
            best = (start, slot + 1)
    return best


@njit(cache=True)
def _fit_visit(is_busy: Flags, origin: int, tide_h: float, first: int, last: int, needed: int) -> tuple[int, int]:
    """The earliest drop-off from `first`, and a pick-up before `last`, when the vessel is free and the tide is in."""
    start = end = -1
    for slot in range(first, last):
        if not is_busy[slot - origin] and (slot / SLOTS_PER_H) % TIDE_H <= tide_h:
            start, end = (slot if start < 0 else start), slot
            if end - start >= needed:
                break
    return (start, end) if end - start >= min(needed, LEAST_VISIT) else (-1, -1)


@njit(cache=True)
def _muster(quay: Quay, vessel: int, seats: int, crew: int, arrival: int, team: Ints) -> int:
    """Fills `team` with those who can be at a turbine soonest by this vessel. Gives that slot, or -1."""
    aboard, free_at = quay.aboard, quay.free_at
    for place in aboard:
        seats -= place == vessel
    ready = arrival
    for member in range(crew):
        best = -1
        for person in range(len(aboard)):
            is_candidate = aboard[person] == vessel or (aboard[person] == ASHORE and seats > 0)
            for chosen in range(member):
                is_candidate = is_candidate and team[chosen] != person
            if is_candidate and (best < 0 or free_at[person] < free_at[best]):
                best = person
        if best < 0:
            return -1
        team[member], ready = best, max(ready, free_at[best])
        seats -= aboard[best] == ASHORE
    return ready


@njit(cache=True)
def _crew_visit(
    plan: ScenarioArrays,
    quay: Quay,
    origin: int,
    first: int,
    last: int,
    turbine: int,
    crew: int,
    needed: int,
    team: Ints,
) -> tuple[int, int, int, int]:
    """The earliest visit by a crew vessel, as WORKED, vessel, start and end; or the cause of waiting."""
    cause, best, start, end = (TECHNICIANS, -1, -1, -1)
    if last - first <= min(needed, LEAST_VISIT):
        return WEATHER, -1, -1, -1
    for vessel in range(len(quay.is_busy)):
        if quay.is_busy[vessel].sum() >= 2 * plan.jobs_per_vessel:  # a job takes two transfers
            continue
        ready = _muster(quay, vessel, plan.seats, crew, first, team)
        if ready >= 0:
            fit = _fit_visit(quay.is_busy[vessel], origin, plan.tidal_window_h[turbine], ready, last, needed)
            if fit[0] >= 0 and (best < 0 or fit[0] < start - SLOTS_PER_H):  # another vessel sails only to save an hour
                best, (start, end) = vessel, fit
            elif fit[0] < 0 and ready == first:
                cause = TIDE if plan.tidal_window_h[turbine] < TIDE_H else VESSELS
    if best < 0:
        ashore = 0
        for place in quay.aboard:
            ashore += place == ASHORE
        return (VESSELS if cause == TECHNICIANS and ashore >= crew else cause), -1, -1, -1
    _muster(quay, best, plan.seats, crew, first, team)
    return WORKED, best, start, end


@njit(cache=True)
def _charter_visit(
    plan: ScenarioArrays,
    quay: Quay,
    period: int,
    charter: int,
    turbine: int,
    free_at: int,
    crew: int,
    needed: int,
    team: Ints,
) -> tuple[int, int, int, int]:
    """A chartered vessel stays on site. By day its team comes from the pool; by night it has its own."""
    origin, close, is_day = plan.period_slots[period, 0], plan.period_slots[period, 1], plan.period_crews[period, 2]
    if not (is_day or plan.charter_terms[charter, 2]):
        return OFF_SHIFT, -1, -1, -1
    first, last = longest_window(plan.charter_can_work[charter], max(origin, free_at), close)
    start, end = _fit_visit(
        np.zeros(close - origin, np.bool_), origin, plan.tidal_window_h[turbine], first, last, needed
    )
    if start < 0:
        return (CHARTER if free_at > origin else WEATHER if last - first <= LEAST_VISIT else TIDE), -1, -1, -1
    found = 0
    for person in range(len(quay.aboard)):
        if is_day and found < crew and quay.aboard[person] == ASHORE:
            team[found], found = person, found + 1
    return (TECHNICIANS, -1, -1, -1) if is_day and found < crew else (WORKED, -1 - charter, start, end)


@njit(cache=True)
def _book(quay: Quay, origin: int, vessel: int, start: int, end: int, team: Ints, free_at: int) -> None:
    """Not to be inlined: in `run`, numba takes writes through a local named tuple for dead code, and drops them."""
    if vessel >= 0:
        quay.is_busy[vessel, start - origin] = quay.is_busy[vessel, end - origin] = True
    for person in team:
        quay.aboard[person], quay.free_at[person] = (vessel if vessel >= 0 else AWAY), free_at


@njit(cache=True)
def run(plan: ScenarioArrays, fleet: TurbineStates) -> tuple[Any, Any, Any, Any, Floats]:
    """Gives jobs, visits, postings of technicians, charters, and the hours that failures waited by cause.

    Each list starts with a dummy row that tells numba its type.
    """
    jobs = [(0, 0, 0.0)]  # turbine, task, raised at
    visits = [(0, 0, 0, 0, 0, False)]  # job, period, vessel, start, end, whether it ended the job
    postings = [(0, 0)]  # visit, technician
    charters = [(0, 0.0, 0.0)]  # charter, from, to
    slots_left, is_started, queue = [0], [False], [0][:0]
    waited, team = np.zeros(len(WAITING_CAUSES)), np.zeros(plan.technicians, np.int64)
    turbines, due = len(fleet.gap_start), 0
    hire = np.zeros(len(plan.charter_terms), np.int64)  # each charter's latest row in `charters`
    hired_for = np.zeros(len(hire), np.int64)  # the job that it has begun
    for turbine in range(turbines):
        fleet.hazard_left[turbine] = -math.log(_uniform(plan.seed, turbine, 0, fleet.failures[turbine]))
        for task in range(len(plan.task_slots)):
            if fleet.worn_at[turbine, task] == NEVER:  # else the scenario has given its first part's life
                _renew_part(plan, fleet, turbine, task, 0.0)
        _restart(plan, fleet, turbine, 0.0, fleet.effect[turbine])

    for period in range(len(plan.period_slots)):
        origin, close, sails, returns = plan.period_slots[period]
        technicians, vessels, is_day = plan.period_crews[period]
        now, known_by = origin / SLOTS_PER_H, min(sails / SLOTS_PER_H, plan.end_h)
        raised = len(jobs)
        for turbine in range(turbines):
            if not fleet.is_failed[turbine] and fleet.fails_at[turbine] < known_by:
                jobs.append((turbine, _fail(plan, fleet, turbine), fleet.fails_at[turbine]))
        while due < len(plan.due_h) and plan.due_h[due] < known_by:
            jobs.append((plan.due_jobs[due, 0], plan.due_jobs[due, 1], plan.due_h[due]))
            due += 1
        for job in range(raised, len(jobs)):
            queue.append(job)
            slots_left.append(plan.task_slots[jobs[job][1]])
            is_started.append(False)

        quay = Quay(
            np.full(technicians, ASHORE), np.zeros(technicians, np.int64), np.zeros((vessels, close - origin), np.bool_)
        )
        first, last = longest_window(plan.can_sail[is_day], sails, returns)
        if plan.whole_shifts_only and last - first < returns - sails:
            last = first
        first, last = first + plan.travel_slots, last - plan.travel_slots
        is_visited, charter_free_at = np.zeros(turbines, np.bool_), np.zeros(len(hire), np.int64)

        # Chartered repairs come first, then overdue scheduled work, other repairs, and other scheduled work. Within
        # each, what is begun comes first. Without that second class, a site that skipped every service would look best.
        for rank in range(8):
            for job in queue:
                turbine, task, raised_at = jobs[job]
                charter, crew, is_repair = plan.task_vessel[task], plan.task_crew[task], plan.task_effect[task] == 0
                urgency = 0 if charter != CREW else 2 if is_repair else 1 if now > raised_at + plan.grace_h else 3
                if rank != 2 * urgency + (not is_started[job]) or not (is_repair or is_day):
                    continue
                if is_visited[turbine] or (not is_repair and fleet.is_failed[turbine]):
                    continue
                cause, vessel, start, end = OFF_SHIFT, -1, -1, -1
                if charter != CREW:
                    _, hired_from, hired_to = charters[hire[charter]]
                    if hired_for[charter] == job:  # it stays until a job that it has begun is done
                        hired_to = max(hired_to, close / SLOTS_PER_H)
                        charters[hire[charter]] = (charter, hired_from, hired_to)
                    elif hired_to <= now:
                        hired_from = now + plan.charter_terms[charter, 0]
                        hired_to = hired_from + plan.charter_terms[charter, 1]
                        hire[charter] = len(charters)
                        charters.append((charter, hired_from, hired_to))
                    cause = CHARTER
                    ready_at = max(hired_from, plan.each_job_mobilises * (raised_at + plan.charter_terms[charter, 0]))
                    if ready_at <= now and (hired_for[charter] == 0 or hired_for[charter] == job):
                        free_at = max(charter_free_at[charter], math.ceil(raised_at * SLOTS_PER_H))
                        cause, vessel, start, end = _charter_visit(
                            plan, quay, period, charter, turbine, free_at, crew, slots_left[job], team
                        )
                elif vessels:
                    cause, vessel, start, end = _crew_visit(
                        plan, quay, origin, first, last, turbine, crew, slots_left[job], team
                    )
                if cause != WORKED:
                    waited[cause] += is_repair * max(min(close / SLOTS_PER_H, plan.end_h) - max(now, raised_at), 0)
                    continue
                if end / SLOTS_PER_H > plan.end_h or (not is_repair and fleet.fails_at[turbine] <= start / SLOTS_PER_H):
                    continue

                is_visited[turbine] = is_started[job] = True
                slots_left[job] -= end - start
                if charter != CREW:
                    hired_for[charter], charter_free_at[charter] = (job if slots_left[job] > 0 else 0), end + 1
                from_pool = team[: crew if charter == CREW or is_day else 0]
                _book(quay, origin, vessel, start, end, from_pool, close if plan.one_job_per_team else end + 1)
                for person in from_pool:
                    postings.append((len(visits), person))
                visits.append((job, period, vessel, start, end, slots_left[job] <= 0))
                if not is_repair:  # the turbine runs again between the visits of scheduled work
                    fleet.hazard_left[turbine] = _spend_hazard(plan, fleet, turbine, start / SLOTS_PER_H)[1]
                elif slots_left[job] <= 0:
                    _renew_part(plan, fleet, turbine, task, end / SLOTS_PER_H)
                if not is_repair or slots_left[job] <= 0:
                    _restart(plan, fleet, turbine, end / SLOTS_PER_H, plan.task_effect[task])
        queue = [job for job in queue if slots_left[job] > 0]
    return jobs, visits, postings, charters, waited
