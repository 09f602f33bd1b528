"""Five turbines whose power is an exact function of the wind, with one kind of cap on each day."""

import numpy as np
import pandas as pd
import pytest

from support import rows, write_farm
from uptower.analyses.step import Inputs
from uptower.analyses.work_list import work_list
from uptower.farm import load_farm

pytestmark = pytest.mark.slow
NAMES = list("ABCDE")
TIMES = pd.date_range("2023-01-01", "2023-01-29", freq="10min", inclusive="left")
STEP = np.arange(len(TIMES))
WIND = pd.Series(9 + 3.5 * np.sin(STEP / 40) + np.random.default_rng(0).normal(0, 0.6, len(STEP)), TIMES).round(2)
WIND["2023-01-03 06:00":"2023-01-03 15:50"] = np.tile([7.99, 8.01], 30)
FREE_KW = (250 * (WIND - 4)).clip(0, 2000)
MOVING_KW = pd.Series(500 + 200 * np.sin(STEP), TIMES)
CAPS = {  # turbines, the first day, the cap, and how it is to be known
    "beside a stop": ("B", 3, 200, "derating", "power"),
    "shared and flat": ("ABCDE", 6, 700, "curtailment", "power"),
    "by set-point": ("ABCDE", 9, MOVING_KW, "curtailment", "setpoint"),
    "in the log": ("D", 15, MOVING_KW, "curtailment", "log"),
    "standing": ("E", 25, 1200, "derating", "power"),
}


def times_of(name):
    day = CAPS[name][1]
    hours = {"beside a stop": (6, 16), "standing": (0, 96)}.get(name, (0, 24))
    start, end = (pd.Timestamp(2023, 1, day) + pd.Timedelta(hours=hour) for hour in hours)
    return TIMES[(start <= TIMES) & (end > TIMES)]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    scada = {name: pd.DataFrame({"power_kw": FREE_KW, "wind": WIND, "setpoint_kw": 2000.0}) for name in NAMES}
    for name, (turbines, _, cap, _, evidence) in CAPS.items():
        during, level = times_of(name), pd.Series(cap, TIMES)
        for turbine in turbines:
            scada[turbine].loc[during, "power_kw"] = np.minimum(FREE_KW, level)[during]
            if evidence == "setpoint":
                scada[turbine].loc[during, "setpoint_kw"] = level[during]
    scada["A"].loc[times_of("beside a stop"), "power_kw"] = 0
    scada["B"]["ready_s"] = 600
    scada["B"].loc["2023-01-18 12:00":"2023-01-18 17:50", ["power_kw", "setpoint_kw"]] = 0
    return write_farm(
        tmp_path_factory.mktemp("running"),
        {"events": {"period": ["2023-01-01", "2023-01-29"]}},
        {"price_per_mwh": 50},
        turbines=pd.DataFrame(
            {"turbine": NAMES, "rated_power_kw": 2000, "latitude": 54 + 0.01 * np.arange(5), "longitude": 3}
        ),
        scada=pd.concat(scada, names=["turbine", "time"]).reset_index(),
        events="""turbine,started_at,ended_at,message,is_stop
A,2023-01-03 06:00,2023-01-03 16:00,Yaw fault,true
D,2023-01-15 00:00,2023-01-16 00:00,Grid curtailment,false
""",
    )


@pytest.fixture(scope="module")
def warehouse(build, folder, read_by):
    return build(folder, "running_losses", "downtime_catalogue", "energy_balance", *read_by("work_list"))


@pytest.mark.parametrize("name", CAPS)
def test_each_cap_is_found_with_its_owner_and_its_cost(warehouse, name):
    (turbines, _, cap, loss, evidence), during = CAPS[name], times_of(name)
    found = warehouse.sql(f"from running_losses where started_at < '{during[-1]}' and ended_at > '{during[0]}'").df()
    true_mwh = len(turbines) * (FREE_KW - cap).clip(lower=0)[during].sum() / 6000
    assert set(found["turbine"]) == set(turbines)
    assert set(zip(found["loss"], found["evidence"], strict=True)) == {(loss, evidence)}
    assert found["lost_energy_mwh"].sum() == pytest.approx(true_mwh, rel=0.02)
    assert found["lost_revenue"].sum() == pytest.approx(50 * true_mwh, rel=0.02)


def test_a_capped_neighbour_is_nobodys_reference(warehouse):
    ((lost_mwh,),) = rows(warehouse, "select lost_energy_mwh from downtime_catalogue where turbine = 'A'")
    assert lost_mwh == pytest.approx(10)


def test_a_set_point_of_zero_is_a_stop_and_counts_once(warehouse):
    assert rows(warehouse, "select iec_category, duration_h from downtime_catalogue where turbine = 'B'") == [
        ("requested_shutdown", 6)
    ]
    assert rows(warehouse, "from running_losses where started_at::date = '2023-01-18'") == []


def test_the_waterfall_starts_at_what_the_wind_held(warehouse):
    balance = warehouse.sql("from energy_balance").df()
    assert list(balance["potential_mwh"]) == pytest.approx([FREE_KW.sum() / 6000] * 5, rel=0.002)


def test_a_standing_derate_is_a_job_priced_by_a_month_of_usual_wind(warehouse, folder):
    (job,) = work_list(Inputs(warehouse, load_farm(folder).settings)).tables["work_list"].itertuples()
    assert (job.turbine, job.action) == ("E", "Lift the derate")
    assert "Held to 1,200 kW" in job.reason
    assert job.cost_of_waiting == pytest.approx((FREE_KW - 1200).clip(lower=0).mean() / 1000 * 720 * 50, rel=0.1)
