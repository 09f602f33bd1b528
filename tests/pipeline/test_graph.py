import dagster as dg
import pytest

from support import WORKED_FARM
from uptower.farm.settings import load_farm
from uptower_pipeline.definitions import build_definitions


@pytest.fixture(scope="module")
def definitions(dbt_workdir):
    return build_definitions(load_farm(WORKED_FARM), dbt_workdir)


def test_every_asset_lies_on_a_path_from_the_exports_to_the_version(definitions):
    graph = definitions.resolve_asset_graph()
    everything = set(graph.get_all_asset_keys())
    unused = everything - dg.AssetSelection.assets("version").upstream().resolve(graph)
    roots = {key for key in everything if not graph.get(key).parent_keys}
    assert {key.path[0] for key in unused} <= {"raw", "exports"}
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
