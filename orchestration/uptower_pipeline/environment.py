"""The Dagster instance in a work folder, and the switches that keep every tool off the network."""

import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock

from uptower.workdir import Workdir

if TYPE_CHECKING:
    import dagster as dg

_OFFLINE = {
    "DAGSTER_DISABLE_TELEMETRY": "1",
    "DO_NOT_TRACK": "1",
    "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
    "GX_ANALYTICS_ENABLED": "false",
}
# The UI keeps every run's log; the terminal needs no copy of it.
QUIET = {"loggers": {"console": {"config": {"log_level": "CRITICAL"}}}}
_INSTANCE = """\
telemetry: {enabled: false}
nux: {enabled: false}
"""


def stay_offline() -> None:
    os.environ.update(_OFFLINE)


def dagster_home(workdir: Workdir) -> Path:
    """The command line and the UI share it, so each sees the other's runs.

    It holds only their history. So one that a kill left half made, or that is damaged, is begun again.
    """
    import dagster as dg

    home = workdir.state / "dagster"
    workdir.state.mkdir(parents=True, exist_ok=True)
    with FileLock(workdir.state / "dagster.lock"):
        if not _is_sound(home):
            shutil.rmtree(home, ignore_errors=True)
            home.mkdir()
            (home / "dagster.yaml").write_text(_INSTANCE)
            with dg.DagsterInstance.from_config(str(home)) as instance:
                instance.all_instigator_state()
                instance.get_runs_count()
                instance.all_asset_keys()
            (home / "ready").write_text(_INSTANCE)
    return home


def open_instance(workdir: Workdir) -> "dg.DagsterInstance":
    """For one run of the command line."""
    import dagster as dg
    from dagster._core.instance.ref import InstanceRef

    home = dagster_home(workdir)
    log = {
        "module": "uptower_pipeline.event_log",
        "class": "EventLog",
        "config": {"base_dir": str(home / "history/runs")},
    }
    return dg.DagsterInstance.from_ref(InstanceRef.from_dir(str(home), overrides={"event_log_storage": log}))


def _is_sound(home: Path) -> bool:
    try:
        for name in ("history/runs.db", "history/runs/index.db", "schedules/schedules.db"):
            with closing(sqlite3.connect(home / name, timeout=60)) as database:
                database.execute("select * from alembic_version").fetchall()
        return (home / "ready").read_text() == (home / "dagster.yaml").read_text() == _INSTANCE
    except (OSError, ValueError, sqlite3.DatabaseError):
        return False
