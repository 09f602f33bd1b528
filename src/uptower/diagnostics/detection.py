"""Learns what a farm can see, by laying ramps on its own signals in stretches with no alarm and no repair.

A ramp is laid on what the fitted models left over, and they are not fitted again. So many ramps cost little.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from uptower.diagnostics.agents import AGENTS
from uptower.diagnostics.alarms import LEAST_LEAD_DAYS, episodes
from uptower.diagnostics.confidence import total_fault_probability
from uptower.diagnostics.diagnosis import Diagnosis
from uptower.diagnostics.panel import days_among_last
from uptower.support.arrays import Floats
from uptower.support.signal_names import signal_unit

RAMP_DAYS, REST_DAYS = 60, 30
CAUGHT_SHARE = 0.8
LEAST_RAMPS, MOST_RAMPS = 4, 100
LEAST_VERDICT_DAYS = 20
COLUMNS = ["agent", "signal", "unit", "ramps", "smallest_rise", "days_to_alarm", "smallest_shared_rise"]


class Stretch(NamedTuple):
    turbine: int
    days: slice


def detection_limits(diagnosis: Diagnosis, threshold: float) -> pd.DataFrame:
    """For each signal, the smallest rise over 60 days that raises an alarm in time, four times in five."""
    rows = []
    for agent, signal in diagnosis.readings:
        trial, settings = _Trial(diagnosis, agent, signal, threshold), diagnosis.component.agents[agent]
        rise, days = trial.smallest(is_shared=False)
        has_sisters = agent == "temperature" and len(settings.signals) > 1
        shared = trial.smallest(is_shared=True)[0] if has_sisters else np.nan
        rows.append(
            (agent, signal, AGENTS[agent].unit or signal_unit(signal), len(trial.stretches), rise, days, shared)
        )
    return pd.DataFrame(rows, columns=COLUMNS)


class _Trial:
    def __init__(self, diagnosis: Diagnosis, agent: str, signal: str, threshold: float) -> None:
        self.diagnosis, self.agent, self.threshold = diagnosis, agent, threshold
        self.reading = diagnosis.readings[agent, signal]
        self.stretches = list(self._quiet_stretches())[:MOST_RAMPS]

    def _quiet_stretches(self) -> Iterator[Stretch]:
        """The latest first."""
        panel, total = self.diagnosis.panel, self.diagnosis.total
        heard = days_among_last(np.isfinite(self.reading.verdict), RAMP_DAYS)
        loudest = np.fmax.reduce(list(self.diagnosis.verdicts.values()))
        for end in range(len(panel.days), RAMP_DAYS, -RAMP_DAYS - REST_DAYS):
            days = slice(end - RAMP_DAYS, end)
            is_usable = (heard[:, end - 1] >= LEAST_VERDICT_DAYS) & (panel.spell_starts[:, end - 1] <= days.start)
            stretches = (Stretch(turbine, days) for turbine in np.flatnonzero(is_usable).tolist())
            yield from (stretch for stretch in stretches if self._alarm_day(total, loudest, stretch) is None)

    def smallest(self, is_shared: bool) -> tuple[float, float]:
        """The rise, and the median days from its start to its alarm."""
        agent = AGENTS[self.agent](self.diagnosis.component.agents[self.agent], self.diagnosis.settings)
        for rise in agent.trial_rises(self.reading) if len(self.stretches) >= LEAST_RAMPS else ():
            days = self._days_to_alarm(rise, is_shared)
            if len(days) >= CAUGHT_SHARE * len(self.stretches):
                return float(rise), float(np.median(days))
        return np.nan, np.nan

    def _days_to_alarm(self, rise: float, is_shared: bool) -> list[int]:
        ramps = np.zeros(self.reading.measured.shape)
        for stretch in self.stretches:
            ramps[stretch] = np.linspace(0, rise, RAMP_DAYS)
        assert self.reading.respond
        verdicts = dict(self.diagnosis.verdicts)
        verdicts[self.agent] = np.fmax(verdicts[self.agent], self.reading.respond(ramps, is_shared))
        total, loudest = (
            total_fault_probability(self.diagnosis.confidence, verdicts),
            np.fmax.reduce([*verdicts.values()]),
        )
        days = (self._alarm_day(total, loudest, stretch) for stretch in self.stretches)
        return [day for day in days if day is not None and day < RAMP_DAYS - LEAST_LEAD_DAYS]

    def _alarm_day(self, total: Floats, loudest: Floats, stretch: Stretch) -> int | None:
        found = episodes(total[stretch], loudest[stretch], set(), self.threshold, self.diagnosis.settings)
        return next((episode.raised for episode in found), None)
