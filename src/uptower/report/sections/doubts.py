"""Where the sources disagree."""

from uptower.reliability.availability import availability_range
from uptower.report.blocks import Columns, Section, Table, counted, local_time, percent, tenths, whole, words
from uptower.versions import Version

MOST_LISTED = 50
_HOURS: Columns = {"hours": ("Hours", tenths), "unsettled_h": ("Unsettled", tenths)}


def doubts_section(version: Version) -> Section:
    doubts = version.table("doubts")
    if doubts.empty:
        return Section("doubts", "Doubts", _agreement(version))
    doubts["unsettled_h"] = doubts["maybe_up_h"] + doubts["maybe_down_h"]
    doubts["place"] = doubts["file"] + doubts["line"].map(", line {:.0f}".format, na_action="ignore").fillna("").astype(
        str
    )
    order = ["is_probable_misread", "unsettled_h", "hours"]
    kinds = doubts.assign(count=1).groupby(["kind", "cure"], as_index=False)[["count", *order]].sum()
    write_time = local_time(version.manifest["settings"]["timezone"])
    return Section(
        "doubts",
        "Doubts",
        f"Checking the readings, and the sources against each other, raised {counted(len(doubts), 'doubt')}; {_effect(version)}.",
        [
            Table(
                "By kind",
                kinds.sort_values(order, ascending=False),
                {"kind": ("Kind", words), "count": ("Doubts", whole), **_HOURS, "cure": _plain},
                "Unsettled hours may truly have been up where they count as down, or the reverse.",
            ),
            Table(
                "The largest",
                doubts.sort_values(order, ascending=False, kind="stable"),
                {
                    "turbine": str,
                    "started_at": write_time,
                    **_HOURS,
                    "finding": str,
                    "place": ("Where", str),
                },
                most=MOST_LISTED,
            ),
        ],
    )


def _plain(text: str) -> str:
    return text.replace("`", "")


def _agreement(version: Version) -> str:
    sources = version.manifest["settings"]["sources"]
    if sources["events"] and sources["scada"]:
        return "The log and SCADA agree wherever both cover a turbine."
    return (
        f"Nothing raised a doubt, but there is no {'SCADA' if sources['events'] else 'log'} to check the stops against."
    )


def _effect(version: Version) -> str:
    totals = version.table("turbine_months").sum(numeric_only=True)
    if not totals["doubtful_h"]:
        return "none leaves any hour unsettled"
    low, high = (percent(share, 2) for share in availability_range(totals, "operational"))
    return f"those that stay unsettled put operational availability from {low} to {high}"
