"""The `diagnostics` analysis."""

from collections import defaultdict

import numpy as np
import pandas as pd

from uptower.analyses.alarm_scores import failures_of, score_alarms, sight_of, truth_of_alarms, unwatched_assemblies
from uptower.analyses.alarm_states import verdicts_of, with_states
from uptower.analyses.step import Inputs, Outcome, stacked
from uptower.analyses.whole_weeks import fitted_to, local_day
from uptower.diagnostics import Diagnosis, History, diagnose
from uptower.diagnostics.alarms import cost_threshold
from uptower.diagnostics.chance import against_chance
from uptower.diagnostics.detection import detection_limits
from uptower.errors import NotEnoughData
from uptower.farm.components import Component
from uptower.support.reuse import digest_of_frames, reused
from uptower.support.sql import literal

TRADE_OFF_THRESHOLDS = (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_DAY = pd.Timedelta(days=1)
_ANEMOMETER_FAULTS = """
    select turbine, 'anemometer' as component, 'drift' as fault, first_day, last_day, last_day - first_day + 1 as days,
        'wind_speed_ms' as signal
    from anemometer_drifts order by all"""


def diagnostics(inputs: Inputs) -> Outcome:
    watched = {name: component for name, component in inputs.settings.components.items() if component.agents}
    if not (watched and inputs.settings.has_source["scada"]):
        raise NotEnoughData(
            "It needs `scada` with temperatures, vibration or oil particles, named under `components` in farm.yml."
        )
    outcome, parts = Outcome(), defaultdict(list)
    for name, component in watched.items():
        with outcome.unless_lacking(f"Diagnosis of {name}"):
            for key, table in _component_tables(inputs, name, component, outcome).items():
                parts[key].append(table.assign(component=name))
    if not parts:
        raise NotEnoughData(next(iter(outcome.skipped.values())))
    parts["sensor_faults"].append(inputs.frame(_ANEMOMETER_FAULTS))
    parts["blind_spots"].append(unwatched_assemblies(inputs))
    tables = outcome.tables = {name: _tidy(stacked(frames)) for name, frames in parts.items()}
    latest = tables["confidence_history"].drop_duplicates(["component", "agent"], keep="last")
    tables["confidence_matrix"] = latest[["component", "agent", "confidence", "from_day"]]
    _score(inputs, outcome)
    outcome.figures = {"alarms": len(tables["alarms"]), "standing": tables["alarms"]["ended_at"].isna().sum()}
    return outcome


def _component_tables(inputs: Inputs, name: str, component: Component, outcome: Outcome) -> dict[str, pd.DataFrame]:
    history, threshold = history_of(inputs, name, component), _threshold(inputs, component)
    diagnosis = diagnose(history, component, inputs.settings.diagnostics)
    steps = diagnosis.confidence_history.reset_index(names="step")
    matrix, alarms = (
        diagnosis.matrix().assign(component=name),
        timed_alarms(name, diagnosis, threshold, inputs.settings.timezone, inputs.as_of),
    )
    tables = {
        "diagnoses": diagnosis.diagnoses(),
        "diagnosis_matrix": matrix,
        "alarms": with_states(inputs, alarms, matrix, failures_of(inputs, name), verdicts_of(inputs, name)),
        "sensor_faults": diagnosis.sensor_faults(),
        "component_repairs": diagnosis.repairs(),
        "confidence_history": steps.melt(
            ["step", "from_day", "turbine", "fault_confirmed"], None, "agent", "confidence"
        ),
    }
    heard = set(diagnosis.panel.readings.query("plausible_h > 0")["signal"])
    for signal in sorted(set(tables["sensor_faults"].query("fault == 'missing'")["signal"]) - heard):
        outcome.skipped[f'The signal "{signal}"'] = (
            "No SCADA file has a reading of it. Check its name under `components`."
        )
    if tables["diagnoses"].empty:
        outcome.skipped[f"Diagnosis of {name}"] = (
            "No agent has a verdict yet. It needs sound sensors, and four weeks of running."
        )
        return tables | {"detection_limits": detection_limits(diagnosis, threshold)}
    return tables | _replays(inputs, name, component, history, threshold)


def _replays(
    inputs: Inputs, name: str, component: Component, history: History, threshold: float
) -> dict[str, pd.DataFrame]:
    """The backtests, and the ramps that find what can be seen. They end on the last Monday, and are kept until the next."""
    failures, verdicts = failures_of(inputs, name), verdicts_of(inputs, name)
    until = fitted_to(inputs, failures["failed_at"], verdicts["looked_at"])
    if until < inputs.as_of:
        history = _before(history, local_day(until, inputs.settings.timezone))
        failures, verdicts = failures[failures["failed_at"] < until], verdicts[verdicts["looked_at"] < until]

    def replayed() -> dict[str, pd.DataFrame]:
        diagnosis, scores = diagnose(history, component, inputs.settings.diagnostics), {}
        for value in sorted({threshold, *TRADE_OFF_THRESHOLDS}):
            alarms = timed_alarms(name, diagnosis, value, inputs.settings.timezone, until)
            scores[value] = score_alarms(diagnosis, alarms, failures, until, verdicts)
        rows = [score | {"threshold": value, "is_chosen": value == threshold} for value, (score, _) in scores.items()]
        _, caught = scores[threshold]
        return {
            "detection_limits": detection_limits(diagnosis, threshold),
            "alarm_backtest": pd.DataFrame(rows),
            "alarm_backtest_failures": caught,
            "blind_spots": sight_of(caught, diagnosis.diagnoses()),
        }

    data = digest_of_frames(
        history.signal_days, history.turbines, history.repairs, history.inspections, failures, verdicts
    )
    return reused((name, component, inputs.settings.diagnostics, inputs.settings.timezone, until, data), replayed)


def _before(history: History, day: pd.Timestamp) -> History:
    """All of it, if its signals only begin later."""
    days = history.signal_days[history.signal_days["day"] < day].reset_index(drop=True)
    if not days["producing_h"].sum():
        return history
    repairs, inspections = history.repairs.query("repaired_on < @day"), history.inspections.query("day < @day")
    return History(days, history.turbines, repairs.reset_index(drop=True), inspections.reset_index(drop=True))


def _score(inputs: Inputs, outcome: Outcome) -> None:
    tables = outcome.tables
    if "alarm_backtest" in tables:
        days = tables["diagnoses"].groupby(["turbine", "component"], as_index=False)["day"]
        alarms, watched = (
            tables["alarms"].fillna({"ended_at": inputs.as_of}),
            days.agg(started_at="min", ended_at="max"),
        )
        outcome.scores.append(against_chance(alarms, tables["alarm_backtest_failures"], watched, inputs.settings.seed))
        outcome.scores.append(truth_of_alarms(tables["alarms"], tables["alarm_backtest"].query("is_chosen")))
    if not ("alarm_backtest" in tables and inputs.settings.has_source["work_orders"]):
        tables.pop("alarm_backtest", None)
        outcome.skipped["The backtest of alarms"] = (
            "It needs `work_orders` that name the components, and days with a verdict."
        )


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


def history_of(inputs: Inputs, name: str, component: Component) -> History:
    signals = [signal for agent in component.agents.values() for signal in agent.signals]
    days = inputs.frame(
        "select * from signal_days where list_contains(?, signal) order by signal, turbine, day", signals
    )
    if not days["producing_h"].sum():
        raise NotEnoughData("It needs `power_kw` in the SCADA, for days on which turbines ran.")
    # An answer from after the data's end is about its last day.
    answered_on = _local_day(
        inputs, "if(given_by = 'decision', least(applies_to, as_of - interval 1 second), applies_to)"
    )
    return History(
        days,
        inputs.frame(
            "select turbine, latitude, longitude from turbines where list_contains(?, turbine) order by 1",
            list(days["turbine"].unique()),
        ),
        inputs.frame(
            f"""select turbine, {_local_day(inputs, "started_at")} as stopped_on, {_local_day(inputs, "ended_at")} as repaired_on
            from component_work where component = $1 and (kind = 'corrective' or is_replacement) and not is_open
            union all
            select turbine, {answered_on}, {answered_on} from answers, data_span
            where subject = $1 and decision = 'fixed' and given_by = 'decision' order by all""",
            name,
        ).loc[lambda rows: rows["turbine"].isin(days["turbine"])],
        inputs.frame(
            f"""select turbine, {answered_on} as day, decision = 'confirmed' as fault_confirmed from answers, data_span
            where subject = ? and decision in ('confirmed', 'nothing_found') order by applies_to, turbine, decision""",
            name,
        ).loc[lambda rows: rows["turbine"].isin(days["turbine"])],
    )


def timed_alarms(name: str, diagnosis: Diagnosis, threshold: float, zone: str, as_of: pd.Timestamp) -> pd.DataFrame:
    """An alarm starts, and ends, when the day that decides it is over."""
    alarms = diagnosis.alarms(threshold).assign(component=name)
    for day, time in (("raised_on", "started_at"), ("ended_on", "ended_at")):
        midnight = (alarms.pop(day) + _DAY).dt.tz_localize(
            zone, ambiguous=np.ones(len(alarms), bool), nonexistent="shift_forward"
        )
        alarms[time] = midnight.dt.tz_convert(None).mask(lambda times: times > as_of, as_of)
    return alarms
