"""Small cases worked by hand. Hours count from midnight on day 0; crews are on site 08 to 18 by day, and 23 to 06 by night."""

import numpy as np
import pandas as pd
import pytest

from support import demo_scenario
from uptower.farm.night_shifts import NightShifts
from uptower.night_shifts import weekly_wage_premium
from uptower.night_shifts.business_case import BusinessCase
from uptower.night_shifts.replay import Place, Repair, with_nights, without_nights
from uptower.night_shifts.simulated import site_of
from uptower.night_shifts.weeks import ReplayedFarm, replay_weeks
from uptower.simulation import simulate
from uptower.support.weather_windows import Calendar


def calendar(first_day="2023-01-02", zone="UTC", rough=(), height=3.0):
    waves = pd.Series(0.5, pd.date_range(first_day, periods=240, freq="h"))
    waves.iloc[list(rough)] = height
    return Calendar.of(waves, zone, NightShifts(), travel_h=1)


def ends(repairs, days=None, crew=6, places=None, is_thesis=False):
    return with_nights(repairs, days or calendar(), crew, places or {}, is_thesis)[0]


def test_the_three_weekly_wage_figures():
    assert [weekly_wage_premium(crew) for crew in (12, 9, 6)] == [13_440, 10_920, 8_400]


def test_night_work_moves_to_the_next_day_and_delays_what_followed():
    assert without_nights(Repair("A", 15, 27, ((23, 27),)), calendar()).restarted == 36
    # 7 h by night and 8 h by day ended at 16:00. Now 2 h more fit into that day, and 5 h into the next.
    assert without_nights(Repair("A", 15, 40.5, ((23, 30), (32, 40))), calendar()).restarted == 61.5


def test_a_storm_puts_the_moved_work_off_further():
    assert without_nights(Repair("A", 15, 27, ((23, 27),)), calendar(rough=range(30, 72))).restarted == 84


def test_a_day_crew_that_stays_late_is_no_night_shift():
    late = Repair("A", 5, 21, ((16, 21),))
    assert without_nights(late, calendar()) == late


def test_day_work_moves_into_the_night_before():
    assert ends([Repair("A", 15, 36, ((32, 36),))]) == [27]
    # Of 15 h, 7 are done by night, so the first day's 8 end it.
    assert ends([Repair("A", 15, 61, ((32, 42), (56, 61)))]) == [40]


@pytest.mark.parametrize("height", [1.4, np.nan])
def test_a_night_above_its_limit_or_with_no_reading_is_not_worked(height):
    assert ends([Repair("A", 15, 36, ((32, 36),))], calendar(rough=range(22, 31), height=height)) == [36]


def test_the_night_of_a_clock_change_has_its_true_length():
    # Autumn: 23:00 BST is hour 22 and 06:00 GMT hour 30, so 8 h fit. Spring: hours 23 to 29, and 2 h are left for 07:00 UTC.
    assert ends([Repair("A", 15, 40, ((32, 40),))], calendar("2023-10-28", "Europe/London")) == [30]
    assert ends([Repair("A", 15, 39, ((31, 39),))], calendar("2023-03-25", "Europe/London")) == [33]


def test_two_turbines_compete_for_one_crew_and_the_nearer_wins():
    repairs = [Repair("far", 14, 37, ((32, 37),), 4), Repair("near", 15, 37, ((32, 37),), 4)]
    places = {"far": Place(20), "near": Place(10)}
    assert ends(repairs, crew=3, places=places) == [37, 37]
    assert ends(repairs, crew=6, places=places) == [37, 28]
    assert ends(repairs, crew=9, places=places) == pytest.approx([28 + 1 / 6, 28])


def test_a_job_left_on_a_workable_day_was_waiting_for_something_else():
    assert ends([Repair("A", 15, 60, ((56, 60),))]) == [60]
    assert ends([Repair("A", 15, 60, ((56, 60),))], calendar(rough=range(31, 43))) == [27]
    begun_late = [Repair("A", 15, 84, ((56, 66), (80, 84)))]
    assert (ends(begun_late), ends(begun_late, is_thesis=True)) == ([75], [84])


def test_saved_hours_are_priced_at_their_own_potential_power():
    times = pd.date_range("2023-01-02", periods=169, freq="h")
    hours = pd.DataFrame({"wave_height_m": 0.5, "potential_share": np.where(np.arange(169) < 30, 1, 0.25)}, times)
    turbines = pd.DataFrame(
        {"rated_power_kw": 4000, "latitude": 54, "longitude": 1, "distance_to_port_km": 37.04, "failure_rate": 1}, ["A"]
    )
    visit = dict(zip(("failed_at", "restarted_at", "work_from", "work_to"), times[[15, 36, 32, 36]], strict=True))
    week = {
        "started_at": times[0],
        "ended_at": times[168],
        "technical_up_h": 147,
        "technical_down_h": 21,
        "technical_loss_mwh": 66,
    }
    site = ReplayedFarm(
        "UTC",
        hours,
        turbines,
        pd.DataFrame([visit | {"event_id": 1, "turbine": "A", "technicians": 2}]),
        pd.DataFrame([week | {"turbine": "A"}]),
    )
    assert replay_weeks(site, NightShifts()).saved[0, 0] == pytest.approx([3 + 6 * 0.25, 9 / 168])


def test_with_no_workable_night_the_gain_is_nil_and_only_the_thesiss_cost_rule_says_yes():
    site = site_of(simulate(demo_scenario(years=1, night_shift=None)))
    weeks = replay_weeks(site, NightShifts(wave_limit_m=0.01))
    default, thesis = (
        BusinessCase(weeks, None, NightShifts(vessel_credit=rule), 120, 180).months()
        for rule in ("nights_worked", "every_night")
    )
    assert not weeks.saved.any()
    assert not default["is_advised"].any()
    assert set(default["availability_gain_pp"]) == {0}
    assert thesis.query("is_advised")["saving_per_mw_week"].to_numpy() == pytest.approx([(7 * 1750 - 8400) / 180] * 12)


@pytest.mark.slow
def test_replay_finds_the_simulators_true_gain():
    from night_shift_truth import SETTINGS, availability, scenario

    truth = np.mean(
        [availability(scenario(3, list(range(1, 13))), n) - availability(scenario(3, []), n) for n in range(4)]
    )
    assert replay_weeks(site_of(simulate(scenario(3, [11, 12, 1, 2]))), SETTINGS).saved[
        0, :, 1
    ].mean() == pytest.approx(truth, rel=0.25)
