"""Sends each finding once to each address, in one message a run. What could not be delivered waits for the next."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from filelock import FileLock

from uptower.errors import UptowerError
from uptower.farm.notices import KINDS
from uptower.runs.notices.delivery import deliver
from uptower.runs.notices.findings import Finding, findings_of
from uptower.runs.work import Work

MOST_LINES = 40


@dataclass
class Outbox:
    """By address: the keys of the standing findings that it has been told, and the texts that it has yet to get."""

    problem: str | None = None
    told: dict[str, list[str]] = field(default_factory=dict)
    waiting: dict[str, list[str]] = field(default_factory=dict)

    @classmethod
    def read(cls, file: Path) -> "Outbox":
        try:
            return cls(**json.loads(file.read_text()))
        except (OSError, ValueError, TypeError):
            return cls()

    def write(self, file: Path) -> None:
        file.with_suffix(".partial").write_text(json.dumps(asdict(self)))
        file.with_suffix(".partial").replace(file)

    def take_in(self, address: str, standing: Sequence[Finding]) -> None:
        """A finding that has gone is forgotten, so that it is news if it comes back."""
        told = set(self.told.get(address, ())) & {finding.key for finding in standing}
        new = [finding for finding in standing if finding.key not in told and not finding.is_minor]
        self.told[address] = sorted(told.union(finding.key for finding in new))
        self.waiting[address] = list(
            dict.fromkeys([*(finding.text for finding in new), *self.waiting.get(address, ())])
        )


def send_notices(work: Work, problem: str | None = None, *, has_run: bool = True) -> None:
    """After a run, with why it published nothing. If it `has_run` no pipeline, the last run's problem stands."""
    settings, file = work.farm.settings, work.workdir.state / "notices.json"
    work.workdir.state.mkdir(parents=True, exist_ok=True)
    with FileLock(file.with_suffix(".lock")):
        outbox = Outbox.read(file)
        outbox.problem = problem if has_run else outbox.problem
        standing = [finding for finding in findings_of(work, outbox.problem) if finding.kind in settings.notices.about]
        for address in settings.notices.to:
            outbox.take_in(address, sorted(standing, key=lambda finding: KINDS.index(finding.kind)))
            outbox.write(file)
            if (lines := outbox.waiting[address]) and _is_delivered(work, address, lines):
                outbox.waiting[address] = []
                outbox.write(file)


def _is_delivered(work: Work, address: str, lines: list[str]) -> bool:
    settings, more = work.farm.settings, len(lines) - MOST_LINES
    title = f"{settings.name}{' (simulated)' * settings.simulated}: {len(lines)} new finding{'s' * (len(lines) > 1)}"
    try:
        deliver(address, title, "\n\n".join([*lines[:MOST_LINES], *[f"And {more} more; see the report."] * (more > 0)]))
    except UptowerError as error:
        work.progress(f"Warning: a notice was not sent, and is tried again after the next run. {error}")
        return False
    work.progress(f"Sent a notice to {address}")
    return True
