import shutil

import numpy as np
import pandas as pd
import pytest
import yaml

from support import write_farm
from uptower.analyses import year_ahead as step
from uptower.analyses.registry import STEPS
from uptower.analyses.step import Inputs
from uptower.farm.settings import load_farm
from uptower.fleet.outlook import summed_outlooks
from uptower.report.month import month_account, month_report
from uptower.report.year import year_ahead_report
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.support.results import Results
from uptower.support.reuse import reusing

pytestmark = pytest.mark.slow
(STEP,) = (one for one in STEPS if one.name == "year_ahead")


def outcome_of(build, folder, days):
    """From a log alone: A01's pitch fails for 10 h each Tuesday, and A02 is serviced for 2 h each Thursday."""
    tuesdays = pd.date_range("2021-01-05", periods=days // 7 + 1, freq="7D")
    stops = [("A01", day, day + pd.Timedelta(hours=10), "Pitch fault", "Forced outage") for day in tuesdays]
    stops += [
        ("A02", day + pd.Timedelta(days=2), day + pd.Timedelta(hours=50), "Service", "Scheduled Maintenance")
        for day in tuesdays
    ]
    events = pd.DataFrame(stops, columns=["turbine", "started_at", "ended_at", "message", "iec_category"])
    end = pd.Timestamp("2021-01-04") + pd.Timedelta(days=days)
    settings = {
        "spares": {"pitch_system": {"lead_time_days": 14}},
        "contracts": {"O&M": {"guarantee": 0.99, "compensation": {"per_point": 1000}}},
    }
    turbines = "turbine,rated_power_kw\nA01,2000\nA02,2000\n"
    write_farm(folder, settings=settings, turbines=turbines, events=events[events["ended_at"] < end])
    given = yaml.safe_load((folder / "farm.yml").read_text())
    given["sources"]["events"][0]["period"] = ["2021-01-04 00:00", f"{end:%Y-%m-%d %H:%M}"]
    (folder / "farm.yml").write_text(yaml.safe_dump(given))
    with reusing(Results(folder.parent / "kept"), None):
        return step.year_ahead(
            Inputs.declared_by(STEP, build(folder, *STEP.reads), load_farm(folder).settings, lambda _: None)
        )


@pytest.mark.long
def test_a_log_alone_gives_a_year_that_is_kept_until_the_week_turns(build, tmp_path, monkeypatch):
    outcome = outcome_of(build, tmp_path / "monday", 7 * 104)
    farm = outcome.tables["year_ahead"].query("subject == 'all'").set_index("measure")["expected"]
    weeks = 8760 / 168
    assert set(farm.index) == {"failures", "down_h", "availability", "compensation"}
    assert (farm["failures"], farm["down_h"]) == pytest.approx((weeks, 12 * weeks), rel=0.02)
    assert farm["availability"] == pytest.approx(1 - 12 / 336, abs=0.001)
    assert farm["compensation"] == pytest.approx(1000 * (100 * 10 / 336 - 1), rel=0.03)
    assert "material_cost" in outcome.skipped["Next year's cost for the whole farm"]
    assert "`mobilisation_cost`" in outcome.skipped["Crane campaigns"]
    assert outcome.tables["service_months"]["services"].sum() == 2
    assert outcome.tables["spares"]["rests_on"][0] == "failures of 8 hours or more: 104 in 104 weeks"

    monkeypatch.setattr(step, "Year", None)  # to work it out again would now fail
    pd.testing.assert_frame_equal(
        outcome_of(build, tmp_path / "friday", 7 * 104 + 4).tables["year_ahead"], outcome.tables["year_ahead"]
    )
    with pytest.raises(TypeError):
        outcome_of(build, tmp_path / "next", 7 * 105)


def test_the_demos_year_adds_up_and_counts_no_failure_twice(published):
    table = published("demo").table
    year = table("year_ahead").set_index(["measure", "subject"])["expected"]
    for measure in ("failures", "replacements", "cost", "down_h", "lost_energy_mwh"):
        assert year[measure].drop("all").sum() == pytest.approx(year[measure, "all"])
    orders, chances = (
        table("work_orders"),
        table("remaining_life").query("model != 'signal_trend'").groupby("component")["p_fail_1y"].sum(),
    )
    small = orders["material_cost"][orders["material_cost"] < 100_000].sum() / 3
    assert year["cost"].drop(["all", *chances.index]).sum() == pytest.approx(small, rel=0.05)
    assert dict(year["replacements"].drop("all")) == pytest.approx(dict(chances), rel=0.1)
    assert year["cost", "main_bearing"] == pytest.approx(250_000 * year["replacements", "main_bearing"], rel=0.03)
    assert table("service_months")["services"].sum() == 30
    assert (table("service_months")["hazard_cost_per_service"] > 0).all()


def test_the_demos_crane_jobs_take_their_campaigns_dates(published):
    version = published("demo")
    campaigns = version.table("campaigns")
    assert campaigns["order_by"].min() > pd.Timestamp(version.manifest["as_of"]).date()
    jobs = version.table("work_list").query("sources == 'life' and action == 'Repair or replace'").merge(campaigns)
    assert list(jobs["due_by"]) == list(jobs["starts_on"]) != []


def test_a_what_if_from_the_demo_replaces_as_many_parts_as_its_outlook(published, tmp_path):
    version = published("demo")
    scenario = yaml.safe_load(DEMO.read_text()) | {
        "years": 1,
        "from_farm": {"path": str(version.path.parents[1]), "take": ["failures"]},
    }
    (tmp_path / "next.yml").write_text(
        yaml.safe_dump({key: scenario[key] for key in scenario.keys() - {"failures", "start"}})
    )
    (case,) = load_scenarios(tmp_path / "next.yml")
    counts = (
        pd.concat(simulate(case.scenario, replication).jobs["task"] for replication in range(100)).value_counts() / 100
    )
    expected = version.table("year_ahead").query("measure == 'replacements'").set_index("subject")["expected"]
    assert case.scenario.failures["jack_up_work"].per_year == 0
    assert list(counts[["worn_main_bearing", "worn_blades"]]) == pytest.approx(
        list(expected[["main_bearing", "blades"]]), abs=1
    )


def test_the_owners_report_a_workbook_and_a_fleet_carry_the_outlook(published, tmp_path):
    version = published("demo")
    cost = version.table("year_ahead").query("subject == 'all' and measure == 'cost'").iloc[0]
    for month, has_it in (("2024-11", True), ("2024-06", False)):
        assert (
            "year-ahead" in [one.anchor for one in month_report(month_account(version, month), []).sections]
        ) == has_it
    cache = shutil.copytree(
        version.path.parents[1] / ".uptower",
        tmp_path / "cache",
        ignore=lambda _, names: [name for name in names if not name.endswith(".js")],
    )
    _, workbook = year_ahead_report(version).write(tmp_path / "year.html", cache)
    sheet = pd.read_excel(workbook, "Year ahead", engine="calamine", header=None).set_index(0)
    assert sheet.loc["Parts GBP", 1].dropna().iloc[0] == pytest.approx(cost.expected, abs=1)
    both = (
        summed_outlooks({"one": version, "other": version, "short": published("worked")})
        .set_index("measure")
        .loc["cost"]
    )
    assert (both.farms, both.currency) == (2, "GBP")
    assert (both.expected, both.high - both.expected) == pytest.approx(
        (2 * cost.expected, np.sqrt(2) * (cost.high - cost.expected))
    )
