"""Builds a component's lives from the warehouse."""

from typing import Any

import numpy as np
import pandas as pd

from uptower.analyses.step import Inputs
from uptower.errors import DataError
from uptower.farm.components import Component
from uptower.farm.contracts import squash
from uptower.farm.life_models import DEFAULT_FINDINGS
from uptower.prognostics import Life, Observation
from uptower.prognostics.paris import STEP_YEARS

YEAR = pd.Timedelta(days=365.25)
_DETECTIONS = {"Detected": True, "Crack detected": True, "Not detected": False, "No crack": False, "No damage": False}


def evidence_times(inputs: Inputs, name: str) -> list[pd.Series]:
    """Of a component's inspections, and of its replacements."""
    queries = (
        "select inspected_at as time from inspections where component = ? and time <= ?",
        "select started_at as time from component_work where component = ? and time <= ? and is_replacement",
    )
    return [inputs.frame(query, name, inputs.as_of)["time"] for query in queries]


def read_lives(
    inputs: Inputs, name: str, component: Component, signal: str | None, as_of: pd.Timestamp
) -> tuple[list[Life], list[str]]:
    """The lives in time order as they stood then, and the turbines whose present part is of unknown age."""
    swaps = inputs.frame(
        """select turbine, started_at, max(ended_at) as ended_at, bool_or(kind = 'corrective') as is_failure, bool_or(is_open) as is_open
        from component_work where component = ? and is_replacement and started_at <= ? group by all order by all""",
        name,
        as_of,
    )
    looks = inputs.frame(
        "select * from inspections where component = ? and inspected_at <= ? order by inspected_at, line",
        name,
        as_of,
    )
    looks["seen"] = _observations(looks, component)
    days = (
        inputs.frame(
            "select turbine, day, measured, measured_h from signal_days where signal = ? and measured_h "
            "> 0 and not is_flat and day < ? order by all",
            signal,
            as_of,
        )
        if signal
        else None
    )

    lives, unknown = [], []
    machines = inputs.frame(
        "select turbine, commissioned_at, if(is_in_service, null, decommissioned_on::timestamp) from turbines order by 1"
    )
    for turbine, commissioned_at, retired_at in machines.itertuples(index=False):
        fitted_at = commissioned_at

        def add(start: pd.Timestamp, until: pd.Timestamp, end: Any, turbine: str = turbine) -> None:
            if until > start:
                life_looks = looks[
                    (looks["turbine"] == turbine) & looks["inspected_at"].between(start, until, inclusive="right")
                ]
                seen = [look.seen._replace(age=(look.inspected_at - start) / YEAR) for look in life_looks.itertuples()]
                seen += [] if days is None else _quarters(days[days["turbine"] == turbine], start, until)
                lives.append(
                    Life(turbine, (until - start) / YEAR, end, sorted(seen, key=lambda observation: observation.age))
                )

        is_waiting = False
        for swap in swaps[swaps["turbine"] == turbine].itertuples():
            if swap.is_open and not swap.is_failure:
                continue  # only planned
            if swap.ended_at < commissioned_at:
                continue  # a part of the machine that stood there before
            add(fitted_at, swap.started_at, "failed" if swap.is_failure else "replaced")
            fitted_at, is_waiting = swap.ended_at, swap.is_open
        if pd.notna(retired_at):
            add(fitted_at, retired_at, "replaced")
        elif pd.isna(fitted_at):
            unknown.append(turbine)
        elif not is_waiting:
            add(fitted_at, as_of, "running")
    return lives, unknown


def _observations(looks: pd.DataFrame, component: Component) -> pd.Series:
    findings = component.findings or DEFAULT_FINDINGS
    known = [
        *(findings if component.exponential or component.fleet else ()),
        *(_DETECTIONS if component.crack_growth else ()),
    ]
    bands = {squash(name): band for name, band in findings.items()}
    detections = {squash(name): is_detected for name, is_detected in _DETECTIONS.items()}
    seen = []
    for look in looks.astype(object).where(looks.notna(), None).itertuples():
        finding = squash(look.finding or "")
        if finding and finding not in map(squash, known) and look.degradation is None and look.crack_mm is None:
            raise DataError(
                f'{look.file}, line {look.line}: the finding "{look.finding}" is unknown for {look.component}. The known ones are: '
                f"{', '.join(dict.fromkeys(known))}.\nCorrect it, or give your own under `components.{look.component}.findings`."
            )
        is_detected = detections.get(finding, look.fault_confirmed) if component.crack_growth else None
        seen.append(Observation(0, bands.get(finding), look.degradation, look.crack_mm, is_detected))
    return pd.Series(seen, looks.index, dtype=object)


def _quarters(days: pd.DataFrame, start: pd.Timestamp, until: pd.Timestamp) -> list[Observation]:
    """Quarters of the part's age with a month or more of readings."""
    days = days[days["day"].between(start, until)]
    quarter = np.floor((days["day"] - start) / YEAR / STEP_YEARS)
    sums = (
        days.assign(total=days["measured"] * days["measured_h"], count=1)
        .groupby(quarter)[["total", "measured_h", "count"]]
        .sum()
    )
    last = (until - start) / YEAR
    return [
        Observation(min((number + 1) * STEP_YEARS, last), signal=row.total / row.measured_h)
        for number, row in sums.iterrows()
        if row["count"] >= 28
    ]
