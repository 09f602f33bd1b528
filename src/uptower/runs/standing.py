"""How the last run ended, and with which settings. From this a run knows whether there is anything to do.

A version with today's inputs is not enough. After a block or an undo, the UI and the Data Docs still show other inputs,
and only a run sets them right.
"""

import json
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from uptower.analyses.registry import ANALYSES
from uptower.farm.settings import Farm, FarmSettings
from uptower.runs.work import Work
from uptower.support.workdir import Workdir
from uptower.versions.provenance import Provenance
from uptower.versions.store import Version, find_equal, make_current

_UNDER_WAY = "under way"


def _last_run(workdir: Workdir) -> Path:
    return workdir.state / "last_run"


def note_under_way(workdir: Workdir) -> None:
    """Before any step, since it may be the last of its run."""
    _last_run(workdir).write_text(_UNDER_WAY, encoding="utf-8")


def note_ended(work: Work, provenance: Provenance, version: Version) -> None:
    """A version of some analyses does not take the place of one that has all of them, from the same inputs."""
    whole = find_equal(work.workdir, provenance.fingerprint(ANALYSES))
    make_current(work.workdir, whole or version, work.progress)
    _last_run(work.workdir).write_text(version.manifest["fingerprint"], encoding="utf-8")


def settled_version(workdir: Workdir, provenance: Provenance, analyses: Iterable[str] = ANALYSES) -> Version | None:
    """The version of these inputs, unless a step has run on others since."""
    fingerprint, file = provenance.fingerprint(analyses), _last_run(workdir)
    if file.exists() and file.read_bytes() != fingerprint.encode():
        return None
    return find_equal(workdir, fingerprint)


def _last_rows(workdir: Workdir) -> Path:
    return workdir.state / "last_rows.json"


def last_rows_read(workdir: Workdir) -> dict[str, str | None]:
    """The time of each input's latest row. It is in a file because a run may hold the warehouse."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(_last_rows(workdir).read_bytes()))
    return {}


def note_last_row(workdir: Workdir, table: str, time: datetime | None) -> None:
    times = last_rows_read(workdir) | {table: time and f"{time.isoformat()}Z"}
    _last_rows(workdir).write_text(json.dumps(times), encoding="utf-8")


def _last_settings(workdir: Workdir) -> Path:
    return workdir.state / "last_settings.json"


def farm_from_json(path: Path, settings: str) -> Farm:
    return Farm(path, FarmSettings.model_validate(json.loads(settings), context={"folder": path.parent}))


def settings_as_json(farm: Farm) -> str:
    """A block that is written as null is on, with its defaults. So one that is off must not be written."""
    return farm.settings.model_dump_json(exclude_unset=True)


def remember_settings(work: Work) -> None:
    """So that a mistake in `farm.yml` can still be told to those whom it named before."""
    file, settings = _last_settings(work.workdir), settings_as_json(work.farm).encode()
    with suppress(OSError):  # the run itself will say what is wrong with the folder
        if not file.exists() or file.read_bytes() != settings:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_bytes(settings)


def remembered_farm(path: Path, workdir: Workdir) -> Farm | None:
    with suppress(OSError, ValueError):
        return farm_from_json(path, _last_settings(workdir).read_text(encoding="utf-8"))
    return None
