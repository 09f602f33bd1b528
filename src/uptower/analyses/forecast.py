"""Each turbine's chance of failing, by the risk model where that clearly beat the plain rules on the farm's own last year."""

import numpy as np
import pandas as pd
from scipy import special

from uptower.analyses.failures import require_chosen_definition
from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.weather import Weather, read_weather
from uptower.analyses.whole_weeks import fitted_to
from uptower.errors import NotEnoughData
from uptower.reliability.risk.backtest import (
    LEARNING_WEEKS,
    METHODS,
    MODEL,
    PAST_SHARE,
    SCORED_WEEKS,
    backtest,
    best_method,
    plain_chances,
    verdict,
)
from uptower.reliability.risk.model import RiskFit, fit_risk
from uptower.reliability.risk.weeks import (
    DAY,
    WEEK_DAYS,
    WIND_CASES,
    WIND_UNIT_MS,
    WindPeaks,
    season_terms,
    turbine_weeks,
)
from uptower.support.arrays import Floats
from uptower.support.reuse import digest_of_frames, reused
from uptower.support.sampling import summarise
from uptower.support.scores import LEAST_CASES, Score

HORIZONS_DAYS = (7, 30)
FORECAST_ERROR_MS, LEAST_FORECAST_DAYS = 2.5, 5
DRAWS = 2000
QUESTION = "Will a turbine fail this week?"
MEASURE = "mean log score, where higher is better"
WEEK = WEEK_DAYS * DAY
_PASSING_TERMS = ["warnings", "after_service"]
"""They speak of the next week only."""


def forecast(inputs: Inputs) -> Outcome:
    require_chosen_definition(inputs)
    weather, now = read_weather(inputs), inputs.as_of.ceil("D")
    peaks = WindPeaks.of(weather.past["wind_speed_ms"])
    weeks = read_weeks(inputs, peaks, now)
    watched = weeks.dropna(subset="failed")
    if (count := int(watched["failed"].sum())) < LEAST_CASES:
        raise NotEnoughData(f"It needs {LEAST_CASES} turbine-weeks with a failure, and there are {count}.")
    scores = _backtest(inputs, peaks)
    method = best_method(scores)

    current = inputs.frame(
        "select turbine from turbines where is_in_service and observed_to > ? order by 1", now - WEEK - DAY
    )
    today, seed = weeks[weeks["origin"] == now].merge(current), inputs.settings.seed
    fit = fit_risk(watched, pd.Index(weeks["turbine"].unique()))
    draws = fit.draws(DRAWS, seed)
    if method == MODEL:
        weekly = _by_model(fit, draws, today, peaks, _forecast_peaks(weather, now))
    else:
        weekly = np.broadcast_to(
            _by_rule(watched, method, seed), (-(-max(HORIZONS_DAYS) // WEEK_DAYS), len(today), DRAWS)
        )
    table = pd.concat(today[["turbine"]].join(_within(weekly, days)).assign(days=days) for days in HORIZONS_DAYS)
    terms = summarise(np.exp(draws[1 : 1 + len(fit.terms)].T), "hazard_ratio").assign(term=fit.terms)
    return Outcome(
        {
            "failure_forecast": table.assign(as_of=inputs.as_of, is_converged=True, method=method),
            "forecast_terms": terms,
        },
        scores=[_score(scores, rule) for rule in METHODS if rule != MODEL],
    )


def _backtest(inputs: Inputs, peaks: WindPeaks) -> pd.DataFrame:
    """Of the year up to the last Monday, so that it is kept until the next."""
    monday = fitted_to(inputs).floor("D")
    weeks = read_weeks(inputs, peaks, monday).query("origin < @monday")
    first = max(monday - SCORED_WEEKS * WEEK, weeks.dropna(subset="failed")["origin"].min() + LEARNING_WEEKS * WEEK)
    known_peaks = peaks.by_origin[peaks.by_origin.index <= monday - WEEK].to_frame()
    key = digest_of_frames(weeks, known_peaks)
    return reused(key, lambda: {"scores": backtest(weeks, peaks, first)})["scores"]


def read_weeks(inputs: Inputs, peaks: WindPeaks, last_origin: pd.Timestamp) -> pd.DataFrame:
    days, alarms = inputs.frame("select * from risk_days"), inputs.results("alarms")
    if days.empty:
        raise NotEnoughData("No time was observed.")
    alarms = pd.DataFrame(columns=["turbine", "started_at", "ended_at"]) if alarms is None else alarms
    alarms = alarms.assign(
        **{name: pd.to_datetime(alarms[name], utc=True).dt.tz_localize(None) for name in ("started_at", "ended_at")}
    )
    origins = pd.date_range(
        end=last_origin, periods=max((last_origin - days["utc_day"].min()) // WEEK, 0) + 1, freq=WEEK
    )
    weeks = turbine_weeks(days, alarms, origins)
    failures = inputs.frame("select turbine, started_at from failures where is_chosen")
    counts = failures.assign(origin=last_origin + (failures["started_at"] - last_origin) // WEEK * WEEK).value_counts(
        ["origin", "turbine"]
    )
    return weeks.assign(
        wind=weeks["origin"].map(peaks.by_origin).astype(float),
        failures=counts.reindex(pd.MultiIndex.from_frame(weeks[["origin", "turbine"]]), fill_value=0).to_numpy(),
    )


def _forecast_peaks(weather: Weather, now: pd.Timestamp) -> Floats | None:
    wind = weather.forecast["wind_speed_ms"].dropna()
    wind = wind[(wind.index >= now) & (wind.index < now + WEEK)]
    errors = FORECAST_ERROR_MS * special.ndtri((np.arange(WIND_CASES) + 0.5) / WIND_CASES)
    return (wind.max() + errors) / WIND_UNIT_MS if len(wind) >= 24 * LEAST_FORECAST_DAYS else None


def _by_model(fit: RiskFit, draws: Floats, today: pd.DataFrame, peaks: WindPeaks, first_wind: Floats | None) -> Floats:
    """By coming week, turbine and draw."""
    now = today["origin"].min()
    weekly = [fit.chances(today, peaks.usual(now, now) if first_wind is None else first_wind, draws)]
    for origin in pd.date_range(now + WEEK, now + max(HORIZONS_DAYS) * DAY, freq=WEEK):
        later = today.assign(**season_terms(pd.Series(origin, today.index)), **dict.fromkeys(_PASSING_TERMS, np.nan))
        weekly.append(fit.chances(later, peaks.usual(origin, now), draws))
    return np.stack(weekly)


def _by_rule(watched: pd.DataFrame, method: str, seed: int) -> Floats:
    """Draws of the one chance. Turbines that fail in the same weeks, or that differ, count as fewer cases."""
    chance, share = plain_chances(watched)[method], plain_chances(watched)[PAST_SHARE]
    excess = watched["failed"] - share
    spreads = [(excess.groupby(watched[key]).sum() ** 2).sum() for key in ("origin", "turbine")]
    cases = len(watched) / max(1, max(spreads) / (len(watched) * share * (1 - share)))
    return np.random.default_rng(seed).beta(chance * cases, (1 - chance) * cases, DRAWS)


def _within(weekly: Floats, days: int) -> pd.DataFrame:
    shares = np.clip(days / WEEK_DAYS - np.arange(len(weekly)), 0, 1)
    return summarise(1 - np.prod((1 - weekly) ** shares[:, None, None], axis=0).T, "p_failure")


def _score(scores: pd.DataFrame, rule: str) -> Score:
    model_score, theirs = float(scores[MODEL].mean()), float(scores[rule].mean())
    return Score(QUESTION, MODEL, MEASURE, model_score, rule, theirs, len(scores), verdict(scores, MODEL, rule))
