"""What a run leaves out must not show in its tables."""

import shutil

import numpy as np
import pandas as pd
import pytest

from against_release import add_a_day
from support import WORKED_FARM, uptower
from uptower.analyses.step import Inputs
from uptower.analyses.whole_weeks import fitted_to
from uptower.farm import load_farm
from uptower.support.results import Results
from uptower.support.reuse import reused, reusing
from uptower.support.sql import connect
from uptower.support.workdir import Workdir
from uptower.versions import list_versions


def test_a_fit_is_kept_while_its_key_is_used_and_its_files_are_sound(tmp_path):
    fitted, table = [], pd.DataFrame({"turbine": ["A"], "alarms": [2]})

    def run(key, code="new"):
        def fit():
            fitted.append(key)
            return {"draws": np.arange(3.0), "backtest": table, "r_hat": 1.5}

        with reusing(Results(tmp_path), code):
            values = reused(key, fit)
        assert (list(values["draws"]), values["r_hat"]) == ([0, 1, 2], 1.5)
        pd.testing.assert_frame_equal(values["backtest"], table)

    for key in "aaba":
        run(key)
    (file,) = tmp_path.rglob("draws.npy")
    file.write_bytes(file.read_bytes()[:20])
    run("a")
    run("a", code="newer")
    assert "".join(fitted) == "abaaa"


@pytest.mark.parametrize(
    ("data_from", "late_events", "end"),
    [
        ("2023-01-01", 2, "2024-06-09 22:00"),
        ("2023-01-01", 3, "2024-06-11 08:00:01"),
        ("2024-01-01", 0, "2024-06-13 00:00"),
    ],
    ids=["Monday in Berlin", "events that could move the fit", "a short history"],
)
def test_where_a_slow_fit_ends(data_from, late_events, end):
    connection, settings = connect(), load_farm(WORKED_FARM).settings.model_copy(update={"timezone": "Europe/Berlin"})
    connection.execute(
        f"create table data_span as select timestamp '{data_from}' as data_from, timestamp '2024-06-13' as as_of"
    )
    events = pd.Series(pd.to_datetime(["2024-02-01 00:00"] * (100 - late_events) + ["2024-06-11 08:00"] * late_events))
    assert fitted_to(Inputs(connection, settings), events) == pd.Timestamp(end)


def slow_pieces(farm):
    """When each kept fit and replay was written."""
    fits = Workdir(farm).fits
    return {path.relative_to(fits): path.stat().st_mtime_ns for path in fits.rglob("record.json")}


@pytest.mark.slow
@pytest.mark.long
def test_the_demos_next_day_samples_and_replays_nothing_and_equals_a_rebuild(published, tmp_path):
    farm = shutil.copytree(published("demo").path.parents[1], tmp_path / "demo", symlinks=True)
    kept = slow_pieces(farm)
    add_a_day(farm)
    uptower("run", farm)
    assert slow_pieces(farm) == kept
    assert {path.parts[0] for path in kept} == {
        "hazard",
        "night_shifts",
        "prognostics",
        "diagnostics",
        "forecast",
        "year_ahead",
    }
    uptower("run", farm, "--workdir", tmp_path / "rebuilt")
    daily, rebuilt = list_versions(farm)[-1], list_versions(tmp_path / "rebuilt")[0]
    assert daily.manifest["as_of"] > published("demo").manifest["as_of"]
    assert daily.tables == rebuilt.tables
    for name in daily.tables:
        pd.testing.assert_frame_equal(daily.table(name), rebuilt.table(name), rtol=1e-6, atol=1e-8, obj=name)
