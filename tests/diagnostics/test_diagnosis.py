"""Five made-up turbines through ingest and dbt, each with one thing going on."""

import numpy as np
import pandas as pd
import pytest

from support import write_farm
from uptower.analyses.diagnostics import diagnostics
from uptower.analyses.registry import steps_of
from uptower.analyses.step import Inputs
from uptower.diagnostics.alarms import Episode, backtest, episodes
from uptower.farm.components import Diagnostics
from uptower.farm.settings import load_farm

START = pd.Timestamp("2023-01-01")
COMPONENT = {"temperature": ["Temp"], "oil_particles": ["Oil"], "vibration": ["Level"]}


def on(day):
    return START + pd.Timedelta(days=day)


def farm(folder, days):
    chance, day = np.random.default_rng(0), np.arange(260 * 24) / 24
    wind = np.interp(day, np.arange(260), chance.uniform(0.05, 1, 260))
    ambient, turbines = 10 - 9 * np.cos(day / 58) + chance.normal(0, 1, len(day)), {}
    for name in ("Healthy", "Hot", "Repaired", "Sensors", "Oily"):
        load = np.clip(wind + chance.normal(0, 0.1, len(day)), 0.02, 1)
        temperature = 40 + chance.normal(0, 3) + 0.7 * ambient + 25 * load + chance.normal(0, 1.5, len(day))
        turbines[name] = pd.DataFrame(
            {
                "turbine": name,
                "time": on(0) + pd.to_timedelta(np.arange(len(day)), "h"),
                "power_kw": 2000 * load,
                "ambient_temp_c": ambient,
            }
        ).assign(Temp=temperature, Oil=np.arange(len(day)) % 1000 * 2, Level=0)
    turbines["Hot"]["Temp"] += 12 * np.clip((day - 120) / 30, 0, 1) * (day < 160)
    turbines["Repaired"]["Temp"] += 9 * (day >= 100.5)
    turbines["Oily"]["Oil"] = np.cumsum(np.where((day >= 200) & (day < 220), 136, 0)) % 20_000
    for first, value in ((90, 55), (130, 850), (190, np.nan)):
        turbines["Sensors"].loc[(day >= first) & (day < first + 10), "Temp"] = value
    orders = pd.DataFrame(
        {
            "turbine": ["Repaired", "Hot"],
            "opened_at": [on(100.5), on(159.9)],
            "task_type": "corrective",
            "assembly": "Gearbox",
        }
    )
    looks = pd.DataFrame(
        {"turbine": ["Hot", "Oily"], "time": [on(155.5), on(210.5)], "component": "gearbox", "fault_confirmed": True}
    )
    scada = pd.concat(turbines.values())
    return write_farm(
        folder,
        settings={"components": {"gearbox": COMPONENT}},
        turbines=pd.DataFrame({"turbine": list(turbines), "rated_power_kw": 2000}),
        scada=scada[scada["time"] < on(days)],
        work_orders=orders[orders["opened_at"] < on(days)],
        inspections=looks[looks["time"] < on(days)],
    )


def run(build, folder):
    (step,) = steps_of(["diagnostics"])
    warehouse = build(folder, *step.reads)
    return diagnostics(Inputs(warehouse, load_farm(folder).settings)).tables


@pytest.fixture(scope="module")
def tables(build, tmp_path_factory):
    return run(build, farm(tmp_path_factory.mktemp("diagnosis"), 260))


@pytest.mark.slow
def test_faults_raise_alarms_and_seasons_steps_resets_and_broken_sensors_do_not(tables):
    alarms = tables["alarms"].set_index("turbine")
    assert dict(alarms["signal"]) == {"Hot": "Temp", "Oily": "Oil"}
    assert on(125) < alarms["started_at"]["Hot"] < on(145)
    assert alarms["ended_at"]["Hot"] == on(160)
    assert dict(alarms["excess"]) == pytest.approx({"Hot": 12, "Oily": 136}, abs=1.5)
    oil = tables["diagnosis_matrix"].query("turbine == 'Oily' and signal == 'Oil'")["verdict"]
    assert oil.max() == pytest.approx(0.79107, abs=1e-5)


@pytest.mark.slow
def test_failures_are_counted_by_whether_a_sensor_showed_them(tables):
    assert tables["blind_spots"][["failures", "judged", "caught"]].to_numpy().tolist() == [[2, 2, 1]]


@pytest.mark.slow
def test_a_broken_sensor_is_reported_as_such_and_gives_no_verdict(tables):
    faults = tables["sensor_faults"]
    assert list(zip(faults["turbine"], faults["fault"], strict=True)) == [
        ("Sensors", fault) for fault in ("stuck", "absurd", "missing")
    ]
    days = tables["diagnosis_matrix"].query("turbine == 'Sensors' and signal == 'Temp'")["day"]
    assert not {on(day).date() for day in (95, 135, 195)} & set(days)


@pytest.mark.long
def test_cutting_the_data_changes_no_earlier_diagnosis(tables, build, tmp_path):
    earlier = run(build, farm(tmp_path, 158))["diagnoses"]
    whole = tables["diagnoses"][tables["diagnoses"]["day"] < on(158).date()]
    pd.testing.assert_frame_equal(earlier.reset_index(drop=True), whole.reset_index(drop=True), rtol=0, atol=1e-9)


@pytest.mark.slow
def test_a_component_that_never_failed_is_still_diagnosed(build, tmp_path):
    folder = farm(tmp_path, 158)
    (folder / "work_orders.csv").write_text("turbine,task_type,description,opened_at\nHot,inspection,Lift,2020-01-01\n")
    assert "Hot" in set(run(build, folder)["alarms"]["turbine"])


def test_an_alarm_needs_persistence_and_ends_only_when_clearly_over():
    total = np.array([0, 0.9, 0, 0, 0, 0, 0.6, np.nan, 0.6, 0.1, 0.6, 0.3, 0.3, 0.3, 0.1, 0.1, 0.1])
    assert list(episodes(total, total, set(), 0.5, Diagnostics(clear_days=2))) == [Episode(6, 10, 15)]
    lone = np.full(5, 0.95)
    assert list(episodes(lone / 5, lone, set(), 0.5, Diagnostics())) == [Episode(0, 2, None)]
    assert list(episodes(lone / 5, lone, set(), 0.5, Diagnostics(rule="paper"))) == []


def test_backtest_follows_its_stated_rules():
    spans = [(10, 15), (20, 25), (170, 180), (299, 301), (380, None)]
    alarms = pd.DataFrame(
        [{"turbine": "A", "component": "c", "started_at": on(a), "ended_at": b and on(b)} for a, b in spans]
    )
    failures, judged = backtest(
        alarms, pd.DataFrame({"turbine": "A", "component": "c", "failed_at": [on(200), on(300)]}), on(400)
    )
    assert list(failures["lead_days"].fillna(0)) == [30, 0]
    assert list(judged["outcome"]) == ["false", "true", "true", "undecided"]


@pytest.mark.slow
@pytest.mark.long
def test_edp_failures_are_caught_with_few_false_alarms(published):
    scores = published("edp").table("alarm_backtest").query("is_chosen")
    assert scores["failures"].sum() == 13
    assert scores["caught"].sum() >= 5
    assert scores["false_alarms_per_turbine_year"].sum() <= 1.5
    assert scores["share_in_alarm"].mean() <= 0.1
