"""Remaining life from SCADA alone: for each standing alarm, the time until its signal reaches a limit."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from uptower.analyses.life_scores import kept_scores, scores_of
from uptower.analyses.lives import YEAR
from uptower.analyses.step import Inputs
from uptower.analyses.whole_weeks import fitted_to
from uptower.diagnostics.alarms import MOST_LEAD_DAYS, chance_true
from uptower.errors import NotEnoughData
from uptower.farm.components import Component
from uptower.prognostics import Life, Prognosis, backtest
from uptower.prognostics.lives import HORIZON_YEARS, QUANTILES
from uptower.prognostics.signal_trend import DRAWS, fit_trend, limits_from_failures
from uptower.support.arrays import Floats
from uptower.support.reuse import digest_of_frames
from uptower.support.scores import Score, paired_verdict
from uptower.support.signal_names import signal_words

MODEL = "signal_trend"
_DAY = pd.Timedelta(days=1)
SOON = 30 * _DAY
_BEFORE_FIRST_SIGN, _FAILS_WITHIN, _ASKED_AFTER = 7 * _DAY, 7 * _DAY, 7 * _DAY
_HIGH_LOAD_QUANTILE, _LAST_DAYS = 0.98, 5
_OF_A_FAILED_ALARM = ["turbine", "agent", "signal", "since", "started_at", "failed_at"]


def chance_soon(prognosis: Prognosis) -> float:
    return float((prognosis.rul_draws <= SOON / YEAR).mean())


def _share(flags: pd.Series) -> float:
    """Starting from one in two."""
    return float(flags.sum() + 1) / (len(flags) + 2)


class Limit(NamedTuple):
    draws: Floats
    wording: str


@dataclass
class SignalLives:
    """One component's. `matrix` has a row for each turbine, signal and day, and `alarms` the time of any failure."""

    name: str
    component: Component
    matrix: pd.DataFrame
    alarms: pd.DataFrame
    today: pd.Timestamp
    chance: np.random.Generator

    @classmethod
    def of(cls, inputs: Inputs, name: str, matrix: pd.DataFrame, alarms: pd.DataFrame) -> "SignalLives":
        matrix, alarms = (table[table["component"] == name] for table in (matrix, alarms))
        matrix = matrix.assign(day=pd.to_datetime(matrix["day"]), excess=matrix["measured"] - matrix["expected"])
        failures = inputs.frame(
            "select turbine, started_at as failed_at from component_work where component = ? and kind = 'corrective' "
            "order by failed_at",
            name,
        ).astype({"failed_at": "datetime64[ns]", "turbine": object})
        times = {column: alarms[column].dt.tz_localize(None).dt.as_unit("ns") for column in ("started_at", "ended_at")}
        alarms = alarms.assign(since=pd.to_datetime(alarms["since"]), **times).astype({"turbine": object})
        alarms = pd.merge_asof(
            alarms.sort_values("started_at"),
            failures,
            left_on="started_at",
            right_on="failed_at",
            by="turbine",
            direction="forward",
        )
        alarms["next_failure_at"] = alarms["failed_at"]
        alarms["failed_at"] = alarms["failed_at"].mask(alarms["failed_at"] > alarms["ended_at"] + _FAILS_WITHIN)
        chance = np.random.default_rng(inputs.settings.seed)
        return cls(name, inputs.settings.components[name], matrix, alarms, inputs.as_of, chance)

    def prognoses(self) -> Iterator[tuple[Prognosis, str, float]]:
        """Each with what it rests on, in words, and the chance that its alarm is true.

        Raises `NotEnoughData` for the alarms that get none, after the rest.
        """
        standing, lacks = self.alarms[(self.alarms["state"] == "standing") & self.alarms["failed_at"].isna()], []
        for alarm in standing.itertuples():
            try:
                yield *self._prognosis(alarm), alarm.p_true
            except NotEnoughData as reason:
                lacks.append(f"{alarm.turbine}: {reason}")
        if standing.empty:
            lacks.append("No alarm of it stands, so there is no rise to follow.")
            has_level = any(agent.trip_at is not None for agent in self.component.agents.values())
            lacks += (
                [] if has_level else ["One would need `trip_at` under its agent, or two failures after such a rise."]
            )
        if lacks:
            raise NotEnoughData(" ".join(lacks))

    def _prognosis(self, alarm: Any, on: pd.Timestamp | None = None) -> tuple[Prognosis, str]:
        """If the alarm is true. `on` an earlier day, it knows only the failures up to then."""
        limit = self._limit(alarm, self._failed[self._failed["failed_at"] < on] if on else self._failed)
        if limit is None:
            raise NotEnoughData(
                f"`{alarm.signal}` is raised, but no level is known for it to reach. Give its alarm or trip level as "
                f"`components.{self.name}.{alarm.agent}.trip_at`; two failures after such a rise would also do."
            )
        trend = fit_trend(*self._path(alarm, on or self.today), self.chance)
        days = None if trend is None else trend.days_to(limit.draws, self.chance)
        if trend is None or days is None or (days.any() and not trend.is_rising):
            raise NotEnoughData(f"`{alarm.signal}` is raised, but is not clearly rising.")
        years = np.minimum(days * (_DAY / YEAR), HORIZON_YEARS)
        prognosis = Prognosis(
            Life(alarm.turbine, np.nan),
            years,
            p_fail_1y=float((years <= 1).mean()),
            inspect_in_years=0,
            fan=pd.DataFrame(),
            is_overdue=not days.any(),
            fit="fits" if trend.fits else "does_not_fit",
        )
        pace = f"{np.median(trend.pace):.2g} {alarm.unit}".strip()
        return prognosis, f"{signal_words(alarm.signal)} going on rising by {pace} a day, until {limit.wording}"

    @cached_property
    def _failed(self) -> pd.DataFrame:
        return self.alarms.dropna(subset="failed_at").drop_duplicates(["turbine", "failed_at"], keep="last")

    @cached_property
    def _rows_by_signal(self) -> dict[tuple[str, str], Any]:
        return dict(self.matrix.groupby(["turbine", "signal"]).indices)

    def _days_of(self, alarm: Any) -> pd.DataFrame:
        return self.matrix.iloc[self._rows_by_signal.get((alarm.turbine, alarm.signal), [])]

    def _path(self, alarm: Any, until: pd.Timestamp) -> tuple[Floats, Floats]:
        path = self._days_of(alarm).dropna(subset="excess").sort_values("day")
        path = path[path["day"].between(alarm.since - _BEFORE_FIRST_SIGN, until - _DAY)]
        return ((path["day"] - until) / _DAY + 0.5).to_numpy(float), path["excess"].to_numpy()

    def _limit(self, alarm: Any, failed: pd.DataFrame) -> Limit | None:
        """A named level is reached first on a day of high load."""
        if (level := self.component.agents[alarm.agent].trip_level(alarm.signal)) is not None:
            days = self._days_of(alarm)
            at_high_load = days.loc[days["day"] > alarm.started_at - YEAR, "expected"].quantile(_HIGH_LOAD_QUANTILE)
            return Limit(np.full(DRAWS, level - at_high_load), f"it reads {level:g} at high load")
        paths = (
            self._path(earlier, earlier.failed_at)[1] for earlier in failed[failed["agent"] == alarm.agent].itertuples()
        )
        excesses = [float(np.median(path[-_LAST_DAYS:])) for path in paths if len(path)]
        draws = limits_from_failures(excesses, self.chance)
        return None if draws is None else Limit(draws, f"the excess at which {len(excesses)} parts failed")

    def settled_scores(self, inputs: Inputs) -> list[Score]:
        """As they stood on the last Monday, so that they are kept until the next."""
        until, seed = fitted_to(inputs, self._failed["failed_at"]), inputs.settings.seed
        matrix = self.matrix.loc[self.matrix["day"] <= until - _DAY, ["turbine", "signal", "day", "expected", "excess"]]
        failed = self._failed.loc[self._failed["failed_at"] < until, _OF_A_FAILED_ALARM].reset_index(drop=True)
        settled = replace(self, matrix=matrix.reset_index(drop=True), alarms=failed, chance=np.random.default_rng(seed))
        return kept_scores((self.name, self.component, seed, digest_of_frames(settled.matrix, failed)), settled.scores)

    def score_on_all_alarms(self) -> Score:
        """Each alarm that stood for a week is given its chance of a failure in the next 30 days, by the record until then.

        The plain rule is the share of such earlier alarms that failed so soon.
        """
        alarms, rows = self.alarms.assign(asked_at=self.alarms["started_at"] + _ASKED_AFTER), []
        stood = alarms[~(alarms[["ended_at", "next_failure_at"]].min(axis=1) <= alarms["asked_at"])]
        stood = stood.assign(has_failed=stood["next_failure_at"] <= stood["asked_at"] + SOON)
        for alarm in stood[stood["asked_at"] + SOON <= self.today].itertuples():
            with suppress(NotEnoughData):
                if_true = chance_soon(self._prognosis(alarm, alarm.asked_at)[0])
                decided = alarms[alarms["started_at"] + MOST_LEAD_DAYS * _DAY <= alarm.asked_at]
                was_true = decided["next_failure_at"] <= decided["started_at"] + MOST_LEAD_DAYS * _DAY
                plain = _share(stood["has_failed"][stood["asked_at"] + SOON <= alarm.asked_at])
                lasted = decided["ended_at"].fillna(alarm.asked_at) - decided["started_at"]
                said = if_true * chance_true(was_true, lasted, _ASKED_AFTER)
                rows.append([(chance - alarm.has_failed) ** 2 for chance in (said, plain)])
        errors = pd.DataFrame(rows, columns=["model", "plain"], dtype=float)
        return Score(
            f"Will a {self.name.replace('_', ' ')} with an alarm fail within 30 days?",
            MODEL,
            "Brier score, where lower is better",
            errors["model"].mean(),
            "past_alarms",
            errors["plain"].mean(),
            len(errors),
            paired_verdict((errors["plain"] - errors["model"]).to_numpy()),
        )

    def scores(self) -> list[Score]:
        """A life here runs from the first sign to the failure. Each is predicted from the others' levels."""
        failed, rows = self._failed, []
        lives = (failed["failed_at"] - failed["since"]) / _DAY
        for alarm in failed.itertuples():
            limit, life = self._limit(alarm, failed.drop(alarm.Index)), lives[alarm.Index]
            for share in backtest.SHARES if limit and len(failed) > 1 else ():
                age = share * life
                days, excess = self._path(alarm, alarm.since + age * _DAY)
                trend = fit_trend(days, excess, self.chance)
                if limit and trend and trend.is_rising:
                    ends = age + np.quantile(trend.days_to(limit.draws, self.chance), QUANTILES)
                    slope, now = np.polyfit(days, excess, 1)
                    plain = max(lives.drop(alarm.Index).mean(), age)
                    line = age + max((np.median(limit.draws) - now) / slope, 0) if slope > 0 else plain
                    rows.append((alarm.Index, share, life, *ends, plain, line))
        return scores_of(self.name, MODEL, pd.DataFrame(rows, columns=backtest.COLUMNS))
