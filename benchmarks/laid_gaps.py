"""Lays markers, frozen feeds, zero fill, spikes and blank rows on real SCADA, and compares with those rows left out.

Usage: python benchmarks/laid_gaps.py FARM_FOLDER...
"""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import yaml

from markdown_tables import print_table
from uptower.support.conventions import NO_MEASUREMENTS
from uptower.support.sql import Connection
from warehouse import build

BLANK = "blank_readings"
KINDS = (*NO_MEASUREMENTS, BLANK)
MARKERS = (-99.99, -99, 6553.5, 9999)
SIGNALS = ["power_kw", "wind_speed_ms", "ambient_temp_c", "wind_direction_deg", "pitch_deg"]
SPANS_OF_EACH_KIND, LONGEST_SPAN_ROWS = 6, 432
LEAST_ROWS = {"frozen_scada": 6, "zero_fill": 6}


def lay_gaps(
    scada: pd.DataFrame, rated_kw: float, chance: np.random.Generator, spans_of_each_kind: int, longest_rows: int
) -> tuple[pd.DataFrame, pd.Series]:
    """The damaged rows, and for each row the kind that was laid on it, if any. `scada` is in order of turbine and time."""
    laid, kinds = scada.copy(), pd.Series(None, scada.index, object)
    signals = [name for name in SIGNALS if name in scada and scada[name].notna().any()]
    for _, own in scada.groupby("turbine"):
        # Zeros with no temperature among them may be a stop, so they are no gap.
        wanted = [kind for kind in KINDS if kind != "zero_fill" or "ambient_temp_c" in signals] * spans_of_each_kind
        for kind, rows in _spans(own, wanted, rated_kw, chance, longest_rows):
            kinds[rows] = kind
            for name, value in _written(kind, own.loc[rows[0], signals], rated_kw, chance).items():
                laid.loc[rows, name] = value
    return laid, kinds


def _spans(
    own: pd.DataFrame, kinds: list[str], rated_kw: float, chance: np.random.Generator, longest_rows: int
) -> Iterator[tuple[str, pd.Index]]:
    """Each lies in its own part of the turbine's rows. A feed freezes at a moment when the turbine produces."""
    for kind, part in zip(chance.permutation(kinds), np.array_split(np.arange(len(own)), len(kinds)), strict=True):
        length = (
            1
            if kind == "power_spike"
            else round(np.exp(chance.uniform(np.log(LEAST_ROWS.get(kind, 3)), np.log(longest_rows))))
        )
        starts = part[: -length - 1]
        if kind == "frozen_scada":
            starts = starts[
                (own["power_kw"].iloc[starts] > 0.05 * rated_kw) & own["wind_speed_ms"].iloc[starts].notna()
            ]
        if len(starts):
            yield str(kind), own.index[(first := chance.choice(starts)) : first + length]


def _written(kind: str, first: pd.Series, rated_kw: float, chance: np.random.Generator) -> dict[str, float]:
    if kind == "missing_marker":
        return dict.fromkeys(["power_kw", "wind_speed_ms"][: chance.integers(1, 3)], chance.choice(MARKERS))
    if kind == "power_spike":
        return {"power_kw": round(rated_kw * chance.choice([1.25, 2, 30]) * chance.uniform(1, 1.1), 1)}
    return dict(first) if kind == "frozen_scada" else dict.fromkeys(first.index, 0 if kind == "zero_fill" else np.nan)


def totals(connection: Connection) -> pd.DataFrame:
    query = "select turbine, sum(energy_mwh) as energy_mwh, sum(down_h) as down_h from turbine_months group by all order by 1"
    return connection.sql(query).df().set_index("turbine")


def unnamed_rows(connection: Connection, scada: pd.DataFrame, kinds: pd.Series) -> int:
    """The laid rows that no doubt of their kind covers."""
    connection.register("laid", scada[["turbine", "time"]].assign(kind=kinds).dropna())
    query = """
        select count(*) from laid semi join (from turbines where observed_from is not null) using (turbine)
        anti join doubts on laid.turbine = doubts.turbine and laid.kind = doubts.kind and time >= started_at and time < ended_at"""
    return int(connection.sql(query).fetchall()[0][0])


def _built(folder: Path, scada: pd.DataFrame, others: dict[str, pd.DataFrame], zone: str) -> Connection:
    folder.mkdir()
    tables = {name: frame for name, frame in (others | {"scada": scada}).items() if len(frame)}
    for name, frame in tables.items():
        frame.dropna(axis=1, how="all").to_parquet(folder / f"{name}.parquet")
    sources = {name: [{"path": f"{name}.parquet", "timezone": "UTC"}] for name in tables}
    (folder / "farm.yml").write_text(yaml.safe_dump({"timezone": zone, "sources": sources}))
    return build(folder, folder, "turbine_months", "doubts", "turbines").connection


def trial(farm: Path, scratch: Path) -> list[object]:
    untouched = build(farm, scratch / "untouched", "turbines")
    frame, zone = untouched.frame, untouched.settings.timezone
    ((rows, taken),) = frame(
        f"select count(*), count(*) filter (fault in {NO_MEASUREMENTS}) from raw.scada_rows"
    ).to_numpy()
    scada = frame(f"select turbine, time, {', '.join(SIGNALS)} from raw.scada order by turbine, time")
    others = {
        "turbines": frame("select turbine, rated_power_kw, commissioned_on from raw.turbines"),
        "events": frame("select turbine, started_at, ended_at, code, message, is_stop, iec_category from raw.events"),
    }
    untouched.connection.close()
    rated_kw = others["turbines"]["rated_power_kw"].max()
    laid, kinds = lay_gaps(scada, rated_kw, np.random.default_rng(1), SPANS_OF_EACH_KIND, LONGEST_SPAN_ROWS)
    with _built(scratch / "left_out", scada[kinds.isna()], others, zone) as connection:
        expected = totals(connection)
    with _built(scratch / "laid", laid, others, zone) as connection:
        errors, unnamed = abs(totals(connection) / expected - 1).max(), unnamed_rows(connection, scada, kinds)
    spans = (kinds.notna() & (kinds != kinds.shift())).sum()
    return [
        farm.name,
        f"{taken:,} of {rows:,}",
        f"{spans} spans, {kinds.count():,} rows",
        *(f"{errors[name]:.3%}" for name in ("energy_mwh", "down_h")),
        unnamed,
    ]


def main(farms: list[Path]) -> None:
    with TemporaryDirectory() as scratch:
        rows = [trial(farm.absolute(), Path(scratch) / farm.name) for farm in farms]
    header = [
        "Farm",
        "Untouched rows taken",
        "Laid",
        "Worst turbine's energy",
        "Its down hours",
        "Laid rows with no doubt",
    ]
    print_table(header, rows)


if __name__ == "__main__":
    main(list(map(Path, sys.argv[1:])))
