"""Puts the sections together."""

import logging
from collections.abc import Callable
from importlib.metadata import version as package_version
from pathlib import Path

import pandas as pd
from markupsafe import Markup

from uptower.report.blocks import Section, day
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
    turbines,
    week_plan,
    work,
    work_list,
)
from uptower.support.html import render
from uptower.versions import Version

SECTIONS = (
    work_list.work_list_section,
    week_plan.week_plan_section,
    diagnostics.diagnostics_section,
    prognostics.life_section,
    risk.risk_section,
    hazard.hazard_section,
    scorecard.scorecard_section,
    energy.energy_section,
    budget.budget_section,
    contracts.contracts_section,
    downtime.loss_section,
    downtime.stops_section,
    contracts.reallocations_section,
    failures.rates_section,
    assemblies.assemblies_section,
    published.published_section,
    survival.survival_section,
    work.interventions_section,
    work.tidal_section,
    night_shifts.night_section,
    turbines.turbine_section,
    doubts.doubts_section,
    data.quality_section,
    data.skipped_section,
)


def write_report(version: Version, previous: Version | None, cache: Path) -> list[Section]:
    manifest = version.manifest
    zone = manifest["settings"]["timezone"]
    first, last = (pd.Timestamp(manifest[key]).tz_convert(zone) for key in ("data_from", "as_of"))
    listed = version.table("turbines")
    if listed["observed_from"].notna().any():
        first = listed["observed_from"].min().tz_convert(zone)
    sections = [section for build in SECTIONS if (section := _section(build, version))]
    jobs = work_list.jobs_of(version)
    page = render(
        "uptower.report",
        "report.html",
        farm=manifest["settings"],
        manifest=manifest,
        period=f"{day(first)} to {day(last - pd.Timedelta(seconds=1))}",
        turbines=len(listed),
        figures=list(headline.headline_figures(version)),
        cautions=list(headline.cautions(version)),
        jobs=[] if jobs is None else list(jobs.head(work_list.TOP).itertuples()),
        changes=list(changes.change_notes(version, previous)),
        day=day,
        sections=sections,
        vega=chart_library(cache),
    )
    version.report.write_text(page, encoding="utf-8")
    return sections


def _section(build: Callable[[Version], Section | None], version: Version) -> Section | None:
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
    """Vega, Vega-Lite and Vega-Embed as one script. Bundling takes seconds, so it is kept."""
    file = cache / f"vega-{package_version('vl-convert-python')}.js"
    if not file.exists():
        import vl_convert

        partial = file.with_suffix(".partial")
        partial.write_text(vl_convert.javascript_bundle(), encoding="utf-8")  # type: ignore[call-arg]
        partial.replace(file)
    return Markup(file.read_text(encoding="utf-8").replace("</script", "<\\/script").replace("<!--", "<\\!--"))
