"""What `uptower simulate` writes and prints."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from uptower.simulation import Study, load_scenarios, run_study, simulate
from uptower.simulation.exports.site import write_exports
from uptower.support.workdir import Progress

_HEADLINES = ["availability_time", "availability_energy", "lost_energy_mwh_per_year", "cost_total_per_year"]


def study_text(
    paths: Sequence[Path], out: Path | None, exports: Path | None, is_clean: bool, progress: Progress
) -> str:
    cases = [case for path in paths for case in load_scenarios(path)]
    if exports:
        progress(f"Writing the exports of {cases[0].scenario.name} to {exports}")
        write_exports(simulate(cases[0].scenario, 0, cases[0].record), exports, is_clean=is_clean)
    study = run_study(cases, progress)
    if out:
        out.mkdir(parents=True, exist_ok=True)
        for name, table in vars(study).items():
            table.to_csv(out / f"simulated_{name}.csv", index=False)
    return _summary(study)


def _shown(measure: str, value: float) -> str:
    if pd.isna(value):
        return ""
    if measure.startswith("availability"):
        return f"{100 * value:z.2f}%"
    return f"{value:z,.0f}" if abs(value) >= 100 else f"{value:z,.2f}"


def _lines(table: pd.DataFrame, value: str) -> str:
    shown = {column: list(map(_shown, table["measure"], table[column])) for column in (value, "low", "high")}
    return str(table.assign(**shown).to_string(index=False))


def _summary(study: Study) -> str:
    first = study.totals["scenario"].iloc[0]
    totals = study.totals[study.totals["scenario"] == first].drop(columns="scenario")
    text = f"Simulated: {first}. Nine in ten replications lie from low to high.\n\n{_lines(totals, 'mean')}"
    if len(study.comparison):
        compared = study.totals.merge(study.comparison, on=["scenario", "measure"], suffixes=("_total", ""))
        compared = compared.loc[compared["measure"].isin(_HEADLINES), list(study.comparison)]
        text += f"\n\nMean differences from {first}, with 90% intervals.\n\n{_lines(compared, 'difference')}"
    return text
