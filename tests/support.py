"""Helpers for writing small farms and running the product on them."""

import gc
import hashlib
import io
import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from unittest.mock import patch

import pandas as pd
import pytest
import yaml

from uptower.farm.settings import load_farm
from uptower.quality.inputs import READ_AFTER, SETTINGS, read_input
from uptower.support.sql import connect

ROOT = Path(__file__).parents[1]
WORKED_FARM = ROOT / "examples" / "worked-farm"
SHARED_DATA = ROOT.parent / "shared" / "data"
TURBINES = "turbine,rated_power_kw\nA01,2000\nA02,2000\nA03,2000\n"


def shared(name):
    if not (SHARED_DATA / name).exists():
        pytest.skip(f"the public data set {name} is not in ../shared/data; docs/contributing.md says where to get it")
    return SHARED_DATA / name


def write_farm(folder, options=None, settings=None, **tables):
    """One CSV per table, from text, bytes or a DataFrame. `options` holds each table's source settings."""
    folder.mkdir(parents=True, exist_ok=True)
    tables = {"turbines": TURBINES, **tables}
    if not {"scada", "events"} & {*tables, *(options or {})}:
        tables["events"] = "turbine,started_at,ended_at\nA01,2023-01-01 00:00,2023-01-01 01:00\n"
    for name, content in tables.items():
        if isinstance(content, pd.DataFrame):
            content = content.to_csv(index=False)
        (folder / f"{name}.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    sources = {name: [{"path": f"{name}.csv", **(options or {}).get(name, {})}] for name in {*tables, *(options or {})}}
    content = {"name": "Test farm", "timezone": "UTC", "sources": sources, **(settings or {})}
    (folder / "farm.yml").write_text(yaml.safe_dump(content))
    return folder


def scenario(file=ROOT / "examples" / "reference-case.yml", **changes):
    from uptower.simulation import Scenario
    from uptower.simulation.loading import merged

    return Scenario.model_validate(merged(yaml.safe_load(file.read_text()), changes | {"variants": None}))


def demo_scenario(**changes):
    return scenario(ROOT / "src" / "uptower" / "simulation" / "scenarios" / "demo.yml", **changes)


def copy_worked_farm(folder):
    shutil.copytree(WORKED_FARM, folder, ignore=shutil.ignore_patterns(".uptower", "outputs"))
    return folder


def edit(path, old, new):
    text = path.read_text()
    assert old in text
    path.write_text(text.replace(old, new))


def ingest(folder, *tables, connection=None, store=None):
    """A warehouse that holds `turbines` and the named tables, or all."""
    farm, connection = load_farm(folder), connection or connect()
    for name in READ_AFTER:
        if not tables or name in (SETTINGS, "turbines", *tables) or (name == "events" and "scada" in tables):
            read_input(connection, farm, name, store or folder / "store")
    return connection


def rows(connection, query):
    return connection.execute(query).fetchall()


def uptower(*arguments, status=0):
    """Runs a command in this process, which saves the seconds of its imports. Gives its `stdout` and `stderr`."""
    from uptower_pipeline.cli import main

    stdout, stderr, words = io.StringIO(), io.StringIO(), ["uptower", *map(str, arguments)]
    with redirect_stdout(stdout), redirect_stderr(stderr), patch("sys.argv", words), pytest.raises(SystemExit) as ended:
        main()
    gc.unfreeze()
    assert ended.value.code == status, stderr.getvalue()
    return subprocess.CompletedProcess(words, status, stdout.getvalue(), stderr.getvalue())


def uptower_process(*arguments, status=0, command=(sys.executable, "-m", "uptower_pipeline"), **options):
    """For a test of the process itself: its limits, its environment or its install."""
    done = subprocess.run([*command, *map(str, arguments)], capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == status, done.stderr
    assert "Traceback" not in done.stderr
    return done


def table(farm, name, *arguments):
    return pd.read_csv(io.StringIO(uptower("table", farm, name, *arguments).stdout))


def owners_figures(farm, month, out, *arguments):
    """The first table of the owner's workbook by its lines' names, and all the sheets."""
    uptower("report", farm, "--month", month, "--out", out, *arguments)
    sheets = pd.read_excel(out.with_suffix(".xlsx"), None, engine="calamine", header=None)
    return sheets["Production"].dropna(subset=1).set_index(0)[1], sheets


@contextmanager
def browser_page(width=1280):
    """A page, and the list of its console errors and of its requests to other hosts, which are blocked."""
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "Chromium is not on PATH; install it, as with `apt install chromium`"
        )
    problems = []

    def only_local(route):
        if route.request.url.startswith(("file:", "http://127.0.0.1:")):
            route.continue_()
        else:
            problems.append(f"request: {route.request.url}")
            route.abort()

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(viewport={"width": width, "height": 900})
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.route("**/*", only_local)
        yield page, problems


def hashes(folder):
    return {path: hashlib.sha256(path.read_bytes()).digest() for path in folder.rglob("*") if path.is_file()}


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.5)
    return result


def free_port():
    """One whose next is free too."""
    while True:
        with socket.socket() as probe, socket.socket() as following, suppress(OSError):
            probe.bind(("127.0.0.1", 0))
            following.bind(("127.0.0.1", probe.getsockname()[1] + 1))
            return probe.getsockname()[1]
