"""The definitions, as Dagster sees them without running anything."""

import dagster as dg
import pytest

from support import WORKED_FARM, copy_worked_farm, edit
from uptower.farm.output_contracts import output_tables
from uptower.farm.settings import Timing
from uptower.fleet.settings import load_fleet
from uptower.runs.watching import freshness_of
from uptower.support.workdir import Workdir
from uptower_pipeline import build_definitions
from uptower_pipeline.defs.automation import Watched, new_files_sensor, schedules
from uptower_pipeline.defs.names import Names
from uptower_pipeline.defs.resources import FarmResource
from uptower_pipeline.fleet.definitions import fleet_pipeline
from uptower_pipeline.fleet.workers import FleetOptions

pytestmark = pytest.mark.slow
SUBJECTS = {
    "inputs",
    "downtime",
    "energy",
    "contracts",
    "books",
    "work",
    "failures",
    "condition",
    "changes",
    "decisions",
}


@pytest.fixture(scope="module")
def definitions(dbt_workdir):
    return build_definitions(WORKED_FARM, dbt_workdir.root)


def test_every_asset_lies_on_a_path_from_the_exports_to_the_version(definitions):
    graph = definitions.resolve_asset_graph()
    everything = set(graph.get_all_asset_keys())
    unused = everything - {dg.AssetKey("version"), *graph.get_ancestor_asset_keys(dg.AssetKey("version"))}
    roots = {key for key in everything if not graph.get(key).parent_keys}
    assert unused == set()
    assert graph.get(dg.AssetKey(["exports", "scada"])).is_observable
    assert {graph.get(key).group_name for key in roots} == {"exports"}
    assert all(graph.get(key).description for key in everything)
    assert graph.all_group_names == SUBJECTS | {"exports", "ingest", "publish"}


def test_every_table_is_an_asset_in_its_subjects_group_with_its_columns_described(definitions):
    specs = {spec.key.to_user_string(): spec for spec in definitions.resolve_all_asset_specs()}
    for name, table in output_tables().items():
        if table.subject != "fleet":
            columns = specs[name].metadata["dagster/column_schema"].columns
            assert specs[name].group_name == table.subject
            assert [column.name for column in columns if column.description] == list(table.columns)
    assert {"models/work_list", "models/hazard", "raw/scada", "report", "data_docs"} <= specs.keys()


def test_checks_on_the_inputs_block_or_warn(definitions):
    graph = definitions.resolve_asset_graph()
    scada = dg.AssetKey(["raw", "scada"])
    blocks = {key.name: graph.get(key).blocking for key in graph.get(scada).check_keys}
    assert (blocks["readable_rows"], blocks["live_sensors"]) == (True, False)


def test_two_farms_merge_into_a_deployment_with_assets_of_its_own(definitions, dbt_workdir):
    @dg.asset(deps=[dg.AssetKey(["north", "work_list"])])
    def dashboard(): ...

    north = build_definitions(WORKED_FARM, dbt_workdir.root, key_prefix="north")
    merged = dg.Definitions.merge(definitions, north, dg.Definitions([dashboard]))
    dg.Definitions.validate_loadable(merged)
    ancestors = merged.resolve_asset_graph().get_ancestor_asset_keys(dashboard.key)
    assert dg.AssetKey(["north", "exports", "scada"]) in ancestors
    assert {key.path[0] for key in ancestors} == {"north"}
    assert merged.resolve_schedule_def("north_daily").job_name == "north_refresh"


def test_daily_schedule_is_on_and_in_the_farms_zone(definitions):
    schedule = definitions.resolve_schedule_def("daily")
    assert (schedule.execution_timezone, schedule.default_status.value) == ("Europe/London", "RUNNING")


@pytest.mark.long
def test_a_source_whose_last_row_is_years_old_has_gone_quiet(published):
    job = build_definitions(WORKED_FARM, published("worked").path.parents[1]).resolve_job_def("check_freshness")
    found = {check.asset_key.path[-1]: check for check in job.execute_in_process().get_asset_check_evaluations()}
    assert not found["scada"].passed
    assert "no row since 2023-11-05T23:50" in found["scada"].description


def test_a_source_that_has_not_been_read_yet_has_not_gone_quiet(tmp_path):
    found = freshness_of(FarmResource.of(WORKED_FARM, tmp_path).work())
    assert {table: source.finding for table, source in found.items()} == dict.fromkeys(
        ["scada", "work_orders", "transfers"]
    )


def watching(farm):
    return Watched([FarmResource.of(farm, None).work], lambda: Timing(settle_s=0), "UTC")


@pytest.mark.long
def test_the_schedule_skips_a_day_with_nothing_new(farm):
    daily, _ = schedules(watching(farm), Names(), "refresh", "check_freshness")
    assert isinstance(daily(dg.build_schedule_context()), dg.SkipReason)
    edit(farm / "scada.csv", "turbine,", "turbine ,")
    assert isinstance(daily(dg.build_schedule_context()), dg.RunRequest)


def test_sensor_waits_until_files_have_stopped_growing(tmp_path):
    farm = copy_worked_farm(tmp_path / "farm")
    sensor, context = new_files_sensor(watching(farm), Names(), "refresh"), dg.build_sensor_context()
    ticks = [sensor(context)]
    edit(farm / "scada.csv", "turbine,", "turbine ,")
    ticks += [sensor(context) for _ in range(3)]
    assert [isinstance(tick, dg.SensorResult) for tick in ticks] == [False, False, True, False]


def test_a_fleet_has_its_own_hour_the_sensor_and_the_freshness_checks(tmp_path):
    settings = "timezone: Europe/Oslo\nautomation: {daily_at: 06:30, settle_s: 0}"
    (tmp_path / "fleet.yml").write_text(f"{settings}\nfarms: [{WORKED_FARM}, missing]\n")
    fleet = fleet_pipeline(load_fleet(tmp_path), Workdir(tmp_path), FleetOptions()).definitions
    daily = fleet.resolve_schedule_def("daily")
    assert (daily.cron_schedule, daily.execution_timezone) == ("30 6 * * *", "Europe/Oslo")
    sensor, context = fleet.resolve_sensor_def("new_files"), dg.build_sensor_context()
    assert [isinstance(sensor(context), dg.SensorResult) for _ in range(3)] == [False, True, False]
    checks = fleet.resolve_job_def("check_freshness").execute_in_process().get_asset_check_evaluations()
    findings = {check.asset_key.path[-1]: check.description for check in checks}
    assert not findings["worked_farm"]  # it has not been read yet
    assert "no such file" in findings["missing"]
