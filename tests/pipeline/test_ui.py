import json
import shutil
import subprocess
import sys
import urllib.request

import pytest

from support import copy_worked_farm, edit, free_port, uptower, wait_for
from uptower.versions import list_versions

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def ui(published, tmp_path_factory):
    farm = copy_worked_farm(tmp_path_factory.mktemp("ui") / "farm")
    shutil.copytree(published("worked").path.parents[1], farm, dirs_exist_ok=True)
    edit(farm / "farm.yml", "sources:", "automation: {settle_s: 1}\nsources:")
    edit(farm / "farm.yml", "path: scada.csv", "path: scada*.csv")
    port = free_port()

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
            yield farm, ask, port
        finally:
            server.terminate()
    assert server.returncode == 0


@pytest.mark.long
def test_command_line_run_shows_in_the_ui(ui):
    _, ask, _ = ui
    runs = ask("{ runsOrError { ... on Runs { results { status tags { value } } } } }")["runsOrError"]["results"]
    assert [run["status"] for run in runs if {"value": "command line"} in run["tags"]][-1:] == ["SUCCESS"]


@pytest.mark.long
def test_a_new_file_makes_the_daemon_publish_and_a_run_beside_it_finds_nothing_new(ui):
    farm, _, port = ui
    (farm / "scada_next.csv").write_text(
        "turbine,time,power_kw,ready_s\nA01,2023-11-06 00:00,0,0\nA01,2023-11-06 00:10,0,0\n"
    )
    wait_for(lambda: "scada_next.csv" in list_versions(farm)[-1].manifest["inputs"])
    first, *_, last = list_versions(farm)
    assert last.table("downtime_catalogue")[:10]["lost_energy_mwh"].equals(
        first.table("downtime_catalogue")["lost_energy_mwh"]
    )
    assert list(last.table("work_list")["action"]) == ["Restore to service"]
    assert f"Nothing new: {last.name}" in uptower("run", farm).stderr
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
        f"http://127.0.0.1:{port + 1}/data_quality/index.html"
    ) as page:
        assert b"scada_next.csv" in page.read()
