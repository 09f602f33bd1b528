"""Twelve turbines through a winter and a spring, each with one trouble of known size. Power follows the air's density."""

import numpy as np
import pandas as pd
import pytest

from support import rows, write_farm
from uptower.analyses.changes import changes
from uptower.analyses.step import Inputs
from uptower.farm import load_farm

pytestmark = pytest.mark.slow
TIMES = pd.date_range("2022-11-01", "2023-07-01", freq="30min", inclusive="left")
CHANCE, STEP = np.random.default_rng(0), np.arange(len(TIMES))
WIND = pd.Series(8.5 + 2.5 * np.sin(STEP / 15) + CHANCE.normal(0, 0.6, len(STEP)), TIMES)
DIRECTION = pd.Series(STEP * 7 % 360, TIMES)
AIR = pd.Series(8 + np.sin(STEP / 9), TIMES)
AIR["2023-01-01":"2023-01-20"] -= 18
FREE_KW = 200 * (WIND * np.cbrt(288.15 / (273.15 + AIR)) - 3).clip(0, 10)
WEAK, ICED = slice("2023-03-10", "2023-04-20"), slice("2023-01-05", "2023-01-09")
COLD_STOP, MILD_STOP = slice("2023-01-12 06:00", "2023-01-12 15:30"), slice("2023-02-12 06:00", "2023-02-12 15:30")
REASONS = {
    "pitch": "its blades were pitched 2.0° more",
    "rotor_speed": "its rotor turned 9% faster",
    "direction": "in wind from 225° to 315°, and 0% otherwise",
    "visit": "It set in as a step, at the visit of 10 March 2023.",
    "none_shows": "No reason shows in the data.",
}
NAMES = [*REASONS, "iced", "winter", "stopped", "logged", "gained", "sound", "sound too"]
EVENTS = """turbine,started_at,ended_at,message,iec_category
logged,2023-01-12 06:00,2023-01-12 16:00,Vereisung,forced_outage
logged,2023-01-14 06:00,2023-01-14 16:00,Ice detector fault,forced_outage
logged,2023-01-16 06:00,2023-01-16 16:00,Gearbox oil pressure low,forced_outage
"""
ORDERS = """turbine,task_type,procedure,opened_at,closed_at
visit,inspection,Check blades,2023-03-10 08:00,2023-03-10 10:00
none_shows,inspection,Check blades,2023-03-25 08:00,2023-03-25 10:00
gained,retrofit,Fit vortex generators,2023-03-02 08:00,2023-03-02 10:00
logged,retrofit,New gearbox mounts,2023-04-03 08:00,2023-04-03 10:00
logged,retrofit,New gearbox mounts,2023-04-05 08:00,2023-04-05 10:00
iced,retrofit,new gearbox mounts,2023-04-10 08:00,2023-04-10 10:00
stopped,corrective,Replace gearbox,2023-06-20 08:00,2023-06-20 10:00
"""
CHANGES = """name,turbine,started_at,ended_at,assembly
Vortex generators,gained,2023-03-01,2023-03-02,Rotor blades
Software,all,2023-06-25,,Flux capacitor
"""


def readings(name):
    power = FREE_KW * CHANCE.normal(1, 0.01, len(TIMES))
    is_weak = pd.Series(False, TIMES)
    is_weak[WEAK] = name in REASONS
    power[is_weak] *= np.where(DIRECTION[is_weak].between(225, 314), 0.6, 1) if name == "direction" else 0.9
    if name == "iced":
        power[ICED] *= 0.7
    if name == "winter":
        power["2022-12-20":"2023-02-10"] *= 0.88
    if name == "gained":
        power["2023-03-03":] *= 1.02
    for stop in {
        "stopped": [COLD_STOP, MILD_STOP],
        "logged": [slice(f"2023-01-{day} 06:00", f"2023-01-{day} 15:30") for day in (12, 14, 16)],
    }.get(name, []):
        power[stop] = 0
    return pd.DataFrame(
        {
            "power_kw": power,
            "wind_speed_ms": WIND,
            "wind_direction_deg": DIRECTION,
            "ambient_temp_c": AIR,
            "pitch_deg": NAMES.index(name) / 4 + 2 * is_weak * (name == "pitch"),
            "rotor_speed_rpm": (8 + power / 500) * (1 + 0.09 * is_weak * (name == "rotor_speed")),
        }
    ).round(2)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    settings = {
        "downtime": {"ice_stops_as": "out_of_environmental_specification"},
        "lost_energy": {"methods": ["density_curve"]},
        "components": {"gearbox": {}},
    }
    return write_farm(
        tmp_path_factory.mktemp("winter"),
        {"events": {"period": ["2022-11-01", "2023-07-01"]}},
        settings,
        turbines=pd.DataFrame({"turbine": NAMES, "rated_power_kw": 2000}),
        scada=pd.concat({name: readings(name) for name in NAMES}, names=["turbine", "time"]).reset_index(),
        events=EVENTS,
        work_orders=ORDERS,
        changes=CHANGES,
    )


@pytest.fixture(scope="module")
def warehouse(build, folder, read_by):
    return build(folder, "energy_balance", "lost_energy_spread", "reallocation_days", *read_by("changes"))


def lost_mwh(warehouse, turbine, loss):
    return rows(warehouse, f"select sum({loss}_mwh) from energy_balance where turbine = '{turbine}'")[0][0]


@pytest.mark.parametrize("reason", REASONS)
def test_a_shortfall_has_the_reason_that_was_laid_and_no_other(warehouse, reason):
    ((found, finding),) = rows(
        warehouse, f"select likely_reason, finding from running_losses where turbine = '{reason}'"
    )
    assert (found, finding.count(". ")) == (reason, 0)
    assert REASONS[reason] in finding


def test_ice_loses_what_was_laid_and_is_neither_residual_nor_underperformance(warehouse):
    true_mwh = 0.3 * FREE_KW[ICED].sum() / 2000
    assert lost_mwh(warehouse, "iced", "icing") == pytest.approx(true_mwh, rel=0.05)
    assert lost_mwh(warehouse, "iced", "underperformance") == 0
    potential = rows(warehouse, "select potential_mwh from energy_balance where turbine = 'iced' and month(month) = 1")
    assert potential == [(pytest.approx(FREE_KW["2023-01"].sum() / 2000, rel=0.005),)]


def test_a_turbine_that_is_as_weak_in_mild_weather_is_not_iced(warehouse):
    assert rows(warehouse, "select distinct turbine from running_losses where loss = 'icing'") == [("iced",)]
    true_mwh = 0.12 * FREE_KW["2022-12-20":"2023-02-10"].sum() / 2000
    assert lost_mwh(warehouse, "winter", "underperformance") == pytest.approx(true_mwh, rel=0.1)


def test_a_stop_in_the_cold_loses_what_the_denser_air_held(warehouse):
    query = "select lost_energy_mwh, lost_energy_method from downtime_catalogue where turbine = 'stopped' order by started_at"
    assert rows(warehouse, query) == [
        (pytest.approx(FREE_KW[stop].sum() / 2000, rel=0.005), "density_curve") for stop in (COLD_STOP, MILD_STOP)
    ]
    by_method = dict(rows(warehouse, "select method, lost_energy_mwh from lost_energy_spread where turbine = 'logged'"))
    assert by_method["power_curve"] < 0.98 * by_method["density_curve"]


def test_only_a_stop_that_tells_of_ice_or_that_only_the_cold_explains_is_reallocated(warehouse):
    assert rows(
        warehouse,
        "select turbine, started_at::date::varchar from downtime_catalogue where is_probably_ice order by all",
    ) == [
        ("logged", "2023-01-12"),
        ("stopped", "2023-01-12"),
    ]
    assert rows(
        warehouse,
        "select original_iec_category, iec_category, reallocated_h, file from reallocation_days order by turbine",
    ) == [
        (original, "out_of_environmental_specification", 10, "farm.yml")
        for original in ("forced_outage", "unclassified")
    ]


def test_changes_are_the_listed_ones_and_the_orders_that_they_do_not_stand_for(warehouse):
    query = "select change, turbine, assembly, date_diff('day', started_at, ended_at) from turbine_changes"
    assert rows(warehouse, f"{query} where change <> 'Software' order by all") == [
        ("Major replacement: gearbox", "stopped", "gearbox", 0),
        ("New gearbox mounts", "iced", "gearbox", 0),
        ("New gearbox mounts", "logged", "gearbox", 2),
        ("Vortex generators", "gained", "blades", 1),
    ]
    assert len(rows(warehouse, f"{query} where change = 'Software'")) == len(NAMES)


def test_the_step_measures_the_gain_and_names_an_assembly_that_it_does_not_know(warehouse, folder):
    outcome = changes(Inputs(warehouse, load_farm(folder).settings))
    power = outcome.tables["change_effects"].query("measure == 'power'").set_index(["change", "turbine"])
    assert power.loc[("Vortex generators", "gained"), "effect"] == pytest.approx(0.02, abs=0.003)
    yearly_mwh = FREE_KW.mean() * 8.76
    assert power.loc[("Vortex generators", "gained"), "worth_per_year"] == pytest.approx(
        0.02 * yearly_mwh * 120, rel=0.15
    )
    assert "no unchanged neighbour" in power.loc[("Software", "all"), "verdict"]
    (caution,) = outcome.cautions
    assert 'changes.csv, line 3: "Flux capacitor" is no assembly' in caution
