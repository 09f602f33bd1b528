"""Notices, to a mail server and a web server of the test's own."""

import json
import re
import shutil

import apprise
import dagster as dg
import pandas as pd
import pytest

from servers import mail_server, web_server
from support import edit, free_port, uptower, write_farm
from uptower import SettingsError
from uptower.farm.settings import load_farm
from uptower.runs.notices import notify, outbox
from uptower.runs.notices.findings import Finding
from uptower.runs.standing import remember_settings
from uptower.runs.work import Work
from uptower.support.workdir import Workdir
from uptower_pipeline import build_definitions
from uptower_pipeline.process import this_code

HOSTILE = "<b>Trip</b> [here](http://127.0.0.1:9) {{ x }}"


@pytest.fixture
def port(monkeypatch):
    port = free_port()
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("HOOK", f"json://user:hunter2@127.0.0.1:{port}/hook?format=markdown")
    monkeypatch.setenv("MAIL", f"mailto://127.0.0.1:{port + 1}?from=uptower@example.org&to=site@example.org")
    return port


def set_down(version, *turbines):
    stops = {"is_stopped": True, "since": pd.Timestamp("2023-11-05", tz="UTC"), "iec_category": "forced_outage"}
    rows = pd.DataFrame({"turbine": turbines, "wording": HOSTILE, "maintenance_type": "corrective", **stops})
    rows.to_parquet(version / "tables" / "open_work.parquet")
    job = {"component": "turbine", "action": "Restore to service", "sources": "stop", "last_answer": None}
    jobs = pd.DataFrame({"turbine": turbines, "due_by": stops["since"], "cost_of_waiting": 0.0, **job})
    jobs.to_parquet(version / "tables" / "work_list.parquet")


@pytest.mark.slow
def test_each_finding_reaches_each_server_once_as_text_and_a_server_that_was_down_gets_it_later(farm, port):
    edit(farm / "farm.yml", "sources:", "notices: {to: [$HOOK, $MAIL]}\nsources:")
    said, version = [], farm / "outputs" / "v0001"
    work = Work(load_farm(farm), Workdir(farm), this_code(), said.append)
    set_down(version, "A01")
    with mail_server(port + 1) as mails:
        notify(work)
        assert "not sent" in said[0]
        with web_server(port) as hooks:
            notify(work)
            notify(work)
            assert (len(mails), len(hooks)) == (1, 1)
            set_down(version, "A01", "A02")
            notify(work)
    assert mails[0]["subject"].startswith("Worked example (simulated): ")
    assert mails[0].get_content_type() == "text/plain"
    assert "`scada` has gone quiet" in mails[0].get_content()
    assert HOSTILE in mails[0].get_content()
    assert r"\[here\]" in hooks[0]["message"]
    assert "<b>" not in hooks[0]["message"]
    assert [hook["message"][:3] for hook in hooks] == ["A01", "A02"]
    assert hooks[1]["title"].endswith("1 new finding")
    assert f"Found {pd.Timestamp.now(work.farm.settings.timezone):%Y-%m-%d}" in mails[1].get_content()
    assert "hunter2" not in " ".join(said) + (farm / ".uptower" / "notices.json").read_text()


@pytest.mark.slow
def test_a_failed_run_is_told_once_by_the_command_line_and_by_the_daemon(tmp_path, port, dbt_workdir):
    folder = write_farm(tmp_path, settings={"notices": {"to": "$HOOK"}})
    definitions, instance = build_definitions(folder, dbt_workdir.root), dg.DagsterInstance.ephemeral()
    (folder / "events.csv").unlink()
    with web_server(port) as hooks:
        for _ in range(2):
            uptower("run", folder, status=1)
        failed = definitions.resolve_job_def("refresh").execute_in_process(instance=instance, raise_on_error=False)
        sensor = definitions.resolve_sensor_def("notices_after_failure")
        event = next(event for event in failed.all_events if event.is_job_failure)
        for _ in range(2):
            sensor(
                dg.build_run_status_sensor_context(sensor.name, event, instance, failed.dagster_run).for_run_failure()
            )
    assert ["no such file" in hook["message"] for hook in hooks] == [True, True]  # one for each work folder


def test_an_address_in_the_settings_is_refused_and_not_repeated(tmp_path):
    with pytest.raises(SettingsError, match="environment variable") as refusal:
        load_farm(write_farm(tmp_path, settings={"notices": {"to": "slack://hunter2/b/c"}}))
    assert "hunter2" not in str(refusal.value)


@pytest.fixture
def listening(tmp_path):
    """A farm with no version, whose notices go to the named variable, and what its runs say."""

    def work_for(address):
        said = []
        farm = load_farm(write_farm(tmp_path, settings={"notices": {"to": address}}))
        return Work(farm, Workdir(tmp_path), this_code(), said.append), said

    return work_for


def stops(*turbines):
    return [Finding("stop", name, f"{name} has been down since 1 Mar 2024 14:00 (Grid loss).") for name in turbines]


@pytest.mark.parametrize(("limit", "told"), [(2000, 40), (160, 5)], ids=["a chat", "text messages"])
def test_a_grid_trip_fits_the_services_limit_and_holds_back_no_later_stop(listening, port, monkeypatch, limit, told):
    work, _ = listening("$HOOK")
    monkeypatch.setenv("HOOK", f"json://127.0.0.1:{port}/hook")
    monkeypatch.setattr(type(apprise.Apprise.instantiate(f"json://127.0.0.1:{port}")), "body_maxlen", limit)
    with web_server(port) as hooks:
        for standing in (stops(*(f"T{number:02d}" for number in range(40))), [], stops("T07"), []):
            monkeypatch.setattr(outbox, "findings_of", lambda *_, standing=standing: standing)
            notify(work)
    *trip, later = [hook["message"] for hook in hooks]
    assert max(map(len, trip)) <= limit
    assert len(trip) <= outbox.MOST_MESSAGES
    named, counted = "".join(trip).count("has been down"), re.findall(r"And (\d+) more", trip[-1])
    assert named >= told
    assert named + sum(map(int, counted)) == 40
    assert later.startswith("T07")


def test_a_refused_recipient_is_named_and_gets_it_later_and_the_other_gets_it_once(listening, port, monkeypatch):
    work, said = listening("$MAIL")
    monkeypatch.setenv(
        "MAIL", f"mailto://127.0.0.1:{port}?from=uptower@example.org&to=site@example.org,gone@example.org"
    )
    with mail_server(port, refuses=["gone@example.org"]) as mails:
        for _ in range(3):
            notify(work, "scada.csv: no such file.")
    assert [mail["to"] for mail in mails] == ["site@example.org"]
    assert sum("refused it for gone@example.org" in line for line in said) == 3
    with mail_server(port) as mails:
        notify(work, "scada.csv: no such file.")
    assert [mail["to"] for mail in mails] == ["gone@example.org"]


def test_the_notice_of_a_failed_run_is_dropped_once_a_run_has_published(listening, port):
    work, said = listening("$HOOK")
    notify(work, "scada.csv: no such file.")
    assert "not sent" in said[0]
    with web_server(port) as hooks:
        notify(work)
    assert hooks == []


def test_what_a_release_left_waiting_is_still_sent(listening, port):
    work, _ = listening("$HOOK")
    work.workdir.state.mkdir()
    kept = {"problem": None, "told": {"$HOOK": []}, "waiting": {"$HOOK": ["A01 has been down"]}}
    (work.workdir.state / "notices.json").write_text(json.dumps(kept))
    with web_server(port) as hooks:
        notify(work)
        notify(work)
    assert [hook["message"] for hook in hooks] == ["A01 has been down"]


@pytest.mark.slow
def test_a_version_without_the_work_list_does_not_make_a_standing_job_news_again(farm, port):
    edit(farm / "farm.yml", "sources:", "notices: {to: $HOOK, about: [job]}\nsources:")
    work, outputs = Work(load_farm(farm), Workdir(farm), this_code()), farm / "outputs"
    job = {"turbine": "A01", "component": "gearbox", "action": "Replace", "sources": "life", "cost_of_waiting": 1e5}
    pd.DataFrame([job | {"due_by": pd.Timestamp("2023-12-01")}]).to_parquet(outputs / "v0001/tables/work_list.parquet")
    with web_server(port) as hooks:
        notify(work)
        partial = shutil.copytree(outputs / "v0001", outputs / "v0002")
        (partial / "tables" / "work_list.parquet").unlink()
        edit(partial / "manifest.json", '"work-list"', '"another"')
        notify(work)
        shutil.copytree(outputs / "v0001", outputs / "v0003")
        notify(work)
    assert len(hooks) == 1


def test_a_mistake_in_the_settings_is_told_to_those_whom_they_named_before(tmp_path, port):
    folder = write_farm(tmp_path, settings={"notices": {"to": "$HOOK"}})
    remember_settings(Work(load_farm(folder), Workdir(folder), this_code()))
    edit(folder / "farm.yml", "sources:", "price_per_mhw: 90\nsources:")
    with web_server(port) as hooks:
        for _ in range(2):
            uptower("run", folder, status=2)
    assert ["mhw" in hook["message"] for hook in hooks] == [True]
