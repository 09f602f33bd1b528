"""The `hazard` analysis."""

from dataclasses import replace

import numpy as np
import pandas as pd

from uptower.analyses.failures import require_chosen_definition
from uptower.analyses.step import Inputs, Outcome
from uptower.analyses.whole_weeks import fitted_to
from uptower.errors import NotEnoughData
from uptower.reliability import fit_survival
from uptower.reliability.hazard import HazardFit, cox_regression, select_hazard
from uptower.reliability.hazard.curves import hazard_curves
from uptower.reliability.hazard.farm_terms import FarmGaps
from uptower.support.sampling import summarise, thinned


def hazard(inputs: Inputs) -> Outcome:
    require_chosen_definition(inputs)
    turbines, settings = inputs.frame("select * from turbines order by turbine"), inputs.settings
    gaps = _gaps(inputs, None)
    if not gaps["is_failure"].any():
        raise NotEnoughData("No gap with a known start ends in a failure. A longer history would unlock it.")
    farm = FarmGaps(gaps, turbines["observed_from"].min(), bool(turbines["latitude"].mean() < 0))
    choices, left_out = farm.choices()
    outcome = Outcome()
    if settings.hazard.select:
        fit, outcome.tables["hazard_selection"] = select_hazard(choices, lambda terms: farm.fit(terms, settings.seed))
    else:
        fit = farm.fit(farm.usual_terms(), settings.seed)
    outcome.skipped = {f"The hazard model's {term.replace('_', ' ')} term": reason for term, reason in left_out.items()}
    curves, spells = hazard_curves(fit)
    outcome.add_fit(
        "hazard",
        "the farm's hazard",
        fit.posterior,
        hazard_effects=fit.effects(),
        hazard_curves=curves,
        hazard_spells=spells,
        frailties=_frailties(fit, turbines),
    )
    outcome.figures = {"gaps": len(gaps), "shape": fit.posterior.draws["shape"].mean()}
    with outcome.unless_lacking("The hazard model's cross-checks"):
        plain = fit_survival(gaps)
        observed = plain.curves[plain.curves["model"] == "kaplan_meier"]
        outcome.tables["hazard_survival"] = pd.concat([observed, _survival(fit, farm, observed["days"].max())])
        weibull = plain.parameters.query("parameter == 'shape'")[["estimate", "low", "high"]]
        outcome.tables["hazard_cross_checks"] = weibull.assign(
            model="weibull", term="shape", proportional_hazards_p=np.nan
        )
        if fit.design.terms:
            at_start = fit.design.rows.drop_duplicates("gap").assign(
                **{name: gaps[name].to_numpy() for name in ("duration_days", "is_failure")}
            )
            cox = cox_regression(at_start, replace(fit.design.spec, entry=None, gap=None)).assign(model="cox")
            outcome.tables["hazard_cross_checks"] = pd.concat(
                [outcome.tables["hazard_cross_checks"], cox.astype({"proportional_hazards_p": float})]
            )
    _add_assemblies(inputs, farm, outcome)
    return outcome


def _gaps(inputs: Inputs, assembly: str | None) -> pd.DataFrame:
    """Censored where the fit's data ends."""
    gaps = inputs.frame(
        "select * from time_to_event where assembly is not distinct from ? order by turbine, started_at", assembly
    )
    until = fitted_to(inputs, gaps["ended_at"][gaps["is_failure"]])
    gaps = gaps[gaps["started_at"] < until].reset_index(drop=True)
    ended_at = gaps["ended_at"].clip(upper=until)
    return gaps.assign(
        ended_at=ended_at,
        duration_days=(ended_at - gaps["started_at"]) / pd.Timedelta(days=1),
        is_failure=gaps["is_failure"] & (gaps["ended_at"] < until),
    )


def _frailties(fit: HazardFit, turbines: pd.DataFrame) -> pd.DataFrame:
    """By turbine, and as the mean of each row's turbines."""
    if not fit.design.spec.unit:
        return pd.DataFrame(columns=["level", "name", "frailty", "low", "high"])
    draws = pd.DataFrame(fit.frailty_draws().T, fit.design.units)
    levels = {"turbine": draws, "row": draws.groupby(turbines.set_index("turbine")["turbine_row"]).mean()}
    parts = [
        summarise(level_draws.to_numpy().T, "frailty").assign(level=level, name=level_draws.index)
        for level, level_draws in levels.items()
        if len(level_draws)
    ]
    return pd.concat(parts)[["level", "name", "frailty", "low", "high"]]


def _survival(fit: HazardFit, farm: FarmGaps, last_day: float) -> pd.DataFrame:
    """The model's survival, averaged over a sample of the real gaps' turbines, dates and kinds."""
    starts = farm.gaps.iloc[thinned(len(farm.gaps), 150)]
    days = last_day * np.linspace(0.01, 1, 30) ** 2.5
    ends = [
        starts.assign(ended_at=starts["started_at"] + pd.Timedelta(seconds=round(86_400 * day) + 1)) for day in days
    ]
    chances = fit.failure_probability(farm.rows(pd.concat(ends), fit.design.spec))
    survival = 1 - chances.reshape(len(chances), len(days), -1).mean(axis=2)
    return summarise(survival, "survival").assign(model="hazard", days=days)


def _add_assemblies(inputs: Inputs, farm: FarmGaps, outcome: Outcome) -> None:
    effects: list[pd.DataFrame] = []
    curves = []
    for assembly in inputs.settings.hazard.assemblies:
        with outcome.unless_lacking(f"The hazard model for {assembly}"):
            gaps = _gaps(inputs, assembly)
            if gaps.empty:
                raise NotEnoughData("No failure has that assembly. `assembly_failure_rates` lists those that do.")
            of_assembly = replace(farm, gaps=gaps)
            fit = of_assembly.fit(of_assembly.usual_terms(), inputs.settings.seed)
            outcome.add_fit(f"hazard_{len(effects) + 1}", f"the hazard of `{assembly}`", fit.posterior)
            marks = {"assembly": assembly, "is_converged": fit.diagnostics.is_converged}
            effects.append(fit.effects().assign(**marks))
            curves.append(hazard_curves(fit)[0].assign(**marks))
    if effects:
        outcome.tables |= {"assembly_hazard_effects": pd.concat(effects), "assembly_hazard_curves": pd.concat(curves)}
