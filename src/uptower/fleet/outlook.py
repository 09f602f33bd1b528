"""The fleet's year ahead, as the sum of its farms'."""

from collections.abc import Mapping

import pandas as pd

from uptower.support.conventions import IN_MONEY
from uptower.versions import Version

_KEYS = ["measure", "currency"]


def summed_outlooks(versions: Mapping[str, Version]) -> pd.DataFrame:
    """Money is summed within a currency. The farms' years are taken to be independent, so on each side the squares of their
    intervals' reaches add up. Availability is no sum, and is left out."""
    rows = [
        {"farm": farm, "currency": version.manifest["settings"]["currency"] * (row["measure"] in IN_MONEY), **row}
        for farm, version in versions.items()
        if "year_ahead" in version.tables
        for row in version.table("year_ahead")
        .query("subject == 'all' and measure != 'availability'")
        .to_dict("records")
    ]
    farms = pd.DataFrame(rows, columns=["farm", *_KEYS, "expected", "low", "high"])
    reaches = farms[["low", "high"]].sub(farms["expected"], axis=0).astype(float) ** 2
    groups = farms.assign(**reaches).groupby(_KEYS, sort=False)
    sums = groups[["expected", "low", "high"]].sum().astype(float)
    return sums.assign(
        low=(sums["expected"] - sums["low"] ** 0.5).clip(lower=0),
        high=sums["expected"] + sums["high"] ** 0.5,
        farms=groups.size(),
    ).reset_index()
