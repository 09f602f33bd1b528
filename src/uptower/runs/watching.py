"""What a schedule or a sensor needs to know of a farm: whether anything is new, and which sources have gone quiet."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

from uptower.analyses.registry import ANALYSES
from uptower.runs.work import Work
from uptower.support.results import key_of
from uptower.versions.provenance import input_state
from uptower.versions.store import Version, find_equal, last_readable


class Freshness(NamedTuple):
    """`age_h` is that of the source's latest published row. `finding` is None while it is fresh."""

    age_h: float | None
    finding: str | None


def state_of(work: Work) -> str:
    """Cheap to take, and different once a file or a setting has changed."""
    return key_of(input_state(work.farm), work.farm.settings, work.farm.settings.is_price_set)


def up_to_date_version(work: Work) -> Version | None:
    """Only a run can tell whether a database has anything new."""
    if work.farm.settings.sources.has_queries:
        return None
    return find_equal(work.workdir, work.provenance().fingerprint(ANALYSES))


def quiet_limits_h(work: Work) -> dict[str, float]:
    settings = work.farm.settings
    return {table: hours for table, hours in settings.automation.quiet_after_h if settings.sources.of(table)}


def freshness_of(work: Work) -> dict[str, Freshness]:
    """This alone looks at the wall clock, so it is in no version."""
    version, found = last_readable(work.workdir), {}
    for table, limit_h in quiet_limits_h(work).items():
        latest = version.manifest["latest_rows"].get(table) if version else None
        age_h = (datetime.now(UTC) - datetime.fromisoformat(latest)) / timedelta(hours=1) if latest else None
        since = f"since {latest}" if latest else "in any published version"
        finding = f"`{table}` has gone quiet: no row {since}. Check that its export still arrives."
        holds = table == "prices" and version and version.manifest.get("has_standing_tariff")
        found[table] = Freshness(age_h, None if holds or (age_h is not None and age_h <= limit_h) else finding)
    return found
