from datetime import date

import numpy as np
import pandas as pd
import pytest

from uptower.farm.components import Costs
from uptower.planning import jobs
from uptower.planning.windows import Windows
from uptower.planning.work_list import COLUMNS, rank_jobs

TODAY = pd.Timestamp("2024-03-01")
OPEN_WORK = [
    *("turbine", "is_stopped", "since", "assembly", "work_order"),
    *("maintenance_type", "wording", "iec_category", "known_until"),
]
PRICES = jobs.Prices(
    {"drive": Costs(inspection=1, repair=20_000, failure=100_000)},
    {"drive": "gearbox"},
    {"turbine": 5000},
    dict.fromkeys(["A", "B", "Far"], 4000),
)


def test_findings_merge_by_turbine_and_component_and_rank_by_the_cost_of_waiting():
    alarm = {
        "turbine": "A",
        "component": "drive",
        "ended_at": None,
        "signal": "Oil",
        "excess": 136,
        "unit": "particles/h",
        "since": date(2024, 2, 20),
    }
    scores = pd.DataFrame([{"component": "drive", "true_alarms": 5, "false_alarms": 1, "is_chosen": True}])
    work = pd.DataFrame(
        [
            ("A", False, TODAY, "gearbox", "W1", "corrective", "Noise", None, None),
            ("Far", True, TODAY, None, None, "corrective", "Trip", "forced_outage", TODAY),
        ],
        columns=OPEN_WORK,
    )
    life = {
        "component": "drive",
        "model": "fleet",
        "status": "ok",
        "action": "inspect",
        "rul_years": 2,
        "low": 1,
        "high": 3,
        "is_converged": True,
        "fit": "fits",
    }
    lives = pd.DataFrame(
        [
            life | {"turbine": name, "inspect_by": due, "p_fail_1y": 0.05}
            for name, due in (("B", "2024-03-11"), ("Far", "2025-01-01"))
        ]
    )
    found = [
        *jobs.from_open_work(work, {"gearbox": 0.365}, TODAY, PRICES),
        *jobs.from_alarms(pd.DataFrame([alarm, alarm | {"turbine": "B", "ended_at": TODAY}]), scores, PRICES),
        *jobs.from_lives(lives, TODAY, PRICES),
    ]
    table = rank_jobs(found, TODAY, None)
    assert list(zip(table["turbine"], table["action"], strict=True)) == [
        ("Far", "Restore to service"),
        ("A", "Inspect"),
        ("B", "Inspect"),
    ]
    assert list(table["cost_of_waiting"]) == pytest.approx([30 * 4000, 6 / 8 * 80_000, 0.05 * 30 / 365.25 * 80_000])
    assert (
        table["reason"][1]
        == "Oil has been up to 136 particles/h above normal since 20 Feb 2024. Order W1 has been open since 1 Mar 2024 (Noise)."
    )
    assert list(table["due_by"]) == [date(2024, 3, 1), date(2024, 3, 8), date(2024, 3, 11)]


def lives(**columns):
    usual = {"component": "drive", "model": "fleet", "status": "ok", "is_converged": True, "action": "repair"}
    return pd.DataFrame(usual | {"inspect_by": TODAY} | columns)


def test_the_chance_within_the_wait_is_the_parts_own_and_not_the_years_spread_evenly():
    part = lives(turbine=["A"], rul_years=0.5, low=0.25, high=0.9, p_fail_1y=0.98)
    assert next(jobs.from_lives(part, TODAY, PRICES)).cost_of_waiting <= 0.05 * 80_000
    levels = (np.arange(100) + 0.5) / 100
    uniform_over_100_days = lives(turbine="A", quantile=levels, rul_years=levels * 100 / 365.25)
    assert next(jobs.from_lives(part, TODAY, PRICES, uniform_over_100_days)).cost_of_waiting == pytest.approx(
        0.3 * 80_000
    )


def test_a_risky_part_is_listed_however_late_it_is_due_and_keeps_its_date():
    parts = lives(
        turbine=["A", "B", "C"],
        rul_years=[0.8, 1.5, 0.6],
        low=[0.4, 0.7, 0.2],
        high=[1.5, 2.8, 1.0],
        p_fail_1y=[0.7, 0.2, 0.95],
        inspect_by=TODAY + pd.to_timedelta([75, 55, 0], "D"),
        action=["inspect", "inspect", "repair"],
    )
    assert [(job.turbine, job.days_left) for job in jobs.from_lives(parts, TODAY, PRICES)] == [
        ("C", 0),
        ("A", 75),
        ("B", 55),
    ]


def test_a_turbine_at_high_hazard_costs_its_excess_and_an_alarm_is_not_counted_twice():
    failures = np.array([0.5, 0.5, 2, 2])
    chances = {"p_failure": 1 - np.exp(-failures), "low": 1 - np.exp(-0.8 * failures)}
    forecast = pd.DataFrame({"turbine": [*"ABCD"], "days": 30, **chances})
    (job,) = jobs.from_hazard(forecast, {"D": 4}, {"C": "Pitch again."}, PRICES)
    assert (job.turbine, job.cost_of_waiting) == ("C", pytest.approx((2 - 3.5 / 4) * 5000))
    assert job.reason.endswith("Pitch again.")


def test_a_stop_that_is_no_fault_is_listed_at_what_it_has_lost_and_old_data_is_called_old():
    since, until = pd.Timestamp("2024-02-01"), pd.Timestamp("2024-02-03 12:00")
    work = pd.DataFrame(
        [("A", True, since, None, None, None, "Grid loss", "requested_shutdown", until)], columns=OPEN_WORK
    )
    (job,) = jobs.from_open_work(work, {}, TODAY, PRICES)
    assert (job.action, job.cost_of_waiting) == ("See that it restarts", 2.5 * 4000)
    assert job.reason == "Stopped since 1 Feb 2024 (Grid loss; requested shutdown). Its data ends on 3 Feb 2024."


def test_no_job_gives_an_empty_list_with_its_columns():
    assert list(rank_jobs([], TODAY, None)) == list(COLUMNS)


def test_weather_window_chance_and_wait():
    # Every fourth day has 8 hours on site, so waits of 0 to 3 days are equally common.
    windows = Windows(np.tile([8.0, 3, 0, 0], 30), np.arange(40))
    assert windows.outlook(hours=8, days_left=1) == (0.5, 1.5)
    assert windows.outlook(hours=3, days_left=1) == (0.75, 0.75)


@pytest.mark.slow
def test_the_work_list_never_disagrees_with_the_tables_that_it_is_made_from(published):
    table, keys = published("demo").table, ["turbine", "component"]
    listed = table("work_list").set_index(keys)

    def listed_for(source):
        return listed[listed["sources"].str.contains(source)]

    alarms, stops = table("alarms").query("ended_at.isna()"), table("open_work").query("is_stopped")
    assert set(listed_for("alarm").index) == set(alarms.set_index(keys).index) != set()
    assert sorted(listed_for("stop").index.get_level_values("turbine")) == sorted(stops["turbine"]) != []
    assert set(table("open_work")["work_order"].dropna()) == set(
        listed["work_order"].dropna().str.split("; ").explode()
    )
    parts = table("remaining_life").query("is_used").set_index(keys)
    assert set() < set(parts.query("p_fail_1y >= 0.1 or action == 'repair'").index) <= set(listed_for("life").index)
    both = parts.join(listed, how="inner", lsuffix="_part").query("action != 'Restore to service'")
    assert (both["inspect_by"] == both["due_by"]).all()
    assert (both.query("action_part == 'repair'")["action"] == "Repair or replace").all()
    below = table("life_quantiles").assign(below=lambda rows: rows["rul_years"] < 30 / 365.25)
    shares = (
        below.merge(parts.reset_index()[[*keys, "model"]]).groupby([*keys, "model"])["below"].mean().groupby(keys).max()
    )
    by_life = listed.query("sources == 'life'")["p_failure"]
    assert list(by_life) == pytest.approx(list(shares[by_life.index]), abs=0.01)

    plan, left_out = table("week_plan"), table("unplanned_jobs")
    assert sorted([*plan["rank"].unique(), *left_out["rank"]]) == list(listed["rank"])
    assert dict(listed.dropna(subset="trip").set_index("rank")["trip"]) == dict(plan.groupby("rank")["trip"].min())
    assert set(left_out.query("needs_crane")["component"]) == {"blades", "main_bearing"}
