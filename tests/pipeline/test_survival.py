"""Real runs that are killed, starved of disk, damaged or doubled. The versions stay whole, and the next run needs no help."""

import random
import resource
import subprocess
import sys
import time

import pytest

from support import hashes, table, uptower, uptower_process
from uptower.versions import list_versions

pytestmark = pytest.mark.slow


def start(farm):
    command = [sys.executable, "-m", "uptower_pipeline", "run", farm]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def change_an_input(farm):
    """So that a run has every stage to go through again."""
    header, *readings = (farm / "scada.csv").read_text().splitlines(keepends=True)
    (farm / "scada.csv").write_text("".join([header, *readings[1:]]))


def assert_whole(farm):
    for version in list_versions(farm):
        assert {name: len(version.table(name)) for name in version.tables} == {
            name: listed["rows"] for name, listed in version.manifest["tables"].items()
        }
        assert version.report.read_text().endswith("</html>")


STAGES = ["Starting", "Reading", "Checking scada", "Building", "Work list", "Writing"]


@pytest.mark.long
def test_a_run_that_is_killed_in_any_stage_loses_nothing(farm):
    """Each kill follows one of the run's lines of progress, so that the points cover all its stages on any machine."""
    chance, first = random.Random(1), hashes(farm / "outputs")
    for stage in STAGES:
        change_an_input(farm)
        inputs = {path: digest for path, digest in hashes(farm).items() if path.match(f"{farm.parent}/*/*.csv")}
        with start(farm) as run:
            assert any(stage in line for line in run.stderr)
            time.sleep(chance.uniform(0, 3 if stage in ("Starting", "Building") else 0.9))
            run.kill()
        assert_whole(farm)
    uptower("run", farm)
    assert len(table(farm, "downtime_catalogue")) == 10
    assert hashes(farm).items() >= first.items() | inputs.items()


@pytest.mark.long
def test_a_full_disk_and_then_damaged_state_are_followed_by_two_runs_at_once(farm):
    first = hashes(farm / "outputs")
    change_an_input(farm)
    # Writes past this size fail, as they do on a full disk.
    failed = uptower_process(
        "run", farm, status=1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (900_000, 900_000))
    )
    assert "free space" in failed.stderr
    assert hashes(farm / "outputs") == first

    for path in (farm / ".uptower").rglob("*"):
        if path.is_file():
            path.write_bytes(b"damaged" + path.read_bytes()[: path.stat().st_size // 2])
    with start(farm) as one, start(farm) as other:
        said = one.communicate()[1] + other.communicate()[1]
    assert (one.returncode, other.returncode) == (0, 0), said
    assert "Waiting for another run" in said
    assert [version.name for version in list_versions(farm)] == ["v0001", "v0002"]
    assert_whole(farm)


@pytest.mark.long
def test_a_file_that_is_still_being_written_publishes_nothing(farm):
    change_an_input(farm)
    with start(farm) as run:
        assert any("Building" in line for line in run.stderr)
        with (farm / "scada.csv").open("a") as stream:
            stream.write("A01,2023-11-06 00:00,2000.0,9.52,600\n")
        assert "scada.csv: changed during the run" in run.communicate()[1]
    assert (run.returncode, len(list_versions(farm))) == (1, 1)
