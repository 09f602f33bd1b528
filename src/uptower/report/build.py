"""Puts the sections together as pages."""

import logging
from collections.abc import Callable
from importlib.metadata import version as package_version
from pathlib import Path

import pandas as pd
from markupsafe import Markup

from uptower.report.blocks import Page, Section, day
from uptower.report.periods import Period, periods_of, zone_of
from uptower.report.sections import (
    assemblies,
    budget,
    changes,
    contracts,
    data,
    diagnostics,
    doubts,
    downtime,
    energy,
    failures,
    hazard,
    headline,
    night_shifts,
    prognostics,
    published,
    risk,
    scorecard,
    survival,
    today,
    turbines,
    week_plan,
    work,
    work_list,
)
from uptower.report.stops import stop_details
from uptower.support.html import render
from uptower.support.results import Record, results_of_the_install
from uptower.versions import Version

NO_LINKS: dict[str, tuple[()]] = {"turbines": (), "stops": ()}
Builder = Callable[[Version], Section | None]
BY_PERIOD: tuple[Builder, ...] = (
    headline.overview_section,
    energy.energy_section,
    budget.budget_section,
    downtime.loss_section,
    downtime.stops_section,
)
PAGES: dict[str, tuple[Builder, ...]] = {
    "Today": (week_plan.week_plan_section, work_list.work_list_section),
    "Energy": (contracts.contracts_section, contracts.reallocations_section),
    "Failures": (
        *(failures.rates_section, assemblies.assemblies_section, published.published_section),
        *(survival.survival_section, hazard.hazard_section, work.interventions_section),
    ),
    "Condition": (diagnostics.diagnostics_section, prognostics.life_section, risk.risk_section),
    "Strategy": (night_shifts.night_section, work.tidal_section),
    "Turbines": (turbines.turbine_section,),
    "Data": (doubts.doubts_section, scorecard.scorecard_section, data.quality_section, data.skipped_section),
}
"""The Energy page opens with `BY_PERIOD`, once for each period."""


def write_report(version: Version, previous: Version | None, cache: Path) -> list[Section]:
    """Gives the sections that speak of all the data."""
    manifest, listed, periods = version.manifest, version.table("turbines"), list(periods_of(version))
    pages = [_page(title, version, periods if title == "Energy" else []) for title in PAGES]
    jobs, recent = work_list.jobs_of(version), today.recent_days(version)["day"]
    page = render(
        "uptower.report",
        "report.html",
        farm=manifest["settings"],
        manifest=manifest,
        span=_span(version, listed),
        recent=f"{day(recent.iloc[0])} to {day(recent.iloc[-1])}" if len(recent) else "none observed",
        figures=list(today.recent_figures(version)),
        farm_map=today.farm_map(version),
        trust=list(today.trust_notes(version)),
        cautions=list(headline.cautions(version)),
        jobs=[] if jobs is None else list(jobs.head(work_list.TOP).itertuples()),
        changes=list(changes.change_notes(version, previous)),
        day=day,
        pages=pages,
        periods=periods,
        links={"turbines": set(listed["turbine"]), "stops": stop_details(version)},
        vega=chart_library(cache),
    )
    version.report.write_text(page, encoding="utf-8")
    return [
        section
        for shown in pages
        for key in (periods[0].name_in_address, None)
        for section in shown.sections.get(key, ())
    ]


def _span(version: Version, listed: pd.DataFrame) -> str:
    first, last = (pd.Timestamp(version.manifest[key]) for key in ("data_from", "as_of"))
    first = listed["observed_from"].min() if listed["observed_from"].notna().any() else first
    return " to ".join(day(time.tz_convert(zone_of(version))) for time in (first, last - pd.Timedelta(seconds=1)))


def _page(title: str, version: Version, periods: list[Period]) -> Page:
    def built(builders: tuple[Builder, ...], seen: Version) -> list[Section]:
        return [section for build in builders if (section := _section(build, seen))]

    sections: dict[str | None, list[Section]] = {period.name_in_address: built(BY_PERIOD, period) for period in periods}
    return Page(title.lower(), title, sections | {None: built(PAGES[title], version)})


def _section(build: Builder, version: Version) -> Section | None:
    """A fault of ours in one section is said there, and does not cost the site its other results."""
    try:
        return build(version)
    except OSError:
        raise
    except Exception as error:  # noqa: BLE001
        name = build.__name__.replace("_", " ")
        finding = f"The {name} could not be drawn ({error!r}). Its tables are whole: read them with `uptower table`."
        logging.getLogger(__name__).warning(finding)
        return Section(build.__name__, name.capitalize(), finding)


def chart_library(cache: Path) -> Markup:
    """Vega, Vega-Lite and Vega-Embed as one script. Bundling takes seconds, so it is kept, in `cache` if nowhere else."""

    def bundle(_: Path) -> Record:
        import vl_convert

        return {"script": vl_convert.javascript_bundle()}  # type: ignore[call-arg]

    with results_of_the_install(cache) as results:
        script = results.find_or_store("chart_library", package_version("vl-convert-python"), bundle).record["script"]
    return Markup(script.replace("</script", "<\\/script").replace("<!--", "<\\!--"))
