"""Which parts to replace before they fail, and when (Nielsen & Sørensen 2010, section 5.3, with a crane that is shared).

A date trades the life that is thrown away against a failure before it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from uptower.farm.components import Costs
from uptower.farm.logistics import Crane
from uptower.strategy.bundling import NO_DATE, Choices, best_dates, call_cost
from uptower.support.arrays import Floats
from uptower.support.conventions import DAYS_A_YEAR

SEARCHED_MONTHS, PLANNED_MONTHS = 36, 12
"""Later dates are searched too, so that no part is taken early for want of one."""
WARNING_YEARS = 1
"""Inspections are taken to show a failure so long before it."""
LEAST_WORKABLE = 0.05
COLUMNS = [
    *("starts_on", "order_by", "turbine", "component", "p_fails_before", "expected_saving"),
    *("saving_on_single_calls", "crane_days", "life_left_years", "planned_cost", "early_failure_cost"),
]


@dataclass(frozen=True)
class Part:
    """`remaining_years` are draws. `lead_days` is the wait for a new one, and `stopped_day` a day's output by month."""

    turbine: str
    component: str
    remaining_years: Floats
    usual_life_years: float
    costs: Costs
    lead_days: float
    stopped_day: Floats
    is_inspected: bool = False
    is_stocked: bool = False


@dataclass(frozen=True)
class Lifting:
    """A crane at a site. `workable` is the share of time in which it can lift, by month of the year."""

    crane: Crane
    workable: Floats
    today: pd.Timestamp

    def month_after(self, years: Floats) -> np.ndarray:
        """From 0 for January."""
        return np.asarray((self.today.dayofyear - 0.5 + years * DAYS_A_YEAR) * 12 // DAYS_A_YEAR % 12, int)

    def job_days(self, years: Floats) -> Floats:
        """With the wait for weather, for a job that starts so far ahead."""
        return np.asarray(self.crane.days_per_job / np.maximum(self.workable[self.month_after(years)], LEAST_WORKABLE))

    def wait_days(self, part: Part) -> float:
        return max(self.crane.notice_days, part.lead_days)

    def failed_days(self, part: Part) -> float:
        """Until work can start on one that has failed. A site that holds any takes it from stock."""
        return self.crane.notice_days if part.is_stocked else self.wait_days(part)

    def failure_costs(self, part: Part, years: Floats) -> Floats:
        """If it fails then: the failure, a call of its own, and the output that is lost until it runs again."""
        wait_years = self.failed_days(part) / DAYS_A_YEAR
        days = self.job_days(years + wait_years)
        lost = part.stopped_day[self.month_after(years + wait_years / 2)] * self.failed_days(part)
        lost += part.stopped_day[self.month_after(years + wait_years)] * days
        return np.asarray(part.costs.failure + call_cost(self.crane, days) + lost)

    def sharing_gain(self, part: Part, failures_a_year: float) -> float:
        """Where all parts are run to failure, those that fail while a crane is on its way, or is there, share its call."""
        days = self.job_days(part.remaining_years + self.failed_days(part) / DAYS_A_YEAR)
        open_days = self.crane.notice_days + np.maximum(days, self.crane.least_charter_days)
        jobs = 1 + failures_a_year * open_days / DAYS_A_YEAR
        return float((call_cost(self.crane, days) - call_cost(self.crane, jobs * days) / jobs).mean())

    def planned_costs(self, part: Part, years: Floats, lives: Floats) -> Floats:
        """By date and life, without the crane: the repair, its stop, and the life that is thrown away."""
        repair = part.costs.repair + part.stopped_day[self.month_after(years)] * self.job_days(years)
        return np.asarray(repair[:, None] + self.usual_cost(part) / part.usual_life_years * (lives - years[:, None]))

    @property
    def usual_days(self) -> float:
        return float(np.median(self.job_days(np.arange(12) / 12)))

    def usual_cost(self, part: Part) -> float:
        """Of a planned replacement, with its stop and its crane days. Spread over a new part's life, it prices a year."""
        return float(part.costs.repair + (part.stopped_day.mean() + self.crane.day_rate) * self.usual_days)

    def saving_if_watched(self, part: Part, failures_a_year: float) -> float:
        """Over running to failure, with no date yet. If it lasts until a later year's campaign can be ordered, its
        inspections will tell when to take it, and it shares that call with the other parts of its year."""
        lives, jobs = part.remaining_years, max(failures_a_year, 1)
        beyond = lives - PLANNED_MONTHS / 12 - self.wait_days(part) / DAYS_A_YEAR
        call = call_cost(self.crane, np.array(jobs * self.usual_days)) / jobs - self.crane.day_rate * self.usual_days
        later = self.usual_cost(part) * (1 + np.minimum(beyond, WARNING_YEARS) / part.usual_life_years) + call
        return part.is_inspected * float(((beyond > 0) * np.maximum(self.failure_costs(part, lives) - later, 0)).mean())

    def dates(self, parts: Sequence[Part]) -> pd.DatetimeIndex:
        """Each part's soonest day, and the first of each month."""
        soonest = [self.today + pd.Timedelta(days=self.wait_days(part)) for part in parts]
        months = pd.date_range(self.today, periods=SEARCHED_MONTHS, freq="MS")
        return months[months >= min(soonest)].union(sorted(set(soonest)))

    def choices(self, parts: Sequence[Part], dates: pd.DatetimeIndex) -> Choices:
        """A part that has failed by its date has cost the same as if it had none, and takes none of the crane's days."""
        days_ahead = (dates - self.today).days.to_numpy()
        years, savings, days = days_ahead / DAYS_A_YEAR, [], []
        for part in parts:
            lives = part.remaining_years
            lasts = lives > years[:, None]
            saved = (lasts * (self.failure_costs(part, lives) - self.planned_costs(part, years, lives))).mean(axis=1)
            savings.append(np.where(days_ahead >= self.wait_days(part), saved, -np.inf))
            days.append(lasts.mean(axis=1) * self.job_days(years))
        return Choices(np.array(savings), np.array(days), self.crane)


def plan_campaigns(parts: Sequence[Part], lifting: Lifting) -> tuple[pd.DataFrame, bool]:
    """One row per part that is to be replaced within a year. Also says whether the plan is proven best."""
    dates = lifting.dates(parts)
    choices = lifting.choices(parts, dates)
    failures_a_year = sum(1 / part.usual_life_years for part in parts)
    if_watched = np.array([[lifting.saving_if_watched(part, failures_a_year)] for part in parts])
    chosen, is_best = best_dates(replace(choices, savings=choices.savings - if_watched))
    net, alone, rows = choices.net_savings(chosen), choices.single_call_savings.max(axis=1), []
    for number in np.flatnonzero(chosen != NO_DATE).tolist():
        part, date = parts[number], dates[chosen[number]]
        left = part.remaining_years - (date - lifting.today).days / DAYS_A_YEAR
        if_left = lifting.sharing_gain(part, failures_a_year - 1 / part.usual_life_years)
        share_of_call = choices.savings[number, chosen[number]] - net[number]
        rows.append(
            {
                "starts_on": date,
                "order_by": date - pd.Timedelta(days=lifting.wait_days(part)),
                "turbine": part.turbine,
                "component": part.component,
                "p_fails_before": (left <= 0).mean(),
                "expected_saving": net[number] - if_left,
                "saving_on_single_calls": net[number] - max(alone[number], if_left),
                "crane_days": choices.crane_days[number, chosen[number]],
                "life_left_years": np.median(left[left > 0]),
                "planned_cost": (left > 0).mean() * part.costs.repair + share_of_call,
                "early_failure_cost": ((left <= 0) * lifting.failure_costs(part, part.remaining_years)).mean(),
            }
        )
    table = pd.DataFrame(rows, columns=COLUMNS).astype(dict.fromkeys(COLUMNS[:2], "datetime64[ns]"))
    return table[table["starts_on"] < lifting.today + pd.DateOffset(months=PLANNED_MONTHS)], is_best
