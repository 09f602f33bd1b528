"""Puts a version together from the kept results, once each is the one that today's inputs give."""

import shutil
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uptower.analyses.registry import steps_of
from uptower.books.closing import issues_of
from uptower.errors import DataError
from uptower.farm.contracts import TABLES
from uptower.quality.data_docs import Validation, write_data_docs
from uptower.quality.suites import CheckResult
from uptower.runs.checks import require_no_block, require_passed_checks
from uptower.runs.docs import history_of
from uptower.runs.inputs import require_current_inputs
from uptower.runs.standing import note_ended
from uptower.runs.steps import DONE, FAILED, SKIPPED, kept_results, require_result, scorecard_of
from uptower.runs.work import Work
from uptower.support.results import Result, key_of
from uptower.support.sql import identifier, scalar
from uptower.versions.provenance import Provenance
from uptower.versions.store import Version, find_equal, last_readable, next_name, publish, write_manifest
from uptower.versions.tables import describe_table, store_frame, store_table

if TYPE_CHECKING:
    from uptower.report.blocks import Section

FINDINGS_KEPT = 5
_IN_MANIFEST = ("status", "error", "figures", "samplers", "cautions")


@dataclass(frozen=True)
class Contents:
    provenance: Provenance
    analyses: Sequence[str]
    marts: Sequence[str]
    validations: Mapping[str, Validation]
    steps: Mapping[str, Result]

    @property
    def fingerprint(self) -> str:
        return self.provenance.fingerprint(self.analyses)

    @property
    def key(self) -> str:
        return key_of(self.fingerprint, [(step.key, step.record["status"]) for step in self.steps.values()])


def gather_contents(work: Work, analyses: Sequence[str], current_marts: Callable[[], Sequence[str]]) -> Contents:
    """`current_marts` names those to publish, and raises unless they are of the warehouse's inputs."""
    provenance = work.provenance()
    with work.connect() as connection:
        require_current_inputs(work, connection)
    require_no_block(work, TABLES)
    marts, validations, kept = current_marts(), require_passed_checks(work), kept_results(work)
    steps = {step.name: require_result(kept, step) for step in steps_of(analyses)}
    return Contents(provenance, analyses, marts, validations, steps)


def write_draft(work: Work, contents: Contents) -> list["Section"]:
    """Gives the report's sections. The draft is whole once the file with its key is there."""
    from uptower.report.build import write_report

    work.progress("Writing the report")
    draft = work.workdir.draft
    _key_file(work).unlink(missing_ok=True)
    shutil.rmtree(draft, ignore_errors=True)
    for result in contents.steps.values():
        result.copy_to(draft)
    write_data_docs(
        draft / "data_quality", work.farm.settings, contents.validations, history_of(work.workdir), "../report.html"
    )
    version = write_manifest(work.workdir, _store_marts(work, contents) | _account(contents))
    sections = write_report(version, last_readable(work.workdir), work.workdir.state, issues_of(work.workdir))
    _key_file(work).write_text(_draft_key(work, contents))
    return sections


def publish_contents(work: Work, contents: Contents) -> tuple[Version, bool]:
    """The version, and whether it is new."""
    equal = find_equal(work.workdir, contents.fingerprint)
    if not equal:
        if not _has_draft(work, contents):
            write_draft(work, contents)
        _key_file(work).unlink()
    version = equal or publish(work.workdir)
    note_ended(work, contents.provenance, version)
    return version, not equal


def _key_file(work: Work) -> Path:
    return work.workdir.draft.with_suffix(".key")


def _draft_key(work: Work, contents: Contents) -> str:
    return key_of(contents.key, next_name(work.workdir))


def _has_draft(work: Work, contents: Contents) -> bool:
    with suppress(OSError, ValueError):
        return work.workdir.draft.is_dir() and _key_file(work).read_text() == _draft_key(work, contents)
    return False


def _store_marts(work: Work, contents: Contents) -> dict[str, Any]:
    """Gives what the manifest says of the data."""
    folder = work.workdir.draft / "tables"
    with work.connect() as connection:
        ((first, last),) = connection.execute("select data_from, as_of from data_span").fetchall()
        if first is None:
            raise DataError("The `scada` and `events` files hold no usable row. Check the exports.")
        for name in contents.marts:
            store_table(connection, identifier(name), folder / f"{name}.parquet")
        store_frame(connection, scorecard_of(contents.steps.values()), "scorecard", work.workdir.draft)
        latest = {table: scalar(connection, f"select max(last_at) from raw.{table}_files") for table in TABLES}
        prices = connection.execute("select ended_at from series_coverage where source = 'prices'").fetchone()
        return {
            "has_standing_tariff": bool(prices and prices[0] is None),
            "data_from": f"{first.isoformat()}Z",
            "as_of": f"{last.isoformat()}Z",
            "latest_rows": {table: f"{time.isoformat()}Z" for table, time in latest.items() if time},
            "tables": {path.stem: describe_table(connection, path) for path in sorted(folder.iterdir())},
        }


def _account(contents: Contents) -> dict[str, Any]:
    skipped = {what: reason for step in contents.steps.values() for what, reason in step.record["skipped"].items()}
    checks = [check for validation in contents.validations.values() for check in validation.results]
    return {
        "fingerprint": contents.fingerprint,
        "seed": contents.provenance.settings["seed"],
        "analyses": {name: _status(contents, name) for name in contents.analyses},
        "skipped": [{"what": what, "reason": reason} for what, reason in skipped.items()],
        "checks": [_in_manifest(check) for check in checks],
        "row_counts": {table: one.counts._asdict() for table, one in contents.validations.items() if one.files},
        **asdict(contents.provenance),
    }


def _in_manifest(check: CheckResult) -> dict[str, Any]:
    """Its expectations are in the Data Docs."""
    fields = asdict(check) | {"findings": check.findings[:FINDINGS_KEPT]}
    return {name: value for name, value in fields.items() if name != "expectations"}


def _status(contents: Contents, analysis: str) -> dict[str, Any]:
    records = {step.name: contents.steps[step.name].record for step in steps_of([analysis])}
    steps = {name: {key: record[key] for key in _IN_MANIFEST if key in record} for name, record in records.items()}
    found = {step["status"] for step in steps.values()}
    return {"status": next(status for status in (FAILED, DONE, SKIPPED) if status in found), "steps": steps}
