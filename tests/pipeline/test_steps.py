from dataclasses import replace

import pandas as pd

from support import WORKED_FARM
from uptower.analyses.registry import STEPS
from uptower.analyses.step import Outcome, Step
from uptower.farm.settings import load_farm
from uptower.runs.steps import run_step
from uptower.runs.work import Work
from uptower.support.workdir import Workdir
from uptower_pipeline.process import this_code


def test_a_step_whose_tables_cannot_all_be_stored_fails_alone_and_leaves_none(tmp_path, monkeypatch):
    tables = {"frailties": pd.DataFrame({"name": ["A01"]}), "hazard_effects": pd.DataFrame({"colour": ["red"]})}
    monkeypatch.setattr(Step, "load", lambda _: lambda _: Outcome(tables))
    work = Work(load_farm(WORKED_FARM), Workdir(tmp_path), this_code())
    work.workdir.state.mkdir()
    work.connect().close()
    result = run_step(work, replace(STEPS[0], reads=()))
    assert (result.record["status"], result.record["tables"]) == ("failed", {})
    assert "`hazard_effects` lacks the columns ['colour']" in result.record["error"]
    assert list(result.folder.rglob("*.parquet")) == []
