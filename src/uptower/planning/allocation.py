"""Gives jobs to days and vehicles at the least expected cost, as a mixed-integer programme.

A team does one job a day, or two that are paired and need teams of one size. Jobs on one turbine and day share its stop.
A job of several visits saves its waiting only with the last.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from uptower.support.arrays import Floats

Ints = NDArray[np.int64]
Terms = dict[int, float]
RELATIVE_GAP = 1e-4
ALONE, PAIRED = 0, 1


@dataclass(frozen=True)
class Problem:
    """Costs are against leaving a job until after the week. `turbines` are numbers, by job.

    `most_teams`, `visit_costs` and `stop_costs` are by job, day, vehicle and pairing, and `finish_savings` by job and day.
    `most_teams` is how many teams, its own included, leave the job its hours on that trip; 0 where it cannot go at all.
    A turbine pays the largest of its `stop_costs` on a day. `offset` keeps huge savings from blunting the search.
    """

    technicians: int
    seats: Ints
    trip_costs: Floats
    crews: Ints
    visits: Ints
    turbines: Ints
    most_teams: Ints
    visit_costs: Floats
    stop_costs: Floats
    finish_savings: Floats
    offset: float = 0


class Visit(NamedTuple):
    job: int
    day: int
    vehicle: int
    pairing: int


class Allocation(NamedTuple):
    """The best plan may cost as little as `cost` less `gap`."""

    visits: list[Visit]
    cost: float
    gap: float


def grouped(visits: Iterable[Visit], key: Callable[[Visit], Hashable]) -> list[list[Visit]]:
    groups = defaultdict(list)
    for visit in visits:
        groups[key(visit)].append(visit)
    return list(groups.values())


def cost_of(problem: Problem, visits: Sequence[Visit]) -> float:
    stops = grouped(visits, lambda visit: (problem.turbines[visit.job], visit.day))
    return float(
        sum(problem.visit_costs[visit] for visit in visits)
        + sum(max(problem.stop_costs[visit] for visit in stop) for stop in stops)
        - sum(problem.finish_savings[max(of_job)[:2]] for of_job in grouped(visits, lambda visit: visit.job))
        + sum(problem.trip_costs[vehicle] for _, vehicle in {visit[1:3] for visit in visits})
    )


def in_rank_order(problem: Problem) -> list[Visit]:
    """The plain rule: each job in turn takes the first days and vehicles that have room for it. It is tried with short
    jobs paired and without, and the better stands."""
    return min((_first_come(problem, prefers) for prefers in (min, max)), key=lambda visits: cost_of(problem, visits))


def _first_come(problem: Problem, prefers: Callable[[list[Visit]], Visit]) -> list[Visit]:
    taken: list[Visit] = []
    for job, needed in enumerate(problem.visits):
        places = (Visit(job, *place) for place in np.argwhere(problem.most_teams[job]).tolist())
        days = grouped((place for place in places if _has_room(problem, taken, place)), lambda visit: visit.day)
        firsts = [prefers([visit for visit in free if visit.vehicle == free[0].vehicle]) for free in days]
        taken += firsts[:needed] if len(firsts) >= needed else []
    return taken


def _teams(problem: Problem, aboard: Sequence[Visit]) -> list[int]:
    """Their sizes."""
    paired = Counter(problem.crews[visit.job] for visit in aboard if visit.pairing == PAIRED)
    alone = [problem.crews[visit.job] for visit in aboard if visit.pairing == ALONE]
    return alone + [size for size, jobs in paired.items() for _ in range((jobs + 1) // 2)]


def _has_room(problem: Problem, taken: list[Visit], visit: Visit) -> bool:
    that_day = [other for other in (*taken, visit) if other.day == visit.day]
    aboard = [other for other in that_day if other.vehicle == visit.vehicle]
    teams = _teams(problem, aboard)
    return bool(
        sum(sum(_teams(problem, trip)) for trip in grouped(that_day, lambda other: other.vehicle))
        <= problem.technicians
        and sum(teams) <= problem.seats[visit.vehicle]
        and all(len(teams) <= problem.most_teams[other] for other in aboard)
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
    gap = 0 if result.success else np.nan if bound is None else max(cost + problem.offset - bound, 0)
    return Allocation(sorted(best), cost, gap)


class _Programme:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.costs: list[float] = []
        self.highest: list[float] = []
        self.rows: list[tuple[Terms, float]] = []
        self._at_most({self._variable(problem.offset): -1}, -1)
        places = map(Visit._make, np.argwhere(problem.most_teams).tolist())
        self.goes = {visit: self._variable(problem.visit_costs[visit]) for visit in places}
        for of_job in grouped(self.goes, lambda visit: visit.job):
            self._add_job(of_job, problem.visits[of_job[0].job])
        for stop in grouped(self.goes, lambda visit: (problem.turbines[visit.job], visit.day)):
            self._add_stop(stop)
        for that_day in grouped(self.goes, lambda visit: visit.day):
            people = [self._add_trip(trip) for trip in grouped(that_day, lambda visit: visit.vehicle)]
            self._at_most({column: size for aboard in people for column, size in aboard.items()}, problem.technicians)

    def _variable(self, cost: float, highest: float = 1) -> int:
        """A whole number, unless it has no upper limit."""
        self.costs.append(cost)
        self.highest.append(highest)
        return len(self.costs) - 1

    def _at_most(self, terms: Terms, limit: float) -> None:
        self.rows.append((terms, limit))

    def _count(self, visits: Iterable[Visit], weight: float = 1) -> Terms:
        return {self.goes[visit]: weight for visit in visits}

    def _add_job(self, visits: list[Visit], needed: int) -> None:
        savings = self.problem.finish_savings[visits[0].job]
        if needed == 1:
            for visit in visits:
                self.costs[self.goes[visit]] -= savings[visit.day]
            self._at_most(self._count(visits), 1)
            return
        ends = {day: self._variable(-savings[day]) for day in sorted({visit.day for visit in visits})}
        self._at_most(dict.fromkeys(ends.values(), 1), 1)
        self._at_most(self._count(visits) | dict.fromkeys(ends.values(), -needed), 0)
        for day, end in ends.items():
            that_day, by_then = (
                [visit for visit in visits if visit.day == day],
                [visit for visit in visits if visit.day <= day],
            )
            self._at_most({end: 1.0} | self._count(that_day, -1), 0)
            self._at_most(self._count(that_day) | {column: -1.0 for last, column in ends.items() if last >= day}, 0)
            self._at_most(
                self._count(by_then, -1) | {column: needed for last, column in ends.items() if last <= day}, 0
            )

    def _add_stop(self, visits: list[Visit]) -> None:
        costs, by_job = self.problem.stop_costs, grouped(visits, lambda visit: visit.job)
        if len(by_job) == 1:
            for visit in visits:
                self.costs[self.goes[visit]] += costs[visit]
            return
        stop = self._variable(1, np.inf)
        for of_job in by_job:
            self._at_most({self.goes[visit]: costs[visit] for visit in of_job} | {stop: -1}, 0)

    def _add_trip(self, visits: list[Visit]) -> Terms:
        """A trip is of one size, the most teams that it takes, and only jobs with time to spare for that size go.

        Gives the people that each of its teams adds.
        """
        problem, vehicle = self.problem, visits[0].vehicle
        seats = problem.seats[vehicle]
        people = {self.goes[visit]: float(problem.crews[visit.job]) for visit in visits if visit.pairing == ALONE}
        for alike in grouped(
            [visit for visit in visits if visit.pairing == PAIRED], lambda visit: problem.crews[visit.job]
        ):
            teams = self._variable(0, len(alike))
            self._at_most(self._count(alike) | {teams: -2}, 0)
            people[teams] = problem.crews[alike[0].job]
        fullest = seats // min(problem.crews[visit.job] for visit in visits)
        limits = {visit: min(problem.most_teams[visit], fullest) for visit in visits}
        sizes = {size: self._variable(problem.trip_costs[vehicle]) for size in sorted(set(limits.values()))}
        self._at_most(dict.fromkeys(sizes.values(), 1), 1)
        self._at_most(people | dict.fromkeys(sizes.values(), -seats), 0)
        self._at_most(dict.fromkeys(people, 1.0) | {column: -size for size, column in sizes.items()}, 0)
        for visit, limit in limits.items():
            self._at_most(
                {self.goes[visit]: 1.0} | {column: -1.0 for size, column in sizes.items() if size <= limit}, 0
            )
        return people

    def solve(self, time_limit_s: float) -> optimize.OptimizeResult:
        cells = [(number, *term) for number, (terms, _) in enumerate(self.rows) for term in terms.items()]
        rows, columns, weights = zip(*cells, strict=True)
        matrix = sparse.csr_array((weights, (rows, columns)), shape=(len(self.rows), len(self.costs)), dtype=float)
        return optimize.milp(
            self.costs,
            constraints=optimize.LinearConstraint(matrix, ub=[limit for _, limit in self.rows]),
            integrality=np.isfinite(self.highest),
            bounds=optimize.Bounds(0, self.highest),
            options={"time_limit": time_limit_s, "mip_rel_gap": RELATIVE_GAP},
        )
