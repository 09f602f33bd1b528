"""How a component's alarms fared against the work orders, and which failures no sensor showed."""

import numpy as np
import pandas as pd

from uptower.analyses.step import Inputs
from uptower.diagnostics import Diagnosis
from uptower.diagnostics.alarms import MOST_LEAD_DAYS, backtest
from uptower.support.scores import Score, paired_verdict

LEAST_VERDICT_DAYS = 10
"""With fewer before a failure, the sensors had no chance to show it."""
_DAY = pd.Timedelta(days=1)
_UNWATCHED = """
    select assembly as component, tasks as failures, 0 as judged, 0 as caught, 'no_sensor' as sight
    from work_by_assembly where assembly <> 'unassigned' and not list_contains(?, assembly) order by tasks desc, assembly"""


def watched_spans(diagnosis: Diagnosis) -> pd.DataFrame:
    """Each turbine's time from its first SCADA to its last."""
    spans = diagnosis.panel.readings.groupby("turbine", as_index=False)["day"].agg(started_at="min", ended_at="max")
    return spans.assign(ended_at=spans["ended_at"] + _DAY)


def failures_of(inputs: Inputs, name: str) -> pd.DataFrame:
    return inputs.frame(
        "select turbine, component, started_at as failed_at, min(wording) as wording from component_work "
        "where component = ? and kind = 'corrective' group by all order by all",
        name,
    )


def score_alarms(
    diagnosis: Diagnosis,
    alarms: pd.DataFrame,
    failures: pd.DataFrame,
    as_of: pd.Timestamp,
    verdicts: pd.DataFrame | None = None,
) -> tuple[dict[str, float], pd.DataFrame]:
    """The scores, and the failures in the watched time with how early each was caught."""
    spans, costs = watched_spans(diagnosis), diagnosis.component.costs
    failures = failures.merge(spans, on="turbine")
    is_watched = failures["failed_at"].between(failures.pop("started_at"), failures.pop("ended_at") + _DAY)
    failures, judged = backtest(alarms, failures[is_watched], as_of, verdicts)
    years, caught = ((spans["ended_at"] - spans["started_at"]) / _DAY).sum() / 365, failures["lead_days"].count()
    false_alarms = (judged["outcome"] == "false").sum()
    return {
        "failures": len(failures),
        "caught": caught,
        "median_lead_days": failures["lead_days"].median() if caught else np.nan,
        "true_alarms": (judged["outcome"] == "true").sum(),
        "false_alarms": false_alarms,
        "undecided_alarms": (judged["outcome"] == "undecided").sum(),
        "turbine_years": years,
        "false_alarms_per_turbine_year": false_alarms / years,
        "share_in_alarm": ((alarms["ended_at"].fillna(as_of) - alarms["started_at"]) / _DAY).sum() / 365 / years,
        "money_saved": caught * (costs.failure - costs.repair) - len(judged) * costs.inspection if costs else np.nan,
    }, failures


def truth_of_alarms(alarms: pd.DataFrame, record: pd.DataFrame) -> Score:
    """The share of the decided alarms that were true. By chance, one is true if any fault falls within its 60 days.

    `record` has each component's `failures` and `turbine_years`.
    """
    decided = alarms[alarms["outcome"] != "undecided"]
    is_true, record = (decided["outcome"] == "true_alarm").astype(float), record.set_index("component")
    faults = np.fmax(record["failures"], is_true.groupby(decided["component"]).sum().reindex(record.index))
    by_chance = (
        decided["component"].map(-np.expm1(-faults / record["turbine_years"] * MOST_LEAD_DAYS / 365)).astype(float)
    )
    verdict = paired_verdict((is_true - by_chance).dropna().to_numpy())
    return Score(
        "Is an alarm true?",
        "diagnosis",
        "share of alarms that were true",
        is_true.mean(),
        "chance",
        by_chance.mean(),
        len(decided),
        verdict,
    )


def sight_of(failures: pd.DataFrame, diagnoses: pd.DataFrame) -> pd.DataFrame:
    """One row per kind of failure, as the work orders word it. `judged` are those with verdicts before them."""
    pairs = failures.reset_index(names="failure").merge(diagnoses, on="turbine")
    is_before = ((pairs["failed_at"] - pairs["day"]) / _DAY).between(0, MOST_LEAD_DAYS)
    heard = is_before.groupby(pairs["failure"]).sum().reindex(failures.index, fill_value=0)
    is_caught = failures["lead_days"].notna()
    counts = pd.DataFrame({"failures": 1, "judged": (heard >= LEAST_VERDICT_DAYS) | is_caught, "caught": is_caught})
    kinds = counts.groupby(failures["wording"].fillna("")).sum().reset_index()
    sights = {"no_data": kinds["judged"] == 0, "no_sign": kinds["caught"] == 0}
    return kinds.assign(sight=np.select(list(sights.values()), list(sights), "seen"))


def unwatched_assemblies(inputs: Inputs) -> pd.DataFrame:
    named = dict(inputs.frame("select wording, assembly from text_assemblies").to_numpy())
    watched = [
        component.assembly or named.get(name, name)
        for name, component in inputs.settings.components.items()
        if component.agents
    ]
    return inputs.frame(_UNWATCHED, watched)
