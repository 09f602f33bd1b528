"""Patterns that stand for many files' names, or for the turbine in each."""

import glob
import os
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile, each_member, find_files
from uptower.ingest.values.names import TurbineNames

TURBINE_WORD = (
    r"(?i)(?<![a-z0-9])((?:wtg|wec|wea|wka|turbine|unit|wt|[a-z])[ _-]?\d{1,3}|(?:wtg|wec|wea)[ _-]?\d+)(?![a-z0-9])"
)
"""How a turbine is usually named among other words."""
_SERIAL_NUMBER = r"(?<![0-9])((?!19|20)\d{5,7})(?![0-9])"
_DATE = re.compile(r"(?<!\d)20\d\d([-_]*(20\d\d|\d\d))*(?!\d)")
_NO_TURBINE = re.compile(r"(?i)[qhvw]\d+")  # a quarter, half year, version or week


def name_shape(name: str) -> str:
    return re.sub(r"\d+", "#", name)


def path_patterns(folder: Path, files: list[InputFile]) -> Iterator[tuple[str, list[InputFile]]]:
    """As few as take these files and no other. A wildcard also takes later exports."""
    for wild in ("*", "[0-9]*"):
        if "*" in (pattern := _wildcard(files, wild)) and _takes_only(folder, pattern, files):
            yield pattern, files
            return
    shapes = defaultdict(list)
    for file in files:
        shapes[name_shape(file.name)].append(file)
    for same_shape in shapes.values():
        yield from (
            path_patterns(folder, same_shape)
            if len(same_shape) < len(files)
            else ((file.name, [file]) for file in same_shape)
        )


def _takes_only(folder: Path, pattern: str, files: list[InputFile]) -> bool:
    with suppress(DataError):
        taken = {member.name for file in find_files(folder, pattern) for member in each_member(file)}
        return taken == {file.name for file in files}
    return False


def _wildcard(files: list[InputFile], wild: str) -> str:
    return "/".join(_segment(names, wild) for names in zip(*(file.name.split("/") for file in files), strict=False))


def _segment(names: tuple[str, ...], wild: str) -> str:
    """It keeps the start and the end that all share, but for their numbers. Of one file's name, it keeps all but a date."""
    if len(set(names)) == 1:
        return _DATE.sub(wild, glob.escape(names[0])) if "." in names[0] else glob.escape(names[0])
    start = os.path.commonprefix(names)  # noqa: RUF071 - a shared start of names, not a folder
    end = os.path.commonprefix([name[len(start) :][::-1] for name in names])[::-1]  # noqa: RUF071
    return glob.escape(re.sub(r"\d[\d_-]*$", "", start)) + wild + glob.escape(re.sub(r"^.*\d|^[^\W_]+", "", end))


def found_in(pattern: str, file: InputFile) -> str | None:
    """As `turbine_from_filename` finds it."""
    found = re.search(pattern, file.basename) or re.search(pattern, file.name)
    return found[1] if found else None


def known_turbine_pattern(files: list[InputFile], names: TurbineNames) -> str | None:
    """A `turbine_from_filename` that finds a known turbine in each file's name, or else in its folder's."""
    for text in reversed(files[0].name.rsplit(".", 1)[0].split("/")[-2:]):
        words = list(re.finditer(r"[^\W_]+", text))
        spans = [(first.start(), last.end()) for n, first in enumerate(words) for last in words[n : n + 4]]
        for start, end in sorted(spans, key=lambda span: span[0] - span[1]):
            before = text[max(start - 8, 0) : start] if text[start].isdigit() else ""
            pattern = re.escape(before) + "(" + re.sub(r"\d+", r"\\d+", re.escape(text[start:end])) + ")"
            is_bare_number = (
                text[start:end].isdigit() and end - start < 4 and not re.search(r"(?i)wtg|turbine|unit", before)
            )
            if not is_bare_number and all(names.find(found_in(pattern, file) or "") for file in files):
                return pattern
    return None


def likely_turbine_pattern(files: list[InputFile]) -> str | None:
    """The same for turbines that are not known yet: what is written as a turbine's name or serial number is."""
    for general in (TURBINE_WORD, _SERIAL_NUMBER):
        names = [found_in(general, InputFile("/".join(file.name.split("/")[-2:]), file.path)) for file in files]
        if all(names) and not _NO_TURBINE.fullmatch(str(names[0])):
            return known_turbine_pattern(files, TurbineNames(set(map(str, names))))
    return None
