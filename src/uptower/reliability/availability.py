"""Availability and lost energy, summed from `turbine_months`."""

from typing import Literal

import pandas as pd

Kind = Literal["operational", "technical"]
_HOURS = ("observed_h", "down_h", "technical_up_h", "technical_down_h", "lost_energy_unknown_h")
_LOSSES = ("lost_energy_mwh", "lost_revenue")


def _share(part: float, whole: float) -> float:
    return part / whole if whole else float("nan")


def availability(months: pd.DataFrame) -> dict[str, float]:
    """Over any set of turbine-months. The energy figure is from those that have one.

    Lost energy is unknown if none of the downtime is priced: a month with no stop says nothing of the others.
    """
    return dict(_from_sums(_summands(months).sum(min_count=1).to_frame().T).iloc[0])


def availability_by_turbine(months: pd.DataFrame) -> pd.DataFrame:
    return _from_sums(_summands(months).groupby(months["turbine"]).sum(min_count=1)).reset_index()


def _summands(months: pd.DataFrame) -> pd.DataFrame:
    is_metered, has_stop = months["availability_energy_operational"].notna(), months["down_h"] > 0
    metered = {
        "produced_mwh": months["energy_mwh"].clip(lower=0),
        "metered_loss_mwh": months["lost_energy_mwh"],
        "metered_h": months["observed_h"],
    }
    return pd.DataFrame(
        {name: months[name] for name in _HOURS}
        | {name: values.where(is_metered) for name, values in metered.items()}
        | {name: months[name].where(has_stop) for name in _LOSSES if name in months}
    ).astype(float)


def _from_sums(sums: pd.DataFrame) -> pd.DataFrame:
    known = sums.fillna(0)
    return pd.DataFrame(
        {
            "observed_h": known["observed_h"],
            "down_h": known["down_h"],
            "operational": (known["observed_h"] - known["down_h"]) / known["observed_h"],
            "technical": known["technical_up_h"] / (known["technical_up_h"] + known["technical_down_h"]),
            "energy": known["produced_mwh"] / (known["produced_mwh"] + known["metered_loss_mwh"]),
            "metered_h": known["metered_h"],
            **{name: sums[name].where(known["down_h"] > 0, 0) for name in _LOSSES if name in sums},
            "lost_energy_unknown_h": known["lost_energy_unknown_h"],
        }
    )


def availability_range(months: pd.DataFrame, kind: Kind) -> tuple[float, float]:
    """The lowest and highest that it would be if every unsettled doubt went one way."""
    total = months.sum(numeric_only=True)
    up_h, down_h = (
        (total["observed_h"] - total["down_h"], total["down_h"])
        if kind == "operational"
        else (total["technical_up_h"], total["technical_down_h"])
    )
    low, high = (_share(up_h + moved_h, up_h + down_h) for moved_h in (-total["maybe_down_h"], total["maybe_up_h"]))
    return low, min(high, 1)
