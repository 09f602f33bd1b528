"""Remaining useful life, by three models. Each takes a component's lives, and gives a prognosis for the present ones."""

from uptower.farm.life_models import CrackGrowth, Exponential, Fleet
from uptower.prognostics.crack_growth import crack_prognoses
from uptower.prognostics.exponential import ExponentialDegradation, exponential_prognoses
from uptower.prognostics.fleet import fleet_prognoses
from uptower.prognostics.lives import Life, Observation, Prognosis

__all__ = [
    "CrackGrowth",
    "Exponential",
    "ExponentialDegradation",
    "Fleet",
    "Life",
    "Observation",
    "Prognosis",
    "crack_prognoses",
    "exponential_prognoses",
    "fleet_prognoses",
]
