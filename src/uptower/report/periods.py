"""A version as seen over some months, so that the same sections can speak of any period."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from uptower.versions import Version

MOST_YEARS = 5
_BY_MONTH = ("unpriced_months", "turbine_months", "time_allocation", "energy_balance", "energy_losses", "budget_months")
_BY_SPAN = ("downtime_catalogue", "running_losses")
_SUMS = ["duration_h", "lost_energy_mwh", "lost_energy_unknown_h", "lost_revenue"]


@dataclass(frozen=True)
class Period(Version):
    """Monthly tables are cut to it. A stop or a loss is in it, whole, if any part of it is."""

    name_in_address: str = "all"
    title: str = "All the data"
    months: pd.PeriodIndex | None = None
    read: dict[str, pd.DataFrame] = field(default_factory=dict, compare=False)
    """Whole tables, which the periods of one version share."""

    def table(self, name: str, filters: list[tuple[str, str, Any]] | None = None) -> pd.DataFrame:
        if filters or name not in (*_BY_MONTH, *_BY_SPAN):
            return (
                self._causes()
                if name == "downtime_causes" and self.months is not None
                else super().table(name, filters)
            )
        if name not in self.read:
            self.read[name] = super().table(name)
        table = self.read[name]
        if self.months is None:
            return table.copy()
        first, last = self.months[0].start_time, (self.months[-1] + 1).start_time
        if name in _BY_MONTH:
            return table[pd.to_datetime(table["month"]).between(first, last, inclusive="left")].copy()
        starts, ends = (
            table[column].dt.tz_convert(zone_of(self)).dt.tz_localize(None) for column in ("started_at", "ended_at")
        )
        return table[(starts < last) & (ends > first)].copy()

    def _causes(self) -> pd.DataFrame:
        stops = self.table("downtime_catalogue").groupby(["iec_category", "code", "message"], dropna=False)
        return stops[_SUMS].sum(min_count=1).assign(events=stops.size()).reset_index()


def is_whole(version: Version) -> bool:
    return not isinstance(version, Period) or version.months is None


def zone_of(version: Version) -> str:
    return str(version.manifest["settings"]["timezone"])


def months_of(version: Version) -> pd.PeriodIndex:
    """Those with observed time."""
    observed = version.table("turbine_months").query("observed_h > 0")
    return pd.PeriodIndex(pd.to_datetime(observed["month"]), freq="M").unique().sort_values()


def periods_of(version: Version) -> Iterator[Period]:
    """All the data, the last two months, the last twelve and the latest years, each only if it is not an earlier one."""
    whole, months = Period(version.path), months_of(version)
    yield whole
    choices = [(str(month), month.strftime("%B %Y"), months == month) for month in months[:-3:-1]]
    choices += [("12-months", "The last 12 months", months > last - 12) for last in months[-1:]]
    choices += [(str(year), str(year), months.year == year) for year in months.year.unique()[: -MOST_YEARS - 1 : -1]]
    seen = {tuple(months)}
    for name, title, is_in in choices:
        if (period_months := tuple(months[is_in])) not in seen:
            seen.add(period_months)
            yield Period(version.path, name, title, months[is_in], whole.read)
