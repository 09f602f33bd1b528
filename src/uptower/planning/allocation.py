"""Gives jobs to days and vehicles at the least expected cost, as a mixed-integer programme.

A team does one job a day. Its vehicle drops the teams off in turn and fetches them in turn, so each other team on board
costs a job one transfer's time. A job of several visits saves its waiting only with the last.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from uptower.support.arrays import Floats

Ints = NDArray[np.int64]
RELATIVE_GAP = 1e-4


@dataclass(frozen=True)
class Problem:
    """Costs are against leaving a job until after the week. The last three arrays are by job, day and vehicle.

    `most_teams` is how many teams, its own included, leave the job its hours on that trip; 0 where it cannot go at all.
    """

    technicians: int
    seats: Ints
    trip_costs: Floats
    crews: Ints
    visits: Ints
    most_teams: Ints
    visit_costs: Floats
    finish_savings: Floats


class Visit(NamedTuple):
    job: int
    day: int
    vehicle: int


class Allocation(NamedTuple):
    """The best plan may cost as little as `cost` less `gap`."""

    visits: list[Visit]
    cost: float
    gap: float


def cost_of(problem: Problem, visits: list[Visit]) -> float:
    last = {visit.job: visit for visit in sorted(visits)}
    trips = {(visit.day, visit.vehicle) for visit in visits}
    return float(
        sum(problem.visit_costs[visit] for visit in visits)
        - sum(problem.finish_savings[visit] for visit in last.values())
        + sum(problem.trip_costs[vehicle] for _, vehicle in trips)
    )


def in_rank_order(problem: Problem) -> list[Visit]:
    """The plain rule: each job in turn takes the first days and vehicles that have room for it."""
    taken: list[Visit] = []
    for job, needed in enumerate(problem.visits):
        places = (Visit(job, *place) for place in np.argwhere(problem.most_teams[job]).tolist())
        free = {visit.day: visit for visit in reversed([place for place in places if _has_room(problem, taken, place)])}
        taken += sorted(free.values())[:needed] if len(free) >= needed else []
    return taken


def _has_room(problem: Problem, taken: list[Visit], visit: Visit) -> bool:
    that_day = [other for other in (*taken, visit) if other.day == visit.day]
    aboard = [other for other in that_day if other.vehicle == visit.vehicle]
    return bool(
        sum(problem.crews[other.job] for other in that_day) <= problem.technicians
        and sum(problem.crews[other.job] for other in aboard) <= problem.seats[visit.vehicle]
        and all(len(aboard) <= problem.most_teams[other] for other in aboard)
    )


def allocate(problem: Problem, time_limit_s: float) -> Allocation:
    """Past the time limit it gives the best plan found, and never a worse one than the plain rule's."""
    if not problem.most_teams.any():
        return Allocation([], 0, 0)
    programme = _Programme(problem)
    result = programme.solve(time_limit_s)
    solved = [] if result.x is None else [visit for visit, column in programme.goes.items() if result.x[column] > 0.5]
    best = min(solved, in_rank_order(problem), key=lambda visits: cost_of(problem, visits))
    cost, bound = cost_of(problem, best), result.get("mip_dual_bound")
    return Allocation(sorted(best), cost, 0 if result.success else np.nan if bound is None else max(cost - bound, 0))


class _Programme:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.costs: list[float] = []
        self.rows: list[tuple[dict[int, float], float]] = []
        places = map(Visit._make, np.argwhere(problem.most_teams).tolist())
        self.goes = {visit: self._variable(problem.visit_costs[visit]) for visit in places}
        jobs, days, vehicles = problem.most_teams.shape
        for job in range(jobs):
            self._add_job([visit for visit in self.goes if visit.job == job], problem.visits[job])
        for day in range(days):
            that_day = [visit for visit in self.goes if visit.day == day]
            self._at_most(self._people(that_day), problem.technicians)
            for vehicle in range(vehicles):
                self._add_trip([visit for visit in that_day if visit.vehicle == vehicle], vehicle)

    def _variable(self, cost: float) -> int:
        self.costs.append(cost)
        return len(self.costs) - 1

    def _at_most(self, terms: dict[int, float], limit: float) -> None:
        self.rows.append((terms, limit))

    def _count(self, visits: list[Visit], weight: float = 1) -> dict[int, float]:
        return {self.goes[visit]: weight for visit in visits}

    def _people(self, visits: list[Visit]) -> dict[int, float]:
        return {self.goes[visit]: self.problem.crews[visit.job] for visit in visits}

    def _add_job(self, visits: list[Visit], needed: int) -> None:
        savings = self.problem.finish_savings
        if needed == 1:
            for visit in visits:
                self.costs[self.goes[visit]] -= savings[visit]
            self._at_most(self._count(visits), 1)
            return
        ends = {visit: self._variable(-savings[visit]) for visit in visits}
        self._at_most(dict.fromkeys(ends.values(), 1), 1)
        self._at_most(self._count(visits) | dict.fromkeys(ends.values(), -needed), 0)
        for visit, end in ends.items():
            self._at_most({end: 1, self.goes[visit]: -1}, 0)
        for day in {visit.day for visit in visits}:
            by_then = [visit for visit in visits if visit.day <= day]
            still_open = {end: -1.0 for visit, end in ends.items() if visit.day >= day}
            self._at_most(self._count([visit for visit in by_then if visit.day == day]) | still_open, 0)
            self._at_most(self._count(by_then, -1) | {ends[visit]: needed for visit in by_then}, 0)

    def _add_trip(self, visits: list[Visit], vehicle: int) -> None:
        """A trip is of one size, the most teams that it takes, and only jobs with time to spare for that size go."""
        if not visits:
            return
        problem, seats = self.problem, self.problem.seats[vehicle]
        fullest = seats // min(problem.crews[visit.job] for visit in visits)
        limits = {visit: min(problem.most_teams[visit], fullest) for visit in visits}
        sizes = {size: self._variable(problem.trip_costs[vehicle]) for size in sorted(set(limits.values()))}
        self._at_most(dict.fromkeys(sizes.values(), 1), 1)
        self._at_most(self._people(visits) | dict.fromkeys(sizes.values(), -seats), 0)
        self._at_most(self._count(visits) | {column: -size for size, column in sizes.items()}, 0)
        for visit, limit in limits.items():
            self._at_most(
                {self.goes[visit]: 1.0} | {column: -1.0 for size, column in sizes.items() if size <= limit}, 0
            )

    def solve(self, time_limit_s: float) -> optimize.OptimizeResult:
        matrix = sparse.dok_array((len(self.rows), len(self.costs)))
        for number, (terms, _) in enumerate(self.rows):
            for column, weight in terms.items():
                matrix[number, column] = weight
        return optimize.milp(
            self.costs,
            constraints=optimize.LinearConstraint(matrix.tocsr(), ub=[limit for _, limit in self.rows]),
            integrality=1,
            bounds=optimize.Bounds(0, 1),
            options={"time_limit": time_limit_s, "mip_rel_gap": RELATIVE_GAP},
        )
