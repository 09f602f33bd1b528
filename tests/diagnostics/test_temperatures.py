"""Four made-up turbines with three phases each, whose temperatures follow one load."""

import numpy as np
import pandas as pd
import pytest

from uptower.diagnostics import Component, Diagnostics, History, diagnose
from uptower.diagnostics.alarms import chance_true
from uptower.diagnostics.chance import against_chance
from uptower.diagnostics.detection import detection_limits

TURBINES, PHASES = list("ABCD"), ["phase_1", "phase_2", "phase_3"]
DAYS = pd.date_range("2021-01-01", periods=700)
DAY = np.arange(len(DAYS))
STEADY = {"rotor_speed_rpm": 12.0, "ambient_temp_c": 12.0, "absurd_h": 0.0, "is_flat": False, "power_range": 0.5}


def diagnosed(added, repairs=(), shared_sd=1.0, **settings):
    """`added` has degrees by turbine and phase. The phases share noise of `shared_sd`, and differ by 0.3."""
    chance, rows = np.random.default_rng(1), []
    load = chance.uniform(0.1, 0.9, len(DAYS))
    conditions = dict.fromkeys(["power_share", "warmth_1h", "warmth_4h"], load) | {"power_squared": load**2}
    hours = dict.fromkeys(["producing_h", "plausible_h", "measured_h"], 24.0)
    for turbine in TURBINES:
        shared = 50 + 40 * load + chance.normal(0, shared_sd, len(DAYS))
        for phase in PHASES:
            measured = shared + chance.normal(0, 0.3, len(DAYS)) + added.get((turbine, phase), 0)
            readings = {"turbine": turbine, "signal": phase, "day": DAYS, "measured": measured}
            rows.append(pd.DataFrame(readings | conditions | hours | STEADY))
    history = History(
        pd.concat(rows),
        pd.DataFrame({"turbine": TURBINES, "latitude": np.nan, "longitude": np.nan}),
        pd.DataFrame(repairs, columns=["turbine", "stopped_on", "repaired_on"]),
        pd.DataFrame(columns=["turbine", "day", "fault_confirmed"]),
    )
    return diagnose(history, Component(temperature=PHASES), Diagnostics(**settings))


@pytest.mark.parametrize("is_logged", [True, False])
def test_neighbours_and_sisters_that_run_cooler_raise_no_alarm(is_logged):
    repairs = [(turbine, DAYS[500], DAYS[500]) for turbine in "AB" if is_logged]
    found = diagnosed({(turbine, "phase_3"): -12.0 * (DAY > 500) for turbine in "AB"}, repairs)
    assert found.alarms(0.5).empty
    expected = [[turbine, DAYS[500 if is_logged else 501], is_logged] for turbine in "AB"]
    assert found.repairs().to_numpy().tolist() == expected


def test_a_slow_drift_from_its_sisters_is_one_alarm_that_still_stands():
    drift = 15 * np.clip((DAY - 200) / 500, 0, None)
    (alarm,) = diagnosed({("A", "phase_3"): drift}, shared_sd=2.5).alarms(0.5).itertuples()
    assert (alarm.turbine, alarm.signal) == ("A", "phase_3")
    assert DAYS[200] < alarm.raised_on < DAYS[400]
    assert pd.isna(alarm.ended_on)
    assert alarm.excess_now == pytest.approx(15, abs=2.5)
    assert 15 < alarm.excess < 15 + 3 * 2.5  # its worst day has the shared noise too


def test_a_fault_that_heats_all_sisters_alike_is_seen():
    ramp = 8 * np.clip((DAY - 640) / 60, 0, None)
    assert list(diagnosed({("B", phase): ramp for phase in PHASES}).alarms(0.5)["turbine"]) == ["B"]


def test_a_tighter_allowance_gives_fewer_false_alarms():
    spells = {(turbine, "phase_1"): 1.5 * ((DAY + 30 * n) % 120 > 100) for n, turbine in enumerate(TURBINES)}
    loose, tight = (len(diagnosed(spells, false_alarms_per_year=allowance).alarms(0.5)) for allowance in (6, 0.1))
    assert loose > 15
    assert tight < loose / 2


def test_the_smallest_rise_that_a_farm_reports_is_caught_and_a_third_of_it_is_not():
    limits = detection_limits(diagnosed({}, shared_sd=2.5), 0.5).set_index("signal").loc["phase_2"]
    assert limits["smallest_shared_rise"] >= 3 * limits["smallest_rise"]
    for share, alarms in ((1.2, 1), (1 / 3, 0)):
        ramp = share * limits["smallest_rise"] * np.clip((DAY - 640) / 60, 0, None)
        assert len(diagnosed({("C", "phase_2"): ramp}, shared_sd=2.5).alarms(0.5)) == alarms


def test_alarms_are_scored_by_episodes_against_the_same_alarms_moved_at_random():
    watched = pd.DataFrame({"turbine": TURBINES, "component": "c", "started_at": DAYS[0], "ended_at": DAYS[-1]})
    failures = pd.DataFrame({"turbine": list("AABBCDD"), "failed_at": DAYS[[200, 210, 150, 600, 400, 300, 650]]})
    failures = failures.assign(component="c")
    timely = failures.assign(started_at=failures["failed_at"] - pd.Timedelta(days=9), ended_at=failures["failed_at"])
    score = against_chance(timely, failures, watched, 0)
    assert (score.cases, score.score, score.verdict) == (6, 1, "better")
    assert score.baseline_score == pytest.approx(1 - (1 - (58 + 9) / 690 / 4) ** 7, abs=0.02)
    always = against_chance(watched, failures, watched, 0)
    assert (always.score, always.verdict) == (1, "no_clear_difference")
    assert against_chance(timely, failures[:4], watched, 0).verdict == "too_few_cases"


def test_an_alarm_keeps_its_peak_when_its_signal_goes_back_to_normal():
    def alarm_of(rise):
        (alarm,) = diagnosed({("A", "phase_1"): rise}, shared_sd=0.3).alarms(0.5).itertuples()
        return alarm

    hot, cooled = alarm_of(10.0 * (DAY > 660)), alarm_of(10.0 * ((DAY > 660) & (DAY < 696)))
    assert (hot.excess, hot.excess_now) == pytest.approx((10, 10), abs=1.5)
    assert (cooled.excess, cooled.excess_now) == pytest.approx((10, 0), abs=1.5)
    assert (hot.is_back_to_normal, cooled.is_back_to_normal) == (False, True)
    assert pd.isna(cooled.ended_on)


def test_an_alarm_that_outlasts_the_false_ones_is_likelier_to_be_true():
    was_true, stood = pd.Series([False] * 6 + [True] * 2), pd.to_timedelta(pd.Series([5] * 6 + [40] * 2), "D")
    young, old = (chance_true(was_true, stood, pd.Timedelta(days=days)) for days in (1, 90))
    assert (young, old) == pytest.approx(((2 + 2 * 0.3) / 10, (2 + 2 * 0.3) / 4))
