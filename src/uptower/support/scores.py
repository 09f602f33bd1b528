"""A row of the scorecard: how a forecast did on the farm's own past, beside a plain rule."""

from typing import TYPE_CHECKING, Literal, NamedTuple

from uptower.support.conventions import TAIL

if TYPE_CHECKING:
    from uptower.support.arrays import Floats

Verdict = Literal["better", "worse", "no_clear_difference", "too_few_cases"]
LEAST_CASES = 5


class Score(NamedTuple):
    question: str
    method: str
    measure: str
    score: float
    baseline: str
    baseline_score: float
    cases: int
    verdict: Verdict


def paired_verdict(gains: "Floats") -> Verdict:
    """From each independent case's gain over the plain rule: whether their mean's 90% interval leaves out zero."""
    from scipy import stats

    if len(gains) < LEAST_CASES:
        return "too_few_cases"
    reach = stats.t.ppf(1 - TAIL, len(gains) - 1) * stats.sem(gains)
    return "better" if gains.mean() > reach else "worse" if gains.mean() < -reach else "no_clear_difference"
