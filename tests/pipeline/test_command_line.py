import hashlib
import json
import os
import shutil
import sys

import pandas as pd
import pytest

from support import WORKED_FARM, copy_worked_farm, edit, hashes, table, uptower, uptower_process, write_farm
from uptower.versions import list_versions

slow = pytest.mark.slow


@slow
def test_worked_farm_gives_its_expected_catalogue(farm):
    expected = pd.read_csv(WORKED_FARM / "expected_downtime_catalogue.csv")
    columns = list(expected)
    pd.testing.assert_frame_equal(table(farm, "downtime_catalogue")[columns], expected[columns], atol=6e-4, rtol=0)
    assert table(farm, "turbine_months")["observed_h"].sum() == 1002


@slow
def test_a_table_that_was_skipped_is_not_taken_for_a_misspelling(farm):
    skipped = uptower("table", farm, "hazard_curves", status=2).stderr
    assert "its analysis was skipped" in skipped
    assert "nearest" not in skipped
    assert "nearest is `failure_rates`" in uptower("table", farm, "failure_rate", status=2).stderr


@slow
def test_manifest_says_what_the_version_was_made_from(published):
    manifest = json.loads((published("worked").path / "manifest.json").read_text())
    assert manifest["inputs"]["scada.csv"] == hashlib.sha256((WORKED_FARM / "scada.csv").read_bytes()).hexdigest()
    assert manifest["settings"]["timezone"] == "Europe/London"
    assert manifest["as_of"] == "2023-11-06T00:00:00Z"
    assert manifest["analyses"]["catalogue"]["status"] == "done"


@slow
@pytest.mark.long
def test_only_a_change_publishes_its_text_stays_text_and_going_back_reads_the_old_version(farm):
    before = hashes(farm / "outputs" / "v0001")
    assert "Nothing new" in uptower("run", farm).stderr

    edit(farm / "turbines.csv", "A03,4000", "A03,4100")
    edit(
        farm / "work_orders.csv", "Replace aviation light,", "=cmd|x,<script>alert(1)</script>'; drop table turbines --"
    )
    edit(farm / "work_orders.csv", "Statutory Inspection", "<b>{{ 7 * 7 }}</b>")
    assert uptower("run", farm).stdout.strip() == str(farm / "outputs" / "v0002" / "report.html")
    assert hashes(farm / "outputs" / "v0001") == before
    assert table(farm, "turbines")["rated_power_kw"].max() == 4100
    assert table(farm, "turbines", "--version", "v0001")["rated_power_kw"].max() == 4000

    loose = table(farm, "work_without_downtime").iloc[0]
    assert (loose.procedure, loose.description) == ("=cmd|x", "<script>alert(1)</script>'; drop table turbines --")
    report = (farm / "outputs" / "v0002" / "report.html").read_text()
    assert "<script>alert" not in report
    assert "&lt;script&gt;alert(1)" in report
    assert "1 task(s) have the unmapped type &#34;&lt;b&gt;{{ 7 * 7 }}" in report

    changes = uptower("diff", farm, "v0001", "v0002").stdout
    assert "input    turbines.csv: " in changes
    assert "scada.csv" not in changes
    assert "Since v0001, 2 files" in report

    for name in ("turbines.csv", "work_orders.csv"):
        shutil.copy(WORKED_FARM / name, farm)
    assert "Nothing new: v0001" in uptower("run", farm).stderr
    assert (farm / "outputs" / "latest").resolve().name == "v0001"
    assert [line.split()[0] for line in uptower("versions", farm).stdout.splitlines()] == ["v0001", "v0002"]
    assert "is from v0001" in uptower("table", farm, "turbines").stderr


@slow
def test_bad_data_publishes_nothing_and_leaves_the_previous_version(farm):
    before = hashes(farm / "outputs")
    edit(farm / "scada.csv", "turbine,time", "turbine,when")
    edit(farm / "transfers.csv", ",A0", ",B0")
    message = uptower("run", farm, status=1).stderr
    assert "scada.csv: the required column `time` is missing" in message
    assert "transfers.csv: 23 of 23 rows are bad" in message
    assert hashes(farm / "outputs") == before


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["run", "--only", "catalog"], 2, "nearest is `catalogue`"),
        (["table", "failure_rates"], 1, "holds no version"),
        (["run"], 1, "scada.csv: no such file"),
    ],
)
def test_mistakes_get_a_message_and_the_stated_status(tmp_path, arguments, status, message):
    folder = copy_worked_farm(tmp_path / "farm")
    (folder / "scada.csv").unlink()
    assert message in uptower(arguments[0], folder, *arguments[1:], status=status).stderr
    assert list_versions(folder) == []


def test_what_a_compiled_library_prints_stays_out_of_standard_output():
    noisy = """
import ctypes
from uptower_pipeline import cli

@cli.app.command()
def solve():
    ctypes.CDLL(None).puts(b"noise")
    print("result")

cli.main()"""
    done = uptower_process("solve", command=(sys.executable, "-c", noisy))
    assert (done.stdout, done.stderr) == ("result\n", "noise\n")


@slow
def test_output_is_utf8_in_any_locale(tmp_path):
    write_farm(tmp_path, events="turbine,started_at,ended_at\nŁódź,2023-01-01 00:00,2023-01-01 01:00\n")
    done = uptower_process("check", tmp_path, status=1, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert 'unknown turbine "Łódź"' in done.stdout


@slow
@pytest.mark.long
def test_a_run_leaves_nothing_in_the_temporary_folder_and_a_part_of_it_does_not_take_the_wholes_place(farm, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    uptower_process("run", farm, "--only", "catalogue", env=os.environ | {"TMPDIR": str(temporary)})
    assert list(temporary.iterdir()) == []
    assert (len(list_versions(farm)), (farm / "outputs" / "latest").resolve().name) == (2, "v0001")


def test_missing_farm_is_wrong_usage(tmp_path):
    assert "farm.yml: no such file" in uptower("run", tmp_path, status=2).stderr


@slow
@pytest.mark.long
def test_an_analysis_that_fails_holds_back_no_other(farm):
    (farm / "turbines.csv").write_text(
        "turbine,rated_power_kw,commissioned_on\n" + "".join(f"A0{n},4000,2020-01-01\n" for n in (1, 2, 3))
    )
    (farm / "looks.csv").write_text("turbine,component,time,finding\nA01,gearbox,2023-10-25,Smells odd\n")
    edit(
        farm / "farm.yml",
        "sources:\n",
        "components: {gearbox: {exponential: {}}}\nsources:\n  inspections: {path: looks.csv}\n",
    )
    assert "Micro pitting" in uptower("run", farm, status=1).stderr
    version = list_versions(farm)[-1]
    statuses = {name: analysis["status"] for name, analysis in version.manifest["analyses"].items()}
    assert (statuses["prognostics"], statuses["catalogue"], statuses["work-list"]) == ("failed", "done", "done")
    assert "analysis failed" in version.report.read_text()
