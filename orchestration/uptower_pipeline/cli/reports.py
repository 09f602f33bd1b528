"""The commands that open the report, and write those that are sent on."""

import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from uptower.books.closing import issues_of
from uptower.errors import SettingsError
from uptower.support.workdir import Workdir, locked
from uptower.versions.store import Version, find_version, list_versions
from uptower_pipeline.cli.progress import progress
from uptower_pipeline.cli.reading import require_outside_versions
from uptower_pipeline.cli.shared import FarmPath, VersionName, WorkdirPath, workdir_of

commands = typer.Typer()
Commentary = Annotated[
    Path | None, typer.Option(metavar="FILE", help="The site's own words, as text. Default: commentary/YYYY-MM.txt.")
]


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
    claim: Annotated[
        int | None, typer.Option(metavar="YEAR", help="Write the claim for the contract year that begins in this year.")
    ] = None,
    contract: Annotated[str | None, typer.Option(metavar="NAME", help="The claim's contract. Default: all.")] = None,
    commentary: Commentary = None,
    year_ahead: Annotated[
        bool, typer.Option("--year-ahead", help="Write the outlook and the plans for the next year.")
    ] = False,
) -> None:
    """Open the report in a browser, or write a month's report for the owner, a claim or the outlook, and print its path."""
    place = workdir_of(farm, workdir)
    found = find_version(place, version)
    kinds = {"--month": month is not None, "--claim": claim is not None, "--year-ahead": year_ahead}
    asked = [flag for flag, is_given in kinds.items() if is_given]
    if len(asked) > 1:
        raise SettingsError(f"{asked[0]} and {asked[1]} write two different reports. Give one.")
    for flag, is_stray, needed in (
        ("--out", out and not asked, "--month or --claim, or --year-ahead"),
        ("--commentary", commentary and month is None, "--month"),
        ("--contract", contract and claim is None, "--claim"),
    ):
        if is_stray:
            raise SettingsError(f"{flag} goes with {needed}. Add that.")
    if not asked:
        _open(found)
        return
    from uptower.report.claim import claim_report
    from uptower.report.close import commentary_of
    from uptower.report.document import files_of
    from uptower.report.month import month_account, month_report
    from uptower.report.year import year_ahead_report

    if month is not None:
        account, words = month_account(found, month), commentary_of(workdir_of(farm, None).root, month, commentary)
        document = month_report(account, list_versions(place.root), words)
        for issue in issues_of(place, month)[-1:]:
            print(
                f"{month} is closed, and this is only a draft. The issued report is {issue.page(place)}.",
                file=sys.stderr,
            )
    else:
        document = year_ahead_report(found) if claim is None else claim_report(found, claim, contract)
    target = _target(place, out, month or ("year-ahead" if year_ahead else f"claim-{claim}"))
    replaced = [file for file in files_of(target) if file.exists()]
    print(*document.write(target, place.state), sep="\n")
    for file in replaced:
        print(
            f"Replaced {file}." + " `uptower close` keeps what was sent." * (bool(month) and file == replaced[-1]),
            file=sys.stderr,
        )


def _open(version: Version) -> None:
    import webbrowser

    print(version.report, flush=True)
    if sys.platform != "linux" or any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER")):
        webbrowser.open(version.report.as_uri())


def _target(place: Workdir, out: Path | None, name: str) -> Path:
    if out and out.suffix.lower() not in (".html", ".xlsx"):
        raise SettingsError(f"{out}: end the name in .html. For a PDF, print that page from a browser.")
    target = out or place.root / "reports" / f"{name}.html"
    require_outside_versions(target, place)
    return target


@commands.command()
def close(
    farm: FarmPath,
    month: Annotated[str, typer.Argument(metavar="YYYY-MM")],
    revise: Annotated[bool, typer.Option("--revise", help="Issue it again, with what changed and why.")] = False,
    unfinished: Annotated[
        bool, typer.Option("--unfinished", help="Issue it though the data ends before it does.")
    ] = False,
    commentary: Commentary = None,
    workdir: WorkdirPath = None,
) -> None:
    """Issue the owner's report for a month, keep it under outputs/closed, and print its path."""
    from uptower.report.close import close_month, commentary_of

    place, words = workdir_of(farm, workdir), commentary_of(workdir_of(farm, None).root, month, commentary)
    with locked(place, progress):
        files, cautions = close_month(
            place, find_version(place, None), month, words, is_revision=revise, may_be_unfinished=unfinished
        )
    for caution in cautions:
        print(f"Caution: {caution}", file=sys.stderr)
    print(*files, sep="\n")
