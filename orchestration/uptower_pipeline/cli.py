"""The `uptower` command. Each command imports what it needs, so that the quick ones answer at once."""

import gc
import os
import sys
import time
from pathlib import Path
from typing import Annotated

import typer

from uptower.errors import SettingsError, UptowerError, suggest
from uptower.versions.store import by_preference, cautions_of, failed_analyses, find_version, list_versions
from uptower.workdir import Workdir, find_farm_file
from uptower_pipeline.helper import sweep_rarely

app = typer.Typer(
    help="Maintenance analytics for wind farms.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
_STARTED = time.monotonic()

FarmPath = Annotated[Path, typer.Argument(metavar="FARM", help="A farm.yml, or its folder.")]
WorkdirPath = Annotated[Path | None, typer.Option(help="Where uptower writes. Default: the farm's folder.")]
Analyses = Annotated[list[str] | None, typer.Option(metavar="ANALYSIS", help="Run this and what it needs. Repeatable.")]
VersionName = Annotated[str | None, typer.Option(help="A version that `uptower versions` lists. Default: the newest.")]


def progress(message: str) -> None:
    print(f"[{time.monotonic() - _STARTED:4.0f} s] {message}", file=sys.stderr, flush=True)


def _workdir(farm: Path, workdir: Path | None) -> Workdir:
    file = farm / "fleet.yml" if (farm / "fleet.yml").is_file() else find_farm_file(farm)
    return Workdir((workdir or file.parent).absolute())


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where farm.yml goes.")],
    more: Annotated[list[Path] | None, typer.Argument(hidden=True)] = None,
    from_: Annotated[
        list[Path] | None, typer.Option("--from", metavar="PATH...", help="Files or folders. Default: DIR.")
    ] = None,
    timezone: Annotated[str | None, typer.Option(help="The site's, such as Europe/London.")] = None,
) -> None:
    """Write farm.yml from a site's exports, and try it. In a terminal it asks what they leave open."""
    from uptower.farm.settings import load_farm
    from uptower.onboarding.init import init_farm
    from uptower_pipeline.try_draft import try_draft

    def prompt(question: str, best: str) -> str:
        return str(typer.prompt(question, default=best))

    progress("Looking at the files")
    is_attended = sys.stdin.isatty() and sys.stdout.isatty()
    marks = init_farm(folder, [*(from_ or []), *(more or [])], timezone, prompt if is_attended else None)
    print(f"Wrote {folder / 'farm.yml'}." + " Check these, which are marked there too:" * bool(marks))
    print(*(f"- {mark}" for mark in marks), sep="\n", flush=True)
    progress("Trying it")
    checked, turbines = try_draft(load_farm(folder), _workdir(folder, None))
    print(checked.verdicts, turbines, sep="\n\n")
    print(f"\nNext: uptower {'check' if checked.is_blocked else 'run'} {folder}")
    raise typer.Exit(int(checked.is_blocked))


@app.command()
def check(farm: FarmPath, workdir: WorkdirPath = None) -> None:
    """Read and check the exports, and say how each was understood. It publishes nothing."""
    from uptower.farm.settings import load_farm
    from uptower.onboarding.check import check_farm
    from uptower_pipeline.run import locked

    settings, place = load_farm(farm), _workdir(farm, workdir)
    with locked(place, progress):
        checked = check_farm(settings, place)
    print(checked.text)
    raise typer.Exit(int(checked.is_blocked))


@app.command()
def run(
    farm: FarmPath,
    workdir: WorkdirPath = None,
    only: Analyses = None,
) -> None:
    """Run the analyses, publish a version, and print its report's path."""
    from uptower.farm.settings import load_farm
    from uptower_pipeline.execute import run_farm

    version = run_farm(load_farm(farm), _workdir(farm, workdir), only or [], progress)
    for caution in cautions_of(version.manifest):
        progress(f"Caution: {caution}")
    print(version.report)
    if errors := failed_analyses(version.manifest):
        raise UptowerError(
            "\n".join(
                f"The `{name}` analysis failed; {version.name} has the others.\n{error}"
                for name, error in errors.items()
            )
        )


@app.command()
def table(
    farm: FarmPath,
    name: Annotated[str, typer.Argument(metavar="NAME", help="Such as downtime_catalogue.")],
    workdir: WorkdirPath = None,
    version: VersionName = None,
    out: Annotated[Path | None, typer.Option(help="A .csv, .parquet or .xlsx file to write.")] = None,
) -> None:
    """Print an output table as CSV, or write it to a file."""
    from uptower.versions.tables import export_table, write_csv

    place = _workdir(farm, workdir)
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
    elif place.outputs.resolve() in out.resolve().parents:
        raise SettingsError(f"{out}: published versions are never changed. Write the file somewhere else.")
    else:
        export_table(holder.table_path(name), out)


@app.command()
def report(farm: FarmPath, workdir: WorkdirPath = None, version: VersionName = None) -> None:
    """Open the report in a browser, and print its path."""
    import webbrowser

    path = find_version(_workdir(farm, workdir), version).report
    print(path, flush=True)
    if sys.platform != "linux" or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")):
        webbrowser.open(path.as_uri())


@app.command()
def versions(farm: FarmPath, workdir: WorkdirPath = None) -> None:
    """List the published versions, oldest first."""
    found = list_versions(_workdir(farm, workdir).root)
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


@app.command()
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

    place = _workdir(farm, workdir)
    changes = compare_versions(find_version(place, first), find_version(place, second))
    print(
        "\n".join(f"{kind:8} {name}: {shown(before)} -> {shown(after)}" for kind, name, before, after in changes)
        or "No difference."
    )


@app.command()
def prune(
    farm: FarmPath,
    keep: Annotated[int, typer.Option(min=1, help="How many of the newest versions stay.")],
    workdir: WorkdirPath = None,
) -> None:
    """Delete old versions."""
    from uptower.versions import store
    from uptower_pipeline.run import locked

    place = _workdir(farm, workdir)
    with locked(place, progress):
        print(f"Deleted: {', '.join(store.prune(place, keep)) or 'nothing'}")


@app.command()
def ui(
    farm: FarmPath,
    workdir: WorkdirPath = None,
    port: Annotated[int, typer.Option(min=1, max=65534, help="On 127.0.0.1. The report takes the next one.")] = 3000,
) -> None:
    """Start the Dagster UI and its daemon, which runs daily and when new files arrive."""
    from uptower.farm.settings import load_farm
    from uptower.fleet.settings import find_fleet_file, load_fleet
    from uptower_pipeline.ui import serve

    file, module = (
        (load_fleet(farm).path, "fleet_definitions") if find_fleet_file(farm) else (load_farm(farm).path, "definitions")
    )
    raise typer.Exit(serve(file, module, _workdir(farm, workdir), port, progress))


@app.command()
def fleet(
    file: Annotated[Path, typer.Argument(metavar="FLEET", help="A YAML file that lists the farms.")],
    workdir: WorkdirPath = None,
    only: Analyses = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler whose workers see the same folders.")
    ] = None,
    jobs: Annotated[int, typer.Option(min=1, help="Farms at once on this machine.")] = 1,
) -> None:
    """Run many farms, compare them, and print the fleet report's path."""
    from uptower.analyses.registry import with_dependencies
    from uptower.fleet.settings import load_fleet
    from uptower_pipeline.environment import stay_offline
    from uptower_pipeline.fleet import FleetOptions

    farms, options = load_fleet(file), FleetOptions(with_dependencies(only or []), scheduler, jobs)
    stay_offline()
    from uptower_pipeline.fleet_definitions import run_fleet

    version, errors = run_fleet(farms, _workdir(farms.path, workdir), options, progress)
    print(version.report)
    if errors:
        raise UptowerError("\n".join(f"{name}: {error}" for name, error in errors.items()))


@app.command()
def demo(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")] = Path("demo")) -> None:
    """Simulate an offshore farm's exports, run everything, and print the report's path."""
    from uptower_pipeline.simulate import prepare_demo

    prepare_demo(folder, progress)
    run(folder)


@app.command()
def simulate(
    scenarios: Annotated[list[Path], typer.Argument(metavar="SCENARIO...", help="Others are compared with the first.")],
    out: Annotated[Path | None, typer.Option(help="A folder for the totals, weeks and comparison as CSV.")] = None,
    exports: Annotated[
        Path | None, typer.Option(help="A new folder for one run's files, as a site would export them.")
    ] = None,
    clean: Annotated[bool, typer.Option("--clean", help="Leave a real site's dirt out of the exports.")] = False,
) -> None:
    """Run the O&M simulator."""
    from uptower_pipeline.simulate import study_text

    print(study_text(scenarios, out, exports, clean, progress))


def main() -> None:
    sweep_rarely()
    try:
        app()
    except UptowerError as error:
        print(error, file=sys.stderr)
        sys.exit(error.exit_status)
    except OSError as error:
        print(
            f"{error.filename or 'The work folder'}: {error.strerror or error}. "
            "Check its permissions and free space, or choose another folder with --workdir.",
            file=sys.stderr,
        )
        sys.exit(1)
    finally:
        gc.freeze()  # a last sweep on the way out would take a second
