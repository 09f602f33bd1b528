"""Sixty days of a small farm that nobody tends. T1's SCADA comes as daily files; T2's, and the log, from a database."""

import random
import re
import shutil
import sqlite3
from collections import Counter
from contextlib import closing, suppress

import numpy as np
import pandas as pd
import pytest
import yaml

from servers import web_server
from support import free_port, uptower, write_farm
from uptower import DataError
from uptower.farm.settings import load_farm
from uptower.onboarding.check import check_farm
from uptower.support.workdir import Workdir
from uptower.versions import Version

pytestmark = [pytest.mark.slow, pytest.mark.long]
START, DAYS, CHECKED_EVERY = pd.Timestamp("2024-02-20"), 60, 15
TURBINES = "turbine,rated_power_kw\nT1,2000\nT2,2000\n"
MISHAPS = ["late", "corrected", "withdrawn", "half_written", "late_rows", "corrected_rows", "purge", "lost_state"]
"""Each befalls the farm several times, on days that the seed picks."""
OF_THE_FILES = {"input_files", "rejected_rows"}


class Site:
    """It keeps its own account of what it has delivered: each day's readings by turbine, and the stops."""

    def __init__(self, folder, seed):
        self.folder, self.chance, self.price = folder, random.Random(seed), 100
        self.readings, self.stops, self.due = {}, {}, []
        self.query = "select * from readings"
        folder.mkdir()
        (folder / "turbines.csv").write_text(TURBINES)
        self.sql("create table readings (turbine, time, power_kw, wind_speed_ms, primary key (turbine, time))")
        self.sql("create table log (turbine, started_at primary key, ended_at, iec_category, message)")
        self.write_settings()

    def write_settings(self, **more):
        database = {"database": "sqlite:///site.db"}
        sources = {
            "turbines": [{"path": "turbines.csv"}],
            "scada": [{"path": "t1_*.csv"}, database | {"query": self.query, "overlap_days": 3}],
            "events": [database | {"query": "select * from log"}],
        }
        notices = {"to": "$HOOK", "about": ["stop", "failed_run"]}
        settings = {"timezone": "UTC", "price_per_mwh": self.price, "notices": notices, "sources": sources}
        (self.folder / "farm.yml").write_text(yaml.safe_dump(settings | more))

    def sql(self, statement, rows=((),)):
        with closing(sqlite3.connect(self.folder / "site.db")) as database, database:
            database.executemany(statement, rows)

    def measure(self, turbine, day, stopped=()):
        times = pd.date_range(START + pd.Timedelta(days=day), periods=24, freq="h")
        wind = np.round([8 + 3 * np.sin(day + hour / 5) + self.chance.random() for hour in range(24)], 2)
        power = np.where(np.isin(times.hour, stopped), 0, np.round(1.1 * wind**3, 1))
        return pd.DataFrame({"turbine": turbine, "time": times.astype(str), "power_kw": power, "wind_speed_ms": wind})

    def deliver(self, turbine, day, frame, suffix=""):
        self.readings[turbine, day] = frame
        if turbine == "T1":
            frame.to_csv(self.folder / f"t1_{day:02d}{suffix}.csv", index=False)
        else:
            self.sql("replace into readings values (?, ?, ?, ?)", frame.to_numpy().tolist())

    def log(self, day, first_hour, hours):
        """With no hours it is still going on."""
        started = START + pd.Timedelta(days=day, hours=first_hour)
        ended = hours and str(started + pd.Timedelta(hours=hours))
        self.stops[day] = ("T2", str(started), ended, "forced_outage", f"Fault {day}")
        self.sql("replace into log values (?, ?, ?, ?, ?)", [self.stops[day]])

    def live(self, day, mishap, is_checked):
        for deliver in self.due:
            deliver()
        self.due, stopped = [], range(20, 24) if is_checked else range(5, 8) if day % 3 == 0 else ()
        first, second = self.measure("T1", day), self.measure("T2", day, stopped)
        if stopped:
            self.log(day, stopped[0], None if is_checked else len(stopped))
            self.due.append(lambda: self.log(day, stopped[0], len(stopped)))
        for turbine, frame, is_late in (("T1", first, mishap == "late"), ("T2", second, mishap == "late_rows")):
            if is_late:
                self.due.append(lambda turbine=turbine, frame=frame: self.deliver(turbine, day, frame))
            else:
                self.deliver(turbine, day, frame)
        self.befall(mishap, day, first)

    def befall(self, mishap, day, todays):
        earlier = self.chance.choice([when for turbine, when in self.readings if turbine == "T1"])
        if mishap == "corrected":
            self.deliver("T1", earlier, self.measure("T1", earlier, stopped=range(10, 13)), "_corrected")
        elif mishap == "withdrawn":
            del self.readings["T1", earlier]
            for file in self.folder.glob(f"t1_{earlier:02d}*"):
                file.unlink()
        elif mishap == "half_written":
            file = self.folder / f"t1_{day:02d}.csv"
            file.write_bytes(file.read_bytes()[: self.chance.randrange(5, 600)])
            self.due.append(lambda: self.deliver("T1", day, todays))
        elif mishap == "corrected_rows":
            frame = self.readings["T2", day - 2]
            self.deliver("T2", day - 2, frame.assign(power_kw=(0.9 * frame["power_kw"]).round(1)))
        elif mishap == "purge":
            before = str(START + pd.Timedelta(days=day - 5))
            self.sql("delete from readings where time < ?", [[before]])
            self.sql("delete from log where started_at < ?", [[before]])
        elif mishap == "lost_state":
            for name in ("ingested", "results", "last_run"):
                shutil.rmtree(self.folder / ".uptower" / name, ignore_errors=True)

    def as_one_export(self, folder):
        columns = ["turbine", "started_at", "ended_at", "iec_category", "message"]
        events = pd.DataFrame(self.stops.values(), columns=columns)
        scada = pd.concat(self.readings.values())
        return write_farm(folder, settings={"price_per_mwh": self.price}, turbines=TURBINES, scada=scada, events=events)


def assert_latest_equals_a_fresh_run(site, folder):
    uptower("run", site.as_one_export(folder))
    latest, fresh = Version(site.folder / "outputs" / "latest"), Version(folder / "outputs" / "latest")
    assert latest.tables == fresh.tables
    for name in set(fresh.tables) - OF_THE_FILES:
        tables = [one.table(name).drop(columns=["file", "line"], errors="ignore") for one in (latest, fresh)]
        pd.testing.assert_frame_equal(*tables, obj=name)


def block_and_undo(site, day):
    bad = site.folder / f"t1_{day}_bad.csv"
    site.measure("T9", day).to_csv(bad, index=False)
    for _ in range(2):
        assert "unknown turbine" in uptower("run", site.folder, status=1).stderr
    bad.unlink()


def change_and_undo(site, _):
    site.write_settings(price_per_mwh=1000)
    uptower("run", site.folder)
    site.write_settings()


def mistype_and_mend(site, _):
    site.write_settings(price_per_mhw=90)
    uptower("run", site.folder, status=2)
    site.price, site.query = 90, "SELECT * FROM readings"
    site.write_settings()


def run_a_part(site, _):
    uptower("run", site.folder, "--only", "catalogue")


@pytest.mark.parametrize("seed", [1])
def test_sixty_days_alone_lose_nothing_and_tell_each_finding_once(tmp_path, monkeypatch, seed):
    site, port = Site(tmp_path / "farm", seed), free_port()
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("HOOK", f"json://127.0.0.1:{port}/hook")
    checked = range(CHECKED_EVERY - 1, DAYS, CHECKED_EVERY)
    mishaps = dict(zip(site.chance.sample(sorted({*range(4, DAYS)} - {*checked}), 40), 5 * MISHAPS, strict=True))
    upsets = [block_and_undo, change_and_undo, mistype_and_mend, run_a_part]
    site.chance.shuffle(upsets)
    with web_server(port) as hooks:
        for day in range(DAYS):
            site.live(day, mishaps.get(day), day in checked)
            if day not in checked:
                with suppress(*[DataError] * (mishaps.get(day) == "half_written")):
                    check_farm(load_farm(site.folder), Workdir(site.folder))
                continue
            uptower("run", site.folder)
            upsets.pop()(site, day)
            uptower("run", site.folder)
            assert_latest_equals_a_fresh_run(site, tmp_path / f"fresh_{day}")
            assert "Blocked" not in (site.folder / ".uptower" / "data_quality" / "index.html").read_text()
    text = "\n".join(hook["message"] for hook in hooks)
    assert Counter(re.findall(r"down since .*\(Fault (\d+)\)", text)) == Counter(map(str, checked))
    assert (text.count("The run published nothing"), text.count("price_per_mhw")) == (2, 1)
