"""Puts the sections together as pages."""

import logging
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TypeVar

from uptower.books.account import Account
from uptower.books.closing import Issue
from uptower.books.ledger import Ledger
from uptower.report import year
from uptower.report.blocks import Section, Text, day, days
from uptower.report.canvas import Canvas, chart_library
from uptower.report.sections import (
    assemblies,
    budget,
    changes,
    contracts,
    data,
    diagnostics,
    doubts,
    downtime,
    effects,
    energy,
    failures,
    hazard,
    headline,
    night_shifts,
    prognostics,
    published,
    risk,
    scorecard,
    stops,
    survival,
    today,
    week_plan,
    work,
    work_list,
)
from uptower.report.sections.turbines import TurbinePages
from uptower.report.stops import stop_details
from uptower.versions import Version

Subject = TypeVar("Subject")
BY_PERIOD: tuple[Callable[[Account], Section | None], ...] = (
    headline.overview_section,
    energy.energy_section,
    budget.budget_section,
    downtime.loss_section,
    stops.stops_section,
    contracts.contracts_section,
    contracts.reallocations_section,
)
"""The page Energy, which is there for each period."""
PAGES: dict[str, tuple[Callable[[Version], Section | None], ...]] = {
    "Today": (week_plan.week_plan_section, work_list.work_list_section, work_list.answers_section),
    "Energy": (),
    "Failures": (
        *(failures.rates_section, assemblies.assemblies_section, published.published_section),
        *(survival.survival_section, hazard.hazard_section, work.interventions_section),
    ),
    "Condition": (diagnostics.diagnostics_section, prognostics.life_section, risk.risk_section),
    "Strategy": (*year.SECTIONS, effects.effects_section, night_shifts.night_section, work.tidal_section),
    "Turbines": (),
    "Data": (doubts.doubts_section, scorecard.scorecard_section, data.quality_section, data.skipped_section),
}
WOULD_FILL = {
    "Failures": "a log with categories, or work orders with visits",
    "Condition": "SCADA with temperatures or vibration, or inspections, and `components` in farm.yml",
    "Strategy": "half a year of data",
}
"""For each page that is left out if it has nothing to show."""


def write_report(
    version: Version, previous: Version | None, cache: Path, issues: Sequence[Issue] = ()
) -> list[Section]:
    """Gives the sections that speak of all the data. `issues` are those of the closed months."""
    ledger, manifest = Ledger(version), version.manifest
    turbines, periods, recent = (
        TurbinePages(ledger),
        ledger.periods(),
        Account(ledger, ledger.last_days(today.RECENT_DAYS)),
    )
    names = list(downtime.by_turbine_name(ledger.table("turbines"))["turbine"])
    canvas, pages = Canvas(manifest["settings"], set(names)), _pages(version)
    pages["Turbines"] = _built([TurbinePages.listing], turbines)
    by_period = {one.address: _built(BY_PERIOD, Account(ledger, one)) for kind in periods.values() for one in kind}
    views = {"energy": by_period, "turbines": {name: _built([turbines.page], name) for name in names}}
    places = {
        page: {name: canvas.pack(canvas.render("view.html", sections=sections)) for name, sections in of_page.items()}
        for page, of_page in views.items()
    }
    jobs = work_list.jobs_of(version)
    page = canvas.render(
        "report.html",
        manifest=manifest,
        span=days(ledger.whole.first, ledger.whole.last),
        recent=recent.period,
        figures=list(today.recent_figures(recent)),
        farm_map=today.farm_map(version),
        trust=list(today.trust_notes(ledger)),
        cautions=[*headline.cautions(version), *changes.moved_months(ledger, issues)],
        jobs=[] if jobs is None else list(work_list.next_jobs(jobs).itertuples()),
        changes=list(changes.change_notes(version, previous)),
        day=day,
        pages=pages,
        periods=periods,
        turbines=names,
        places=places | {"stop": {turbine: canvas.pack(details) for turbine, details in stop_details(ledger)}},
        vega=chart_library(cache),
    )
    version.report.write_text(page, encoding="utf-8")
    return [section for sections in (pages | {"Energy": by_period["all"]}).values() for section in sections]


def _pages(version: Version) -> dict[str, list[Section]]:
    pages = {title: _built(builders, version) for title, builders in PAGES.items()}
    empty = [title for title in WOULD_FILL if not pages[title]]
    if empty:
        needs = [Text(f"{title} needs {WOULD_FILL[title]}.") for title in empty]
        finding = f"This data gives nothing for {' or '.join(empty)}."
        pages["Data"].append(Section("left-out", "Pages that are left out", finding, needs))
    return {title: sections for title, sections in pages.items() if title not in empty}


def _built(builders: Iterable[Callable[[Subject], Section | None]], subject: Subject) -> list[Section]:
    """A fault of ours in one section is said there, and does not cost the site its other results."""
    sections = []
    for build in builders:
        try:
            sections.append(build(subject))
        except OSError:
            raise
        except Exception as error:  # noqa: BLE001
            name = build.__name__.replace("_", " ")
            finding = (
                f"The {name} could not be drawn ({error!r}). Its tables are whole: read them with `uptower table`."
            )
            logging.getLogger(__name__).warning(finding)
            sections.append(Section(build.__name__, name.capitalize(), finding))
    return list(filter(None, sections))
