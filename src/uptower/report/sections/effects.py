"""Did it work: what each change did, and its course before and after."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from uptower.effects.verdicts import POOLED
from uptower.report import charts
from uptower.report.blocks import Block, Chart, Columns, Fold, Section, Table, Text, counted, number
from uptower.report.charts import chart, layer, quantity, tooltips
from uptower.report.prices import coming_currency
from uptower.report.sections.year_ahead import rough
from uptower.support.signal_names import signal_words
from uptower.versions import Version

MOST_DRAWN, MOST_LISTED = 6, 30
_MEASURES = {"power": "Power", "fault_episodes": "Fault episodes", "down_h": "Downtime in faults"}
_LEAST_DRAWN_SHARE = 0.02
"""A narrower axis would make noise look like an effect."""
_SOURCES = ("listed", "retrofit", "replacement")
_CLEAR = ("better", "worse")
_METHOD = (
    "An effect is for one turbine, against unchanged ones; the worth is for all that could be judged. Faults are those of "
    "the change's assembly, if it has one, and are set against turbines that had been as bad. Worth is energy for power "
    "and downtime, and parts for faults; what the change cost is not taken off. About one in ten measures shows an "
    "effect by chance. Where faults are few, an effect can lie at the end of its interval."
)


def effects_section(version: Version) -> Section | None:
    if "change_effects" not in version.tables:
        return None
    effects, currency = version.table("change_effects"), coming_currency(version)
    overall = _in_order(effects.drop_duplicates(["change", "measure"], keep="last"), version.table("turbine_changes"))
    blocks: list[Block | None] = [*_courses(overall, version.table("change_months"), currency)]
    blocks += [effects_table("Each change", overall, currency), Text(_METHOD)]
    if len(effects) > len(overall):
        by_turbine = effects_table("By turbine", effects[effects["turbine"] != POOLED], currency)
        blocks.append(Fold("Each turbine of those changes", [by_turbine]))
    return Section("effects", "Did it work?", _finding(overall), blocks)


def _in_order(overall: pd.DataFrame, changes: pd.DataFrame) -> pd.DataFrame:
    """The site's own come first, and then the latest."""
    changes = changes.assign(place=changes["change_from"].map(_SOURCES.index))
    names = changes.sort_values(["place", "started_at"], ascending=[True, False], kind="stable")["change"].unique()
    return overall.set_index("change").loc[names].reset_index()


def _finding(overall: pd.DataFrame) -> str:
    outcomes = overall.groupby("change")["outcome"].agg(set)
    kinds = {
        "helped": outcomes.map(lambda found: "better" in found and "worse" not in found),
        "did harm": outcomes.map(lambda found: "worse" in found and "better" not in found),
        "did both good and harm": outcomes.map(lambda found: found >= set(_CLEAR)),
        "had no clear effect": outcomes.map(lambda found: "unclear" in found and not found & set(_CLEAR)),
        "cannot be judged": outcomes.map(lambda found: found == {"unknown"}),
    }
    counts = ", ".join(f"{flags.sum()} {words}" for words, flags in kinds.items() if flags.any())
    return f"Of {counted(len(outcomes), 'change')} on record, {counts}."


def _measure_words(measure: str) -> str:
    return _MEASURES.get(measure) or signal_words(measure)


def _signed(value: float) -> str:
    return "+" * bool(round(value, 1) > 0) + number(value, 1 if abs(value) < 100 else 0)


def _effect_words(row: Any) -> str:
    if pd.isna(row.effect):
        return ""
    scale, unit = (100, "%") if row.measure == "power" else (1, f" {row.unit}")
    effect, low, high = (_signed(scale * value) for value in (row.effect, row.low, row.high))
    return f"{effect}{unit} ({low} to {high})"


def _worth_words(row: Any) -> str:
    if pd.isna(row.worth_per_year):
        return ""
    return f"{rough(row.worth_per_year)} ({rough(row.worth_low)} to {rough(row.worth_high)})"


def _turbine_words(row: Any) -> str:
    return str(row.turbine) if row.turbine != POOLED else counted(row.turbines, "turbine") if row.turbines else "All"


def effects_table(title: str, effects: pd.DataFrame, currency: str) -> Table:
    rows = list(effects.itertuples())
    writers = {"turbine": _turbine_words, "effect": _effect_words, "worth": _worth_words}
    columns: Columns = {
        "change": str,
        "turbine": str,
        "measure": _measure_words,
        "verdict": str,
        "effect": ("Effect (90% interval)", str),
        "worth": (f"Worth a year {currency}".strip(), str),
    }
    written = effects.assign(**{name: list(map(write, rows)) for name, write in writers.items()})
    return Table(title, written, columns, most=MOST_LISTED)


def _courses(overall: pd.DataFrame, months: pd.DataFrame, currency: str) -> Iterator[Chart]:
    """One for each change: of its first measure with a clear effect, and else of the first that could be judged."""
    known = overall[overall["outcome"] != "unknown"]
    leading = known.sort_values("outcome", key=lambda outcomes: ~outcomes.isin(_CLEAR), kind="stable")
    for row in leading.drop_duplicates("change").sort_index().head(MOST_DRAWN).itertuples():
        is_its = (months[["change", "turbine", "measure"]] == [row.change, row.turbine, row.measure]).all(axis=1)
        if is_its.any():
            yield _course(row, months[is_its], currency)


def _course(row: Any, months: pd.DataFrame, currency: str) -> Chart:
    is_share = row.measure == "power"
    axis = f"{_measure_words(row.measure)}{'' if is_share else f' ({row.unit})'}"
    points = months[["days_since", "difference"]].assign(
        side=months["days_since"].gt(0).map({False: "Before", True: "After"})
    )
    scale = {"domain": {"unionWith": [-_LEAST_DRAWN_SHARE, _LEAST_DRAWN_SHARE]}} if is_share else {}
    bars = layer(
        "bar",
        {"size": 12},
        x=quantity("days_since", "Days from the work", scale={"padding": 12}),
        y=quantity("difference", axis, scale=scale, axis={"format": "+.1%" if is_share else "+~r", "tickCount": 5}),
        color=charts.colours("side", {"Before": charts.GREY, "After": charts.BLUE}),
        tooltip=tooltips(difference=(axis, "+.1%" if is_share else "+.3~r")),
    )
    worth = (
        f", worth {_worth_words(row)} {currency}".rstrip() + " a year"
        if row.outcome in _CLEAR and _worth_words(row)
        else ""
    )
    note = (
        f"{_measure_words(row.measure)}: {row.verdict[0].lower()}{row.verdict[1:]}, {_effect_words(row)}{worth}. Each bar is 30 days, "
        f"against {counted(len(row.compared_with.split('; ')), 'unchanged turbine')}."
    )
    return Chart(f"{row.change} ({_turbine_words(row)})", chart(points, charts.guide(x=0), bars, height=150), note)
