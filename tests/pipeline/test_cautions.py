"""What a user is told about a farm whose figures are in doubt."""

import html
import re

import pytest

from case_farm import CaseFarm
from support import edit, uptower
from uptower.fleet.comparison import compare_farms
from uptower.runs.watching import freshness_of
from uptower.versions import list_versions
from uptower_pipeline.defs.resources import FarmResource

pytestmark = [pytest.mark.slow, pytest.mark.long]


@pytest.fixture(scope="module")
def doubted(tmp_path_factory):
    """Of 2,400 h, 1,220 are down. An open stop of 1,200 h has no second witness, and 20 repairs have only orders."""
    site, folder = CaseFarm(), tmp_path_factory.mktemp("doubted")
    site.log("A", days=100)
    site.row("A", 1200, None, "<b>Gearbox</b> fault")
    for number in range(20):
        site.row("A", 20 + 48 * number, 21 + 48 * number)
        site.order("A", f"W{number}", "corrective", 20 + 48 * number, 21 + 48 * number)
    (site.write(folder) / "waves.csv").write_text("time,wave_height_m\n2023-01-01 00:00,1\n2023-01-01 01:00,1\n")
    settings = (folder / "farm.yml").read_text().replace("sources:\n", "sources:\n  weather: [{path: waves.csv}]\n")
    (folder / "farm.yml").write_text(settings)
    return folder, uptower("run", folder, "--only", "night-shifts").stderr


def test_the_range_its_cause_and_a_probable_misread_are_printed_each_time_and_head_the_report(doubted):
    folder, said = doubted
    page = list_versions(folder)[0].report.read_text()
    head = html.unescape(re.search(r'<section id="summary">.*?</section>', page, re.DOTALL)[0])
    for text in (said, uptower("run", folder, "--only", "night-shifts").stderr, head):
        assert "Probable misread. The farm is available for only 49.2% of its time" in text
        assert "anywhere from 49.2% to 99.2%" in text
        assert '(log_0.csv, line 2): The stop "<b>Gearbox</b> fault" has not ended' in text
    assert "<b>Gearbox" not in page
    assert "could not be drawn" not in page


def test_night_shifts_are_skipped_where_only_orders_say_when_work_was_done(doubted):
    manifest = list_versions(doubted[0])[0].manifest
    reasons = {skipped["what"]: skipped["reason"] for skipped in manifest["skipped"]}
    assert "(there are 0). Work orders' times do not say in which hours" in reasons["Night shifts"]


def test_a_fleet_carries_each_farms_cautions(doubted):
    farms = compare_farms({"Moor": list_versions(doubted[0])[0]}, {}, "forced_outage")["fleet_farms"]
    assert "anywhere from 49.2% to 99.2%" in farms["caution"][0]


def test_a_price_that_nobody_set_is_called_assumed_and_prices_that_end_go_quiet_but_a_tariff_does_not(tmp_path):
    site = CaseFarm()
    site.readings("A", 6, (24, 30, "idle"))
    site.write(tmp_path)
    edit(tmp_path / "farm.yml", "sources:\n", "sources:\n  prices: [{path: prices.csv}]\n")
    (tmp_path / "prices.csv").write_text("time,price\n" + "".join(f"2023-01-01 0{hour}:00,-5\n" for hour in range(6)))

    def run():
        said, work = uptower("run", tmp_path, "--only", "work-list").stderr, FarmResource.of(tmp_path, None).work()
        return said, list_versions(tmp_path)[-1].report.read_text(), freshness_of(work)["prices"].finding

    said, page, quiet = run()
    assert "no price for 138 h of the farm's data (95.8%). That time is valued at an assumed 120 a MWh" in said
    assert "worth 720 (assumed price)" in page  # 6 h at 1 MW
    assert "`prices` has gone quiet" in quiet
    (tmp_path / "prices.csv").write_text("time,price\n2022-01-01,60\n2023-01-01,70\n")
    said, page, quiet = run()
    assert "assumed price" not in said + page
    assert "worth 420" in page
    assert quiet is None
