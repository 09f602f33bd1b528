"""The commands that get a farm read."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from uptower.support.workdir import locked
from uptower_pipeline.cli.progress import last_line, progress
from uptower_pipeline.cli.shared import FarmPath, WorkdirPath, workdir_of

commands = typer.Typer()


@commands.command()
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
    with last_line():
        checked, turbines = try_draft(load_farm(folder), workdir_of(folder, None), progress)
    print(checked.verdicts, turbines, sep="\n\n")
    print(f"\nNext: uptower {'check' if checked.is_blocked else 'run'} {folder}")
    raise typer.Exit(int(checked.is_blocked))


@commands.command()
def check(farm: FarmPath, workdir: WorkdirPath = None) -> None:
    """Read and check the exports, and say how each was understood. It publishes nothing."""
    from uptower.farm.settings import load_farm
    from uptower.onboarding.check import check_farm

    settings, place = load_farm(farm), workdir_of(farm, workdir)
    with last_line(), locked(place, progress):
        checked = check_farm(settings, place)
    print(checked.text)
    raise typer.Exit(int(checked.is_blocked))
