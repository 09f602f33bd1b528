import shutil
import zipfile

import pandas as pd
import pytest
import yaml

from support import WORKED_FARM, edit, ingest, rows, shared, uptower
from uptower import DataError, SettingsError
from uptower.onboarding.init import init_farm

pytestmark = pytest.mark.slow


def written(folder):
    return yaml.safe_load((folder / "farm.yml").read_text())


def put(folder, **files):
    for name, text in files.items():
        (folder / f"{name}.csv").write_text(text)


def test_worked_farm_is_recognised_and_its_task_types_are_proposed(tmp_path):
    files = [WORKED_FARM / f"{name}.csv" for name in ("turbines", "scada", "transfers", "work_orders")]
    init_farm(tmp_path, files, "Europe/London")
    sources = written(tmp_path)["sources"]
    assert {table: listed[0]["path"] for table, listed in sources.items()} == {file.stem: str(file) for file in files}
    assert written(tmp_path)["task_types"]["inspection"] == ["Statutory Inspection"]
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
    assert [question.split(": ")[1] for question in questions if "Left out" in question] == ["site_*.zip/about.csv"]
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


STOPS = "select turbine, epoch(ended_at - started_at) / 3600 from raw.events where is_stop is not false order by all"


def test_a_log_alone_gives_the_list_of_turbines_and_needs_no_rating(tmp_path):
    put(
        tmp_path,
        log="turbine,start,end,message,is_stop\n"
        "L1,2023-03-01 08:00,2023-03-01 10:00,Tripped,true\nL2,2023-03-05 08:00,2023-03-05 11:00,Overload,true\n",
    )
    init_farm(tmp_path, [], "UTC")
    assert (tmp_path / "turbines.csv").read_text().split() == ["turbine,rated_power_kw", "L1,", "L2,"]
    assert rows(ingest(tmp_path), STOPS) == [("L1", 2), ("L2", 3)]


def test_a_service_portals_orders_go_by_serial_number_and_its_plan_is_no_log(tmp_path):
    put(
        tmp_path,
        turbines="turbine,serial number,rated_power_kw\nK1,550123,2000\n",
        log="turbine,start,end,message,is_stop\nK1,2023-03-14 08:00,2023-03-14 12:00,Yaw motor overload,true\n",
        plan="Serial number,Scheduled start,Scheduled end,Maintenance type\n550123,2023-04-01,2023-04-29,Service\n",
        other_plan="Unit,Planned start,Planned end,Text\nK1,2023-04-01,2023-04-29,Service\n",
        orders="Serial number,Order number,Date,Order type,Short text\n"
        "550123,1,2023-03-14,Repair,Yaw motor changed\n550123,2,2023-04-18,Planned,Half-year service\n",
    )
    init_farm(tmp_path, [], "UTC")
    warehouse = ingest(tmp_path)
    assert rows(warehouse, STOPS) == [("K1", 4)]
    assert rows(warehouse, "select turbine, day(opened_at) from raw.work_orders") == [("K1", 14), ("K1", 18)]
    kinds = written(tmp_path)["task_types"]
    assert (kinds["corrective"], kinds["annual_service"]) == (["Repair"], ["Planned"])


def test_states_in_free_text_and_a_controllers_own_log_are_told_by_their_words(tmp_path):
    put(
        tmp_path,
        text="Raised;Cleared;Unit;Text\n2023-03-01 00:00;;D1;Running\n2023-03-01 08:00;;D1;Halted at 812 kW, 1490 rpm\n"
        "2023-03-01 08:05;;D1;Oil cooler 2, 48 C\n2023-03-01 11:00;;D1;Running\n",
        state_D2_turbine="Time,Code,Status text\n2023-03-02 06:00,55,Converter fault\n2023-03-02 16:00,0,Running\n",
        state_D2_park="Time,Code,Status text\n2023-03-01 12:00,900,Export limit 100%\n2023-03-02 06:30,900,Export limit 70%\n",
    )
    init_farm(tmp_path, [], "UTC")
    assert rows(ingest(tmp_path), STOPS) == [("D1", 3), ("D2", 10)]


@pytest.mark.parametrize("log_ahead_h", [0, 1])
def test_scada_tells_which_codes_are_stops_whatever_their_words(tmp_path, log_ahead_h):
    times = pd.date_range("2023-01-01", periods=144 * 4, freq="10min")
    power = pd.Series(1990.0 + times.minute / 5).where(times.hour != 6, 0)
    pd.DataFrame({"turbine": "WTG01", "time": times, "power": power, "wind": 12}).to_csv(tmp_path / "scada.csv")
    day = [
        (2, 7, "Fan fault"),
        (6, 41, "Zustand 41"),
        (6.25, 9, "Zustand 9"),
        (7, 3, "Zustand 3"),
        (12, 9, "Zustand 9"),
    ]
    log = [
        f"T1,{start + pd.Timedelta(hours=hour + log_ahead_h)},{code},{text}\n"
        for start in times[::144]
        for hour, code, text in [*day, (23, 3, "Zustand 3")]
    ]
    put(tmp_path, log="turbine,time,code,text\n" + "".join(log))
    init_farm(tmp_path, [], "UTC")
    assert rows(ingest(tmp_path), STOPS) == [("WTG01", 1)] * 4
    assert (tmp_path / "turbines.csv").read_text().split()[1] == "WTG01,2000"


def test_answers_given_as_asked_work_and_a_wrong_one_is_asked_again(tmp_path):
    put(
        tmp_path,
        log="turbine,start,duration,message\nA1,03/04/2023 08:00,90,Zustand X\nA1,03/05/2023 08:00,30,Zustand Y\n",
        scada="turbine,time,power\nA1,2023-01-01 00:00,800\nA1,2023-01-01 00:10,810\n",
        orders="turbine,order type,start\nA1,Z9,2023-04-03\n",
    )
    answers = {
        "time zone": ["Mars", "Europe/Berlin"],
        "3 April": ["3 april"],
        "minutes": ["min"],
        "rated power": ["lots", "2,300 kW"],
        "Zustand X": [""],
        "Zustand Y": ["info"],
        "Z9": ["retrofit"],
    }
    marks = init_farm(
        tmp_path, [], None, lambda asked, _: next(replies for key, replies in answers.items() if key in asked).pop(0)
    )
    assert not any(answers.values())
    assert not any("Taken" in mark for mark in marks)
    assert written(tmp_path)["task_types"]["retrofit"] == ["Z9"]
    warehouse = ingest(tmp_path)
    assert rows(warehouse, "select started_at::varchar, duration_s from raw.events where is_stop") == [
        ("2023-04-03 06:00:00", 5400)
    ]
    assert rows(warehouse, "select rated_power_kw from raw.turbines") == [(2300,)]


def test_with_nobody_to_ask_the_best_answer_is_taken_and_the_other_is_named(tmp_path):
    put(tmp_path, log="turbine,start,end\nA1,03/04/2023 08:00,03/04/2023 09:00\nA1,03/05/2023 08:00,03/05/2023 09:00\n")
    marks = " ".join(init_farm(tmp_path, [], "UTC"))
    assert "Taken: 4 March. For 3 April, set `day_first: true`." in marks
    assert "CHECK" in (tmp_path / "farm.yml").read_text().partition("sources:")[2]


def test_a_farms_own_preset_is_recognised_and_its_source_overrides_it(tmp_path):
    (tmp_path / "presets").mkdir()
    (tmp_path / "presets" / "acme.yml").write_text(
        "description: Acme\ntables:\n  events:\n    headings: [Wer, Wann]\n    settings:\n      timezone: Etc/GMT-2\n"
        "      aliases: {turbine: Wer, started_at: Wann, duration_s: Lang}\n      units: {duration_s: h}\n"
    )
    put(tmp_path, log="Wer,Wann,Lang\nA1,2023-03-01 08:00,2\n")
    init_farm(tmp_path, [], "UTC")
    assert rows(ingest(tmp_path), "select hour(started_at), hour(ended_at) from raw.events") == [(6, 8)]
    edit(tmp_path / "farm.yml", "preset: acme", "preset: acme\n      timezone: UTC")
    assert rows(ingest(tmp_path), "select hour(started_at) from raw.events") == [(8,)]
    edit(tmp_path / "farm.yml", "preset: acme", "preset: acne")
    with pytest.raises(SettingsError, match="The nearest is `acme`"):
        ingest(tmp_path)


def test_a_workbook_of_several_tables_and_scada_with_a_column_per_turbine(tmp_path):
    times = pd.date_range("2023-01-01", periods=3, freq="10min")
    with pd.ExcelWriter(tmp_path / "site.xlsx") as book:
        pd.DataFrame({"time": times, "WTG01 Power": 900, "WTG02 Power": 950}).to_excel(
            book, sheet_name="Data", index=False
        )
        pd.DataFrame({"turbine": ["T2"], "start": times[:1], "end": times[1:2]}).to_excel(
            book, sheet_name="Log", index=False
        )
    init_farm(tmp_path, [], "UTC")
    warehouse = ingest(tmp_path)
    assert rows(warehouse, "select turbine, sum(power_kw) from raw.scada group by 1 order by 1") == [
        ("WTG01", 2700),
        ("WTG02", 2850),
    ]
    assert rows(warehouse, "select turbine from raw.events") == [("WTG02",)]


def test_a_severity_column_and_a_journal_of_raised_and_cleared_alarms_are_told_by_their_words(tmp_path):
    put(
        tmp_path,
        severe="Unit,Start,End,Description,Severity\nA1,2023-03-01 08:00,2023-03-01 10:00,Pitch,Fault\n"
        "A1,2023-03-02 08:00,2023-03-03 10:00,Anemometer failure,Warning\n",
        journal="Event Time,Turbine,Alarm Code,Event State\n2023-03-01 08:00,A2,7,Active\n2023-03-01 09:00,A2,8,Active\n"
        "2023-03-01 09:30,A2,8,Cleared\n2023-03-01 11:00,A2,7,Cleared\n",
    )
    init_farm(tmp_path, [], "UTC")
    assert rows(ingest(tmp_path), STOPS) == [("A1", 2), ("A2", 0.5), ("A2", 3)]


def test_information_with_no_end_does_not_make_a_log_of_states(tmp_path):
    idle = "".join(f"A1,2023-03-0{day} 09:00,,20\n" for day in range(1, 9))
    put(
        tmp_path,
        log=f"turbine,start,end,code\nA1,2023-03-01 08:00,2023-03-01 10:00,31\n{idle}",
        codes="Alarm Code,Description,Stopping\n31,Pitch,1\n20,Cut-in,0\n",
    )
    init_farm(tmp_path, [], "UTC")
    assert rows(ingest(tmp_path), STOPS) == [("A1", 2)]


def test_numbered_headings_an_availability_and_next_months_file_are_read(tmp_path):
    signals = {"active_power_{}_avg": 900, "active_power_{}_count": 600, "ready_{}_s": 450}
    wide = {name.format(number): value for number in (1, 2) for name, value in signals.items()}

    def export(month):
        times = pd.date_range(f"2023-{month}-01", periods=3, freq="10min")
        pd.DataFrame({"time": times, **wide}).to_csv(tmp_path / f"wide_2023_{month}.csv", index=False)

    export("06")
    put(
        tmp_path,
        turbines="turbine,rated_power_kw\nSMV1,2050\nSMV2,2050\nSMV3,2050\n",
        long="turbine,time,power,Availability (%)\nSMV3,2023-06-01 00:00,900,75\nSMV3,2023-06-01 00:10,900,75\n",
    )
    init_farm(tmp_path, [], "UTC")
    export("07")
    found = rows(ingest(tmp_path), "select turbine, power_kw, ready_s, count(*) from raw.scada group by all order by 1")
    assert found == [("SMV1", 900, 450, 6), ("SMV2", 900, 450, 6), ("SMV3", 900, 450, 2)]


def test_with_nothing_to_analyse_nothing_is_written(tmp_path):
    put(tmp_path, notes="a,b\n1,2\n")
    with pytest.raises(DataError, match=r"(?s)No SCADA and no event log.*notes.csv"):
        init_farm(tmp_path, [], "UTC")
    assert not (tmp_path / "farm.yml").exists()


@pytest.mark.long
def test_kelmarsh_needs_no_edit_to_reach_the_same_catalogue(published, build, tmp_path):
    shutil.copytree(
        shared("kelmarsh"),
        tmp_path / "exports",
        ignore=shutil.ignore_patterns("farm.yml"),
        copy_function=shutil.copyfile,
    )
    uptower("init", tmp_path / "farm", "--from", tmp_path / "exports")
    found = build(tmp_path / "farm").sql("from downtime_catalogue order by 1").df()
    expected = published("kelmarsh").table("downtime_catalogue")
    assert list(found["started_at"]) == list(expected["started_at"].dt.tz_localize(None))
    for name in ("duration_h", "lost_energy_mwh"):
        assert list(found[name]) == pytest.approx(list(expected[name]), nan_ok=True)


def test_a_list_of_changes_is_no_log_and_pitch_and_direction_are_found(tmp_path):
    scada = pd.read_csv(WORKED_FARM / "scada.csv").assign(
        Blds_PitchAngle_Avg=1.5, Amb_WindDir_Abs_Avg=200, Amb_WindDir_Relative_Avg=2
    )
    put(tmp_path, scada=scada.to_csv(index=False), upgrades="Name,Turbine,Start,End\nTips,A01,2023-10-24,2023-10-25\n")
    init_farm(tmp_path / "farm", [tmp_path / "scada.csv", tmp_path / "upgrades.csv"], "Europe/London")
    sources = written(tmp_path / "farm")["sources"]
    assert set(sources) == {"turbines", "scada", "changes"}
    assert sources["scada"][0]["columns"] == {
        "pitch_deg": "Blds_PitchAngle_Avg",
        "wind_direction_deg": "Amb_WindDir_Abs_Avg",
    }
