"""Made-up farms of six turbines in a row, whose changes have a known effect."""

import json

import numpy as np
import pytest

import futile_fixes
from uptower.effects.faults import Faults
from uptower.effects.measures import Change, FaultMeasure, Power, Signal, Site
from uptower.effects.verdicts import change_tables
from uptower.effects.windows import Span

NAMES, DAYS, CHANGED_ON = list("ABCDEF"), 600, 400
HOUR_DAYS = np.arange(24 * DAYS) // 24
DISTANCES = np.abs(np.subtract.outer(range(6), range(6)))


def change(turbine, day=CHANGED_ON, name="Fix", assembly=None, is_listed=True):
    return Change(name, turbine, Span(day, day + 1), assembly, is_listed)


def weather(seed=0):
    """Each turbine's share of rated power by hour, with an error that lasts a day, and the wind's direction."""
    chance = np.random.default_rng(seed)
    shares = chance.uniform(0.05, 0.8, len(HOUR_DAYS)) * chance.normal(1, 0.03, (6, DAYS))[:, HOUR_DAYS]
    return shares, np.tile(chance.uniform(0, 360, len(HOUR_DAYS)), (6, 1))


def judged(changes, measure_of, table="change_effects"):
    measure = measure_of(Site(changes, DISTANCES, DAYS))
    rows = change_tables(changes, lambda _: [measure], NAMES)[table]
    return rows[rows["change"] == "Fix"].set_index("turbine")


def power(changes, shares, directions, weak=None, **options):
    return judged(
        changes, lambda site: Power(site, shares, directions, HOUR_DAYS, weak or {}, np.full(6, 1e6)), **options
    )


def test_a_gain_is_found_with_its_worth_and_a_pool_is_surer_than_its_turbines():
    shares, directions = weather()
    shares[:2, HOUR_DAYS > CHANGED_ON] *= 1.03
    found = power([change(0), change(1)], shares, directions)
    assert list(found["verdict"]) == ["A gain"] * 3
    assert list(found["effect"]) == pytest.approx([0.03] * 3, abs=0.006)
    assert list(found["worth_per_year"]) == pytest.approx([30_000, 30_000, 60_000], rel=0.2)
    assert (found["high"] - found["low"]).idxmin() == "all"
    assert set(found["compared_with"]) == {"C; D; E; F"}
    months = power([change(0), change(1)], shares, directions, table="change_months").loc["all"]
    assert list(months.groupby(months["days_since"] > 0)["difference"].mean()) == pytest.approx([0, 0.03], abs=0.006)


@pytest.mark.slow
def test_nine_in_ten_intervals_hold_an_empty_change():
    outcomes = [power([change(0)], *weather(seed)).loc["A", "outcome"] for seed in range(100)]
    assert 84 <= outcomes.count("unclear") <= 96


def test_more_wind_from_a_sector_in_which_it_is_waked_is_no_loss():
    shares, directions = weather()
    directions[:, (HOUR_DAYS > CHANGED_ON) & (np.arange(len(HOUR_DAYS)) % 2 == 0)] = 15
    shares[0, directions[0] < 30] *= 0.7
    assert power([change(0)], shares, directions).loc["A", "effect"] == pytest.approx(0, abs=0.006)
    assert power([change(0)], shares, directions * np.nan).loc["A", "effect"] < -0.1


def test_a_cure_is_compared_with_the_weak_spell_and_a_weak_neighbour_is_no_witness():
    shares, directions = weather()
    weak = {0: [Span(100, 200), Span(320, CHANGED_ON)], 1: [Span(450, 600)]}
    for turbine, spells in weak.items():
        for spell in spells:
            shares[turbine, 24 * spell.first : 24 * spell.beyond] *= 0.8
    found = power([change(0)], shares, directions, weak).loc["A"]
    assert (found["days_before"], found["effect"]) == (80, pytest.approx(0.25, abs=0.015))


def test_neighbours_that_disagree_with_each_other_prove_no_gain():
    shares, directions = weather()
    shares[1:3, HOUR_DAYS > CHANGED_ON] *= 0.94
    found = power([change(0)], shares, directions).loc["A"]
    assert (found["effect"], found["verdict"]) == (pytest.approx(0.03, abs=0.006), "No clear effect")


def test_a_neighbour_serves_until_it_is_changed_too():
    changes = [change(0), *(change(turbine, 501) for turbine in range(1, 6))]
    assert power(changes, *weather()).loc["A", "days_after"] == 100


@pytest.mark.parametrize(
    ("changes", "verdict"),
    [
        ([change(0, DAYS - 11)], "Too early to say: wait for 32 more days of data."),
        ([change(0, DAYS + 9)], "It is dated after the end of the data: wait for 52 more days of data."),
        ([change(0, 30)], "Too little time before it: there are 30 days of data, and 42 are needed."),
        ([change(0, -30)], "Too little time before it: there are 0 days of data"),
        ([change(0), change(0, 411, "Next")], "Too little time after it: another change followed in 10 days"),
        ([change(0), change(0, 389, "Last")], "there are 10 days since its last other change"),
        ([change(turbine) for turbine in range(6)], "no unchanged neighbour"),
    ],
)
def test_what_cannot_be_judged_says_why_and_has_no_figure(changes, verdict):
    found = power(changes, *weather()).iloc[-1]
    assert verdict in found["verdict"]
    assert found[["effect", "low", "high", "worth_per_year"]].isna().all()


def test_work_at_the_same_time_is_named_and_work_on_the_gearbox_does_not_disturb_power():
    gearbox = change(0, 411, "Gearbox", "gearbox", is_listed=False)
    found = power([change(0), change(0, name="New software"), gearbox], *weather()).loc["A"]
    assert (found["verdict"], found["days_after"]) == ("No clear effect, together with New software", 182)


def test_a_signal_that_falls_on_all_turbines_is_the_weathers():
    levels = np.random.default_rng(0).normal(0, 1, (6, DAYS))
    levels[:, CHANGED_ON:] -= 10
    levels[0, CHANGED_ON:] -= 4
    found = judged([change(0), change(5)], lambda site: Signal(site, levels, "bearing_temp_c", "°C"))
    assert list(found["effect"][:2]) == pytest.approx([-4, 0], abs=0.6)
    assert found.loc["A", "verdict"] == "Lower"


def test_faults_that_end_save_their_hours():
    """Each turbine has a fault of five hours every ten days, which is 36.5 a year."""
    episodes = np.tile((np.arange(DAYS) % 10 == 5) * 1.0, (6, 1))
    episodes[0, CHANGED_ON:] = 0
    faults = Faults(episodes, 5 * episodes, np.ones((6, DAYS)), np.array([5.0]))
    found = judged([change(0)], lambda site: FaultMeasure(site, faults, "down_h", "h", np.full(6, -100), 1)).loc["A"]
    assert (found["verdict"], found["effect"]) == ("Less downtime", pytest.approx(-5 * 36.5, rel=0.1))
    assert found["worth_per_year"] == pytest.approx(-100 * found["effect"])


@pytest.mark.slow
def test_the_worst_turbines_get_better_by_themselves_and_a_fix_is_not_credited_with_that():
    draw = futile_fixes.with_bad_spells(30)
    futile, halving = ([futile_fixes.verdicts(draw(seed), kept, seed) for seed in range(40)] for kept in (1, 0.5))
    assert sum(said["plain"] for said in futile) > 20
    assert sum(said["cut"] for said in futile) <= 4
    assert sum(said["cut"] for said in halving) > 20


@pytest.mark.slow
def test_the_demo_has_a_retrofit_that_worked_one_that_did_not_and_a_turbine_with_its_pitch_off(published):
    version = published("demo")
    energy = json.loads((version.path.parents[1] / "truth.json").read_text())["energy"]
    true_gain = np.mean([of_turbine["gained_share"] for of_turbine in energy.values() if of_turbine["gained_share"]])
    pooled = version.table("change_effects").query("turbine == 'all' and measure == 'power'").set_index("change")
    assert pooled.loc["Vortex generators", "effect"] == pytest.approx(true_gain, abs=0.003)
    assert list(pooled.loc[["Vortex generators", "Yaw alignment kit"], "verdict"]) == ["A gain", "No clear effect"]
    losses = version.table("running_losses").query("loss in ('underperformance', 'icing')")
    assert list(zip(losses["turbine"], losses["likely_reason"], strict=True)) == [("R3-T15", "pitch")]
