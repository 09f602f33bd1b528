"""Finds a source's files, and unpacks archives."""

import glob
import gzip
import re
import shutil
import zipfile
import zlib
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from uptower.errors import DataError
from uptower.ingest.grids.limits import require_modest_workbook, require_unpackable

TABLE_SUFFIXES = (
    ".csv",
    ".tsv",
    ".txt",
    ".dat",
    ".xlsx",
    ".xls",
    ".xlsm",
    ".ods",
    ".parquet",
    ".xml",
    ".htm",
    ".html",
    ".mht",
    ".mhtml",
)
_GZIP, ZIP_START = b"\x1f\x8b", b"PK\x03\x04"
_IN_ARCHIVE = re.compile(r"(.+?\.zip)/(.+)", re.IGNORECASE)


@dataclass(frozen=True)
class InputFile:
    """`name` is what messages and `rejected_rows` show; `path` is where the bytes are.

    Of a zip archive, only the `members` that match that pattern are read. `passed_over` says what is not read, and why.
    `read_with` has, as JSON, the settings in which it differs from its source.
    """

    name: str
    path: Path
    members: str | None = None
    passed_over: tuple[str, ...] = ()
    read_with: str = "{}"

    @property
    def basename(self) -> str:
        return PurePosixPath(self.name).name


def natural_order(text: str) -> list[tuple[int, str]]:
    """Sorts `export_9` before `export_10`."""
    return [(int(digits or 0), letters) for digits, letters in re.findall(r"([0-9]*)([^0-9]*)", text)]


def find_files(folder: Path, pattern: str) -> list[InputFile]:
    """The files that a source's `path` names, in the order in which later ones correct earlier ones."""
    pattern = pattern if (folder / pattern).exists() else pattern.replace("\\", "/")
    if (inside := _IN_ARCHIVE.fullmatch(pattern)) and not (folder / inside[1]).is_dir():
        return [replace(archive, members=inside[2]) for archive in find_files(folder, inside[1])]
    if (folder / pattern).is_file():
        return [InputFile(pattern, folder / pattern)]
    names = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207 - Path.glob refuses absolute patterns
    files = [InputFile(Path(name).as_posix(), folder / name) for name in sorted(names, key=natural_order)]
    files = [file for file in files if file.path.is_file() and not file.basename.startswith("~$")]
    if not files:
        raise DataError(
            f"{pattern}: no such file in {folder}.\n"
            "Put the export there, or correct this `path` in farm.yml; it is relative to farm.yml."
        )
    return files


def first_bytes(file: InputFile, count: int = 4096) -> bytes:
    try:
        with file.path.open("rb") as stream:
            return stream.read(count)
    except OSError as error:
        raise DataError(f"{file.name}: cannot be read ({error.strerror}). Check its permissions.") from None


def is_packed(file: InputFile) -> bool:
    return first_bytes(file, 4).startswith((_GZIP, ZIP_START))


def unpack(file: InputFile, scratch: Path) -> Generator[InputFile, None, None]:
    """The file itself, or each table inside it. An unpacked file lasts until the next one is asked for."""
    magic, target = first_bytes(file, 4), scratch / "unpacked"
    try:
        if magic.startswith(_GZIP):
            with gzip.open(file.path) as stream, target.open("wb") as out:
                while block := stream.read(1 << 24):
                    require_unpackable(file.name, file.path.stat().st_size, out.tell() + out.write(block))
            yield InputFile(file.name, target)
        elif magic == ZIP_START:
            yield from _zip_members(file, target)
        else:
            yield file
    except (gzip.BadGzipFile, zipfile.BadZipFile, EOFError, zlib.error) as error:
        raise DataError(f"{file.name}: is damaged or cut off ({error}). Export or copy it again.") from None


def each_member(file: InputFile) -> list[InputFile]:
    """Each table of a zip archive as a file of its own, named as a source's `path` would. Any other file is itself."""
    if file.path.suffix.lower() != ".zip" or not zipfile.is_zipfile(file.path):
        return [file]
    with zipfile.ZipFile(file.path) as archive:
        tables, _ = _tables_among(archive.namelist(), file)
    return [InputFile(f"{file.name}/{name}", file.path, name) for name in tables]


def _zip_members(file: InputFile, target: Path) -> Iterator[InputFile]:
    with zipfile.ZipFile(file.path) as archive:
        names = archive.namelist()
        if "[Content_Types].xml" in names or "mimetype" in names:  # a workbook is a zip archive too
            require_modest_workbook(file.name, archive)
            yield file
            return
        tables, passed_over = _tables_among(names, file)
        archive_name = file.name.removesuffix(f"/{file.members}")
        require_unpackable(file.name, file.path.stat().st_size, sum(archive.getinfo(name).file_size for name in tables))
        for name in tables:
            try:
                member = archive.open(name)
            except RuntimeError as error:
                raise DataError(f"{file.name}: cannot be unpacked ({error}). Unpack it by hand.") from None
            with member, target.open("wb") as out:
                shutil.copyfileobj(member, out)
            if zipfile.is_zipfile(target):
                with zipfile.ZipFile(target) as workbook:
                    require_modest_workbook(f"{file.name}/{name}", workbook)
            yield InputFile(f"{archive_name}/{name}", target, passed_over=passed_over * (name == tables[0]))


def _tables_among(names: list[str], archive: InputFile) -> tuple[list[str], tuple[str, ...]]:
    """The members to read, and why each other one that the source's `path` takes in is not."""
    members = [name for name in names if not name.endswith("/") and "__MACOSX" not in name]
    wanted = [name for name in members if archive.members in (None, name) or fnmatchcase(name, str(archive.members))]
    tables = sorted((name for name in wanted if name.lower().endswith(TABLE_SUFFIXES)), key=natural_order)
    if not tables:
        matching = f" that matches {archive.members}" if archive.members else ""
        raise DataError(
            f"{archive.name}: holds no CSV, Excel or Parquet file{matching}. It has: {', '.join(members[:20])}.\n"
            "Check the export, and this source's `path`."
        )
    others = [name for name in wanted if name not in tables]
    return tables, tuple(f"{archive.name}/{name} is not read: it is no CSV, Excel or Parquet file" for name in others)
