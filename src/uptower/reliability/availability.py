"""Availability and lost energy, summed from `turbine_months`."""

import pandas as pd


def availability(months: pd.DataFrame) -> dict[str, float]:
    """Over any set of turbine-months. The energy figure is from those that have one."""
    metered = months.dropna(subset="availability_energy_operational")
    produced = metered["energy_mwh"].clip(lower=0).sum()

    def share(part: float, rest: float) -> float:
        return part / (part + rest) if part + rest else float("nan")

    return {
        "observed_h": months["observed_h"].sum(),
        "down_h": months["down_h"].sum(),
        "operational": share(months["observed_h"].sum() - months["down_h"].sum(), months["down_h"].sum()),
        "technical": share(months["technical_up_h"].sum(), months["technical_down_h"].sum()),
        "energy": share(produced, metered["lost_energy_mwh"].sum()),
        "metered_h": metered["observed_h"].sum(),
        "lost_energy_mwh": months["lost_energy_mwh"].sum(min_count=1) if months["down_h"].sum() else 0,
        "lost_energy_unknown_h": months["lost_energy_unknown_h"].sum(),
    }


def availability_by_turbine(months: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame([{"turbine": turbine, **availability(own)} for turbine, own in months.groupby("turbine")])
