"""The Dagster instance in a work folder. The command line and the UI share it, so each sees the other's runs."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import yaml
from filelock import FileLock

from uptower.errors import SettingsError
from uptower.support.workdir import Progress, Workdir

if TYPE_CHECKING:
    import dagster as dg

_SETTINGS = """\
# Dagster's settings for this work folder. uptower wrote this once, and it is now yours.
telemetry: {enabled: false}
nux: {enabled: false}
# The steps write to the run's log. Capturing their terminal too would start four processes for each.
compute_logs: {module: dagster.core.storage.noop_compute_log_manager, class: NoOpComputeLogManager}
concurrency:
  runs: {max_concurrent_runs: 1}
"""
_STORES = ("history", "schedules")
_DATABASES = ("history/runs.db", "history/runs/index.db", "schedules/schedules.db")


def dagster_home(workdir: Workdir, progress: Progress) -> Path:
    """Its databases hold only the runs' history. So where a kill left them half made, or they are damaged, they begin again."""
    home = workdir.state / "dagster"
    home.mkdir(parents=True, exist_ok=True)
    settings, ready = home / "dagster.yaml", home / "ready"
    with FileLock(workdir.state / "dagster.lock"):
        if not (ready.exists() and _is_sound(home)):
            ready.unlink(missing_ok=True)
            _begin_again(home, progress)
        if not settings.exists():
            (partial := settings.with_suffix(".partial")).write_text(_SETTINGS)
            partial.replace(settings)
        if not ready.exists():
            with open_instance(home) as instance:  # which makes its tables
                instance.all_instigator_state()
            ready.touch()
    return home


def open_instance(home: Path) -> "dg.DagsterInstance":
    import dagster as dg

    try:
        return dg.DagsterInstance.from_config(str(home))
    except (dg.DagsterInvalidConfigError, yaml.YAMLError, UnicodeError) as error:
        raise SettingsError(
            f"{home / 'dagster.yaml'}: Dagster cannot use it. Correct it, or delete it.\n{error}"
        ) from None


def _begin_again(home: Path, progress: Progress) -> None:
    """Settings that were damaged with the databases are kept under another name."""
    was_used = any((home / store).exists() for store in _STORES)
    for store in _STORES:
        shutil.rmtree(home / store, ignore_errors=True)
    if was_used:
        progress(f"{home}: the history of runs was damaged, and begins again")
        try:
            open_instance(home).dispose()
        except SettingsError:
            progress(
                f"So was its dagster.yaml, which is now {(home / 'dagster.yaml').replace(home / 'dagster.damaged')}"
            )


def _is_sound(home: Path) -> bool:
    """Where the settings name another storage, there are no such files."""
    try:
        for path in filter(Path.exists, (home / name for name in _DATABASES)):
            with closing(sqlite3.connect(path, timeout=60)) as database:
                database.execute("select * from alembic_version").fetchall()
    except sqlite3.DatabaseError:
        return False
    return True
