"""`uptower decide`: adds an answer to `decisions.csv`."""

import csv
import io
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

from uptower.errors import DataError, SettingsError, nearest, suggest
from uptower.farm.contracts import contract, squash
from uptower.versions.store import Version

LIVE_WITHIN = timedelta(days=62)
"""A farm whose data ends longer ago is a replay or a simulation, and the wall clock means nothing to it."""
_TAKES_A_DATE = ("accepted", "postponed")


def answer_time(version: Version) -> datetime:
    """On the site's clock: now, or the last second of data that ends long ago."""
    now, as_of = datetime.now(UTC), datetime.fromisoformat(version.manifest["as_of"])
    time = now if abs(now - as_of) <= LIVE_WITHIN else as_of - timedelta(seconds=1)
    return time.astimezone(ZoneInfo(version.manifest["settings"]["timezone"])).replace(microsecond=0)


def answer_row(
    version: Version, job: str, decision: str, on: date | None, until: date | None, note: str, author: str
) -> tuple[dict[str, str], str | None]:
    """Also gives a warning if no such job is on the list, or has been answered."""
    column = contract("decisions").columns["decision"]
    if not (meant := column.vocabulary.get(squash(decision))):
        raise SettingsError(f"`{decision}` is no answer. {suggest(decision, column.values)}")
    decided_at = answer_time(version)
    if on and on > datetime.now(decided_at.tzinfo).date():
        raise SettingsError(
            f"--on {on} is in the future. Answer the job once that is known, or postpone it until then."
        )
    if on:
        decided_at = datetime.combine(on, time.max, decided_at.tzinfo).replace(microsecond=0)
    _check_until(meant, until, decided_at.date())
    known = {squash(name): name for name in _known_jobs(version)}
    warning = None
    if squash(job) not in known:
        advice = f" The nearest is {nearest(job, known.values())}." if known else ""
        warning = f"{job} is not on the work list of {version.name}.{advice} The answer is kept; if the name is wrong, correct it there."
    row = {"job": known.get(squash(job), job), "decision": meant, "decided_at": decided_at.isoformat()}
    return row | {"until": str(until or ""), "note": note, "author": author}, warning


def _check_until(decision: str, until: date | None, decided_on: date) -> None:
    if decision == "postponed" and not until:
        raise SettingsError("A postponed job needs the day until which it waits. Add --until DATE.")
    if until and decision not in _TAKES_A_DATE:
        raise SettingsError(f"--until goes with `accepted` or `postponed`, and not with `{decision}`. Leave it out.")
    if until and until < decided_on:
        raise SettingsError(f"--until {until} is before the answer, which is dated {decided_on}. Give a later day.")


def _known_jobs(version: Version) -> list[str]:
    if "answered_jobs" not in version.tables:
        return []
    answered = version.table("answered_jobs").query("status != 'unknown_job'")
    return [*answered["job"], *version.table("work_list")["job"]]


def append_answer(file: Path, row: dict[str, str]) -> None:
    """In the file's own order of columns, delimiter and encoding, since a spreadsheet may have saved it."""
    content = file.read_bytes() if file.exists() else b""
    try:
        text, encoding = content.decode("utf-8-sig"), "utf-8"
    except UnicodeDecodeError:
        text, encoding = content.decode("cp1252", errors="replace"), "cp1252"
    heading = text.strip().partition("\n")[0].strip() or ",".join(row)
    delimiter = max(",;\t", key=heading.count)
    columns = {
        squash(alias): name
        for name, column in contract("decisions").columns.items()
        for alias in (name, *column.aliases)
    }
    names = [columns.get(squash(cell), "") for cell in next(csv.reader([heading], delimiter=delimiter))]
    if lacking := [name for name, value in row.items() if value and name not in names]:
        raise DataError(
            f"{file}, line 1: has no column `{lacking[0]}`. Add it, in a first line such as {','.join(row)}."
        )
    added = io.StringIO()
    added.write(f"{heading}\n" if not text.strip() else "" if text.endswith("\n") else "\n")
    cells = (row.get(name, "") for name in names)
    csv.writer(added, delimiter=delimiter, lineterminator="\n").writerow(
        "'" * cell.startswith(tuple("=+-@")) + cell for cell in cells
    )
    ending = "\r\n" if "\r\n" in text else "\n"
    try:
        addition = added.getvalue().replace("\n", ending).encode(encoding)
    except UnicodeEncodeError:
        raise DataError(f"{file}: its encoding cannot hold this answer's letters. Save it as CSV UTF-8.") from None
    with file.open("ab") as stream:
        stream.write(addition)
