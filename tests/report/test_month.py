import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from support import ROOT, browser_page, hashes, uptower

pytestmark = pytest.mark.slow


def figures_in(book):
    sheet = pd.read_excel(book, engine="calamine", header=None)
    return sheet.dropna(subset=1).set_index(0)


def test_the_owners_report_prints_on_a_few_pages_and_its_workbook_has_the_tables_sums(published, tmp_path):
    version = published("demo")
    page_file, book = uptower(
        "report", version.path.parents[1], "--month", "2024-11", "--out", tmp_path / "owner.html"
    ).stdout.splitlines()
    months, budget = (
        version.table(name).astype({"month": str}).query("month == '2024-11-01'")
        for name in ("turbine_months", "budget_months")
    )
    found = figures_in(book)
    assert list(found.loc["Production (MWh)", [1, 2]]) == pytest.approx(
        [months["energy_mwh"].sum(), (budget["budget_mwh"] * budget["coverage"]).sum()]
    )
    metered = version.table("meter_months").astype({"month": str}).query("month == '2024-11-01'")
    assert found.loc["Revenue GBP", 1] == pytest.approx(metered["revenue"].item())
    with browser_page() as (page, problems):
        page.goto(Path(page_file).as_uri())
        page.wait_for_selector("body[data-drawn-at]")
        assert "Risks ahead" not in page.inner_text("main")  # they are those of a month later
        assert "Simulated data" in page.inner_text("header")
        assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 4
    assert problems == []


def test_a_version_of_the_first_release_gives_a_report_of_what_it_holds(tmp_path):
    farm = shutil.copytree(ROOT / "tests" / "versions" / "format_1", tmp_path / "farm")
    before, (page, book) = hashes(farm / "outputs"), uptower("report", farm, "--month", "2023-10").stdout.splitlines()
    months = pd.read_parquet(farm / "outputs" / "v0001" / "tables" / "turbine_months.parquet").astype({"month": str})
    assert figures_in(book).loc["Downtime (h)", 1] == pytest.approx(
        months.query("month == '2023-10-01'")["down_h"].sum()
    )
    assert "of this month&#39;s turbine-hours" in Path(page).read_text()
    assert hashes(farm / "outputs") == before
    assert "ends on 5 Nov 2023. Add the rest" in uptower("close", farm, "2023-11", status=2).stderr
    assert "before the month does" in uptower("close", farm, "2023-11", "--unfinished").stderr
    assert "it has from 2023-10 to 2023-11" in uptower("report", farm, "--month", "2024-13", status=2).stderr
