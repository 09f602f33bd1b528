import re
import shutil

import pandas as pd
import pytest

from support import browser_page, uptower, write_farm
from uptower.analyses.registry import ANALYSES
from uptower.report.build import write_report
from uptower.versions import Version, list_versions

pytestmark = pytest.mark.slow
HOSTILE = "<b>T/1 #%&</b>"
RIGHT_EDGE = "(parts) => Math.max(0, ...parts.map((part) => part.getBoundingClientRect().right))"
MARKS = "(charts) => charts.map((chart) => chart.querySelectorAll('.role-mark > *').length)"


@pytest.fixture(scope="module")
def log_only(tmp_path_factory):
    starts = pd.date_range("2023-01-03", periods=12, freq="9D")
    log = {
        "turbine": HOSTILE,
        "started_at": starts,
        "ended_at": starts + pd.Timedelta(hours=5),
        "message": "</script>Trip",
    }
    events, turbines = pd.DataFrame(log).assign(iec_category="forced_outage"), pd.DataFrame({"turbine": ["A", HOSTILE]})
    folder = write_farm(tmp_path_factory.mktemp("log"), events=events, turbines=turbines)
    uptower("run", folder)
    return list_versions(folder)[0]


def settle(page, address):
    page.wait_for_function("(start) => document.body.dataset.drawnAt?.startsWith(start)", arg=address)


def assert_sound(page, width):
    page.evaluate("document.querySelectorAll('details').forEach((fold) => { fold.open = true; })")
    assert page.locator(".sheet:visible").count() == 1
    assert 0 not in page.locator("figure:visible .chart").evaluate_all(MARKS)
    assert not re.search(
        r"\b(nan|NaN|NaT|None|undefined|null|inf)\b|could not be drawn|did not converge", page.inner_text("body")
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator(".scroll:visible").evaluate_all(
        "(boxes) => boxes.every((box) => box.scrollHeight <= box.clientHeight + 20)"
    )
    if width < 640:
        page.wait_for_function(
            "[...document.querySelectorAll('.scroll')].every((box) => box.scrollWidth <= box.clientWidth)"
        )
    assert (
        not re.search(r"_temp_c|signal[ _]trend", page.inner_text(".sheet:visible"), re.IGNORECASE)
        or "#data" in page.url
    )


@pytest.mark.parametrize(("width", "by_keyboard"), [(1280, True), (390, False)])
@pytest.mark.parametrize(
    "farm", ["demo", *(pytest.param(name, marks=pytest.mark.long) for name in ("kelmarsh", "log_only"))]
)
def test_every_page_opens_offline_and_draws_every_chart(published, request, farm, width, by_keyboard):
    version = request.getfixturevalue(farm) if farm == "log_only" else published(farm)
    with browser_page(width) as (page, problems):

        def follow(selector, address):
            link = page.locator(selector).first
            link.press("Enter") if by_keyboard else link.click()
            settle(page, address)
            assert_sound(page, width)

        page.goto(version.report.as_uri())
        titles = page.locator("nav .page-link").all_inner_texts()
        assert ("Strategy" in titles) == (farm in ("demo", "kelmarsh"))
        assert page.locator("nav .page-link").evaluate_all(RIGHT_EDGE) <= width
        for name in map(str.lower, reversed(titles)):
            follow(f"nav a[href='#{name}']", f"#{name}")
            assert page.locator(f".sheet[data-page={name}] h2:visible").count() > 0
        if width < 600:
            assert page.locator("#week-plan td").evaluate_all(RIGHT_EDGE) <= width
        last = version.table("turbines")["turbine"].max()
        follow(f".map a:has(span:text-is('{last}'))", "#turbines/")
        assert page.input_value("select.picker") == last
        follow("nav a[href='#energy']", "#energy")
        follow("#stops a[href^='#stop/']", "#stop/")
        longest = version.table("downtime_catalogue").nlargest(1, "duration_h").iloc[0]
        assert f"{longest['duration_h']:,.1f} h" in page.inner_text("#one-stop .finding")
        assert longest["message"] in page.inner_text("#one-stop .log")
        follow("#one-stop a.turbine", "#turbines/")
        assert page.input_value("select.picker") == longest["turbine"]
        follow("nav a[href='#data']", "#data")
        page.click("a[href='data_quality/index.html']")
        assert "Every turbine is in the list" in page.inner_text("main")
    assert problems == []


def figures(page):
    return {
        figure.locator("dt").inner_text(): figure.locator("dd").first.inner_text()
        for figure in page.locator(".figures > div:visible").all()
    }


def test_a_periods_figures_are_the_tables_sums(published):
    version = published("demo")
    months, days = version.table("turbine_months"), version.table("farm_days").sort_values("day")
    assert days["energy_mwh"].sum() == pytest.approx(months["energy_mwh"].sum())
    assert days["budget_mwh"].sum() == pytest.approx(version.table("budget_months").eval("budget_mwh * coverage").sum())
    with browser_page() as (page, problems):
        page.goto(version.report.as_uri())
        assert figures(page)["Production"] == f"{days['energy_mwh'][-30:].sum():,.0f} MWh"
        page.click("nav a[href='#energy']")
        for period in ("2023", "2024-11"):
            page.select_option("select.period", period)
            settle(page, f"#energy/{period}")
            assert_sound(page, 1280)
            sums, shown = (
                months[months["month"].astype(str).str.startswith(period)].sum(numeric_only=True),
                figures(page),
            )
            assert shown["Production"] == f"{sums['energy_mwh']:,.0f} MWh"
            assert shown["Operational availability"] == f"{1 - sums['down_h'] / sums['observed_h']:.1%}"
            assert f"stood still for {sums['down_h']:,.0f} hours" in page.inner_text("main")
        page.locator("#stops .chart .role-mark > path").first.click(force=True)
        settle(page, "#stop/")
        assert page.locator("#one-stop .chart").evaluate_all(MARKS)[0] > 20
    assert problems == []


def test_demo_has_every_analysis_and_its_report_sorts_downloads_and_picks(published):
    version = published("demo")
    statuses = {name: analysis["status"] for name, analysis in version.manifest["analyses"].items()}
    assert statuses == dict.fromkeys(ANALYSES, "done")
    with browser_page() as (page, problems):
        page.goto(version.report.as_uri())
        page.click("#work-list th:has-text('Job') button")
        jobs = page.locator("#work-list tbody td:nth-child(2)").all_inner_texts()
        assert jobs == sorted(version.table("work_list")["job"])
        with page.expect_download() as download:
            page.click("#work-list button.download")
        assert list(pd.read_csv(download.value.path())["Job"]) == jobs
        page.click("nav a[href='#turbines']")
        page.select_option("select.picker", "R2-T07")
        settle(page, "#turbines/R2-T07")
        assert page.inner_text("#turbine .finding").startswith("R2-T07 ")
        for turbine in set(version.table("work_list").query("is_urgent")["turbine"]):
            page.select_option("select.picker", turbine)
            settle(page, f"#turbines/{turbine}")
            assert page.inner_text("#turbine .finding").startswith(f"{turbine} ")
    assert problems == []


def test_a_section_that_cannot_be_drawn_says_so_and_spares_the_others(published, tmp_path):
    worked = published("worked")
    version = Version(shutil.copytree(worked.path, tmp_path / "v0001"))
    version.table("failure_rates")[["definition"]].to_parquet(version.table_path("failure_rates"))
    findings = [section.finding for section in write_report(version, None, worked.path.parents[1] / ".uptower")]
    assert sum("could not be drawn" in finding for finding in findings) == 1
    assert "There were 10 stops" in " ".join(findings)


def test_an_address_keeps_its_meaning_and_an_unknown_one_says_so(published):
    report = published("demo").report.as_uri()
    with browser_page() as (page, problems):

        def title_at(address):
            page.goto(report + address)
            settle(page, address)
            return page.locator(".sheet:visible h2:visible").first.inner_text().removesuffix(" simulated")

        titles = {"#energy/2024-10": "October 2024", "#energy/2022-Q3": "Q3 2022", "#turbines/r1-t01": "R1-T01"}
        titles |= dict.fromkeys(
            ["#stop/99999", "#energy/2031", "#turbines/T99", "#nothing", "#stop/R1-T01/1999-01-01"], "No such page"
        )
        assert {address: title_at(address) for address in titles} == titles
        title_at("#energy/2024-11")
        page.click("nav .contents a:text-is('Availability contracts')")
        settle(page, "#energy/2024-11/contracts")
        assert "up to 30 Nov 2024" in page.inner_text("#contracts .finding")

        link = page.locator("#stops a[href^='#stop/']").nth(3)
        link.focus()
        top, address = page.evaluate("scrollY"), link.get_attribute("href")
        link.press("Enter")
        settle(page, address)
        page.go_back()
        settle(page, "#energy/2024-11")
        assert page.evaluate("[scrollY, document.activeElement.hash]") == [top, address]
    assert problems == []


def test_a_list_that_is_cut_says_so_and_downloads_whole_in_the_units_and_the_zone_that_it_shows(published):
    version = published("demo")
    stops = version.table("downtime_catalogue")
    with browser_page() as (page, _):
        page.goto(f"{version.report.as_uri()}#energy")
        settle(page, "#energy")
        figure = page.locator("figure.table", has_text="The stops that lost most")
        assert f"The first 10 of {len(stops):,}" in figure.inner_text()
        with page.expect_download() as download:
            figure.locator("button.download").click()
        whole = pd.read_csv(download.value.path(), parse_dates=[1])
        local = stops["started_at"].dt.tz_convert("Europe/London").dt.tz_localize(None)
        assert sorted(whole["From (Europe/London)"]) == sorted(local)
        cell = page.locator("figure.table", has_text="From rising signals").locator("tbody td.n").first
        assert float(cell.get_attribute("data-value")) == pytest.approx(float(cell.text_content()), abs=0.5)
        tasks = page.locator("figure.table", has_text="Corrective tasks").locator("tbody td:last-child")
        assert (
            float(tasks.first.get_attribute("data-value")) == version.table("work_by_assembly")["material_cost"].max()
        )
