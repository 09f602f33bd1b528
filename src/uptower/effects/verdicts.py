"""Each change's effects as tables: by turbine and pooled, with a verdict in words and the worth in a year."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from uptower.effects.measures import Change, Judged, Measure
from uptower.effects.paired import Effect
from uptower.effects.windows import TooEarly
from uptower.errors import NotEnoughData

POOLED = "all"
_BETTER_AND_WORSE = {
    "power": ("A gain", "A loss"),
    "fault_episodes": ("Fewer faults", "More faults"),
    "down_h": ("Less downtime", "More downtime"),
}
_OF_A_SIGNAL = ("Lower", "Higher")
_EFFECT_COLUMNS = [
    *("change", "turbine", "measure", "effect", "low", "high", "verdict", "outcome", "unit"),
    *(
        "worth_per_year",
        "worth_low",
        "worth_high",
        "turbines",
        "days_before",
        "days_after",
        "days_to_wait",
        "compared_with",
    ),
]
Row = dict[str, Any]


def change_tables(
    changes: Sequence[Change], measures_of: Callable[[Change], Sequence[Measure]], names: Sequence[str]
) -> dict[str, pd.DataFrame]:
    """`names` are the turbines'."""
    groups: dict[tuple[str, str], list[tuple[Change, Measure]]] = defaultdict(list)
    for change in changes:
        for measure in measures_of(change):
            groups[change.name, measure.name].append((change, measure))
    effects, months = [], []
    for (name, measure_name), group in groups.items():
        key = {"change": name, "measure": measure_name, "unit": group[0][1].unit}
        for row, by_month in _rows(group, names):
            effects.append(key | row)
            months += [(name, row["turbine"], measure_name, *point) for point in by_month.items()]
    by_months = pd.DataFrame(months, columns=["change", "turbine", "measure", "days_since", "difference"])
    return {"change_effects": pd.DataFrame(effects, columns=_EFFECT_COLUMNS), "change_months": by_months.dropna()}


def _rows(group: Sequence[tuple[Change, Measure]], names: Sequence[str]) -> Iterator[tuple[Row, dict[int, float]]]:
    judged, reasons, worths = list[Judged](), list[NotEnoughData](), []
    for change, measure in group:
        turbine = {"turbine": names[change.turbine]}
        try:
            one = measure.judge(change)
        except NotEnoughData as reason:
            reasons.append(reason)
            yield turbine | _unknown(reason), {}
            continue
        judged.append(one)
        worths.append(measure.worth[change.turbine])
        yield (
            turbine | _known(measure, one.estimate.interval, worths[-1], one.alongside) | _basis([one], names),
            one.by_month,
        )
    if len(group) > 1 and judged:
        effect = measure.pooled([one.estimate for one in judged])
        by_month = pd.DataFrame([one.by_month for one in judged], dtype=float).mean().sort_index().to_dict()
        alongside = sorted({name for one in judged for name in one.alongside})
        yield {"turbine": POOLED} | _known(measure, effect, sum(worths), alongside) | _basis(judged, names), by_month
    elif len(group) > 1:
        yield {"turbine": POOLED} | _unknown(_chief(reasons)), {}


def _chief(reasons: Sequence[NotEnoughData]) -> NotEnoughData:
    """The shortest wait, and else the one that they share."""
    if waits := [reason for reason in reasons if isinstance(reason, TooEarly)]:
        return min(waits, key=lambda reason: reason.days_to_wait)
    texts = set(map(str, reasons))
    return NotEnoughData(
        texts.pop() if len(texts) == 1 else "None of its turbines can be judged. Each one's row says why."
    )


def _unknown(reason: NotEnoughData) -> Row:
    wait = reason.days_to_wait if isinstance(reason, TooEarly) else None
    return {"verdict": str(reason), "outcome": "unknown", "turbines": 0, "days_to_wait": wait}


def _known(measure: Measure, effect: Effect, worth: float, alongside: Sequence[str]) -> Row:
    better, worse = _BETTER_AND_WORSE.get(measure.name, _OF_A_SIGNAL)
    if effect.low <= 0 <= effect.high:
        outcome, verdict = "unclear", "No clear effect"
    elif (effect.low > 0) == (measure.name == "power"):
        outcome, verdict = "better", better
    else:
        outcome, verdict = "worse", worse
    if alongside:
        verdict += f", together with {' and '.join(alongside)}"
    low, high = np.sort(worth * np.array([effect.low, effect.high])) + 0.0
    worths = {"worth_per_year": worth * effect.effect + 0.0, "worth_low": low, "worth_high": high}
    return effect._asdict() | {"verdict": verdict, "outcome": outcome} | worths


def _basis(judged: Sequence[Judged], names: Sequence[str]) -> Row:
    references = sorted({reference for one in judged for reference in one.window.references})
    return {
        "turbines": len(judged),
        "days_before": round(np.mean([one.window.before.days for one in judged])),
        "days_after": round(np.mean([one.window.after.days for one in judged])),
        "compared_with": "; ".join(names[reference] for reference in references),
    }
