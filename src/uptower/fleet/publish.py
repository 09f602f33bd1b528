"""Publishes the fleet's comparison and its report as a version of the fleet's own work folder."""

import hashlib
import json
import shutil
from collections.abc import Mapping
from datetime import UTC, datetime
from importlib.metadata import version as package_version

from uptower.fleet.comparison import common_definition, compare_farms
from uptower.fleet.settings import Fleet
from uptower.report.fleet import write_fleet_report
from uptower.resources import library_digest
from uptower.sql import connect
from uptower.versions.store import FORMAT_VERSION, Version, find_equal, next_name, publish
from uptower.versions.tables import describe_table, store_table
from uptower.workdir import Workdir


def publish_fleet(
    fleet: Fleet, workdir: Workdir, versions: Mapping[str, Version], errors: Mapping[str, str]
) -> Version:
    inputs = {farm: version.manifest["fingerprint"] for farm, version in versions.items()}
    settings = fleet.settings.model_dump(mode="json")
    fingerprint = hashlib.sha256(repr([inputs, errors, settings, library_digest()]).encode()).hexdigest()
    if equal := find_equal(workdir, fingerprint):
        return equal
    shutil.rmtree(workdir.draft, ignore_errors=True)
    tables = {}
    with connect() as connection:
        for name, frame in compare_farms(
            versions, errors, fleet.settings.failure_definition or common_definition(versions)
        ).items():
            connection.register("result", frame)
            store_table(connection, "result", path := workdir.draft / "tables" / f"{name}.parquet", sort=False)
            tables[name] = describe_table(connection, path)
    manifest: dict[str, object] = {
        "format_version": FORMAT_VERSION,
        "version": next_name(workdir),
        "created_at": f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}",
        "as_of": max((version.manifest["as_of"] for version in versions.values()), default=None),
        "fingerprint": fingerprint,
        "tables": tables,
        "analyses": {"fleet": {"status": "failed" if errors else "done", "steps": {}}},
        "inputs": inputs,
        "settings": settings,
        "code": library_digest(),
        "packages": {"uptower": package_version("uptower")},
    }
    (workdir.draft / "manifest.json").write_text(json.dumps(manifest, indent=1), encoding="utf-8")
    write_fleet_report(Version(workdir.draft), workdir.state)
    return publish(workdir, next_name(workdir))
