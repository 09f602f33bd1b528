"""Servers of the tests' own, on 127.0.0.1."""

import email
import json
import os
import shutil
import subprocess
import threading
from contextlib import contextmanager
from email.policy import default
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest
import sqlalchemy as sa
from aiosmtpd.controller import Controller

from support import free_port

PASSWORD = "hunter2-p@ss"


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
def mail_server(port, refuses=()):
    received = []

    class Handler:
        async def handle_RCPT(self, _server, _session, envelope, address, _options):
            if address in refuses:
                return "550 No such mailbox"
            envelope.rcpt_tos.append(address)
            return "250 OK"

        async def handle_DATA(self, _server, _session, envelope):
            received.append(email.message_from_bytes(envelope.content, policy=default))
            return "250 OK"

    controller = Controller(Handler(), "127.0.0.1", port)
    controller.start()
    try:
        yield received
    finally:
        controller.stop()


@contextmanager
def postgres_server():
    """Its address, and a way to stop it."""
    if not (found := sorted(Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"))):
        pytest.skip("PostgreSQL is not installed; on Debian, `apt-get install postgresql`")
    owner, port = "postgres" if os.getuid() == 0 else None, free_port()
    with TemporaryDirectory() as folder:

        def control(*arguments, check=True):
            subprocess.run([found[-1], "-s", "-D", f"{folder}/data", *arguments], user=owner, cwd=folder, check=check)

        Path(folder, "password").write_text(PASSWORD)
        shutil.chown(folder, owner or os.getuid())
        control("initdb", "-o", f"-U site -A scram-sha-256 --pwfile {folder}/password")
        control("start", "-l", f"{folder}/log", "-o", f"-p {port} -h 127.0.0.1 -k {folder}")
        url = sa.URL.create("postgresql+psycopg", "site", PASSWORD, "127.0.0.1", port, "postgres")
        try:
            yield url.render_as_string(hide_password=False), lambda: control("stop")
        finally:
            control("stop", check=False)
