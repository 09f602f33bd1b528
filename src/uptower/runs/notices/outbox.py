"""Sends each finding once to each recipient. What could not be delivered waits for the next run."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from filelock import FileLock

from uptower.errors import UptowerError
from uptower.farm.notices import KINDS
from uptower.runs.notices.delivery import Recipient, recipients_of
from uptower.runs.notices.findings import Finding, findings_of
from uptower.runs.work import Work

MOST_LINES, MOST_MESSAGES = 40, 5
"""For one recipient after one run."""
MOST_WAITING = 200
_OF_THE_MOMENT = ("failed_run", "quiet_feed")
"""Once such a finding has gone, a late notice of it would only mislead."""
_BETWEEN_LINES = "\n\n"


@dataclass
class Letter:
    """A finding that some of an address's recipients have yet to get. `had_by` has the keys of the others."""

    text: str
    kind: str = ""
    key: str = ""
    had_by: list[str] = field(default_factory=list)


@dataclass
class Outbox:
    """By address: the keys of the standing findings that it has been told, and the letters that wait."""

    problem: str | None = None
    told: dict[str, list[str]] = field(default_factory=dict)
    waiting: dict[str, list[Letter]] = field(default_factory=dict)

    @classmethod
    def read(cls, file: Path) -> "Outbox":
        """An earlier release kept only a letter's text."""
        try:
            kept = json.loads(file.read_bytes())
            waiting = {
                address: [Letter(letter) if isinstance(letter, str) else Letter(**letter) for letter in letters]
                for address, letters in kept["waiting"].items()
            }
            return cls(kept["problem"], kept["told"], waiting)
        except (OSError, ValueError, TypeError, KeyError):
            return cls()

    def write(self, file: Path) -> None:
        file.with_suffix(".partial").write_text(json.dumps(asdict(self)), encoding="utf-8")
        file.with_suffix(".partial").replace(file)

    def take_in(self, address: str, standing: Sequence[Finding]) -> None:
        """A finding that has gone is forgotten, so that it is news if it comes back."""
        keys = {finding.key for finding in standing}
        told = keys.intersection(self.told.get(address, ()))
        new = {finding.key: finding for finding in standing if finding.key not in told and not finding.is_minor}
        self.told[address] = sorted(told.union(new))
        earlier = [
            letter
            for letter in self.waiting.get(address, ())
            if letter.key not in new and (letter.key in keys or letter.kind not in _OF_THE_MOMENT)
        ]
        letters = [Letter(finding.text, finding.kind, finding.key) for finding in new.values()]
        self.waiting[address] = letters + earlier[:MOST_WAITING]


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
            if outbox.waiting[address]:
                outbox.waiting[address] = _left_after_sending(work, address, outbox.waiting[address])
                outbox.write(file)


def _left_after_sending(work: Work, address: str, letters: list[Letter]) -> list[Letter]:
    warning = "Warning: a notice was not sent, and is tried again after the next run."
    try:
        recipients = recipients_of(address)
    except UptowerError as error:
        work.progress(f"{warning} {error}")
        return letters
    for recipient in recipients:
        if due := [letter for letter in letters if recipient.key not in letter.had_by]:
            if _is_delivered(work, recipient, due):
                work.progress(f"Sent a notice to {recipient.name}")
            else:
                work.progress(f"{warning} The server refused it for {recipient.name}, or did not answer.")
    return [letter for letter in letters if any(recipient.key not in letter.had_by for recipient in recipients)]


def _is_delivered(work: Work, recipient: Recipient, letters: list[Letter]) -> bool:
    settings, count = work.farm.settings, len(letters)
    title = f"{settings.name}{' (simulated)' * settings.simulated}: {count} new finding{'s' * (count > 1)}"
    for body, told in _messages(letters, recipient.room(title)):
        if not recipient.takes(title, body):
            return False
        for letter in told:
            letter.had_by.append(recipient.key)
    return True


def _messages(letters: list[Letter], room: int) -> Iterator[tuple[str, list[Letter]]]:
    """Each body with the letters that it tells. The last counts those for which there is no place."""
    groups: list[list[Letter]] = [[]]
    for letter in letters[:MOST_LINES]:
        if groups[-1] and len(_body([*groups[-1], letter], len(letters))) > room:
            groups.append([])
        groups[-1].append(letter)
    *full, last = groups[:MOST_MESSAGES]
    yield from ((_body(group), group) for group in full)
    rest = letters[sum(map(len, full)) :]
    yield _body(last, len(rest) - len(last)), rest


def _body(letters: list[Letter], more: int = 0) -> str:
    return _BETWEEN_LINES.join(
        [*(letter.text for letter in letters), *[f"And {more} more; see the report."] * (more > 0)]
    )
