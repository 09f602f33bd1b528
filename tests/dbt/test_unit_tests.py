import pytest


@pytest.mark.slow
def test_dbt_unit_tests_pass(project, worked_workdir):
    """A unit test takes the columns of its inputs from the warehouse, so every table must be there."""
    from uptower_pipeline.dbt.runner import invoke

    results = invoke(worked_workdir, ["test", "--select", "test_type:unit"], parsed=project.parsed).results
    assert {result.node.unique_id for result in results} >= project.manifest["unit_tests"].keys()
    failed = [f"{result.node.name}: {result.message}" for result in results if result.status not in ("pass", "success")]
    assert not failed, "\n".join(failed)
