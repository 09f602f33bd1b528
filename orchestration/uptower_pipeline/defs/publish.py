"""The report, and the version that publishes it with the tables. Both first check the key of all that they hold."""

import base64
from collections.abc import Sequence
from typing import Any

import dagster as dg

from uptower.analyses.registry import STEPS, steps_of, with_dependencies
from uptower.farm.output_contracts import output_tables
from uptower.report.blocks import Chart, Section
from uptower.runs.publishing import Contents, gather_contents, publish_contents, write_draft
from uptower.runs.steps import kept_results, marts_needed, require_result, scorecard_of
from uptower.runs.work import NotCurrent, Work
from uptower.support.resources import hash_code
from uptower.support.results import Result
from uptower.versions.store import Version, find_equal
from uptower_pipeline.dbt.build import require_built
from uptower_pipeline.dbt.project import Project
from uptower_pipeline.defs.analyses import step_keys
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import as_failure, at_work, under_lock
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


def assets_not_needed(project: Project, analyses: Sequence[str]) -> set[dg.AssetKey]:
    names, needed = Names(), project.with_needs(project.tables[name] for name in tables_needed(project, analyses))
    of_steps = {key for step in STEPS if step not in steps_of(analyses) for key in step_keys(step, names)}
    return of_steps | {names.key(name) for name, node in project.assets.items() if node not in needed}


def _contents(project: Project, only: Sequence[str], work: Work) -> Contents:
    analyses = with_dependencies(only)

    def current_marts() -> list[str]:
        if hash_code(work.farm.own_models) != project.own_code:
            raise NotCurrent(f"{work.farm.own_models}: changed since these definitions were loaded")
        require_built(work, project, tables_needed(project, analyses))
        return project.published

    return gather_contents(work, analyses, current_marts)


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

        def scored(work: Work) -> list[Result]:
            require_built(work, project, {name for step in wanted for name in marts_needed(step)})
            kept = kept_results(work)
            return [require_result(kept, step) for step in wanted]

        rows = scorecard_of(at_work(context, names, scored))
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
        def drafted(current: Work) -> dg.MaterializeResult[None]:
            contents = _contents(project, config.only, current)
            equal = find_equal(current.workdir, contents.fingerprint)
            metadata = {"same_as": equal.name} if equal else _findings(write_draft(current, contents))
            return dg.MaterializeResult(metadata=metadata, data_version=dg.DataVersion(contents.key))

        return at_work(context, names, drafted)

    return report


def version_asset(work: Work, project: Project, names: Names) -> dg.AssetsDefinition:
    description = "Tables, report, Data Docs and manifest, published whole. Nothing is published if nothing is new."
    spec = dg.AssetSpec(
        names.key("version"), deps=[names.key("report")], group_name=names.of("publish"), description=description
    )

    @dg.multi_asset(name=names.of("version"), specs=[spec], required_resource_keys={names.resource})
    def version(context: dg.AssetExecutionContext, config: Publishing) -> dg.MaterializeResult[None]:
        def publish(current: Work) -> tuple[Version, bool]:
            return publish_contents(current, _contents(project, config.only, current))

        with as_failure():  # asked for alone, it refuses rather than have anything built
            published, is_new = under_lock(context, names, publish)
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
