"""The `year-ahead` analysis. It reads all that it needs as of the last Monday, so its results are kept for the week."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from uptower.analyses import logistics, service_months
from uptower.analyses.past_weeks import PastWeeks, read_past_weeks
from uptower.analyses.seasons import read_seasons
from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.wearing import read_life_draws, wearing_of
from uptower.analyses.whole_weeks import local_day, monday_before
from uptower.errors import NotEnoughData
from uptower.farm.settings import FarmSettings
from uptower.strategy import outlook, years
from uptower.strategy.outlook import ALL, Wearing
from uptower.support.arrays import Floats
from uptower.support.conventions import HOURS_PER_YEAR
from uptower.support.reuse import Values, digest_of_frames, reused
from uptower.support.scores import Score, paired_verdict

MEASURES = {
    "failures": "a definition of a failure that the data supports",
    "replacements": "`work_orders` or `transfers`",
    "cost": "`material_cost` in `work_orders`",
    "down_h": "a log or SCADA",
    "lost_energy_mwh": "SCADA with power and wind speed",
}
"""And what each needs, for half a year or more."""
QUESTIONS = {
    "failures": "How often will each assembly fail next year?",
    "cost": "What will each assembly's parts cost next year?",
    "down_h": "How long will each assembly stop the turbines next year?",
    "lost_energy_mwh": "How much energy will each assembly lose next year?",
}
SCORE = "ranked probability score, where lower is better"
_WORDS = {"down_h": "downtime", "lost_energy_mwh": "lost energy"}


@dataclass(frozen=True)
class Basis:
    """`turbines` are those in service, with their ratings."""

    past: PastWeeks
    life_draws: pd.DataFrame
    seasons: pd.DataFrame
    turbines: pd.DataFrame
    services: service_months.Services
    monday: pd.Timestamp

    @property
    def key(self) -> list[object]:
        frames = (self.past.items, self.past.weeks.reset_index(), self.life_draws, self.seasons, self.turbines)
        return [digest_of_frames(*frames), self.past.periods, self.services, self.monday]


def year_ahead(inputs: Inputs) -> Outcome:
    basis = read_basis(inputs)
    kept = reused((basis.key, inputs.settings), partial(_as_values, basis, inputs.settings))
    scores = [Score(*row) for row in kept.pop("scores")]
    outcome = Outcome(skipped=kept.pop("skipped"), figures=kept.pop("figures"), scores=scores, tables=kept)
    if not outcome.tables:
        raise NotEnoughData("It needs half a year of SCADA or of a log, or a component with a life model.")
    return outcome


def read_basis(inputs: Inputs) -> Basis:
    until = monday_before(inputs.as_of, inputs.settings.timezone)
    monday = local_day(until, inputs.settings.timezone)
    return Basis(
        read_past_weeks(inputs, until, monday),
        read_life_draws(inputs, until),
        read_seasons(inputs, until, monday),
        inputs.frame("select turbine, rated_power_kw from turbines where is_in_service order by 1"),
        service_months.read_services(inputs, until, monday),
        monday,
    )


def _as_values(basis: Basis, settings: FarmSettings) -> Values:
    outcome = Outcome()
    year = Year(basis, settings, outcome)
    wearing, chance = year.wearing, year.chance
    if rows := list(year.rows()):
        outcome.tables["year_ahead"] = pd.DataFrame(rows).assign(starts_on=basis.monday)
    if wearing:
        outcome.tables["wear_years"] = pd.DataFrame(outlook.wear_years(wearing, year.worn, chance))
        swaps = basis.past.items[basis.past.items["replaces"].isin(wearing) & (basis.past.items["replacements"] > 0)]
        outcome.tables["wear_replacements"] = swaps[["replaces", "turbine", "swapped_at", "down_h"]].set_axis(
            ["component", "turbine", "started_at", "down_h"], axis=1
        )
    logistics.add_spares(outcome, settings, wearing, basis.past, len(basis.turbines), chance)
    logistics.add_campaigns(outcome, settings, wearing, basis.seasons, basis.turbines, basis.monday)
    with outcome.unless_lacking("The months for the service campaign"):
        outcome.tables["service_months"] = service_months.table(
            basis.services, basis.past, basis.seasons, settings, outcome
        )
    return outcome.tables | {"skipped": outcome.skipped, "figures": outcome.figures, "scores": outcome.scores}


@dataclass
class Year:
    """The twelve months from the last Monday, if no part is replaced before it fails."""

    basis: Basis
    settings: FarmSettings
    outcome: Outcome

    @cached_property
    def chance(self) -> np.random.Generator:
        return np.random.default_rng(self.settings.seed)

    @cached_property
    def wearing(self) -> dict[str, Wearing]:
        basis = self.basis
        return wearing_of(basis.life_draws, basis.past, len(basis.turbines), self.settings, self.chance)

    @cached_property
    def ahead_h(self) -> float:
        return len(self.basis.turbines) * HOURS_PER_YEAR

    @cached_property
    def worn(self) -> dict[str, dict[str, Floats]]:
        return {name: component.measures(0, 1, self.chance) for name, component in self.wearing.items()}

    @cached_property
    def _items(self) -> pd.DataFrame:
        """Without those that a life model stands for."""
        items = self.basis.past.items
        return items[~items["replaces"].isin(self.wearing)]

    @cached_property
    def draws(self) -> dict[str, tuple[pd.DataFrame, dict[str, str]]]:
        """By measure: the draws by subject, and what each subject rests on."""
        return {measure: self._drawn(measure) for measure in MEASURES}

    def rows(self) -> Iterator[dict[str, object]]:
        for measure, (draws, rests_on) in self.draws.items():
            yield from outlook.by_subject(measure, draws, rests_on)
        down_h, rests_on = self.draws["down_h"]
        if ALL in down_h:
            yield from outlook.by_subject("availability", (1 - down_h[[ALL]] / self.ahead_h).clip(lower=0), rests_on)
            with self.outcome.unless_lacking("Next year's compensation"):
                yield from self._compensation(rests_on)

    def _drawn(self, measure: str) -> tuple[pd.DataFrame, dict[str, str]]:
        """The farm has a total only where every part of it is known."""
        what = f"Next year's {_WORDS.get(measure, measure)} for the whole farm"
        record, rests_on = self.basis.past.record(measure, self._items), dict[str, str]()
        if record is None:
            draws = pd.DataFrame(index=range(years.DRAWS))
            self.outcome.skipped[what] = f"It needs {MEASURES[measure]}, for half a year or more."
        else:
            draws, basis = self._from_record(measure, record)
            if measure == "lost_energy_mwh" and (known_weeks := self.basis.past.weeks_with_losses) < record.weeks:
                basis += f", {known_weeks} of them with known losses"
            rests_on = dict.fromkeys([*draws, ALL], basis)
        known = [name for name, found in self.worn.items() if measure in found]
        for name in known:
            draws[name] = draws.get(name, 0) + self.worn[name][measure]
            rests_on[name] = "; and ".join(filter(None, [self.wearing[name].rests_on, rests_on.get(name)]))
        if record is not None and (unknown := [name for name in self.worn if name not in known]):
            self.outcome.skipped[what] = (
                f"No order shows what a new {unknown[0]} costs. Give `components.{unknown[0]}.costs`."
            )
        elif record is not None and draws.columns.empty:
            self.outcome.skipped[what] = "The record has none, and so gives no rate."
        elif record is not None:
            draws[ALL] = draws.sum(axis=1)
            rests_on[ALL] += f"; and the life models of {', '.join(known)}" * bool(known)
        return draws, rests_on

    def _from_record(self, measure: str, record: years.Record) -> tuple[pd.DataFrame, str]:
        """Where last year's figure has clearly forecast better on this farm, that serves."""
        draws, monday = years.draw_years(record, self.ahead_h, self.chance), self.basis.monday
        if measure in QUESTIONS:
            cases = [pair for trial in years.past_trials(record, monday, self.chance) for pair in trial.scores()]
            scores = pd.DataFrame(cases, columns=["ours", "plain"], dtype=float)
            verdict = paired_verdict((scores["plain"] - scores["ours"]).to_numpy())
            (ours, plain), question = scores.mean(), QUESTIONS[measure]
            self.outcome.scores.append(
                Score(question, "year_ahead", SCORE, ours, "last_year", plain, len(scores), verdict)
            )
            if verdict == "worse" and (last_year := record.year_before(monday)).weeks >= years.LEAST_WEEKS:
                return years.as_last_year(draws, last_year, self.ahead_h), "last year, which has forecast better here"
        return draws, f"{record.weeks} weeks of the record"

    def _compensation(self, rests_on: dict[str, str]) -> list[dict[str, object]]:
        """A wearing part's stop is charged whole, unless the contract excuses forced outages."""
        past, due = self.basis.past, []
        potential_mwh = past.potential_mw * self.ahead_h
        for name, terms in self.settings.contracts.items():
            if not terms.compensation:
                continue
            charged, of_wear, whole = (
                ("charged_h", "down_h", self.ahead_h)
                if terms.basis == "time"
                else ("charged_mwh", "lost_energy_mwh", potential_mwh)
            )
            record = past.record(charged, self._items[self._items["contract"] == name])
            if record is None or (np.isnan(potential_mwh) and terms.compensation.per_point is None):
                raise NotEnoughData(f"For `{name}` it needs {MEASURES['lost_energy_mwh']}, for half a year or more.")
            total = years.draw_years(record, self.ahead_h, self.chance).sum(axis=1).to_numpy()
            if dict(terms.views).get("forced_outage", "down") == "down":
                total = total + sum(found[of_wear] for found in self.worn.values())
            due.append(outlook.compensation(terms, total / whole, potential_mwh))
        return outlook.by_subject("compensation", pd.DataFrame({ALL: sum(due)}), rests_on) if due else []
