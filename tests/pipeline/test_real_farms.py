import shutil

import numpy as np
import pandas as pd
import pytest
import yaml

import laid_farm
from laid_reasons import in_cold_spell
from support import edit, rows, shared, table, uptower, write_farm
from uptower.books.account import Account
from uptower.books.ledger import Ledger

pytestmark = [pytest.mark.slow, pytest.mark.long]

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


def test_kelmarsh_by_the_operators_method_is_within_three_percent_of_its_lost_energy(build, tmp_path):
    method = {"methods": ["power_curve"], "run_up_min": 10}
    months = (
        build(kelmarsh_with(tmp_path, "events", "scada", "weather", lost_energy=method)).sql("from turbine_months").df()
    )
    assert dict(year_2020(months)["lost_energy_mwh"][list(LOST_MWH)]) == pytest.approx(LOST_MWH, rel=0.03)


def test_kelmarsh_untouched_loses_under_one_percent_while_running(published):
    totals = published("kelmarsh").table("energy_balance").sum(numeric_only=True)
    assert totals[["curtailment_mwh", "derating_mwh", "underperformance_mwh"]].sum() < 0.01 * totals["energy_mwh"]


def test_kelmarsh_has_no_unsettled_hour(published):
    assert published("kelmarsh").table("turbine_months")["doubtful_h"].sum() == 0


def kelmarsh_log():
    files = {file: f"Kelmarsh {file.name.split('_')[2]}" for file in (shared("kelmarsh") / "status").glob("*.csv")}
    log = pd.concat(pd.read_csv(file, skiprows=9, na_values="-").assign(turbine=name) for file, name in files.items())
    times = {
        name: pd.to_datetime(log[f"Timestamp {end}"]) for name, end in (("started_at", "start"), ("ended_at", "end"))
    }
    names = {"Status": "is_stop", "Code": "code", "Message": "message", "IEC category": "iec_category"}
    return log[["turbine", *names]].rename(columns=names).assign(**times)


def test_kelmarsh_logs_cut_as_a_daily_export_would_be_show_who_is_down(published, build, tmp_path):
    """Each cut becomes a turbine of its own, with the half year of log before it."""
    stops, log = published("kelmarsh").table("downtime_catalogue"), kelmarsh_log()
    stops = stops.assign(**{name: stops[name].dt.tz_localize(None) for name in ("started_at", "ended_at")})
    outages = stops[(stops["forced_outage_h"] > 0) & (stops["duration_h"] > 6)]
    cuts = {
        f"Down {n}": (stop.turbine, stop.started_at + pd.Timedelta(hours=6))
        for n, stop in enumerate(outages.itertuples())
    }
    following = stops.groupby("turbine")["started_at"].shift(-1)
    for n, stop in enumerate(stops[following.notna()].sample(len(outages), random_state=0).itertuples()):
        running = (following[stop.Index] - stop.ended_at) * np.random.default_rng(n).uniform(0.01, 0.99)
        cuts[f"Running {n}"] = (stop.turbine, stop.ended_at + running)
    for name, (turbine, cut) in cuts.items():
        so_far = log[(log["turbine"] == turbine) & log["started_at"].between(cut - pd.Timedelta(days=183), cut)]
        so_far = so_far.assign(turbine=name, ended_at=so_far["ended_at"].where(so_far["ended_at"] <= cut))
        so_far.to_csv(tmp_path / f"log {name}.csv", index=False)
    turbines = pd.DataFrame({"turbine": list(cuts), "rated_power_kw": 2050})
    warehouse = build(write_farm(tmp_path, {"events": {"path": "log *.csv"}}, turbines=turbines))
    listed = [name.split()[0] for (name,) in rows(warehouse, "select turbine from open_work")]
    assert len(outages) >= 24
    assert listed.count("Down") >= 0.9 * len(outages)
    assert listed.count("Running") <= 1


def test_kelmarsh_forced_outage_hours_and_row_counts_are_as_published(published):
    version = published("kelmarsh")
    allocation = version.table("time_allocation")
    forced = year_2020(allocation[allocation["iec_category"] == "forced_outage"])["duration_h"]
    assert list(forced) == pytest.approx([41.3, 18.9, 75.2, 67.0, 25.7, 14.9], abs=0.05)
    logs = version.table("input_files").groupby("source").sum(numeric_only=True).loc["events"]
    assert list(logs[["rows_read", "rows_duplicate", "rows_set_aside"]]) == [282_235, 215, 1]


def test_kelmarsh_logs_alone_give_availability_and_leave_energy_unknown(build, tmp_path):
    warehouse = build(kelmarsh_with(tmp_path, "events", visit_codes=[20, 25]))
    assert rows(warehouse, "select distinct visit_evidence from downtime_catalogue where visits > 0") == [("log",)]
    after_no_repair = """select count(*) from downtime_catalogue as own where code in ('20', '25') and visits = 0 and not exists (
        from downtime_catalogue as fault where fault.turbine = own.turbine and fault.visits > 0
            and own.started_at between fault.ended_at and fault.ended_at + interval 30 minute)"""
    assert rows(warehouse, after_no_repair) == [(0,)]
    months = warehouse.sql("select * from turbine_months").df()
    year = year_2020(months)
    assert list(1 - year["down_h"] / year["observed_h"]) == pytest.approx(AVAILABILITY, abs=0.001)
    assert months.loc[months["down_h"] > 0, "lost_energy_mwh"].isna().all()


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


def test_edp_logbook_is_counted_by_assembly(build):
    warehouse = build(shared("edp"), "work_by_assembly")
    counts = rows(warehouse, "select assembly, tasks from work_by_assembly")
    assert dict(counts) == {"gearbox": 2, "generator": 6, "bearings": 5, "hydraulic_group": 3, "transformer": 2}


@pytest.mark.long
@pytest.mark.parametrize("missing_days", [0, 7])
def test_la_haute_bornes_electrical_loss_is_two_percent(build, tmp_path, missing_days):
    """OpenOA's authors derived this meter as 98% of the turbines' energy."""
    folder = shutil.copytree(shared("la_haute_borne"), tmp_path / "farm", copy_function=shutil.copyfile)
    meter = pd.read_parquet(folder / "meter.parquet")
    meter.drop(meter.index[5000 : 5000 + 144 * missing_days]).to_parquet(folder / "meter.parquet")
    edit(folder / "farm.yml", "sources:", "sources:\n  meter: [{path: meter.parquet}]")
    months = build(folder, "meter_months").sql("from meter_months").df()
    assert months["electrical_loss_mwh"].sum() / months["turbine_energy_mwh"].sum() == pytest.approx(0.02, abs=0.0005)
    assert (months["coverage"][months["month"] == "2014-02-01"].item() < 0.76) == bool(missing_days)


def test_la_haute_borne_with_a_gain_a_pitch_error_and_ice_laid_on_it(tmp_path):
    real = shared("la_haute_borne")
    scada = laid_farm.real_scada(real).sort_values(["turbine", "time"], ignore_index=True)
    is_fitted = (scada["turbine"] == "R80711") & (scada["time"] >= "2015-05-01")
    is_pitched = (scada["turbine"] == "R80736") & scada["time"].between("2014-04-01", "2014-06-01")
    is_iced = in_cold_spell(scada)
    true_ice_mwh = 0.3 * scada["power_kw"][is_iced].clip(lower=0).sum() / 6000
    scada["power_kw"] = laid_farm.scaled(scada["power_kw"], 1 + 0.05 * is_fitted - 0.07 * is_pitched - 0.3 * is_iced)
    scada["pitch_deg"] += 2 * is_pitched
    listed = pd.DataFrame({"name": ["New tips"], "turbine": "R80711", "started_at": pd.Timestamp("2015-04-30")})
    uptower("run", laid_farm.write_farm(real, tmp_path, scada=scada, changes=listed), "--only", "changes")

    (effect,) = table(tmp_path, "change_effects").itertuples()
    assert effect.verdict == "A gain"
    assert effect.low < 0.05 < effect.high
    losses = table(tmp_path, "running_losses")
    assert losses["lost_energy_mwh"][losses["loss"] == "icing"].sum() == pytest.approx(true_ice_mwh, rel=0.25)
    assert list(losses["likely_reason"][losses["turbine"] == "R80736"].dropna()) == ["pitch"]


def test_la_haute_borne_untouched_has_a_small_residual_and_no_weak_turbine(build):
    warehouse = build(shared("la_haute_borne"), "energy_balance", "running_losses")
    assert (
        rows(warehouse, "select stddev(residual_mwh / potential_mwh) from energy_balance where month < '2016-01-01'")[
            0
        ][0]
        < 0.035
    )
    assert rows(warehouse, "from running_losses where likely_reason is not null") == []


def test_a_farm_that_is_not_known_to_freeze_is_told_nothing_of_icing(published):
    version = published("kelmarsh")
    assert "icing" not in set(version.table("energy_losses")["loss"])
    ledger = Ledger(version)
    assert "icing" not in Account(ledger, ledger.whole).balance.index
