"""What changed between two versions."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

from uptower.versions.store import Version

_BLOCK = "set"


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


def real_changes(first: Version, second: Version) -> list[Change]:
    """Of inputs, settings, code and analyses. A setting that only one of two releases knows was not changed by anyone."""
    changes = [change for change in compare_versions(first, second) if change.kind in ("input", "code", "analysis")]
    is_upgrade = any(change.kind == "code" for change in changes)
    settings = _changed_settings(first.manifest["settings"], second.manifest["settings"])
    return changes + [change for change in settings if not (is_upgrade and _may_be_a_new_default(change))]


def _may_be_a_new_default(change: Change) -> bool:
    is_named_block = change.name.endswith("]") or ("." in change.name and _BLOCK in (change.before, change.after))
    return None in (change.before, change.after) and not is_named_block


def _changed_settings(before: Any, after: Any, place: str = "") -> Iterator[Change]:
    """A block that is new, or gone, is one change, and not one for each of its defaults."""
    if isinstance(before, dict) and isinstance(after, dict):
        for key in before | after:
            yield from _changed_settings(before.get(key), after.get(key), f"{place}.{key}" if place else key)
    elif any(isinstance(side, list) and side and isinstance(side[0], dict) for side in (before, after)):
        for number, pair in enumerate(zip_longest(before or (), after or ()), 1):
            yield from _changed_settings(pair[0], pair[1], f"{place}[{number}]")
    elif not _is_same(before, after):
        yield Change("setting", place, *(_in_short(value) for value in (before, after)))


def _in_short(value: Any) -> Any:
    return value.get("path", _BLOCK) if isinstance(value, dict) else value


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
