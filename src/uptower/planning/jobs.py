"""A finding that calls for work, the actions that there are, and what a wait costs."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from uptower.farm.components import Costs
from uptower.support.levels import Levels

WAIT_DAYS = 30
DAY = pd.Timedelta(days=1)
LONG_AGO = pd.Timestamp("1970-01-01")
WHOLE_TURBINE = "turbine"

RESTORE, RESTART, END_LONG_STOP = "Restore to service", "See that it restarts", "Find why it is still stopped"
LIFT_DERATE, DECLARE_CAP, FIND_POWER = "Lift the derate", "Declare or lift the cap", "Find the lost power"
REPAIR, INSPECT, WATCH = "Repair or replace", "Inspect", "Watch"
STOP_TRIPS, CLEAR_WARNING = "Find why it keeps tripping", "Clear the warning"
FINISH, DO_ROUTINE, FIND_CAUSE = "Finish the open order", "Do the routine", "Look for a common cause"
ACTIONS = (
    *(RESTORE, RESTART, END_LONG_STOP, LIFT_DERATE, DECLARE_CAP, FIND_POWER, REPAIR, INSPECT),
    *(STOP_TRIPS, CLEAR_WARNING, FINISH, DO_ROUTINE, FIND_CAUSE, WATCH),
)
"""The weightiest first."""
DESK_WORK = (RESTART, END_LONG_STOP, DECLARE_CAP, FIND_CAUSE, WATCH)

DERATE, LOST_POWER, COMMON_CAUSE = "derate", "lost_power", "common_cause"
"""With `WHOLE_TURBINE`, the subjects that are no part, code, order or routine."""


@dataclass(frozen=True)
class Finding:
    """One source's reason for a job. Findings with the same turbine and `subject` are one job. Times are local.

    `since` is when its evidence began, and `last_seen` the latest evidence that a repair would have removed. `levels` show
    whether it has worsened. `due_by` is a date that the site is bound to, and `advised_by` one that a model gives.
    """

    turbine: str
    subject: str
    component: str
    action: str
    reason: str
    source: str
    cost_of_waiting: float
    since: pd.Timestamp
    last_seen: pd.Timestamp
    levels: Sequence[Levels] = ()
    assembly: str | None = None
    p_failure: float = np.nan
    work_order: str | None = None
    due_by: pd.Timestamp | None = None
    advised_by: pd.Timestamp | None = None
    not_before: pd.Timestamp | None = None
    is_mandatory: bool = False
    hours: float | None = None
    technicians: int | None = None
    decision: str | None = None

    @property
    def job(self) -> str:
        return f"{self.turbine}/{self.subject}"


@dataclass(frozen=True)
class Prices:
    """From the farm's own record: a failure's mean cost by assembly (and for `turbine`), and a stopped day's by turbine."""

    costs: Mapping[str, Costs]
    assemblies: Mapping[str, str]
    failure: Mapping[str, float]
    stopped_day: Mapping[str, float]

    def component(self, assembly: str | None) -> str:
        """The component in the settings that has this assembly, else the assembly."""
        named = [name for name, part_assembly in self.assemblies.items() if part_assembly == assembly]
        return named[0] if len(named) == 1 else assembly or WHOLE_TURBINE

    def prevented(self, component: str) -> float:
        """What acting before a failure saves."""
        if costs := self.costs.get(component):
            return costs.failure - costs.repair
        return self.failure.get(self.assemblies.get(component, component), self.failure[WHOLE_TURBINE])

    def visit(self, turbine: str, component: str) -> float:
        """Its inspection's cost, or else a day of its output."""
        costs = self.costs.get(component)
        return costs.inspection if costs and costs.inspection else self.stopped_day[turbine]


def subject_of(kind: str, name: str) -> str:
    """Such as `code-7057`, which can be typed in a shell."""
    return "{}-{}".format(kind, re.sub(r"[^\w.]+", "-", name).strip("-"))


def day(time: pd.Timestamp) -> str:
    return f"{time.day} {time:%b %Y}"


def aside(text: str | None) -> str:
    return f" ({text})" if text else ""


def records(rows: pd.DataFrame) -> list[Any]:
    """Named tuples, with None for what is unknown."""
    return list(rows.astype(object).where(rows.notna(), None).itertuples())
