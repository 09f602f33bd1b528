"""A text file's encoding, and its count of lines."""

import codecs
import re
import shutil
from pathlib import Path

import numpy as np

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile, first_bytes

_CHUNK = 1 << 20
# Western text has its accents one or two at a time. This finds other scripts, and UTF-8 with a stray byte elsewhere.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4,}|(?:[\x81-\x9f][\x40-\xfc]){4,}|[\xc2\xc3][\x80-\xbf]")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def count_lines(path: Path) -> int:
    """Lines up to the last one that holds anything."""
    count = trailing = 0
    with path.open("rb") as stream:
        while chunk := stream.read(_CHUNK):
            count += int(np.count_nonzero(np.frombuffer(chunk, np.uint8) == ord("\n")))
            body = len(chunk.rstrip(b"\r\n"))
            trailing = chunk.count(b"\n", body) + (0 if body else trailing)
    return count - trailing + 1


def as_utf8(file: InputFile, encoding: str | None, target: Path) -> tuple[Path, str]:
    """The file, or its copy in UTF-8 at `target`, and the encoding that it had."""
    found = encoding or _marked_encoding(file)
    if found in (None, "utf-8") and _is_utf8(file.path):
        return file.path, "utf-8"
    found = found or _western_encoding(file)
    _recode(file, found, target)
    return target, found


def _marked_encoding(file: InputFile) -> str | None:
    head = first_bytes(file)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[offset::2].count(0) > 0.35 * len(head):
            return encoding
    return None


def _western_encoding(file: InputFile) -> str:
    with file.path.open("rb") as stream:
        while chunk := stream.read(_CHUNK):
            if not chunk.isascii() and (found := _NOT_WESTERN.search(chunk)):
                raise DataError(
                    f'{file.name}: is neither UTF-8 nor cp1252 text: "{found[0].decode("cp1252", "replace")}".'
                    "\nSave it as UTF-8, or add its code page to this source in farm.yml, such as `encoding: cp1251`."
                )
    return "cp1252"


def _is_utf8(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    try:
        with path.open("rb") as stream:
            while chunk := stream.read(_CHUNK):
                decoder.decode(chunk[:1] if chunk.isascii() else chunk)
        decoder.decode(b"", final=True)
    except UnicodeDecodeError:
        return False
    return True


def _recode(file: InputFile, encoding: str, target: Path) -> None:
    try:
        with (
            file.path.open(encoding=encoding, newline="") as text,
            target.open("w", encoding="utf-8", newline="") as out,
        ):
            shutil.copyfileobj(text, out, _CHUNK)
    except UnicodeError:
        raise DataError(
            f"{file.name}: is not a table that can be read as {encoding} text.\n"
            "Export it as CSV, Excel or Parquet, or add its `encoding` to this source in farm.yml."
        ) from None
