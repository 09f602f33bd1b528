"""What a schedule or a sensor needs to know of a farm: whether anything is new, and which sources have gone quiet."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from uptower.runs.standing import last_rows_read, settled_version
from uptower.runs.work import Work
from uptower.support.results import key_of
from uptower.versions.provenance import input_state
from uptower.versions.store import Version, last_readable


class Freshness(NamedTuple):
    """`age_h` is that of the source's latest row. `finding` is None while it is fresh."""

    age_h: float | None
    finding: str | None


def state_of(work: Work) -> str:
    """Cheap to take, and different once a file or a setting has changed."""
    return key_of(input_state(work.farm), work.farm.settings, work.farm.settings.is_price_set)


def up_to_date_version(work: Work) -> Version | None:
    """Only a run can tell whether a database has anything new."""
    if work.farm.settings.sources.has_queries:
        return None
    return settled_version(work.workdir, work.provenance())


def quiet_limits_h(work: Work) -> dict[str, float]:
    settings = work.farm.settings
    return {table: hours for table, hours in settings.automation.quiet_after_h if settings.sources.of(table)}


def freshness_of(work: Work) -> dict[str, Freshness]:
    """This alone looks at the wall clock, so it is in no version."""
    version = last_readable(work.workdir)
    latest = _latest_rows(work, version)
    holds = {"prices"} if version and version.manifest.get("has_standing_tariff") else set()
    return {
        table: _freshness(table, latest[table], limit_h) if table in latest.keys() - holds else Freshness(None, None)
        for table, limit_h in quiet_limits_h(work).items()
    }


def _latest_rows(work: Work, version: Version | None) -> dict[str, str | None]:
    """Of each source that has been read. None for one without a row. Rows that a blocked run read have arrived too."""
    sources = version.manifest["settings"]["sources"] if version else {}
    published = {table: version.manifest["latest_rows"].get(table) for table in sources if version and sources[table]}
    read = last_rows_read(work.workdir)
    return {
        table: max(filter(None, (published.get(table), read.get(table))), default=None) for table in published | read
    }


def _freshness(table: str, latest: str | None, limit_h: float) -> Freshness:
    cure = "Check that its export still arrives."
    if latest is None:
        return Freshness(None, f"`{table}` has no row. {cure}")
    age_h = (datetime.now(UTC) - datetime.fromisoformat(latest)) / timedelta(hours=1)
    return Freshness(age_h, f"`{table}` has gone quiet: no row since {latest}. {cure}" if age_h > limit_h else None)
