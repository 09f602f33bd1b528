import re
import shutil

import pandas as pd
import pytest

from support import browser_page
from uptower.analyses.registry import ANALYSES
from uptower.report.build import write_report
from uptower.versions import Version

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("width", [1280, 390])
@pytest.mark.parametrize("farm", ["worked", "kelmarsh", "demo"])
def test_report_and_data_docs_load_offline_and_draw_every_chart(published, farm, width):
    version = published(farm)
    with browser_page(width) as (page, problems):
        page.goto(version.report.as_uri())
        page.wait_for_selector("body[data-drawn-at]")
        page.evaluate("document.querySelectorAll('details').forEach((fold) => { fold.open = true; })")
        marks = page.evaluate(
            "[...document.querySelectorAll('.chart')].map((chart) => chart.querySelectorAll('.role-mark > *').length)"
        )
        assert len(marks) >= 4
        assert min(marks) > 0
        assert not re.search(r"\b(nan|NaN|NaT|None|undefined|null|inf)\b", page.inner_text("body"))
        assert "could not be drawn" not in page.inner_text("main")
        assert page.evaluate("document.documentElement.scrollWidth") <= width

        page.click("a[href='data_quality/index.html']")
        assert "Every turbine is in the list" in page.inner_text("main")
    assert problems == []


def test_demo_has_every_analysis_and_its_report_sorts_downloads_and_picks(published):
    version = published("demo")
    assert {name: analysis["status"] for name, analysis in version.manifest["analyses"].items()} == dict.fromkeys(
        ANALYSES, "done"
    )
    with browser_page() as (page, problems):
        page.goto(version.report.as_uri())
        assert "did not converge" not in page.inner_text("main")
        page.click("#work-list th:has-text('Turbine') button")
        turbines = page.locator("#work-list tbody td:nth-child(2)").all_inner_texts()
        assert turbines == sorted(version.table("work_list")["turbine"])
        with page.expect_download() as download:
            page.click("#work-list button.download")
        assert list(pd.read_csv(download.value.path())["Turbine"]) == turbines
        page.select_option("select.picker", "R2-T07")
        assert {row.get_attribute("data-turbine") for row in page.locator("#turbines tbody tr:visible").all()} == {
            "R2-T07"
        }
    assert problems == []


def test_a_section_that_cannot_be_drawn_says_so_and_spares_the_others(published, tmp_path):
    worked = published("worked")
    version = Version(shutil.copytree(worked.path, tmp_path / "v0001"))
    version.table("time_allocation")[["turbine"]].to_parquet(version.table_path("time_allocation"))
    findings = [section.finding for section in write_report(version, None, worked.path.parents[1] / ".uptower")]
    assert sum("could not be drawn" in finding for finding in findings) == 1
    assert "There were 10 stops" in " ".join(findings)
