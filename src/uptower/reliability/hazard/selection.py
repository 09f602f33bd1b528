"""Forward, then backward, selection by PSIS-LOO (Anderson 2024, section 5.3.5)."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np
import pandas as pd

from uptower.reliability.hazard.fit import HazardFit, Loo

Option = TypeVar("Option")
MAX_PARETO_K = 0.7


def select_hazard(
    choices: Mapping[str, Sequence[Option]], fit: Callable[[dict[str, Option]], HazardFit]
) -> tuple[HazardFit, pd.DataFrame]:
    """Gives the chosen fit and the comparison table.

    `choices` lists each term's options from the simplest, and `fit` fits one option of each. Each step takes the simplest
    option within one standard error of the best. Every fit must have the same observations in the same order.
    """
    fitted: dict[tuple[Option, ...], tuple[HazardFit, Loo]] = {}
    current, rows = {term: options[0] for term, options in choices.items()}, []

    def step(stage: str, term: str, options: Sequence[Option]) -> None:
        candidates = [current | {term: option} for option in options]
        for candidate in candidates:
            if (key := tuple(candidate.values())) not in fitted:
                fitted[key] = (model := fit(candidate)), model.loo()
        results = [fitted[tuple(candidate.values())] for candidate in candidates]
        best = max((loo for _, loo in results), key=lambda loo: loo.elpd.sum())
        shortfalls = [
            ((loo.elpd - best.elpd).sum(), np.sqrt(len(loo.elpd) * (loo.elpd - best.elpd).var())) for _, loo in results
        ]
        current[term] = next(
            option for option, (gap, error) in zip(options, shortfalls, strict=True) if gap + error >= 0
        )
        for option, (model, loo), shortfall in zip(options, results, shortfalls, strict=True):
            doubtful = int((loo.pareto_k > MAX_PARETO_K).sum())
            rows.append(
                (
                    stage,
                    term,
                    str(option),
                    loo.elpd.sum(),
                    *shortfall,
                    doubtful,
                    model.diagnostics.is_converged,
                    option == current[term],
                )
            )

    for term, options in choices.items():
        if len(options) > 1:
            step("forward", term, options)
    for term, options in choices.items():
        if current[term] != options[0]:
            step("backward", term, [options[0], current[term]])
    columns = [
        "stage",
        "term",
        "option",
        "elpd",
        "elpd_difference",
        "difference_se",
        "high_pareto_k",
        "is_converged",
        "is_chosen",
    ]
    key = tuple(current.values())
    return fitted[key][0] if key in fitted else fit(current), pd.DataFrame(rows, columns=columns)
