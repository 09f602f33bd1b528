"""Failures, assemblies and jobs as an engineer would count them. Each turbine is one case, and its times are hours."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import alarm_texts
from case_farm import SERVICE, CaseFarm
from support import rows, shared, write_farm
from uptower.analyses.failures import failure_rates
from uptower.analyses.forecast import forecast
from uptower.analyses.published import published_comparison
from uptower.analyses.step import Inputs
from uptower.analyses.tides import tidal_comparison
from uptower.farm.settings import load_farm

pytestmark = pytest.mark.slow
TEXTS = {
    "gearbox": [
        "GBX oil press low",
        "GearOilTempHigh",
        "Getriebeöltemperatur zu hoch",
        "Presión aceite multiplicadora",
    ],
    "main_bearing": ["Main brg temp high", "MainBearingTempHigh", "Hauptlager", "Hovedleje varm", "Palier principal"],
    "bearings": ["GenBrgTemp", "Rodamiento del generador"],
    "pitch_system": ["PitchBatteryFault", "Blattverstellung gestört", "PLU2 error"],
    "yaw_system": ["YawMotorOverload", "Krøjemotor overbelastet", "Défaut moteur d'orientation"],
    "frequency_converter": ["Freq.conv. fault", "IGBTOverTemp", "Netzumrichter Fehler", "Défaut convertisseur"],
    "power_protection_unit": ["Mains contactor stuck"],
    "data_acquisition_system": ["Replace SCADA server"],
    "routine_test": ["Pitch battery test"],
    None: ["SCADA call-out for status 73", "Attend after SCADA trip", "Controller reported 73", "Stopped by alarm 73"],
}


def inputs_of(build, folder, *tables):
    return Inputs(build(folder, *tables), load_farm(folder).settings)


@pytest.fixture(scope="module")
def log_alone(build, tmp_path_factory):
    site = CaseFarm()
    for day, text in enumerate(text for texts in TEXTS.values() for text in texts):
        site.row("texts", 48 * day, 48 * day + 2, text)
    site.log("commanded", days=365)
    for day, text in enumerate([*["Remote stop by operator"] * 6, "Grid loss", *["Converter tripped"] * 2]):
        site.row("commanded", 100 * day, 100 * day + 1, text)
    for start, first, second in ((0, "Odd trip", "Manual stop"), (100, "Grid loss", "Odd trip")):
        site.row("mixed", start, start + 2, first)
        site.row("mixed", start + 1, start + 3, second)
    for start in (0, 0.5, 20, 100):
        site.row("burst", start, start + 0.1, "Converter tripped")
    folder = site.write(tmp_path_factory.mktemp("log"), assembly_rules=[{"preset": "fuhrlaender"}])
    return build(folder, "failures", "outside_stops")


def test_shorthand_and_other_languages_name_their_assembly(log_alone):
    found = dict(rows(log_alone, "select message, assembly from int_explained_stops where turbine = 'texts'"))
    assert found == {text: assembly for assembly, texts in TEXTS.items() for text in texts}


@pytest.mark.parametrize(
    ("turbine", "expected"),
    [
        ("commanded", [("frequency_converter", 1)] * 2),
        ("mixed", [(None, 1)]),
        ("burst", [("frequency_converter", 3), ("frequency_converter", 1)]),
    ],
)
def test_with_no_work_records_a_failure_is_an_episode_of_a_component(log_alone, turbine, expected):
    query = f"select assembly, events from failures where is_chosen and turbine = '{turbine}' order by started_at"
    assert rows(log_alone, query) == expected


def test_stops_that_are_no_components_are_shown_apart_and_are_still_forced_outages(log_alone):
    apart = dict(rows(log_alone, "select cause, events from outside_stops"))
    assert apart == {"operator_stop": 6, "grid": 2, "routine_test": 1}
    query = "select count(*) from failures where definition = 'forced_outage' and turbine = 'commanded'"
    assert rows(log_alone, query) == [(9,)]


def test_a_farms_own_definition_of_that_name_wins(tmp_path):
    own = {"failure_definitions": {"fault_episode": {"base": "forced_outage", "grouping_h": 3}}}
    found = load_farm(write_farm(tmp_path, settings=own)).settings.definitions()["fault_episode"]
    assert (found.grouping_h, found.without_outside_causes) == (3, False)


@pytest.fixture(scope="module")
def offshore(build, read_by, tmp_path_factory):
    """Four turbines for a year. The tide holds up the repairs on T1 and T2."""
    site, folder = CaseFarm(), tmp_path_factory.mktemp("offshore")

    def job(turbine, start, hours, procedure, kind="corrective", name=None, **row):
        site.row(turbine, start, start + hours, **{"message": "Trip"} | row)
        site.order(turbine, name or f"W{len(site.orders)}", kind, start, start + hours, procedure)

    for turbine, hours in {"T1": 8, "T2": 12, "T3": 4, "T4": 6}.items():
        site.log(turbine, days=365)
        for start in (2, 4010, 8690):
            job(turbine, start, hours, "Top up coolant")
    job("T3", 1010, 5, "Manual restart")
    job("T4", 1010, 5, "SCADA call-out for status 73", message="Generator winding insulation fault")
    site.order("T4", "extra", "corrective", 1011, 1014, "Fault finding")
    for start in (2000, 2024, 2048):
        site.row("T1", start, start + 8, "Manual stop on site", SERVICE)
    site.order("T1", "service", "annual_service", 2000, 2056, "Annual service")
    site.order("T1", "slipped in", "corrective", 2025, 2030, "Replace yaw motor")
    site.write(folder)
    orders = pd.read_csv(folder / "orders.csv")
    orders.assign(material_cost=100 * (orders["procedure"] == "Top up coolant")).to_csv(
        folder / "orders.csv", index=False
    )
    (folder / "turbines.csv").write_text("turbine,tidal_restriction\nT1,yes\nT2,severe\nT3,none\nT4,none\n")
    tables = read_by("tidal_comparison", "failure_rates", "published_comparison")
    return inputs_of(build, folder, *tables, "procedure_assemblies", "jobs", "intervention_statistics")


@pytest.mark.long
def test_the_tidal_comparison_is_welchs_on_the_turbines(offshore):
    tables = tidal_comparison(offshore).tables
    expected = stats.ttest_ind([8, 12], [(3 * 4 + 5) / 4, (3 * 6 + 5) / 4], equal_var=False).confidence_interval(0.9)
    overall = tables["tidal_comparison"].set_index("measure")[["restricted", "rest", "low", "high"]]
    assert list(overall.loc["downtime_per_failure_h"]) == pytest.approx([10, 5, *expected])
    assert list(overall.loc["failures_per_year"])[:2] == pytest.approx([3, 4], rel=0.02)
    by_work = tables["tidal_by_work"].set_index("label")
    assert list(by_work.loc["minor", ["restricted", "rest", "restricted_cases", "rest_cases"]]) == [10, 5, 6, 7]
    assert by_work.loc["annual_service", ["rest", "low"]].isna().all()


def test_an_order_that_names_the_system_that_raised_it_takes_the_alarms_assembly(offshore):
    found = rows(
        offshore.connection,
        "select assembly, assembly_from from downtime_catalogue where procedures = 2 and turbine = 'T4'",
    )
    assert found == [("generator", "alarm")]
    assert ("Fault finding", "generator", 1) in rows(offshore.connection, "from procedure_assemblies")


def test_a_service_of_three_days_is_one_job(offshore):
    found = rows(offshore.connection, "select procedure, stops, downtime_h from jobs where stops > 1")
    assert found == [("Annual service", 3, 24)]


def test_restarts_are_a_class_and_shared_stops_are_told_apart(offshore):
    found = offshore.frame("from intervention_statistics").set_index(["grouped_by", "label"])
    assert dict(found["interventions"]["repair_class"]) == {"minor": 13, "manual_restart": 1}
    assert dict(found["interventions"]["severity"]) == {"minor": 14}
    columns = ["alone", "mean_downtime_alone_h", "mean_downtime_shared_h"]
    assert list(found.loc[("procedure", "Top up coolant"), columns].fillna(0)) == [12, 7.5, 0]
    assert list(found.loc[("procedure", "Fault finding"), columns].fillna(0)) == [0, 0, 5]


def test_assembly_rates_by_definition_and_by_class(offshore):
    tables = failure_rates(offshore).tables
    by_definition = tables["assembly_rates_by_definition"].set_index(["definition", "assembly"])["failures"]
    assert dict(by_definition["baseline"]) == {"cooling_system": 12, "generator": 1, "unassigned": 1}
    assert by_definition["with_opportunistic", "yaw_system"] == 1
    by_class = tables["assembly_rates_by_class"].set_index(["assembly", "repair_class"])["failures"]
    assert dict(by_class) == {
        ("cooling_system", "minor"): 12,
        ("generator", "minor"): 1,
        ("unassigned", "manual_restart"): 1,
    }


def test_published_rates_are_compared_and_are_the_prior(offshore):
    found = published_comparison(offshore).tables["published_comparison"].set_index("part_group")
    assert found["published_per_year"]["Whole turbine"] == pytest.approx(8.3, abs=0.05)
    cooling, gearbox = found.loc["Cooling, oil and grease"], found.loc["Gearbox"]
    assert (cooling["failures"], cooling["verdict"], gearbox["verdict"]) == (12, "higher", "no_clear_difference")
    assert (cooling["rate_per_year"], cooling["minor_per_year"]) == pytest.approx((3, 3), rel=0.02)
    assert gearbox["expected_per_year"] == pytest.approx(2 / (2 / 0.633 + 4), rel=0.02)


@pytest.mark.long
def test_trips_in_bursts_are_forecast_as_the_troubles_that_cause_them(build, read_by, tmp_path):
    """Trouble starts once in 45 days, and each trip recurs within minutes with a chance of a half."""
    chance, site, days = np.random.default_rng(3), CaseFarm(), 4 * 365
    for turbine in "ABCDEF":
        site.log(turbine, days=days)
        for day in np.sort(chance.uniform(0, days - 1, chance.poisson(days / 45))):
            for start in 24 * day + np.cumsum(0.1 + chance.exponential(0.2, chance.geometric(0.5))):
                site.row(turbine, start, start + 0.08)
    found = forecast(inputs_of(build, site.write(tmp_path), *read_by("forecast"))).tables["failure_forecast"]
    truth = 1 - np.exp(-found["days"] / 45)
    assert len(found) == 12
    assert truth.between(found["low"], found["high"]).all()
    assert (found["high"] < 1.5 * truth).all()


@pytest.mark.long
def test_general_rules_read_a_makers_own_alarm_texts(build, tmp_path):
    alarms = pd.read_csv(shared("alarms") / "fuhrlaender_fl2500.csv")
    warehouse = build(alarm_texts.write_as_log(alarms["alarm_desc"], tmp_path), "text_assemblies")
    found = alarm_texts.judged(alarms, dict(rows(warehouse, "select wording, assembly from text_assemblies")))
    assert found.dropna(subset="part")["is_right"].mean() >= 0.7
