"""`outputs/<version>/`: listing versions, finding one, and publishing a draft whole or not at all."""

import json
import re
import shutil
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from uptower.errors import DataError, SettingsError, suggest
from uptower.support.workdir import Progress, Workdir, flush

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1
LATEST = "latest"
_NAME = re.compile(r"v(\d{4,})")


@dataclass(frozen=True)
class Version:
    """One published run: its tables, its report, and the manifest that says what it was made from."""

    path: Path

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def report(self) -> Path:
        return self.path / "report.html"

    @cached_property
    def manifest(self) -> dict[str, Any]:
        file = self.path / "manifest.json"
        try:
            manifest: dict[str, Any] = json.loads(file.read_bytes())
            is_newer = manifest["format_version"] > FORMAT_VERSION
        except (OSError, ValueError, KeyError, TypeError):
            raise DataError(f"{file}: is missing or damaged. Restore it, or delete that version's folder.") from None
        if is_newer:
            raise DataError(f"{file}: was written by a newer uptower. Upgrade to read it.")
        return manifest

    @property
    def tables(self) -> list[str]:
        return sorted(path.stem for path in (self.path / "tables").glob("*.parquet"))

    def table_path(self, name: str) -> Path:
        if name not in self.tables:
            raise SettingsError(f"{self.name} has no table `{name}`. {suggest(name, self.tables)}")
        return self.path / "tables" / f"{name}.parquet"

    def table(self, name: str, filters: list[tuple[str, str, Any]] | None = None) -> "pd.DataFrame":
        """`filters` are as `pandas.read_parquet` takes them."""
        import pandas as pd

        with self.table_path(name).open("rb") as stream:
            return pd.read_parquet(stream, filters=filters)


def list_versions(workdir: Path | str) -> list[Version]:
    """The versions in a work folder, oldest first."""
    outputs = Workdir(Path(workdir)).outputs
    paths = [path for path in outputs.glob("v*") if _NAME.fullmatch(path.name) and path.is_dir()]
    return [Version(path) for path in sorted(paths, key=lambda path: int(path.name[1:]))]


def by_preference(workdir: Workdir) -> list[Version]:
    """The current version, then the others from the newest."""
    versions = list_versions(workdir.root)[::-1]
    if not versions:
        raise DataError(f"{workdir.outputs}: holds no version. Run `uptower run` first, with the same --workdir.")
    try:
        matched, newest = _last_match(workdir).read_text(encoding="utf-8").split()
    except (OSError, ValueError):
        return versions
    return sorted(versions, key=lambda version: (version.name, versions[0].name) != (matched, newest))


def find_version(workdir: Workdir, name: str | None) -> Version:
    versions = by_preference(workdir)
    for version in versions:
        if name is None or name.lstrip("v0") == version.name.lstrip("v0"):
            return version
    raise SettingsError(f"{workdir.outputs}: has no version {name}. `uptower versions` lists them.")


def find_equal(workdir: Workdir, fingerprint: str) -> Version | None:
    """A version made from the same inputs, settings, code and analyses, in which nothing failed."""
    versions = list_versions(workdir.root)
    for version in reversed(versions):
        try:
            is_equal = version.manifest["fingerprint"] == fingerprint and not failed_analyses(version.manifest)
        except DataError:
            continue  # a damaged version must not stop new ones
        if is_equal:
            return version
    return None


def make_current(workdir: Workdir, version: Version, progress: Progress) -> None:
    """From now on `outputs/latest`, the commands and the notices read this version, though it may not be the newest."""
    workdir.state.mkdir(exist_ok=True)
    _last_match(workdir).write_text(f"{version.name} {list_versions(workdir.root)[-1].name}", encoding="utf-8")
    try:
        _point_latest(workdir, version)
    except PermissionError:  # Windows moves no folder in which a file is open
        progress(
            f"Warning: {workdir.outputs / LATEST} does not show {version.name} yet. "
            "Close the program that has one of its files open, and run again."
        )


def last_readable(workdir: Workdir) -> Version | None:
    """The current version or, if it is damaged, the newest that is not."""
    for version in by_preference(workdir) if list_versions(workdir.root) else ():
        with suppress(DataError):
            return version if version.manifest else None
    return None


def failed_analyses(manifest: dict[str, Any]) -> dict[str, str]:
    """Each with its error."""
    steps = [(name, step) for name, analysis in manifest["analyses"].items() for step in analysis["steps"].values()]
    return {name: step["error"] for name, step in steps if step["status"] == "failed"}


def cautions_of(manifest: dict[str, Any]) -> list[str]:
    steps = [step for analysis in manifest["analyses"].values() for step in analysis["steps"].values()]
    return [caution for step in steps for caution in step.get("cautions", ())]


def write_manifest(workdir: Workdir, content: dict[str, Any]) -> Version:
    """Names and dates the draft."""
    now = f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}"
    manifest = {"format_version": FORMAT_VERSION, "version": next_name(workdir), "created_at": now, **content}
    (workdir.draft / "manifest.json").write_text(json.dumps(manifest, indent=1), encoding="utf-8")
    return Version(workdir.draft)


def next_name(workdir: Workdir) -> str:
    versions = list_versions(workdir.root)
    return f"v{int(versions[-1].name[1:]) + 1 if versions else 1:04d}"


def publish(workdir: Workdir) -> Version:
    """Flush the draft to disk, then rename it into place: no reader, and no crash, sees half a version."""
    for path in (*workdir.draft.rglob("*"), workdir.draft):
        flush(path)
    workdir.outputs.mkdir(exist_ok=True)
    published = workdir.draft.rename(workdir.outputs / Version(workdir.draft).manifest["version"])
    flush(workdir.outputs)
    return Version(published)


def _point_latest(workdir: Workdir, version: Version) -> None:
    """`outputs/latest` is a link to the version, or a copy of it where links cannot be made."""
    latest, fresh = workdir.outputs / LATEST, workdir.state / LATEST
    with suppress(DataError):
        if Version(latest).manifest == version.manifest:
            return
    fresh.unlink() if fresh.is_symlink() else shutil.rmtree(fresh, ignore_errors=True)
    try:
        fresh.symlink_to(version.name, target_is_directory=True)
    except OSError:
        shutil.copytree(version.path, fresh)
    if latest.is_dir() and not latest.is_symlink():
        _discard(latest, workdir)
    try:
        fresh.replace(latest)
    except OSError:  # only a link can take a link's place in one step, and not on Windows
        latest.unlink()
        fresh.replace(latest)


def _discard(folder: Path, workdir: Workdir) -> None:
    """It is first moved away, so that it is never half there."""
    trash = workdir.state / "trash"
    shutil.rmtree(trash, ignore_errors=True)
    shutil.rmtree(folder.rename(trash))


def prune(workdir: Workdir, keep: int, spared: Collection[str] = ()) -> list[str]:
    """Deletes all but the newest, the current one, and those named."""
    in_use = {by_preference(workdir)[0].name, *spared}
    doomed = [version for version in list_versions(workdir.root)[:-keep] if version.name not in in_use]
    for version in doomed:
        _discard(version.path, workdir)
    return [version.name for version in doomed]


def _last_match(workdir: Workdir) -> Path:
    return workdir.state / "last_match"
