"""The real UI and daemon, on the worked farm with its prices in a database."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
import urllib.request
from contextlib import closing
from types import SimpleNamespace

import pandas as pd
import pytest

from servers import web_server
from support import browser_page, copy_worked_farm, edit, free_port, uptower, wait_for
from uptower.farm.settings import load_farm
from uptower.versions import list_versions

pytestmark = pytest.mark.slow
MINUTES_TO_THE_SCHEDULE = 4
RUNS = "{ runsOrError { ... on Runs { results { status jobName tags { key value } } } } }"


def prepare(farm):
    with closing(sqlite3.connect(farm / "site.db")) as database:
        pd.DataFrame({"time": ["2023-01-01"], "price_per_mwh": 120}).to_sql("prices", database, index=False)
    soon = pd.Timestamp.now(load_farm(farm).settings.timezone) + pd.Timedelta(minutes=MINUTES_TO_THE_SCHEDULE)
    settings = f"automation: {{settle_s: 1, daily_at: {soon:%H:%M}}}\nnotices: {{to: $HOOK, about: [failed_run, stop]}}"
    prices = "prices: [{database: 'sqlite:///site.db', query: select * from prices}]"
    edit(farm / "farm.yml", "sources:", f"{settings}\nsources:\n  {prices}")
    edit(farm / "farm.yml", "path: scada.csv", "path: scada*.csv")


@pytest.fixture(scope="module")
def ui(published, tmp_path_factory):
    farm = copy_worked_farm(tmp_path_factory.mktemp("ui") / "farm")
    shutil.copytree(published("worked").path.parents[1], farm, dirs_exist_ok=True)
    prepare(farm)
    port, terminal, temporary = free_port(), farm.parent / "terminal", tmp_path_factory.mktemp("temporary")

    def ask(query):
        body, headers = json.dumps({"query": query}).encode(), {"Content-Type": "application/json"}
        try:
            request = urllib.request.Request(f"http://127.0.0.1:{port}/graphql", body, headers)
            with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=60) as response:
                return json.load(response)["data"]
        except OSError:
            assert server.poll() is None
            return None

    def runs(tag):
        found = ask(RUNS)["runsOrError"]["results"]
        return [run["status"] for run in found if any(tag in pair.values() for pair in run["tags"])]

    hook_port, command = free_port(), [sys.executable, "-m", "uptower_pipeline", "ui", farm, "--port", str(port)]
    variables = {"HOOK": f"json://127.0.0.1:{hook_port}/hook", "NO_PROXY": "127.0.0.1", "TMPDIR": str(temporary)}
    with (
        web_server(hook_port) as hooks,
        terminal.open("wb") as stderr,
        subprocess.Popen(command, env=os.environ | variables, stderr=stderr) as server,
    ):
        try:
            wait_for(lambda: (ask("{ assetNodes { id } }") or {}).get("assetNodes"))
            yield SimpleNamespace(farm=farm, port=port, runs=runs, hooks=hooks, terminal=terminal)
        finally:
            server.terminate()
    assert (server.returncode, list(temporary.iterdir())) == (0, [])


@pytest.mark.long
def test_command_line_run_shows_in_the_ui(ui):
    assert ui.runs("command line")[-1:] == ["SUCCESS"]


@pytest.mark.long
def test_a_new_file_makes_the_daemon_publish_and_a_run_beside_it_finds_nothing_new(ui):
    farm, port = ui.farm, ui.port
    (farm / "scada_next.csv").write_text(
        "turbine,time,power_kw,ready_s\nA01,2023-11-06 00:00,0,0\nA01,2023-11-06 00:10,0,0\n"
    )
    wait_for(lambda: "scada_next.csv" in list_versions(farm)[-1].manifest["inputs"], 400)
    wait_for(lambda: any("A01 has been down" in hook["message"] for hook in ui.hooks))
    assert "SUCCESS" in ui.runs("new_files")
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


@pytest.mark.long
def test_a_skipped_table_says_so_on_its_first_screen(ui):
    with browser_page() as (page, _):
        page.goto(f"http://127.0.0.1:{ui.port}/assets/remaining_life")
        said = page.locator("td", has_text="Skipped.").first
        said.wait_for(timeout=90_000)
        assert said.bounding_box()["y"] < page.viewport_size["height"]
        assert "under a component in farm.yml" in said.inner_text()


@pytest.mark.long
def test_the_schedule_starts_the_days_run(ui):
    wait_for(lambda: ui.runs("daily") == ["SUCCESS"], 60 * MINUTES_TO_THE_SCHEDULE + 120)


@pytest.mark.long
def test_a_mistake_in_the_settings_fails_a_run_and_is_told_in_the_terminal_and_in_one_notice(ui):
    edit(ui.farm / "farm.yml", "sources:", "price_per_mhw: 90\nsources:")
    wait_for(lambda: any("price_per_mhw" in hook["message"] for hook in ui.hooks))
    assert ui.runs("new_files")[0] == "FAILURE"
    assert "`price_per_mhw`: unknown setting" in ui.terminal.read_text()
    edit(ui.farm / "farm.yml", "price_per_mhw: 90\n", "")
    wait_for(lambda: ui.runs("new_files")[0] == "SUCCESS")
    assert len(ui.hooks) == 2
