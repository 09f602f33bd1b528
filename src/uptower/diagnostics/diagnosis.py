"""Diagnoses one component on every turbine and day."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from uptower.diagnostics.agents import AGENTS, SENSOR_FAULTS, Reading
from uptower.diagnostics.alarms import Episode, episodes
from uptower.diagnostics.confidence import posterior_confidence, total_fault_probability
from uptower.diagnostics.panel import Panel, median, robust_sd
from uptower.farm.components import Component, Diagnostics
from uptower.support.arrays import Floats
from uptower.support.positions import distances_between
from uptower.support.signal_names import signal_unit

NEIGHBOURS = 8
LOOK_BACK_DAYS = 7
NOW_DAYS = 3
NORMAL_SCATTERS, NORMAL_SHARE_OF_PEAK, LOUD = 2.5, 0.1, 0.5
ALARM_COLUMNS = [
    *("turbine", "raised_on", "ended_on", "since", "agent", "signal", "excess", "unit", "peak_p_faulty"),
    *("excess_now", "is_back_to_normal"),
]


@dataclass(frozen=True)
class History:
    """One component's data, with all times as local days.

    `signal_days`: as the table of that name. `turbines`: turbine, latitude, longitude. `repairs`: turbine,
    stopped_on, repaired_on. `inspections`: turbine, day, fault_confirmed, in time order.
    """

    signal_days: pd.DataFrame
    turbines: pd.DataFrame
    repairs: pd.DataFrame
    inspections: pd.DataFrame


def diagnose(history: History, component: Component, settings: Diagnostics | None = None) -> "Diagnosis":
    """Has each of the component's agents judge every turbine and day of the history."""
    turbines, days = pd.Index(history.turbines["turbine"]), history.signal_days["day"]
    days = pd.date_range(days.min(), days.max())
    numbers = [(pd.to_datetime(history.repairs[name]) - days[0]).dt.days for name in ("stopped_on", "repaired_on")]
    repairs = np.column_stack([turbines.get_indexer(history.repairs["turbine"]), *numbers]).astype(np.int64)
    panel = Panel(history.signal_days, turbines, days, _neighbours(history.turbines), repairs)
    settings, drops = settings or Diagnostics(), []
    readings, faults = dict[tuple[str, str], Reading](), dict[str, Any]()
    for agent, agent_settings in component.agents.items():
        panels = {
            signal: replace(panel, readings=history.signal_days[history.signal_days["signal"] == signal])
            for signal in agent_settings.signals
        }
        findings, own_faults = AGENTS[agent](agent_settings, settings).judge(panels)
        readings |= {(agent, signal): reading for signal, reading in findings.readings.items()}
        faults |= own_faults
        drops += findings.drops.tolist()
    return Diagnosis(panel, component, settings, readings, faults, history.inspections, drops)


def _neighbours(turbines: pd.DataFrame) -> Any:
    distances = distances_between(turbines) - np.eye(len(turbines))
    return np.argsort(distances, axis=1, kind="stable")[:, 1 : NEIGHBOURS + 1]


@dataclass(frozen=True)
class Diagnosis:
    """What one component's agents found, from which its daily probabilities, alarms and sensor faults follow."""

    panel: Panel
    component: Component
    settings: Diagnostics
    readings: dict[tuple[str, str], Reading]
    faults: dict[str, Any]
    inspections: pd.DataFrame
    drops: Sequence[Sequence[int]] = ()

    @cached_property
    def verdicts(self) -> dict[str, Floats]:
        """Each agent's is that of its worst signal."""
        agents = self.component.agents.items()
        return {
            agent: np.fmax.reduce([self.readings[agent, signal].verdict for signal in agent_settings.signals])
            for agent, agent_settings in agents
        }

    @cached_property
    def confidence_history(self) -> pd.DataFrame:
        """from_day, turbine, fault_confirmed, and a column per agent. An inspection judges the week before its day."""
        counts = {
            agent: 1.0 if agent_settings.first_detections is None else agent_settings.first_detections
            for agent, agent_settings in self.component.agents.items()
        }
        confidence = {agent: count / sum(counts.values()) for agent, count in counts.items()}
        rows = [{"from_day": self.panel.days[0], "turbine": None, "fault_confirmed": None, **confidence}]
        for look in self.inspections.itertuples():
            turbine, day = self.panel.turbines.get_loc(look.turbine), (look.day - self.panel.days[0]).days
            week = slice(max(day - LOOK_BACK_DAYS, 0), max(day, 0))
            seen = {
                agent: np.fmax.reduce(values[turbine, week], initial=np.nan) for agent, values in self.verdicts.items()
            }
            if not np.isnan(list(seen.values())).all():
                confidence = posterior_confidence(confidence, seen, bool(look.fault_confirmed), self.settings.rule)
                from_day = look.day + pd.Timedelta(days=1)
                rows.append(
                    {
                        "from_day": from_day,
                        "turbine": look.turbine,
                        "fault_confirmed": look.fault_confirmed,
                        **confidence,
                    }
                )
        return pd.DataFrame(rows)

    @cached_property
    def confidence(self) -> dict[str, Floats]:
        """By agent and day."""
        daily = (
            self.confidence_history.drop_duplicates("from_day", keep="last")
            .set_index("from_day")
            .reindex(self.panel.days, method="ffill")
        )
        return {agent: daily[agent].to_numpy(float) for agent in self.verdicts}

    @cached_property
    def total(self) -> Floats:
        return np.asarray(total_fault_probability(self.confidence, self.verdicts))

    def _long(self, wanted: Any, **columns: Any) -> pd.DataFrame:
        turbine, day = np.nonzero(wanted)
        values = {name: np.broadcast_to(column, wanted.shape)[wanted] for name, column in columns.items()}
        return pd.DataFrame({"turbine": self.panel.turbines[turbine], "day": self.panel.days[day], **values})

    def diagnoses(self) -> pd.DataFrame:
        """A day on which no agent can tell has no row."""
        return self._long(np.isfinite(self.total), p_faulty=self.total)

    def matrix(self) -> pd.DataFrame:
        return pd.concat(
            self._long(
                np.isfinite(reading.verdict),
                measured=reading.measured,
                expected=reading.expected,
                neighbours=self.panel.among_neighbours(reading.measured),
                verdict=reading.verdict,
                confidence=self.confidence[agent],
            ).assign(agent=agent, signal=signal)
            for (agent, signal), reading in self.readings.items()
        )

    def repairs(self) -> pd.DataFrame:
        """Those on record, and the lasting drops in temperature that suggest one that is not."""
        recorded = [(turbine, day, True) for turbine, _, day in self.panel.repairs.tolist()]
        rows = pd.DataFrame([*recorded, *((turbine, day, False) for turbine, day, _ in self.drops)], columns=range(3))
        return pd.DataFrame(
            {
                "turbine": self.panel.turbines[rows[0].astype(int)],
                "day": self.panel.days[0] + pd.to_timedelta(rows[1].astype(int), "D"),
                "is_recorded": rows[2].astype(bool),
            }
        )

    def sensor_faults(self) -> pd.DataFrame:
        """One row per spell. A day with nothing to judge by does not break one."""
        parts = []
        for (_, signal), reading in self.readings.items():
            days = self._long((self.faults[signal] > 0) | np.isfinite(reading.measured), fault=self.faults[signal])
            spell = (days[["turbine", "fault"]] != days[["turbine", "fault"]].shift()).any(axis=1).cumsum()
            spells = (
                days[days["fault"] > 0]
                .groupby(spell)
                .agg(
                    turbine=("turbine", "first"),
                    fault=("fault", "first"),
                    first_day=("day", "min"),
                    last_day=("day", "max"),
                    days=("day", "size"),
                )
            )
            parts.append(spells.assign(signal=signal, fault=np.array(SENSOR_FAULTS)[spells["fault"].to_numpy(int)]))
        return pd.concat(parts)

    def alarms(self, threshold: float) -> pd.DataFrame:
        """Each names the signal that spoke loudest as it was raised, with its excess on its worst day and, if it stands,
        today. It is back to normal if that signal is, and all others that are still loud."""
        rows, loudest = [], np.fmax.reduce(list(self.verdicts.values()))
        for number in range(len(self.panel.turbines)):
            repaired = set(self.panel.repairs[self.panel.repairs[:, 0] == number, 2])
            found = episodes(self.total[number], loudest[number], repaired, threshold, self.settings)
            rows += [self._alarm(number, episode) for episode in found]
        kinds = dict.fromkeys(ALARM_COLUMNS[1:4], "datetime64[ns]") | dict.fromkeys(
            ("excess", "peak_p_faulty", "excess_now"), float
        )
        return pd.DataFrame(rows, columns=ALARM_COLUMNS).astype(kinds | {"is_back_to_normal": bool})

    def _alarm(self, turbine: int, episode: Episode) -> tuple[Any, ...]:
        (first, raised, ended), days = episode, self.panel.days
        agent, signal = max(
            self.readings, key=lambda key: np.nansum(self.readings[key].verdict[turbine, first : raised + 1])
        )
        reading, during = self.readings[agent, signal], slice(first, None if ended is None else ended + 1)
        excess = _judged_excess(reading, turbine, during)
        loud = [other for other in self.readings.values() if (other.verdict[turbine, -NOW_DAYS:] >= LOUD).any()]
        return (
            *(
                self.panel.turbines[turbine],
                days[raised],
                pd.NaT if ended is None else days[ended],
                days[first],
                agent,
                signal,
            ),
            *(excess.max(initial=0), AGENTS[agent].unit or signal_unit(signal), np.nanmax(self.total[turbine, during])),
            median(excess[-NOW_DAYS:]) if ended is None else np.nan,
            ended is None and all(_is_back_to_normal(other, turbine, first) for other in (reading, *loud)),
        )


def _judged_excess(reading: Reading, turbine: int, days: slice) -> Floats:
    excess = np.asarray(reading.excess)[turbine, days]
    return np.asarray(excess[np.isfinite(reading.verdict[turbine, days] + excess)])


def _is_back_to_normal(reading: Reading, turbine: int, first: int) -> bool:
    """On each of its last days it lay within the scatter that it had before, and well under its peak."""
    before, since = (_judged_excess(reading, turbine, days) for days in (slice(first), slice(first, None)))
    peak = since.max(initial=0)
    normal = max(NORMAL_SCATTERS * float(np.nan_to_num(robust_sd(before))), NORMAL_SHARE_OF_PEAK * peak)
    return bool(since[-NOW_DAYS:].max(initial=0) < min(normal, peak / 2))
