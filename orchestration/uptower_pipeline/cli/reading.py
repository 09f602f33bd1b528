"""The commands that read and prune published versions."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any

import typer

from uptower.errors import DataError, SettingsError, UptowerError, suggest
from uptower.support.workdir import Workdir, locked
from uptower.versions.store import Version, by_preference, find_version, list_versions
from uptower_pipeline.cli.progress import progress
from uptower_pipeline.cli.shared import FarmPath, VersionName, WorkdirPath, day_option, workdir_of

commands = typer.Typer()


@commands.command()
def table(
    farm: FarmPath,
    name: Annotated[str, typer.Argument(metavar="NAME", help="Such as downtime_catalogue.")],
    workdir: WorkdirPath = None,
    version: VersionName = None,
    out: Annotated[Path | None, typer.Option(help="A .csv, .parquet or .xlsx file to write.")] = None,
    turbine: Annotated[list[str] | None, typer.Option(metavar="T", help="Only this turbine. Repeatable.")] = None,
    first: Annotated[datetime | None, day_option("--from", "The first day, in the farm's zone.")] = None,
    last: Annotated[datetime | None, day_option("--to", "The last day, which counts too.")] = None,
) -> None:
    """Print an output table, or the cleaned `scada`, as CSV, or write it to a file."""
    from uptower.runs.deciding import answer_time
    from uptower.versions.export import Picking, export_table, write_csv

    place = workdir_of(farm, workdir)
    if out:
        require_outside_versions(out, place)
    with (
        _readings(farm, place, version) if name == "scada" else _published(place, name, version) as (rows, zone, known)
    ):
        picked = Picking(turbine or [], first.date() if first else None, last.date() if last else None, zone, known).of(
            rows, name
        )
        is_a_form = name == "work_list" and "job" in picked.columns
        answered_on = answer_time(_holder(place, name, version)).date() if out and is_a_form else None
        export_table(picked, name, out, answered_on) if out else write_csv(picked, sys.stdout)


@contextmanager
def _readings(farm: Path, place: Workdir, version: str | None) -> Iterator[tuple[Any, str, list[str]]]:
    from uptower.farm.settings import load_farm
    from uptower.runs.readings import cleaned_scada

    if version:
        raise SettingsError(
            "--version: `scada` is too large for a version, and is that of today's files. Leave it out."
        )
    loaded = load_farm(farm)
    with locked(place, progress), cleaned_scada(loaded, place) as (rows, turbines):
        yield rows, loaded.settings.timezone, turbines


@contextmanager
def _published(place: Workdir, name: str, version: str | None) -> Iterator[tuple[Any, str, list[str]]]:
    """Its rows, the farm's zone and its turbines."""
    import duckdb

    from uptower.support.sql import connect, read_parquet

    holder = _holder(place, name, version)
    zone = holder.manifest["settings"].get("timezone", "UTC")  # which refuses a damaged version, or a newer format
    with connect() as connection:
        try:
            listed = [holder.table_path("turbines")] if "turbines" in holder.tables else []
            known = connection.sql(f"select turbine from {read_parquet(listed)}").fetchall() if listed else []
            yield connection.sql(f"from {read_parquet([holder.table_path(name)])}"), zone, [one for (one,) in known]
        except duckdb.Error:
            cure = "Restore it, or delete that version's folder and run again."
            raise DataError(f"{holder.table_path(name)}: is damaged. {cure}") from None


def _why_missing(name: str, version: Version) -> str:
    from uptower.farm.output_contracts import output_tables

    if (contract := output_tables().get(name)) and contract.is_published:
        return (
            f"There is no table `{name}` in {version.name}: its analysis was skipped, failed or was not run. "
            f"The page Data of {version.report} says what would unlock it."
        )
    return f"There is no table `{name}`. {suggest(name, [*version.tables, 'scada'])}"


def _holder(place: Workdir, name: str, version: str | None) -> Version:
    candidates = [find_version(place, version)] if version else by_preference(place)
    holder = next((candidate for candidate in candidates if name in candidate.tables), None)
    if holder is None:
        raise SettingsError(_why_missing(name, candidates[0]))
    newest = list_versions(place.root)[-1]
    if not version and holder != newest:
        why = "which the last run matched" if holder == candidates[0] else "the newest version that holds it"
        print(f"{name} is from {holder.name}, {why}. The newest of all is {newest.name}.", file=sys.stderr)
    return holder


def require_outside_versions(out: Path, place: Workdir) -> None:
    if place.outputs.resolve() in out.resolve().parents:
        raise SettingsError(f"{out}: published versions are never changed. Write the file somewhere else.")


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
    hashes: Annotated[bool, typer.Option("--hashes", help="List every hash, setting, package and table too.")] = False,
) -> None:
    """Say how hours, energy and money changed from version A to B, and which files and settings did."""
    from uptower.report.diff import diff_lines

    place = workdir_of(farm, workdir)
    lines = diff_lines(find_version(place, first), find_version(place, second), has_hashes=hashes)
    print("\n".join(lines) or "No difference.")


@commands.command()
def prune(
    farm: FarmPath,
    keep: Annotated[int, typer.Option(min=1, help="How many of the newest versions stay.")],
    workdir: WorkdirPath = None,
) -> None:
    """Delete old versions, but none from which a closed month was issued."""
    from uptower.books.closing import issues_of
    from uptower.versions import store

    place = workdir_of(farm, workdir)
    with locked(place, progress):
        issued = {issue.version for issue in issues_of(place)}
        deleted = store.prune(place, keep, issued)
    if issued:
        print(f"Kept for closed months: {', '.join(sorted(issued))}", file=sys.stderr)
    print(f"Deleted: {', '.join(deleted) or 'nothing'}")
