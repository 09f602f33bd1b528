"""What `uptower simulate` and `uptower demo` do."""

import shutil
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from uptower.errors import SettingsError
from uptower.simulation import Study, load_scenarios, run_study, simulate
from uptower.simulation.exports.site import write_exports
from uptower.simulation.plan import length_h
from uptower.support.resources import PACKAGE
from uptower.support.workdir import Progress

DEMO = PACKAGE / "simulation" / "scenarios" / "demo.yml"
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


def _summary(study: Study) -> str:
    def lines(table: pd.DataFrame, value: str) -> str:
        table = table.copy()
        for column in (value, "low", "high"):
            table[column] = [
                ""
                if pd.isna(x)
                else f"{100 * x:z.2f}%"
                if name.startswith("availability")
                else f"{x:z,.{0 if abs(x) >= 100 else 2}f}"
                for name, x in zip(table["measure"], table[column], strict=True)
            ]
        return str(table.to_string(index=False))

    first = study.totals["scenario"].iloc[0]
    totals = study.totals[study.totals["scenario"] == first].drop(columns="scenario")
    text = f"Simulated: {first}. Nine in ten replications lie from low to high.\n\n{lines(totals, 'mean')}"
    if len(study.comparison):
        compared = study.totals.merge(study.comparison, on=["scenario", "measure"], suffixes=("_own", ""))
        compared = compared.loc[compared["measure"].isin(_HEADLINES), list(study.comparison)]
        text += f"\n\nMean differences from {first}, with 90% intervals.\n\n{lines(compared, 'difference')}"
    return text


def prepare_demo(folder: Path, progress: Progress) -> None:
    """Exports appear whole or not at all, and an earlier demo's are used again."""
    if (folder / "truth.json").exists() and (folder / "farm.yml").exists():
        return
    if folder.exists() and (not folder.is_dir() or any(folder.iterdir())):
        raise SettingsError(f"{folder}: is not empty, and nothing is overwritten. Name a new folder for the demo.")
    progress("Simulating an offshore farm")
    scenario = load_scenarios(DEMO)[0].scenario
    partial = folder.resolve().with_name(f".{folder.resolve().name}.partial")
    shutil.rmtree(partial, ignore_errors=True)
    # The history runs on, so that some faults are still developing where the exports end.
    write_exports(
        simulate(scenario.model_copy(update={"years": scenario.years + 0.25})), partial, until_h=length_h(scenario)
    )
    folder.mkdir(exist_ok=True)
    for path in sorted(partial.iterdir(), key=lambda path: path.name == "truth.json"):
        path.rename(folder / path.name)
    partial.rmdir()
