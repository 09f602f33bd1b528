import numpy as np
import pandas as pd
import pytest

from uptower.reliability.risk.backtest import METHODS, backtest, best_method
from uptower.reliability.risk.model import fit_risk
from uptower.reliability.risk.weeks import WindPeaks, turbine_weeks

DATES = pd.date_range("2020", periods=7 * 150)
ORIGINS, TURBINES = DATES[::7], pd.Index([f"T{number}" for number in range(20)])
NO_ALARMS = pd.DataFrame(columns=["turbine", "started_at", "ended_at"])


def made_up(warning_ratio, seed=0):
    """A week fails at a rate of 0.1, or at `warning_ratio` times that if the day before it had a warning."""
    chance = np.random.default_rng(seed)
    days = pd.MultiIndex.from_product([TURBINES, DATES], names=["turbine", "utc_day"]).to_frame(index=False)
    is_warned = chance.random(len(days) // 7) < 0.15
    warnings = np.roll(np.kron(is_warned, np.eye(7)[0]), -1)
    fails = chance.random(len(days)) < -np.expm1(-0.1 / 7 * np.repeat(np.where(is_warned, warning_ratio, 1), 7))
    wind = pd.Series(chance.weibull(2, len(DATES)) * 12, DATES)
    return days.assign(has_failure=fails, warnings=warnings, has_trip=fails, has_service=False, is_down=False), wind


def weeks_of(days, wind, alarms=NO_ALARMS):
    peaks, weeks = WindPeaks.of(wind), turbine_weeks(days, alarms, ORIGINS)
    return weeks.assign(wind=weeks["origin"].map(peaks.by_origin), failures=weeks["failed"]), peaks


def test_a_true_effect_is_learnt_and_wins_and_noise_does_not():
    weeks, peaks = weeks_of(*made_up(4))
    fit = fit_risk(weeks.dropna(subset="failed"), TURBINES)
    assert 2 ** fit.mode[1 + fit.terms.index("warnings")] == pytest.approx(4, rel=0.2)
    assert best_method(backtest(weeks, peaks, ORIGINS[-52])) == "risk_model"
    assert best_method(backtest(*weeks_of(*made_up(1)), ORIGINS[-52])) != "risk_model"


def test_nothing_from_a_week_or_after_it_changes_its_forecast():
    (days, wind), (other_days, other_wind), cut = made_up(4), made_up(4, seed=1), ORIGINS[-6]
    is_later = days["utc_day"] >= cut
    changed = pd.concat([days[~is_later], other_days[is_later]]), wind.mask(wind.index >= cut, other_wind)
    alarm = pd.DataFrame({"turbine": ["T1"], "started_at": cut, "ended_at": pd.NaT})

    def chances(weeks, peaks):
        week = backtest(weeks, peaks, ORIGINS[-10]).set_index(["origin", "turbine"]).loc[cut]
        return np.exp(week[list(METHODS)]).sub(1 - week["failed"], axis=0).abs().to_numpy()

    assert chances(*weeks_of(*changed, alarm)) == pytest.approx(chances(*weeks_of(days, wind)), abs=1e-9)
