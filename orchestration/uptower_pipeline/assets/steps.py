"""Each Python step as an asset."""

import dagster as dg

from uptower.analyses.step import Inputs, Outcome, Step
from uptower.errors import NotEnoughData
from uptower.versions.tables import store_table
from uptower_pipeline.assets.shared import RUN, working


def step_key(step: Step) -> dg.AssetKey:
    return dg.AssetKey(["models", step.name])


def step_asset(step: Step) -> dg.AssetsDefinition:
    @dg.asset(
        key=step_key(step),
        deps=list(step.reads),
        group_name=step.analysis.replace("-", "_"),
        kinds={"python"},
        description=step.description,
        required_resource_keys={RUN},
    )
    def fitted(context: dg.AssetExecutionContext) -> dg.MaterializeResult[None]:
        with working(context, step.title) as run, run.connect() as connection:
            try:
                outcome, status = step.load()(Inputs(connection, run.farm.settings)), "done"
            except NotEnoughData as reason:
                outcome, status = Outcome(skipped={step.title: str(reason)}), "skipped"
            for name, frame in outcome.tables.items():
                connection.register("result", frame)
                store_table(connection, "result", run.table_path(name), sort=False)
        figures = {name: float(value) for name, value in outcome.figures.items()}
        run.steps[step.name] = {"status": status, "figures": figures}
        run.skipped |= outcome.skipped
        rows = {f"{name} rows": len(frame) for name, frame in outcome.tables.items()}
        return dg.MaterializeResult(metadata={"status": status, **figures, **rows, **outcome.skipped})

    return fitted
