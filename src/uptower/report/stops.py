"""What the page needs to open a stop: its facts, its power trace, and its rows of the log."""

import json
from collections.abc import Iterator
from typing import Any

import pandas as pd

from uptower.books.ledger import Ledger
from uptower.report.blocks import UNKNOWN, tenths, words

_EPOCH, _SECOND = pd.Timestamp(0, tz="UTC"), pd.Timedelta(seconds=1)


def stop_details(ledger: Ledger) -> Iterator[tuple[str, str]]:
    """For each turbine, its stops as JSON that pages.js reads. A chart's times are seconds on the site's clock."""
    stops, zone = ledger.table("downtime_catalogue"), ledger.zone
    traces, log = _traces(ledger), _log_rows(ledger)
    stops = stops.assign(
        since=stops["started_at"].dt.tz_convert(zone).dt.tz_localize(None).dt.floor("min").astype(str).str[:16],
        **{f"utc_{name}": (stops[f"{name}_at"] - _EPOCH) // _SECOND for name in ("started", "ended")},
        **{f"local_{name}": _on_the_clock(stops[f"{name}_at"], zone) for name in ("started", "ended")},
    )
    for turbine, of_turbine in stops.groupby("turbine"):
        details = [
            {
                "span": [stop.utc_started, stop.utc_ended],
                "facts": _facts(stop),
                "orders": "; ".join(_texts(stop.work_orders, stop.procedure, stop.description)),
                "log": log.get(stop.event_id, []),
                **(
                    {"shaded": [stop.local_started, stop.local_ended], **trace}
                    if (trace := traces.get(stop.event_id))
                    else {}
                ),
            }
            for stop in of_turbine.itertuples()
        ]
        yield str(turbine), json.dumps(details, separators=(",", ":"))


def _on_the_clock(times: pd.Series, zone: str) -> pd.Series:
    return (times.dt.tz_convert(zone).dt.tz_localize(None) - pd.Timestamp(0)) // _SECOND


def _texts(*values: object) -> list[str]:
    return [value for value in values if isinstance(value, str)]


def _traces(ledger: Ledger) -> dict[int, dict[str, Any]]:
    """Those with a reading."""
    points = ledger.table("stop_traces").sort_values("time")
    traces: dict[int, dict[str, Any]] = {}
    for event, time, kw in zip(
        points["event_id"], _on_the_clock(points["time"], ledger.zone), points["power_kw"], strict=True
    ):
        trace = traces.setdefault(event, {"first": time, "kw": []})
        trace["last"] = time
        trace["kw"].append(None if pd.isna(kw) else int(kw))
    return {event: trace for event, trace in traces.items() if set(trace["kw"]) != {None}}


def _log_rows(ledger: Ledger) -> dict[int, list[str]]:
    rows = ledger.table("stop_log_rows").sort_values("started_at", kind="stable")
    times = rows["started_at"].dt.tz_convert(ledger.zone).dt.tz_localize(None).astype(str).str[:16]
    lines: dict[int, list[str]] = {}
    for event, *texts in zip(rows["event_id"], times, rows["code"], rows["message"], strict=True):
        lines.setdefault(event, []).append(" ".join(_texts(*texts)))
    for event, count in rows.groupby("event_id")["log_rows"].first().items():
        if (more := count - len(lines[event])) > 0:
            lines[event].append(f"And {more:,} more, which the table events holds.")
    return lines


def _facts(stop: Any) -> str:
    lost = "" if tenths(stop.lost_energy_mwh) == UNKNOWN else f", losing {tenths(stop.lost_energy_mwh)} MWh"
    return (
        f"{words(stop.iec_category)} from {stop.since} for {tenths(stop.duration_h)} h{' so far' * stop.is_open}{lost}."
        + " It is probably ice." * (stop.is_probably_ice is True)
    )
