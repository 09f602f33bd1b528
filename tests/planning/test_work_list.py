from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from uptower.farm.components import Costs
from uptower.farm.duties import Routine
from uptower.planning import jobs
from uptower.planning.answers import Answers
from uptower.planning.findings import losses, orders, parts, stops
from uptower.planning.findings.log import Log
from uptower.planning.windows import Windows
from uptower.planning.work_list import rank_jobs, with_dates_to_keep
from uptower.support.levels import Levels

TODAY, DAY = pd.Timestamp("2024-03-01"), pd.Timedelta(days=1)
PRICES = jobs.Prices(
    {"drive": Costs(inspection=2000, repair=20_000, failure=100_000)},
    {"drive": "gearbox"},
    {"turbine": 5000},
    dict.fromkeys("ABC", 2400),
)


def frame(usual, *changes):
    return pd.DataFrame([usual | change for change in changes], columns=list(usual))


def work(*changes):
    usual = {"turbine": "A", "is_stopped": False, "since": TODAY, "maintenance_type": "corrective", "wording": "Noise"}
    unknown = ("assembly", "work_order", "iec_category", "code", "due_by", "not_before", "planned_h", "is_mandatory")
    return frame(usual | dict.fromkeys(unknown) | {"known_until": TODAY}, *changes)


def alarms(*changes):
    usual = {"turbine": "A", "component": "drive", "ended_at": None, "signal": "Oil", "unit": "particles/h"}
    usual |= {"excess": 136, "excess_now": 90, "since": TODAY - 10 * DAY, "state": "standing", "p_true": 0.5}
    return frame(usual, *changes)


def lives(*changes):
    usual = {"turbine": "A", "component": "drive", "model": "fleet", "status": "ok", "action": "inspect", "fit": "fits"}
    usual |= {"rul_years": 0.2, "low": 0.02, "high": 0.75, "p_fail_1y": 0.9, "p_fail_30d": 0.1, "p_true": np.nan}
    return frame(usual | {"inspect_by": TODAY, "is_converged": True, "is_used": True, "is_leading": True}, *changes)


NO_READINGS = pd.DataFrame(columns=["turbine", "component", "time", "observed"])
NO_STOPS = pd.DataFrame(columns=["code", "iec_category", "duration_h"])


def test_findings_on_one_part_are_one_job_and_jobs_rank_by_the_cost_of_waiting():
    open_work = work(
        {"assembly": "gearbox", "work_order": "W1"},
        {"turbine": "C", "is_stopped": True, "iec_category": "forced_outage"},
    )
    worn = lives(
        {"turbine": "B", "inspect_by": TODAY + 10 * DAY},
        {"turbine": "C", "inspect_by": TODAY + 300 * DAY, "p_fail_1y": 0.05},
    )
    found = [
        *stops.from_stops(open_work[1:], NO_STOPS, TODAY, PRICES),
        *orders.from_orders(open_work, {"gearbox": 0.365}, TODAY, PRICES),
        *parts.from_alarms(alarms({}, {"turbine": "B", "ended_at": TODAY}), None, lambda *_: [], PRICES),
        *parts.from_lives(worn, NO_READINGS, TODAY, PRICES),
    ]
    table = rank_jobs(found, TODAY, PRICES)
    assert list(table["job"] + ": " + table["action"]) == [
        "C/turbine: Restore to service",
        "A/drive: Inspect",
        "B/drive: Inspect",
    ]
    assert list(table["cost_of_waiting"]) == pytest.approx([30 * 2400, 0.5 * 0.8 * 80_000, 0.1 * 80_000])
    assert list(table["reason"][1:]) == [
        "Oil is 90 particles/h above normal, and has been up to 136 particles/h since 20 Feb 2024. "
        "Order W1 has been open since 1 Mar 2024 (Noise).",
        "It is likely to fail in about 10 weeks (90% interval 7 days to 9 months).",
    ]
    # Waiting costs A 1,067 a day, so in its second day it has cost as much as the inspection.
    assert list(table["days_left"]) == [0, 1, 10]
    assert rank_jobs([], TODAY, PRICES).empty


def test_an_alarm_takes_its_chance_from_its_signals_life_and_sends_nobody_once_that_is_back_to_normal():
    trend = lives({"model": "signal_trend", "p_true": 0.5, "p_fail_30d": 0.435})
    rising, quiet = parts.from_alarms(
        alarms({}, {"turbine": "B", "state": "back_to_normal"}), trend, lambda *_: [], PRICES
    )
    assert (rising.p_failure, quiet.cost_of_waiting, quiet.action in jobs.DESK_WORK) == (0.435, 0, True)


def test_a_turbine_at_high_hazard_costs_its_excess_and_an_alarm_is_not_counted_twice():
    failures = np.array([0.5, 0.5, 2, 2])
    chances = {"p_failure": 1 - np.exp(-failures), "low": 1 - np.exp(-0.8 * failures)}
    forecast = pd.DataFrame({"turbine": [*"ABCD"], "days": 30, **chances})
    (job,) = parts.from_hazard(forecast, {"D": 4}, {"C": "Pitch again."}, {}, PRICES)
    assert (job.job, job.cost_of_waiting) == ("C/common_cause", pytest.approx((2 - 3.5 / 4) * 5000))
    assert job.reason.endswith("Pitch again.")


def test_a_stop_that_is_no_fault_costs_what_it_has_lost_and_a_scheduled_one_is_a_job_only_if_far_too_long():
    stopped = {"is_stopped": True, "maintenance_type": None, "iec_category": "scheduled_maintenance", "code": "20"}
    old = {
        "iec_category": "requested_shutdown",
        "since": pd.Timestamp("2024-02-01"),
        "known_until": pd.Timestamp("2024-02-03 12:00"),
    }
    rows = work(
        stopped | old,
        stopped | {"turbine": "B", "since": TODAY - 1.5 * DAY},
        stopped | {"turbine": "C", "since": TODAY - 2 * DAY},
    )
    past = pd.DataFrame({"code": "20", "iec_category": "scheduled_maintenance", "duration_h": [20.0] * 8})
    requested, long = stops.from_stops(rows, past, TODAY, PRICES)
    assert (requested.action, requested.cost_of_waiting) == ("See that it restarts", 2.5 * 2400)
    assert requested.reason == "Stopped since 1 Feb 2024 (Noise; requested shutdown). Its data ends on 3 Feb 2024."
    assert long.turbine == "C"
    assert long.reason.endswith("That is 48 hours. Of 8 earlier stops with that code, 95% ended within 20.0 hours.")


def test_orders_and_routines_keep_their_own_dates_and_no_other_date_is_before_the_work_can_be_done():
    rows = work(
        {"work_order": "W100", "since": TODAY - 40 * DAY, "due_by": TODAY - 10 * DAY, "is_mandatory": True},
        {"work_order": "W101", "since": TODAY + 150 * DAY, "due_by": TODAY + 190 * DAY},
        {"work_order": "W102", "due_by": TODAY + 2 * DAY, "is_mandatory": True},
    )
    last_done = {"A": pd.Timestamp("2023-03-20 15:00"), "B": pd.Timestamp("2023-06-01"), "C": None}
    found = [
        *orders.from_orders(rows, {}, TODAY, PRICES),
        *orders.from_routine("service", Routine(every_months=12), last_done, TODAY),
        *parts.from_lives(lives({"action": "repair", "p_fail_30d": 0.9}), NO_READINGS, TODAY, PRICES),
    ]
    ranked = rank_jobs(found, TODAY, PRICES)
    ranks = ranked.set_index("job")["rank"]
    finished_on = pd.Series({ranks["A/order-W100"]: TODAY, ranks["A/order-W102"]: TODAY + 3 * DAY})
    table = with_dates_to_keep(ranked.assign(needs_crane=ranked["job"] == "A/drive"), finished_on, TODAY, 28).set_index(
        "job"
    )
    assert dict((table["due_by"] - TODAY).dt.days) == {
        "A/drive": 28,
        "A/order-W100": -10,
        "A/order-W102": 2,
        "A/service": 19,
        "A/order-W101": 190,
    }
    assert (list(table.index[table["is_overdue"]]), list(table.index[table["is_impossible"]])) == (
        ["A/order-W100"],
        ["A/order-W102"],
    )
    assert table["not_before"]["A/order-W101"] == TODAY + 150 * DAY


def log(warnings=(), trips=(), **codes):
    warning = {
        "turbine": "A",
        "code": "705",
        "message": "Fan faulty",
        "assembly": "cabinets",
        "started_at": TODAY,
        "is_standing": True,
    }
    trip = {
        "turbine": "A",
        "code": "310",
        "message": "Hot",
        "assembly": "cabinets",
        "started_at": TODAY,
        "duration_h": 2.0,
        "material_cost": 0.0,
    }
    kinds = {"started_at": "datetime64[ns]"}
    tables = (
        frame(warning, *warnings).astype(kinds | {"is_standing": bool}),
        frame(trip, *trips).astype(kinds | {"duration_h": float, "material_cost": float}),
    )
    return list(Log(*tables, TODAY, PRICES, **codes).findings())


def ago(days, **more):
    return {"started_at": TODAY - days * DAY, **more}


def test_a_standing_warning_is_priced_by_what_followed_it_before_and_settings_make_it_mandatory_or_noise():
    earlier = [ago(400, is_standing=False, turbine="B"), ago(200, is_standing=False, turbine="C")]
    (job,) = log([*earlier, ago(108), ago(2, turbine="B")], [ago(390, turbine="B"), ago(100, turbine="C")])
    assert (job.job, job.cost_of_waiting) == ("A/code-705", 2 * 100 / 2)
    assert job.reason.startswith(
        'The warning "Fan faulty" (code 705) has stood for 108 days, since 14 Nov 2023. In 1 of 2 other'
    )
    (young,) = log([ago(2)], mandatory_codes=["0705"])
    assert (young.is_mandatory, young.due_by, np.isnan(young.cost_of_waiting)) == (True, TODAY + 5 * DAY, True)
    assert log([ago(108)], noise_codes=["705"]) == []


def test_a_code_repeats_once_it_has_tripped_on_three_days_of_a_month():
    assert log(trips=[ago(days) for days in (40, 5.5, 5.4, 5.3, 1)]) == []
    (job,) = log(
        trips=[*(ago(days, turbine="B") for days in (302, 301, 300, 290)), *(ago(days) for days in (20, 5, 1))]
    )
    assert (job.job, job.source, job.cost_of_waiting) == ("A/code-310", "repeat", 200)
    assert job.reason.endswith("In 1 of 1 other case on this farm, it tripped the turbine again within 30 days.")


def test_a_cap_that_recurs_each_night_is_noticed_by_day_too_and_priced_by_what_it_has_lost():
    is_night = np.array([hour >= 22 or hour < 6 for hour in range(24)])
    hours = pd.DataFrame(
        {"turbine": "A", "local_hour": range(24), "held_days": 9 * is_night, "free_days": 9 * ~is_night}
    )
    usual = {"turbine": "A", "loss": "derating", "cap_kw": 1000, "depth": 0.5, "lost_energy_mwh": 2, "loses_mw": 0.2}
    starts = TODAY - pd.to_timedelta(np.arange(20), "D") - pd.Timedelta(hours=14)
    nights = pd.DataFrame(
        usual | {"started_at": starts, "ended_at": starts + pd.Timedelta(hours=8), "is_standing": False}
    )
    (job,) = losses.from_running_losses(nights, hours, TODAY, 80)
    assert (job.action, job.cost_of_waiting) == ("Declare or lift the cap", 30 * 2 * 80)
    assert job.reason.startswith("Held to 1,000 kW each night from about 22:00 to 06:00.")
    (job,) = losses.from_running_losses(
        nights.assign(is_standing=True), hours.assign(held_days=9, free_days=0), TODAY, 80
    )
    assert (job.action, job.cost_of_waiting) == ("Lift the derate", pytest.approx(0.2 * 720 * 80))


def answered(findings, *changes):
    usual = {
        "job": "A/drive",
        "turbine": "A",
        "subject": "drive",
        "assembly": None,
        "decision": None,
        "given_by": "decision",
    }
    usual |= {"decided_at": TODAY, "applies_to": TODAY - 5 * DAY, "until": None, "note": "Seen", "author": None}
    usual["has_clock"] = True
    answers = Answers(frame(usual, *changes), TODAY, {"drive"}, PRICES)
    return rank_jobs(answers.obeyed(findings), TODAY, PRICES), list(answers.account({"drive"})["status"])


def alarm_now_at(level):
    levels = [Levels(pd.Series([6, level], [TODAY - 6 * DAY, TODAY - DAY]), least_rise=1)]
    return list(parts.from_alarms(alarms({}), None, lambda *_: levels, PRICES))


@pytest.mark.parametrize(
    ("answer", "level", "action", "status"),
    [
        ({"decision": "nothing_found"}, 7, None, "off_the_list"),
        ({"decision": "nothing_found", "given_by": "inspection"}, 7, None, "off_the_list"),
        ({"decision": "nothing_found"}, 8, "Inspect", "came_back"),
        ({"decision": "confirmed", "given_by": "inspection"}, 6, "Repair or replace", "repair"),
        ({"decision": "fixed"}, 9, None, "off_the_list"),
        ({"decision": "fixed", "applies_to": TODAY - 20 * DAY}, 6, "Inspect", "came_back"),
        ({"decision": "accepted", "until": TODAY}, 7, None, "off_the_list"),
        ({"decision": "accepted", "until": TODAY - DAY}, 6, "Inspect", "came_back"),
        ({"decision": "accepted"}, 8, "Inspect", "came_back"),
        ({"decision": "postponed", "until": TODAY}, 9, "Inspect", "postponed"),
        ({"decision": "postponed", "until": TODAY - DAY}, 6, "Inspect", "came_back"),
        ({"decision": "fixed", "job": "A/driv", "subject": "driv"}, 6, "Inspect", "unknown_job"),
    ],
)
def test_each_answer_takes_a_job_off_changes_it_or_lets_it_return(answer, level, action, status):
    table, statuses = answered(alarm_now_at(level), answer)
    assert (list(table["action"]), statuses) == ([action] if action else [], [status])


def test_a_confirmed_fault_is_a_repair_without_its_alarm_until_an_order_closes_and_no_answer_hides_a_new_stop():
    confirmed = {"decision": "confirmed", "given_by": "inspection", "note": "Cage damage"}
    table, _ = answered([], confirmed)
    assert list(table["reason"]) == ["An inspection confirmed it on 25 Feb 2024 (Cage damage)."]
    assert answered([], confirmed, {"decision": "fixed", "given_by": "order", "applies_to": TODAY - DAY})[0].empty
    stop = replace(alarm_now_at(6)[0], source="stop", action=jobs.RESTORE, since=TODAY - DAY, levels=())
    assert list(answered([stop], {"decision": "accepted"})[0]["action"]) == [jobs.RESTORE]


def test_a_routine_that_was_done_comes_due_again_and_mandatory_work_is_accepted_only_until_a_date():
    done_at = TODAY - 200 * DAY
    due = list(orders.from_routine("drive", Routine(every_months=6, is_mandatory=True), {"A": done_at}, TODAY))
    assert list(answered(due, {"decision": "fixed", "applies_to": done_at})[0]["is_overdue"]) == [True]
    assert answered(due, {"decision": "accepted"})[0]["reason"][0].endswith("accepted only until a date.")
    assert answered(due, {"decision": "accepted", "until": TODAY})[0].empty


def test_on_one_day_an_answer_with_a_time_outranks_a_workbooks_date():
    noon, evening = (TODAY - DAY + pd.Timedelta(hours=hours) for hours in (12, 23.99))
    in_workbook = {"decision": "nothing_found", "applies_to": evening, "has_clock": False}
    _, statuses = answered(alarm_now_at(6), {"decision": "confirmed", "applies_to": noon}, in_workbook)
    assert statuses == ["replaced", "repair"]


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

    standing, stopped = table("alarms").query("state == 'standing'"), table("open_work").query("is_stopped")
    assert set(listed_for("alarm").query("action != 'Watch'").index) == set(standing.set_index(keys).index) != set()
    assert sorted(listed_for("stop").index.get_level_values("turbine")) == sorted(stopped["turbine"]) != []
    assert set(table("open_work")["work_order"].dropna()) == set(
        listed["work_order"].dropna().str.split("; ").explode()
    )
    worn = table("remaining_life").query("is_leading").set_index(keys)
    assert worn.index.is_unique
    assert set() < set(worn.query("p_fail_1y >= 0.1 or action == 'repair'").index) <= set(listed_for("life").index)
    trends = table("remaining_life").query("model == 'signal_trend'")
    assert (trends["p_fail_30d"] <= trends["p_true"]).all()
    assert 0 < trends["p_true"].min() < 1
    both = worn.join(listed_for("life"), how="inner", lsuffix="_part").query("action != 'Restore to service'")
    assert (both.query("action_part == 'repair'")["action"] == "Repair or replace").all()
    below = table("life_quantiles").assign(below=lambda rows: rows["rul_years"] < 30 / 365.25)
    shares = below.merge(worn.reset_index()[[*keys, "model"]]).groupby(keys)["below"].mean()
    by_life = listed.query("sources == 'life'")["p_failure"]
    assert list(by_life) == pytest.approx(list(shares[by_life.index]), abs=0.01)
    assert dict(table("answered_jobs").query("given_by == 'decision'").set_index("job")["status"]) == {
        "R1-T02/common_cause": "off_the_list",
        "R2-T07/main_bearing": "postponed",
        "R3-T16/gearbox": "off_the_list",
    }
    assert len(listed_for("routine")) > 0
    assert set(table("running_losses").query("turbine == 'R5-T30'")["loss"]) == {"curtailment"}
    finished_on = table("week_plan").groupby("job")["day"].max()
    assert (listed.set_index("job")["due_by"][finished_on.index] >= finished_on).all()

    plan, left_out = table("week_plan"), table("unplanned_jobs")
    assert sorted([*plan["rank"].unique(), *left_out["rank"]]) == list(listed["rank"])
    assert dict(listed.dropna(subset="trip").set_index("rank")["trip"]) == dict(plan.groupby("rank")["trip"].min())
    assert set(left_out.query("needs_crane")["component"]) == {"blades", "main_bearing"}
