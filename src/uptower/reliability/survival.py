"""Kaplan-Meier, exponential and Weibull fits of the time between failures (Anderson 2024, section 3.2.2.5)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from uptower.errors import NotEnoughData
from uptower.reliability.flags import flags
from uptower.support.conventions import TAIL

MIN_FAILURES = 10


@dataclass(frozen=True)
class SurvivalFit:
    """`parameters`: model, parameter, estimate, low, high, log_likelihood, aic.

    `curves`: model, days, survival, and for Kaplan-Meier its band, low and high.
    """

    parameters: pd.DataFrame
    curves: pd.DataFrame


def fit_survival(gaps: pd.DataFrame, duration: str = "duration_days", event: str = "is_failure") -> SurvivalFit:
    """Each gap counts as independent, so these intervals do not allow for differences between turbines."""
    days, failed = gaps[duration].to_numpy(float), flags(gaps[event], event)
    if failed.sum() < MIN_FAILURES:
        raise NotEnoughData(
            f"It needs {MIN_FAILURES} gaps that run from one failure to the next, and there are {failed.sum()}. "
            "A longer history would unlock it."
        )
    if np.ptp(days[failed]) == 0:
        raise NotEnoughData("Every gap between failures has the same length, so no distribution can be fitted.")
    import lifelines

    grid = np.unique([*np.quantile(days, np.linspace(0, 1, 100)), *np.linspace(0, days.max(), 100)])
    kaplan_meier = lifelines.KaplanMeierFitter(alpha=2 * TAIL).fit(days, failed, timeline=grid)
    band = kaplan_meier.confidence_interval_.to_numpy()
    survival = kaplan_meier.survival_function_.iloc[:, 0].to_numpy()
    curves = [{"model": "kaplan_meier", "days": grid, "survival": survival, "low": band[:, 0], "high": band[:, 1]}]
    rows = []
    for model, fitter, names in (
        ("exponential", lifelines.ExponentialFitter(), {"lambda_": "mean_days"}),
        ("weibull", lifelines.WeibullFitter(), {"lambda_": "scale_days", "rho_": "shape"}),
    ):
        try:
            fitter.fit(days, failed)
        except lifelines.exceptions.ConvergenceError:
            raise NotEnoughData(f"The {model} fit to the gaps between failures does not converge.") from None
        curves.append({"model": model, "days": grid, "survival": fitter.survival_function_at_times(grid).to_numpy()})
        for theirs, ours in names.items():
            estimate, error = fitter.summary.loc[theirs, ["coef", "se(coef)"]]
            spread = np.exp(special.ndtri(1 - TAIL) * error / estimate)  # on the log scale, so it stays positive
            rows.append(
                (model, ours, estimate, estimate / spread, estimate * spread, fitter.log_likelihood_, fitter.AIC_)
            )
    parameters = pd.DataFrame(rows, columns=["model", "parameter", "estimate", "low", "high", "log_likelihood", "aic"])
    return SurvivalFit(parameters, pd.concat(map(pd.DataFrame, curves), ignore_index=True))
