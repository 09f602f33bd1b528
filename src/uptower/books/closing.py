"""`outputs/closed/<month>/`: the owner's reports that have been issued. None is ever changed or deleted.

Each has its page, its workbook and a record. The record is written last, and only with it is a report issued.
"""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from uptower.errors import DataError
from uptower.support.workdir import Workdir, flush

FORMAT = 1


@dataclass(frozen=True)
class Issue:
    """`revision` is 0 for the first. `figures` has each signed figure's value, its digits and whether it is an estimate."""

    month: str
    revision: int
    version: str
    issued_at: str
    figures: dict[str, tuple[float | None, int, bool]]
    format: int = FORMAT

    def page(self, workdir: Workdir) -> Path:
        name = f"{self.month}-revision-{self.revision}" if self.revision else self.month
        return workdir.closed / self.month / f"{name}.html"

    def record(self, workdir: Workdir) -> None:
        page = self.page(workdir)
        (partial := page.with_suffix(".partial")).write_text(json.dumps(asdict(self), indent=1), encoding="utf-8")
        for file in (page, page.with_suffix(".xlsx"), partial):
            flush(file)
        partial.replace(page.with_suffix(".json"))


def issues_of(workdir: Workdir, month: str = "*") -> list[Issue]:
    """By month and revision."""
    issues = []
    for file in workdir.closed.glob(f"{month}/*.json"):
        try:
            issues.append(Issue(**json.loads(file.read_bytes())))
        except (ValueError, TypeError):
            raise DataError(f"{file}: is damaged, or was written by a newer uptower. Restore it, or upgrade.") from None
    return sorted(issues, key=lambda issue: (issue.month, issue.revision))
