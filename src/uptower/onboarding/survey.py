"""Sorts a site's files into drafts of sources."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath

from uptower.errors import DataError, SettingsError
from uptower.ingest.grids.files import TABLE_SUFFIXES, InputFile, each_member, natural_order, unpack
from uptower.onboarding.draft import Draft
from uptower.onboarding.guess import Guess, Guesser
from uptower.onboarding.patterns import name_shape, path_patterns

UNKNOWN = "unknown"
"""In place of a table."""
LEAST_FILES_OF_A_SERIES = 12
"""Of so many whose names differ only in digits, the first and the last are opened. If they agree, so do the others."""
_NOT_AN_EXPORT = re.compile(r"\.|~\$|outputs$")


@dataclass
class Survey:
    folder: Path
    guesser: Guesser
    unreadable: list[str] = field(default_factory=list)

    def drafts(self, paths: Sequence[Path]) -> list[Draft]:
        kinds: dict[object, list[tuple[InputFile, Guess]]] = defaultdict(list)
        for file, guess in self._guesses(paths):
            kinds[guess.kind, PurePosixPath(file.name).suffix].append((file, guess))
        drafts = []
        for members in kinds.values():
            guesses = dict(members)
            for pattern, files in path_patterns(self.folder, list(guesses)):
                guess = replace(first := guesses[files[0]], found=dict(first.found), columns=dict(first.columns))
                settings = {
                    "path": pattern,
                    "sheet": guess.sheet,
                    "preset": guess.preset,
                    "columns": dict(guess.columns),
                }
                given = {key: value for key, value in settings.items() if value}
                drafts.append(
                    Draft(guess.table or UNKNOWN, given, files, guess, left_out_because=guess.left_out_because)
                )
        return drafts

    def _guesses(self, paths: Sequence[Path]) -> Iterator[tuple[InputFile, Guess]]:
        series = defaultdict(list)
        for found in self._files(paths):
            try:
                for file in each_member(found):
                    series[name_shape(file.name)].append(file)
            except DataError as error:
                self.unreadable.append(str(error))
        for files in series.values():
            ends = [self._open(file) for file in (files[0], files[-1])] if len(files) >= LEAST_FILES_OF_A_SERIES else []
            is_uniform = ends and ends[0] and [piece.kind for piece in ends[0]] == [piece.kind for piece in ends[1]]
            yield from ((file, guess) for file in files for guess in (ends[0] if is_uniform else self._open(file)))

    def _open(self, file: InputFile) -> list[Guess]:
        try:
            with closing(unpack(file, self.guesser.scratch)) as unpacked:
                return self.guesser.guesses(next(unpacked))
        except DataError as error:
            self.unreadable.append(str(error))
            return []

    def _files(self, paths: Sequence[Path]) -> Iterator[InputFile]:
        """Those near the farm's folder are named from there, so that the two can move together."""
        found, home = {file.resolve() for path in paths for file in _exports_in(path)}, self.folder.resolve()
        for path in sorted(found, key=lambda path: natural_order(str(path))):
            is_near = (home.parent if len(home.parents) > 2 else home) in path.parents
            yield InputFile(Path(os.path.relpath(path, home) if is_near else path).as_posix(), path)


def _exports_in(path: Path) -> list[Path]:
    if not path.exists():
        raise SettingsError(f"{path}: no such file or folder. Check the paths after --from.")
    if not path.is_dir():
        return [path]
    return [
        file
        for file in path.rglob("*")
        if file.is_file()
        and file.suffix.lower() in (*TABLE_SUFFIXES, ".zip", ".gz")
        and not any(map(_NOT_AN_EXPORT.match, file.relative_to(path).parts))
    ]
