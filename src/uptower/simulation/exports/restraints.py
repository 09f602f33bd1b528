"""What holds a simulated turbine back while it runs, and what that truly costs."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from uptower.simulation.scenario import Scenario
from uptower.support.arrays import Floats
from uptower.support.weather_windows import daily_instants

NIGHT = (22, 6)
_COLUMNS = ["kind", "turbine", "start_h", "end_h", "share"]


def draw_spells(scenario: Scenario, until_h: int, chance: np.random.Generator) -> pd.DataFrame:
    """One row per turbine and spell. Turbines are numbers from 0."""
    rows, turbines = list[tuple[str, int, float, float, float]](), scenario.site.turbines
    for spell in scenario.exports.spells:
        start_h = 24 * (spell.starts_on - scenario.start).days
        if spell.turbine <= turbines and start_h < until_h:
            rows.append((spell.kind, spell.turbine - 1, start_h, start_h + 24 * spell.days, spell.share))
            if spell.pitch_deg:
                rows.append(("pitch_error", *rows[-1][1:4], spell.pitch_deg))
    for mode in scenario.exports.night_modes:
        starts, ends = (
            (
                daily_instants(pd.Timestamp(mode.starts_on), mode.days, hour, scenario.timezone)
                - pd.Timestamp(scenario.start)
            )
            / pd.Timedelta(hours=1)
            for hour in (NIGHT[0], 24 + NIGHT[1])
        )
        nights = [night for night in zip(starts, ends, strict=True) if mode.turbine <= turbines and night[0] < until_h]
        rows += [("night_mode", mode.turbine - 1, *night, mode.share) for night in nights]
    for retrofit in scenario.exports.retrofits.values():
        start_h = 24 * ((retrofit.done_on - scenario.start).days + 1)
        fitted = [number - 1 for number in retrofit.turbines if number <= turbines and start_h < until_h]
        rows += [("retrofit", turbine, start_h, until_h, retrofit.gain) for turbine in fitted]
    if grid := scenario.exports.curtailment:
        for start_h in np.sort(chance.integers(until_h, size=chance.poisson(grid.per_year * until_h / 8760))):
            end_h = start_h + np.ceil(chance.exponential(grid.hours))
            rows += [("curtailment", turbine, start_h, end_h, grid.cap) for turbine in range(turbines)]
    return pd.DataFrame(rows, columns=_COLUMNS).astype({"start_h": float, "end_h": float})


@dataclass(frozen=True)
class Restraints:
    """One turbine's, for each of its readings. Powers are shares of rated."""

    grid_cap: Floats
    own_cap: Floats
    weakness: Floats
    wind_error: Floats
    night_cap: Floats | float = 1
    gain: Floats | float = 0
    pitch_error_deg: Floats | float = 0

    @classmethod
    def of(cls, spells: pd.DataFrame, turbine: int, hours: Floats) -> "Restraints":
        def level(kind: str, usual: float) -> Floats:
            levels = np.full(len(hours), usual)
            for spell in spells[(spells["turbine"] == turbine) & (spells["kind"] == kind)].itertuples():
                levels[slice(*np.searchsorted(hours, [spell.start_h, spell.end_h]))] = spell.share
            return levels

        return cls(
            level("curtailment", 1.0),
            level("derating", 1.0),
            level("underperformance", 0.0),
            level("anemometer_drift", 0.0),
            level("night_mode", 1.0),
            level("retrofit", 0.0),
            level("pitch_error", 0.0),
        )

    @property
    def ordered_cap(self) -> Floats:
        return np.minimum(self.grid_cap, self.night_cap)

    def losses(self, potential: Floats) -> dict[str, Floats]:
        """Of two caps, the lower takes the whole loss."""
        weak = potential * (1 - self.weakness)
        capped = np.maximum(weak - np.minimum(self.ordered_cap, self.own_cap), 0)
        is_grids = self.ordered_cap <= self.own_cap
        return {"curtailment": capped * is_grids, "derating": capped * ~is_grids, "underperformance": potential - weak}
