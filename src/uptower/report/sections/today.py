"""The first screen: the last 30 days, the state of each turbine, and how far to trust it all."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from uptower.books.account import WHOLE, Account
from uptower.books.ledger import Ledger
from uptower.reliability.availability import availability_range
from uptower.reliability.doubts import NOTABLE_SHARE, is_in_doubt
from uptower.report import charts
from uptower.report.blocks import FarmMap, Figure, Link, Pin, counted, percent, whole
from uptower.report.prices import assumed_price
from uptower.report.sections import headline
from uptower.report.sections.downtime import by_turbine_name
from uptower.report.sections.scorecard import scorecard_finding
from uptower.support.arrays import Floats
from uptower.support.conventions import NO_MEASUREMENTS
from uptower.support.positions import positions_km
from uptower.versions import Version

RECENT_DAYS, STALE_DAYS = 30, 2
STATES = {
    "Stopped": (charts.RED, "\N{BLACK SQUARE}"),
    "Alarm": (charts.ORANGE, "!"),
    "Urgent job": (charts.BLUE, "+"),
    "Held back": (charts.PINK, "\N{BLACK DOWN-POINTING TRIANGLE}"),
    "No recent data": (charts.GREY, "?"),
    "Decommissioned": (charts.GREY, "-"),
    "Running": (charts.GREEN, ""),
}


def recent_figures(recent: Account) -> Iterator[Figure]:
    totals, made, ran = recent.totals, recent.year_before("measured_h"), recent.year_before("observed_h")
    is_budgeted = np.isclose(totals["budgeted_energy_mwh"], totals["energy_mwh"])
    budget = _against(totals["energy_mwh"], totals["budget_mwh"], "budget") if is_budgeted else None
    before = made and _against(made.now["energy_mwh"], made.before["energy_mwh"], "a year before, like for like")
    yield from filter(None, [headline.production(recent, budget, before), headline.revenue(recent)])
    if totals["observed_h"] > 0:
        earlier = ran and f"{percent(ran.before['operational'])} the year before"
        yield headline.availability(recent, "operational", "Availability", earlier)
        is_known = totals["down_h"] and totals["lost_energy_unknown_h"] < 0.999 * totals["down_h"]
        yield headline.lost(recent, "Lost in stops") if is_known else headline.downtime(recent)


def _against(value: float, other: float, name: str) -> str | None:
    return f"{percent(abs(value / other - 1))} {'below' if value < other else 'above'} {name}" if other > 0 else None


def farm_map(version: Version) -> FarmMap:
    turbines = by_turbine_name(version.table("turbines"))
    places, states = positions_km(turbines), states_of(version, turbines)
    is_mapped = not np.isnan(places).any() and len(set(places)) == len(places)
    if not is_mapped:
        row, column = np.divmod(np.arange(len(turbines)), np.ceil(np.sqrt(2 * len(turbines))))
        places = column - 1j * row
    pins = map(Pin, turbines["turbine"], _spread(places.real), _spread(-places.imag), states)
    note = "North is up; not to scale." if is_mapped else "In order of name, since not every turbine has a position."
    return FarmMap(list(pins), {state: look for state, look in STATES.items() if state in states}, note)


def _spread(values: Floats) -> list[float]:
    return list(np.round(100 * (values - values.min()) / np.ptp(values), 1)) if np.ptp(values) else [50.0] * len(values)


def states_of(version: Version, turbines: pd.DataFrame) -> list[str]:
    def named(table: str, condition: str) -> set[str]:
        return set(version.table(table).query(condition)["turbine"]) if table in version.tables else set()

    is_current = turbines["observed_to"] > pd.Timestamp(version.manifest["as_of"]) - pd.Timedelta(days=STALE_DAYS)
    members = {
        "Decommissioned": named("turbines", "not is_in_service") if "is_in_service" in turbines else set(),
        "Stopped": named("open_work", "is_stopped"),
        "No recent data": set(turbines["turbine"][~is_current]),
        "Alarm": named("alarms", "state == 'standing'"),
        "Held back": named("running_losses", "is_standing"),
        "Urgent job": named("work_list", "is_urgent"),
    }
    return [
        next((state for state, names in members.items() if name in names), "Running") for name in turbines["turbine"]
    ]


def _doubt_note(account: Account) -> str:
    """It speaks of all that the cautions do."""
    totals, doubts = account.totals, account.doubts
    low, high = map(percent, availability_range(totals, "operational"))
    misreads, notable_h = doubts["is_probable_misread"].sum(), NOTABLE_SHARE * totals["observed_h"]
    overruled_h, gaps_h = doubts["overruled_h"].sum(), doubts["hours"][doubts["kind"].isin(NO_MEASUREMENTS)].sum()
    points = {
        f"{counted(misreads, 'figure')} may be misread": misreads,
        f"the whole record's availability may be anywhere from {low} to {high}": is_in_doubt(totals),
        f"the log was overruled for {whole(overruled_h)} h": overruled_h > notable_h,
        f"{whole(gaps_h)} h of SCADA are no measurement": gaps_h > notable_h,
        "the meter and the turbines have drifted apart": (doubts["kind"] == "meter_drift").any(),
    }
    if raised := [point for point, holds in points.items() if holds]:
        return f"The data raises {counted(len(doubts), 'doubt')}. Among them: {'; '.join(raised)}."
    if len(doubts):
        return f"The data raises {counted(len(doubts), 'doubt')}, none of which leaves the availability open."
    return "The data raises no doubt."


def trust_notes(ledger: Ledger) -> Iterator[Link]:
    version, record = ledger.version, Account(ledger, ledger.whole)
    yield Link(_doubt_note(record), "#doubts")
    if 0 < (share := record.coverage("measured_h")) < WHOLE:
        yield Link(
            f"Production is known for {headline.share_words(share)} of the whole record's turbine-hours.", "#energy"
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
