"""The exports of the demo's simulated farm."""

import shutil
from pathlib import Path

from uptower.errors import SettingsError
from uptower.farm.settings import DECISIONS_FILE
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.exports.site import write_exports
from uptower.simulation.plan import length_h
from uptower.support.resources import PACKAGE
from uptower.support.workdir import Progress

DEMO = PACKAGE / "simulation" / "scenarios" / "demo.yml"
ANSWERS = """\
job,decision,decided_at,until,note,author
R3-T16/gearbox,nothing_found,2024-12-27,,Endoscope and oil sample are clean,Day shift
R1-T02/common_cause,accepted,2024-12-16,2025-03-31,Review after the winter,Site manager
R2-T07/main_bearing,postponed,2024-12-20,2025-01-20,Wait for the vibration specialist,Site manager
"""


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
    (partial / DECISIONS_FILE).write_text(ANSWERS, encoding="utf-8")
    folder.mkdir(exist_ok=True)
    for path in sorted(partial.iterdir(), key=lambda path: path.name == "truth.json"):
        path.rename(folder / path.name)
    partial.rmdir()
