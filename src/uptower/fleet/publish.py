"""Publishes the fleet's comparison and its report as a version of the fleet's own work folder."""

import hashlib
import shutil
from collections.abc import Mapping
from importlib.metadata import version as package_version

from uptower.fleet.comparison import common_definition, compare_farms
from uptower.fleet.settings import LoadedFleet
from uptower.report.fleet import write_fleet_report
from uptower.support.resources import library_digest
from uptower.support.sql import connect
from uptower.support.workdir import Progress, Workdir
from uptower.versions.store import Version, find_equal, make_current, publish, write_manifest
from uptower.versions.tables import describe_table, store_frame


def publish_fleet(
    fleet: LoadedFleet, workdir: Workdir, versions: Mapping[str, Version], errors: Mapping[str, str], progress: Progress
) -> Version:
    version = _find_or_publish(fleet, workdir, versions, errors)
    make_current(workdir, version, progress)
    return version


def _find_or_publish(
    fleet: LoadedFleet, workdir: Workdir, versions: Mapping[str, Version], errors: Mapping[str, str]
) -> Version:
    inputs = {farm: version.manifest["fingerprint"] for farm, version in versions.items()}
    names = [version.name for version in versions.values()]
    settings = fleet.settings.model_dump(mode="json")
    fingerprint = hashlib.sha256(repr([inputs, names, errors, settings, library_digest()]).encode()).hexdigest()
    if equal := find_equal(workdir, fingerprint):
        return equal
    shutil.rmtree(workdir.draft, ignore_errors=True)
    tables = {}
    compared = compare_farms(versions, errors, fleet.settings.failure_definition or common_definition(versions))
    with connect() as connection:
        for name, frame in compared.items():
            store_frame(connection, frame, name, workdir.draft)
            tables[name] = describe_table(connection, Version(workdir.draft).table_path(name))
    manifest: dict[str, object] = {
        "as_of": max((version.manifest["as_of"] for version in versions.values()), default=None),
        "fingerprint": fingerprint,
        "tables": tables,
        "analyses": {"fleet": {"status": "failed" if errors else "done", "steps": {}}},
        "inputs": inputs,
        "settings": settings,
        "code": library_digest(),
        "packages": {"uptower": package_version("uptower")},
    }
    links = {farm: f"../../{version.report.relative_to(workdir.root).as_posix()}" for farm, version in versions.items()}
    write_fleet_report(write_manifest(workdir, manifest), links, workdir.state)
    return publish(workdir)
