"""What a run leaves out must not show in its tables."""

import shutil

import numpy as np
import pandas as pd
import pytest
from daily_demo import add_a_day
from emptiness import ways_to_be_empty
from uptower.support.kept_fits import keeping_fits, kept_fit

from support import WORKED_FARM, copy_worked_farm, rows, uptower, write_farm
from uptower.analyses.step import Inputs
from uptower.analyses.whole_weeks import fitted_to
from uptower.farm import load_farm
from uptower.quality.inputs import READ_AFTER
from uptower.runs.inputs import ingest
from uptower.runs.work import Work
from uptower.support.sql import connect
from uptower.support.workdir import Workdir
from uptower.versions import list_versions
from uptower_pipeline.dbt.build import build_nodes
from uptower_pipeline.dbt.project import load_project
from uptower_pipeline.process import this_code


@pytest.mark.parametrize(
    ("query", "ways"),
    [
        ("select * from s.a join s.b using (x) left join s.c using (x) anti join s.d using (x)", [["s.a"], ["s.b"]]),
        ("select * from s.a full join s.b using (x)", [["s.a", "s.b"]]),
        ("with a as (from s.a union all from s.b) select x, sum(y) from a group by all", [["s.a", "s.b"]]),
        ("select sum(x) over (), (select max(y) from s.b) from s.a", [["s.a"]]),
        ("select 1 + bit_xor(x) filter (where y) from s.a", []),
        ("select 'all', kahan_sum(x) from s.a group by all", []),
        ("select sum(count(*)) over () from s.a", []),
        ("select x from s.a group by rollup (x)", []),
        ("from s.a union all select 1", []),
    ],
)
def test_a_query_is_proved_empty_only_where_it_must_be(query, ways):
    assert ways_to_be_empty(query) == ways


@pytest.mark.slow
@pytest.mark.long
def test_a_farm_that_lacks_inputs_and_then_gains_them_has_the_tables_of_a_full_build(build, dbt_workdir, tmp_path):
    log = "turbine,started_at,ended_at\nA01,2023-01-01 00:00,2023-01-01 05:00\nA02,2023-02-01 00:00,2023-02-01 01:00\n"
    farms = [write_farm(tmp_path / "log", events=log), copy_worked_farm(tmp_path / "worked")]
    wanted = [build(farm) for farm in farms]
    project, empty = load_project(dbt_workdir, tmp_path / "models"), []
    dbt_workdir.warehouse.unlink()
    for farm, full in zip(farms, wanted, strict=True):
        work = Work(load_farm(farm), dbt_workdir, this_code())
        for name in READ_AFTER:
            ingest(work, name)
        built = build_nodes(work, project, project.tables.values())
        built.require_success()
        empty.append({name for name, node in project.tables.items() if node in built.empty})
        assert not built.empty & built.results.keys()
        with work.connect(read_only=True) as lean:
            for name in project.tables:
                for query in (
                    f"select column_name, column_type from (describe {name})",
                    f"select count(*) from {name}",
                ):
                    assert rows(lean, query) == rows(full, query), name
    assert "int_slots" in empty[0] - empty[1]
    assert "stg_events" in empty[1] - empty[0]


def test_a_fit_is_kept_while_its_key_is_used_and_its_file_is_sound(tmp_path):
    fitted = []

    def run(key, code="new"):
        with keeping_fits(tmp_path, code):
            arrays, record = kept_fit(key, lambda: fitted.append(key) or ({"x": np.arange(3.0)}, {"r_hat": 1.5}))
        assert (list(arrays["x"]), record) == ([0, 1, 2], {"r_hat": 1.5})

    for key in "aaba":
        run(key)
    (file,) = tmp_path.iterdir()
    file.write_bytes(file.read_bytes()[:200])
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


@pytest.mark.slow
@pytest.mark.long
def test_the_demos_next_day_samples_nothing_and_equals_a_rebuild(published, tmp_path):
    farm = shutil.copytree(published("demo").path.parents[1], tmp_path / "demo", symlinks=True)
    fits = {path: path.stat().st_mtime_ns for path in Workdir(farm).fits.glob("*/*")}
    add_a_day(farm)
    uptower("run", farm)
    assert {path: path.stat().st_mtime_ns for path in Workdir(farm).fits.glob("*/*")} == fits
    assert {path.parent.name for path in fits} == {"hazard", "night_shifts", "prognostics"}
    uptower("run", farm, "--workdir", tmp_path / "rebuilt")
    daily, rebuilt = list_versions(farm)[-1], list_versions(tmp_path / "rebuilt")[0]
    assert daily.manifest["as_of"] > published("demo").manifest["as_of"]
    assert daily.tables == rebuilt.tables
    for name in daily.tables:
        pd.testing.assert_frame_equal(daily.table(name), rebuilt.table(name), rtol=1e-6, atol=1e-8, obj=name)
