"""One query's folder in the farm's archive, `archive/<table>/<id>/`. It changes as a whole, or not at all.

- `about.json`: see `About`.
- `latest.parquet`, and `before-<day>.parquet` for a table that grows: every row that the query has given, as text. One that
  the database no longer has is marked in the column `GONE`.
- `archived-<n>.parquet`: such rows from before the query's columns changed.
- `replaced/`: rows for which the database now has others. They are not read.
"""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from uptower.errors import DataError
from uptower.support.workdir import flush

FORMAT = 1
LATEST, REPLACED, NOTES = "latest.parquet", "replaced", "notes.txt"
GONE, PURGED, DELETED = "uptower_gone", "purged", "deleted"
"""A purged row is older than all that the database has. A deleted one was taken from their midst."""
_ABOUT, _NEXT = "about.json", "next"


class About(BaseModel):
    """`database` is its identity, and unknown if a release kept the rows for another query than today's.

    `source` has the settings of the last fetch, and `place` its place among the table's queries. `clock` is the time's
    heading and whether it holds text, if the next fetch need not read all. `read_with` has, for each `archived` file,
    the settings in which it differs.
    """

    format: int = FORMAT
    database: str | None
    source: dict[str, Any]
    place: int = 0
    header: list[str] = []
    clock: tuple[str, bool] | None = None
    files: list[str] = []
    read_with: dict[str, dict[str, Any]] = {}


@dataclass(frozen=True)
class Kept:
    folder: Path

    @classmethod
    def all_in(cls, folder: Path) -> list["Kept"]:
        """Those of one table."""
        found = [cls(path) for path in sorted(folder.glob("*")) if path.is_dir()]
        for kept in found:
            kept.finish()
        return [kept for kept in found if (kept.folder / _ABOUT).exists() or any(kept.folder.glob("*.parquet"))]

    def about(self) -> About:
        cure = f"Restore {self.folder} from a backup. To begin again with what the database has, move it away."
        try:
            about = About.model_validate_json((self.folder / _ABOUT).read_bytes())
        except (OSError, ValidationError):
            raise DataError(f"{self.folder / _ABOUT}: is missing or damaged.\n{cure}") from None
        if about.format > FORMAT:
            raise DataError(f"{self.folder}: was written by a newer uptower. Upgrade to read it.")
        for name in about.files:
            if not (self.folder / name).is_file():
                raise DataError(f"{self.folder / name}: is missing.\n{cure}")
        return about

    @contextmanager
    def changing(self) -> Iterator[Path]:
        """A folder for the new files. They take effect with `commit`."""
        shutil.rmtree(self.folder / _NEXT, ignore_errors=True)
        (self.folder / _NEXT).mkdir(parents=True)
        try:
            yield self.folder / _NEXT
        finally:
            self.finish()

    def commit(self, about: About) -> None:
        partial = self.folder / _NEXT / f"{_ABOUT}.partial"
        partial.write_text(about.model_dump_json(indent=1), encoding="utf-8")
        for file in partial.parent.rglob("*.*"):
            flush(file)
        partial.replace(partial.with_name(_ABOUT))

    def finish(self) -> None:
        """Carries out a change that was committed, though its run was killed, and drops any other."""
        change = self.folder / _NEXT
        if (change / _ABOUT).exists():
            listed = About.model_validate_json((change / _ABOUT).read_bytes()).files
            for file in list(change.rglob("*.parquet")):
                (target := self.folder / file.relative_to(change)).parent.mkdir(exist_ok=True)
                file.replace(target)
            for file in list(self.folder.glob("*.parquet")):
                if file.name not in listed:
                    file.unlink()
            (change / _ABOUT).replace(self.folder / _ABOUT)
        shutil.rmtree(change, ignore_errors=True)
