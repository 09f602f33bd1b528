"""Each turbine's chance of failing, and which method gave it."""

import pandas as pd

from uptower.report.blocks import Columns, Fold, Section, Table, Text, bounds, interval, number, percent
from uptower.versions import Version

_RULES = {"past_share": "the past share of weeks with a failure", "constant_rate": "a constant rate"}
_TERMS = {
    "warnings": "Two kinds of warning in the last three days",
    "recent_trips": "Trips on two days of the last four weeks",
    "alarm": "A diagnostic alarm stands",
    "after_service": "A service in the last two weeks",
    "wind": "A peak wind that is 5 m/s higher",
    "january": "Mid-January, beyond its wind",
    "april": "Mid-April, beyond its wind",
}


def risk_section(version: Version) -> Section | None:
    if "failure_forecast" not in version.tables or (forecast := version.table("failure_forecast")).empty:
        return None
    weekly = forecast[forecast["days"] == 7].set_index("turbine")["p_failure"]
    risks = forecast[forecast["days"] == 30].sort_values("p_failure", ascending=False, kind="stable")
    risks = risks.assign(weekly=risks["turbine"].map(weekly))
    top = risks.iloc[0]
    chance = f"{percent(top.p_failure, 0)} ({interval(top.low, top.high, lambda share: percent(share, 0))})"
    terms = _terms(version.table("forecast_terms"))
    if top.method in _RULES:
        finding = f"Each turbine's chance of failing in the next 30 days is {chance}, and within a week {percent(top.weekly, 0)}."
        why = f"This is a plain rule: {_RULES[top.method]}. The risk model did not clearly beat both such rules here last year."
        return Section("risk", "Risk of failure", finding, [Text(why), terms])
    columns: Columns = {
        "turbine": str,
        "weekly": ("Within 7 days", percent),
        "p_failure": ("Within 30 days", percent),
        **bounds(percent),
    }
    mean = percent(risks["p_failure"].mean(), 0)
    note = "By the risk model, which beat both plain rules on this farm's last year."
    finding = f"{top.turbine} is the likeliest to fail in the next 30 days, at {chance}; the farm's mean is {mean}."
    return Section(
        "risk", "Risk of failure", finding, [Table("Chance of a failure", risks, columns, note, most=10), terms]
    )


def _terms(terms: pd.DataFrame) -> Fold | None:
    columns: Columns = {
        "term": ("With", _TERMS.__getitem__),
        "hazard_ratio": ("The risk is about", lambda ratio: f"{number(ratio)} times"),
        **bounds(),
    }
    return Fold("What the risk model has learnt", [Table("Terms", terms, columns)]) if len(terms) else None
