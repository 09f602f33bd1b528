"""What is worth a message now."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from uptower.analyses.registry import ANALYSES
from uptower.errors import DataError
from uptower.farm.notices import Kind
from uptower.planning.findings.stops import ROUTINE
from uptower.planning.jobs import records
from uptower.report.blocks import day, local_time, money, words
from uptower.report.prices import coming_currency
from uptower.runs.watching import freshness_of
from uptower.runs.work import Work
from uptower.support.signal_names import signal_words
from uptower.versions.store import Version, by_preference, failed_analyses

_NAMED_BY_THEIR_JOB = ("order", "routine", "warning", "repeat")
_OF_ALARMS_AND_JOBS = ("diagnostics", "hazard", "prognostics", "work-list")
_MOST_PARTIAL_VERSIONS = 30


class Finding(NamedTuple):
    """`key` stays the same for as long as it is the same finding. One that stands but `is_minor` is not sent."""

    kind: Kind
    key: str
    text: str
    is_minor: bool = False


def findings_of(work: Work, problem: str | None) -> list[Finding]:
    """`problem` is why the last run published nothing."""
    found = [Finding("failed_run", problem, f"The run published nothing. {problem}")] if problem else []
    with suppress(DataError):
        current, *earlier = by_preference(work.workdir)
        found += [*_failed_analyses(current), *_alarms(current), *_jobs(work, current), *_stops(work, current)]
        found += [
            Finding("quiet_feed", table, source.finding)
            for table, source in freshness_of(work).items()
            if source.finding
        ]
        found += _not_judged_since(work, current, earlier)
    now = local_time(work.farm.settings.timezone)(pd.Timestamp.now("UTC"))
    return [
        finding._replace(key=f"{finding.kind}: {finding.key}", text=f"{finding.text} Found {now}.") for finding in found
    ]


def _not_judged_since(work: Work, current: Version, earlier: list[Version]) -> Iterator[Finding]:
    """A version that lacks an analysis does not show that a finding has gone. It stands, though it is not sent."""
    versions = [current, *earlier[:_MOST_PARTIAL_VERSIONS]]
    stale = [finding for version in _before_all_of(ANALYSES, versions) for finding in _failed_analyses(version)]
    for version in _before_all_of(_OF_ALARMS_AND_JOBS, versions):
        stale += [*_alarms(version), *_jobs(work, version)]
    return (finding._replace(is_minor=True) for finding in stale)


def _before_all_of(analyses: Iterable[str], versions: list[Version]) -> Iterator[Version]:
    """From the second on, until one comes after a version in which these analyses all ran."""
    for later, version in pairwise(versions):
        if later.manifest["analyses"].keys() - failed_analyses(later.manifest) >= set(analyses):
            return
        yield version


def _rows(version: Version, table: str) -> pd.DataFrame:
    return version.table(table) if table in version.tables else pd.DataFrame()


def _failed_analyses(version: Version) -> Iterator[Finding]:
    for name, error in failed_analyses(version.manifest).items():
        yield Finding("failed_run", f"{name} {error}", f"The {name} analysis failed. {error}")


def _is_wanted(version: Version, turbine: str, source: str, component: str | None = None) -> bool | None:
    """Whether the work list has a job for it that is not postponed. None if it is no list that listens to answers."""
    if "last_answer" not in (jobs := _rows(version, "work_list")):
        return None
    jobs = jobs[(jobs["turbine"] == turbine) & jobs["sources"].str.contains(source)]
    return any(job.last_answer != "postponed" and component in (None, job.component) for job in records(jobs))


def _came_back(version: Version, job: str) -> str:
    answers = _rows(version, "answered_jobs")
    is_back = len(answers) and ((answers["job"] == job) & (answers["status"] == "came_back")).any()
    return " It is back after an answer." if is_back else ""


def _stops(work: Work, version: Version) -> Iterator[Finding]:
    """A crew's scheduled stop, or one for the weather, is no news until it has lasted far too long."""
    write_time = local_time(work.farm.settings.timezone)
    for row in _rows(version, "open_work").itertuples():
        if row.is_stopped and (is_wanted := _is_wanted(version, row.turbine, "stop")) is not False:
            cause = f" ({row.wording})" if pd.notna(row.wording) else ""
            text = f"{row.turbine} has been down since {write_time(row.since)}{cause}."
            is_routine = row.iec_category in ROUTINE and row.maintenance_type != "corrective"
            yield Finding("stop", f"{row.turbine} {row.since}", text, is_routine and not is_wanted)


def _alarms(version: Version) -> Iterator[Finding]:
    for row in _rows(version, "alarms").itertuples():
        state = getattr(row, "state", "standing")
        if (
            pd.isna(row.ended_at)
            and state != "answered"
            and _is_wanted(version, row.turbine, "alarm", row.component) is not False
        ):
            text = f"{row.turbine}, {words(row.component).lower()}: "
            text += f"{signal_words(row.signal)} has been above normal since {day(row.since)}."
            text += _came_back(version, f"{row.turbine}/{row.component}")
            yield Finding("alarm", f"{row.turbine} {row.component}", text, state != "standing")


def _jobs(work: Work, version: Version) -> Iterator[Finding]:
    """A job that is only a stop or an alarm has that one's notice, if the site wants those. Mandatory work is told a week
    before its date, whatever it costs."""
    settings = work.farm.settings
    for row in records(_rows(version, "work_list")):
        if getattr(row, "last_answer", None) == "postponed":
            continue
        job, is_pressing = getattr(row, "job", ""), getattr(row, "is_mandatory", False) and row.is_urgent
        is_its_own = (
            any(source in row.sources for source in _NAMED_BY_THEIR_JOB) and job != f"{row.turbine}/{row.component}"
        )
        name = job if is_its_own and job else f"{row.turbine}, {words(row.component).lower()}"
        text = f"{name}: {row.action.lower()} by {day(row.due_by)}."
        text += " It is mandatory." if is_pressing else ""
        text += (
            f" A month's wait costs about {money(coming_currency(version))(row.cost_of_waiting)}."
            if row.cost_of_waiting
            else ""
        )
        is_dear = (
            row.cost_of_waiting or 0
        ) > settings.notices.job_cost_above and row.sources not in settings.notices.about
        key = f"{job if is_its_own else f'{row.turbine} {row.component}'} {row.action}"
        yield Finding("job", key, text + _came_back(version, job), not (is_dear or is_pressing))
