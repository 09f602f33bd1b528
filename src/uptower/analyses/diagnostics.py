"""The `diagnostics` analysis."""

from collections import defaultdict

import numpy as np
import pandas as pd

from uptower.analyses.step import Inputs, Outcome
from uptower.diagnostics import Diagnosis, History, diagnose
from uptower.diagnostics.alarms import backtest, cost_threshold
from uptower.errors import NotEnoughData
from uptower.farm.components import Component
from uptower.support.sql import literal

TRADE_OFF_THRESHOLDS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_DAY = pd.Timedelta(days=1)
_ANEMOMETER_FAULTS = """
    select turbine, 'anemometer' as component, 'drift' as fault, first_day, last_day, last_day - first_day + 1 as days,
        'wind_speed_ms' as signal
    from anemometer_drifts order by all"""


def diagnostics(inputs: Inputs) -> Outcome:
    watched = {name: component for name, component in inputs.settings.components.items() if component.agents}
    if not (watched and inputs.settings.sources.scada):
        raise NotEnoughData(
            "It needs `scada` with temperatures, vibration or oil particles, named under `components` in farm.yml."
        )
    outcome, parts, scores = Outcome(), defaultdict(list), []
    for name, component in watched.items():
        with outcome.unless_lacking(f"Diagnosis of {name}"):
            diagnosis = diagnose_component(inputs, name, component)
            threshold = _threshold(inputs, component)
            alarms = timed_alarms(inputs, name, diagnosis, threshold)
            faults = diagnosis.sensor_faults()
            heard = set(diagnosis.panel.readings.query("plausible_h > 0")["signal"])
            for signal in sorted(set(faults["signal"][faults["fault"] == "missing"]) - heard):
                outcome.skipped[f'The signal "{signal}"'] = (
                    "No SCADA file has a reading of it. Check its name under `components`."
                )
            tables = {
                "diagnoses": diagnosis.diagnoses(),
                "diagnosis_matrix": diagnosis.matrix(),
                "alarms": alarms,
                "sensor_faults": faults,
                "confidence_history": diagnosis.confidence_history.reset_index(names="step").melt(
                    ["step", "from_day", "turbine", "fault_confirmed"], var_name="agent", value_name="confidence"
                ),
            }
            if tables["diagnoses"].empty:
                outcome.skipped[f"Diagnosis of {name}"] = (
                    "No agent has a verdict yet. It needs sound sensors, and four weeks of running."
                )
            else:
                for value in sorted({threshold, *TRADE_OFF_THRESHOLDS}):
                    raised = alarms if value == threshold else timed_alarms(inputs, name, diagnosis, value)
                    score, failures = score_alarms(inputs, name, diagnosis, raised)
                    scores.append(score | {"component": name, "threshold": value, "is_chosen": value == threshold})
                    if value == threshold:
                        tables["alarm_backtest_failures"] = failures
            for key, table in tables.items():
                parts[key].append(table.assign(component=name))
    if not parts:
        raise NotEnoughData(next(iter(outcome.skipped.values())))
    parts["sensor_faults"].append(inputs.frame(_ANEMOMETER_FAULTS))
    outcome.tables = {
        name: _tidy(pd.concat([table for table in tables if len(table)] or tables[:1]))
        for name, tables in parts.items()
    }
    history = outcome.tables["confidence_history"]
    outcome.tables["confidence_matrix"] = history.drop_duplicates(["component", "agent"], keep="last")[
        ["component", "agent", "confidence", "from_day"]
    ]
    if scores and inputs.settings.sources.work_orders:
        outcome.tables["alarm_backtest"] = _tidy(pd.DataFrame(scores))
    else:
        outcome.skipped["The backtest of alarms"] = (
            "It needs `work_orders` that name the components, and days with a verdict."
        )
    outcome.figures = {
        "alarms": len(outcome.tables["alarms"]),
        "standing": outcome.tables["alarms"]["ended_at"].isna().sum(),
    }
    return outcome


def _threshold(inputs: Inputs, component: Component) -> float:
    if isinstance(component.threshold, float):
        return component.threshold
    return (
        max(cost_threshold(component.costs), 0.01)
        if component.threshold and component.costs
        else inputs.settings.diagnostics.threshold
    )


def _local_day(inputs: Inputs, column: str) -> str:
    return f"timezone({literal(inputs.settings.timezone)}, timezone('UTC', {column}))::date"


def _tidy(table: pd.DataFrame) -> pd.DataFrame:
    first = [name for name in ("turbine", "component", "day", "started_at", "ended_at") if name in table]
    days = {name: table[name].astype("date32[pyarrow]") for name in table if name.endswith(("day", "since"))}
    return table.assign(**days)[[*first, *table.columns.drop(first)]]


def diagnose_component(inputs: Inputs, name: str, component: Component) -> Diagnosis:
    signals = [signal for agent in component.agents.values() for signal in agent.signals]
    days = inputs.frame("select * from signal_days where list_contains(?, signal)", signals)
    if not days["producing_h"].sum():
        raise NotEnoughData("It needs `power_kw` in the SCADA, for days on which turbines ran.")
    history = History(
        days,
        inputs.frame(
            "select turbine, latitude, longitude from turbines where list_contains(?, turbine) order by 1",
            list(days["turbine"].unique()),
        ),
        inputs.frame(
            f"""select turbine, {_local_day(inputs, "started_at")} as stopped_on, {_local_day(inputs, "ended_at")} as repaired_on
            from component_work where component = ? and (kind = 'corrective' or is_replacement) and not is_open order by all""",
            name,
        ).loc[lambda rows: rows["turbine"].isin(days["turbine"])],
        inputs.frame(
            f"""select turbine, {_local_day(inputs, "inspected_at")} as day, fault_confirmed from inspections
            where component = ? and fault_confirmed is not null order by inspected_at, turbine""",
            name,
        ).loc[lambda rows: rows["turbine"].isin(days["turbine"])],
    )
    return diagnose(history, component, inputs.settings.diagnostics)


def timed_alarms(inputs: Inputs, name: str, diagnosis: Diagnosis, threshold: float) -> pd.DataFrame:
    """An alarm starts, and ends, when the day that decides it is over."""
    alarms, as_of = diagnosis.alarms(threshold).assign(component=name), inputs.as_of
    for day, time in (("raised_on", "started_at"), ("ended_on", "ended_at")):
        midnight = (alarms.pop(day) + _DAY).dt.tz_localize(
            inputs.settings.timezone, ambiguous=np.ones(len(alarms), bool), nonexistent="shift_forward"
        )
        alarms[time] = midnight.dt.tz_convert(None).mask(lambda times: times > as_of, as_of)
    return alarms


def score_alarms(
    inputs: Inputs, name: str, diagnosis: Diagnosis, alarms: pd.DataFrame
) -> tuple[dict[str, float], pd.DataFrame]:
    """Over each turbine's time from its first SCADA to its last."""
    spans = diagnosis.panel.readings.groupby("turbine")["day"].agg(["min", "max"])
    failures = inputs.frame(
        "select distinct turbine, component, started_at as failed_at from component_work where "
        "component = ? and kind = 'corrective' order by all",
        name,
    ).merge(spans.reset_index(), on="turbine")
    failures = failures[failures["failed_at"].between(failures["min"], failures["max"] + 2 * _DAY)].drop(
        columns=["min", "max"]
    )
    as_of, costs = inputs.as_of, diagnosis.component.costs
    failures, judged = backtest(alarms, failures, as_of)
    years, caught = ((spans["max"] - spans["min"]) / _DAY + 1).sum() / 365, failures["lead_days"].count()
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
