import re

import pytest

from support import browser_page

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
        assert page.evaluate("document.documentElement.scrollWidth") <= width

        page.click("a[href='data_quality/index.html']")
        assert "Every turbine is in the list" in page.inner_text("main")
    assert problems == []
