"""Starts Dagster's webserver and daemon for a farm or a fleet, on this machine only."""

import os
import signal
import socket
import subprocess
import sys
from pathlib import Path

import yaml

from uptower.errors import SettingsError
from uptower.workdir import Workdir
from uptower_pipeline.environment import dagster_home, stay_offline
from uptower_pipeline.pages import HOST, PORT_VARIABLE, serving_pages
from uptower_pipeline.run import Progress


def serve(settings_file: Path, module: str, workdir: Workdir, port: int, progress: Progress) -> int:
    """`module` holds the definitions. Returns once stopped, with an exit status."""
    _require_free(port)
    _require_free(port + 1)
    stay_offline()
    home = dagster_home(workdir)
    location = {
        "module_name": f"uptower_pipeline.{module}",
        "attribute": "from_environment",
        "location_name": "uptower",
    }
    (home / "workspace.yaml").write_text(yaml.safe_dump({"load_from": [{"python_module": location}]}))
    places = {
        PORT_VARIABLE: str(port),
        "DAGSTER_HOME": str(home),
        "UPTOWER_FARM": str(settings_file),
        "UPTOWER_WORKDIR": str(workdir.root),
    }
    command = [
        sys.executable,
        "-W",
        "ignore:Function `dev_command`",
        "-m",
        "dagster",
        "dev",
        "--workspace",
        "workspace.yaml",
        "--log-level",
        "warning",
    ]

    progress(
        f"Starting the UI at http://{HOST}:{port}, and the report at http://{HOST}:{port + 1}/report.html. Ctrl+C stops it"
    )
    # A background job starts with SIGINT ignored, and Dagster would inherit that and never stop.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    with (
        serving_pages(workdir, port + 1),
        subprocess.Popen(
            [*command, "--host", HOST, "--port", str(port)], cwd=home, env=os.environ | places, stdout=sys.stderr
        ) as server,
    ):
        try:
            return 1 if server.wait() else 0
        except KeyboardInterrupt:
            server.send_signal(signal.SIGINT)
            server.wait()
            return 0


def _require_free(port: int) -> None:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError as error:
            raise SettingsError(f"Port {port} cannot be used ({error.strerror}). Choose another with --port.") from None
