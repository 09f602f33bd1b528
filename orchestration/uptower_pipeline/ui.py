"""Starts Dagster's code server, webserver and daemon for a farm or a fleet, on this machine only."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import sysconfig
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

import yaml

from uptower.errors import SettingsError
from uptower.support.workdir import Progress, Workdir
from uptower_pipeline.instance import dagster_home, open_instance
from uptower_pipeline.pages import HOST, REPORT, serving_pages
from uptower_pipeline.process import stay_offline

LOCATION = "uptower"
POLL_S, MOST_STOPPING_S = 0.5, 30
Process = subprocess.Popen[bytes]


def serve(settings_file: Path, module: str, workdir: Workdir, port: int, progress: Progress) -> int:
    """`module` holds the definitions. Returns an exit status once it is stopped, or once one of the three has ended."""
    _require_free(port)
    _require_free(port + 1)
    stay_offline()
    home = dagster_home(workdir, progress)
    open_instance(home).dispose()  # which says what is wrong with its settings, if anything
    places = {"DAGSTER_HOME": str(home), "UPTOWER_FARM": str(settings_file), "UPTOWER_WORKDIR": str(workdir.root)}
    progress(
        f"Starting the UI at http://{HOST}:{port}, and the report at http://{HOST}:{port + 1}/{REPORT}. Ctrl+C stops it"
    )
    # A background job starts with SIGINT ignored, and Dagster would inherit that and never stop.
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, signal.default_int_handler)
    try:
        with serving_pages(workdir, port + 1), _services(home, module, port, os.environ | places) as services:
            while all(service.poll() is None for service in services):
                time.sleep(POLL_S)
    except KeyboardInterrupt:
        return 0
    return 1


@contextmanager
def _services(home: Path, module: str, port: int, environment: Mapping[str, str]) -> Iterator[list[Process]]:
    code_port = _spare_port()
    location = {"host": HOST, "port": code_port, "location_name": LOCATION}
    (home / "workspace.yaml").write_text(yaml.safe_dump({"load_from": [{"grpc_server": location}]}))
    definitions = [
        "--module-name",
        f"uptower_pipeline.{module}",
        "--attribute",
        "from_environment",
        "--location-name",
        LOCATION,
    ]
    with ExitStack() as running:

        def start(program: str, *arguments: str) -> Process:
            command = [
                shutil.which(program, path=sysconfig.get_path("scripts")) or program,
                *arguments,
                "--log-level",
                "warning",
            ]
            process = subprocess.Popen(command, cwd=home, env=environment, stdout=sys.stderr)
            running.callback(_stop, process)
            return process

        code = start("dagster", "code-server", "start", "--host", HOST, "--port", str(code_port), *definitions)
        while code.poll() is None and not _answers(code_port):
            time.sleep(POLL_S)
        workspace = ("--workspace", "workspace.yaml")
        yield [
            code,
            start("dagster-webserver", *workspace, "--host", HOST, "--port", str(port)),
            start("dagster-daemon", "run", *workspace),
        ]


def _stop(process: Process) -> None:
    process.terminate()
    try:
        process.wait(MOST_STOPPING_S)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _spare_port() -> int:
    with socket.socket() as probe:
        probe.bind((HOST, 0))
        return int(probe.getsockname()[1])


def _answers(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


def _require_free(port: int) -> None:
    with socket.socket() as probe:
        if os.name == "posix":  # on Windows this would let it take a port that is in use
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError as error:
            raise SettingsError(f"Port {port} cannot be used ({error.strerror}). Choose another with --port.") from None
