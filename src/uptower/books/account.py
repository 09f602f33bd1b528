"""The figures of one period and set of turbines."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from uptower.books.ledger import Ledger
from uptower.books.periods import YEAR, Period
from uptower.farm.output_contracts import RUNNING_LOSSES
from uptower.reliability.availability import from_sums

LOSSES = ["duration_h", "lost_energy_mwh", "lost_revenue", "lost_energy_unknown_h"]
WHOLE = 0.99
"""A figure that covers less of its period says so."""
LEAST_ALIKE_SHARE = 0.9
"""Two periods are compared if this share of the farm's time is covered alike in both."""
_ALIKE_H = 1.01
"""A day of a clock change is like any other."""


class Alike(NamedTuple):
    """Totals over the turbines and days that both periods cover, and the share of the later period that those are."""

    now: pd.Series
    before: pd.Series
    share: float


@dataclass(frozen=True)
class Account:
    """Of all the turbines, unless some are named. The meter and the contracts are the whole farm's."""

    ledger: Ledger
    period: Period
    turbines: Sequence[str] | None = None

    def rows(self, name: str) -> pd.DataFrame:
        """Of a table by day."""
        return self._within(self.ledger.table(name))

    def _within(self, table: pd.DataFrame) -> pd.DataFrame:
        first, beyond = table["day"].searchsorted([self.period.first, self.period.next])
        rows = table.iloc[first:beyond]
        if self.turbines is None:
            return rows
        return rows[rows["turbine"].isin(self.turbines)] if "turbine" in rows else rows.iloc[:0]

    @cached_property
    def _days(self) -> pd.DataFrame:
        return self._within(self.ledger.sums)

    @cached_property
    def totals(self) -> pd.Series:
        """The sums of `turbine_days`, with the availabilities and the gap to budget. NaN is not known."""
        return _total(self._days)

    def by(self, key: str) -> pd.DataFrame:
        """The same by `turbine`, `month` or `day`."""
        sums = self._days.groupby(key).sum(min_count=1, numeric_only=True)
        return pd.DataFrame({key: sums.index, **_figures(dict(zip(sums, sums.to_numpy().T, strict=True)))})

    @cached_property
    def possible_h(self) -> float:
        return self.ledger.possible_h(self.period, self.turbines)

    def coverage(self, hours: str = "observed_h") -> float:
        """The share of the turbines' time in service that is observed, or whose production is known (`measured_h`)."""
        return min(float(np.nan_to_num(self.totals[hours])) / self.possible_h, 1) if self.possible_h else np.nan

    @property
    def is_unfinished(self) -> bool:
        """An export that is cut at midnight in another zone may lack the last hours."""
        return bool(self.ledger.span[1] < self.period.times(self.ledger.zone)[1] - pd.Timedelta(hours=12))

    @cached_property
    def meter(self) -> pd.Series:
        """The sums of `meter_days`, and the shares of the period that it `covers` and that are `compared`."""
        sums = self.rows("meter_days").drop(columns=["day", "month"]).sum(min_count=1)
        start, end = self.period.times(self.ledger.zone)
        if self.period.is_to_date:
            start, end = max(start, self.ledger.span[0]), min(end, self.ledger.span[1])
        hours = (end - start) / pd.Timedelta(hours=1)
        shares = {"covers": sums["metered_h"] / hours, "compared": sums["compared_h"] / hours}
        return pd.concat([sums, pd.Series(shares).fillna(0).clip(upper=1)])

    @property
    def revenue(self) -> float:
        """The meter's where it covers the time, and else the turbines'."""
        meter, at_turbines = self.meter, self.totals["revenue"]
        if not meter["covers"]:
            return float(at_turbines)
        return float(np.nan_to_num(at_turbines) - meter["turbine_revenue"] + meter["revenue"])

    def year_before(self, hours: str) -> Alike | None:
        """Like with like: the same turbines on the same days, each with as many `hours` in both years."""
        period = self.period
        now = self._days[self._days[hours] > 0]
        before = Account(
            self.ledger, Period(period.first - YEAR, period.last - YEAR + pd.Timedelta(days=1)), self.turbines
        )._days
        pairs = (
            now[["turbine", "day", hours]]
            .reset_index()
            .merge(
                before[["turbine", hours]]
                .assign(day=before["day"] + YEAR)
                .reset_index()
                .drop_duplicates(["turbine", "day"]),
                on=["turbine", "day"],
            )
        )
        pairs = pairs[(pairs[f"{hours}_x"] - pairs[f"{hours}_y"]).abs() <= _ALIKE_H]
        to_date_h = self.ledger.possible_h(Period(period.first, period.next, is_to_date=True), self.turbines)
        share = pairs[f"{hours}_x"].sum() / to_date_h if to_date_h else 0
        if share < LEAST_ALIKE_SHARE:
            return None
        return Alike(_total(now.loc[pairs["index_x"]]), _total(before.loc[pairs["index_y"]]), min(share, 1))

    def stopped(self, *keys: str) -> pd.DataFrame:
        """Hours and losses by columns of `stop_days`, with the number of `events`."""
        groups = self.rows("stop_days").groupby(list(keys), dropna=False)
        return groups[LOSSES].sum(min_count=1).assign(events=groups["event_id"].nunique()).reset_index()

    @cached_property
    def stops(self) -> pd.DataFrame:
        """One row per stop, for its part in the period. Its category is the one with most of that time."""
        pieces = self.rows("stop_days")
        stops = _spans(pieces, ["event_id"])
        hours = pieces.groupby(["event_id", "iec_category"])["duration_h"].sum().sort_values(kind="stable")
        whole = self.ledger.stops.reindex(stops["event_id"]).set_axis(stops.index)
        is_cut = (whole["started_at"] != stops["started_at"]) | (whole["ended_at"] != stops["ended_at"])
        categories = stops["event_id"].map(dict(hours.index.tolist()))  # the last of a stop's stands
        return stops.assign(**whole[["message", "evidence", "is_probably_ice"]], iec_category=categories, is_cut=is_cut)

    @cached_property
    def episodes(self) -> pd.DataFrame:
        """One row per episode of running loss, for its part in the period."""
        keys, whole = ["turbine", "loss", "episode"], self.ledger.table("running_losses")
        found = _spans(self.rows("loss_days").dropna(subset="episode"), keys)
        found = found.merge(
            whole[[*keys, "cap_kw", "evidence", "is_standing", "ended_at", "finding"]], on=keys, suffixes=("", "_whole")
        )
        return found.assign(is_standing=found["is_standing"] & (found["ended_at"] == found["ended_at_whole"]))

    @cached_property
    def balance(self) -> pd.DataFrame:
        """The steps from potential to produced energy, each with its `energy_mwh`, `money` and `share` of the potential.
        It is of the time whose production is known. The electrical loss is of the time that the meter covers too,
        so what is left for export is known only if that is all of it."""
        totals, money = self.totals, self.rows("loss_days").groupby("loss")["lost_revenue"].sum(min_count=1)
        steps = {
            "potential": (totals["potential_mwh"], np.nan),
            "downtime": (totals["balanced_lost_energy_mwh"], totals["balanced_lost_revenue"]),
            **{
                loss: (totals[f"{loss}_mwh"], money.get(loss, 0 * totals[f"{loss}_mwh"]))
                for loss in self.ledger.running_losses
            },
            "residual": (totals["residual_mwh"], np.nan),
            "produced": (totals["energy_mwh"], totals["revenue"]),
        }
        if self.meter["compared"]:
            loss = (self.meter["electrical_loss_mwh"], self.meter["lost_revenue"])
            steps["electrical"] = loss
            if self.meter["compared"] >= WHOLE:
                steps["exported"] = tuple(np.subtract(steps["produced"], loss))
        table = pd.DataFrame.from_dict(steps, "index", columns=["energy_mwh", "money"])
        return table.assign(share=table["energy_mwh"] / (totals["potential_mwh"] or np.nan))

    @cached_property
    def work(self) -> pd.DataFrame:
        """One row per stop that a crew attended in the period. Its hours are unknown if no visit's length is known."""
        visits = self.rows("work_days").groupby("event_id")
        named = visits[["turbine", "maintenance_type", "procedure"]].first()
        hours = visits["active_repair_h"]
        return named.assign(
            active_repair_h=hours.sum(min_count=1), is_timed=hours.count() == hours.size()
        ).reset_index()

    @cached_property
    def reallocations(self) -> pd.DataFrame:
        keys = ["turbine", "original_iec_category", "iec_category", "reason", "author", "file", "line", "event_id"]
        groups = self.rows("reallocation_days").groupby(keys, dropna=False, as_index=False)
        return groups.agg(started_at=("started_at", "min"), reallocated_h=("reallocated_h", "sum"))

    @cached_property
    def standings(self) -> pd.DataFrame:
        """Each contract year that has a day in the period, as it stood at the end of its last such day."""
        days = self.rows("contract_days").drop_duplicates(["contract", "year_start"], keep="last")
        return days.sort_values(["contract", "year_start"])

    @cached_property
    def contract_months(self) -> pd.DataFrame:
        periods = self.ledger.table("contract_availability")
        is_within = (periods["period_end"] <= self.period.next) & (periods["period_end"] > self.period.first)
        return periods[(periods["period"] == "month") & is_within].sort_values("period_start")

    @cached_property
    def doubts(self) -> pd.DataFrame:
        """Those that touch the period, or have no time."""
        doubts, (start, end) = self.ledger.table("doubts"), self.period.times(self.ledger.zone)
        return doubts[~((doubts["started_at"] >= end) | (doubts["ended_at"] <= start))]

    @cached_property
    def unpriced_h(self) -> float:
        """Of its months: the hours for which `prices` gives none."""
        months = self.ledger.table("unpriced_months")
        return float(
            months["uncovered_h"][months["month"].between(self.period.first.replace(day=1), self.period.last)].sum()
        )


def _spans(pieces: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    groups = pieces.groupby(keys)
    edges = {"started_at": "min", "ended_at": "max"} | ({} if "turbine" in keys else {"turbine": "first"})
    return groups.agg(edges).join(groups[LOSSES].sum(min_count=1)).reset_index()


def _total(days: pd.DataFrame) -> pd.Series:
    return pd.Series(_figures(days.sum(min_count=1, numeric_only=True).to_dict()), dtype=float)


def _figures(sums: Mapping[str, Any]) -> dict[str, Any]:
    """Downtime counts against the budget only beyond what that assumes. The wind's part is all that is left of the gap."""
    assumed_downtime = sums["budget_potential_mwh"] - sums["budget_mwh"]
    gaps = {
        "gap_mwh": sums["budgeted_energy_mwh"] - sums["budget_mwh"],
        "gap_revenue": sums["budgeted_revenue"] - sums["budget_revenue"],
        "by_wind_mwh": sums["budgeted_potential_mwh"] - sums["budget_potential_mwh"],
        "by_downtime_mwh": assumed_downtime - np.nan_to_num(sums["budgeted_lost_energy_mwh"]),
        **{f"by_{cause}_mwh": 0 - sums[f"budgeted_{cause}_mwh"] for cause in (*RUNNING_LOSSES, "residual")},
    }
    return from_sums(sums) | gaps
