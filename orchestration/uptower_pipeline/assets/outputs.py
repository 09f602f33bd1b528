"""The Data Docs, the report, and the version that publishes them with the tables."""

import base64
from collections.abc import Iterator

import dagster as dg

from uptower.analyses.registry import STEPS
from uptower.errors import UptowerError
from uptower.farm.contracts import TABLES
from uptower.quality.data_docs import write_data_docs
from uptower.report.blocks import Chart, Section
from uptower.versions.provenance import require_unchanged
from uptower.versions.store import Version, find_equal, last_readable, publish
from uptower_pipeline.assets.shared import RUN, working
from uptower_pipeline.assets.steps import step_key
from uptower_pipeline.dbt_project import Project
from uptower_pipeline.pages import page_url
from uptower_pipeline.run import Run


def output_assets(project: Project) -> Iterator[dg.AssetsDefinition]:
    @dg.asset(deps=["input_files"], group_name="publish", kinds={"great_expectations"}, required_resource_keys={RUN})
    def data_docs(context: dg.AssetExecutionContext) -> None:
        """Every check on the inputs with its findings, and how each file was read."""
        with working(context, None) as run, run.connect(read_only=True) as connection:
            files = connection.sql("select * from input_files").to_arrow_table().to_pylist()
            validations = {table: run.validations[table] for table in TABLES if table in run.validations}
            write_data_docs(run.workdir.draft / "data_quality", run.farm.settings, run.checks, validations, files)

    @dg.asset(
        deps=[*project.marts, "int_data_span", *map(step_key, STEPS), data_docs],
        group_name="publish",
        required_resource_keys={RUN},
    )
    def report(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        """One self-contained HTML file."""
        from uptower.report.build import write_report

        with working(context, "Writing the report") as run:
            _require_whole_run(run, project, "data_docs")
            sections = write_report(run.write_manifest(), last_readable(run.workdir), run.workdir.state)
        findings = {section.title: section.finding for section in sections}
        return dg.MaterializeResult(
            metadata={"open": dg.MetadataValue.url(page_url("report.html")), **findings, **_plots(sections)}
        )

    @dg.asset(deps=[report], group_name="publish", required_resource_keys={RUN})
    def version(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        """Tables, report, Data Docs and manifest, published whole. Nothing is published if nothing is new."""
        with working(context, None) as run:
            _require_whole_run(run, project, "report")
            require_unchanged(run.farm, run.input_state)
            manifest = Version(run.workdir.draft).manifest
            equal = find_equal(run.workdir, manifest["fingerprint"])
            run.version = equal or publish(run.workdir)
            run.seal_warehouse()
        path = dg.MetadataValue.path(run.version.report)
        return dg.MaterializeResult(metadata={"version": run.version.name, "is_new": equal is None, "report": path})

    yield from (data_docs, report, version)


def _require_whole_run(run: Run, project: Project, previous: str) -> None:
    """Tables left by an earlier run may come from other inputs than the manifest would name."""
    needed = {f"raw__{table}" for table in (*TABLES, "settings")} | {previous}
    needed |= project.needed_for(step for step in STEPS if step.name in run.steps)
    needed |= {f"check_{table}" for table in TABLES if run.farm.settings.sources.of(table)}
    if not needed <= run.done or "catalogue" not in run.analyses:
        raise UptowerError("A version is made by one whole run. Choose Materialize all, or launch the `refresh` job.")


def _plots(sections: list[Section]) -> dict[str, dg.MetadataValue[str]]:
    """The first chart of each section whose chart is light enough to draw in a moment."""
    import vl_convert

    plots = {}
    for section in sections:
        chart = next((block for block in section.blocks if isinstance(block, Chart)), None)
        if chart and section.anchor in ("hazard", "remaining-life", "night-shifts", "downtime"):
            svg = vl_convert.vegalite_to_svg(chart.spec | {"width": 560}, allowed_base_urls=[])
            plots[f"Plot: {section.title}"] = dg.MetadataValue.md(
                f"![plot](data:image/png;base64,{base64.b64encode(vl_convert.svg_to_png(svg)).decode()})"
            )
    return dict(plots)
