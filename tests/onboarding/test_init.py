import shutil
import zipfile

import pytest
import yaml

from support import WORKED_FARM, edit, ingest, rows, shared, uptower
from uptower import SettingsError
from uptower.onboarding.draft import init_farm


def test_worked_farm_is_recognised_and_its_task_types_are_asked_for(tmp_path):
    files = [WORKED_FARM / f"{name}.csv" for name in ("turbines", "scada", "transfers", "work_orders")]
    questions = " ".join(init_farm(tmp_path, files, "Europe/London"))
    sources = yaml.safe_load((tmp_path / "farm.yml").read_text())["sources"]
    assert {table: own[0]["path"] for table, own in sources.items()} == {file.stem: str(file) for file in files}
    assert '"Statutory Inspection" (1)' in questions
    assert rows(ingest(tmp_path), "select count(*) from raw.transfers") == [(23,)]

    before = (tmp_path / "farm.yml").read_text()
    with pytest.raises(SettingsError, match="never overwritten"):
        init_farm(tmp_path, files)
    assert (tmp_path / "farm.yml").read_text() == before


def test_units_turbine_and_clock_are_worked_out(tmp_path):
    (tmp_path / "list.csv").write_text("Name;Rated power (MW)\nWTG 1;2,5\nWTG 2;2,5\n")
    for number in (1, 2):
        lines = "".join(f"26.03.2023 0{hour}:00;{1_200_000 + hour}\n" for hour in range(5))
        (tmp_path / f"site_wtg_0{number}_2023.csv").write_text("Zeitstempel;Leistung\n" + lines)
    (tmp_path / "notes.txt").write_text("Ring the port\n")
    questions = init_farm(tmp_path, [], "Europe/Berlin")
    assert any(question.startswith("Left out: notes.txt") for question in questions)
    found = rows(
        ingest(tmp_path),
        "select turbine, hour(max(time)), min(power_kw), count(*) from raw.scada group by 1 order by 1",
    )
    assert found == [("WTG 1", 4, 1200, 5), ("WTG 2", 4, 1200, 5)]


def test_each_table_in_zips_of_several_becomes_a_source_and_the_notes_are_left_out(tmp_path):
    for month in (6, 7):
        with zipfile.ZipFile(tmp_path / f"site_{month}.zip", "w") as archive:
            archive.writestr("about.csv", "signal,meaning\nx,y\n")
            archive.writestr("list.csv", "turbine,rated_power_kw\nA1,2000\n")
            archive.writestr(
                f"data_{month}.csv",
                f"turbine,time,ready_s\nA1,2023-0{month}-01 00:00,0\nA1,2023-0{month}-01 00:10,600\n",
            )
    questions = init_farm(tmp_path, [], "UTC")
    assert [question.split(": ")[1] for question in questions if "Left out" in question] == [
        "site_6.zip/about.csv",
        "site_7.zip/about.csv",
    ]
    assert yaml.safe_load((tmp_path / "farm.yml").read_text())["sources"]["scada"] == [
        {"path": "site_*.zip/data_*.csv"}
    ]
    assert rows(ingest(tmp_path), "select count(*), sum(ready_s) from raw.scada") == [(4, 1200)]


def test_a_restart_row_is_named_where_alarms_end_long_after_it(tmp_path):
    (tmp_path / "turbines.csv").write_text("turbine,rated_power_kw\nA1,2000\n")
    (tmp_path / "log.csv").write_text(
        "turbine,code,time_on,time_off,description\n"
        "A1,415,2023-03-10 08:00,2023-07-20 11:00,Pitch backup supply low\n"
        "A1,1,2023-03-10 10:00,2023-03-20 14:00,Back in operation\n"
    )
    init_farm(tmp_path, [], "UTC")
    assert rows(ingest(tmp_path), "select code, is_stop from raw.events where is_restart") == [("1", False)]


@pytest.mark.slow
@pytest.mark.long
def test_kelmarsh_needs_one_edit_to_reach_the_same_catalogue(published, build, tmp_path):
    shutil.copytree(
        shared("kelmarsh"),
        tmp_path / "exports",
        ignore=shutil.ignore_patterns("farm.yml"),
        copy_function=shutil.copyfile,
    )
    assert (
        "Turbine_Data.csv: Which turbine" in uptower("init", tmp_path / "farm", "--from", tmp_path / "exports").stdout
    )
    edit(tmp_path / "farm" / "farm.yml", "# constants: {turbine: its name}", "constants: {turbine: Kelmarsh 1}")
    found = build(tmp_path / "farm").sql("from downtime_catalogue order by 1").df()
    expected = published("kelmarsh").table("downtime_catalogue")
    assert list(found["started_at"]) == list(expected["started_at"].dt.tz_localize(None))
    for name in ("duration_h", "lost_energy_mwh"):
        assert list(found[name]) == pytest.approx(list(expected[name]), nan_ok=True)
