"""The report, and the version that publishes it with the tables. Both first check each part's key."""

import base64
from collections.abc import Sequence
from typing import Any

import dagster as dg

from uptower.analyses.registry import STEPS, steps_of, with_dependencies
from uptower.farm.output_contracts import output_tables
from uptower.report.blocks import Chart, Section
from uptower.runs.inputs import not_current
from uptower.runs.publishing import Parts, gather_parts, publish_parts, write_draft
from uptower.runs.steps import kept_results, marts_needed, scorecard_of
from uptower.runs.work import Work
from uptower.support.resources import hash_code
from uptower.versions.store import find_equal
from uptower_pipeline.dbt.build import build_tables
from uptower_pipeline.dbt.project import Project
from uptower_pipeline.defs.analyses import step_keys
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import working
from uptower_pipeline.defs.schemas import SCHEMA, schema_of
from uptower_pipeline.pages import REPORT, page_metadata, page_url

SCORECARD = "scorecard"
PLOT_WIDTH = 560
_PLOTTED = ("hazard", "remaining-life", "night-shifts", "downtime")


class Publishing(dg.Config):
    """`only` names the analyses that the version is to hold, as `uptower run --only` does. Default: all."""

    only: list[str] = []  # noqa: RUF012


def tables_needed(project: Project, analyses: Sequence[str]) -> set[str]:
    return {*project.published, "data_span", *(name for step in steps_of(analyses) for name in step.reads)}


def _parts(work: Work, project: Project, only: Sequence[str]) -> Parts:
    analyses = with_dependencies(only)

    def build_marts() -> list[str]:
        if hash_code(work.farm.own_models) != project.own_code:
            raise not_current(f"{work.farm.own_models}: changed since these definitions were loaded")
        build_tables(work, project, tables_needed(project, analyses))
        return project.published

    return gather_parts(work, analyses, build_marts)


def scorecard_asset(project: Project, names: Names) -> dg.AssetsDefinition:
    """Several steps give its rows, and a version holds those of its own analyses."""
    table, steps = output_tables()[SCORECARD], [step for step in STEPS if step.is_scored]
    spec = dg.AssetSpec(
        names.key(SCORECARD),
        deps=[step_keys(step, names)[0] for step in steps],
        group_name=names.of(table.subject),
        kinds={"parquet"},
        description=table.description,
        metadata={SCHEMA: schema_of(table)},
    )

    @dg.multi_asset(name=names.of(SCORECARD), specs=[spec], required_resource_keys={names.resource})
    def scorecard(context: dg.AssetExecutionContext, config: Publishing) -> dg.MaterializeResult[None]:
        wanted = [step for step in steps_of(with_dependencies(config.only)) if step.is_scored]
        with working(context, names) as work:
            build_tables(work, project, {name for step in wanted for name in marts_needed(step)})
            rows = scorecard_of(kept_results(work, wanted).values())
        verdicts = {f"{row.question} {row.method} against {row.baseline}": row.verdict for row in rows.itertuples()}
        return dg.MaterializeResult(metadata={"dagster/row_count": len(rows), **verdicts})

    return scorecard


def report_asset(work: Work, project: Project, names: Names) -> dg.AssetsDefinition:
    tables = [
        *map(names.key, [*project.published, "data_span"]),
        *(key for step in STEPS for key in step_keys(step, names)),
    ]
    url = page_url(work.workdir, REPORT)
    description = "One self-contained HTML file." + (f" [Open the newest]({url})" if url else "")
    spec = dg.AssetSpec(
        names.key("report"),
        deps=[*tables, names.key("data_docs"), names.key(SCORECARD)],
        group_name=names.of("publish"),
        description=description,
    )

    @dg.multi_asset(name=names.of("report"), specs=[spec], required_resource_keys={names.resource})
    def report(context: dg.AssetExecutionContext, config: Publishing) -> dg.MaterializeResult[None]:
        with working(context, names) as current:
            parts = _parts(current, project, config.only)
            equal = find_equal(current.workdir, parts.fingerprint)
            metadata = {"same_as": equal.name} if equal else _findings(write_draft(current, parts))
        return dg.MaterializeResult(metadata=metadata, data_version=dg.DataVersion(parts.key))

    return report


def version_asset(project: Project, names: Names) -> dg.AssetsDefinition:
    description = "Tables, report, Data Docs and manifest, published whole. Nothing is published if nothing is new."
    spec = dg.AssetSpec(
        names.key("version"), deps=[names.key("report")], group_name=names.of("publish"), description=description
    )

    @dg.multi_asset(name=names.of("version"), specs=[spec], required_resource_keys={names.resource})
    def version(context: dg.AssetExecutionContext, config: Publishing) -> dg.MaterializeResult[None]:
        with working(context, names) as work:
            published, is_new = publish_parts(work, _parts(work, project, config.only))
        page = page_metadata(work.workdir, f"outputs/{published.name}/{REPORT}", published.report)
        metadata: dict[str, Any] = {"version": published.name, "is_new": is_new, "report": page}
        return dg.MaterializeResult(metadata=metadata, data_version=dg.DataVersion(published.name))

    return version


def _findings(sections: list[Section]) -> dict[str, Any]:
    """With the first chart of each section whose chart is light enough to draw in a moment."""
    findings: dict[str, Any] = {section.title: section.finding for section in sections}
    for section in sections:
        chart = next((block for block in section.blocks if isinstance(block, Chart)), None)
        if chart and section.anchor in _PLOTTED:
            findings[f"Plot: {section.title}"] = dg.MetadataValue.md(
                f"![plot](data:image/png;base64,{_picture(chart)})"
            )
    return findings


def _picture(chart: Chart) -> str:
    import vl_convert

    svg = vl_convert.vegalite_to_svg(chart.spec | {"width": PLOT_WIDTH}, allowed_base_urls=[])
    return base64.b64encode(vl_convert.svg_to_png(svg)).decode()
