"""On simulated farms, scores the gearbox's three agents together and each alone. Oil particles are truly the best.

Usage: python benchmarks/diagnostics_agents.py [FARMS]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from markdown_tables import print_table
from uptower.analyses.alarm_scores import failures_of, score_alarms
from uptower.analyses.diagnostics import history_of, timed_alarms
from uptower.diagnostics import diagnose
from uptower.simulation import load_scenarios, simulate
from uptower.simulation.demo import DEMO
from uptower.simulation.exports.site import write_exports
from warehouse import build


def main(farms: int = 3) -> None:
    scores, confidence = [], []
    with TemporaryDirectory() as folder:
        for seed in range(farms):
            demo = load_scenarios(DEMO)[0].scenario
            scenario = demo.model_copy(
                update={"seed": 100 + seed, "site": demo.site.model_copy(update={"turbines": 18})}
            )
            write_exports(simulate(scenario), Path(folder) / str(seed))
            inputs = build(
                Path(folder) / str(seed),
                Path(folder),
                "signal_days",
                "component_work",
                "inspections",
                "turbines",
                "data_span",
            )
            gearbox = inputs.settings.components["gearbox"]
            alone = {
                agent: gearbox.model_copy(update=dict.fromkeys(gearbox.agents.keys() - {agent}))
                for agent in gearbox.agents
            }
            for name, component in {"together": gearbox, **alone}.items():
                diagnosis = diagnose(history_of(inputs, "gearbox", component), component, inputs.settings.diagnostics)
                alarms = timed_alarms("gearbox", diagnosis, 0.5, inputs.settings.timezone, inputs.as_of)
                score, _ = score_alarms(diagnosis, alarms, failures_of(inputs, "gearbox"), inputs.as_of)
                scores.append({"agents": name, **score})
                confidence += [diagnosis.confidence_history[list(alone)].iloc[-1]] if name == "together" else []
            inputs.connection.close()
    totals = pd.DataFrame(scores).groupby("agents", sort=False)[["failures", "caught", "false_alarms"]].sum()
    print_table(["Agents", "Failures", "Caught", "False alarms"], totals.astype(int).itertuples())
    print("confidence at the end, from a third each:", pd.DataFrame(confidence).round(2), sep="\n")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
