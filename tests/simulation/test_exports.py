import json

import pandas as pd
import pytest

from support import ROOT, demo_scenario, rows, uptower
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.exports.site import write_exports

pytestmark = pytest.mark.slow


def test_on_clean_exports_the_pipeline_finds_the_truth(build, tmp_path):
    write_exports(simulate(demo_scenario(years=1, site={"turbines": 12})), tmp_path, is_clean=True)
    truth = pd.DataFrame(json.loads((tmp_path / "truth.json").read_text())["stops"])
    for name in ("started_at", "ended_at"):
        truth[name] = pd.to_datetime(truth[name]).dt.tz_localize(None)
    warehouse = build(tmp_path)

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
    assert taken.failures["pitch_system"].hours == pytest.approx(truth.failures["Repair pitch system"].hours, rel=0.15)
    assert taken.failures["jack_up_work"].vessel == "jack-up"
    assert dict(taken.site.power_curve)[9] == pytest.approx(dict(truth.site.power_curve)[9], abs=0.04)

    assert "Simulated: As it is" in uptower("simulate", tmp_path / "what-if.yml", "--out", tmp_path).stdout
    gains = pd.read_csv(tmp_path / "simulated_comparison.csv").set_index(["scenario", "measure"])["difference"]
    assert gains["Two vessels", "cost_crew_vessels_per_year"] == 365 * 1750
