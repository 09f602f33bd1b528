"""The worked farm under two contracts, against the arithmetic in docs/contracts.md."""

import shutil
from datetime import date

import pytest
import yaml

from support import ROOT, rows
from uptower.analyses.catalogue import coverage
from uptower.analyses.step import Inputs
from uptower.farm import load_farm

pytestmark = pytest.mark.slow
PRODUCED_MWH = 1732.074  # the sum of scada.csv's power, over six
FAULTS_H, FAULTS_MWH = 6 + 40 + 2 / 3 + 6, 3.117 + 68.738 + 0.667 + 13.732
UNCLASSIFIED_H, UNCLASSIFIED_MWH = 0.5 + 3 + 2, 1.517 + 2.447 + 1.943
DOWN_H, CHARGED_MWH = FAULTS_H + UNCLASSIFIED_H + 2, FAULTS_MWH + UNCLASSIFIED_MWH + 5.442
IDLE_ROWS = """A03,2023-10-25 00:00,2023-10-25 05:00,Force majeure,It ran then,
A02,2023-10-29 10:00,2023-10-29 14:00,Suspended,One view,
all,2023-10-29 12:00,2023-10-29 16:00,Force majeure,Another,
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The example, with rows that change nothing and one more contract."""
    folder = shutil.copytree(ROOT / "examples", tmp_path_factory.mktemp("contracts") / "examples") / "contracts"
    (folder / "reallocations.csv").write_text((folder / "reallocations.csv").read_text() + IDLE_ROWS)
    settings = yaml.safe_load((folder / "farm.yml").read_text())
    settings["contracts"]["Turning"] = {"guarantee": 0.9, "starts_on": "2022-10-29", "service_allowance_h": 5}
    (folder / "farm.yml").write_text(yaml.safe_dump(settings))
    return folder


@pytest.fixture(scope="module")
def warehouse(build, folder, read_by):
    return build(folder, "contract_availability", "contract_stops", "budget_months", *read_by("coverage"))


def year(warehouse, contract):
    query = f"from contract_availability where contract = '{contract}' and period = 'year'"
    (row,) = warehouse.sql(query).df().itertuples()
    return row


def test_a_time_contract_with_an_allowance_and_a_reallocation(warehouse):
    found, availability = year(warehouse, "By time"), 1 - DOWN_H / (1002 - 8)
    assert (found.down_h, found.left_out_h, found.availability) == pytest.approx((DOWN_H, 8, availability))
    assert found.shortfall_mwh == pytest.approx(PRODUCED_MWH * (0.97 / availability - 1), rel=1e-5)
    assert found.compensation == pytest.approx(1000 * 100 * (0.97 - availability))
    assert not found.is_complete


def test_an_energy_contract_pays_no_more_than_its_cap(warehouse):
    found, possible_mwh = year(warehouse, "By energy"), PRODUCED_MWH + CHARGED_MWH
    assert found.availability == pytest.approx(PRODUCED_MWH / possible_mwh, abs=1e-5)
    assert found.shortfall_mwh == pytest.approx(0.97 * possible_mwh - PRODUCED_MWH, abs=0.01)
    assert 80 * found.shortfall_mwh > found.compensation == 3000


def test_the_claim_lists_the_service_beyond_the_allowance_and_not_the_reallocated_stop(warehouse):
    claim = warehouse.sql("from contract_stops where contract = 'By time'").df()
    assert claim["duration_h"].sum() == pytest.approx(DOWN_H)
    assert claim.loc[claim["counted_by"] == "allowance", "duration_h"].tolist() == [2]
    assert 14 not in claim["duration_h"].tolist()


def test_a_new_contract_year_cuts_a_stop_at_local_midnight_and_renews_the_allowance(warehouse):
    query = "select period_start, down_h from contract_availability where contract = 'Turning' and period = 'year'"
    assert dict(rows(warehouse, query)) == pytest.approx(
        {date(2022, 10, 29): 6 + (8 - 5) + 0.5 + 1, date(2023, 10, 29): 39 + 2 / 3 + 6 + 3 + 2}
    )


def test_a_reallocation_keeps_the_original_and_its_reason(warehouse):
    moved = "select original_iec_category, duration_h from downtime_catalogue where iec_category = 'force_majeure'"
    assert rows(warehouse, moved) == [("forced_outage", 14)]
    assert rows(warehouse, "select reason, author from reallocations where reallocated_h > 0") == [
        ("Lightning", "Site manager")
    ]


def test_rows_that_overlap_or_match_no_stop_are_cautions_and_the_effect_is_a_figure(warehouse, folder):
    outcome = coverage(Inputs(warehouse, load_farm(folder).settings))
    idle, first, second = outcome.cautions
    assert "reallocations.csv, line 3: It matches no stop" in idle
    assert "line 4: It overlaps" in first
    assert "line 5" in first
    assert "neither is applied" in second
    assert outcome.figures["force_majeure_h"] == 14
    assert outcome.figures["By energy.2023-04-01.compensation"] == 3000


def test_each_loss_has_the_price_of_its_hour(warehouse):
    prices = "select month(started_at), round(lost_revenue / lost_energy_mwh, 6) from downtime_catalogue"
    assert set(rows(warehouse, prices)) == {(10, 100), (11, 150)}


def test_the_gap_to_budget_is_for_the_covered_time(warehouse):
    october = warehouse.sql("from budget_months where month = '2023-10-01'").df().iloc[0]
    budget_mwh = 4000 * 9 * 24 / (31 * 24 + 1)
    lost_mwh = 3.117 + 38.852 + 10.202 + 1.517 + 68.738 + 0.667
    assert october["gap_mwh"] == pytest.approx(october["energy_mwh"] - budget_mwh)
    assert october["by_downtime_mwh"] == pytest.approx(budget_mwh * (1 / 0.96 - 1) - lost_mwh, abs=0.01)
