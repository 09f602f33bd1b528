"""Spans of the farm's local days, each with an address that keeps its meaning."""

from dataclasses import dataclass, replace
from typing import Self

import pandas as pd

DAY, YEAR = pd.Timedelta(days=1), pd.DateOffset(years=1)


@dataclass(frozen=True)
class Period:
    """From the day `first` to the one before `next`. One that `is_to_date` ends with the data, and not with the calendar,
    so that the time outside the data does not count against its coverage."""

    first: pd.Timestamp
    next: pd.Timestamp
    address: str = ""
    title: str = ""
    is_to_date: bool = False

    @classmethod
    def of(cls, calendar: pd.Period) -> Self:
        """A month, a quarter or a year."""
        address, title = {"M": ("%Y-%m", "%B %Y"), "Q": ("%Y-Q%q", "Q%q %Y"), "Y": ("%Y", "%Y")}[calendar.freqstr[0]]
        return cls(calendar.start_time, (calendar + 1).start_time, calendar.strftime(address), calendar.strftime(title))

    @classmethod
    def month(cls, name: str) -> Self:
        return cls.of(pd.Period(name, "M"))

    @classmethod
    def contract_year(cls, first: pd.Timestamp) -> Self:
        return cls(first, first + YEAR, f"year-from-{first:%Y-%m-%d}", f"The year from {first.day} {first:%b %Y}")

    @property
    def last(self) -> pd.Timestamp:
        return self.next - DAY

    def year_to_date(self) -> Self:
        return replace(self, first=self.last.replace(month=1, day=1), address="", title=f"{self.last.year} to date")

    def times(self, zone: str) -> tuple[pd.Timestamp, pd.Timestamp]:
        return start_of(self.first, zone), start_of(self.next, zone)


def start_of(day: pd.Timestamp, zone: str) -> pd.Timestamp:
    return day.tz_localize(zone, nonexistent="shift_forward", ambiguous=True)


def local_days(times: pd.Series, zone: str) -> pd.Series:
    return times.dt.tz_convert(zone).dt.tz_localize(None).dt.normalize()
