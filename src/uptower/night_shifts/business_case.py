"""From the fitted weeks to savings by month and crew, their sensitivity, and the chance of meeting a contract."""

import calendar
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from uptower.farm.night_shifts import NightShifts
from uptower.night_shifts.costs import weekly_vessel_credit, weekly_wage_premium
from uptower.night_shifts.model import NightFit
from uptower.night_shifts.weeks import THIRDS, Weeks
from uptower.support.arrays import Floats
from uptower.support.sampling import summarise

WEEKS_IN_MONTH = np.array([calendar.monthrange(2001, month)[1] for month in range(1, 13)]) / 7
_MONTHS = np.arange(1, 13)
_DRAWS_WITHOUT_FIT = 1000
REPLAY_ERROR_SD = 0.11
"""Of the log: how far a replay's gain lay from the true one on simulated farms, beyond what the weeks' scatter explains."""


@dataclass(frozen=True)
class BusinessCase:
    """With no `fit`, night work saved nothing in any week. A month with no week of data has no row, and is in no total."""

    weeks: Weeks
    fit: NightFit | None
    settings: NightShifts
    price_per_mwh: float
    capacity_mw: float
    seed: int = 1

    @cached_property
    def _weights(self) -> Floats:
        """A Bayesian bootstrap of the weeks, by draw."""
        draws = len(self.fit.posterior.draws["saved"]) if self.fit else _DRAWS_WITHOUT_FIT
        return np.random.default_rng(self.seed).exponential(size=(draws, len(self.weeks.month)))

    @cached_property
    def _counts(self) -> Any:
        return np.bincount(self.weeks.month, minlength=12)

    def saved(self, crew: int) -> Floats:
        """By draw, month and measure. A smaller crew saves a share of what the largest does, known well from the same weeks."""
        if not self.fit:
            return np.zeros((len(self._weights), 12, 2))
        of_crew, largest = (self._weights @ self.weeks.saved[number] for number in (self.weeks.crews.index(crew), -1))
        error = np.random.default_rng([self.seed, 1]).lognormal(
            -(REPLAY_ERROR_SD**2) / 2, REPLAY_ERROR_SD, (len(of_crew), 1)
        )
        return np.asarray(self.fit.posterior.draws["saved"] * (error * of_crew / np.maximum(largest, 1e-300))[:, None])

    def nights_worked(self, crew: int) -> Floats:
        """A week, by draw and month."""
        by_month = np.eye(12)[self.weeks.month]
        worked = self._weights * self.weeks.nights_worked[self.weeks.crews.index(crew)]
        return np.asarray(worked @ by_month / np.maximum(self._weights @ by_month, 1e-300))

    def saving(
        self, crew: int, price: float | None = None, wages: float = 1, vessel: float = 1, third: int | None = None
    ) -> Floats:
        """Money per MW and week, by draw and month. With `third`, as if every turbine failed as often as those."""
        energy = self.saved(crew)[..., 0] * self._third_ratio(third, 0)
        fixed = vessel * weekly_vessel_credit(self.nights_worked(crew), self.settings) - wages * weekly_wage_premium(
            crew, self.settings
        )
        return np.asarray(energy * (self.price_per_mwh if price is None else price) + fixed / self.capacity_mw)

    def _third_ratio(self, third: int | None, measure: int) -> Any:
        if third is None or not self.fit:
            return 1
        return self.fit.posterior.draws["third_share"][:, :, measure, third] / self.weeks.third_shares[third]

    @property
    def _thirds(self) -> list[int]:
        return [0, 2] if self.fit and "third_share" in self.fit.posterior.draws else []

    def months(self) -> pd.DataFrame:
        parts = []
        for crew in self.weeks.crews:
            gain, saving = summarise(100 * self.saved(crew)[..., 1]), self.saving(crew)
            first = pd.DataFrame({"technicians": crew, "month": _MONTHS, "availability_gain_pp": gain["mean"]})
            by_third = {
                f"gain_{THIRDS[n]}_rate_pp": (100 * self.saved(crew)[..., 1] * self._third_ratio(n, 1)).mean(axis=0)
                for n in self._thirds
            }
            parts.append(
                first.join(summarise(saving, "saving_per_mw_week")).assign(
                    p_pays=(saving > 0).mean(axis=0),
                    gain_low_pp=gain["low"],
                    gain_high_pp=gain["high"],
                    **by_third,
                    nights_worked_per_week=self.nights_worked(crew).mean(axis=0),
                    weeks=self._counts,
                )
            )
        table = pd.concat(parts, ignore_index=True).query("weeks > 0")
        is_best = table.index.isin(table.groupby("month")["saving_per_mw_week"].idxmax())
        return table.assign(is_advised=is_best & (table["saving_per_mw_week"] > 0))

    def _year(self, saving: Floats) -> Floats:
        """Per MW, by draw, working only the months that are expected to pay."""
        return np.asarray(saving @ (WEEKS_IN_MONTH * (saving.mean(axis=0) > 0) * (self._counts > 0)))

    def yearly_gain(self, crew: int) -> Floats:
        """In availability, by draw, with nights in every month."""
        return np.asarray(np.average(self.saved(crew)[..., 1], axis=1, weights=WEEKS_IN_MONTH * (self._counts > 0)))

    def years(self) -> pd.DataFrame:
        by_day, rows = 1 - self._years_by_day(), []
        for crew in self.weeks.crews:
            gain, saving = self.yearly_gain(crew), self.saving(crew)
            meets = {"without": by_day, "with": by_day + gain}
            rows.append(
                {
                    "technicians": crew,
                    **summarise(100 * gain).iloc[0].set_axis(["availability_gain_pp", "gain_low_pp", "gain_high_pp"]),
                    "months_that_pay": int(((saving.mean(axis=0) > 0) & (self._counts > 0)).sum()),
                    **summarise(self._year(saving), "saving_per_mw_year").iloc[0],
                    **{
                        f"p_contract_{name}": np.nan
                        if np.isnan(by_day).any()
                        else (year >= self.settings.contracted_availability).mean()
                        for name, year in meets.items()
                    },
                }
            )
        return pd.DataFrame(rows)

    def _years_by_day(self) -> Floats:
        """A year's unavailability by draw, each month taken whole from one of the real years, since a long repair spans
        weeks. NaN without two years of each month."""
        years = (self.weeks.started_at + pd.Timedelta(hours=84)).year
        months = pd.Series(self.weeks.by_day[:, 1]).groupby([self.weeks.month, years]).mean()
        if (self._counts == 0).any() or months.groupby(level=0).size().min() < 2:
            return np.full(len(self._weights), np.nan)
        chance = np.random.default_rng(self.seed)
        return np.asarray(
            np.average([chance.choice(months[month], len(self._weights)) for month in range(12)], 0, WEEKS_IN_MONTH)
        )

    def sensitivity(self) -> pd.DataFrame:
        """The thesis's table 6.3, by crew, case and month; with no month, the year's saving per MW."""
        premium = self.settings.night_premium
        cases: dict[str, dict[str, Any]] = {
            "baseline": {},
            **{f"{THIRDS[n]} failure rate": {"third": n} for n in self._thirds},
            **{
                f"price {self.price_per_mwh * share:.0f}": {"price": self.price_per_mwh * share}
                for share in (1 / 3, 2 / 3, 1.25)
            },
            **({"double pay": {"wages": 1 / premium}, "plain pay": {"wages": 0}} if premium else {}),
            "no vessel saving": {"vessel": 0},
        }
        parts = []
        for crew in self.weeks.crews:
            for case, changes in cases.items():
                saving = self.saving(crew, **changes)
                rows = summarise(np.column_stack([saving, self._year(saving)]), "saving_per_mw")
                parts.append(
                    rows.assign(technicians=crew, case=case, month=pd.array([*_MONTHS, None], "Int64"))[
                        np.append(self._counts > 0, True)
                    ]
                )
        return pd.concat(parts)[["technicians", "case", "month", "saving_per_mw", "low", "high"]]
