"""Scores alarms against the same alarms moved to random turbines and dates."""

import numpy as np
import pandas as pd

from uptower.diagnostics.alarms import LEAST_LEAD_DAYS, MOST_LEAD_DAYS
from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL
from uptower.support.scores import LEAST_CASES, Score, Verdict

SHUFFLES = 1000
_DAY = pd.Timedelta(days=1)


def against_chance(alarms: pd.DataFrame, failures: pd.DataFrame, watched: pd.DataFrame, seed: int) -> Score:
    """All have `turbine` and `component`. `alarms` and the `watched` spans have `started_at` and `ended_at`.

    Failures of one part within 60 days of each other are one episode, and only a warning of its first counts.
    """
    chance, keys = np.random.default_rng(seed), ["turbine", "component"]
    failures = failures.sort_values([*keys, "failed_at"])
    episodes = failures[~(failures.groupby(keys)["failed_at"].diff() <= MOST_LEAD_DAYS * _DAY)]
    caught, by_chance = 0.0, np.zeros(SHUFFLES)
    for component, of_component in episodes.groupby("component"):
        raised, spans = alarms[alarms["component"] == component], watched[watched["component"] == component]
        start, length = _days(raised["started_at"]), _days(raised["ended_at"]) - _days(raised["started_at"])
        caught += _catches(of_component, raised["turbine"].to_numpy()[None], start[None], length).item()
        places = chance.integers(len(spans), size=(SHUFFLES, len(raised)))
        first, last = (_days(spans[name])[places] for name in ("started_at", "ended_at"))
        moved = chance.uniform(first, np.maximum(last - length, first))
        by_chance += _catches(of_component, spans["turbine"].to_numpy()[places], moved, length)
    cases = len(episodes)
    shares = (caught / cases, by_chance.mean() / cases) if cases else (np.nan, np.nan)
    return Score(
        "Does an alarm come before a failure?",
        "diagnosis",
        "share of failures caught",
        shares[0],
        "chance",
        shares[1],
        cases,
        _verdict(caught, by_chance, cases),
    )


def _days(times: pd.Series) -> Floats:
    return np.asarray((pd.to_datetime(times) - pd.Timestamp(0)) / _DAY, float)


def _catches(failures: pd.DataFrame, turbines: np.ndarray, starts: Floats, lengths: Floats) -> Floats:
    """For each row of alarms."""
    caught = np.zeros(len(starts))
    for turbine, day in zip(failures["turbine"], _days(failures["failed_at"]), strict=True):
        is_in_time = (day - starts >= LEAST_LEAD_DAYS) & (day - starts - lengths <= MOST_LEAD_DAYS)
        caught += (is_in_time & (turbines == turbine)).any(axis=1)
    return caught


def _verdict(caught: float, by_chance: Floats, cases: int) -> Verdict:
    if cases < LEAST_CASES:
        return "too_few_cases"
    if (by_chance >= caught).mean() <= TAIL:
        return "better"
    return "worse" if (by_chance <= caught).mean() <= TAIL else "no_clear_difference"
