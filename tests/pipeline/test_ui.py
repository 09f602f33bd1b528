import json
import shutil
import socket
import subprocess
import sys
import time
import urllib.request

import pytest

from support import copy_worked_farm, edit
from uptower.versions import list_versions

pytestmark = pytest.mark.slow


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.5)
    return result


@pytest.fixture(scope="module")
def ui(published, tmp_path_factory):
    farm = copy_worked_farm(tmp_path_factory.mktemp("ui") / "farm")
    shutil.copytree(published("worked").path.parents[1], farm, dirs_exist_ok=True)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]

    def ask(query):
        body, headers = json.dumps({"query": query}).encode(), {"Content-Type": "application/json"}
        try:
            request = urllib.request.Request(f"http://127.0.0.1:{port}/graphql", body, headers)
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as response:
                return json.load(response)["data"]
        except OSError:
            assert server.poll() is None
            return None

    with subprocess.Popen([sys.executable, "-m", "uptower_pipeline", "ui", farm, "--port", str(port)]) as server:
        try:
            wait_for(lambda: (ask("{ assetNodes { id } }") or {}).get("assetNodes"))
            yield farm, ask
        finally:
            server.terminate()
    assert server.returncode == 0


def test_command_line_run_shows_in_the_ui(ui):
    _, ask = ui
    runs = ask("{ runsOrError { ... on Runs { results { status tags { value } } } } }")["runsOrError"]["results"]
    assert [run["status"] for run in runs if {"value": "command line"} in run["tags"]] == ["SUCCESS"]


def test_run_launched_in_the_ui_publishes_a_version(ui):
    farm, ask = ui
    edit(farm / "farm.yml", "Worked example", "Renamed")
    selector = '{repositoryLocationName: "uptower", repositoryName: "__repository__", jobName: "refresh"}'
    launched = ask(f"mutation {{ launchRun(executionParams: {{selector: {selector}}}) {{ __typename }} }}")
    assert launched["launchRun"]["__typename"] == "LaunchRunSuccess"
    first, second = wait_for(lambda: list_versions(farm)[1:] and list_versions(farm))
    assert second.manifest["settings"]["name"] == "Renamed"
    assert second.tables == first.tables
    for name in first.tables:
        assert second.table(name).equals(first.table(name))
