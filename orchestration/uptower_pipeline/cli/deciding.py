"""The command that answers a job."""

import sys
from datetime import datetime
from typing import Annotated

import typer

from uptower.versions.store import by_preference
from uptower_pipeline.cli.shared import FarmPath, WorkdirPath, day_option, workdir_of

commands = typer.Typer()


@commands.command()
def decide(
    farm: FarmPath,
    job: Annotated[str, typer.Argument(metavar="JOB", help="As the work list names it, such as R2-T10/main_bearing.")],
    decision: Annotated[
        str, typer.Argument(metavar="DECISION", help="nothing_found, confirmed, fixed, accepted or postponed.")
    ],
    until: Annotated[
        datetime | None, day_option("--until", "The last day on which it is accepted or postponed.")
    ] = None,
    note: Annotated[str, typer.Option(metavar="TEXT", help="Why.")] = "",
    author: Annotated[str, typer.Option(metavar="NAME", help="Who answers.")] = "",
    on: Annotated[datetime | None, day_option("--on", "The day of the answer. Default: now.")] = None,
    workdir: WorkdirPath = None,
) -> None:
    """Answer a job, by adding a row to decisions.csv beside farm.yml. The next run obeys it."""
    from uptower.farm.settings import DECISIONS_FILE
    from uptower.runs.deciding import answer_row, append_answer

    versions = by_preference(workdir_of(farm, workdir))
    version = next((one for one in versions if "work_list" in one.tables), versions[0])
    row, warning = answer_row(
        version, job, decision, on.date() if on else None, until.date() if until else None, note, author
    )
    file = workdir_of(farm, None).root / DECISIONS_FILE
    append_answer(file, row)
    print(
        f"{file}: {row['job']} is answered `{row['decision']}`, dated {row['decided_at'][:10]}. The next run obeys it."
    )
    if warning:
        print(f"Warning: {warning}", file=sys.stderr)
