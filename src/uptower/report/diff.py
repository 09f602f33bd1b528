"""`uptower diff`: what changed from one version to another."""

from collections.abc import Iterator
from dataclasses import replace

from uptower.books.account import Account
from uptower.books.ledger import Ledger
from uptower.books.movements import movements, signed_figures
from uptower.books.periods import Period
from uptower.report.blocks import days, number
from uptower.versions import Version
from uptower.versions.compare import Change, compare_versions, real_changes

MOST_OF_A_KIND = 10


def diff_lines(first: Version, second: Version, *, has_hashes: bool) -> Iterator[str]:
    changes = compare_versions(first, second)
    if changes and all("turbine_months" in version.tables for version in (first, second)):
        yield from _books(Ledger(first), Ledger(second))
    if has_hashes:
        yield from map(_line, changes)
        return
    real = real_changes(first, second)
    for kind in ("input", "setting", "analysis"):
        lines = [_line(change) if kind != "input" else _file_line(change) for change in real if change.kind == kind]
        yield from lines[:MOST_OF_A_KIND]
        if len(lines) > MOST_OF_A_KIND:
            yield f"{kind:8} and {len(lines) - MOST_OF_A_KIND:,} more; --hashes lists all"
    if any(change.kind == "code" for change in real):
        yield "code     uptower or a library changed"


def _books(before: Ledger, after: Ledger) -> Iterator[str]:
    """Like with like: first the days that both have, and then those that only the second has."""
    shared = Period(max(before.whole.first, after.whole.first), min(before.whole.next, after.whole.next))
    if not all("turbine_days" in ledger.version.tables for ledger in (before, after)):  # one has only whole months
        is_same_end = before.whole.next == after.whole.next
        shared = replace(
            shared, first=shared.first.replace(day=1), next=shared.next if is_same_end else shared.next.replace(day=1)
        )
    if shared.first < shared.next:
        moved = movements(*(signed_figures(Account(ledger, shared)) for ledger in (before, after)))
        yield f"{days(shared.first, shared.last)}: {'' if moved else 'hours, energy and money are the same'}".strip()
        yield from (f"  {one.text}" for one in moved)
    for ledger, word in ((after, "New"), (before, "Gone")):
        for only in (
            Period(ledger.whole.first, shared.first),
            Period(max(shared.next, ledger.whole.first), ledger.whole.next),
        ):
            if only.first < only.next and (account := Account(ledger, only)).totals["observed_h"]:
                figures = (account.totals["down_h"], account.totals["energy_mwh"], account.revenue)
                yield "{}, {}: {} h down, {} MWh made, revenue {}".format(
                    word, days(only.first, only.last), *map(number, figures)
                )


def _file_line(change: Change) -> str:
    return (
        f"input    {change.name}: {'new' if change.before is None else 'gone' if change.after is None else 'changed'}"
    )


def _line(change: Change) -> str:
    def shown(value: object) -> str:
        return "(none)" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)

    return f"{change.kind:8} {change.name}: {shown(change.before)} -> {shown(change.after)}"
