"""Adds the wearing parts' failures to the years that are drawn from the record, and sums them up as tables."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from uptower.farm.energy import AvailabilityContract
from uptower.strategy.wear import YEARS, Toll, WearingParts
from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL

ALL = "all"
COUNTS = ("failures", "replacements")


@dataclass(frozen=True)
class Wearing:
    """A component that fails by its life model. `lost_mw` is what a turbine loses while it waits for a new one."""

    model: str
    parts: WearingParts
    cost: Toll
    down_h: Toll
    lost_mw: float
    rests_on: str
    is_inspected: bool
    caution: str | None

    def measures(self, from_year: int, to_year: int, chance: np.random.Generator) -> dict[str, Floats]:
        """By draw. One that cannot be known is not there."""
        failures = self.parts.failures(from_year, to_year)
        down_h = self.down_h.total(failures, chance)
        found = dict.fromkeys(COUNTS, failures) | {"cost": self.cost.total(failures, chance), "down_h": down_h}
        found["lost_energy_mwh"] = down_h * self.lost_mw
        return {measure: draws for measure, draws in found.items() if not np.isnan(draws).any()}


def summed_up(draws: Floats, measure: str) -> dict[str, float]:
    low, high = np.quantile(np.round(draws) if measure in COUNTS else draws, [TAIL, 1 - TAIL], method="inverted_cdf")
    return {"expected": float(np.mean(draws)), "low": low, "high": high}


def compensation(terms: AvailabilityContract, charged_share: Floats, potential_mwh: float) -> Floats:
    """As if the twelve months were a contract year. `charged_share` is of all its hours, or of its potential energy."""
    assert terms.compensation
    short = np.maximum(terms.guarantee - (1 - charged_share), 0)
    rate = terms.compensation
    due = 100 * short * rate.per_point if rate.per_point is not None else short * potential_mwh * (rate.per_mwh or 0)
    return np.asarray(np.minimum(due, np.inf if rate.cap is None else rate.cap))


def wear_years(
    wearing: Mapping[str, Wearing], first_year: Mapping[str, dict[str, Floats]], chance: np.random.Generator
) -> Iterator[dict[str, object]]:
    """Each of the next five years, and then all of them."""
    for name, component in wearing.items():
        for first, last in [*((year, year) for year in range(1, YEARS + 1)), (1, YEARS)]:
            found = first_year[name] if last == 1 else component.measures(first - 1, last, chance)
            for measure in ("replacements", "cost"):
                if measure in found:
                    keys = {"component": name, "from_year": first, "to_year": last, "measure": measure}
                    keys |= {"model": component.model, "caution": component.caution}
                    yield keys | summed_up(found[measure], measure)


def by_subject(measure: str, draws: pd.DataFrame, rests_on: Mapping[str, str]) -> list[dict[str, object]]:
    """The largest first."""
    return [
        {"subject": name, "measure": measure, **summed_up(draws[name].to_numpy(), measure), "rests_on": rests_on[name]}
        for name in draws.mean().sort_values(ascending=False, kind="stable").index
    ]
