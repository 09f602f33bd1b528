"""Fault diagnosis by several agents (Asgarpour & Sørensen 2018, Energies 11, 300)."""

from uptower.diagnostics.confidence import exponential_rate, posterior_confidence, total_fault_probability, verdict
from uptower.diagnostics.diagnosis import Diagnosis, History, diagnose
from uptower.farm.components import Component, Costs, Diagnostics

__all__ = [
    "Component",
    "Costs",
    "Diagnosis",
    "Diagnostics",
    "History",
    "diagnose",
    "exponential_rate",
    "posterior_confidence",
    "total_fault_probability",
    "verdict",
]
