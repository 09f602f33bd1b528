import pytest

from support import WORKED_FARM


@pytest.mark.slow
def test_dbt_unit_tests_pass(build, dbt_workdir):
    from uptower_pipeline.dbt.runner import invoke

    build(WORKED_FARM)
    results = invoke(dbt_workdir, ["test", "--select", "test_type:unit"]).results
    assert results
    assert [(result.node.name, result.message) for result in results if result.status not in ("pass", "success")] == []
