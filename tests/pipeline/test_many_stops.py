"""A join of two long tables on the turbine alone compares every pair of its rows, so its cost grows with their square."""

import json

import pytest

from many_stops import write_farm
from uptower.support.sql import connect
from uptower_pipeline.dbt.runner import private_folder

MANY = 400
"""Rows on each side of a join."""


def square_joins(warehouse, query):
    """The conditions of the joins that pair many rows with many by a range, and have no key but the turbine."""
    _, plan = warehouse.execute(f"explain (analyze, format json) {query}").fetchone()
    steps, found = json.loads(plan)["operator"], []
    while steps:
        step = steps.pop()
        steps += (sides := step.get("children", []))
        is_pairing = step["type"].endswith(("_JOIN", "CROSS_PRODUCT")) and "ASOF" not in step["type"]
        if is_pairing and "DELIM" not in step["type"] and min(side["intermediate_rows"] for side in sides) >= MANY:
            conditions = step["extra_info"].get("Conditions", [])
            conditions = [conditions] if isinstance(conditions, str) else conditions
            keys = [text for text in conditions if " = " in text or "IS NOT DISTINCT FROM" in text]
            if all("turbine" in key for key in keys):
                found.append(conditions)
    return found


def test_a_square_join_is_told_from_one_with_a_second_key():
    warehouse = connect()
    warehouse.execute(
        f"create table stops as select 'A' as turbine, range as hour, range // 24 as day from range({MANY})"
    )
    near = "from stops as a join stops as b on a.turbine = b.turbine and a.hour between b.hour and b.hour + 1"
    assert len(square_joins(warehouse, near)) == 1
    assert square_joins(warehouse, f"{near} and a.day = b.day") == []


@pytest.mark.slow
@pytest.mark.long
def test_no_model_compares_each_stop_of_a_turbine_with_every_other(build, project, dbt_workdir, tmp_path):
    warehouse = build(write_farm(tmp_path / "farm", stops=500, warnings=10_000, orders=MANY, days=90))
    compiled = private_folder(dbt_workdir) / "target" / "compiled" / "uptower"
    files = [compiled / project.nodes[node]["original_file_path"] for node in project.tables.values()]
    found = {file.stem: square_joins(warehouse, file.read_text()) for file in files if file.suffix == ".sql"}
    assert "int_evidence" in found
    assert {name: joins for name, joins in found.items() if joins} == {}
