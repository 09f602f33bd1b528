"""The terms of a wind farm's hazard model: which the data supports, and the rows that they need."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from uptower.reliability.hazard.design import HazardSpec
from uptower.reliability.hazard.fit import HazardFit, fit_hazard

EFFECTS = ("annual_service", "inspection")
USUAL_KNOTS = 5
_SEASONS = ["autumn", "winter", "spring", "summer"]
_DAY = pd.Timedelta(days=1)
Terms = dict[str, Any]


@dataclass(frozen=True)
class FarmGaps:
    """`gaps`: turbine, started_at, ended_at (UTC), is_failure, follows. Years count from `first_at`."""

    gaps: pd.DataFrame
    first_at: pd.Timestamp
    is_southern: bool = False

    def choices(self) -> tuple[dict[str, list[Any]], dict[str, str]]:
        """Each term's options from the simplest, and the reason for each term that has none but the first."""
        gaps, failed = self.gaps, self.gaps[self.gaps["is_failure"]]
        years = (gaps["ended_at"].max() - gaps["started_at"].min()) / _DAY / 365
        months = np.bincount(failed["ended_at"].dt.month % 12, minlength=12)
        choices: dict[str, list[Any]] = {"baseline": ["exponential", "weibull"], "season": ["none"], "year": ["none"]}
        reasons = {}
        if years >= 0.95 and len(failed) >= 60 and months.reshape(4, 3).sum(axis=1).min() >= 3:
            choices["season"] += ["seasons", "months"] if months.min() >= 10 else ["seasons"]
        else:
            reasons["season"] = "It needs a year of data, and 60 failures with three in each season."
        if years >= 1.9 and len(failed) >= 40:
            choices["year"] += ["trend", "by_year"] if len(failed) >= 30 * years else ["trend"]
        else:
            reasons["year"] = "It needs two years of data and 40 failures."
        for effect in EFFECTS:
            after = gaps[gaps["follows"] == effect]
            choices[effect] = ["none"]
            if len(after) >= 20 and after["is_failure"].sum() >= 10 and (~failed["follows"].isin(EFFECTS)).sum() >= 10:
                choices[effect] += [0, 2, USUAL_KNOTS, 8]
            else:
                reasons[effect] = (
                    "It needs 20 gaps after such work, 10 of which end in a failure, and 10 failures after other work. "
                    f"There are {len(after)} and {after['is_failure'].sum()}; `work_orders` and `task_types` mark them."
                )
        if gaps["turbine"].nunique() < 3:
            reasons["frailty"] = "It needs three turbines."
        return choices, reasons

    def usual_terms(self) -> Terms:
        usual = {"baseline": "weibull", "season": "seasons", "year": "trend"} | dict.fromkeys(EFFECTS, USUAL_KNOTS)
        return {
            term: usual[term] if usual[term] in options else options[0] for term, options in self.choices()[0].items()
        }

    def spec(self, terms: Terms) -> HazardSpec:
        columns = {"seasons": "season", "months": "month", "trend": "year_of_operation", "by_year": "year"}
        return HazardSpec(
            unit="turbine" if self.gaps["turbine"].nunique() >= 3 else None,
            entry="entry_days",
            gap="gap",
            baseline=terms["baseline"],
            covariates=[columns[terms[term]] for term in ("season", "year") if terms[term] != "none"],
            splines={effect: terms[effect] for effect in EFFECTS if terms[effect] != "none"},
        )

    def fit(self, terms: Terms, seed: int) -> HazardFit:
        spec = self.spec(terms)
        return fit_hazard(self.rows(self.gaps, spec), spec, seed)

    def rows(self, gaps: pd.DataFrame, spec: HazardSpec) -> pd.DataFrame:
        """Cuts each gap where its season or month changes, so that no covariate depends on when the gap ends.

        A future year is taken to be like the last.
        """
        step = 1 if "month" in spec.covariates else 3
        since = gaps["started_at"].to_numpy("datetime64[s]")
        until = gaps["ended_at"].to_numpy("datetime64[s]")
        first, last = (_period(times, step) for times in (since, until - np.timedelta64(1, "s")))
        pieces = (last - first + 1) if spec.covariates else np.ones(len(gaps), int)
        gap = np.repeat(np.arange(len(gaps)), pieces)
        number = np.arange(len(gap)) - np.repeat(np.cumsum(pieces) - pieces, pieces)
        period, is_last = first[gap] + number, number == pieces[gap] - 1
        opens, closes = ((step * (period + n) - 1).astype("datetime64[M]").astype("datetime64[s]") for n in (0, 1))
        rows = gaps.iloc[gap].reset_index(drop=True)
        month = (step * period - 1) % 12 + 1
        years = (opens + (closes - opens) / 2 - self.first_at.to_datetime64()) / _DAY / 365.25
        last_year = int((self.gaps["ended_at"].max() - self.first_at) / _DAY / 365.25 - 0.25)
        return rows.assign(
            gap=gap,
            entry_days=(np.maximum(opens, since[gap]) - rows["started_at"]) / _DAY,
            duration_days=(np.where(is_last, until[gap], closes) - rows["started_at"]) / _DAY,
            is_failure=rows["is_failure"] & is_last,
            season=pd.Categorical.from_codes((month % 12 // 3 + 1 + 2 * self.is_southern) % 4, _SEASONS),
            month=pd.Categorical(month, [4, 1, 2, 3, *range(5, 13)]),
            year_of_operation=years,
            year=pd.Categorical(np.clip(years, 0, max(last_year, 0)).astype(int) + 1),
        )


def _period(times: Any, step: int) -> Any:
    """Counted from December 1969, so that periods of three months are the seasons."""
    return (times.astype("datetime64[M]").astype(int) + 1) // step
