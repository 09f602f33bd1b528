"""Turns the replays into weekly records, with and without night shifts."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from uptower.farm.night_shifts import NightShifts
from uptower.night_shifts.replay import Place, Repair, travel_hours, with_nights, without_nights
from uptower.support.arrays import Floats
from uptower.support.positions import positions_km
from uptower.support.reuse import Values, reused
from uptower.support.weather_windows import Calendar

MEASURES = ("lost_production", "unavailability")
THIRDS = ("low", "middle", "high")
LEAST_COVER = 0.8
_HOUR = pd.Timedelta(hours=1)


@dataclass(frozen=True)
class ReplayedFarm:
    """What the replay needs of a farm. Times are UTC.

    `hours`, by every hour: wave_height_m, potential_share. `turbines`, by name: rated_power_kw, latitude, longitude,
    distance_to_port_km, failure_rate. `visits`: as the table `repair_visits`. `records`: turbine, started_at,
    ended_at, technical_up_h, technical_down_h and technical_loss_mwh, by week.
    """

    timezone: str
    hours: pd.DataFrame
    turbines: pd.DataFrame
    visits: pd.DataFrame
    records: pd.DataFrame


@dataclass(frozen=True)
class Weeks:
    """The measures are MWh lost per MW, and technical unavailability.

    `by_day` is by week and measure. `saved` is by crew, week and measure, and `saved_by_third` by week, measure and
    failure-rate third, for the largest crew and as parts of its `saved`. `nights_worked` is by crew and week.
    """

    started_at: pd.DatetimeIndex
    month: NDArray[np.int64]
    crews: list[int]
    by_day: Floats
    saved: Floats
    saved_by_third: Floats
    third_shares: Floats
    nights_worked: Floats
    night_months: list[int]
    hours_without_waves: int


def kept_weeks(key: object, replay: Callable[[], Weeks]) -> Weeks:
    def as_values() -> Values:
        weeks = replay()
        return vars(weeks) | {"started_at": weeks.started_at.to_numpy()}

    values = reused(key, as_values)
    return Weeks(**values | {"started_at": pd.DatetimeIndex(values["started_at"])})


def replay_weeks(site: ReplayedFarm, settings: NightShifts) -> Weeks:
    """Weeks with under 80% of their waves, potential power or turbine-hours known are left out, as are those in which
    a turbine's loss is unknown."""
    origin, turbines, crews = site.hours.index[0], site.turbines, sorted(set(settings.crews))
    distance_km = turbines["distance_to_port_km"].astype(float)
    calendar = Calendar.of(site.hours["wave_height_m"], site.timezone, settings, travel_hours(turbines, settings))
    real = _repairs(site.visits, origin)
    months = {
        (origin + _HOUR * visit[0]).month for repair in real for visit in repair.visits if calendar.is_by_night(visit)
    }
    night_months = sorted(months if settings.months is None else settings.months)
    by_day = [without_nights(repair, calendar) if _touches(repair, origin, night_months) else repair for repair in real]

    capacity_mw = site.records["turbine"].map(turbines["rated_power_kw"]) / 1000
    hours = site.records["technical_up_h"] + site.records["technical_down_h"]
    weeks = (
        site.records.assign(
            hours=hours, mw=capacity_mw * hours / 168, unpriced=site.records["technical_loss_mwh"].isna()
        )
        .groupby(["started_at", "ended_at"])
        .sum(numeric_only=True)
        .reset_index()
    )
    opens, closes = (((weeks[name] - origin) / _HOUR).to_numpy() for name in ("started_at", "ended_at"))

    def total_until(hourly: pd.Series, times: Floats) -> Floats:
        return np.interp(
            times, np.arange(len(hourly) + 1), np.concatenate([[0], np.cumsum(hourly.fillna(0).to_numpy(float))])
        )

    known = [
        (total_until(site.hours[name].notna(), closes) - total_until(site.hours[name].notna(), opens)) / 168
        for name in ("wave_height_m", "potential_share")
    ]
    is_used = (np.minimum(*known) >= LEAST_COVER) & (weeks["hours"] >= LEAST_COVER * weeks["hours"].median()).to_numpy()
    is_used &= weeks["unpriced"].to_numpy() == 0
    weeks, opens, closes = weeks[is_used], opens[is_used], closes[is_used]
    sizes = weeks[["mw", "hours"]].to_numpy()

    third = pd.Series(
        np.argsort(np.argsort(turbines["failure_rate"].to_numpy(), kind="stable")) * 3 // len(turbines), turbines.index
    )
    own_mw, own_third = (
        values[[repair.turbine for repair in real]].to_numpy() for values in (turbines["rated_power_kw"] / 1000, third)
    )

    def between(earlier: Sequence[float], later: Sequence[float]) -> Floats:
        """By week, measure and third: the downtime between two sets of restarts, priced at those hours' potential."""
        starts, ends = (np.clip(np.array(times, float)[:, None], opens, closes) for times in (earlier, later))
        energy = (
            total_until(site.hours["potential_share"], ends) - total_until(site.hours["potential_share"], starts)
        ) * own_mw[:, None]
        return np.asarray(np.stack([energy.T, (ends - starts).T], axis=1) @ np.eye(3)[own_third] / sizes[..., None])

    positions = np.nan_to_num(positions_km(turbines))
    places = {
        name: Place(*place) for name, *place in zip(turbines.index, distance_km.fillna(0), positions, strict=True)
    }
    restarts, saved, worked = [repair.restarted for repair in by_day], [], []
    for crew in crews:
        earlier, sailed = with_nights(by_day, calendar, crew, places, settings.replay == "thesis")
        saved.append(between(earlier, restarts))
        worked.append(
            np.subtract(*(np.searchsorted([night.opens for night in sailed], edge) for edge in (closes, opens)))
        )
    recorded = weeks[["technical_loss_mwh", "technical_down_h"]].to_numpy() / sizes
    own_nights = between([repair.restarted for repair in real], restarts).sum(axis=2)
    return Weeks(
        started_at=pd.DatetimeIndex(weeks["started_at"]),
        month=(weeks["started_at"] + 84 * _HOUR).dt.month.to_numpy(np.int64) - 1,
        crews=crews,
        by_day=recorded + own_nights,
        saved=np.sum(saved, axis=3),
        saved_by_third=saved[-1],
        third_shares=np.bincount(third, turbines["rated_power_kw"], 3) / turbines["rated_power_kw"].sum(),
        nights_worked=np.array(worked, float),
        night_months=night_months,
        hours_without_waves=int(site.hours["wave_height_m"].isna().sum()),
    )


def _touches(repair: Repair, origin: pd.Timestamp, months: list[int]) -> bool:
    return bool(months) and any(
        (origin + _HOUR * time).month in months for start, _ in repair.visits for time in (start - 12, start)
    )


def _repairs(visits: pd.DataFrame, origin: pd.Timestamp) -> list[Repair]:
    times = {name: (visits[name] - origin) / _HOUR for name in ("failed_at", "restarted_at", "work_from", "work_to")}
    repairs: dict[int, Repair] = {}
    for row in (
        visits.assign(**times, technicians=visits["technicians"].astype(float).fillna(2))
        .sort_values(["event_id", "work_from"])
        .itertuples()
    ):
        before = repairs.get(row.event_id, Repair(row.turbine, row.failed_at, row.restarted_at, (), 1))
        team = max(before.technicians, round(row.technicians))
        repairs[row.event_id] = Repair(
            row.turbine, row.failed_at, row.restarted_at, (*before.visits, (row.work_from, row.work_to)), team
        )
    return list(repairs.values())
