"""`uptower close`: issues a month's report, or a revision of it that says what changed and why."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pandas as pd
from charset_normalizer import from_bytes

from uptower.books.account import Account
from uptower.books.closing import Issue, issues_of
from uptower.books.ledger import Ledger
from uptower.books.movements import Signed, changed_reallocations, changed_stops, month_figures, movements
from uptower.errors import DataError, SettingsError, UptowerError
from uptower.report.blocks import Block, Columns, Section, Table, Text, counted, day, local_time, tenths, words
from uptower.report.month import month_account, month_report
from uptower.support.workdir import Workdir
from uptower.versions.compare import real_changes
from uptower.versions.store import Version, find_version, list_versions

MOST_ROWS, MOST_NAMED = 8, 5


def commentary_of(farm: Path, month: str, named: Path | None) -> str:
    """From the named file or, if it is there, `commentary/<month>.txt` in the farm's folder."""
    file = named or farm / "commentary" / f"{month}.txt"
    if not (named or file.exists()):
        return ""
    try:
        content = file.read_bytes()
    except OSError as error:
        raise SettingsError(f"{file}: cannot be read ({error.strerror}). Check the path.") from None
    with suppress(UnicodeDecodeError):
        return content.decode("utf-8-sig").replace("\r\n", "\n")
    if (text := from_bytes(content, cp_isolation=["utf_16", "cp1252"]).best()) is None:
        raise DataError(f"{file}: is not plain text. Save it as UTF-8 text.")
    return str(text).replace("\r\n", "\n")


def close_month(
    workdir: Workdir, version: Version, month: str, commentary: str, *, is_revision: bool, may_be_unfinished: bool
) -> tuple[list[Path], Sequence[str]]:
    """For whoever holds the work folder's lock. Gives the paths of the page and the workbook, and the report's cautions."""
    account = month_account(version, month)
    earlier = issues_of(workdir, month)
    if earlier and not is_revision:
        raise SettingsError(
            f"{month} is closed: see {earlier[-1].page(workdir)}.\nTo issue a revision beside that, add --revise."
        )
    if is_revision and not earlier:
        raise SettingsError(f"{month} has not been closed, so there is nothing to revise. Leave out --revise.")
    if account.is_unfinished and not may_be_unfinished:
        raise SettingsError(
            f"{month} cannot be closed: the data of {version.name} ends on {day(account.ledger.whole.last)}. "
            "Add the rest and run again, or issue it as it is with --unfinished."
        )
    now, figures = datetime.now(UTC), month_figures(account)
    issue = Issue(month, len(earlier), version.name, f"{now:%Y-%m-%dT%H:%M:%SZ}", {**figures})
    document = month_report(account, list_versions(workdir.root), commentary)
    issued = f"issued {_day_of(issue, account)}"
    if earlier:
        first, *rest = document.sections
        last = f"revision {earlier[-1].revision}" if earlier[-1].revision else "the first report"
        replaces = f"This revision replaces {last}, issued on {_day_of(earlier[-1], account)}."
        sections = [first, _revision(workdir, earlier[-1], account, figures), *rest]
        document = replace(document, cautions=[replaces, *document.cautions], sections=sections)
        issued = f"revision {issue.revision}, {issued}"
    files = replace(document, subject=f"{document.subject}, {issued}").write(issue.page(workdir), workdir.state)
    issue.record(workdir)
    return files, document.cautions


def _day_of(issue: Issue, account: Account) -> str:
    return day(pd.Timestamp(issue.issued_at).tz_convert(account.ledger.zone))


def _revision(workdir: Workdir, last: Issue, account: Account, figures: dict[str, Signed]) -> Section:
    moved = movements({name: Signed(*figure) for name, figure in last.figures.items()}, figures)
    rows = pd.DataFrame(moved).assign(change=[one.change for one in moved])
    columns: Columns = {
        "name": ("", str),
        "before": ("Before", tenths),
        "after": ("Now", tenths),
        "change": ("Change", tenths),
    }
    blocks: list[Block | None] = []
    if moved:
        blocks.append(
            Table(
                "Figures",
                rows.astype(dict.fromkeys(["before", "after", "change"], float)),
                columns,
                decimals="decimals",
            )
        )
    try:
        blocks += _reasons(Account(Ledger(find_version(workdir, last.version)), account.period), account)
    except UptowerError:
        blocks.append(
            Text(f"Version {last.version}, from which that report was made, is gone. So the reasons cannot be listed.")
        )
    finding = f"{counted(len(moved), 'figure')} changed" if moved else "No figure changed"
    return Section(
        "revision", "What changed, and why", f"{finding} since the report of {_day_of(last, account)}.", blocks
    )


def _reasons(before: Account, after: Account) -> Iterator[Block]:
    """A reallocation in an earlier month moves the contract year too."""
    first = min([after.period.first, *after.standings["year_start"]])
    year = [replace(one, period=replace(one.period, first=first)) for one in (before, after)]
    write_time = local_time(after.ledger.zone)
    for is_new, row in changed_reallocations(*year):
        why = "".join(
            f" {label}: {text.rstrip('.')}."
            for label, text in (("Reason", row.reason), ("By", row.author))
            if isinstance(text, str)
        )
        yield Text(
            f"A reallocation {'moved' if is_new else 'no longer moves'} {tenths(row.reallocated_h)} h of {row.turbine}'s stop "
            f"from {write_time(row.started_at)} to {words(row.iec_category).lower()}.{why}"
        )
    if len(stops := changed_stops(*year)):
        hours: Columns = {"before_h": ("Hours before", tenths), "after_h": ("Hours now", tenths)}
        columns: Columns = {"turbine": str, "started_at": write_time, "iec_category": words, **hours}
        yield Table(f"Stops that changed since {day(first)}, the most first", stops, columns, most=MOST_ROWS)
    changes = real_changes(before.ledger.version, after.ledger.version)
    for kind, noun in (("input", "Files"), ("setting", "Settings")):
        if names := [change.name for change in changes if change.kind == kind]:
            more = f" and {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)
            yield Text(f"{noun} that are new or differ: {', '.join(names[:MOST_NAMED])}{more}.")
    if any(change.kind == "code" for change in changes):
        yield Text("It was worked out by another release of uptower.")
    if after.ledger.span[1] > before.ledger.span[1]:
        yield Text("Lost energy rests on the turbines' power curves, which later data refines.")
