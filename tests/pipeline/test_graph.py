import dagster as dg
import pytest

from support import WORKED_FARM, copy_worked_farm, edit
from uptower.farm.settings import load_farm
from uptower.workdir import Workdir
from uptower_pipeline.automation import freshness_checks, new_files_sensor
from uptower_pipeline.definitions import build_definitions

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def definitions(dbt_workdir):
    return build_definitions(load_farm(WORKED_FARM), dbt_workdir)


def test_every_asset_lies_on_a_path_from_the_exports_to_the_version(definitions):
    graph = definitions.resolve_asset_graph()
    everything = set(graph.get_all_asset_keys())
    unused = everything - {dg.AssetKey("version"), *graph.get_ancestor_asset_keys(dg.AssetKey("version"))}
    roots = {key for key in everything if not graph.get(key).parent_keys}
    assert unused == set()
    assert dg.AssetKey(["exports", "scada"]) in roots
    assert {graph.get(key).group_name for key in roots} == {"exports", "reference"}
    assert all(graph.get(key).description for key in everything)


def test_checks_on_the_inputs_block_or_warn(definitions):
    graph = definitions.resolve_asset_graph()
    scada = dg.AssetKey(["raw", "scada"])
    blocks = {key.name: graph.get(key).blocking for key in graph.get(scada).check_keys}
    assert (blocks["readable_rows"], blocks["live_sensors"]) == (True, False)


def test_daily_schedule_is_on_and_in_the_farms_zone(definitions):
    schedule = definitions.resolve_schedule_def("daily")
    assert (schedule.execution_timezone, schedule.default_status.value) == ("Europe/London", "RUNNING")


def test_a_source_whose_last_row_is_years_old_has_gone_quiet(published):
    checks = freshness_checks(load_farm(WORKED_FARM), Workdir(published("worked").path.parents[1]))
    job = dg.Definitions(
        assets=[*map(dg.AssetSpec, {key.asset_key for key in checks.check_keys}), checks],
        jobs=[dg.define_asset_job("j", dg.AssetSelection.checks(checks))],
    )
    found = {
        check.asset_key.path[-1]: check
        for check in job.resolve_job_def("j").execute_in_process().get_asset_check_evaluations()
    }
    assert not found["scada"].passed
    assert "no row since 2023-11-05T23:50" in found["scada"].description


def test_sensor_waits_until_files_have_stopped_growing(tmp_path):
    farm = copy_worked_farm(tmp_path / "farm")
    edit(farm / "farm.yml", "sources:", "automation: {settle_s: 0}\nsources:")
    sensor, context = new_files_sensor(load_farm(farm), Workdir(farm), "refresh"), dg.build_sensor_context()
    ticks = [sensor(context)]
    edit(farm / "scada.csv", "turbine,", "turbine ,")
    ticks += [sensor(context) for _ in range(3)]
    assert [isinstance(tick, dg.RunRequest) for tick in ticks] == [False, False, True, False]
