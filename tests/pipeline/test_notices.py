"""Notices, to a mail server and a web server of the test's own."""

import email
import json
import threading
from contextlib import contextmanager
from email.policy import default
from http.server import BaseHTTPRequestHandler, HTTPServer

import dagster as dg
import pandas as pd
import pytest
from aiosmtpd.controller import Controller

from support import edit, free_port, uptower, write_farm
from uptower import SettingsError
from uptower.farm.settings import load_farm
from uptower.runs.notices import notify
from uptower.runs.work import Work
from uptower.support.workdir import Workdir
from uptower_pipeline import build_definitions
from uptower_pipeline.process import this_code

HOSTILE = "<b>Trip</b> [here](http://127.0.0.1:9) {{ x }}"


@contextmanager
def web_server(port):
    received = []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            received.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(200)
            self.end_headers()

    with HTTPServer(("127.0.0.1", port), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield received
        server.shutdown()


@contextmanager
def mail_server(port):
    received = []

    class Handler:
        async def handle_DATA(self, _server, _session, envelope):
            received.append(email.message_from_bytes(envelope.content, policy=default))
            return "250 OK"

    controller = Controller(Handler(), "127.0.0.1", port)
    controller.start()
    yield received
    controller.stop()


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
