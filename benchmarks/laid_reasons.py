"""Lays shortfalls with a known reason, and icing, on La Haute Borne's SCADA, and sees what is said of them.

Usage: python benchmarks/laid_reasons.py LA_HAUTE_BORNE_FOLDER [SEED]
"""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from laid_farm import READINGS_PER_H, built, real_scada, scaled
from markdown_tables import listed, print_table

SPELL, SPELLS_APART = pd.Timedelta(days=60), pd.Timedelta(days=165)
ROUNDS = 3
"""Each lays one spell on every turbine."""
SHORTFALLS = {
    "Pitch off by 2°, 10% short": (0.1, 2, None),
    "Pitch off by 2°, 5% short": (0.05, 2, None),
    "Pitch off by 2°, and no loss": (0, 2, None),
    "30% short in wind from 165° to 225°": (0.3, 0, (165, 225)),
    "10% short, with no sign": (0.1, 0, None),
}
"""The share lost, the pitch's offset, and the sector."""
ICE_DEPTHS = (0.1, 0.2, 0.3, 0.5)
COLD_C, LEAST_COLD_SPELL_H = 0, 6


def reasons(real: Path, folder: Path, scada: pd.DataFrame, case: str, chance: np.random.Generator) -> Iterator[str]:
    (shortfall, pitch_deg, sector), scada, spells = SHORTFALLS[case], scada.copy(), {}
    for place, turbine in enumerate(chance.permutation(sorted(set(scada["turbine"])))):
        start = spells[turbine] = (
            scada["time"].min() + place * SPELLS_APART + pd.Timedelta(days=chance.integers(20, 100))
        )
        is_laid = (scada["turbine"] == turbine) & scada["time"].between(start, start + SPELL)
        if sector:
            is_laid &= scada["wind_direction_deg"].between(*sector)
        scada.loc[is_laid, "power_kw"] = scaled(scada["power_kw"][is_laid], 1 - shortfall)
        scada.loc[is_laid, "pitch_deg"] += pitch_deg
    with built(real, folder, "running_losses", scada=scada) as inputs:
        found = inputs.frame("from running_losses where loss = 'underperformance' order by lost_energy_mwh desc")
    for turbine, start in spells.items():
        is_match = (found["turbine"] == turbine) & (found["started_at"] < start + SPELL) & (found["ended_at"] > start)
        yield next(iter(found["likely_reason"][is_match]), "not found")
        found = found[~is_match]
    yield from (f"elsewhere: {reason}" for reason in found["likely_reason"])


def in_cold_spell(scada: pd.DataFrame) -> pd.Series:
    is_cold = scada["ambient_temp_c"] <= COLD_C
    spell = (is_cold != is_cold.groupby(scada["turbine"]).shift()).cumsum()
    return is_cold & (is_cold.groupby(spell).transform("size") >= LEAST_COLD_SPELL_H * READINGS_PER_H)


def icing_mwh(real: Path, folder: Path, scada: pd.DataFrame) -> pd.Series:
    with built(real, folder, "energy_losses", scada=scada) as inputs:
        losses = inputs.frame("from energy_losses where loss = 'icing'")
    return losses.groupby("turbine")["lost_energy_mwh"].sum()


def icing_rows(real: Path, folder: Path, scada: pd.DataFrame) -> Iterator[list[str]]:
    untouched, is_laid = icing_mwh(real, folder, scada), in_cold_spell(scada)
    yield ["None", "", f"{untouched.sum():.1f}", "", ""]
    for depth in ICE_DEPTHS:
        power_kw = scada["power_kw"].mask(is_laid, scaled(scada["power_kw"], 1 - depth))
        true_mwh = (scada["power_kw"] - power_kw).groupby(scada["turbine"]).sum() / 1000 / READINGS_PER_H
        found = icing_mwh(real, folder, scada.assign(power_kw=power_kw))
        added = found - untouched
        shares = f"{added.sum() / true_mwh.sum():.2f}", listed(added / true_mwh, ".2f")
        yield [f"{depth:.0%} of the power", f"{true_mwh.sum():.1f}", f"{found.sum():.1f}", *shares]


def untouched_rows(real: Path, folder: Path, scada: pd.DataFrame) -> Iterator[list[object]]:
    """A month counts if it has over a week of readings."""
    for name, rows in (("As it is", scada), ("With no temperature", scada.drop(columns="ambient_temp_c"))):
        with built(real, folder, "energy_balance", "running_losses", scada=rows) as inputs:
            months = inputs.frame("""
                select residual_mwh / potential_mwh as share from energy_balance
                semi join (from turbine_months where observed_h > 168) using (turbine, month)""")
            spells = inputs.frame("from running_losses where loss = 'underperformance'")
        yield [name, f"{months['share'].std():.1%}", listed(spells["likely_reason"]) or "none"]


def main(real: Path, seed: int) -> None:
    scada, chance = real_scada(real).sort_values(["turbine", "time"], ignore_index=True), np.random.default_rng(seed)
    with TemporaryDirectory() as name:
        folder = Path(name)
        print_table(["Untouched", "Spread of the monthly residual", "Shortfalls"], untouched_rows(real, folder, scada))
        header = ["Laid ice", "True MWh", "Found", "Of the truth, beyond the untouched", "By turbine"]
        print_table(header, icing_rows(real, folder, scada))
        said = (
            (case, Counter(one for _ in range(ROUNDS) for one in reasons(real, folder, scada, case, chance)))
            for case in SHORTFALLS
        )
        print_table(
            ["Laid for 60 days", "Reasons given"],
            ([case, listed(f"{key} {n}" for key, n in counts.most_common())] for case, counts in said),
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), int(sys.argv[2]) if len(sys.argv) > 2 else 0)
