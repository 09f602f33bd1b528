"""Scores the bundled assembly rules on a maker's alarm texts, against the publisher's own part for each.

Usage: python benchmarks/alarm_texts.py fuhrlaender_fl2500.csv
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from warehouse import build

PARTS = {
    "Converter": "frequency_converter",
    "Generator": "generator",
    "Pitch": "pitch_system",
    "Gearbox": "gearbox",
    "Main Bearing": "main_bearing",
    "Transformer": "transformer",
    "Yaw": "yaw_system",
}


def write_as_log(texts: pd.Series, folder: Path) -> Path:
    days = pd.date_range("2020", periods=len(texts))
    log = {"turbine": "A", "started_at": days, "ended_at": days + pd.Timedelta(hours=1), "message": texts}
    pd.DataFrame(log).assign(iec_category="forced_outage").to_csv(folder / "events.csv", index=False)
    (folder / "turbines.csv").write_text("turbine\nA\n")
    (folder / "farm.yml").write_text(
        "timezone: UTC\nsources: {turbines: [{path: turbines.csv}], events: [{path: events.csv}]}"
    )
    return folder


def judged(alarms: pd.DataFrame, found: dict[str, str]) -> pd.DataFrame:
    ours = alarms["alarm_desc"].str.strip().map(found)
    return alarms.assign(ours=ours, part=alarms["alarm_subsystem"].map(PARTS)).eval("is_right = ours == part")


def main(path: Path) -> None:
    alarms = pd.read_csv(path)
    with TemporaryDirectory() as folder:
        inputs = build(write_as_log(alarms["alarm_desc"], Path(folder)), Path(folder), "text_assemblies")
        alarms = judged(alarms, dict(inputs.frame("select wording, assembly from text_assemblies").to_numpy()))
    main_parts = alarms.dropna(subset="part")
    print(main_parts.groupby("part")["is_right"].agg(["sum", "size"]))
    print(f"right: {main_parts['is_right'].mean():.0%}; of all texts, {alarms['ours'].isna().mean():.0%} match no rule")
    print(main_parts.query("not is_right")[["alarm_desc", "part", "ours"]].to_string(index=False))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
