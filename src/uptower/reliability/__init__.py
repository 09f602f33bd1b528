"""Failure rates, and the time between failures."""

from uptower.reliability.rates import Rate, failure_rate
from uptower.reliability.survival import SurvivalFit, fit_survival

__all__ = ["Rate", "SurvivalFit", "failure_rate", "fit_survival"]
