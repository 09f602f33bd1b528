import random
import re
import shutil
from itertools import count

import numpy as np
import pandas as pd
import pytest

from support import WORKED_FARM, edit, ingest, rows, uptower, write_farm
from uptower.farm.settings import load_farm
from uptower.ingest import growth
from uptower.ingest.table import ingest_table
from uptower.quality.inputs import READ_AFTER
from uptower.runs.inputs import ingest as ingest_input
from uptower.runs.work import Work
from uptower.support.sql import connect
from uptower.support.workdir import Workdir
from uptower.versions import list_versions
from uptower_pipeline.dbt.build import build_nodes
from uptower_pipeline.dbt.runner import invoke
from uptower_pipeline.definitions import project_of
from uptower_pipeline.process import this_code

START = pd.Timestamp(691 * 28, unit="D")  # a period opens here


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.long
def test_after_late_corrected_and_deleted_files_the_kept_shards_equal_a_full_read(tmp_path, seed):
    chance, scada = random.Random(seed), pd.read_csv(WORKED_FARM / "scada.csv")[:300]
    farm = write_farm(tmp_path / "farm", {"scada": {"path": "part_*.csv"}})
    scada[:50].to_csv(farm / "part_0.csv", index=False)
    kept = ingest(farm, "scada")
    for step in range(6):
        file, start = farm / f"part_{chance.randint(1, 3)}.csv", chance.randrange(250)
        if is_deleted := file.exists() and chance.random() < 0.4:
            file.unlink()
        else:
            scada[start : start + 50].assign(power_kw=step).to_csv(file, index=False)
        assert ingest_table(kept, load_farm(farm), "scada", farm / "store") == (not is_deleted)
        fresh = ingest(farm, "scada", store=tmp_path / str(step))
        for name in ("scada_rows", "scada_files", "scada_blocks"):
            assert rows(kept, f"from raw.{name} order by all") == rows(fresh, f"from raw.{name} order by all")


class ChangingFarm:
    """Three simulated turbines over five periods of four weeks, with gaps, stops, caps, prices, a late clock and two signals."""

    def __init__(self, folder, seed):
        self.folder, self.chance, self.files = folder, np.random.default_rng(seed), count()
        hours = pd.date_range(START, periods=24 * 140, freq="h")
        self.wind = pd.Series(9 + 5 * np.sin(np.arange(len(hours)) / 17) + self.chance.normal(size=len(hours)), hours)
        write_farm(
            folder,
            {"scada": {"path": "scada_*.csv"}, "events": {"path": "log_*.csv", "period": ["2022-12-22", "2023-02-20"]}},
            {
                "timezone": "Europe/Berlin",
                "components": {"gearbox": {"temperature": ["hot"], "oil_particles": ["dust"]}},
            },
            turbines="turbine,rated_power_kw,latitude,longitude\nA,2000,54,3\nB,2000,54.01,3\nC,2000,54.03,3\n",
            prices="time,price_per_mwh\n2022-12-01,80\n2023-02-10 12:00,-5\n2023-02-12,110\n",
            weather=self.wind.rename_axis("time").tz_localize("UTC").reset_index(name="wind_speed_ms"),
        )
        self.last_day = 111  # the day after the next opens a period
        for first, days in ((0, 40), (40, 30), (80, 31)):
            self.write_scada(first, days)
        self.late_log()

    def write_scada(self, first_day, days, late_s=0):
        times = pd.date_range(START + pd.Timedelta(days=first_day), periods=144 * days, freq="10min")
        rows = pd.concat(pd.DataFrame({"turbine": name, "time": times}) for name in "ABC").reset_index(drop=True)
        wind = self.wind.asof(rows["time"]).to_numpy() + self.chance.normal(0, 0.3, len(rows))
        state = self.chance.choice(["runs", "stopped", "missing"], len(rows) // 25 + 1, p=[0.88, 0.08, 0.04]).repeat(25)
        power = np.where(state[: len(rows)] == "stopped", 0, 2000 * np.clip(wind / 13, 0, 1) ** 3)
        cap_kw = self.chance.choice([2000, 600], len(rows) // 200 + 1, p=[0.9, 0.1]).repeat(200)[: len(rows)]
        rows = rows.assign(
            time=(rows["time"] + pd.Timedelta(seconds=late_s)).dt.tz_localize("UTC"),
            power_kw=np.minimum(power, cap_kw),
            setpoint_kw=np.where(rows["turbine"] == "A", cap_kw, np.nan),
            wind_speed_ms=wind,
            hot=40 + power / 100 + self.chance.normal(size=len(rows)),
            dust=self.chance.poisson(3, len(rows)).cumsum(),
        )
        rows[state[: len(rows)] != "missing"].round(2).to_csv(
            self.folder / f"scada_{next(self.files)}.csv", index=False
        )

    def next_day(self):
        self.write_scada(self.last_day, 1)
        self.last_day += 1

    def grown_file(self):
        """By a day, and by a correction of one of its first rows."""
        grown = max(self.folder.glob("scada_*.csv"), key=lambda file: file.stat().st_size)
        self.next_day()
        day = max(self.folder.glob("scada_*.csv"), key=lambda file: int(file.stem.partition("_")[2]))
        pd.concat([pd.read_csv(day), pd.read_csv(grown)[:1].assign(power_kw=77)]).to_csv(
            grown, mode="a", header=False, index=False
        )
        day.unlink()

    def late_file(self):
        self.write_scada(70, self.chance.integers(1, 11), late_s=self.chance.choice([0, 20]))

    def corrected_file(self):
        self.write_scada(self.chance.integers(self.last_day - 3), 3)

    def deleted_file(self):
        self.chance.choice(sorted(self.folder.glob("scada_*.csv"))[1:]).unlink()

    def late_log(self):
        starts = (START + pd.to_timedelta(self.chance.integers(35 * 1440, 52 * 1440, 4), "min")).tz_localize("UTC")
        stops = {"turbine": list("ABCA"), "started_at": starts, "ended_at": starts + pd.Timedelta(hours=9)}
        pd.DataFrame(stops).to_csv(self.folder / f"log_{next(self.files)}.csv", index=False)

    def corrected_weather(self):
        weather = pd.read_csv(self.folder / "weather.csv")
        weather.loc[self.chance.integers(len(weather) // 2) :, "wind_speed_ms"] *= 1.1
        weather.to_csv(self.folder / "weather.csv", index=False)

    def corrected_price(self):
        edit(self.folder / "prices.csv", "2023-02-12", "2023-03-20")

    def corrected_turbine(self):
        edit(self.folder / "turbines.csv", "C,2000,54.03", "C,2100,54.001")


def tables_after_a_build(folder, workdir, *names):
    """The named dbt tables and their ancestors. The analyses and the report only read these."""
    work = Work(load_farm(folder), workdir, this_code())
    project = project_of(work)
    for name in READ_AFTER:
        ingest_input(work, name)
    built = build_nodes(work, project, [project.tables[name] for name in names])
    built.require_success()
    stored = [
        project.name(node) for node in built.entries if project.materialized(node) not in ("test", "view_in_place")
    ]
    with work.connect() as warehouse:
        return {name: warehouse.sql(f"from {name} order by all").df() for name in stored}


def assert_equal_to_a_fresh_build(folder, kept, fresh, change, *names):
    shutil.rmtree(fresh.root, ignore_errors=True)
    incremental, full = (tables_after_a_build(folder, workdir, *names) for workdir in (kept, fresh))
    for name, table in full.items():
        if not name.endswith("_digests"):  # these also hold how a file was cut into shards
            pd.testing.assert_frame_equal(incremental[name], table, rtol=1e-7, atol=1e-9, obj=f"{name} after {change}")
    return full


CHANGES = [
    *("next_day", "grown_file", "late_file", "corrected_file", "deleted_file"),
    *("late_log", "corrected_weather", "corrected_price", "corrected_turbine"),
]
FROM_EVERY_READING = ("downtime_catalogue", "running_losses", "energy_balance", "signal_days", "doubts")


@pytest.mark.slow
@pytest.mark.long
def test_after_any_changes_an_incremental_build_equals_a_fresh_one(tmp_path, monkeypatch):
    monkeypatch.setattr(growth, "START_BYTES", 100_000)
    monkeypatch.setattr(growth, "END_BYTES", 50_000)
    farm = ChangingFarm(tmp_path / "farm", seed=1)
    kept, fresh = Workdir(tmp_path / "kept"), Workdir(tmp_path / "fresh")
    tables_after_a_build(farm.folder, kept, *FROM_EVERY_READING)
    for changes in farm.chance.permutation(CHANGES).reshape(-1, 3):
        for change in changes:
            getattr(farm, change)()
            tables_after_a_build(farm.folder, kept, *FROM_EVERY_READING)
        tables = assert_equal_to_a_fresh_build(farm.folder, kept, fresh, changes, *FROM_EVERY_READING)
        assert set(tables["running_losses"]["evidence"]) >= {"setpoint", "power"}


@pytest.mark.slow
@pytest.mark.long
def test_a_signal_that_is_added_to_the_settings_gives_the_tables_of_a_fresh_build(tmp_path):
    farm, kept, fresh = ChangingFarm(tmp_path / "farm", 0), Workdir(tmp_path / "kept"), Workdir(tmp_path / "fresh")
    edit(farm.folder / "farm.yml", "temperature:\n    - hot", "# no temperature")
    before = tables_after_a_build(farm.folder, kept, "signal_days")
    edit(farm.folder / "farm.yml", "# no temperature", "temperature: [hot]")
    after = assert_equal_to_a_fresh_build(farm.folder, kept, fresh, "a new signal", "signal_days")
    assert [set(tables["signal_days"]["signal"]) for tables in (before, after)] == [{"dust"}, {"dust", "hot"}]


@pytest.mark.slow
@pytest.mark.long
def test_one_more_day_leaves_the_old_periods_as_they_are(build, project, dbt_workdir, tmp_path):
    farm = ChangingFarm(tmp_path / "farm", 0)
    build(farm.folder, "int_slots").close()
    farm.next_day()
    with connect(dbt_workdir.warehouse) as warehouse:
        warehouse.execute("update int_slots set metered_s = -1")
        ingest(farm.folder, connection=warehouse)
    invoke(dbt_workdir, ["run", "--select", "+int_slots"], parsed=project.parsed)
    with connect(dbt_workdir.warehouse) as warehouse:
        rebuilt = "select min(slot), max(slot) from int_slots where metered_s > 0"
        first, last = (pd.Timestamp(600 * slot, unit="s") for slot in rows(warehouse, rebuilt)[0])
    assert (first.floor("D"), last.ceil("D")) == (START + pd.Timedelta(days=84), START + pd.Timedelta(days=112))


@pytest.mark.slow
@pytest.mark.long
def test_a_changed_work_order_builds_and_fits_only_what_depends_on_it(farm):
    edit(farm / "work_orders.csv", "Replace aviation light", "Replace anemometer")
    said = uptower("run", farm).stderr
    built, models = map(int, re.search(r"Building (\d+) of (\d+)", said).groups())
    assert 0 < built < models / 2
    assert "Hazard model: unchanged" in said
    assert list(list_versions(farm)[-1].table("work_without_downtime")["assembly"]) == ["meteorological_station"]
