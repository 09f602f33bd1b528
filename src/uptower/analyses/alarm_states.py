"""Where each alarm stands today: by its signal, by the site's answers, and by the record of its component."""

from typing import Any

import numpy as np
import pandas as pd

from uptower.analyses.step import Inputs
from uptower.diagnostics.alarms import MOST_LEAD_DAYS, backtest, chance_true
from uptower.diagnostics.panel import robust_sd
from uptower.support.levels import Levels

SMOOTHED_DAYS, CLEAR_SCATTERS = 3, 3
RAISED, QUIET = 0.5, 0.25
"""Verdicts."""
_DAY = pd.Timedelta(days=1)
_RECENT = 30 * _DAY


def verdicts_of(inputs: Inputs, name: str) -> pd.DataFrame:
    """What people found in a component: by inspection, or by an answer. One that they say they fixed had a fault."""
    return inputs.frame(
        """select turbine, subject as component, applies_to as looked_at, decision, decision <> 'nothing_found' as has_fault
        from answers where subject = ? and given_by <> 'order' and decision in ('nothing_found', 'confirmed', 'fixed')
        order by looked_at, turbine, decision""",
        name,
    )


def signal_levels(matrix: pd.DataFrame, turbine: str, component: str) -> list[Levels]:
    """The excess of each signal of a part that has lately been raised, at the end of each day."""
    rows, found = matrix[(matrix["turbine"] == turbine) & (matrix["component"] == component)], []
    for _, days in rows.assign(day=pd.to_datetime(rows["day"])).sort_values("day").groupby("signal"):
        if days["verdict"][days["day"] > days["day"].max() - _RECENT].max() >= RAISED:
            excess = (days["measured"] - days["expected"]).set_axis(days["day"] + _DAY - pd.Timedelta(seconds=1))
            scatter = np.nan_to_num(robust_sd(excess[days["verdict"].to_numpy() < QUIET].to_numpy(float)))
            found.append(
                Levels(excess.dropna().rolling(SMOOTHED_DAYS).median().dropna(), CLEAR_SCATTERS * float(scatter))
            )
    return found


def _outcome_of(alarm: Any, judged: pd.DataFrame) -> str:
    """Alarms that follow closely are judged as one."""
    earlier = judged[(judged["turbine"] == alarm.turbine) & (judged["started_at"] <= alarm.started_at)]
    return str(earlier["outcome"].iloc[-1])


def with_states(
    inputs: Inputs, alarms: pd.DataFrame, matrix: pd.DataFrame, failures: pd.DataFrame, verdicts: pd.DataFrame
) -> pd.DataFrame:
    """One component's alarms. With no work orders, only an answer decides one."""
    judged = backtest(
        alarms, failures, inputs.as_of, verdicts, are_failures_known=inputs.settings.has_source["work_orders"]
    )[1]
    outcomes = pd.Series([_outcome_of(alarm, judged) for alarm in alarms.itertuples()], alarms.index, dtype=object)
    ages = alarms["ended_at"].fillna(inputs.as_of) - alarms["started_at"]
    is_decided, rows = outcomes != "undecided", []
    for alarm, outcome in zip(alarms.itertuples(), outcomes, strict=True):
        if pd.notna(alarm.ended_at):
            rows.append(("ended", outcome, np.nan))
            continue
        state = "back_to_normal" if alarm.is_back_to_normal else "standing"
        p_true = chance_true(outcomes[is_decided] == "true", ages[is_decided], ages[alarm.Index])
        said = verdicts[
            (verdicts["turbine"] == alarm.turbine) & (verdicts["looked_at"] >= alarm.since - MOST_LEAD_DAYS * _DAY)
        ]
        for last in said.tail(1).itertuples():
            at = inputs.local(pd.Series([last.looked_at]))[0]
            has_risen = any(
                levels.has_risen_since(at) for levels in signal_levels(matrix, alarm.turbine, alarm.component)
            )
            if last.decision == "confirmed":
                p_true = 1
            elif at >= alarm.since if last.decision == "fixed" else not has_risen:
                state = "answered"
        rows.append((state, outcome, p_true))
    states = pd.DataFrame(rows, alarms.index, ["state", "outcome", "p_true"])
    states["outcome"] = states["outcome"].replace({"true": "true_alarm", "false": "false_alarm"})
    return alarms.drop(columns="is_back_to_normal").join(
        states.astype({"state": "string", "outcome": "string", "p_true": float})
    )
