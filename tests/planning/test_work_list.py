from datetime import date

import numpy as np
import pandas as pd
import pytest

from uptower.farm.components import Costs
from uptower.planning import jobs
from uptower.planning.windows import Windows
from uptower.planning.work_list import COLUMNS, rank_jobs

TODAY = pd.Timestamp("2024-03-01")
TURBINES = pd.DataFrame({"turbine": ["A", "B", "Far"], "latitude": [54, 54.01, 55], "longitude": 1})
OPEN_WORK = [
    *("turbine", "is_stopped", "since", "assembly", "work_order"),
    *("maintenance_type", "wording", "iec_category", "known_until"),
]
PRICES = jobs.Prices(
    {"drive": Costs(inspection=1, repair=20_000, failure=100_000)},
    {"drive": "gearbox"},
    {"turbine": 5000},
    dict.fromkeys(TURBINES["turbine"], 4000),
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
            life | {"turbine": name, "inspect_by": due, "p_fail_1y": 1 - np.exp(-0.365)}
            for name, due in (("B", "2024-03-11"), ("Far", "2025-01-01"))
        ]
    )
    found = [
        *jobs.from_open_work(work, {"gearbox": 0.365}, TODAY, PRICES),
        *jobs.from_alarms(pd.DataFrame([alarm, alarm | {"turbine": "B", "ended_at": TODAY}]), scores, PRICES),
        *jobs.from_lives(lives, TODAY, PRICES),
    ]
    table = rank_jobs(found, TURBINES, TODAY, None)
    assert list(zip(table["turbine"], table["action"], strict=True)) == [
        ("Far", "Restore to service"),
        ("A", "Inspect"),
        ("B", "Inspect"),
    ]
    assert list(table["cost_of_waiting"]) == pytest.approx([30 * 4000, 6 / 8 * 80_000, 0.03 * 80_000])
    assert (
        table["reason"][1]
        == "Oil has been up to 136 particles/h above normal since 20 Feb 2024. Order W1 has been open since 1 Mar 2024 (Noise)."
    )
    assert list(table["due_by"]) == [date(2024, 3, 1), date(2024, 3, 8), date(2024, 3, 11)]
    assert list(table["trip"].fillna(0)) == [0, 1, 1]


def test_a_stop_that_is_no_fault_is_listed_at_what_it_has_lost_and_old_data_is_called_old():
    since, until = pd.Timestamp("2024-02-01"), pd.Timestamp("2024-02-03 12:00")
    work = pd.DataFrame(
        [("A", True, since, None, None, None, "Grid loss", "requested_shutdown", until)], columns=OPEN_WORK
    )
    (job,) = jobs.from_open_work(work, {}, TODAY, PRICES)
    assert (job.action, job.cost_of_waiting) == ("See that it restarts", 2.5 * 4000)
    assert job.reason == "Stopped since 1 Feb 2024 (Grid loss; requested shutdown). Its data ends on 3 Feb 2024."


def test_no_job_gives_an_empty_list_with_its_columns():
    assert list(rank_jobs([], TURBINES, TODAY, None)) == list(COLUMNS)


def test_weather_window_chance_and_wait():
    # Every fourth day has 8 hours on site, so waits of 0 to 3 days are equally common.
    windows = Windows(np.tile([8.0, 3, 0, 0], 30), np.arange(40))
    assert windows.outlook(hours=8, days_left=1) == (0.5, 1.5)
    assert windows.outlook(hours=3, days_left=1) == (0.75, 0.75)
