"""A plain pandas catalogue, as a baseline: logged stops priced by each turbine's best neighbour. It checks nothing.

Usage: python benchmarks/pandas_catalogue.py FARM_FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

SLOT = pd.Timedelta(minutes=10)


def catalogue(folder: Path) -> pd.DataFrame:
    scada = pd.concat(pd.read_csv(path, parse_dates=["time"]) for path in sorted(folder.glob("scada/*.csv")))
    power = scada.drop_duplicates(["turbine", "time"]).pivot(index="time", columns="turbine", values="power_kw")
    stops = pd.read_csv(folder / "events.csv", parse_dates=["started_at", "ended_at"])
    running = power.where(power > 0)
    likeness, lost = running.corr(), pd.Series(np.nan, stops.index)
    for turbine, of_turbine in stops.groupby("turbine"):
        potential = pd.Series(np.nan, power.index)
        for neighbour in likeness[turbine].drop(turbine).nlargest(3).index:
            both = running[[neighbour, turbine]].dropna()
            slope, intercept = np.polyfit(both[neighbour], both[turbine], 1)
            potential = potential.fillna(slope * running[neighbour] + intercept)
        total_mwh = np.append(0, potential.fillna(0).cumsum() / 6000)
        start, end = (
            np.interp((of_turbine[name] - power.index[0]) / SLOT, np.arange(len(total_mwh)), total_mwh)
            for name in ("started_at", "ended_at")
        )
        lost[of_turbine.index] = end - start
    return stops.assign(lost_mwh=lost)


if __name__ == "__main__":
    print(f"{catalogue(Path(sys.argv[1]))['lost_mwh'].sum():.0f}")
