"""Verdicts, their total, and the confidence in each agent."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy as np

FLOOR = 0.1
"""Under the mended rule, no inspection counts for more than 9 to 1, and no confidence falls below this."""


def exponential_rate(sure_at: Any, certainty: float = 0.9) -> Any:
    """The rate at which an expert is `certainty` sure of a fault when the deviation is `sure_at` (eq. 2)."""
    return -np.log1p(-certainty) / sure_at


def verdict(deviation: Any, rate: Any) -> Any:
    """An agent's probability of a fault (eq. 1)."""
    return -np.expm1(-rate * np.maximum(deviation, 0))


def total_fault_probability(confidence: Mapping[str, Any], diagnosis: Mapping[str, Any]) -> Any:
    """Weigh each agent's verdict by the confidence in it (eq. 3), for single values or arrays.

    Confidence is renormalised over the agents that reported, so a dead sensor is not a vote for health.
    """
    weighed = sum(confidence[agent] * np.nan_to_num(value) for agent, value in diagnosis.items())
    reporting = sum(confidence[agent] * ~np.isnan(value) for agent, value in diagnosis.items())
    return weighed / np.where(np.asarray(reporting) > 0, reporting, np.nan)


def posterior_confidence(
    confidence: Mapping[str, float],
    diagnosis: Mapping[str, float],
    is_faulty: bool = True,
    rule: Literal["mended", "paper"] = "mended",
) -> dict[str, float]:
    """The confidence after an inspection (eq. 4). An agent that did not report keeps its share.

    By the paper's rule one verdict of 0 silences an agent for ever, and a false alarm teaches nothing. The mended rule
    learns from both outcomes, and keeps a floor.
    """
    reported = {agent: value for agent, value in diagnosis.items() if not np.isnan(value)}
    if rule == "mended":
        reported = {
            agent: float(np.clip(value if is_faulty else 1 - value, FLOOR, 1 - FLOOR))
            for agent, value in reported.items()
        }
    total = total_fault_probability(confidence, reported)
    if not total > 0 or (rule == "paper" and not is_faulty):
        return dict(confidence)
    updated = {agent: float(share * reported.get(agent, total) / total) for agent, share in confidence.items()}
    if rule == "paper":
        return updated
    spare = {agent: max(share - FLOOR, 0) for agent, share in updated.items()}
    return {agent: FLOOR + (1 - FLOOR * len(spare)) * share / sum(spare.values()) for agent, share in spare.items()}
