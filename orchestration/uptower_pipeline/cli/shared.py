"""What the commands share: their common arguments."""

from pathlib import Path
from typing import Annotated, Any

import typer

from uptower.support.workdir import Workdir, find_farm_file

FarmPath = Annotated[Path, typer.Argument(metavar="FARM", help="A farm.yml, or its folder.")]
WorkdirPath = Annotated[Path | None, typer.Option(help="Where uptower writes. Default: the farm's folder.")]
Analyses = Annotated[list[str] | None, typer.Option(metavar="ANALYSIS", help="Run this and what it needs. Repeatable.")]
VersionName = Annotated[str | None, typer.Option(help="A version that `uptower versions` lists. Default: the latest.")]


def day_option(flag: str, meaning: str) -> Any:
    return typer.Option(flag, formats=["%Y-%m-%d"], metavar="DATE", help=meaning)


def workdir_of(farm: Path, workdir: Path | None) -> Workdir:
    file = farm / "fleet.yml" if (farm / "fleet.yml").is_file() else find_farm_file(farm)
    return Workdir((workdir or file.parent).absolute())
