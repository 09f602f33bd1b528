"""What the page needs to open a stop: its facts, its power trace, and its rows of the log."""

from typing import Any

import pandas as pd

from uptower.report.blocks import UNKNOWN, local_time, tenths, words
from uptower.report.periods import zone_of
from uptower.versions import Version

_MINUTE = pd.Timedelta(minutes=1)


def stop_details(version: Version) -> dict[int, list[Any]]:
    """By `event_id`, in the order that report.js unpacks. Times for charts are minutes on the site's clock."""
    zone, write_time = zone_of(version), local_time(zone_of(version))

    def minutes(times: pd.Series) -> pd.Series:
        return (times.dt.tz_convert(zone).dt.tz_localize(None) - pd.Timestamp(0)) // _MINUTE

    traces, rows = (
        version.table("stop_traces").sort_values("time"),
        version.table("stop_log_rows").sort_values("started_at"),
    )
    points = traces.assign(at=minutes(traces["time"]), kw=traces["power_kw"].astype("Int64").astype(object)).groupby(
        "event_id"
    )
    by_stop = points.agg(first=("at", "min"), last=("at", "max"), kw=("kw", _readings))
    texts = rows[["code", "message"]].astype("string").fillna("")
    lines = (
        (
            rows["started_at"].dt.tz_convert(zone).dt.strftime("%d %b %H:%M").astype("string")
            + " "
            + texts["code"]
            + " "
            + texts["message"]
        )
        .groupby(rows["event_id"])
        .agg(list)
    )
    stops = version.table("downtime_catalogue").join(by_stop, on="event_id", how="inner")
    stops = stops.assign(start=minutes(stops["started_at"]), end=minutes(stops["ended_at"]))
    return {
        int(stop.event_id): [
            stop.turbine,
            _facts(stop, write_time(stop.started_at)),
            [int(time) for time in (stop.first, stop.start, stop.end, stop.last)],
            stop.kw,
            lines.get(stop.event_id, []),
            "; ".join(text for text in (stop.work_orders, stop.procedure, stop.description) if isinstance(text, str)),
        ]
        for stop in stops.itertuples()
    }


def _readings(power_kw: pd.Series) -> list[int | None]:
    return [None if pd.isna(kw) else int(kw) for kw in power_kw] if power_kw.notna().any() else []


def _facts(stop: Any, since: str) -> str:
    lost = "" if tenths(stop.lost_energy_mwh) == UNKNOWN else f", losing {tenths(stop.lost_energy_mwh)} MWh"
    return f"{words(stop.iec_category)} from {since} for {tenths(stop.duration_h)} h{' so far' * stop.is_open}{lost}."
