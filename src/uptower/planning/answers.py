"""Makes the findings obey the site's answers. An answer applies to the evidence up to its time, so a rebuild gives the
same list."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from uptower.diagnostics.alarms import MOST_LEAD_DAYS
from uptower.farm.contracts import squash
from uptower.planning import jobs
from uptower.planning.findings.parts import FAILS_SOON
from uptower.planning.jobs import DAY, Finding, Prices, aside, day, records

SEEN_BY_RECORDS = ("alarm", "confirmed", "warning", "repeat")
"""The sources that an inspection or a closed order answers. The life models read those records themselves."""
VERDICTS = ("confirmed", "nothing_found", "fixed")
ROUTINE_IS_DONE = ("nothing_found", "fixed")
"""These set a routine's next date, and do not answer the job that falls due then."""
SAME_TROUBLE = MOST_LEAD_DAYS * DAY
"""A finding that begins so soon after an answer is the old one come back."""
INSPECTION_HOLDS = 180 * DAY
"""After that, a fault that an inspection confirmed has most likely been mended off the record."""
AGES_AFTER = 90 * DAY
"""A worn part in which nothing was found is looked at again."""
COLUMNS = [
    "job",
    "turbine",
    "component",
    "decision",
    "decided_at",
    "until",
    "note",
    "author",
    "returns_when",
    "status",
    "given_by",
]


def job_key(turbine: str | None, subject: str | None) -> tuple[str | None, str]:
    return turbine, squash(subject or "")


@dataclass
class Answers:
    """`table` is the mart `answers`, with `applies_to` in local time. `parts` are the subjects that can be repaired.

    Of two answers on one day, one that `has_clock` outranks one that has only a date, such as a workbook's.
    """

    table: pd.DataFrame
    now: pd.Timestamp
    parts: Collection[str]
    prices: Prices
    routines: Collection[str] = ()

    def __post_init__(self) -> None:
        days = self.table.assign(day=pd.to_datetime(self.table["applies_to"]).dt.normalize())
        self._rows = records(days.sort_values(["day", "has_clock", "applies_to"], kind="stable", ignore_index=True))
        self._by_job, self._by_assembly = defaultdict[Any, list[Any]](list), defaultdict[Any, list[Any]](list)
        self._outcomes: dict[int, tuple[str, str]] = {}
        for row in self._rows:
            if row.subject:
                self._by_job[job_key(row.turbine, row.subject)].append(row)
            else:
                self._by_assembly[row.turbine, row.assembly].append(row)

    def obeyed(self, findings: Sequence[Finding]) -> list[Finding]:
        """Those that stay on the list. If one finding of a job comes back, so do the others that its answer took off."""
        judged = [(finding, self._last_answer(finding)) for finding in (*findings, *self._confirmed_faults(findings))]
        back = {(finding.job, answer.Index) for finding, answer in judged if answer and self._is_back(finding, answer)}
        kept = []
        for finding, answer in judged:
            if answer is None:
                kept.append(finding)
            elif (finding.job, answer.Index) in back:
                kept.append(self._returned(self._as_repair(finding), answer))
            elif answer.decision == "postponed":
                self._outcomes[answer.Index] = "postponed", finding.component
                kept.append(_postponed(self._as_repair(finding), answer))
            elif answer.decision == "confirmed":
                self._outcomes[answer.Index] = "repair", finding.component
                kept.append(self._as_repair(finding))
            else:
                self._outcomes.setdefault(answer.Index, ("off_the_list", finding.component))
        return kept

    def _answers_to(self, finding: Finding) -> list[Any]:
        """Oldest first. Nothing that was said before a turbine stopped answers that stop."""
        found = [
            *self._by_job[job_key(finding.turbine, finding.subject)],
            *self._by_assembly.get((finding.turbine, finding.assembly or ""), ()),
        ]
        found = [row for row in found if row.given_by == "decision" or finding.source in SEEN_BY_RECORDS]
        if finding.source == "stop":
            found = [row for row in found if row.applies_to >= finding.since]
        if finding.source == "routine":
            found = [row for row in found if row.decision not in ROUTINE_IS_DONE and row.applies_to > finding.since]
        return sorted(found, key=lambda row: row.Index)

    def _last_answer(self, finding: Finding) -> Any:
        """None if it has none, or if that was about an earlier trouble."""
        if not (answers := self._answers_to(finding)):
            return None
        last = answers[-1]
        if last.decision == "accepted" and not self._has_passed(last):
            return last
        ended_at = max(last.applies_to, last.until or last.applies_to)
        is_earlier = finding.since > ended_at + SAME_TROUBLE
        is_by_the_way = last.given_by != "decision" and finding.since > ended_at and self._is_back(finding, last)
        return None if is_earlier or is_by_the_way else last

    def _has_passed(self, answer: Any) -> bool:
        return bool(answer.until and answer.until < self.now.normalize())

    def _is_back(self, finding: Finding, answer: Any) -> bool:
        answered_at = answer.applies_to
        has_worsened = any(levels.has_risen_since(answered_at) for levels in finding.levels)
        match answer.decision:
            case "fixed":
                return bool(finding.last_seen > answered_at)
            case "nothing_found":
                is_new = finding.since > answered_at and finding.source != "alarm"
                return has_worsened or is_new or (finding.source == "life" and self.now > answered_at + AGES_AFTER)
            case "accepted":
                return has_worsened or self._has_passed(answer) or _needs_an_end(finding, answer)
            case _:
                return answer.decision == "postponed" and self._has_passed(answer)

    def _returned(self, finding: Finding, answer: Any) -> Finding:
        self._outcomes[answer.Index] = "came_back", finding.component
        said = f'It is back after "{answer.decision.replace("_", " ")}" on {day(answer.applies_to)}.'
        if _needs_an_end(finding, answer):
            said = "It is mandatory, so it can be accepted only until a date."
        answer_now = finding.decision if answer.decision == "postponed" else answer.decision
        return replace(finding, decision=answer_now, reason=f"{finding.reason}\n{said}")

    def _as_repair(self, finding: Finding) -> Finding:
        """If the last word on its fault is that it is there."""
        verdicts = [row for row in self._answers_to(finding) if row.decision in VERDICTS]
        if not verdicts or verdicts[-1].decision != "confirmed" or finding.source in ("stop", "order", "routine"):
            return finding
        last = verdicts[-1]
        who = "An inspection" if last.given_by == "inspection" else "The site"
        said = f"{who} confirmed it on {day(last.applies_to)}{aside(last.note)}."
        reason = "\n".join(filter(None, [finding.reason, said]))
        return replace(finding, action=jobs.REPAIR, decision="confirmed", reason=reason, advised_by=None)

    def _confirmed_faults(self, findings: Sequence[Finding]) -> Iterator[Finding]:
        """A part's fault stays a job when its signal falls, until it is fixed."""
        alarms = {finding.job for finding in findings if finding.source == "alarm" and finding.action != jobs.WATCH}
        for rows in list(self._by_job.values()):
            last = next((row for row in reversed(rows) if row.decision in VERDICTS), None)
            if not last or last.decision != "confirmed" or last.subject not in self.parts or last.job in alarms:
                continue
            if last.turbine in self.prices.stopped_day and (
                last.given_by == "decision" or self.now < last.applies_to + INSPECTION_HOLDS
            ):
                cost, part, at = FAILS_SOON * self.prices.prevented(last.subject), last.subject, last.applies_to
                yield Finding(last.turbine, part, part, jobs.REPAIR, "", "confirmed", cost, since=at, last_seen=at)

    def account(self, known_subjects: Collection[str]) -> pd.DataFrame:
        """What became of each answer, once the findings have `obeyed`. A record is there only if it answered one."""
        known, rows = set(map(squash, known_subjects)), []
        for row in self._rows:
            if row.given_by != "decision" and row.Index not in self._outcomes:
                continue
            is_known = row.turbine and squash(row.subject or "") in known
            is_last = not row.subject or self._by_job[job_key(row.turbine, row.subject)][-1] is row
            otherwise = "unknown_job" if not is_known else "off_the_list" if is_last else "replaced"
            status, component = self._outcomes.get(
                row.Index, (otherwise, row.subject if row.subject in self.parts else None)
            )
            job = row.job or f"{row.turbine}/{component}"
            returns_when = _returns_when(row, status, squash(row.subject or "") in map(squash, self.routines))
            rows.append(
                row._asdict() | {"job": job, "component": component, "status": status, "returns_when": returns_when}
            )
        return pd.DataFrame(rows, columns=COLUMNS)


def _needs_an_end(finding: Finding, answer: Any) -> bool:
    return finding.is_mandatory and answer.decision == "accepted" and not answer.until


def _postponed(finding: Finding, answer: Any) -> Finding:
    until = f"until {day(answer.until)}" if answer.until else "with no date"
    return replace(
        finding,
        decision="postponed",
        not_before=answer.until + DAY if answer.until else finding.not_before,
        reason=f"{finding.reason}\nPostponed {until}{aside(answer.note)}.",
    )


def _returns_when(answer: Any, status: str, is_routine: bool) -> str | None:
    if status not in ("off_the_list", "postponed"):
        return None
    if is_routine and answer.decision in ROUTINE_IS_DONE:
        return "It next falls due"
    passes = answer.until and f"{day(answer.until)} has passed"
    return {
        "nothing_found": "It rises clearly above what it was then, or there is new evidence; a worn part after 90 days",
        "accepted": f"{passes}, or it clearly worsens" if passes else "It clearly worsens",
        "postponed": passes or "It is answered again",
    }.get(answer.decision, "There is new evidence")
