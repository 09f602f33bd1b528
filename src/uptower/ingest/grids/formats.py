"""Chooses the reader for a file. Its first bytes say what it is; its name may not."""

from pathlib import Path

from uptower.farm.sources import FileOptions
from uptower.ingest.grids.delimited import DelimitedGrid
from uptower.ingest.grids.files import InputFile, first_bytes
from uptower.ingest.grids.grid import Grid, HeaderScore
from uptower.ingest.grids.parquet import ParquetGrid
from uptower.ingest.grids.sheets import read_workbook, sheet_grids
from uptower.ingest.grids.xml_sheets import SIGNATURE, read_xml_sheets
from uptower.sql import Connection


def open_grids(
    connection: Connection, file: InputFile, options: FileOptions, score: HeaderScore, scratch: Path
) -> list[Grid]:
    """One, unless a workbook's table goes on over several sheets."""
    magic = first_bytes(file, 4)
    head = first_bytes(file).replace(b"\0", b"").decode("latin-1")
    if SIGNATURE in head:
        return sheet_grids(file, read_xml_sheets(file), score, options.sheet)
    if magic == b"PAR1":
        return [ParquetGrid(file, connection)]
    if magic in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        return sheet_grids(file, read_workbook(file), score, options.sheet)
    return [DelimitedGrid(file, score, options.encoding, scratch)]
