"""The files that any source stands for. A query's are in the archive, in the folder that its last fetch chose."""

import json
import os
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from uptower.errors import DataError
from uptower.farm.sources import Source
from uptower.ingest.databases.archive import NOTES, Kept
from uptower.ingest.grids.files import InputFile, find_files
from uptower.support.results import key_of

_CHOSEN = "queries.json"


def _chosen(store: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads((store / _CHOSEN).read_bytes()))
    return {}


def note_chosen(store: Path, table: str, source: Source, kept: Kept) -> None:
    """Relative, so that a copy of the work folder reads its own archive."""
    chosen = {key_of(table, source.database, source.query): os.path.relpath(kept.folder, store)}
    (store / _CHOSEN).write_text(json.dumps(_chosen(store) | chosen), encoding="utf-8")


def _kept(store: Path, table: str, source: Source) -> tuple[Kept, str]:
    """With what its files' names begin with."""
    path = _chosen(store).get(key_of(table, source.database, source.query))
    if not (path and (folder := Path(os.path.normpath(store / path))).is_dir()):
        raise DataError(f"The `{table}` query has not been read yet. `uptower run`, or observe `exports/{table}`.")
    return Kept(folder), f"{source.path}/{table}-{folder.name[:4]}"


def source_files(folder: Path, store: Path, table: str, source: Source) -> list[InputFile]:
    if source.query is None:
        return find_files(folder, source.path)
    kept, name = _kept(store, table, source)
    about = kept.about()
    return [
        InputFile(f"{name}/{Path(file).stem}", kept.folder / file, read_with=json.dumps(about.read_with.get(file, {})))
        for file in about.files
    ]


def notes_of(store: Path, table: str, source: Source) -> list[InputFile]:
    """The file, if there is one, with a line for each thing about a query's archive that a person should settle."""
    if source.query is None:
        return []
    kept, name = _kept(store, table, source)
    return [InputFile(f"{name}/{NOTES}", kept.folder / NOTES)] if (kept.folder / NOTES).exists() else []


def written(source: Source) -> dict[str, Any]:
    return source.model_dump(mode="json", exclude_unset=True)


def changed(source: Source, changes: Mapping[str, Any]) -> Source:
    """None stands for a setting that was not given."""
    settings = written(source) | dict(changes)
    return Source(**{name: value for name, value in settings.items() if value is not None}) if changes else source
