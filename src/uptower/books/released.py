"""The tables by day, for a version from before there were any. It holds months, so each row is dated to its month's first
day, and only whole months can be asked of it. What it did not work out is empty.
"""

import pandas as pd

from uptower.books.periods import local_days, start_of
from uptower.farm.output_contracts import RUNNING_LOSSES
from uptower.versions import Version

_HOUR, _MONTH = pd.Timedelta(hours=1), pd.DateOffset(months=1)
_LOSSES = ["lost_energy_mwh", "lost_revenue"]


def by_month(version: Version, name: str) -> pd.DataFrame:
    builders = {"turbine_days": _turbines, "stop_days": _stops, "work_days": _work, "contract_days": _contracts}
    builders |= {"loss_days": _losses}
    return builders[name](version) if name in builders else pd.DataFrame()


def _table(version: Version, name: str) -> pd.DataFrame | None:
    return version.table(name) if name in version.tables else None


def _turbines(version: Version) -> pd.DataFrame:
    months, price = version.table("turbine_months"), version.manifest["settings"]["price_per_mwh"]
    has_energy = months["availability_energy_operational"].notna()
    measured_h = (
        months.get("metered_up_h", months["observed_h"].where(has_energy) - months["down_h"]) + months["down_h"]
    )
    months = months.assign(
        has_energy_availability=has_energy,
        measured_h=measured_h.fillna(0),
        revenue=months.get("revenue", months["energy_mwh"] * price),
        lost_revenue=months.get("lost_revenue", months["lost_energy_mwh"] * price),
        **{name: months.get(name, 0.0) for name in ("maybe_up_h", "maybe_down_h")},
    )
    if (balance := _table(version, "energy_balance")) is not None:
        months = months.merge(balance.drop(columns=["energy_mwh", "downtime_mwh"]), "left", ["turbine", "month"])
    if (budget := _table(version, "budget_months")) is not None:
        farm = budget.set_index("month").reindex(months["month"]).set_axis(months.index)
        share = months["measured_h"] / months.groupby("month")["measured_h"].transform("sum")
        months["budget_mwh"] = share * (farm["energy_mwh"] - farm["gap_mwh"])
        months["budget_potential_mwh"] = months["budget_mwh"] / farm["budget_availability"].fillna(1)
        months["budget_revenue"] = share * (farm["revenue"] - farm["gap_revenue"])
    return months.rename(columns={"month": "day"})


def _losses(version: Version) -> pd.DataFrame:
    losses = _table(version, "energy_losses")
    return (
        pd.DataFrame()
        if losses is None
        else losses[losses["loss"].isin(RUNNING_LOSSES)].rename(columns={"month": "day"})
    )


def _cut_at_months(spans: pd.DataFrame, zone: str) -> pd.DataFrame:
    """Each piece has its `day`, and its hours in `duration_h`."""
    first, last = (local_days(spans[name], zone).dt.to_period("M") for name in ("started_at", "ended_at"))
    months = [list(pd.period_range(one, other).start_time) for one, other in zip(first, last, strict=True)]
    pieces = spans.assign(day=pd.Series(months, spans.index, object)).explode("day", ignore_index=True)
    starts, ends = (
        pd.to_datetime(pieces["day"].map(lambda day, shift=shift: start_of(day + shift * _MONTH, zone)), utc=True)
        for shift in (0, 1)
    )
    started, ended = pieces["started_at"].clip(lower=starts), pieces["ended_at"].clip(upper=ends)
    is_whole = (started == pieces["started_at"]) & (ended == pieces["ended_at"])
    pieces = pieces.assign(started_at=started, ended_at=ended, duration_h=(ended - started) / _HOUR, is_whole=is_whole)
    return pieces[is_whole | (ended > started)]


def _stops(version: Version) -> pd.DataFrame:
    """How a stop's loss fell on either side of a month's end is not known."""
    pieces = _cut_at_months(version.table("downtime_catalogue"), version.manifest["settings"]["timezone"])
    return pieces.assign(**{name: pieces[name].where(pieces["is_whole"]) for name in _LOSSES if name in pieces})


def _work(version: Version) -> pd.DataFrame:
    visits = version.table("visits").dropna(subset="event_id")
    start, is_timed = visits["started_at"].fillna(visits["ended_at"]), visits["duration_h"].notna()
    visits = visits.assign(started_at=start, ended_at=visits["ended_at"].where(is_timed, start), is_timed=is_timed)
    pieces = _cut_at_months(visits, version.manifest["settings"]["timezone"])
    work = version.table("downtime_catalogue")[["event_id", "maintenance_type", "procedure"]]
    is_timed = pieces["is_timed"] & (pieces["evidence"] != "work_orders")  # an order may stay open long after its work
    return pieces.assign(active_repair_h=pieces["duration_h"].where(is_timed)).merge(work, on="event_id")


def _contracts(version: Version) -> pd.DataFrame:
    """A year's last month has the year's own row. An earlier one has its hours so far, and no compensation."""
    if (periods := _table(version, "contract_availability")) is None or periods.empty:
        return pd.DataFrame()
    periods = periods.astype({"period_start": "datetime64[ns]", "period_end": "datetime64[ns]"})
    years = periods.query("period == 'year'").rename(columns={"period_start": "year_start"}).sort_values("year_start")
    months = pd.merge_asof(
        periods.query("period == 'month'").sort_values("period_start"),
        years[["contract", "year_start"]],
        left_on="period_start",
        right_on="year_start",
        by="contract",
    )
    hours = ["available_h", "down_h", "left_out_h", "unclassified_h", "doubtful_h"]
    months["due_h"] = months[hours[:3]].sum(axis=1) / months["coverage"]
    so_far = months.groupby(["contract", "year_start"])[[*hours, "due_h"]].cumsum()
    to_date = months[["contract", "year_start", "period_end", "basis", "guarantee"]].join(so_far)
    by_time = so_far["available_h"] / (so_far["available_h"] + so_far["down_h"])
    days = (months["period_end"] - months["period_start"]).dt.days.groupby([months["contract"], months["year_start"]])
    to_date = to_date.assign(
        availability=by_time.where(months["basis"] == "time"),
        coverage=so_far[hours[:3]].sum(axis=1)
        / so_far["due_h"]
        * days.cumsum()
        / (months["period_end"] - months["year_start"]).dt.days,
        is_complete=False,
    )
    rows = pd.concat([to_date, years]).drop_duplicates(["contract", "period_end"], keep="last")
    return rows.assign(day=rows["period_end"] - pd.Timedelta(days=1))
