"""The `prognostics` analysis."""

from collections import defaultdict

import numpy as np
import pandas as pd

from uptower.analyses.failures import CHOSEN_EXPOSURE
from uptower.analyses.lives import YEAR, read_lives
from uptower.analyses.step import Inputs, Outcome
from uptower.errors import NotEnoughData
from uptower.farm.components import Component, Costs
from uptower.prognostics import Prognosis, crack_prognoses, exponential_prognoses, fleet_prognoses
from uptower.prognostics.life_cycle import compare_plans
from uptower.prognostics.lives import HORIZON_YEARS, Update
from uptower.prognostics.paris import ParisLaw
from uptower.support.conventions import HOURS_PER_YEAR

_DRAWS_KEPT = 100


def prognostics(inputs: Inputs) -> Outcome:
    wanted = [(name, own, model) for name, own in inputs.settings.components.items() for model in own.life_models]
    if not wanted:
        raise NotEnoughData(
            "It needs `exponential`, `fleet` or `crack_growth` under a component in farm.yml, and `commissioned_on` in `turbines`. "
            "`inspections` sharpen it."
        )
    outcome, as_of = Outcome(), inputs.as_of
    parts: dict[str, list[pd.DataFrame]] = defaultdict(list)
    for name, component, model in wanted:
        with outcome.unless_lacking(f"Remaining life of {name} by `{model}`"):
            prognoses, is_converged = _run(inputs, name, component, model, outcome, parts)
            for prognosis in prognoses:
                keys = {"turbine": prognosis.life.turbine, "component": name, "model": model}
                for table, rows in _tables(prognosis, as_of, is_converged).items():
                    parts[table].append(rows.assign(**keys)[[*keys, *rows]])
    if "remaining_life" not in parts:
        raise NotEnoughData(" ".join(dict.fromkeys(outcome.skipped.values())))
    outcome.tables = {
        name: pd.concat([table for table in tables if len(table)] or tables[:1]) for name, tables in parts.items()
    }
    actions = outcome.tables["remaining_life"]["action"]
    outcome.figures = {"parts": len(actions), "repairs_due": (actions == "repair").sum()}
    return outcome


def _run(
    inputs: Inputs, name: str, component: Component, model: str, outcome: Outcome, parts: dict[str, list[pd.DataFrame]]
) -> tuple[list[Prognosis], bool]:
    lives, unknown = read_lives(inputs, name, component, component.life_signals.get(model))
    if unknown:
        cure = (
            "Its age is unknown. `commissioned_on` in `turbines`, or a replacement in `work_orders`, would unlock it."
        )
        outcome.skipped[f"Remaining life of {name} on {', '.join(unknown[:10])}{' and more' * (len(unknown) > 10)}"] = (
            cure
        )
    if not any(life.end == "running" for life in lives):
        raise NotEnoughData("No part in service has a known age. `commissioned_on` in `turbines` would unlock it.")
    seed = inputs.settings.seed
    if model == "exponential" and component.exponential:
        return exponential_prognoses(lives, component.exponential, _farm_rate(inputs, name, component)), True
    if model == "fleet" and component.fleet:
        prognoses, posterior = fleet_prognoses(lives, component.fleet, seed)
        outcome.add_fit(f"fleet_{len(outcome.posteriors) + 1}", posterior)
        return prognoses, posterior.diagnostics.is_converged
    assert component.crack_growth
    ratio = component.crack_growth.cost_ratio
    costs = component.costs or Costs(inspection=0.05, repair=1, failure=ratio or 5)
    settings = component.crack_growth.model_copy(
        update={"cost_ratio": ratio or costs.failure / max(costs.repair, 1e-9)}
    )
    unit = "currency" if component.costs else "repairs"
    parts["life_cycle_costs"].append(
        compare_plans(ParisLaw.of(settings), costs, seed).assign(component=name, cost_unit=unit)
    )
    return crack_prognoses(lives, settings, seed), True


def _farm_rate(inputs: Inputs, name: str, component: Component) -> float | None:
    rate = inputs.frame(
        f"""select count(*) * {HOURS_PER_YEAR} / (select sum(observed_h) from {CHOSEN_EXPOSURE})
        from failures where is_chosen and assembly = coalesce(?, (select assembly from text_assemblies where wording = ?))""",
        component.assembly,
        name,
    ).iloc[0, 0]
    return None if pd.isna(rate) else float(rate)


def _tables(prognosis: Prognosis, as_of: pd.Timestamp, is_converged: bool) -> dict[str, pd.DataFrame]:
    """A flagged latest reading calls for another look now: it is either a slip, or damage that the model cannot explain."""
    life, (rul, low, high) = prognosis.life, prognosis.rul_years
    readings = [
        update.outcome
        for update in prognosis.updates
        if update.outcome in ("flagged", "updated", "confirmed", "work_order")
    ]
    is_flagged = readings[-1:] == ["flagged"]
    wait = 0 if is_flagged or prognosis.needs_repair else min(prognosis.inspect_in_years, HORIZON_YEARS)
    row = {
        "as_of": as_of,
        "rul_years": rul,
        "low": low,
        "high": high,
        "p_fail_1y": prognosis.p_fail_1y,
        "inspect_by": (as_of + wait * YEAR).date(),
        "age_years": life.age,
        "status": "overdue" if prognosis.is_overdue else "reading_flagged" if is_flagged else "ok",
        "action": "repair" if prognosis.needs_repair and not is_flagged else "inspect",
        "is_converged": is_converged,
    }
    updates = pd.DataFrame(prognosis.updates, columns=Update._fields)
    levels = (np.arange(_DRAWS_KEPT) + 0.5) / _DRAWS_KEPT
    return {
        "remaining_life": pd.DataFrame([row]),
        "life_updates": updates.assign(
            time=(as_of - (life.age - updates["age_years"].astype(float)) * YEAR).dt.round("s")
        ),
        "degradation_fans": prognosis.fan,
        "life_quantiles": pd.DataFrame({"quantile": levels, "rul_years": np.quantile(prognosis.rul_draws, levels)}),
    }
