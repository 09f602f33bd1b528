"""What changed since the previous version, in a few sentences."""

from collections.abc import Iterator, Sequence

import pandas as pd

from uptower.books.account import Account
from uptower.books.closing import Issue
from uptower.books.ledger import Ledger
from uptower.books.movements import Signed, month_figures, movements
from uptower.books.periods import Period
from uptower.report.blocks import counted, number, whole
from uptower.report.sections.work_list import jobs_of
from uptower.versions import Version
from uptower.versions.compare import compare_versions, real_changes


def change_notes(version: Version, previous: Version | None) -> Iterator[str]:
    if previous is None:
        yield "This is the first version."
        return
    changes, real = compare_versions(previous, version), real_changes(previous, version)
    inputs, settings = ([change.name for change in real if change.kind == kind] for kind in ("input", "setting"))
    causes = [_few(names, noun) for names, noun in ((inputs, "file"), (settings, "setting")) if names]
    yield f"Since {previous.name}, {' and '.join(causes) or 'only the code or the choice of analyses'} changed."
    days = (pd.Timestamp(version.manifest["as_of"]) - pd.Timestamp(previous.manifest["as_of"])) / pd.Timedelta(days=1)
    if days > 0:
        yield f"The data runs {number(days, 1)} days further."
    figures = {
        change.name: change
        for change in changes
        if change.kind == "figure" and None not in (change.before, change.after)
    }
    for name, title, write in (
        ("coverage.down_h", "Hours of downtime", whole),
        ("failure_rates.failures", "Failures", whole),
    ):
        if name in figures:
            yield f"{title} went from {write(figures[name].before)} to {write(figures[name].after)}."
    before, after = jobs_of(previous), jobs_of(version)
    if before is not None and after is not None:
        old, new = (
            list(jobs["job"] if "job" in before else jobs["turbine"] + "/" + jobs["component"])
            for jobs in (before, after)
        )
        for title, names in (
            ("New on", [name for name in new if name not in old]),
            ("Off", [name for name in old if name not in new]),
        ):
            if names:
                yield f"{title} the work list: {_few(names, 'job')}."


def moved_months(ledger: Ledger, issues: Sequence[Issue]) -> Iterator[str]:
    """The closed months whose last issue no longer has this version's figures, the latest first."""
    for month, issue in reversed({issue.month: issue for issue in issues}.items()):
        period, signed = Period.month(month), {name: Signed(*figure) for name, figure in issue.figures.items()}
        if moved := [one.text for one in movements(signed, month_figures(Account(ledger, period))) if one.is_notable]:
            yield (
                f"{period.title} is closed, but has moved since. {'; '.join(moved).replace('->', 'to')}. "
                f"`uptower close FARM {month} --revise` issues a revision."
            )


def _few(names: list[str], noun: str) -> str:
    return f"{counted(len(names), noun)} ({', '.join(names[:3])}{', ...' * (len(names) > 3)})"
