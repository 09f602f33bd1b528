"""Lays caps and shortfalls of known cost on Kelmarsh's real SCADA, with no set-point, and sees how much is found.

Usage: python benchmarks/laid_losses.py KELMARSH_FOLDER [SEED]
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import yaml
from scipy.stats import norm

from markdown_tables import listed, print_table
from warehouse import build

TURBINES = ("Kelmarsh 2", "Kelmarsh 3", "Kelmarsh 6")
RATED_KW = 2050
YEAR = pd.Timestamp("2020-01-01")
CONTROL_NOISE_KW = 4
# Within ten minutes, a free turbine's power swings by about this share of its mean.
GUSTS = 0.2


@dataclass(frozen=True)
class Laid:
    """`kind` is `cap`, `gusty cap` or `shortfall`. Each span is a first day of the year and a length in days."""

    name: str
    kind: str
    share: float
    turbines: tuple[str, ...]
    spans: tuple[tuple[float, float], ...]

    def covers(self, turbine: pd.Series, time: pd.Series) -> pd.Series:
        days = (time - YEAR) / pd.Timedelta(days=1)
        return turbine.isin(self.turbines) & np.any([days.between(at, at + n, "left") for at, n in self.spans], axis=0)

    def lay(self, power: pd.Series, chance: np.random.Generator) -> pd.Series:
        if self.kind == "shortfall":
            return power.where(power <= 0, power * (1 - self.share))
        cap = self.share * RATED_KW + chance.normal(0, CONTROL_NOISE_KW, len(power))
        if self.kind == "cap":
            return power.clip(upper=cap)
        swing = np.minimum(GUSTS * power.abs(), np.abs(RATED_KW - power) / 2) + 1
        above = (power - cap) / swing
        return power - swing * (norm.pdf(above) + above * norm.cdf(above))


def trials(chance: np.random.Generator) -> Iterator[list[Laid]]:
    """Each list is laid on one copy of the farm."""
    for kind in ("cap", "gusty cap"):
        for share in (0.33, 0.6, 0.8):
            first, second, third = chance.permutation([10, 130, 250]) + chance.integers(0, 40, 3)
            hours = tuple((third + 5 * n + chance.random(), chance.uniform(4, 24) / 24) for n in range(12))
            yield [
                Laid("one turbine, 30 days", kind, share, (chance.choice(TURBINES),), ((first, 30),)),
                Laid("all turbines, 30 days", kind, share, TURBINES, ((second, 30),)),
                Laid("all turbines, 12 spells of 4 to 24 h", kind, share, TURBINES, hours),
            ]
    for first in range(0, 120, 20):
        order, start = chance.permutation(TURBINES), first + chance.integers(0, 20)
        yield [Laid("one turbine, 61 days", "shortfall", 0.1, (order[n],), ((start + 180 * n, 61),)) for n in (0, 1)]


def real_scada(folder: Path) -> pd.DataFrame:
    names = {"date": "time", "power": "power_kw", "wind speed": "wind_speed_ms"}
    return pd.concat(
        [
            pd.read_excel(folder / "scada" / f"kelmarsh_0{name[-1]}.xlsx", engine="calamine")
            .rename(columns=names)[list(names.values())]
            .assign(turbine=name, time=lambda frame: pd.to_datetime(frame["time"]))
            for name in TURBINES
        ],
        ignore_index=True,
    )


def write_farm(real: Path, folder: Path, scada: pd.DataFrame) -> Path:
    sources = yaml.safe_load((real / "farm.yml").read_text())["sources"]
    sources = {
        "turbines": [sources["turbines"][0] | {"path": str(real / sources["turbines"][0]["path"])}],
        "events": [{"path": str(real / "status" / "Status_Kelmarsh_[236]_2020*.csv"), "format": "greenbyte"}],
        "scada": [{"path": "scada.parquet"}],
    }
    scada.to_parquet(folder / "scada.parquet")
    (folder / "farm.yml").write_text(yaml.safe_dump({"name": "Kelmarsh", "timezone": "UTC", "sources": sources}))
    return folder


def score(real: Path, scada: pd.DataFrame, laid: list[Laid], folder: Path, chance: np.random.Generator) -> pd.DataFrame:
    """What each loss cost, and what was found in and around its spans."""
    power = scada["power_kw"].copy()
    for loss in laid:
        is_laid = loss.covers(scada["turbine"], scada["time"])
        power[is_laid] = loss.lay(power[is_laid], chance)
    inputs = build(write_farm(real, folder, scada.assign(power_kw=power)), folder / "work", "running_losses")
    found = inputs.frame("select * from running_losses")
    inputs.connection.close()
    rows = []
    for loss in laid:
        first, last = (YEAR + pd.Timedelta(days=day) for day in (loss.spans[0][0], sum(loss.spans[-1])))
        matching = found[
            found["turbine"].isin(loss.turbines) & (found["started_at"] < last) & (found["ended_at"] > first)
        ]
        found = found.drop(matching.index)
        by_kind = matching.groupby("loss")["lost_energy_mwh"].sum()
        true_mwh = (scada["power_kw"] - power)[loss.covers(scada["turbine"], scada["time"])].sum() / 6000
        rows.append(
            {"kind": loss.kind, "share": loss.share, "where": loss.name, "from": first.date(), "true_mwh": true_mwh}
            | {"found": by_kind.sum() / true_mwh, "mostly_as": by_kind.idxmax() if len(matching) else None}
        )
    return pd.DataFrame(rows).assign(elsewhere_mwh=found["lost_energy_mwh"].sum())


def main(real: Path, seed: int) -> None:
    chance, scada = np.random.default_rng(seed), real_scada(real)
    with TemporaryDirectory() as folder:
        scores = pd.concat(score(real, scada, laid, Path(folder), chance) for laid in trials(chance))
    caps = scores[scores["kind"] != "shortfall"]
    found = caps.groupby(["where", "share"], sort=False)["found"].agg(lambda shares: listed(shares, ".2f")).unstack()
    print_table(["Cap, of rated power", *(f"{share:.0%}" for share in found)], found.itertuples())
    print(scores.round(2).to_string(index=False))


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), int(sys.argv[2]) if len(sys.argv) > 2 else 0)
