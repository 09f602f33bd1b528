import numpy as np
import pandas as pd
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy import stats

from support import ROOT, demo_scenario, edit, scenario, shared
from uptower import SettingsError
from uptower.simulation import core, load_scenarios, run_study, simulate
from uptower.simulation.weather import fit_weather, hourly

REFERENCE = ROOT / "examples" / "reference-case.yml"
CALM = {"weather": {"limits_apply": False}}


def never_overlap(spans, by):
    spans = spans.sort_values("start_h")
    return not (spans["start_h"] <= spans.groupby(by)["end_h"].shift()).any()


@settings(max_examples=25, phases=[Phase.generate])
@given(
    st.integers(0, 999),
    st.integers(5, 20),
    st.integers(1, 3),
    st.integers(4, 12),
    st.integers(2, 12),
    st.floats(0.8, 2),
)
@pytest.mark.slow
def test_invariants_hold_in_any_scenario(seed, technicians, vessels, seats, night_crew, waves):
    case = demo_scenario(
        seed=seed,
        years=1,
        weather={"mean_wave_m": waves},
        day_shift={"technicians": technicians},
        crew_vessels={"count": vessels, "seats": seats},
        night_shift={"technicians": night_crew},
        failures={"Replace blade": {"life_shape": 1}},
    )
    history = simulate(case)
    visits = history.visits
    postings = history.postings.join(visits, on="visit")
    assert never_overlap(postings, "technician")
    assert never_overlap(history.stops, "turbine")
    assert never_overlap(visits[visits["vessel"] == "jack-up"], "vessel")
    assert (postings["technician"] < np.where(postings["is_night"], night_crew, technicians)).all()
    assert postings.groupby(["period", "technician"])["vessel"].nunique().max() == 1

    moves = visits[visits["vessel"] != "jack-up"].melt(["vessel", "is_night", "turbine"], ["start_h", "end_h"])
    assert not moves.duplicated(["vessel", "value"]).any()
    waves_met = history.weather["wave_height_m"].to_numpy()[moves["value"].astype(int).clip(upper=8759)]
    assert (waves_met <= np.where(moves["is_night"], 1.3, 1.5)).all()
    assert (moves.loc[moves["turbine"] < 8, "value"] % 12.42 <= 7 + 1e-9).all()
    assert (
        postings[postings["vessel"] != "jack-up"].groupby(["period", "vessel"])["technician"].nunique().max() <= seats
    )

    done = history.jobs.dropna()
    worked_h = (visits["end_h"] - visits["start_h"]).groupby(visits["job"]).sum()[done.index]
    assert (worked_h >= done["task"].map(lambda name: case.tasks[name].hours) - 1e-9).all()
    assert (visits["start_h"] >= visits["job"].map(history.jobs["raised_h"])).all()
    assert min(value for name, value in history.totals().items() if name.startswith("waiting")) >= -1e-6
    pd.testing.assert_frame_equal(simulate(case).visits, visits)


@pytest.mark.slow
def test_reference_case_without_weather_matches_the_published_models():
    assert 0.951 <= np.mean([simulate(scenario(**CALM), n).totals()["availability_time"] for n in range(10)]) <= 0.959


def test_each_rule_of_dispatch_holds_where_it_is_set_and_only_there():
    def broken(history):
        visits, waves = history.visits, history.weather["wave_height_m"].to_numpy()
        by_crew = visits[~visits["vessel"].isin(["fsv", "hlv"])]
        shift_hours = (by_crew["start_h"].to_numpy() // 24 * 24).astype(int)[:, None] + np.arange(7, 19)
        lifts = visits[visits["vessel"] == "hlv"]
        return [
            history.postings.join(visits, on="visit").duplicated(["period", "technician"]).any(),
            (waves[shift_hours] > 1.5).any(),
            by_crew.groupby(["period", "vessel"]).size().max() > 4,
            (lifts["start_h"] - lifts["job"].map(history.jobs["raised_h"])).min() < 60 * 24,
        ]

    assert broken(simulate(scenario(years=3))) == [False] * 4
    assert broken(simulate(scenario(years=3, dispatch=None))) == [True] * 4


def test_service_alone_costs_its_own_hours_and_wages():
    totals = simulate(scenario(failures=None, **CALM)).totals()
    assert totals["availability_time"] == pytest.approx(1 - 60 / 8760, abs=3e-5)
    assert totals["cost_total_per_year"] == pytest.approx(20 * 80_000 + 3 * 365 * 1750 + 80 * 18_500, rel=2e-3)


@pytest.mark.parametrize("shape", [0.7, 1, 1.6])
def test_gaps_between_failures_are_weibull_with_the_stated_rate(shape):
    only_resets = dict.fromkeys(["minor", "medium", "major", "replacement"])
    stops = simulate(scenario(failures=only_resets, scheduled=None, hazard={"shape": shape})).stops
    gaps = (stops.groupby("turbine")["start_h"].shift(-1) - stops["end_h"])[stops["end_h"] < 70_000].dropna()
    assert stats.weibull_min.fit(gaps, floc=0)[0] == pytest.approx(shape, rel=0.04)
    assert 8760 / gaps.mean() == pytest.approx(7.5, rel=0.05)


def test_two_strategies_meet_the_same_weather_and_the_same_failures():
    by_day, by_night = (simulate(scenario(years=2, night_shift=nights)) for nights in (None, {"technicians": 12}))
    assert by_day.weather.equals(by_night.weather)
    first = [
        history.jobs.query("is_failure").groupby("turbine").head(5).sort_values(["turbine", "raised_h"])
        for history in (by_day, by_night)
    ]
    assert list(first[0]["task"]) == list(first[1]["task"])
    assert by_night.totals()["availability_time"] > by_day.totals()["availability_time"]


@pytest.mark.slow
def test_the_variants_of_the_reference_case_move_as_in_the_published_models():
    cases = [
        case._replace(scenario=case.scenario.model_copy(update={"years": 3, "replications": 2}))
        for case in load_scenarios(REFERENCE)
    ]
    study = run_study(cases)
    change = study.comparison.query("measure == 'availability_time'").set_index("scenario")["difference"]
    assert abs(change.pop("5 CTVs")) < 0.002  # three vessels already carry all 20 technicians
    assert set(change[change < 0].index) == {"1 CTV", "10 technicians", "Twice the failures"}
    assert (change > 0).sum() == 7
    assert study.weeks["week"].nunique() == 156


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("hours: 52, technicians: 5", "hours: 52, technicians: 25", "`replacement` needs 25 technicians"),
        ("per_year: 7.5", "per_year: -7.5", "failures.reset.per_year"),
        ("vessel: fsv", "vessel: barge", "`major` needs the vessel `barge`"),
        ("distance_km: 50", "distance_km: 500", "hours of travel"),
        ("{technicians: 10}", "{technicians: 4}", 'in "10 technicians"'),
    ],
)
def test_a_scenario_that_cannot_work_is_refused_by_name(tmp_path, old, new, message):
    (tmp_path / "s.yml").write_text(REFERENCE.read_text())
    edit(tmp_path / "s.yml", old, new)
    with pytest.raises(SettingsError, match=message):
        load_scenarios(tmp_path / "s.yml")


def test_generated_weather_has_the_records_monthly_waves_and_workable_windows():
    record = hourly(pd.read_csv(shared("metocean") / "north_sea_2010_2019.csv"))
    times = pd.date_range("2000", "2050", freq="h")
    real = record["wave_height_m"]
    made = pd.Series(fit_weather(record).generate(times, np.random.default_rng(4))[:, 1], times)
    assert list(made.groupby(times.month).mean()) == pytest.approx(list(real.groupby(real.index.month).mean()), rel=0.1)
    assert (made.rolling(12).max() <= 1.5).mean() == pytest.approx((real.rolling(12).max() <= 1.5).mean(), abs=0.05)


def test_a_record_is_replayed_as_it_is(tmp_path):
    times = pd.date_range("2019", "2020", freq="h", inclusive="left")
    record = pd.DataFrame({"Time": times, "Wind": 8.0, "Hs (m)": np.arange(8760) % 30 / 10})
    record.to_csv(tmp_path / "site.csv", index=False, sep=";", decimal=",")
    (tmp_path / "s.yml").write_text(REFERENCE.read_text())
    edit(tmp_path / "s.yml", "{mean_wave_m: 1.5}", "{record: {path: site.csv}, mode: replay}")
    case, read = load_scenarios(tmp_path / "s.yml")[0]
    assert list(simulate(case, record=read).weather["wave_height_m"][:8760]) == list(record["Hs (m)"])


def test_compiled_core_does_what_its_python_does(monkeypatch):
    case = demo_scenario(years=0.5)
    compiled = simulate(case)
    monkeypatch.setattr(core, "run", core.run.py_func)
    pd.testing.assert_frame_equal(simulate(case).visits, compiled.visits)
    assert simulate(case).waiting_h == pytest.approx(compiled.waiting_h)
