"""The figures that head a page, each with the share of the farm that it covers, and the cautions beside them."""

from collections.abc import Iterator

import pandas as pd

from uptower.books.account import WHOLE, Account
from uptower.reliability.availability import Kind, availability_range
from uptower.reliability.doubts import is_in_doubt
from uptower.report.blocks import (
    UNKNOWN,
    Figure,
    Figures,
    Section,
    Text,
    counted,
    day,
    days,
    money,
    number,
    percent,
    whole,
    words,
)
from uptower.report.prices import price_words, priced_currency
from uptower.versions import Version
from uptower.versions.store import cautions_of, failed_analyses

LEAST_UNKNOWN_H = 0.5
_COUNTING: dict[Kind, str] = {
    "operational": "of observed time, counting every stop",
    "technical": "counting faults and unclassified stops",
}


def _joined(*notes: str | None) -> str:
    return "; ".join(filter(None, notes))


def share_words(share: float) -> str:
    return percent(share, 0 if 0.1 <= share < WHOLE - 0.005 else 1)


def _covering(account: Account, hours: str) -> str | None:
    whose = "the farm's" if account.turbines is None else "its"
    share = account.coverage(hours)
    return f"covers {share_words(share)} of {whose} time" if share < WHOLE else None


def production(account: Account, *notes: str | None) -> Figure | None:
    if pd.isna(made := account.totals["energy_mwh"]):
        return None
    return Figure(
        "Production", f"{number(made)} MWh", _joined("at the turbines", _covering(account, "measured_h"), *notes)
    )


def revenue(account: Account) -> Figure | None:
    if pd.isna(account.revenue):
        return None
    covers, currency = account.meter["covers"], account.ledger.version.manifest["settings"]["currency"]
    if covers >= WHOLE:
        note = f"the meter's energy {price_words(account)}"
    else:
        metered = f"by the meter for {share_words(covers)} of the time" if covers else None
        measured = _covering(account, "measured_h")
        note = _joined(price_words(account), metered, f"SCADA {measured}" if measured and metered else measured)
    return Figure("Revenue", money(currency)(account.revenue), note)


def availability(account: Account, kind: Kind, label: str, *notes: str | None) -> Figure:
    totals = account.totals
    doubt = (
        "doubts allow {} to {}".format(*map(percent, availability_range(totals, kind))) if is_in_doubt(totals) else None
    )
    covering = _covering(account, "observed_h") if kind == "operational" else None
    return Figure(label, percent(totals[kind]), _joined(_COUNTING[kind], covering, doubt, *notes))


def downtime(account: Account) -> Figure:
    return Figure("Downtime", f"{number(account.totals['down_h'], 1)} h", f"in {counted(len(account.stops), 'stop')}")


def lost(account: Account, label: str) -> Figure:
    totals = account.totals
    down_h, unknown_h = totals["down_h"], totals["lost_energy_unknown_h"]
    if pd.isna(totals["lost_energy_mwh"]) or (down_h and unknown_h >= 0.999 * down_h):
        return Figure(label, UNKNOWN, f"unknown for all {whole(down_h)} hours down")
    rest = f"unknown for {whole(unknown_h)} of them" if unknown_h >= LEAST_UNKNOWN_H else None
    worth = money(priced_currency(account))(totals["lost_revenue"])
    note = _joined(
        f"an estimate worth {worth}, for {counted(round(down_h), 'hour') if down_h >= 0.5 else 'under an hour'} down",
        rest,
    )
    return Figure(label, f"{number(totals['lost_energy_mwh'])} MWh", note)


def period_figures(account: Account) -> Figures:
    kinds = [availability(account, kind, f"{words(kind)} availability") for kind in _COUNTING]
    return Figures(list(filter(None, [production(account), revenue(account), *kinds, lost(account, "Lost energy")])))


def overview_section(account: Account) -> Section:
    period, observed_h = account.period, account.totals["observed_h"]
    span = days(period.first, period.last)
    if not observed_h:
        return Section("overview", period.title, f"The data covers none of the time from {span}.")
    finding = f"From {span}, the data covers {whole(observed_h)} turbine-hours: {share_words(account.coverage())} of the time."
    notes = [Text(caution, is_warning=True) for caution in doubt_cautions(account)]
    return Section("overview", period.title, finding, [period_figures(account), *notes])


def period_cautions(account: Account) -> Iterator[str]:
    """What whoever signs for the period must know. Nothing in them comes from after it."""
    totals = account.totals
    if account.is_unfinished:
        yield f"The data ends on {day(account.ledger.whole.last)}, before the month does."
    if account.coverage() < WHOLE:
        yield f"The data covers {share_words(account.coverage())} of this month's turbine-hours."
    if 0 < totals["measured_h"] < WHOLE * totals["observed_h"]:
        yield f"Production is known for {share_words(account.coverage('measured_h'))} of this month's turbine-hours."
    if totals["lost_energy_unknown_h"] >= LEAST_UNKNOWN_H:
        yield f"Lost energy is unknown for {whole(totals['lost_energy_unknown_h'])} of {whole(totals['down_h'])} hours down."
    if is_in_doubt(totals):
        yield "Sources that disagree put the availability anywhere from {} to {}.".format(
            *map(percent, availability_range(totals, "operational"))
        )
    yield from doubt_cautions(account)
    yield from _failed_checks(account.ledger.version)


def doubt_cautions(account: Account) -> Iterator[str]:
    doubts = account.doubts
    for _, of_kind in doubts[doubts["is_probable_misread"].eq(True)].groupby("kind"):
        turbine, finding = of_kind.iloc[0][["turbine", "finding"]]
        yield f"Probable misread{f' of {turbine}' * isinstance(turbine, str)}. {finding}"
    if (doubts["kind"] == "meter_drift").any():
        yield "The meter and the turbines have drifted apart, so the revenue or the production may be wrong."


def _failed_checks(version: Version) -> Iterator[str]:
    for check in version.manifest["checks"]:
        if check["name"] in ("agrees_with_log", "mapped_task_types", "known_codes") and not check["passed"]:
            yield f"{'; '.join(finding.rstrip('.') for finding in check['findings'])}. {check['cure']}"


def cautions(version: Version) -> Iterator[str]:
    """What a reader must know before trusting any figure."""
    yield from cautions_of(version.manifest)
    yield from _failed_checks(version)
    for name, error in failed_analyses(version.manifest).items():
        yield f"The `{name}` analysis failed, so its results are missing, also from the work list: {error}"
