"""The commands that run farms."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from uptower.errors import SettingsError, UptowerError, suggest
from uptower.support.workdir import locked
from uptower.versions.store import cautions_of, failed_analyses
from uptower_pipeline.cli.progress import last_line, progress
from uptower_pipeline.cli.shared import Analyses, FarmPath, WorkdirPath, workdir_of

commands = typer.Typer()


@commands.command()
def run(
    farm: FarmPath,
    workdir: WorkdirPath = None,
    only: Analyses = None,
) -> None:
    """Run the analyses, publish a version, and print its report's path."""
    from uptower_pipeline.execute import load_or_tell, run_farm

    place = workdir_of(farm, workdir)
    with last_line():
        version = run_farm(load_or_tell(farm, place, progress), place, only or [], progress)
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


@commands.command()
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
        (load_fleet(farm).path, "fleet.definitions") if find_fleet_file(farm) else (load_farm(farm).path, "definitions")
    )
    raise typer.Exit(serve(file, module, workdir_of(farm, workdir), port, progress))


class Tending(StrEnum):
    REREAD = "reread"
    KEEP_DELETED = "keep-deleted"
    DROP_DELETED = "drop-deleted"
    DROP_ALL = "drop-all"
    DROP_UNUSED = "drop-unused"
    ADOPT = "adopt"


_TENDING = """reread: read each query from its start, for older corrections. keep-deleted, drop-deleted: settle the rows
that were deleted from among a database's others. drop-all: keep only what the databases have now. adopt, drop-unused:
settle the rows that another database or query gave."""


@commands.command()
def archive(
    farm: FarmPath,
    action: Annotated[Tending | None, typer.Argument(metavar="[ACTION]", help=_TENDING)] = None,
    table: Annotated[list[str] | None, typer.Option(help="Only this input. Repeatable.")] = None,
    workdir: WorkdirPath = None,
) -> None:
    """Show the rows that are kept from databases, read them again, or drop some."""
    from uptower.farm.contracts import TABLES
    from uptower.farm.settings import load_farm
    from uptower.ingest.databases.fetch import Fetcher
    from uptower.ingest.databases.tending import account_of, tend

    for name in set(table or ()) - set(TABLES):
        raise SettingsError(f"--table: `{name}` is no input. {suggest(name, TABLES)}")
    place = workdir_of(farm, workdir)
    fetcher = Fetcher(load_farm(farm), place.parquet, place.archive, progress)
    with locked(place, progress):
        if action:
            for line in account_of(fetcher, table or TABLES):
                progress(f"Before: {line}")
            tend(fetcher, table or TABLES, action)
        print("\n".join(account_of(fetcher, table or TABLES)) or "No rows are kept from a database.")


@commands.command()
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
    from uptower_pipeline.fleet.workers import FleetOptions
    from uptower_pipeline.process import stay_offline

    farms, options = load_fleet(file), FleetOptions(with_dependencies(only or []), scheduler, jobs)
    stay_offline()
    from uptower_pipeline.fleet.definitions import run_fleet

    with last_line():
        version, errors = run_fleet(farms, workdir_of(farms.path, workdir), options, progress)
    print(version.report)
    if errors:
        raise UptowerError("\n".join(f"{name}: {error}" for name, error in errors.items()))


@commands.command()
def demo(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new or empty folder.")] = Path("demo")) -> None:
    """Simulate an offshore farm's exports, run everything, and print the report's path."""
    from uptower.simulation.demo import prepare_demo

    with last_line():
        prepare_demo(folder, progress)
    run(folder)


@commands.command()
def simulate(
    scenarios: Annotated[list[Path], typer.Argument(metavar="SCENARIO...", help="Others are compared with the first.")],
    out: Annotated[Path | None, typer.Option(help="A folder for the totals, weeks and comparison as CSV.")] = None,
    exports: Annotated[
        Path | None, typer.Option(help="A new folder for one run's files, as a site would export them.")
    ] = None,
    clean: Annotated[bool, typer.Option("--clean", help="Leave a real site's dirt out of the exports.")] = False,
) -> None:
    """Run the O&M simulator."""
    from uptower.simulation.summary import study_text

    with last_line():
        text = study_text(scenarios, out, exports, clean, progress)
    print(text)
