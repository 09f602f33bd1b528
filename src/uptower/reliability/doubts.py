"""What the doubts mean for a reader of the availability, in a few sentences."""

from collections.abc import Iterator

import pandas as pd

from uptower.reliability.availability import availability, availability_range
from uptower.support.conventions import NO_MEASUREMENTS

NOTABLE_SHARE = 0.005
"""Half a point of availability: a typical contract pays on less than a point."""


def doubt_cautions(months: pd.DataFrame, doubts: pd.DataFrame) -> Iterator[str]:
    """From `turbine_months` and `doubts`, the gravest first."""
    for _, of_kind in doubts[doubts["is_probable_misread"]].groupby("kind"):
        others = f" The same holds for {len(of_kind) - 1} more." * (len(of_kind) > 1)
        yield f"Probable misread. {_largest(of_kind, of_kind['hours'])}{others}"
    total = months.sum(numeric_only=True)
    observed_h = total["observed_h"]
    for drift in doubts[doubts["kind"] == "meter_drift"].tail(1).itertuples():
        yield f"{drift.finding} {drift.cure}"
    if is_in_doubt(total):
        low, high = availability_range(total, "operational")
        yield (
            f"Operational availability is {availability(months)['operational']:.1%}, but unsettled doubts put it anywhere "
            f"from {low:.1%} to {high:.1%}. {_largest_cause(doubts, doubts['maybe_up_h'] + doubts['maybe_down_h'])}"
        )
    gaps = doubts[doubts["kind"].isin(NO_MEASUREMENTS) & (doubts["maybe_down_h"] == 0)]
    if gaps["hours"].sum() > NOTABLE_SHARE * observed_h:
        yield (
            f"{gaps['hours'].sum():,.0f} h of SCADA are no measurement, against {observed_h:,.0f} h observed. They add no "
            f"energy and no stop. {_largest_cause(gaps, gaps['hours'])}"
        )
    if doubts["overruled_h"].sum() > NOTABLE_SHARE * observed_h:
        yield (
            f"The log's own account was overruled for {doubts['overruled_h'].sum():,.0f} h, against {observed_h:,.0f} h "
            f"observed. {_largest_cause(doubts, doubts['overruled_h'])}"
        )


def is_in_doubt(total: pd.Series) -> bool:
    """From the sums of hours."""
    return bool(total["maybe_up_h"] + total["maybe_down_h"] > NOTABLE_SHARE * total["observed_h"])


def _largest_cause(doubts: pd.DataFrame, hours: pd.Series) -> str:
    by_kind = hours.groupby(doubts["kind"]).sum()
    of_main_kind = doubts[(doubts["kind"] == by_kind.idxmax()) & (hours > 0)]
    cause = f"The largest cause is `{by_kind.idxmax()}`, with {by_kind.max():,.0f} h"
    cases = f" in {len(of_main_kind):,} doubts. For example," if len(of_main_kind) > 1 else "."
    return f"{cause}{cases} {_largest(of_main_kind, hours[of_main_kind.index])}"


def _largest(doubts: pd.DataFrame, hours: pd.Series) -> str:
    doubt = doubts.loc[hours.idxmax()]
    if pd.isna(doubt.turbine):
        return f"{doubt.finding} {doubt.cure}"
    row = f" ({doubt.file}, line {doubt.line:.0f})" if pd.notna(doubt.line) else ""
    return f"{doubt.turbine}, from {doubt.started_at:%Y-%m-%d}{row}: {doubt.finding} {doubt.cure}"
