"""How a period's figures have moved from one version to another, and why."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from uptower.books.account import Account

NOTABLE_SHARE = 0.01
"""Estimates rest on curves that every new day moves a little. A smaller change in one is no news."""


_IN_THE_YEAR_TO_DATE = (
    "Production",
    "Export",
    "Revenue",
    "Downtime",
    "Availability",
    "Technical avail",
    "Lost in stops (MWh",
)


class Signed(NamedTuple):
    """A figure that a report is signed for, with the digits to which it is written."""

    value: float | None
    decimals: int
    is_estimate: bool = False


class Movement(NamedTuple):
    name: str
    before: float | None
    after: float | None
    decimals: int
    is_notable: bool

    @property
    def change(self) -> float | None:
        return None if self.before is None or self.after is None else self.after - self.before

    @property
    def text(self) -> str:
        before, after = (
            "not known" if one is None else f"{one:z,.{self.decimals}f}" for one in (self.before, self.after)
        )
        return f"{self.name}: {before} -> {after}" + (
            "" if self.change is None else f" ({self.change:+,.{self.decimals}f})"
        )


def signed_figures(account: Account) -> dict[str, Signed]:
    totals, currency = account.totals, account.ledger.version.manifest["settings"]["currency"]
    money = f" ({currency})" * bool(currency)
    figures = {
        "Observed time (h)": Signed(totals["observed_h"], 1),
        "Downtime (h)": Signed(totals["down_h"], 1),
        "Availability (%)": Signed(100 * totals["operational"], 2),
        "Technical availability (%)": Signed(100 * totals["technical"], 2),
        "Production (MWh)": Signed(totals["energy_mwh"], 1),
        "Export at the meter (MWh)": Signed(account.meter["exported_mwh"], 1),
        "Electrical loss (MWh)": Signed(account.meter["electrical_loss_mwh"], 1, is_estimate=True),
        f"Revenue{money}": Signed(account.revenue, 0),
        "Gap to budget (MWh)": Signed(totals["gap_mwh"], 1, is_estimate=True),
        "Lost in stops (MWh)": Signed(totals["lost_energy_mwh"], 1, is_estimate=True),
        f"Lost in stops{money or ' (money)'}": Signed(totals["lost_revenue"], 0, is_estimate=True),
        **{
            f"Lost to {loss} (MWh)": Signed(totals[f"{loss}_mwh"], 1, is_estimate=True)
            for loss in account.ledger.running_losses
        },
    }
    for category in account.stopped("iec_category").itertuples():
        figures[f"{category.iec_category.replace('_', ' ').capitalize()} (h)"] = Signed(category.duration_h, 1)
    for year in account.standings.itertuples():
        name, is_estimate = f"{year.contract}, year from {year.year_start:%Y-%m-%d}", year.basis == "energy"
        figures[f"{name}, availability (%)"] = Signed(100 * year.availability, 2)
        figures[f"{name}, compensation{money}"] = Signed(year.compensation, 0, is_estimate)
    known = {name: one for name, one in figures.items() if pd.notna(one.value)}
    return {name: one._replace(value=float(one.value or 0)) for name, one in known.items()}


def month_figures(month: Account) -> dict[str, Signed]:
    """Its report has the year to date too. A small move in that is an earlier month's, and no news for this one."""
    so_far = signed_figures(Account(month.ledger, month.period.year_to_date()))
    return signed_figures(month) | {
        f"Year to date: {name[0].lower()}{name[1:]}": figure._replace(is_estimate=True)
        for name, figure in so_far.items()
        if name.startswith(_IN_THE_YEAR_TO_DATE)
    }


def movements(before: Mapping[str, Signed], after: Mapping[str, Signed]) -> list[Movement]:
    """Those that show in the digits that are written. Hours that are not there are none."""
    found = []
    for name, figure in {**after, **before}.items():
        absent = Signed(0.0 if name.endswith("(h)") else None, figure.decimals)
        old, new = (side.get(name, absent).value for side in (before, after))
        if old is None or new is None:
            found.append(Movement(name, old, new, figure.decimals, True))
        elif abs(new - old) >= 0.5 * 10**-figure.decimals:
            is_slight = figure.is_estimate and math.isclose(old, new, rel_tol=NOTABLE_SHARE, abs_tol=1)
            found.append(Movement(name, old, new, figure.decimals, not is_slight))
    return found


def changed_stops(before: Account, after: Account) -> pd.DataFrame:
    """The stops whose hours in some category differ, with `before_h` and `after_h`. One that moved is there twice."""

    def hours(account: Account) -> pd.Series:
        parts = account.stopped("event_id", "iec_category").merge(account.stops[["event_id", "turbine", "started_at"]])
        return parts.set_index(["turbine", "started_at", "iec_category"])["duration_h"]

    both = pd.DataFrame({"before_h": hours(before), "after_h": hours(after)}).fillna(0)
    moved_h = (both["after_h"] - both["before_h"]).abs().round(2)
    return both.loc[moved_h[moved_h > 0].sort_values(ascending=False, kind="stable").index].reset_index()


def changed_reallocations(before: Account, after: Account) -> Iterator[tuple[bool, pd.Series]]:
    """Each with whether it is new, and else withdrawn."""
    keys = ["turbine", "started_at", "iec_category", "reallocated_h"]
    for is_new, one, other in ((True, after, before), (False, before, after)):
        known = set(other.reallocations[keys].round(2).itertuples(index=False))
        rows = one.reallocations.round({"reallocated_h": 2})
        yield from ((is_new, row) for _, row in rows.iterrows() if tuple(row[keys]) not in known)
