import json

import pandas as pd
import pytest

from support import ROOT, demo_scenario, rows, uptower
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.exports.site import write_exports

pytestmark = pytest.mark.slow
SPELLS = [
    {"kind": "underperformance", "turbine": 2, "starts_on": "2022-02-01", "days": 75, "share": 0.1},
    {"kind": "anemometer_drift", "turbine": 5, "starts_on": "2022-06-01", "days": 60, "share": 0.06},
    {"kind": "derating", "turbine": 9, "starts_on": "2022-11-15", "days": 100, "share": 0.6},
]


@pytest.fixture(scope="module")
def clean_farm(build, tmp_path_factory):
    folder, scenario = tmp_path_factory.mktemp("clean"), {"site": {"turbines": 12}, "exports": {"spells": SPELLS}}
    write_exports(simulate(demo_scenario(years=1, **scenario)), folder, is_clean=True)
    return build(folder), json.loads((folder / "truth.json").read_text())


@pytest.mark.long
def test_each_kind_of_loss_is_within_five_percent_of_the_truth_and_the_residual_under_one(clean_farm):
    warehouse, truth = clean_farm
    true_mwh = pd.DataFrame(truth["energy"]).sum(axis=1)
    months = warehouse.sql("from energy_balance").df().groupby("month").sum(numeric_only=True)
    for loss in ("curtailment", "derating", "underperformance"):
        assert months[f"{loss}_mwh"].sum() == pytest.approx(true_mwh[loss], rel=0.05), loss
    assert months["potential_mwh"].sum() == pytest.approx(true_mwh["potential"], rel=0.005)
    assert (months["residual_mwh"] / months["potential_mwh"]).abs().max() < 0.01


def test_a_drifting_anemometer_is_a_sensor_fault_and_no_loss(clean_farm):
    warehouse, _ = clean_farm
    assert rows(warehouse, "select turbine from anemometer_drifts") == [("R1-T05",)]
    not_curtailed = "select distinct turbine, loss from running_losses where loss <> 'curtailment' order by all"
    assert rows(warehouse, not_curtailed) == [("R1-T02", "underperformance"), ("R2-T09", "derating")]


def test_on_clean_exports_the_pipeline_finds_the_truth(clean_farm):
    warehouse, truth = clean_farm[0], pd.DataFrame(clean_farm[1]["stops"])
    for name in ("started_at", "ended_at"):
        truth[name] = pd.to_datetime(truth[name]).dt.tz_localize(None)

    def spans(frame):
        return sorted(frame[["turbine", "started_at", "ended_at"]].itertuples(index=False, name=None))

    found = warehouse.sql("from downtime_catalogue").df()
    assert spans(found) == spans(truth)
    assert spans(warehouse.sql("from failures where definition = 'forced_outage'").df()) == spans(
        truth[truth["is_failure"]]
    )
    repaired = truth[truth["is_failure"] & ~truth["is_open"]]
    assert spans(
        warehouse.sql("from failures where definition = 'baseline' and ended_at < '2023-01-01'").df()
    ) == spans(repaired)
    assert found["lost_energy_mwh"].sum() == pytest.approx(truth["lost_energy_mwh"].sum(), rel=0.03)
    assert rows(warehouse, "select count(*) from rejected_rows") == [(0,)]
    assert rows(warehouse, "from doubts") == []


def test_a_scenario_takes_rates_and_repair_times_from_a_farms_own_results(published, tmp_path):
    version = published("demo")
    text = (ROOT / "examples" / "what-if.yml").read_text().replace("../demo", str(version.path.parents[1]))
    (tmp_path / "what-if.yml").write_text(text + "replications: 4\n")
    taken, truth = load_scenarios(tmp_path / "what-if.yml")[0].scenario, demo_scenario()
    pitch = [task for task in truth.failures.values() if task.assembly == "pitch_system"]
    mean_h = sum(task.per_year * task.hours for task in pitch) / sum(task.per_year for task in pitch)
    assert taken.failures["pitch_system"].hours == pytest.approx(mean_h, rel=0.15)
    assert taken.failures["jack_up_work"].vessel == "jack-up"
    assert dict(taken.site.power_curve)[9] == pytest.approx(dict(truth.site.power_curve)[9], abs=0.04)

    assert "Simulated: As it is" in uptower("simulate", tmp_path / "what-if.yml", "--out", tmp_path).stdout
    gains = pd.read_csv(tmp_path / "simulated_comparison.csv").set_index(["scenario", "measure"])["difference"]
    assert gains["Two vessels", "cost_crew_vessels_per_year"] == 365 * 1750
