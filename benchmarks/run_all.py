"""Runs every benchmark in the order of docs/validation.md, and prints its tables. It takes about three hours.

Usage: python benchmarks/run_all.py [NAME...]

Public data is read from ../shared/data, and a benchmark whose data is missing is skipped. Each gets a temporary folder.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).absolute().parent
DATA = HERE.parents[1] / "shared" / "data"
NEW_FOLDER = "NEW_FOLDER"
BENCHMARKS: dict[str, list[str | Path]] = {
    "laid_losses": [DATA / "kelmarsh", "1"],
    "laid_gaps": [DATA / "kelmarsh", DATA / "la_haute_borne"],
    "laid_reasons": [DATA / "la_haute_borne", "1"],
    "laid_changes": [DATA / "la_haute_borne", "4"],
    "futile_fixes": [],
    "alarm_texts": [DATA / "alarms" / "fuhrlaender_fl2500.csv"],
    "inferred_stops": [DATA / "kelmarsh", NEW_FOLDER],
    "reference_case": [DATA / "metocean" / "north_sea_2010_2019.csv"],
    "simulator_speed": [],
    "hazard_calibration": [],
    "hazard_backtest": [DATA / "kelmarsh", "2020-01-01"],
    "laid_ramps": [DATA / "edp", "100", "101", "102"],
    "diagnostics_agents": [],
    "life_paths": [DATA / "degradation"],
    "night_shift_truth": [],
    "work_list_value": [],
    "log_replay": [DATA / "kelmarsh"],
    "week_plan_speed": [],
    "week_plan_weather": [],
    "year_ahead_truth": [],
    "year_ahead_backtest": [DATA / "kelmarsh"],
    "year_ahead_speed": [],
    "scale": [NEW_FOLDER],
    "many_stops": [NEW_FOLDER],
    "against_release": [NEW_FOLDER],
    "sqlite_held_open": [NEW_FOLDER],
    "fleet_speed": [NEW_FOLDER],
    "hazard_speed": [],
    "diagnostics_speed": [NEW_FOLDER],
    "night_shift_speed": [],
    "padded_export": [NEW_FOLDER],
    "database_memory": [NEW_FOLDER],
    "crack_speed": [],
    "report_size": [NEW_FOLDER],
}


def has_failed(name: str) -> bool:
    print(f"\n## {name}\n", flush=True)
    if missing := [argument for argument in BENCHMARKS[name] if isinstance(argument, Path) and not argument.exists()]:
        print(f"Skipped: there is no {missing[0]}. docs/contributing.md says where to get it.")
        return False
    with TemporaryDirectory() as folder:
        arguments = [Path(folder) / name if argument == NEW_FOLDER else argument for argument in BENCHMARKS[name]]
        return subprocess.run([sys.executable, HERE / f"{name}.py", *arguments]).returncode != 0


def main(names: list[str]) -> None:
    if unknown := set(names) - BENCHMARKS.keys():
        sys.exit(f"There is no benchmark {', '.join(sorted(unknown))}. There are: {', '.join(BENCHMARKS)}.")
    if failed := list(filter(has_failed, names or BENCHMARKS)):
        sys.exit(f"Failed: {', '.join(failed)}")


if __name__ == "__main__":
    main(sys.argv[1:])
