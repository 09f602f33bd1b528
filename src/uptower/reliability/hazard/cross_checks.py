"""Cox regression with lifelines, to set beside the Bayesian fit. It has no frailty."""

import warnings

import pandas as pd

from uptower.errors import NotEnoughData
from uptower.reliability.hazard.design import Design, HazardSpec
from uptower.support.conventions import TAIL


def cox_regression(rows: pd.DataFrame, spec: HazardSpec) -> pd.DataFrame:
    """term, estimate, low, high, and the p-value of a test of proportional hazards, which needs rows with no `entry`.

    Ties are Efron's. With `entry` on one clock per unit this is the Andersen-Gill model. A spline is one constant term.
    """
    from lifelines import CoxPHFitter, exceptions, statistics

    design = Design(rows.reset_index(drop=True), spec)
    if not design.terms:
        raise NotEnoughData("A Cox model needs a covariate.")
    table = pd.DataFrame(design.matrix(design.rows)[:, 1 : 1 + len(design.terms)]).add_prefix("x")
    terms = list(table)
    table = table.assign(exit=design.exit, event=design.events, **({"entry": design.entry} if spec.entry else {}))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            cox = CoxPHFitter(alpha=2 * TAIL).fit(
                table,
                "exit",
                "event",
                entry_col="entry" if spec.entry else None,
                fit_options={"precision": 1e-9, "r_precision": 1e-12},
            )
            tests = (
                None if spec.entry else statistics.proportional_hazard_test(cox, table).summary["p"][terms].to_numpy()
            )
    except exceptions.ConvergenceError:
        raise NotEnoughData("The Cox model does not converge on these gaps.") from None
    low, high = cox.confidence_intervals_.to_numpy().T
    names = [term.replace("level_", "follows_", 1) if term[6:] in spec.splines else term for term in design.terms]
    return pd.DataFrame(
        {"term": names, "estimate": cox.params_.to_numpy(), "low": low, "high": high, "proportional_hazards_p": tests}
    )
