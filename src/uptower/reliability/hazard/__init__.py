"""A Bayesian hazard model for recurrent events, with frailty and time-varying effects (Anderson 2024, section 5.3)."""

from uptower.reliability.hazard.cross_checks import cox_regression
from uptower.reliability.hazard.design import HazardSpec
from uptower.reliability.hazard.fit import HazardFit, fit_hazard
from uptower.reliability.hazard.selection import select_hazard

__all__ = ["HazardFit", "HazardSpec", "cox_regression", "fit_hazard", "select_hazard"]
