"""The figures that head a page, and the cautions that head the report."""

from collections.abc import Iterator

import pandas as pd

from uptower.reliability.availability import Kind, availability, availability_range
from uptower.reliability.doubts import is_in_doubt
from uptower.report.blocks import UNKNOWN, Figure, Figures, Section, money, number, percent, whole, words
from uptower.report.prices import priced_currency
from uptower.versions import Version
from uptower.versions.store import cautions_of, failed_analyses

_AVAILABILITIES: tuple[tuple[Kind, str], ...] = (
    ("operational", "of observed time, counting every stop"),
    ("technical", "counting faults and unclassified stops"),
)


def overview_section(version: Version) -> Section:
    months = version.table("turbine_months")
    made = months["energy_mwh"].sum(min_count=1)
    production = [Figure("Production", f"{number(made)} MWh", "where SCADA gives power")] if pd.notna(made) else []
    finding = f"The data covers {whole(months['observed_h'].sum())} turbine-hours of this period."
    return Section("overview", "The period in figures", finding, [Figures([*production, *headline_figures(version)])])


def headline_figures(version: Version) -> Iterator[Figure]:
    months = version.table("turbine_months")
    farm = availability(months)
    for kind, note in _AVAILABILITIES:
        if is_in_doubt(months):
            note += "; doubts allow {} to {}".format(*map(percent, availability_range(months, kind)))
        yield Figure(f"{words(kind)} availability", percent(farm[kind]), note)
    unknown_h = farm["lost_energy_unknown_h"]
    if unknown_h and unknown_h >= 0.999 * farm["down_h"]:
        yield Figure("Lost energy", UNKNOWN, "unknown for all downtime")
    else:
        rest = f"; unknown for {whole(unknown_h)} of {whole(farm['down_h'])} hours down" if unknown_h >= 0.5 else ""
        lost = farm["lost_energy_mwh"]
        amount = f"{number(lost)} MWh" if lost < 10_000 else f"{number(lost / 1000)} GWh"
        worth = money(priced_currency(version))(farm["lost_revenue"])
        yield Figure("Lost energy", amount, f"in stops, an estimate worth {worth}{rest}")


def cautions(version: Version) -> Iterator[str]:
    """What a reader must know before trusting any figure."""
    yield from cautions_of(version.manifest)
    for check in version.manifest["checks"]:
        if check["name"] in ("agrees_with_log", "mapped_task_types", "known_codes") and not check["passed"]:
            yield f"{'; '.join(finding.rstrip('.') for finding in check['findings'])}. {check['cure']}"
    for name, error in failed_analyses(version.manifest).items():
        yield f"The `{name}` analysis failed, so its results are missing, also from the work list: {error}"
