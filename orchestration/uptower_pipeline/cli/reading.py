"""The commands that read and prune published versions."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from uptower.errors import SettingsError, UptowerError, suggest
from uptower.support.workdir import Workdir, locked
from uptower.versions.store import by_preference, find_version, list_versions
from uptower_pipeline.cli.progress import progress
from uptower_pipeline.cli.shared import FarmPath, VersionName, WorkdirPath, workdir_of

commands = typer.Typer()


@commands.command()
def table(
    farm: FarmPath,
    name: Annotated[str, typer.Argument(metavar="NAME", help="Such as downtime_catalogue.")],
    workdir: WorkdirPath = None,
    version: VersionName = None,
    out: Annotated[Path | None, typer.Option(help="A .csv, .parquet or .xlsx file to write.")] = None,
) -> None:
    """Print an output table as CSV, or write it to a file."""
    from uptower.versions.tables import export_table, write_csv

    place = workdir_of(farm, workdir)
    candidates = [find_version(place, version)] if version else by_preference(place)
    holder = next((candidate for candidate in candidates if name in candidate.tables), None)
    if holder is None:
        skipped = "If its analysis was skipped, the report says why."
        raise SettingsError(f"There is no table `{name}`. {suggest(name, candidates[0].tables)} {skipped}")
    _ = holder.manifest  # refuses a damaged version, or one in a newer format
    newest = list_versions(place.root)[-1]
    if not version and holder != newest:
        why = "which the last run matched" if holder == candidates[0] else "the newest version that holds it"
        print(f"{name} is from {holder.name}, {why}. The newest of all is {newest.name}.", file=sys.stderr)
    if out is None:
        write_csv(holder.table_path(name), sys.stdout)
    else:
        _require_outside_versions(out, place)
        export_table(holder.table_path(name), out)


def _require_outside_versions(out: Path, place: Workdir) -> None:
    if place.outputs.resolve() in out.resolve().parents:
        raise SettingsError(f"{out}: published versions are never changed. Write the file somewhere else.")


@commands.command()
def report(
    farm: FarmPath,
    workdir: WorkdirPath = None,
    version: VersionName = None,
    month: Annotated[
        str | None, typer.Option(metavar="YYYY-MM", help="Write the owner's report for this month.")
    ] = None,
    out: Annotated[
        Path | None, typer.Option(help="Its .html file; the .xlsx goes beside it. Default: reports/.")
    ] = None,
) -> None:
    """Open the report in a browser, or write a month's report for the owner, and print its path."""
    import webbrowser

    place = workdir_of(farm, workdir)
    found = find_version(place, version)
    if month is not None:
        from uptower.report.month import write_month_report

        target = out or place.root / "reports" / f"{month}.html"
        if out and out.suffix.lower() not in (".html", ".xlsx"):
            raise SettingsError(f"{out}: end the name in .html. For a PDF, print that page from a browser.")
        _require_outside_versions(target, place)
        print(*write_month_report(found, month, target, place.state), sep="\n")
        return
    if out:
        raise SettingsError("--out is for a month's report. Add --month.")
    path = found.report
    print(path, flush=True)
    if sys.platform != "linux" or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")):
        webbrowser.open(path.as_uri())


@commands.command()
def versions(farm: FarmPath, workdir: WorkdirPath = None) -> None:
    """List the published versions, oldest first."""
    found = list_versions(workdir_of(farm, workdir).root)
    if not found:
        print("No version yet. `uptower run` publishes one.", file=sys.stderr)
    for version in found:
        try:
            manifest = version.manifest
        except UptowerError as error:
            print(f"{version.name}  {error}")
            continue
        analyses = ", ".join(f"{name} {analysis['status']}" for name, analysis in manifest["analyses"].items())
        print(f"{version.name}  made {manifest['created_at']}  data to {manifest['as_of']}  {analyses}")


@commands.command()
def diff(
    farm: FarmPath,
    first: Annotated[str, typer.Argument(metavar="A")],
    second: Annotated[str, typer.Argument(metavar="B")],
    workdir: WorkdirPath = None,
) -> None:
    """Say which inputs, settings and figures changed from version A to B."""
    from uptower.versions.compare import compare_versions

    def shown(value: object) -> str:
        return "(none)" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)

    place = workdir_of(farm, workdir)
    changes = compare_versions(find_version(place, first), find_version(place, second))
    print(
        "\n".join(f"{kind:8} {name}: {shown(before)} -> {shown(after)}" for kind, name, before, after in changes)
        or "No difference."
    )


@commands.command()
def prune(
    farm: FarmPath,
    keep: Annotated[int, typer.Option(min=1, help="How many of the newest versions stay.")],
    workdir: WorkdirPath = None,
) -> None:
    """Delete old versions."""
    from uptower.versions import store

    place = workdir_of(farm, workdir)
    with locked(place, progress):
        print(f"Deleted: {', '.join(store.prune(place, keep)) or 'nothing'}")
