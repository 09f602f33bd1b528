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
from uptower.support.sql import connect
from uptower.support.workdir import Workdir
from uptower.versions import list_versions
from uptower_pipeline import build_definitions
from uptower_pipeline.instance import dagster_home, open_instance

pytestmark = pytest.mark.slow
TIMES = pd.date_range("2024-03-04", periods=288, freq="10min")
SCADA = pd.concat(
    pd.DataFrame({"turbine": name, "time": TIMES, "power": 900 + TIMES.minute, "wind": 9}) for name in ("T1", "T2")
)
SCADA.loc[(SCADA["turbine"] == "T1") & SCADA["time"].between("2024-03-04 16:40", "2024-03-04 19:30"), "power"] = 0
OWN_MODEL = """{{ config(post_hook="create or replace table hook_ran as select 1 as n") }}
select turbine, sum(duration_h) as stopped_h from {{ ref('downtime_catalogue') }} group by turbine"""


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
        settings={"components": {"gearbox": gearbox}},
        turbines="turbine,rated_power_kw,commissioned_on\nT1,2000,2020-01-01\nT2,2000,2020-01-01\n",
        scada=SCADA,
        inspections="turbine,component,time,finding\nT1,gearbox,2023-09-01,Edge loading\nT1,gearbox,2024-03-05,Cage damage\n",
    )
    (folder / "models").mkdir()
    (folder / "models" / "my_stops.sql").write_text(OWN_MODEL)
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
    for table, column, source in (("my_stops", "stopped_h", "duration_h"), ("turbines", "turbine", "turbine")):
        (dependency,) = found[table]["dagster/column_lineage"].deps_by_column[column]
        assert dependency.column_name == source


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


@pytest.mark.long
def test_a_blocked_run_writes_data_docs_that_say_so(deployment):
    edit(deployment.folder / "scada.csv", "T2,", "T9,")
    page = Path(uptower("run", deployment.folder, status=1).stderr.split("Every check's findings: ")[1].splitlines()[0])
    verdict = page.read_text().split('id="scada-readable_rows"')[1].split('class="check"')[0]
    assert "Fails" in verdict
    assert "288 of 576 rows are bad" in verdict
    assert "288 of 576 rows are bad" in failures(deployment.alone("version"))


@pytest.mark.long
def test_plain_dbt_enforces_contracts_and_harms_nothing(deployment):
    project = deployment.folder / ".uptower" / "dbt_project"
    (project / "models" / "marts" / "my_contract.sql").write_text("select turbine from {{ ref('turbines') }}")
    contract = "config: {contract: {enforced: true}}, columns: [{name: no_such_column, data_type: integer}]"
    (project / "models" / "marts" / "mine.yml").write_text(f"models: [{{name: my_contract, {contract}}}]")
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
