"""`outputs/latest`, with links and without."""

import json
from pathlib import Path

import pytest

from uptower.support.workdir import Workdir
from uptower.versions.store import find_version, last_readable, make_current, publish, write_manifest


def refuse(*_, **__):
    raise PermissionError


@pytest.fixture
def workdir(tmp_path):
    workdir = Workdir(tmp_path)
    for _ in range(2):
        workdir.draft.mkdir(parents=True)
        write_manifest(workdir, {})
        publish(workdir)
    return workdir


def shown(workdir):
    return json.loads((workdir.outputs / "latest" / "manifest.json").read_bytes())["version"]


def test_it_follows_the_current_version_whether_or_not_links_can_be_made(workdir, monkeypatch):
    for name, has_links in [("v0002", True), ("v0001", False), ("v0002", False), ("v0001", True), ("v0002", True)]:
        with monkeypatch.context() as system:
            if not has_links:
                system.setattr(Path, "symlink_to", refuse)
            make_current(workdir, find_version(workdir, name), pytest.fail)
        assert (shown(workdir), find_version(workdir, None).name, last_readable(workdir).name) == (name,) * 3
        assert (workdir.outputs / "latest").is_symlink() == has_links


def test_a_copy_that_a_program_holds_open_gets_a_warning_and_is_replaced_later(workdir, monkeypatch):
    monkeypatch.setattr(Path, "symlink_to", refuse)
    first, second, said = find_version(workdir, "v0001"), find_version(workdir, "v0002"), []
    make_current(workdir, first, said.append)
    with monkeypatch.context() as windows:
        windows.setattr(Path, "rename", refuse)
        make_current(workdir, second, said.append)
    assert "does not show v0002 yet" in said[0]
    assert (shown(workdir), find_version(workdir, None)) == ("v0001", second)
    make_current(workdir, second, pytest.fail)
    assert shown(workdir) == "v0002"
