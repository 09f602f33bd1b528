"""XML spreadsheets, which some systems export with the ending .xls."""

from xml.parsers import expat

from uptower.errors import DataError
from uptower.ingest.grids.files import InputFile
from uptower.ingest.grids.limits import MAX_WORKBOOK_BYTES, require_cells, require_columns, require_unpackable

SIGNATURE = "urn:schemas-microsoft-com:office:spreadsheet"


def read_xml_sheets(file: InputFile) -> dict[str, list[list[str]]]:
    sheets: dict[str, list[list[str]]] = {}
    rows: list[list[str]] = []
    path: list[str] = []
    merged = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal rows, merged
        path.append(tag.rpartition(":")[2])
        given = {key.rpartition(":")[2]: value for key, value in attributes.items()}
        if path[-1] == "Worksheet":
            rows = sheets.setdefault(given.get("Name", ""), [])
        elif path[-2:] == ["Table", "Row"]:
            index, merged = int(given.get("Index", len(rows) + 1)), 0
            require_cells(file.name, index, 20)
            rows.extend([] for _ in range(index - len(rows)))
        elif path[-2:] == ["Row", "Cell"]:
            index, merged = int(given.get("Index", len(rows[-1]) + merged + 1)), int(given.get("MergeAcross", 0))
            require_columns(file.name, index)
            require_cells(file.name, len(rows), index)
            rows[-1].extend([""] * (index - len(rows[-1])))

    def text(characters: str) -> None:
        if "Data" in path and "Cell" in path and "Comment" not in path:
            rows[-1][-1] += characters

    def refuse(*_: object) -> None:
        raise ValueError("it declares entities, which no spreadsheet does")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler, parser.EntityDeclHandler = start, text, refuse
    parser.EndElementHandler = lambda _: path.pop()
    require_unpackable(file.name, size := file.path.stat().st_size, size, MAX_WORKBOOK_BYTES)
    try:
        with file.path.open("rb") as stream:
            parser.ParseFile(stream)
    except (expat.ExpatError, ValueError, IndexError) as error:
        raise DataError(f"{file.name}: is a damaged or cut-off XML spreadsheet ({error}). Export it again.") from None
    return sheets
