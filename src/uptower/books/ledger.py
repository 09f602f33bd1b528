"""A version's tables by day, read once for all the periods that are asked of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import pandas as pd

from uptower.books import released
from uptower.books.periods import DAY, Period, local_days, start_of
from uptower.farm.output_contracts import RUNNING_LOSSES, output_tables
from uptower.reliability.availability import summands
from uptower.versions import Version

_HOUR = pd.Timedelta(hours=1)
_PANDAS_TYPES = {"double": float, "date": "datetime64[ns]", "timestamp": "datetime64[ns, UTC]"}
_BALANCE = [*(f"{loss}_mwh" for loss in RUNNING_LOSSES), "residual_mwh", "potential_mwh"]
_BUDGETED = ["energy_mwh", "revenue", "lost_energy_mwh", *_BALANCE]


@dataclass(frozen=True)
class Ledger:
    version: Version
    _read: dict[str, pd.DataFrame] = field(default_factory=dict, compare=False)

    @property
    def zone(self) -> str:
        return str(self.version.manifest["settings"]["timezone"])

    def table(self, name: str) -> pd.DataFrame:
        """With all the columns of its contract, and dates as timestamps. It is shared: do not change it."""
        if name not in self._read:
            is_held, columns = name in self.version.tables, output_tables()[name].columns
            rows = (self.version.table(name) if is_held else released.by_month(self.version, name)).reindex(
                columns=list(columns)
            )
            kinds = {
                heading: _PANDAS_TYPES[column.type]
                for heading, column in columns.items()
                if column.type in _PANDAS_TYPES
            }
            rows = rows.astype(kinds)
            self._read[name] = _with_months(rows) if "day" in rows else rows
        return self._read[name]

    @cached_property
    def sums(self) -> pd.DataFrame:
        """`turbine_days`, as far as it may be added up. `balanced_` columns are of the time whose production is known,
        and `budgeted_` ones of the time that has a budget too."""
        days = self.table("turbine_days")
        parts = summands(days, days["has_energy_availability"].astype(bool))
        is_balanced, is_budgeted = days["measured_h"] > 0, days["budget_mwh"].notna()
        plain = ["measured_h", "energy_mwh", "revenue", "unclassified_h", "maybe_up_h", "maybe_down_h", *_BALANCE]
        return pd.concat(
            [
                days[["turbine", "day", "month", *plain, "budget_mwh", "budget_potential_mwh", "budget_revenue"]],
                parts,
                days[["lost_energy_mwh", "lost_revenue", "lost_energy_unknown_h"]]
                .where(is_balanced)
                .add_prefix("balanced_"),
                days[_BUDGETED].where(is_budgeted).add_prefix("budgeted_"),
            ],
            axis=1,
        )

    @cached_property
    def running_losses(self) -> list[str]:
        """The kinds that this farm can have."""
        freezes = self.table("shortfall_limits")["freezes"].any()
        return [loss for loss in RUNNING_LOSSES if loss != "icing" or freezes]

    @cached_property
    def stops(self) -> pd.DataFrame:
        """Whole, by `event_id`."""
        return self.table("downtime_catalogue").set_index("event_id")[
            ["started_at", "ended_at", "message", "evidence", "is_probably_ice"]
        ]

    @cached_property
    def span(self) -> tuple[pd.Timestamp, pd.Timestamp]:
        """From the first observed time to the end of the data."""
        first, last = (pd.Timestamp(self.version.manifest[key]) for key in ("data_from", "as_of"))
        observed = self.table("turbines")["observed_from"].dropna()
        return observed.min() if len(observed) else first, last

    @cached_property
    def whole(self) -> Period:
        days = self.sums["day"][self.sums["observed_h"] > 0]
        if days.empty or "turbine_days" not in self.version.tables:
            first, last = local_days(pd.Series([self.span[0], self.span[1] - pd.Timedelta(seconds=1)]), self.zone)
            days = pd.Series([first.replace(day=1), last])
        return Period(days.min(), days.max() + DAY, "all", "All the data", is_to_date=True)

    def last_days(self, count: int) -> Period:
        return Period(max(self.whole.next - count * DAY, self.whole.first), self.whole.next, is_to_date=True)

    @cached_property
    def months(self) -> pd.PeriodIndex:
        """Those with observed time."""
        return pd.PeriodIndex(self.sums["month"][self.sums["observed_h"] > 0].unique(), freq="M").sort_values()

    def periods(self) -> dict[str, list[Period]]:
        """All that can be picked, by kind and the latest first."""
        months = pd.period_range(self.months[0], self.months[-1])[::-1] if len(self.months) else self.months
        years = sorted(set(self.table("contract_days")["year_start"]), reverse=True)
        calendars = {"Years": "Y", "Quarters": "Q", "Months": "M"}
        last_year = [
            Period(
                (last - 11).start_time,
                (last + 1).start_time,
                f"12-months-to-{last}",
                f"12 months to {last.strftime('%B %Y')}",
            )
            for last in months[: len(months) > 12]
        ]
        return {
            "": [self.whole, *last_year],
            "Contract years": list(map(Period.contract_year, years)),
            **{kind: list(map(Period.of, months.asfreq(unit).unique())) for kind, unit in calendars.items()},
        }

    @cached_property
    def _service(self) -> pd.DataFrame:
        """By turbine, the times between which it stood there, where they are known."""
        turbines = self.table("turbines").set_index("turbine")
        first, last = (
            pd.to_datetime(turbines[name].map(lambda day: start_of(day, self.zone), na_action="ignore"), utc=True)
            for name in ("commissioned_on", "decommissioned_on")
        )
        return pd.DataFrame(
            {"first": first.mask(turbines["observed_from"] < first, turbines["observed_from"]), "last": last}
        )

    def possible_h(self, period: Period, turbines: Sequence[str] | None) -> float:
        """The hours that these turbines were in service."""
        start, end = (time.tz_convert("UTC") for time in period.times(self.zone))
        if period.is_to_date:
            start, end = max(start, self.span[0]), min(end, self.span[1])
        service = self._service if turbines is None else self._service.loc[list(turbines)]
        first, last = service["first"].fillna(start).clip(start, end), service["last"].fillna(end).clip(start, end)
        return float(((last - first) / _HOUR).clip(lower=0).sum())


def _with_months(rows: pd.DataFrame) -> pd.DataFrame:
    """In order of day, so that a period is a slice."""
    rows = rows.sort_values("day", kind="stable", ignore_index=True)
    return rows.assign(month=rows["day"].to_numpy().astype("datetime64[M]").astype("datetime64[ns]"))
