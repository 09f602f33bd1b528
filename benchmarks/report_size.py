"""Runs every analysis on 100 simulated turbines for 4.5 years, and gives the report's size and each page's time to open.

Usage: python benchmarks/report_size.py NEW_FOLDER
"""

import shutil
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from uptower.report.build import PAGES
from uptower.simulation import Scenario, load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.simulation.exports.site import write_exports
from uptower.simulation.loading import merged
from uptower.versions import list_versions

LARGER = {"years": 4.5, "site": {"turbines": 100}, "day_shift": {"technicians": 45}, "crew_vessels": {"count": 5}}


def main(folder: Path) -> None:
    write_exports(
        simulate(Scenario.model_validate(merged(load_scenarios(DEMO)[0].scenario.model_dump(), LARGER))), folder
    )
    subprocess.run([sys.executable, "-m", "uptower_pipeline", "run", folder], check=True)
    report = list_versions(folder)[-1].report
    print(f"{report.stat().st_size / 1e6:.1f} MB")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for name in PAGES:
            page, started = browser.new_page(), time.perf_counter()
            page.goto(f"{report.as_uri()}#{name.lower()}")
            page.wait_for_selector("body[data-drawn-at]")
            print(f"{name}: {time.perf_counter() - started:.1f} s from a new tab to its last chart")
            page.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute())
