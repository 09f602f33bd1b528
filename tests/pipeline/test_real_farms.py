import pandas as pd
import pytest
import yaml

from support import rows, shared

pytestmark = pytest.mark.slow

# The operator's own figures for 2020.
AVAILABILITY = [0.9789, 0.9804, 0.9592, 0.9731, 0.9856, 0.9859]
LOST_MWH = {"Kelmarsh 2": 105.0, "Kelmarsh 3": 333.8, "Kelmarsh 6": 63.4}


def year_2020(months):
    return months[pd.to_datetime(months["month"]).dt.year == 2020].groupby("turbine").sum(numeric_only=True)


def kelmarsh_with(folder, *tables, **more):
    settings = yaml.safe_load((shared("kelmarsh") / "farm.yml").read_text())
    settings["sources"] = {
        table: [source | {"path": str(shared("kelmarsh") / source["path"])} for source in settings["sources"][table]]
        for table in ("turbines", *tables)
    }
    (folder / "farm.yml").write_text(yaml.safe_dump(settings | more))
    return folder


def test_kelmarsh_matches_the_operators_availability_and_lost_energy(published):
    year = year_2020(published("kelmarsh").table("turbine_months"))
    assert list(1 - year["down_h"] / year["observed_h"]) == pytest.approx(AVAILABILITY, abs=0.001)
    for turbine, lost in LOST_MWH.items():
        assert year["lost_energy_mwh"][turbine] == pytest.approx(lost, abs=max(8, 0.1 * lost))


def test_kelmarsh_forced_outage_hours_and_row_counts_are_as_published(published):
    version = published("kelmarsh")
    allocation = version.table("time_allocation")
    forced = year_2020(allocation[allocation["iec_category"] == "forced_outage"])["duration_h"]
    assert list(forced) == pytest.approx([41.3, 18.9, 75.2, 67.0, 25.7, 14.9], abs=0.05)
    logs = version.table("input_files").groupby("source").sum(numeric_only=True).loc["events"]
    assert list(logs[["rows_read", "rows_duplicate", "rows_set_aside"]]) == [282_235, 215, 9]


@pytest.mark.long
def test_kelmarsh_logs_alone_give_availability_and_leave_energy_unknown(build, tmp_path):
    warehouse = build(kelmarsh_with(tmp_path, "events", visit_codes=[20, 25]))
    assert rows(warehouse, "select distinct visit_evidence from downtime_catalogue where visits > 0") == [("log",)]
    assert rows(warehouse, "select count(*) from downtime_catalogue where code in ('20', '25') and visits = 0") == [
        (0,)
    ]
    months = warehouse.sql("select * from turbine_months").df()
    year = year_2020(months)
    assert list(1 - year["down_h"] / year["observed_h"]) == pytest.approx(AVAILABILITY, abs=0.001)
    assert months.loc[months["down_h"] > 0, "lost_energy_mwh"].isna().all()


@pytest.mark.long
def test_kelmarsh_scada_alone_finds_most_of_the_lost_energy(build, tmp_path):
    warehouse = build(kelmarsh_with(tmp_path, "scada"))
    assert rows(warehouse, "select distinct evidence from downtime_catalogue") == [("inferred",)]
    year = year_2020(warehouse.sql("select * from turbine_months").df())
    assert 0.7 < year["lost_energy_mwh"].sum() / sum(LOST_MWH.values()) < 1.1


def test_filtered_scada_gives_no_availability_and_no_rate(published):
    version = published("edp")
    assert version.table("turbine_months").empty
    assert version.table("failure_rates").empty
    assert "shows_downtime" in version.report.read_text()


def test_kelmarsh_forced_outage_has_causes_and_the_converter_and_tower_stand_out(published):
    version = published("kelmarsh")
    hours = version.table("assembly_downtime").set_index("assembly")["forced_outage_h"]
    assert hours.drop("unassigned").sum() / hours.sum() >= 0.85
    assert set(version.table("assembly_failure_rates")["assembly"][:2]) == {"frequency_converter", "tower"}


def test_edp_logbook_is_counted_by_assembly(published):
    counts = published("edp").table("work_by_assembly").set_index("assembly")["tasks"]
    assert dict(counts) == {"gearbox": 2, "generator": 6, "bearings": 5, "hydraulic_group": 3, "transformer": 2}
