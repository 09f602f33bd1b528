"""Six weeks of a small farm whose site answers its jobs."""

import re
import shutil
from collections import Counter

import numpy as np
import pandas as pd
import pytest

from servers import web_server
from support import free_port, table, uptower, write_farm

pytestmark = [pytest.mark.slow, pytest.mark.long]
START, FIRST_RUN, DAY = pd.Timestamp("2023-01-02"), 210, pd.Timedelta(days=1)
NAMES = [f"T{number}" for number in range(1, 8)]
HOT, CAPPED, WARNING, ORDER, TRIPS, SERVICE = (
    "T1/gearbox",
    "T7/derate",
    "T3/code-705",
    "T4/order-W1",
    "T5/code-310",
    "T6/service",
)
BROKEN = "T2/gearbox"


def on(day):
    """Days count from the first run."""
    return START + (FIRST_RUN + day) * DAY


def write(folder, week, **settings):
    """T1's gearbox runs 7 degrees hot, and 14 from the fourth week. T2's runs hot until it is fixed. T7 is capped each night."""
    chance, times = np.random.default_rng(1), pd.date_range(START, on(42), freq="h", inclusive="left")
    wind = (9 + 2 * np.sin(np.arange(len(times)) / 31) + chance.normal(0, 0.5, len(times))).round(2)
    rises = {"T1": 7 * (times > on(-20)) + 7 * (times > on(22)), "T2": 10 * ((times > on(-20)) & (times < on(14)))}
    trips = [on(day + 0.5) for day in (-9, -5, -2, 16)]
    scada = []
    for name in NAMES:
        power = np.clip(1.4 * wind**3 + chance.normal(0, 10, len(times)), 0, 2000)
        limit = np.where((name == "T7") & (times > on(-40)) & ((times.hour >= 22) | (times.hour < 6)), 400, 2000)
        power = np.minimum(power, limit) * ~(times.isin(trips) & (name == "T5"))
        heat = 45 + power / 100 + chance.normal(0, 1, len(times)) + rises.get(name, 0)
        scada.append(
            pd.DataFrame(
                {
                    "turbine": name,
                    "time": times,
                    "power_kw": power,
                    "wind_speed_ms": wind,
                    "setpoint_kw": limit,
                    "oil": heat,
                }
            )
        )
    log = [("T5", time, time + DAY / 24, "310", "Pitch fault", "Stop", "forced_outage") for time in trips]
    log += [
        ("T3", on(-30), None, "705", "Fan faulty", "Warning", None),
        ("T4", on(-90), None, "9", "Brake program", "Information", None),
    ]
    log = pd.DataFrame(log, columns=["turbine", "started_at", "ended_at", "code", "message", "is_stop", "iec_category"])
    orders = f"work_order,turbine,task_type,opened_at,closed_at,due_date\nW0,T6,Service,{on(-175)},{on(-174.8)},\n"
    orders += f"W1,T4,inspection,{on(-20)},,{on(60).date()}\n"
    gearbox = {"temperature": ["oil"], "costs": {"inspection": 1500, "repair": 20_000, "failure": 200_000}}
    return write_farm(
        folder,
        {"events": {"period": [str(START), str(on(7 * week))], "covers_all_turbines": True}},
        {
            "components": {"gearbox": gearbox},
            "routines": {"service": {"every_months": 6, "turbines": ["T6"]}},
            **settings,
        },
        turbines=pd.DataFrame({"turbine": NAMES, "rated_power_kw": 2000}),
        scada=pd.concat(scada).loc[lambda rows: rows["time"] < on(7 * week)].round(2),
        events=log[log["started_at"] < on(7 * week)],
        work_orders=orders,
    )


def answer_in_the_workbook(farm, job, decision):
    book = farm.parent / "work.xlsx"
    uptower("table", farm, "work_list", "--out", book)
    rows = pd.read_excel(book, engine="calamine").astype({"decision": object})
    rows.loc[rows["job"] == job, "decision"] = decision
    (farm / "decisions").mkdir()
    rows.to_excel(farm / "decisions" / "week 1.xlsx", index=False, engine="xlsxwriter")


def test_each_job_leaves_changes_or_returns_as_it_was_answered_and_is_told_once(tmp_path, monkeypatch):
    farm, port = tmp_path / "farm", free_port()
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("HOOK", f"json://127.0.0.1:{port}/hook")
    settings = {"notices": {"to": "$HOOK", "about": ["alarm", "job"], "job_cost_above": 1}}

    def week(number):
        uptower("run", write(farm, number, **settings), "--only", "work-list")
        jobs = table(farm, "work_list").set_index("job")
        return jobs[jobs["sources"] != "hazard"]

    with web_server(port) as hooks:
        jobs = week(0)
        assert set(jobs.index) == {HOT, BROKEN, WARNING, ORDER, TRIPS, SERVICE, CAPPED}
        assert (jobs["action"][BROKEN], jobs["action"][CAPPED]) == ("Inspect", "Declare or lift the cap")
        answer_in_the_workbook(farm, HOT, "nothing_found")
        uptower("decide", farm, BROKEN, "confirmed", "--note", "=Cage damage")
        uptower("decide", farm, WARNING, "accepted", "--until", on(30).date())
        uptower("decide", farm, ORDER, "postponed", "--until", on(10).date())
        uptower("decide", farm, TRIPS, "fixed")
        assert "The nearest is T2/gearbox" in uptower("decide", farm, "T2/gerbox", "fixed").stderr
        settings["permitted_caps"] = [{"turbines": ["T7"], "hours": ["22:00", "06:00"], "down_to_kw": 400}]

        jobs = week(1)
        assert set(jobs.index) == {BROKEN, ORDER, SERVICE}
        assert (jobs["action"][BROKEN], jobs.index[0]) == ("Repair or replace", BROKEN)
        assert "(=Cage damage)" in jobs["reason"][BROKEN]
        assert ORDER not in set(table(farm, "week_plan")["job"])
        assert table(farm, "answered_jobs").set_index("job")["status"]["T2/gerbox"] == "unknown_job"
        assert dict(table(farm, "alarms").set_index("turbine")["outcome"]) == {"T1": "false_alarm", "T2": "true_alarm"}
        assert set(table(farm, "confidence_history")["turbine"].dropna()) == {"T1", "T2"}
        assert set(table(farm, "running_losses", "--turbine", "T7")["loss"]) == {"curtailment"}

        jobs = week(2)
        assert (set(jobs.index), jobs["is_overdue"][SERVICE]) == ({BROKEN, ORDER, SERVICE}, True)
        assert "back after" in jobs["reason"][ORDER]
        uptower("decide", farm, BROKEN, "fixed")
        uptower("decide", farm, SERVICE, "fixed")

        assert set(week(3).index) == {ORDER, TRIPS}
        assert set(week(4).index) == {ORDER, HOT}
        assert set(week(5).index) == {ORDER, HOT, WARNING}
        last = week(6)
    assert table(farm, "alarms").query("turbine == 'T2'")["excess"].item() == pytest.approx(10, abs=1)
    told = Counter(
        re.sub(r" by \d.*?\.| Found .*", "", line) for hook in hooks for line in hook["message"].split("\n\n")
    )
    assert set(told.values()) == {1}
    assert sum(text.startswith("T1, gearbox: oil") for text in told) == 2

    for kept in (".uptower", "outputs"):
        shutil.rmtree(farm / kept)
    settings.pop("notices")
    pd.testing.assert_frame_equal(week(6), last)
