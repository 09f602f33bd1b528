"""The Dagster instance in a work folder, and the switches that keep every tool off the network."""

import os
from pathlib import Path

from uptower.workdir import Workdir

_OFFLINE = {
    "DAGSTER_DISABLE_TELEMETRY": "1",
    "DO_NOT_TRACK": "1",
    "DBT_SEND_ANONYMOUS_USAGE_STATS": "false",
    "GX_ANALYTICS_ENABLED": "false",
}
_INSTANCE = """\
telemetry: {enabled: false}
nux: {enabled: false}
concurrency:
  runs: {max_concurrent_runs: 1}
"""


def stay_offline() -> None:
    os.environ.update(_OFFLINE)


def dagster_home(workdir: Workdir) -> Path:
    """The command line and the UI share it, so each sees the other's runs."""
    home = workdir.state / "dagster"
    home.mkdir(parents=True, exist_ok=True)
    config = home / "dagster.yaml"
    if not config.exists() or config.read_text() != _INSTANCE:
        config.write_text(_INSTANCE)
    return home
