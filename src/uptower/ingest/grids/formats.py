"""Chooses the reader for a file. Its first bytes say what it is; its name may not."""

from pathlib import Path

from uptower.farm.sources import FileOptions
from uptower.ingest.grids.delimited import DelimitedGrid
from uptower.ingest.grids.files import ZIP_START, InputFile, first_bytes
from uptower.ingest.grids.grid import Grid, HeaderScore
from uptower.ingest.grids.html_tables import is_html, read_html_tables
from uptower.ingest.grids.limits import require_modest_old_workbook
from uptower.ingest.grids.open_meteo import is_open_meteo, read_open_meteo, refusal_in
from uptower.ingest.grids.parquet import ParquetGrid
from uptower.ingest.grids.sheets import SheetGrid, Sheets, read_workbook, sheet_grids
from uptower.ingest.grids.xml_sheets import SIGNATURE, read_xml_sheets
from uptower.support.sql import Connection

_OLD_WORKBOOK_START = b"\xd0\xcf\x11\xe0"


def open_grids(
    connection: Connection, file: InputFile, options: FileOptions, score: HeaderScore, scratch: Path
) -> list[Grid]:
    """One, unless a workbook's table goes on over several sheets."""
    if reason := refusal_in(first_bytes(file).decode(errors="replace")):
        grid = SheetGrid("hourly", [["time", "wind speed"]], score)
        grid.passed_over = [f'Open-Meteo sent an error in place of the weather: "{reason}"']
        return [grid]
    if (sheets := read_sheets(file, options.encoding, scratch)) is not None:
        return sheet_grids(file, sheets, score, options.sheet)
    if first_bytes(file, 4) == b"PAR1":
        return [ParquetGrid(file, connection)]
    return [DelimitedGrid(file, score, options.encoding, scratch)]


def read_sheets(file: InputFile, encoding: str | None, scratch: Path) -> Sheets | None:
    """None for a format that has no sheets."""
    if first_bytes(file, 4) == _OLD_WORKBOOK_START:
        require_modest_old_workbook(file.name, file.path)
    if first_bytes(file, 4) in (ZIP_START, _OLD_WORKBOOK_START):
        return read_workbook(file)
    head = first_bytes(file).replace(b"\0", b"").decode("latin-1")
    if is_open_meteo(head):
        return read_open_meteo(file)
    if SIGNATURE in head and "<html" not in head.lower():
        return read_xml_sheets(file)
    return read_html_tables(file, head, encoding, scratch) if is_html(head) else None
