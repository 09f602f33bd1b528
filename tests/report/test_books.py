"""One account: the page, the owner's report and the workbook give the figures that the inputs do, for any period."""

import re
from pathlib import Path

import pandas as pd
import pytest

from drawn_farm import GUARANTEE, PER_POINT, ZONE, DrawnFarm
from support import browser_page, edit, hashes, owners_figures, table, uptower
from uptower.versions import list_versions

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module", params=[0, *(pytest.param(seed, marks=pytest.mark.long) for seed in (1, 2, 3))])
def drawn(request, tmp_path_factory):
    farm = DrawnFarm(request.param)
    folder = farm.write(tmp_path_factory.mktemp("drawn"))
    uptower("run", folder, "--only", "catalogue")
    return farm, folder


def number_in(text):
    return float(re.search(r"-?[\d,]+(\.\d+)?", text)[0].replace(",", ""))


def tiles(page):
    """Each label's value and note."""
    found = page.locator(".figures > div:visible").evaluate_all(
        "tiles => tiles.map(tile => [...tile.children].map(part => part.innerText))"
    )
    return {label: (number_in(value), note) for label, value, note in found}


def downloaded(page, title):
    page.wait_for_timeout(120)  # Chromium drops downloads beyond ten a second
    with page.expect_download() as download:
        page.locator("figure.table", has=page.locator(f"h3:has-text('{title}')")).first.locator(
            "button.download"
        ).dispatch_event("click")
    return pd.read_csv(download.value.path())


def show(page, report, address):
    page.goto(f"{report.as_uri()}{address}")
    page.wait_for_function("(address) => document.body.dataset.drawnAt === address", arg=address)


def test_days_add_up_to_months(drawn):
    _, folder = drawn
    version, sums = (
        list_versions(folder)[0],
        ["observed_h", "down_h", "energy_mwh", "revenue", "lost_energy_mwh", "lost_revenue"],
    )
    days = version.table("turbine_days")
    by_month = days.groupby(["turbine", days["day"].map(lambda day: day.replace(day=1)).rename("month")])[sums].sum()
    pd.testing.assert_frame_equal(by_month, version.table("turbine_months").set_index(["turbine", "month"])[sums])
    assert set(days["observed_h"]) - {24} in ({23}, {25})


def test_every_periods_page_has_the_true_figures_and_lists_that_add_up_to_them(drawn):
    farm, folder = drawn
    periods = [*farm.months, *farm.months.asfreq("Q").unique(), *farm.months.asfreq("Y").unique()]
    with browser_page() as (page, problems):
        for period in periods:
            show(page, list_versions(folder)[0].report, f"#energy/{str(period).replace('Q', '-Q')}")
            true, shown = farm.truth(period.start_time, (period + 1).start_time), tiles(page)
            assert shown["Production"][0] == pytest.approx(true.energy_mwh, abs=0.5)
            assert shown["Revenue"][0] == pytest.approx(true.revenue, abs=1)
            assert shown["Operational availability"][0] == pytest.approx(100 * true.availability, abs=0.051)
            assert shown["Lost energy"][0] == pytest.approx(true.lost_energy_mwh, rel=0.01)
            assert number_in(shown["Lost energy"][1]) == pytest.approx(true.lost_revenue, rel=0.01)
            covers = number_in(shown["Production"][1].partition("covers")[2] or "100")
            assert covers == (pytest.approx(100 * true.measured, abs=0.5) if true.measured < 0.99 else 100)
            assert "The electrical loss is 3.0%" in page.inner_text("#potential")
            stops, steps = downloaded(page, "The longest stops"), downloaded(page, "In energy and money")
            assert len(stops) == true.stops
            for title, hours in (("By category", "Hours"), ("By cause in the log", "Hours"), ("By turbine", "Down h")):
                rows = downloaded(page, title)
                assert rows.filter(regex=f"^({hours}|Hours down|Downtime h)$").sum().item() == pytest.approx(
                    true.down_h
                )
                assert rows["Lost MWh"].sum() == pytest.approx(stops["Lost MWh"].sum())
            assert stops["Hours"].sum() == pytest.approx(true.down_h)
            energy = steps.set_index(steps.columns[0])["MWh"]
            assert energy["Downtime"] == pytest.approx(stops["Lost MWh"].sum())
            assert energy["Potential"] == pytest.approx(energy["Downtime":"Produced"].sum())
            # A curve in bins of 0.5 m/s is off by up to 8% in one slot, and a month may have only a few capped ones.
            curve_error = max(0.025 * true.capped_potential_mwh, 0.1)
            assert energy["Curtailment":"Derating"].sum() == pytest.approx(true.capped_mwh, abs=curve_error)
            caps = downloaded(page, "The largest losses while running")
            assert caps["Lost MWh"].sum() == pytest.approx(energy["Curtailment":"Underperformance"].sum())
    assert problems == []


def test_the_owners_report_and_its_workbook_have_them_too_with_the_contract_year_so_far(drawn, tmp_path):
    farm, folder = drawn
    with browser_page() as (page, _):
        for month in farm.months[1:4]:
            book, _ = owners_figures(folder, month, tmp_path / f"{month}.html")
            true, so_far = (farm.truth(first.start_time, (month + 1).start_time) for first in (month, farm.months[0]))
            names = ["Production (MWh)", "Revenue EUR", "Downtime (h)", "Availability, counting every stop (%)"]
            assert list(book[names]) == pytest.approx(
                [true.energy_mwh, true.revenue, true.down_h, 100 * true.availability]
            )
            show(page, tmp_path / f"{month}.html", "")
            assert [tiles(page)[name][0] for name in ("Production", "Revenue", "Downtime")] == pytest.approx(
                list(book[names[:3]]), abs=0.5
            )
            standing = page.inner_text("#contracts .finding")
            assert f"{so_far.availability:.2%}" in standing
            assert f"{100 * PER_POINT * (GUARANTEE - so_far.availability):,.0f} EUR would be due" in standing


def test_a_dark_turbines_month_is_in_the_balance_and_counts_against_the_budget(drawn):
    farm, folder = drawn
    month, true = str(farm.months[1].start_time.date()), farm.truth(*farm.months[1:3].start_time)
    (dark,) = table(folder, "energy_balance", "--turbine", "t3", "--from", month, "--to", month).itertuples()
    assert (dark.energy_mwh, dark.potential_mwh) == (0, dark.downtime_mwh)
    budget = table(folder, "budget_months").set_index("month").loc[month]
    assert (budget.coverage, budget.gap_mwh) == pytest.approx((1, true.energy_mwh - 2800))
    assert budget.by_downtime_mwh == pytest.approx(-true.lost_energy_mwh, rel=0.01)


def test_the_claim_adds_up_to_its_years_figure(drawn, tmp_path):
    farm, folder = drawn
    true = farm.truth(farm.months[0].start_time, (farm.months[-1] + 1).start_time)
    _, book = uptower(
        "report", folder, "--claim", farm.months[0].year, "--out", tmp_path / "claim.html"
    ).stdout.splitlines()
    sheet = pd.read_excel(book, engine="calamine", header=None)
    assert sheet[3][sheet[0].isin(["T1", "T3", "T4"])].sum() == pytest.approx(true.down_h)
    assert f"From ({ZONE})" in set(sheet[1])
    with browser_page() as (page, _):
        show(page, list_versions(folder)[0].report, f"#energy/year-from-{farm.months[0]}-01")
        assert downloaded(page, "Stops in the year from")["Hours"].sum() == pytest.approx(true.down_h)
    assert "Give the year in which one begins" in uptower("report", folder, "--claim", 1999, status=2).stderr


def test_the_cleaned_data_can_be_filtered_by_the_farms_days(drawn):
    farm, folder = drawn
    day = farm.months[2].start_time.date()
    readings = table(folder, "scada", "--turbine", "T1", "--from", day, "--to", day)
    assert (len(readings), pd.Timestamp(readings["time"][0])) == (48, farm.edges[2])
    assert list(table(folder, "events", "--turbine", "T1", "--from", day, "--to", day)["message"]) == ["Trip"]
    assert "nearest is `T" in uptower("table", folder, "events", "--turbine", "T9", status=2).stderr


@pytest.mark.long
def test_a_month_is_the_same_from_later_data_and_once_closed_moves_only_by_a_revision(tmp_path):
    farm, folder = DrawnFarm(4), tmp_path / "farm"
    month = str(farm.months[2])
    uptower("run", farm.write(folder, until=farm.edges[3]), "--only", "catalogue")
    then = owners_figures(folder, month, tmp_path / "then.html")
    (folder / "commentary").mkdir()
    (folder / "commentary" / f"{month}.txt").write_bytes("A calm month at Süd <b>.\r\n\r\nMore.".encode("cp1252"))
    issued = Path(uptower("close", folder, month).stdout.splitlines()[0])
    assert issued == folder / "outputs" / "closed" / month / f"{month}.html"
    assert "A calm month at Süd &lt;b&gt;." in issued.read_text()
    before = hashes(issued.parent)

    uptower("run", farm.write(folder), "--only", "catalogue")
    now = owners_figures(folder, month, tmp_path / "now.html")
    exact = ["Production (MWh)", "Revenue EUR", "Downtime (h)", "Technical availability (%)"]
    assert list(now[0][exact]) == pytest.approx(list(then[0][exact]))
    for sheet in ("Contracts", "Work"):
        pd.testing.assert_frame_equal(now[1][sheet].iloc[:, :5], then[1][sheet].iloc[:, :5])
    assert "has moved since" not in list_versions(folder)[-1].report.read_text()
    assert "Replaced" in uptower("report", folder, "--month", month, "--out", tmp_path / "now.html").stderr
    assert "--revise" in uptower("close", folder, month, status=2).stderr

    row = f"T1,{farm.edges[3] - pd.Timedelta(hours=1)},{farm.edges[3]},force_majeure,Lightning,A. Site"
    (folder / "moved.csv").write_text(f"turbine,started_at,ended_at,iec_category,reason,author\n{row}\n")
    edit(folder / "farm.yml", "sources:", "sources:\n  reallocations: [{path: moved.csv}]")
    uptower("run", folder, "--only", "catalogue")
    assert re.search(
        r"is closed, but has moved since.*Force majeure \(h\): 0.0 to 1.0", list_versions(folder)[-1].report.read_text()
    )
    lines = uptower("diff", folder, "2", "3").stdout.splitlines()
    assert ("  Force majeure (h): 0.0 -> 1.0 (+1.0)" in lines, "input    moved.csv: new" in lines, len(lines) < 25) == (
        True,
    ) * 3
    assert [line for line in lines if line.startswith("setting")] == [
        "setting  sources.reallocations[1]: (none) -> moved.csv"
    ]
    revision = Path(uptower("close", folder, month, "--revise").stdout.splitlines()[0]).read_text()
    assert re.search(r"A reallocation moved 1.0 h of T1.*to force majeure. Reason: Lightning. By: A. Site.", revision)
    assert "Year to date: technical availability" in revision
    assert before.items() < hashes(issued.parent).items()
    assert uptower("prune", folder, "--keep", "1").stdout == "Deleted: v0002\n"
