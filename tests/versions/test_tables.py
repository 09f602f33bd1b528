import io
import zipfile

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

from uptower import SettingsError
from uptower.support.sql import connect
from uptower.versions.export import export_table, write_csv
from uptower.versions.tables import store_table


@pytest.fixture
def stored(tmp_path):
    query = "(select '=cmd|x' as note, timestamp '2023-10-29 01:30' as started_at, -1.5 as lost, null as gap)"
    store_table(connect(), query, tmp_path / "t.parquet")
    return connect().read_parquet(str(tmp_path / "t.parquet"))


def test_csv_has_iso_times_and_empty_cells(stored):
    write_csv(stored, text := io.StringIO())
    assert text.getvalue() == "note,started_at,lost,gap\n=cmd|x,2023-10-29T01:30:00Z,-1.5,\n"


def test_parquet_times_are_marked_as_utc(stored, tmp_path):
    export_table(stored, "t", tmp_path / "out.parquet")
    assert pd.read_parquet(tmp_path / "out.parquet")["started_at"][0] == pd.Timestamp("2023-10-29T01:30Z")


def test_files_for_spreadsheets_hold_no_formula(stored, tmp_path):
    export_table(stored, "t", tmp_path / "out.csv")
    assert "\n'=cmd|x,2023-10-29T01:30:00Z,-1.5," in (tmp_path / "out.csv").read_text()
    export_table(stored, "t", tmp_path / "out.xlsx")
    assert CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()[1][0] == "=cmd|x"
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "out.xlsx").read("xl/worksheets/sheet1.xml")


def test_unknown_file_type_is_refused(stored, tmp_path):
    with pytest.raises(SettingsError, match=r"\.csv, \.parquet or \.xlsx"):
        export_table(stored, "t", tmp_path / "out.doc")
