import zipfile
from datetime import date

import duckdb
import pytest

from support import ingest, rows, write_farm
from uptower import DataError
from uptower.runs.deciding import append_answer
from uptower.versions.export import export_table

ROW = {
    "job": "A01/gearbox",
    "decision": "fixed",
    "decided_at": "2024-03-14T10:00:00+01:00",
    "until": "",
    "note": "Süd; new",
}


@pytest.mark.parametrize(
    "saved",
    [
        b"",
        b"job,decision,decided_at,note\nA02/derate,accepted,2024-03-13,",
        "Note;Job;Answer;Date\r\nFür;A02/derate;accepted;13/03/2024\r\n".encode("cp1252"),
    ],
)
def test_an_answer_is_added_in_the_files_own_form_and_read_without_being_listed(tmp_path, saved):
    file = write_farm(tmp_path) / "decisions.csv"
    file.write_bytes(saved)
    append_answer(file, ROW)
    found = rows(ingest(tmp_path, "decisions"), "select job, decided_at::varchar, note from raw.decisions order by job")
    assert (found[0], len(found)) == (("A01/gearbox", "2024-03-14 09:00:00", "Süd; new"), 1 + bool(saved))


def test_a_file_with_no_place_for_the_note_is_left_as_it_is(tmp_path):
    (file := tmp_path / "decisions.csv").write_text("job,decision,decided_at\n")
    with pytest.raises(DataError, match="has no column `note`"):
        append_answer(file, ROW)
    assert file.read_text() == "job,decision,decided_at\n"


def test_the_work_lists_workbook_has_a_drop_down_and_answers_nothing_until_it_is_filled_in(tmp_path):
    (write_farm(tmp_path) / "decisions").mkdir()
    jobs = duckdb.sql(
        "select 1 as rank, 'A01/gearbox' as job, 'Inspect' as action, 'Hot' as reason, date '2024-03-20' as due_by"
    )
    export_table(jobs, "work_list", book := tmp_path / "decisions" / "work.xlsx", date(2024, 3, 14))
    assert b"nothing_found,confirmed,fixed,accepted,postponed" in zipfile.ZipFile(book).read("xl/worksheets/sheet1.xml")
    assert rows(ingest(tmp_path, "decisions"), "select rows_kept, rows_bad from raw.decisions_files") == [(0, 0)]


def test_an_orders_unreadable_due_date_does_not_cost_the_order(tmp_path):
    orders = "turbine,task_type,due_date\nA01,inspection,2024-03-20\nA02,inspection,soon\n"
    found = rows(
        ingest(write_farm(tmp_path, work_orders=orders), "work_orders"),
        "select due_by from raw.work_orders order by turbine",
    )
    assert found == [(date(2024, 3, 20),), (None,)]
