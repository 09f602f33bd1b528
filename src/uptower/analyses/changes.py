"""Did it work: the effect of each listed change, retrofit and major replacement."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.whole_weeks import local_day
from uptower.diagnostics import regression
from uptower.diagnostics.panel import MIN_HOURS, Panel
from uptower.effects.faults import Faults
from uptower.effects.measures import Change, FaultMeasure, Measure, Power, Signal, Site
from uptower.effects.verdicts import change_tables
from uptower.effects.windows import Span
from uptower.errors import NotEnoughData
from uptower.farm.components import Watch
from uptower.farm.failures import FAULT_EPISODE
from uptower.support.arrays import Floats
from uptower.support.conventions import HOURS_PER_YEAR
from uptower.support.positions import distances_between
from uptower.support.signal_names import signal_unit

FREEZING_C = 1
"""Colder hours are left out, since ice that the rule misses would pass for an effect."""
STORM_WIND_MS = 22
"""So are stormier ones, in which one turbine eases off and the next does not."""
_DAY = pd.Timedelta(days=1)
_MOST_NAMED = 3
_NUMBERED = "(select turbine, (row_number() over (order by turbine) - 1)::integer as number from turbines)"
_HOURS = f"""
    select number, hour_at, power_share, wind_direction_deg from free_hours join {_NUMBERED} using (turbine)
    where machine = turbine and coalesce(ambient_temp_c > {FREEZING_C}, true)
        and coalesce(wind_speed_ms < {STORM_WIND_MS}, true)"""
_YEARLY_ENERGY = f"""
    select {HOURS_PER_YEAR} * sum(energy_mwh) / nullif(sum(measured_h), 0) as made_mwh,
        {HOURS_PER_YEAR} * sum(potential_mwh) / nullif(sum(measured_h), 0) as potential_mwh
    from turbines left join turbine_days using (turbine) group by turbine order by turbine"""
_EPISODES = f"""
    select turbine, started_at, downtime_h, assembly from failures where definition = '{FAULT_EPISODE}' order by all"""
_PARTS_COST = """
    select sum(material_cost) from downtime_catalogue
    where maintenance_type = 'corrective' and coalesce(assembly = $1, $1 is null)"""


def changes(inputs: Inputs) -> Outcome:
    listed = inputs.frame("select * from turbine_changes order by started_at, change, turbine")
    if listed.empty:
        raise NotEnoughData(
            "No change is on record. List those to be measured in `changes`. Retrofits and major replacements in "
            "`work_orders` count too."
        )
    outcome = Outcome(cautions=list(_unknown_assemblies(listed)))
    farm = FarmRecord(inputs, listed, outcome)
    outcome.tables = change_tables(farm.site.changes, farm.measures_of, list(farm.turbines))
    outcome.figures = {"changes": listed["change"].nunique()}
    return outcome


def _unknown_assemblies(listed: pd.DataFrame) -> Iterator[str]:
    unknown = listed[listed["assembly_text"].notna() & listed["assembly"].isna()].drop_duplicates("assembly_text")
    for row in unknown.head(_MOST_NAMED).itertuples():
        yield (
            f'The change in {row.file}, line {row.line}: "{row.assembly_text}" is no assembly, so all the turbine\'s '
            "faults are counted for it. Name a component or an assembly, or add a rule under `assembly_rules`."
        )


@dataclass
class FarmRecord:
    """The farm's tables as arrays by turbine and local day. `listed` has rows as in `turbine_changes`."""

    inputs: Inputs
    listed: pd.DataFrame
    outcome: Outcome
    _by_assembly: dict[str | None, list[Measure]] = field(default_factory=dict)

    def measures_of(self, change: Change) -> Sequence[Measure]:
        if change.assembly not in self._by_assembly:
            self._by_assembly[change.assembly] = [*self._faults(change.assembly), *self._signals(change.assembly)]
        return [self.power, *self._by_assembly[change.assembly]]

    @cached_property
    def _places(self) -> pd.DataFrame:
        return self.inputs.frame("select turbine, latitude, longitude from turbines order by turbine")

    @cached_property
    def turbines(self) -> pd.Index:
        return pd.Index(self._places["turbine"])

    @cached_property
    def _days(self) -> pd.DatetimeIndex:
        first = self.inputs.frame("select data_from from data_span")["data_from"][0]
        return pd.date_range(local_day(first, self.inputs.settings.timezone), self.inputs.now.normalize())

    def _day_numbers(self, times: pd.Series) -> np.ndarray:
        """Of times in UTC."""
        return np.asarray((self.inputs.local(times) - self._days[0]) // _DAY)

    def _spans(self, rows: pd.DataFrame) -> list[Span]:
        """With the day of their end, since a date stands for all of its day."""
        days = zip(self._day_numbers(rows["started_at"]), self._day_numbers(rows["ended_at"]), strict=True)
        return [Span(int(first), int(last_day) + 1) for first, last_day in days]

    @cached_property
    def site(self) -> Site:
        changes = [
            Change(row.change, self.turbines.get_loc(row.turbine), work, row.assembly, row.change_from == "listed")
            for row, work in zip(
                self.listed.replace({np.nan: None}).itertuples(), self._spans(self.listed), strict=True
            )
        ]
        return Site(changes, distances_between(self._places), len(self._days))

    @cached_property
    def _yearly_worth(self) -> pd.DataFrame:
        """By turbine, of what it made and of what it could have. One with no readings is like the others."""
        energy = self.inputs.frame(_YEARLY_ENERGY).astype(float)
        return energy.fillna(energy.mean()) * self.inputs.price_per_mwh

    @cached_property
    def power(self) -> Power:
        readings = self.inputs.frame(_HOURS)
        places, hours = pd.factorize(readings["hour_at"], sort=True)
        shares, directions = np.full((2, len(self.turbines), len(hours)), np.nan)
        shares[readings["number"], places] = readings["power_share"]
        directions[readings["number"], places] = readings["wind_direction_deg"]
        spells, weak = (
            self.inputs.frame("from running_losses where loss = 'underperformance' order by all"),
            defaultdict(list),
        )
        for turbine, span in zip(self.turbines.get_indexer(spells["turbine"]), self._spans(spells), strict=True):
            weak[int(turbine)].append(span)
        days = self._day_numbers(hours.to_series()).clip(0, len(self._days) - 1)
        return Power(self.site, shares, directions, days, weak, self._yearly_worth["made_mwh"].to_numpy())

    def _by_day(self, turbines: pd.Series, days: np.ndarray, values: pd.Series | float) -> Floats:
        sums = np.zeros((len(self.turbines), len(self._days)))
        np.add.at(sums, (self.turbines.get_indexer(turbines), days.clip(0, len(self._days) - 1)), values)
        return sums

    @cached_property
    def _observed(self) -> Floats:
        days = self.inputs.frame("select turbine, day, observed_h / 24 as share from turbine_days where observed_h > 0")
        return self._by_day(days["turbine"], np.asarray((days["day"] - self._days[0]) // _DAY), days["share"])

    def _faults(self, assembly: str | None) -> Iterator[Measure]:
        lacks = self.inputs.frame("select lacks from failure_definitions where definition = ?", FAULT_EPISODE)["lacks"]
        if lacks.notna().any():
            self.outcome.skipped["The effect of changes on faults"] = f"It needs {lacks.iloc[0]}."
            return
        episodes = self.inputs.frame(_EPISODES)
        episodes = episodes[episodes["assembly"] == assembly] if assembly else episodes
        places = episodes["turbine"], self._day_numbers(episodes["started_at"])
        lengths_h = episodes["downtime_h"].round(6).to_numpy()
        faults = Faults(self._by_day(*places, 1), self._by_day(*places, lengths_h), self._observed, lengths_h)
        parts_cost = self.inputs.frame(_PARTS_COST, assembly).astype(float).iloc[0, 0] / max(len(episodes), 1)
        hour_worth, seed = self._yearly_worth["potential_mwh"].to_numpy() / HOURS_PER_YEAR, self.inputs.settings.seed
        yield FaultMeasure(
            self.site, faults, "fault_episodes", "a year", np.full(len(self.turbines), -parts_cost), seed
        )
        yield FaultMeasure(self.site, faults, "down_h", "h a year", -hour_worth, seed)

    def _signals(self, assembly: str | None) -> Iterator[Measure]:
        named = dict(self.inputs.frame("select wording, assembly from text_assemblies").to_numpy())
        signals = {
            signal: agent.watch
            for name, component in self.inputs.settings.components.items()
            if (component.assembly or named.get(name, name)) == assembly
            for agent in component.agents.values()
            for signal in agent.signals
        }
        for signal, watch in signals.items():
            unit = "an hour" if watch.is_counter else "°C" if watch.is_temperature else signal_unit(signal)
            yield Signal(self.site, self._levels(signal, watch, assembly), signal, unit)

    def _levels(self, signal: str, watch: Watch, assembly: str | None) -> Floats:
        """Each day's reading, less what its conditions explain. That is learnt between the changes to its assembly."""
        readings = self.inputs.frame(
            "from signal_days where signal = ? and day between ? and ?", signal, *self._days[[0, -1]]
        )
        works = [
            (one.turbine, one.work.first, one.work.beyond - 1) for one in self.site.changes if one.assembly == assembly
        ]
        panel = Panel(readings, self.turbines, self._days, np.empty((0, 0), int), np.array(works, int).reshape(-1, 3))
        is_sound = (panel["measured_h"] >= MIN_HOURS) & ((panel["is_flat"] == 0) | (not watch.is_temperature))
        values = np.where(is_sound, panel["rise_per_h" if watch.is_counter else "measured"], np.nan)
        conditions = regression.conditions_of(panel)
        return regression.fit(conditions, values, np.isfinite(values), panel.spell_starts).errors(conditions, values)
