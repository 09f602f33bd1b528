"""A scenario that lacks failures, wear or inspections still gives exports that can be read."""

import pytest

from support import ingest, rows
from uptower.simulation import Scenario, simulate
from uptower.simulation.exports.site import write_exports

pytestmark = pytest.mark.slow
SITE = {
    "name": "Sparse",
    "years": 0.3,
    "site": {"turbines": 2, "rated_power_kw": 3000},
    "day_shift": {"technicians": 4},
    "crew_vessels": {"count": 1},
}
TASK = {"per_year": 12, "hours": 4, "technicians": 2}


@pytest.mark.parametrize(
    "tasks",
    [
        {},
        {"failures": {"trip": TASK}},
        {"failures": {"crack": TASK | {"assembly": "blades", "life_shape": 3}}},
        {"scheduled": {"look": TASK | {"kind": "inspection"}}},
    ],
    ids=["no task", "trips alone", "wear that nobody inspects", "inspections of nothing that wears"],
)
def test_each_job_has_its_order(tmp_path, tasks):
    history = simulate(Scenario.model_validate(SITE | tasks))
    write_exports(history, tmp_path, is_clean=True)
    counts = "select (select count(*) from raw.work_orders), (select count(*) from raw.inspections)"
    assert rows(ingest(tmp_path), counts) == [(len(history.jobs), 0)]
