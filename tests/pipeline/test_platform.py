"""One farm used as the UI's users do: assets alone, failed and blocked runs, its own models, and plain dbt."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import dagster as dg
import pandas as pd
import pytest

from support import edit, hashes, rows, uptower, write_farm
from uptower import SettingsError
from uptower.analyses.registry import STEPS
from uptower.farm.output_contracts import tables_of
from uptower.runs.watching import up_to_date_version
from uptower.support.sql import connect
from uptower.support.workdir import Workdir
from uptower.versions import list_versions
from uptower_pipeline import build_definitions
from uptower_pipeline.defs.resources import FarmResource
from uptower_pipeline.instance import dagster_home, open_instance

pytestmark = pytest.mark.slow
TIMES = pd.date_range("2024-03-04", periods=288, freq="10min")
SCADA = pd.concat(
    pd.DataFrame({"turbine": name, "time": TIMES, "power": 900 + TIMES.minute, "wind": 9}) for name in ("T1", "T2")
)
SCADA.loc[(SCADA["turbine"] == "T1") & SCADA["time"].between("2024-03-04 16:40", "2024-03-04 19:30"), "power"] = 0
OWN_MODEL = """{{ config(post_hook="create or replace table hook_ran as select 1 as n") }}
select turbine, sum(duration_h) as stopped_h from {{ ref('downtime_catalogue') }} group by turbine"""

OWN_TEST = """models:
  - name: my_stops
    columns: [{name: turbine, data_tests: [{accepted_values: {arguments: {values: [T2]}, config: {severity: warn}}}]}]"""


class Deployment:
    def __init__(self, folder):
        self.folder, self.instance = folder, dg.DagsterInstance.ephemeral()
        self.definitions = build_definitions(folder)

    def run(self, job):
        return self.definitions.resolve_job_def(job).execute_in_process(instance=self.instance, raise_on_error=False)

    def alone(self, *names):
        keys = [dg.AssetKey(name.split("/")) for name in names]
        job = self.definitions.resolve_implicit_global_asset_job_def()
        return job.execute_in_process(instance=self.instance, asset_selection=keys, raise_on_error=False)

    @property
    def versions(self):
        return list_versions(self.folder)


def metadata(result):
    events = result.get_asset_materialization_events()
    return {
        event.asset_key.to_user_string(): {name: entry.value for name, entry in event.materialization.metadata.items()}
        for event in events
    }


def failures(result):
    return " ".join(event.step_failure_data.error.message for event in result.get_step_failure_events())


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    gearbox = {"costs": {"inspection": 5000, "repair": 20000, "failure": 100000}, "exponential": {"failure_rate": 0.2}}
    folder = write_farm(
        tmp_path_factory.mktemp("platform"),
        settings={"components": {"gearbox": gearbox}, "automation": {"settle_s": 0}},
        turbines="turbine,rated_power_kw,commissioned_on\nT1,2000,2020-01-01\nT2,2000,2020-01-01\n",
        scada=SCADA,
        inspections="turbine,component,time,finding\nT1,gearbox,2023-09-01,Edge loading\nT1,gearbox,2024-03-05,Cage damage\n",
    )
    (folder / "models").mkdir()
    (folder / "models" / "my_stops.sql").write_text(OWN_MODEL)
    (folder / "models" / "mine.yml").write_text(OWN_TEST)
    deployment = Deployment(folder)
    result = deployment.run("refresh")
    assert result.success, failures(result)
    shutil.copytree(folder, kept := tmp_path_factory.mktemp("kept") / "farm", symlinks=True)
    return deployment, result, kept


@pytest.fixture
def deployment(first_run):
    """As the first run left it, and in the same place, so that dbt's project need not be parsed again."""
    deployment, _, kept = first_run
    shutil.rmtree(deployment.folder)
    shutil.copytree(kept, deployment.folder, symlinks=True)
    return deployment


def test_a_run_publishes_the_farms_own_model_and_says_what_it_skipped(deployment, first_run):
    (version,), found = deployment.versions, metadata(first_run[1])
    assert version.table("my_stops").to_numpy().tolist() == [["T1", 3.0]]
    assert (deployment.folder / "outputs" / "latest").resolve() == version.path
    with connect(Workdir(deployment.folder).warehouse) as warehouse:
        assert rows(warehouse, "from hook_ran") == [(1,)]
    assert set(version.tables) <= found.keys()
    assert (found["alarms"]["status"], found["remaining_life"]["status"]) == ("skipped", "done")
    assert "It needs `scada` with temperatures" in found["alarms"]["reason"]
    warned = {
        (check.asset_key.path[-1], check.check_name)
        for check in first_run[1].get_asset_check_evaluations()
        if not check.passed
    }
    assert ("diagnostics", "has_data") in warned
    assert verdicts(first_run[1])["turbine_months.expectations"].passed
    for table, column, source in (("my_stops", "stopped_h", "duration_h"), ("turbines", "turbine", "turbine")):
        (dependency,) = found[table]["dagster/column_lineage"].deps_by_column[column]
        assert dependency.column_name == source


@pytest.mark.long
def test_any_asset_alone_and_twice_gives_the_whole_runs_table_and_destroys_nothing(deployment):
    (version,), before = deployment.versions, hashes(deployment.folder / "outputs")
    shutil.rmtree(Workdir(deployment.folder).results / "work_list")
    assert metadata(deployment.alone("models/work_list"))["models/work_list"]["jobs"] == 2  # both gearboxes are old
    for step in 2 * STEPS:
        found = metadata(deployment.alone(f"models/{step.name}", *tables_of(step.name)))
        for name in tables_of(step.name).keys() & set(version.tables):
            pd.testing.assert_frame_equal(pd.read_parquet(found[name]["path"]), version.table(name))
    for name in 2 * ("downtime_catalogue", "my_stops"):
        assert metadata(deployment.alone(name))[name]["dagster/row_count"] == len(version.table(name))
    assert deployment.alone("raw/turbines", "int_slots").success
    assert metadata(deployment.alone("version"))["version"]["is_new"] is False
    assert hashes(deployment.folder / "outputs") == before


@pytest.mark.long
def test_a_lone_asset_with_stale_parents_never_reaches_a_version(deployment):
    SCADA.assign(power=SCADA["power"].where(SCADA["time"].dt.hour != 3, 0)).to_csv(
        deployment.folder / "scada.csv", index=False
    )
    assert deployment.alone("work_list").success
    assert "scada.csv: changed during the run, or since `raw/scada` was built" in failures(deployment.alone("version"))
    assert deployment.alone("raw/scada").success
    assert metadata(deployment.alone("downtime_catalogue"))["downtime_catalogue"]["dagster/row_count"] == 5
    assert "has not been built from today's inputs" in failures(deployment.alone("version"))
    assert len(deployment.versions) == 1
    assert deployment.alone("report", "version").success
    assert deployment.versions[-1].table("my_stops")["stopped_h"].sum() == 3 + 4


@pytest.mark.long
def test_a_failed_analysis_fails_the_run_and_the_others_are_still_published(deployment):
    edit(deployment.folder / "inspections.csv", "Cage damage", "Odd hum")
    failed = deployment.run("refresh")
    assert 'the finding "Odd hum" is unknown' in failures(failed)
    assert not metadata(failed).keys() & {"models/prognostics", "remaining_life", "version"}

    sensor = deployment.definitions.resolve_sensor_def("publish_after_failure")
    event = next(event for event in failed.all_events if event.is_job_failure)
    assert isinstance(
        sensor(
            dg.build_run_status_sensor_context(
                sensor.name, event, deployment.instance, failed.dagster_run
            ).for_run_failure()
        ),
        dg.RunRequest,
    )
    assert deployment.run("publish").success
    statuses = {name: analysis["status"] for name, analysis in deployment.versions[-1].manifest["analyses"].items()}
    assert (statuses["prognostics"], statuses["catalogue"], statuses["work-list"]) == ("failed", "done", "done")


def verdicts(result):
    checks = result.get_asset_check_evaluations()
    return {f"{check.asset_key.path[-1]}.{check.check_name}": check for check in checks}


def docs_of(check):
    return Path(check.metadata["Data Docs"].value).read_text()


def test_a_block_holds_back_a_lone_asset_keeps_its_dated_page_and_is_gone_after_an_undo(deployment):
    edit(deployment.folder / "scada.csv", "T2,", "T9,")
    blocked = verdicts(deployment.run("refresh"))["scada.readable_rows"]
    for asset in ("downtime_catalogue", "models/work_list", "version"):
        assert "The check `readable_rows` of `scada` blocks" in failures(deployment.alone(asset))
    edit(deployment.folder / "scada.csv", "T9,", "T2,")
    assert up_to_date_version(FarmResource.of(deployment.folder, None).work()) is None
    assert deployment.alone("raw/scada", "downtime_catalogue").success
    assert "Blocked" not in (Workdir(deployment.folder).data_docs / "index.html").read_text()

    page = docs_of(blocked)
    verdict = page.split('id="scada-readable_rows"')[1].split('class="check"')[0]
    assert '<span class="badge stop">Blocks' in verdict
    assert "288 of 576 rows are bad" in verdict
    assert f"Checked {pd.Timestamp.now('UTC'):%Y-%m-%d}" in page
    assert "Bad rows: 50.00% in this run, and 0.00% in v0001" in page


@pytest.mark.long
def test_a_file_that_cannot_be_read_is_named_by_its_checks_and_their_page_until_it_is_mended(deployment):
    edit(deployment.folder / "scada.csv", "time", "when")
    logged = deployment.instance.all_logs(deployment.run("refresh").run_id, dg.DagsterEventType.ASSET_CHECK_EVALUATION)
    checks = [entry.dagster_event.asset_check_evaluation_data for entry in logged]
    found = [check for check in checks if check.asset_key.path[-1] == "scada"]
    message = "scada.csv: the required column `time` is missing"
    assert len(found) > 10
    assert all(not check.passed and message in check.description for check in found)
    assert "scada.csv: the required column <code>time</code> is missing" in docs_of(found[0])
    page = Path(uptower("run", deployment.folder, status=1).stderr.split("Every check's findings: ")[1].splitlines()[0])
    assert "Blocked" in page.read_text()

    edit(deployment.folder / "scada.csv", "when", "time")
    said = uptower("run", deployment.folder).stderr
    assert ("Starting the pipeline" in said, "Nothing new: v0001" in said) == (True, True)
    assert "Blocked" not in (Workdir(deployment.folder).data_docs / "index.html").read_text()
    assert "Starting the pipeline" not in uptower("run", deployment.folder).stderr
    (deployment.folder / "inspections.csv").unlink()
    uptower("run", deployment.folder, status=1)
    assert "inspections.csv: no such file" in (Workdir(deployment.folder).data_docs / "index.html").read_text()


@pytest.mark.long
def test_a_farms_own_expectation_on_a_mart_blocks_also_if_the_definitions_do_not_know_it(deployment):
    (deployment.folder / "expectations").mkdir()
    short = "{type: expect_column_values_to_be_between, kwargs: {column: duration_h, max_value: 2}, severity: critical}"
    (deployment.folder / "expectations" / "downtime_catalogue.yml").write_text(f"expectations: [{short}]")
    assert "`own_blocking_expectations` of `downtime_catalogue` blocks" in failures(deployment.run("refresh"))
    said = uptower("run", deployment.folder, status=1).stderr
    assert '1 of 1 rows fail, such as turbine "T1"' in said
    edit(deployment.folder / "expectations" / "downtime_catalogue.yml", "critical", "warning")
    assert "Warning, downtime_catalogue: Not so" in uptower("run", deployment.folder).stderr


def test_an_own_dbt_test_that_warned_still_warns_when_it_is_not_run_again(deployment, first_run):
    for result in (first_run[1], deployment.alone("my_stops")):
        (check,) = [check for name, check in verdicts(result).items() if name.startswith("my_stops.")]
        assert (check.passed, check.severity) == (False, dg.AssetCheckSeverity.WARN)


def test_a_mistake_in_the_settings_starts_a_run_that_says_so(deployment):
    edit(deployment.folder / "farm.yml", "sources:", "price_per_mhw: 90\nsources:")
    definitions, context = build_definitions(deployment.folder), dg.build_sensor_context()
    sensor = definitions.resolve_sensor_def("new_files")
    assert [isinstance(sensor(context), dg.SensorResult) for _ in range(3)] == [False, True, False]
    assert "`price_per_mhw`: unknown setting" in failures(deployment.run("refresh"))


@pytest.mark.long
def test_plain_dbt_enforces_contracts_and_harms_nothing(deployment):
    project = deployment.folder / ".uptower" / "dbt_project"
    (project / "models" / "marts" / "my_contract.sql").write_text("select turbine from {{ ref('turbines') }}")
    contract = "config: {contract: {enforced: true}}, columns: [{name: no_such_column, data_type: integer}]"
    (project / "models" / "marts" / "contract.yml").write_text(f"models: [{{name: my_contract, {contract}}}]")
    command = [
        Path(sys.executable).with_name("dbt"),
        "build",
        "--select",
        "turbines",
        "my_contract",
        "--no-version-check",
    ]
    said = subprocess.run(
        command, cwd=project, capture_output=True, text=True, env=os.environ | {"DO_NOT_TRACK": "1"}
    ).stdout
    assert "OK created sql in_place model main.turbines" in said
    assert "no_such_column" in said
    assert "Nothing new" in uptower("run", deployment.folder).stderr


@pytest.mark.long
def test_a_mistake_in_an_own_model_is_named_and_publishes_nothing(deployment):
    (deployment.folder / "models" / "my_stops.sql").write_text("select nothing from {{ ref('turbines') }}")
    assert "(models/my_stops.sql)" in uptower("run", deployment.folder, status=1).stderr
    (deployment.folder / "models" / "my_stops.sql").write_text("select 1 from {{ ref('turbinez') }}")
    assert "turbinez" in uptower("run", deployment.folder, status=2).stderr
    assert len(deployment.versions) == 1


@pytest.mark.long
def test_dagsters_own_command_materialises_one_table_in_a_new_work_folder(deployment, tmp_path):
    (tmp_path / "defs.py").write_text(
        f"from uptower_pipeline import build_definitions\ndefs = build_definitions({str(deployment.folder)!r}, {str(tmp_path)!r})\n"
    )
    (tmp_path / "dagster.yaml").write_text("telemetry: {enabled: false}")
    command = [
        Path(sys.executable).with_name("dagster"),
        "asset",
        "materialize",
        "-f",
        "defs.py",
        "--select",
        "work_list",
    ]
    subprocess.run(
        command, cwd=tmp_path, check=True, capture_output=True, env=os.environ | {"DAGSTER_HOME": str(tmp_path)}
    )
    (found,) = Workdir(tmp_path).results.glob("work_list/*/tables/work_list.parquet")
    pd.testing.assert_frame_equal(pd.read_parquet(found), deployment.versions[0].table("work_list"))


def in_processes():
    """What each process of the multiprocess executor loads. One step of each kind serves, since each takes seconds to start."""
    definitions = build_definitions(os.environ["FARM"])
    steps = ["raw/scada", "downtime_catalogue", "models/work_list", "report", "version"]
    executor = dg.multiprocess_executor.configured({"max_concurrent": 1})
    job = dg.define_asset_job("in_processes", " or ".join(f'key:"{name}"' for name in steps), executor_def=executor)
    return dg.Definitions.merge(definitions, dg.Definitions(jobs=[job])).resolve_job_def(job.name)


@pytest.mark.long
def test_a_run_with_a_process_for_each_step_gives_the_same_tables(deployment, monkeypatch):
    workdir, tables = Workdir(deployment.folder), deployment.versions[0].manifest["tables"]
    for folder in (workdir.outputs, workdir.results / "work_list"):
        shutil.rmtree(folder)
    monkeypatch.setenv("FARM", str(deployment.folder))
    tests = str(Path(__file__).parents[1])
    job = dg.build_reconstructable_job("pipeline.test_platform", "in_processes", reconstructor_working_directory=tests)
    with open_instance(dagster_home(workdir, print)) as instance:
        assert dg.execute_job(job, instance).success
    assert deployment.versions[0].manifest["tables"] == tables


def test_dagsters_settings_are_written_once_and_are_then_the_users(tmp_path):
    home = dagster_home(Workdir(tmp_path), print)
    with open_instance(home) as instance:
        instance.add_run(dg.DagsterRun("refresh"))
    edit(home / "dagster.yaml", "nux:", "run_monitoring: {enabled: true}\nnux:")
    with open_instance(dagster_home(Workdir(tmp_path), print)) as instance:
        assert (instance.get_runs_count(), instance.run_monitoring_enabled) == (1, True)
    edit(home / "dagster.yaml", "run_monitoring", "run_monitor")
    with pytest.raises(SettingsError, match=r"dagster.yaml: Dagster cannot use it"):
        open_instance(dagster_home(Workdir(tmp_path), print))
