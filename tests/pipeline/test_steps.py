from dataclasses import replace

import pandas as pd
import pytest

from support import WORKED_FARM
from uptower.analyses.registry import STEPS
from uptower.analyses.step import Outcome, Step
from uptower.farm.settings import load_farm
from uptower.runs import steps
from uptower.runs.work import Work
from uptower.support.workdir import Workdir
from uptower_pipeline.process import this_code


@pytest.fixture
def work(tmp_path):
    work = Work(load_farm(WORKED_FARM), Workdir(tmp_path), this_code())
    work.workdir.state.mkdir()
    with work.connect() as connection:
        connection.execute("create table turbines as select 'A01' as turbine; create table failures as select 1 as n")
    return work


def outcome_of(work, monkeypatch, function):
    """Of a step that declares the mart `turbines`, and nothing else."""
    step = replace(STEPS[0], reads=("turbines",), takes=(), settings=())
    monkeypatch.setattr(Step, "load", lambda _: function)
    monkeypatch.setattr(steps, "STEPS", [step])
    return steps.run_step(work, step)


def test_a_step_whose_tables_cannot_all_be_stored_fails_alone_and_leaves_none(work, monkeypatch):
    tables = {"frailties": pd.DataFrame({"name": ["A01"]}), "hazard_effects": pd.DataFrame({"colour": ["red"]})}
    result = outcome_of(work, monkeypatch, lambda _: Outcome(tables))
    assert (result.record["status"], result.record["tables"]) == ("failed", {})
    assert "`hazard_effects` lacks the columns ['colour']" in result.record["error"]
    assert list(result.folder.rglob("*.parquet")) == []


def test_a_step_reads_what_it_declares(work, monkeypatch):
    result = outcome_of(work, monkeypatch, lambda inputs: Outcome(figures={"n": len(inputs.frame("from turbines"))}))
    assert result.record["figures"] == {"n": 1}


@pytest.mark.parametrize(
    ("function", "named"),
    [
        (lambda inputs: inputs.frame("from failures"), "failures"),
        (lambda inputs: inputs.settings.price_per_mwh, "price_per_mwh"),
        (lambda inputs: inputs.results("alarms"), "alarms"),
    ],
    ids=["a mart", "a setting", "another step's table"],
)
def test_a_step_fails_on_what_it_does_not_declare(work, monkeypatch, function, named):
    record = outcome_of(work, monkeypatch, function).record
    assert record["status"] == "failed"
    assert named in record["error"]
