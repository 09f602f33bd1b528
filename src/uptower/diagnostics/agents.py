"""The agents. Each turns one signal's days into verdicts; a new kind is a class here, and its settings in `Component`."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
from numpy.typing import NDArray

from uptower.diagnostics.confidence import exponential_rate, verdict
from uptower.diagnostics.normal_behaviour import excess_over_normal
from uptower.diagnostics.panel import MIN_HOURS, Panel
from uptower.support.arrays import Floats

Flags = NDArray[np.bool_]
SENSOR_FAULTS = ("", "missing", "stuck", "absurd")


class Reading(NamedTuple):
    """By turbine and day. A verdict is NaN where the agent cannot tell."""

    measured: Floats
    expected: Floats
    verdict: Floats
    is_absurd: Flags | bool = False


@dataclass(frozen=True)
class Agent(ABC):
    settings: Any
    unit: ClassVar[str] = ""
    column: ClassVar[str] = "measured"

    @abstractmethod
    def read(self, panel: Panel, measured: Floats) -> Reading:
        """`measured` is NaN on days with too little running or a sensor fault."""

    def is_stuck(self, panel: Panel) -> Flags:
        """One value all day while the load swung, or for a second day running."""
        is_flat, values = (panel["is_flat"] == 1) & (panel["plausible_h"] >= 12), panel["measured"]
        return np.asarray(is_flat & ((panel["power_range"] > 0.3) | (np.diff(values, prepend=np.nan) == 0)))

    def judge(self, panel: Panel) -> tuple[Reading, NDArray[np.int64]]:
        """The reading, and each day's place in `SENSOR_FAULTS`. A faulty sensor gives no verdict either way."""
        is_missing = (panel["producing_h"] >= MIN_HOURS) & (panel["plausible_h"] == 0)
        faults = np.select(
            [panel["absurd_h"] > 0.1 * panel["plausible_h"], is_missing, self.is_stuck(panel)], [3, 1, 2]
        )
        reading = self.read(
            panel, np.where((faults == 0) & (panel["measured_h"] >= MIN_HOURS), panel[self.column], np.nan)
        )
        return reading._replace(verdict=np.where(reading.is_absurd, np.nan, reading.verdict)), np.where(
            reading.is_absurd, 3, faults
        )

    def _verdict(self, deviation: Floats, usual_sure_at: Floats | float) -> Floats:
        return np.asarray(
            verdict(deviation, exponential_rate(self.settings.sure_at or usual_sure_at, self.settings.certainty))
        )


class TemperatureAgent(Agent):
    """The excess over normal behaviour, beyond the signal's own scatter.

    It is sure at eight times that scatter, but at no less than 5 degrees and no more than the paper's 20.
    """

    unit = "°C"

    def read(self, panel: Panel, measured: Floats) -> Reading:
        excess, scatter = excess_over_normal(panel, measured)
        deviation = excess if self.settings.sure_at else excess - scatter
        is_absurd = (excess > 80) | (excess < -np.maximum(25, 10 * scatter))
        return Reading(measured, measured - excess, self._verdict(deviation, np.clip(8 * scatter, 5, 20)), is_absurd)


class OilParticleAgent(Agent):
    """A counter's rise per hour. Clean oil leaves the counter still, so that is no fault."""

    unit, column = "particles/h", "rise_per_h"

    def is_stuck(self, panel: Panel) -> Flags:
        return np.zeros_like(panel["measured"], bool)

    def read(self, panel: Panel, measured: Floats) -> Reading:
        return Reading(measured, 0 * measured, self._verdict(measured, 200))


class VibrationAgent(Agent):
    """A monitoring system's criticality level through a table, or a trend's excess as a share of what is expected."""

    def is_stuck(self, panel: Panel) -> Flags:
        return np.asarray(super().is_stuck(panel) & (self.settings.kind == "trend"))

    def read(self, panel: Panel, measured: Floats) -> Reading:
        if self.settings.kind == "level":
            levels, verdicts = np.array(sorted(self.settings.levels.items())).T
            return Reading(
                measured, levels[0] + 0 * measured, np.interp(measured, levels, verdicts), measured > levels[-1] + 1e-6
            )
        excess, scatter = excess_over_normal(panel, measured)
        expected = np.maximum(measured - excess, 1e-9)
        return Reading(
            measured, expected, self._verdict((excess - scatter) / expected, np.maximum(8 * scatter / expected, 0.5))
        )


AGENTS: dict[str, type[Agent]] = {
    "temperature": TemperatureAgent,
    "oil_particles": OilParticleAgent,
    "vibration": VibrationAgent,
}
