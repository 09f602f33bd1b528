"""The agents. Each turns its signals' days into verdicts; a new kind is a class here, and its settings in `Component`."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, ClassVar, NamedTuple

import numpy as np

from uptower.diagnostics import heat
from uptower.diagnostics.alarm_levels import alarm_levels
from uptower.diagnostics.confidence import exponential_rate, verdict
from uptower.diagnostics.normal_behaviour import departures
from uptower.diagnostics.panel import MIN_HOURS, Days, Flags, Panel, median
from uptower.diagnostics.regression import conditions_of
from uptower.farm.components import Diagnostics
from uptower.support.arrays import Floats

SENSOR_FAULTS = ("", "missing", "stuck", "absurd")
Response = Callable[[Floats | float, bool], Floats]
"""The verdicts, had a signal read so much more: alone, or together with its sisters."""


class Reading(NamedTuple):
    """By turbine and day. A verdict is NaN where the agent cannot tell. `excess` is the rise that it rests on."""

    measured: Floats
    expected: Floats
    verdict: Floats
    is_absurd: Flags | bool = False
    excess: Floats | None = None
    respond: Response | None = None

    @classmethod
    def of(cls, measured: Floats, expected: Floats, respond: Response, is_absurd: Flags | bool = False) -> "Reading":
        verdicts = np.where(is_absurd, np.nan, respond(0, False))
        return cls(measured, expected, verdicts, is_absurd, measured - expected, respond)


class Findings(NamedTuple):
    """By signal. `drops` are lasting ones that no repair explains, in the form of the panel's repairs."""

    readings: dict[str, Reading]
    drops: Days = np.empty((0, 3), np.int64)


@dataclass(frozen=True)
class Agent(ABC):
    settings: Any
    diagnostics: Diagnostics
    unit: ClassVar[str] = ""
    column: ClassVar[str] = "measured"

    @abstractmethod
    def read(self, panels: Mapping[str, Panel], measured: Mapping[str, Floats]) -> Findings:
        """`measured` is NaN on days with too little running or a sensor fault."""

    @abstractmethod
    def trial_rises(self, reading: Reading) -> Floats:
        """The sizes of ramp with which to learn what it can see."""

    def is_stuck(self, panel: Panel) -> Flags:
        """One value all day while the load swung, or for a second day running."""
        is_flat, values = (panel["is_flat"] == 1) & (panel["plausible_h"] >= 12), panel["measured"]
        # Means of equal readings differ in their last digit.
        is_as_before = np.isclose(np.diff(values, prepend=np.nan), 0)
        return np.asarray(is_flat & ((panel["power_range"] > 0.3) | is_as_before))

    def judge(self, panels: Mapping[str, Panel]) -> tuple[Findings, dict[str, Days]]:
        """Also gives each day's place in `SENSOR_FAULTS`. A faulty sensor gives no verdict either way."""
        faults = {name: self._faults(panel) for name, panel in panels.items()}
        measured = {
            name: np.where((faults[name] == 0) & (panel["measured_h"] >= MIN_HOURS), panel[self.column], np.nan)
            for name, panel in panels.items()
        }
        findings, absurd = self.read(panels, measured), SENSOR_FAULTS.index("absurd")
        return findings, {
            name: np.where(reading.is_absurd, absurd, faults[name]) for name, reading in findings.readings.items()
        }

    def _faults(self, panel: Panel) -> Days:
        faults = {
            "absurd": panel["absurd_h"] > 0.1 * panel["plausible_h"],
            "missing": (panel["producing_h"] >= MIN_HOURS) & (panel["plausible_h"] == 0),
            "stuck": self.is_stuck(panel),
        }
        return np.select(list(faults.values()), list(map(SENSOR_FAULTS.index, faults)))

    def _verdict(self, deviation: Floats, usual_sure_at: Floats | float) -> Floats:
        return np.asarray(
            verdict(deviation, exponential_rate(self.settings.sure_at or usual_sure_at, self.settings.certainty))
        )


class TemperatureAgent(Agent):
    """Its verdict is one half at the score that keeps to the allowance of false alarms, and nothing at a third of that.

    With `sure_at`, it judges the plain excess in degrees, as the paper does.
    """

    unit = "°C"
    _HEALTHY_SHARE = 1 / 3
    _SURE_PER_EVEN = np.log(0.1) / np.log(0.5)

    def read(self, panels: Mapping[str, Panel], measured: Mapping[str, Floats]) -> Findings:
        sensors, drops = heat.read_sensors(panels, measured)
        if self.settings.sure_at:
            return Findings({name: self._in_degrees(measured[name], sensor) for name, sensor in sensors.items()}, drops)
        highest = np.fmax.reduce([sensor.score for sensor in sensors.values()])
        allowance, persistence_days = self.diagnostics.false_alarms_per_year, self.diagnostics.persistence_days
        level = alarm_levels(next(iter(panels.values())), highest, allowance, persistence_days)
        return Findings(
            {name: self._by_score(measured[name], sensor, level) for name, sensor in sensors.items()}, drops
        )

    def trial_rises(self, reading: Reading) -> Floats:
        return np.array([1.0, 2, 3, 4, 6, 8, 12, 16, 24, 32])

    def _in_degrees(self, measured: Floats, sensor: heat.Sensor) -> Reading:
        excess = np.minimum(
            sensor.plain.recent.mended, heat.OWN_RISE_WEIGHT * np.maximum(sensor.plain.recent.unmended, 0)
        )
        return Reading.of(
            measured, measured - excess, lambda rise, _: self._verdict(excess + rise, 0), sensor.is_absurd
        )

    def _by_score(self, measured: Floats, sensor: heat.Sensor, level: Floats) -> Reading:
        def respond(rise: Floats | float, is_shared: bool) -> Floats:
            score, healthy = np.fmax.reduce(sensor.scores(rise, is_shared)), self._HEALTHY_SHARE * level
            return self._verdict(score - healthy, (level - healthy) * self._SURE_PER_EVEN)

        expected = measured - sensor.plain.lasting_excess
        return Reading.of(measured, expected, respond, sensor.is_absurd)._replace(excess=sensor.excess)


class OilParticleAgent(Agent):
    """A counter's rise per hour. Clean oil leaves the counter still, so that is no fault."""

    unit, column = "particles/h", "rise_per_h"
    _SURE_AT = 200

    def is_stuck(self, panel: Panel) -> Flags:
        return np.zeros_like(panel["measured"], bool)

    def read(self, panels: Mapping[str, Panel], measured: Mapping[str, Floats]) -> Findings:
        return Findings(
            {name: Reading.of(values, 0 * values, partial(self._respond, values)) for name, values in measured.items()}
        )

    def trial_rises(self, reading: Reading) -> Floats:
        return (self.settings.sure_at or self._SURE_AT) * np.array([0.1, 0.2, 0.4, 0.6, 0.8, 1, 1.5, 2])

    def _respond(self, measured: Floats, rise: Floats | float, _: bool) -> Floats:
        return self._verdict(measured + rise, self._SURE_AT)


class VibrationAgent(Agent):
    """A monitoring system's criticality level through a table, or a trend's excess as a share of what is expected."""

    def is_stuck(self, panel: Panel) -> Flags:
        return np.asarray(super().is_stuck(panel) & (self.settings.kind == "trend"))

    def read(self, panels: Mapping[str, Panel], measured: Mapping[str, Floats]) -> Findings:
        if self.settings.kind == "level":
            return Findings({name: self._by_level(values) for name, values in measured.items()})
        return Findings({name: self._by_trend(panels[name], values) for name, values in measured.items()})

    def trial_rises(self, reading: Reading) -> Floats:
        if self.settings.kind == "level":
            return np.array(sorted(self.settings.levels)[1:], float) - min(self.settings.levels)
        return np.asarray(median(reading.expected.ravel()) * np.array([0.1, 0.2, 0.3, 0.5, 0.75, 1, 2]))

    def _by_level(self, measured: Floats) -> Reading:
        levels, verdicts = np.array(sorted(self.settings.levels.items())).T
        return Reading.of(
            measured,
            levels[0] + 0 * measured,
            lambda rise, _: np.interp(measured + rise, levels, verdicts),
            measured > levels[-1] + 1e-6,
        )

    def _by_trend(self, panel: Panel, measured: Floats) -> Reading:
        (unmended, mended), _, scatter = departures(panel, measured, conditions_of(panel))
        expected = np.maximum(measured - mended, 1e-9)

        def respond(rise: Floats | float, _: bool) -> Floats:
            excess = np.minimum(mended + rise, heat.OWN_RISE_WEIGHT * (unmended + rise))
            return self._verdict((excess - scatter) / expected, np.maximum(8 * scatter / expected, 0.5))

        return Reading.of(measured, expected, respond)


AGENTS: dict[str, type[Agent]] = {
    "temperature": TemperatureAgent,
    "oil_particles": OilParticleAgent,
    "vibration": VibrationAgent,
}
