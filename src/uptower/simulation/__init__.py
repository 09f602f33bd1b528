"""An O&M simulator, in the manner of the models that Dinwoodie et al. 2015 compare."""

from uptower.simulation.history import History, simulate
from uptower.simulation.loading import load_scenarios
from uptower.simulation.scenario import Scenario
from uptower.simulation.study import Study, run_study

__all__ = ["History", "Scenario", "Study", "load_scenarios", "run_study", "simulate"]
