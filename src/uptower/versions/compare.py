"""What changed between two versions."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from uptower.versions.store import Version


class Change(NamedTuple):
    """`before` is None for what is new, and `after` for what is gone."""

    kind: str
    name: str
    before: Any
    after: Any


def compare_versions(first: Version, second: Version) -> list[Change]:
    """Kinds: input, setting, code, analysis, figure and table."""
    before, after = _facts(first), _facts(second)
    return [
        Change(*key, before.get(key), after.get(key))
        for key in before | after
        if not _is_same(before.get(key), after.get(key))
    ]


def real_changes(changes: list[Change]) -> list[Change]:
    """Of inputs, settings, code and analyses. A setting that only one of two releases knows was not changed by anyone."""
    is_upgrade = any(change.kind == "code" for change in changes)
    return [
        change
        for change in changes
        if change.kind in ("input", "code", "analysis")
        or (change.kind == "setting" and not (is_upgrade and None in (change.before, change.after)))
    ]


def _is_same(before: Any, after: Any) -> bool:
    if isinstance(before, float) and isinstance(after, float):
        return math.isclose(before, after, rel_tol=1e-9)
    return bool(before == after)


def _facts(version: Version) -> dict[tuple[str, str], Any]:
    manifest = version.manifest
    facts = {("input", name): digest[:10] for name, digest in manifest["inputs"].items()}
    facts |= {("setting", name): value for name, value in _flatten(manifest["settings"])}
    facts |= {("code", name): release for name, release in manifest["packages"].items()} | {
        ("code", "source"): manifest["code"][:10]
    }
    facts |= {("analysis", name): analysis["status"] for name, analysis in manifest["analyses"].items()}
    facts["figure", "as_of"] = manifest["as_of"]
    for analysis in manifest["analyses"].values():
        for step, record in analysis["steps"].items():
            facts |= {("figure", f"{step}.{name}"): value for name, value in record["figures"].items()}
    return facts | {
        ("table", name): f"{table['rows']:,} rows ({table['digest'][:6]})" for name, table in manifest["tables"].items()
    }


def _flatten(value: Any, place: str = "") -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _flatten(inner, f"{place}.{key}" if place else key)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for number, inner in enumerate(value, 1):
            yield from _flatten(inner, f"{place}[{number}]")
    else:
        yield place, value
