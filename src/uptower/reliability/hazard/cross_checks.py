"""Cox regression with lifelines, to set beside the Bayesian fit. It has no frailty."""

import warnings

import numpy as np
import pandas as pd
from scipy import special

from uptower.errors import NotEnoughData
from uptower.reliability.hazard.design import Design, HazardSpec
from uptower.support.arrays import Floats
from uptower.support.conventions import TAIL


def cox_regression(rows: pd.DataFrame, spec: HazardSpec) -> pd.DataFrame:
    """term, estimate, low, high, and the p-value of a test of proportional hazards, which needs rows with no `entry`.

    Ties are Efron's. With `entry` on one clock per unit this is the Andersen-Gill model. A spline is one constant term.
    With a `unit` the intervals are clustered by it, since one unit's events are not independent.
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
    estimates, (low, high) = cox.params_.to_numpy(), cox.confidence_intervals_.to_numpy().T
    if len(design.units) > 1:
        margin = _clustered_margin(design, table[terms].to_numpy(), estimates, cox.variance_matrix_.to_numpy())
        low, high = estimates - margin, estimates + margin
    names = [term.replace("level_", "follows_", 1) if term[6:] in spec.splines else term for term in design.terms]
    return pd.DataFrame(
        {"term": names, "estimate": estimates, "low": low, "high": high, "proportional_hazards_p": tests}
    )


def _clustered_margin(design: Design, covariates: Floats, estimates: Floats, variance: Floats) -> Floats:
    """Lin and Wei's sandwich, with Student's t because a farm has few turbines."""
    residuals = pd.DataFrame(_score_residuals(design, covariates, np.exp(covariates @ estimates)))
    influence = residuals.groupby(design.unit(design.rows)).sum().to_numpy() @ variance
    return np.asarray(special.stdtrit(len(design.units) - 1, 1 - TAIL) * np.sqrt((influence**2).sum(axis=0)))


def _score_residuals(design: Design, covariates: Floats, risk: Floats) -> Floats:
    """By row and term, with Efron's ties. Those of lifelines take no account of entry times."""
    events = np.flatnonzero(design.events)[np.argsort(design.exit[design.events], kind="stable")]
    times, weighted = design.exit[events], risk[:, None] * np.column_stack([np.ones(len(risk)), covariates])
    first, last = (np.searchsorted(times, ends, "right") for ends in (design.entry, design.exit))
    changes = np.zeros((len(times) + 1, weighted.shape[1]))
    np.add.at(changes, first, weighted)
    np.subtract.at(changes, last, weighted)

    def among_ties(values: Floats, how: str) -> Floats:
        return np.asarray(pd.DataFrame(values).groupby(times).transform(how))

    ties = pd.Series(times).groupby(times)
    gone = (ties.cumcount() / ties.transform("size")).to_numpy()[:, None]  # the share of the tied that has left
    at_risk = changes.cumsum(axis=0)[:-1] - gone * among_ties(weighted[events], "sum")
    means = at_risk / at_risk[:, :1]
    steps = means / at_risk[:, :1]  # each event's step of the baseline hazard, and that times the mean covariates
    totals = np.pad(steps.cumsum(axis=0), ((1, 0), (0, 0)))
    borne = totals[last] - totals[first]
    borne[events] -= among_ties(gone * steps, "sum")
    residuals = -risk[:, None] * (covariates * borne[:, :1] - borne[:, 1:])
    residuals[events] += covariates[events] - among_ties(means[:, 1:], "mean")
    return np.asarray(residuals)
