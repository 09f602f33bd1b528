"""An export job that writes a file again just as a run reads it."""

import pytest

from support import write_farm
from uptower import DataError
from uptower.farm.settings import load_farm
from uptower.ingest import shards
from uptower.runs import inputs
from uptower.runs.work import Work
from uptower.support.workdir import Workdir
from uptower_pipeline.process import this_code

HEADER = "turbine,started_at,ended_at\n"
STOPS = [f"A01,2023-01-{day:02d} 00:00,2023-01-{day:02d} 02:00\n" for day in range(1, 21)]


@pytest.mark.parametrize(
    "moment", [(shards.FileReader, "read"), (inputs, "read_input")], ids=["after its hash", "between two hashes"]
)
@pytest.mark.parametrize("half", [HEADER + "".join(STOPS[:10]), "turb"], ids=["readable", "unreadable"])
def test_half_a_file_is_never_kept_under_the_hash_of_the_whole(tmp_path, monkeypatch, moment, half):
    whole = HEADER + "".join(STOPS)
    work = Work(load_farm(write_farm(tmp_path, events=whole)), Workdir(tmp_path), this_code())
    work.workdir.state.mkdir()
    inputs.ingest(work, "turbines")
    undisturbed = getattr(*moment)

    def while_rewritten(*arguments):
        (tmp_path / "events.csv").write_text(half)
        try:
            return undisturbed(*arguments)
        finally:
            (tmp_path / "events.csv").write_text(whole)

    with monkeypatch.context() as patched:
        patched.setattr(*moment, while_rewritten)
        with pytest.raises(DataError, match=r"events\.csv: changed while it was being read"):
            inputs.ingest(work, "events")
    assert inputs.ingest(work, "events").counts["rows_kept"] == len(STOPS)
