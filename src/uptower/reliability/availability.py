"""Availability and lost energy, from the sums of `turbine_days` or of `turbine_months`."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np
import pandas as pd

Kind = Literal["operational", "technical"]
_HOURS = ("observed_h", "down_h", "technical_up_h", "technical_down_h", "lost_energy_unknown_h")
_LOSSES = ("lost_energy_mwh", "lost_revenue")


def _share(part: float, whole: float) -> float:
    return part / whole if whole else float("nan")


def availability(months: pd.DataFrame) -> dict[str, float]:
    """Over any set of turbine-months."""
    parts = summands(months, months["availability_energy_operational"].notna())
    return {name: float(value) for name, value in from_sums(dict(parts.sum(min_count=1))).items()}


def summands(rows: pd.DataFrame, has_energy_availability: pd.Series) -> pd.DataFrame:
    """What may be added up. A row with no stop says nothing of what the others lost, so its loss is left empty."""
    in_ratio = {"ratio_energy_mwh": rows["energy_mwh"], "ratio_loss_mwh": rows["lost_energy_mwh"]}
    return pd.DataFrame(
        {name: rows[name] for name in _HOURS}
        | {name: values.where(has_energy_availability) for name, values in in_ratio.items()}
        | {name: rows[name].where(rows["down_h"] > 0) for name in _LOSSES if name in rows}
    ).astype(float)


def from_sums(sums: Mapping[str, Any]) -> dict[str, Any]:
    """Each a number, or an array of them. It adds the `operational`, `technical` and `energy` availability. Lost energy
    is unknown if no stop's is known."""
    known = {name: np.nan_to_num(sums[name]) for name in (*_HOURS, "ratio_energy_mwh", "ratio_loss_mwh")}
    losses = {name: np.where(known["down_h"] > 0, sums[name], 0) for name in _LOSSES if name in sums}
    produced = np.maximum(known["ratio_energy_mwh"], 0)
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = {
            "operational": 1 - known["down_h"] / known["observed_h"],
            "technical": known["technical_up_h"] / (known["technical_up_h"] + known["technical_down_h"]),
            "energy": produced / (produced + known["ratio_loss_mwh"]),
        }
    return {**sums, **known, **losses, **shares}


def availability_range(total: pd.Series, kind: Kind) -> tuple[float, float]:
    """From the sums of hours: the lowest and highest that it would be if every unsettled doubt went one way."""
    up_h, down_h = (
        (total["observed_h"] - total["down_h"], total["down_h"])
        if kind == "operational"
        else (total["technical_up_h"], total["technical_down_h"])
    )
    low, high = (_share(up_h + moved_h, up_h + down_h) for moved_h in (-total["maybe_down_h"], total["maybe_up_h"]))
    return low, min(high, 1)
