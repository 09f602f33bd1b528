"""The first screen: the last 30 days, the state of each turbine, and how far to trust it all."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from uptower.reliability.availability import availability_range
from uptower.reliability.doubts import is_in_doubt
from uptower.report import charts
from uptower.report.blocks import FarmMap, Figure, Link, Pin, counted, money, number, percent, whole
from uptower.report.prices import assumed_price, priced_currency, rests_on_assumed_price
from uptower.report.sections.downtime import by_turbine_name
from uptower.report.sections.scorecard import scorecard_finding
from uptower.support.arrays import Floats
from uptower.support.positions import positions_km
from uptower.versions import Version

RECENT_DAYS, STALE_DAYS = 30, 2
COMPARABLE = 0.05
"""Production is compared with the year before only if their hours of data differ by less."""
STATES = {
    "Stopped": (charts.RED, "\N{BLACK SQUARE}"),
    "Alarm": (charts.ORANGE, "!"),
    "Held back": (charts.PINK, "\N{BLACK DOWN-POINTING TRIANGLE}"),
    "No recent data": (charts.GREY, "?"),
    "Decommissioned": (charts.GREY, "-"),
    "Running": (charts.GREEN, ""),
}


def recent_days(version: Version, years_ago: int = 0) -> pd.DataFrame:
    days = version.table("farm_days")
    dates = pd.to_datetime(days["day"])
    last = dates.max() - pd.DateOffset(years=years_ago)
    return days[dates.between(last - pd.Timedelta(days=RECENT_DAYS), last, inclusive="right")].sort_values("day")


def recent_figures(version: Version) -> Iterator[Figure]:
    now, before = (recent_days(version, years).sum(numeric_only=True, min_count=1) for years in (0, 1))
    amount = money(priced_currency(version))
    if pd.notna(now["energy_mwh"]):
        is_alike = abs(before["accounted_h"] - now["accounted_h"]) < COMPARABLE * now["accounted_h"]
        has_budget = recent_days(version).dropna(subset="energy_mwh")["budget_mwh"].notna().all()
        budget = _against(now["energy_mwh"], now["budget_mwh"], "budget") if has_budget else None
        made, earned = (
            _against(now[name], before[name], "the year before") if is_alike else None
            for name in ("energy_mwh", "revenue")
        )
        yield Figure("Production", f"{number(now['energy_mwh'])} MWh", "; ".join(filter(None, [budget, made])))
        notes = [earned, "at an assumed price" if rests_on_assumed_price(version) else None]
        revenue = money(version.manifest["settings"]["currency"])(now["revenue"])
        yield Figure("Revenue", revenue, "; ".join(filter(None, notes)))
    if now["observed_h"] > 0:
        recent, earlier = (1 - days["down_h"] / days["observed_h"] for days in (now, before))
        note = f"; {percent(earlier)} the year before" if pd.notna(earlier) else ""
        yield Figure("Availability", percent(recent), f"counting every stop{note}")
        yield _lost(now, amount(now["lost_revenue"]))


def _against(value: float, other: float, name: str) -> str | None:
    return f"{percent(abs(value / other - 1))} {'below' if value < other else 'above'} {name}" if other > 0 else None


def _lost(now: pd.Series, worth: str) -> Figure:
    unknown_h, down_h = now["lost_energy_unknown_h"], now["down_h"]
    if not down_h or unknown_h >= 0.999 * down_h:
        return Figure(
            "Downtime", f"{number(down_h)} h", "its lost energy is unknown" if down_h else "no turbine stopped"
        )
    rest = f"; unknown for {whole(unknown_h)} of them" * bool(unknown_h >= 0.5)
    return Figure(
        "Lost in stops", f"{number(now['lost_energy_mwh'])} MWh", f"worth {worth}, in {whole(down_h)} hours down{rest}"
    )


def farm_map(version: Version) -> FarmMap:
    turbines = by_turbine_name(version.table("turbines"))
    places, states = positions_km(turbines), _states(version, turbines)
    is_mapped = not np.isnan(places).any() and len(set(places)) == len(places)
    if not is_mapped:
        row, column = np.divmod(np.arange(len(turbines)), np.ceil(np.sqrt(2 * len(turbines))))
        places = column - 1j * row
    pins = map(Pin, turbines["turbine"], _spread(places.real), _spread(-places.imag), states)
    note = "North is up; not to scale." if is_mapped else "In order of name, since not every turbine has a position."
    return FarmMap(list(pins), {state: look for state, look in STATES.items() if state in states}, note)


def _spread(values: Floats) -> list[float]:
    return list(np.round(100 * (values - values.min()) / np.ptp(values), 1)) if np.ptp(values) else [50.0] * len(values)


def _states(version: Version, turbines: pd.DataFrame) -> list[str]:
    def named(table: str, condition: str) -> set[str]:
        return set(version.table(table).query(condition)["turbine"]) if table in version.tables else set()

    is_current = turbines["observed_to"] > pd.Timestamp(version.manifest["as_of"]) - pd.Timedelta(days=STALE_DAYS)
    members = {
        "Decommissioned": named("turbines", "not is_in_service") if "is_in_service" in turbines else set(),
        "Stopped": named("open_work", "is_stopped"),
        "No recent data": set(turbines["turbine"][~is_current]),
        "Alarm": named("alarms", "ended_at.isna()"),
        "Held back": named("running_losses", "is_standing"),
    }
    return [
        next((state for state, names in members.items() if name in names), "Running") for name in turbines["turbine"]
    ]


def trust_notes(version: Version) -> Iterator[Link]:
    months, doubts = version.table("turbine_months"), len(version.table("doubts"))
    if is_in_doubt(months):
        low, high = map(percent, availability_range(months, "operational"))
        yield Link(
            f"Sources that disagree put the whole record's availability anywhere from {low} to {high}.", "#doubts"
        )
    else:
        yield Link(
            f"The data raises {counted(doubts, 'doubt')}, none of which leaves the availability open."
            if doubts
            else "The data raises no doubt.",
            "#doubts",
        )
    if (price := assumed_price(version)) is not None:
        yield Link(
            f"Where no price is given, money rests on an assumed {price:g} a MWh. Set price_per_mwh in farm.yml.",
            "#energy",
        )
    if finding := scorecard_finding(version):
        yield Link(finding, "#scorecard")
    if skipped := len(version.manifest["skipped"]):
        yield Link(f"{counted(skipped, 'result')} could not be given from this data.", "#skipped")
