"""Failure rates, and the time between failures."""

from uptower.reliability.groups import Difference, compare_groups
from uptower.reliability.rates import Rate, failure_rate
from uptower.reliability.survival import SurvivalFit, fit_survival

__all__ = ["Difference", "Rate", "SurvivalFit", "compare_groups", "failure_rate", "fit_survival"]
