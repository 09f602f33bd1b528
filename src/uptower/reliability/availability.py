"""Availability and lost energy, summed from `turbine_months`."""

from typing import Literal

import pandas as pd

Kind = Literal["operational", "technical"]


def _share(part: float, whole: float) -> float:
    return part / whole if whole else float("nan")


def availability(months: pd.DataFrame) -> dict[str, float]:
    """Over any set of turbine-months. The energy figure is from those that have one.

    Lost energy is unknown if none of the downtime is priced: a month with no stop says nothing of the others.
    """
    metered = months.dropna(subset="availability_energy_operational")
    produced = metered["energy_mwh"].clip(lower=0).sum()
    observed_h, down_h = months["observed_h"].sum(), months["down_h"].sum()
    technical_up_h = months["technical_up_h"].sum()
    return {
        "observed_h": observed_h,
        "down_h": down_h,
        "operational": _share(observed_h - down_h, observed_h),
        "technical": _share(technical_up_h, technical_up_h + months["technical_down_h"].sum()),
        "energy": _share(produced, produced + metered["lost_energy_mwh"].sum()),
        "metered_h": metered["observed_h"].sum(),
        **{
            name: months.loc[months["down_h"] > 0, name].sum(min_count=1) if down_h else 0
            for name in ("lost_energy_mwh", "lost_revenue")
            if name in months
        },
        "lost_energy_unknown_h": months["lost_energy_unknown_h"].sum(),
    }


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


def availability_by_turbine(months: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame([{"turbine": turbine, **availability(own)} for turbine, own in months.groupby("turbine")])
