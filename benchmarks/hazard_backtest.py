"""Fits a farm's gaps up to a date, and scores weekly forecasts of the rest against a constant rate.

Usage: python benchmarks/hazard_backtest.py WORKDIR DATE
"""

import sys

import numpy as np
import pandas as pd

from uptower.reliability.hazard.farm_terms import FarmGaps
from uptower.versions import list_versions

WEEK = pd.Timedelta(days=7)


def main(workdir: str, date: str) -> None:
    gaps, cut = list_versions(workdir)[-1].table("time_to_event"), pd.Timestamp(date)
    gaps = gaps[gaps["assembly"].isna()].assign(
        **{name: gaps[name].dt.tz_localize(None) for name in ("started_at", "ended_at")}
    )
    past = gaps[gaps["started_at"] < cut]
    past = past.assign(
        is_failure=past["is_failure"] & (past["ended_at"] < cut), ended_at=past["ended_at"].clip(upper=cut)
    )
    farm = FarmGaps(past, past["started_at"].min())
    fit = farm.fit(farm.usual_terms(), 1)

    def weeks(own: pd.DataFrame, first: pd.Timestamp, last: pd.Timestamp) -> pd.DataFrame:
        """Each turbine that is running as a week begins, unless other work cuts that week short."""
        rows = own.merge(pd.DataFrame({"entered_at": pd.date_range(first, last - WEEK, freq=WEEK)}), how="cross")
        rows = rows[(rows["started_at"] <= rows["entered_at"]) & (rows["entered_at"] < rows["ended_at"])]
        rows = rows.assign(ends=rows["ended_at"] < rows["entered_at"] + WEEK, ended_at=rows["entered_at"] + WEEK)
        return rows[rows["is_failure"] | ~rows["ends"]]

    ahead = weeks(gaps, cut, gaps["ended_at"].max())
    failed = ahead["ends"].to_numpy()
    rate = past["is_failure"].sum() / ((past["ended_at"] - past["started_at"]).sum() / WEEK)
    forecasts = {
        "hazard model": fit.failure_probability(farm.rows(ahead, fit.design.spec)).mean(axis=0),
        "constant rate": np.full(len(ahead), 1 - np.exp(-rate)),
        "past share of weeks": np.full(len(ahead), weeks(past, farm.first_at, cut)["ends"].mean()),
    }
    print(f"{len(ahead)} turbine-weeks, {failed.mean():.1%} with a failure; {fit.diagnostics}")
    for name, chance in forecasts.items():
        score = np.log(np.where(failed, chance, 1 - chance)).mean()
        thirds = (
            pd.DataFrame({"forecast": chance, "observed": failed})
            .groupby(pd.qcut(chance, 3, duplicates="drop").codes)
            .mean()
        )
        print(f"{name}: log score {score:.3f}; forecast against observed {thirds.round(3).to_numpy().tolist()}")


if __name__ == "__main__":
    main(*sys.argv[1:])
