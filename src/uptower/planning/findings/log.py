"""Warnings that stand and trips that repeat, each with what followed that code before on this farm."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from uptower.planning import jobs
from uptower.planning.jobs import DAY, WAIT_DAYS, Finding, Prices, day, records, subject_of
from uptower.support.levels import Levels

STANDS_FOR, MANDATORY_STANDS_FOR = 3 * DAY, pd.Timedelta(hours=1)
"""Most warnings clear by themselves sooner."""
MANDATORY_WITHIN = 7 * DAY
REPEAT_DAYS = 3
"""A code repeats once it has tripped a turbine on so many days of a month."""
MONTH = WAIT_DAYS * DAY
CLEARS_WITHIN = DAY


def plain_code(code: str) -> str:
    return code.casefold().lstrip("0")


def code_subject(code: str | None, message: str | None) -> str:
    return subject_of("code", code or str(message))


@dataclass(frozen=True)
class Log:
    """As it stood at `now`. `warnings` and `trips` are the tables `log_warnings` and `fault_stops`, with local times."""

    warnings: pd.DataFrame
    trips: pd.DataFrame
    now: pd.Timestamp
    prices: Prices
    mandatory_codes: Collection[str] = ()
    noise_codes: Collection[str] = ()

    def findings(self) -> Iterator[Finding]:
        yield from self._standing_warnings()
        yield from self._repeats()

    @cached_property
    def _trips(self) -> pd.DataFrame:
        trips = self.trips
        stood = trips["duration_h"] / 24 * trips["turbine"].map(self.prices.stopped_day).astype(float)
        return trips.assign(
            key=_keys(trips), day=trips["started_at"].dt.normalize(), cost=stood + trips["material_cost"].fillna(0)
        )

    def _is_among(self, row: Any, codes: Collection[str]) -> bool:
        return any(plain_code(name) in map(plain_code, codes) for name in (row.code, row.message) if name)

    def _standing_warnings(self) -> Iterator[Finding]:
        warnings = self.warnings.assign(key=_keys(self.warnings))
        for row in records(warnings[warnings["is_standing"]]):
            is_mandatory, age = self._is_among(row, self.mandatory_codes), self.now - row.started_at
            if age < (MANDATORY_STANDS_FOR if is_mandatory else STANDS_FOR) or self._is_among(row, self.noise_codes):
                continue
            trips = self._trips[(self._trips["key"] == row.key) | (self._trips["assembly"] == row.assembly)]
            earlier = warnings[(warnings["key"] == row.key) & (warnings["started_at"] <= self.now - MONTH)]
            cost, record = _what_followed(earlier.drop(row.Index, errors="ignore"), trips, _it_or_its_part(row))
            record = record or "This farm has no other case of it that is a month old."
            stood = f"{age / DAY:.0f} days" if age.days > 1 else f"{age / pd.Timedelta(hours=1):.0f} h"
            yield Finding(
                row.turbine,
                code_subject(row.code, row.message),
                self.prices.component(row.assembly),
                jobs.CLEAR_WARNING,
                f"The warning {_name(row)} has stood for {stood}, since {day(row.started_at)}. {record}",
                "warning",
                cost,
                since=row.started_at,
                last_seen=max(row.started_at, self.now - CLEARS_WITHIN),
                levels=[Levels(self._trip_days(trips[trips["turbine"] == row.turbine]), least_rise=0.5)],
                assembly=row.assembly,
                due_by=row.started_at.normalize() + MANDATORY_WITHIN if is_mandatory else None,
                advised_by=None if cost > 0 else row.started_at.normalize() + MONTH,
                is_mandatory=is_mandatory,
            )

    def _repeats(self) -> Iterator[Finding]:
        """With no earlier case, it is taken to go on as it has."""
        recent = self._trips[self._trips["started_at"] > self.now - MONTH]
        for (turbine, key), trips in recent.groupby(["turbine", "key"]):
            last = records(trips.sort_values("started_at"))[-1]
            if trips["day"].nunique() < REPEAT_DAYS or self._is_among(last, self.noise_codes):
                continue
            of_code = self._trips[self._trips["key"] == key]
            cost, record = _what_followed(self._earlier_repeats(of_code), of_code, "it tripped the turbine again")
            record = record or "It has not repeated like this on this farm before."
            how_often = f"{len(trips)} times, on {trips['day'].nunique()} of the last {WAIT_DAYS} days"
            yield Finding(
                last.turbine,
                code_subject(last.code, last.message),
                self.prices.component(last.assembly),
                jobs.STOP_TRIPS,
                f"The fault {_name(last)} has stopped it {how_often}, for {trips['duration_h'].sum():,.1f} h. {record}",
                "repeat",
                trips["cost"].sum(min_count=1) if pd.isna(cost) else cost,
                since=trips["started_at"].min(),
                last_seen=last.started_at,
                levels=[Levels(self._trip_days(of_code[of_code["turbine"] == turbine]), least_rise=1.5)],
                assembly=last.assembly,
            )

    def _trip_days(self, trips: pd.DataFrame) -> pd.Series:
        """At the end of each day, on how many of the last month's it tripped."""
        days = pd.date_range(min([self.now.normalize(), *trips["day"].nsmallest(1)]), self.now.normalize())
        counts = pd.Series(days.isin(trips["day"]), days + DAY - pd.Timedelta(seconds=1), dtype=float)
        return counts.rolling(WAIT_DAYS, min_periods=1).sum()

    def _earlier_repeats(self, of_code: pd.DataFrame) -> pd.DataFrame:
        """The ends of the days on which the code came to repeat on a turbine, a month or more apart."""
        found: list[tuple[str, pd.Timestamp]] = []
        for turbine, trips in of_code.groupby("turbine"):
            counts, latest = self._trip_days(trips), jobs.LONG_AGO
            for time in counts.index[(counts >= REPEAT_DAYS) & counts.index.normalize().isin(trips["day"])]:
                if latest + MONTH < time <= self.now - MONTH:
                    found.append((str(turbine), latest := time))
        return pd.DataFrame(found, columns=["turbine", "started_at"])


def _keys(rows: pd.DataFrame) -> pd.Series:
    return rows["code"].astype(object).where(rows["code"].notna(), rows["message"])


def _name(row: Any) -> str:
    return " ".join(filter(None, [row.message and f'"{row.message}"', row.code and f"(code {row.code})"]))


def _it_or_its_part(warning: Any) -> str:
    if warning.assembly:
        return f"a fault of that code or of the {warning.assembly.replace('_', ' ')} stopped the turbine"
    return "that code stopped the turbine"


def _what_followed(cases: pd.DataFrame, trips: pd.DataFrame, outcome: str) -> tuple[float, str]:
    """The mean cost of the `trips` in the month after each case, and that record in words, if there is one."""
    if cases.empty:
        return np.nan, ""
    pairs = (
        cases[["turbine", "started_at"]].reset_index(names="case").merge(trips, on="turbine", suffixes=("_case", ""))
    )
    followed = pairs[(pairs["started_at"] - pairs["started_at_case"]).between(pd.Timedelta(0), MONTH, "right")]
    cases_words = f"{len(cases)} other case{'s' * (len(cases) > 1)}"
    return (
        float(followed["cost"].sum(skipna=False)) / len(cases),
        f"In {followed['case'].nunique()} of {cases_words} on this farm, {outcome} within {WAIT_DAYS} days.",
    )
