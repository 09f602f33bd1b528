"""The farm's failure rates beside published ones."""

import pandas as pd

from uptower.report.blocks import Columns, Fold, Section, Table, Text, bounds, interval, number, whole, words
from uptower.versions import Version

_CAVEATS = (
    "The published figures are of about 350 geared offshore turbines of an earlier generation (Carroll, McDonald and "
    "McMillan 2016), and are second-hand: a third party read them from the paper's charts. They count corrective visits "
    "that used material, as the farm's figures here do, so orders with no cost make a farm look better than it is. The groups "
    "of parts are ours, and match only roughly."
)
_PRIOR = "Expected is the published rate, given the weight of two failures, updated with this farm's own."
_BANDS = ("minor", "major", "replacement")


def published_section(version: Version) -> Section | None:
    if "published_comparison" not in version.tables:
        return None
    table = version.table("published_comparison")
    has_own, has_prior = table["failures"].notna().any(), table["expected_per_year"].notna().any()
    rate_columns: Columns = {"failures": whole, "rate_per_year": number, **bounds(), "verdict": ("Against it", words)}
    expected: Columns = {
        "expected_per_year": number,
        "expected_low": ("90% from", number),
        "expected_high": ("to", number),
    }
    bands: Columns = {
        name: (title, number)
        for band in _BANDS
        for name, title in ((f"{band}_per_year", words(band)), (f"published_{band}", "Published"))
    }
    first: Columns = {"part_group": str, "published_per_year": number}
    prior = Table(
        "What to expect, per turbine-year", table.dropna(subset="published_per_year"), {**first, **expected}, _PRIOR
    )
    by_cost = Table("Failures per turbine-year", table, {"part_group": str, **bands}, "The bands are meant for euros.")
    return Section(
        "published-rates",
        "Against published rates",
        _finding(table, has_own=has_own, is_offshore=has_prior),
        [
            Table("Failures per turbine-year", table, {**first, **rate_columns}) if has_own else prior,
            Text(_CAVEATS),
            Fold("By the cost of parts", [by_cost]) if has_own else None,
            Fold("The rates to expect", [prior]) if has_own and has_prior else None,
        ],
    )


def _finding(table: pd.DataFrame, *, has_own: bool, is_offshore: bool) -> str:
    turbine, groups = table.iloc[0], table.iloc[1:]
    published = f"{number(turbine.published_per_year, 1)} published for offshore turbines"
    if not has_own:
        return (
            f"The farm's own repairs with material cannot be counted yet, so the best guide is the {published}, a year."
        )
    higher = ", ".join(groups["part_group"][groups["verdict"] == "higher"]).lower()
    return (
        f"Repairs with material come to {number(turbine.rate_per_year)} per turbine-year "
        f"({interval(turbine.low, turbine.high)}), against {published}."
        + f" Clearly above the published rate: {higher}." * bool(higher)
        + " This farm is not known to be offshore, so take that as scale only." * (not is_offshore)
    )
