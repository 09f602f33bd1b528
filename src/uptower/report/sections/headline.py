"""The first screen."""

from collections.abc import Iterator

from uptower.reliability.availability import Kind, availability, availability_range
from uptower.reliability.doubts import is_in_doubt
from uptower.report.blocks import UNKNOWN, Figure, interval, money, number, percent, whole, words
from uptower.report.sections.failures import chosen_rate
from uptower.report.sections.sampler import convergence_warning
from uptower.versions import Version
from uptower.versions.store import cautions_of, failed_analyses

_AVAILABILITIES: tuple[tuple[Kind, str], ...] = (
    ("operational", "of observed time, counting every stop"),
    ("technical", "counting faults and unclassified stops"),
)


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
        worth = money(version.manifest["settings"]["currency"])(farm["lost_revenue"])
        yield Figure("Lost energy", amount, f"in stops, an estimate worth {worth}{rest}")
    if (rate := chosen_rate(version)) is not None:
        note = f"{interval(rate.low, rate.high)}, as `{rate.definition}`"
        yield Figure("Failures per turbine-year", number(rate.rate_per_year), note)


def cautions(version: Version) -> Iterator[str]:
    """What a reader must know before trusting any figure."""
    yield from cautions_of(version.manifest)
    for check in version.manifest["checks"]:
        if check["name"] in ("agrees_with_log", "mapped_task_types") and not check["passed"]:
            yield f"{'; '.join(finding.rstrip('.') for finding in check['findings'])}. {check['cure']}"
    for name, error in failed_analyses(version.manifest).items():
        yield f"The `{name}` analysis failed, so its results are missing, also from the work list: {error}"
    for name in version.manifest["analyses"]:
        if warning := convergence_warning(version, name):
            yield warning.text
