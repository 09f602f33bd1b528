"""The `prognostics` analysis."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from uptower.analyses import signal_lives
from uptower.analyses.failures import CHOSEN_EXPOSURE
from uptower.analyses.life_scores import kept_scores, score_model
from uptower.analyses.lives import YEAR, evidence_times, read_lives
from uptower.analyses.step import Inputs, Outcome, stacked
from uptower.analyses.whole_weeks import fitted_to
from uptower.errors import NotEnoughData
from uptower.farm.components import Component, Costs
from uptower.farm.life_models import CrackGrowth, Exponential, Fleet
from uptower.prognostics import Life, Prognosis, exponential_prognoses, fleet_prognoses
from uptower.prognostics.crack_growth import forecast_cracks
from uptower.prognostics.fit import READINGS
from uptower.prognostics.fleet import fit_fleet, predict
from uptower.prognostics.life_cycle import compare_plans
from uptower.prognostics.lives import HORIZON_YEARS, Update
from uptower.prognostics.paris import ParisLaw
from uptower.reliability.rates import with_prior
from uptower.support.conventions import HOURS_PER_YEAR
from uptower.support.reuse import reused

ALARM_DAYS = 7
JOINT_DRAWS = 500
PAPERS_SPREADS = "the spreads in the settings, which by default are the paper's"
_DRAWS_KEPT, _MOST_NAMED = 100, 10
# A published rate serves only an assembly that is a group by itself.
_ASSEMBLY_RECORD = f"""
    with part as (select coalesce(?, (select assembly from text_assemblies where wording = ?)) as assembly)
    select (select count(*) from failures semi join part using (assembly) where is_chosen),
        (select sum(observed_h) from {CHOSEN_EXPOSURE}) / {HOURS_PER_YEAR},
        (select published_replacement from published_rates semi join part using (assembly)
            where is_offshore and lower(part_group) = assembly)"""


def prognostics(inputs: Inputs) -> Outcome:
    components = inputs.settings.components
    if not any(component.life_models or component.agents for component in components.values()):
        raise NotEnoughData(
            "It needs `exponential`, `fleet` or `crack_growth` under a component in farm.yml, and `commissioned_on` in "
            "`turbines`. `inspections` sharpen it. From SCADA alone, it needs a component's signals."
        )
    run = _Run(inputs)
    for name, component in components.items():
        for model in component.life_models:
            with run.outcome.unless_lacking(f"Remaining life of {name} by `{model}`"):
                run.life_model(name, component, model)
    run.signal_trends()
    outcome = run.outcome
    if "remaining_life" in run.parts:
        outcome.tables = {name: stacked(tables) for name, tables in run.parts.items()}
        outcome.tables["remaining_life"] = _with_one_date(outcome.tables["remaining_life"], inputs)
        actions = outcome.tables["remaining_life"]["action"]
        outcome.figures = {"parts": len(actions), "repairs_due": (actions == "repair").sum()}
    elif not outcome.scores:
        raise NotEnoughData(" ".join(dict.fromkeys(outcome.skipped.values())) or "No signal has been diagnosed.")
    return outcome


def _with_one_date(lives: pd.DataFrame, inputs: Inputs) -> pd.DataFrame:
    """Where a part has a sounder model, the paper's overconfident one is not used, nor one that misses its readings.
    The others share the earliest of their dates, and a standing alarm brings that forward. Of those, the life that is
    likeliest to end soon leads."""
    keys, alarms = ["turbine", "component"], inputs.results("alarms")
    is_weak = (lives["model"] == "exponential") | (lives["fit"] == "does_not_fit")
    is_used = ~is_weak | is_weak.groupby([lives[key] for key in keys]).transform("all")
    due = lives["inspect_by"].mask(is_used, lives[is_used].groupby(keys)["inspect_by"].transform("min"))
    if alarms is not None:
        has_alarm = lives.set_index(keys).index.isin(alarms[alarms["state"] == "standing"].set_index(keys).index)
        due = due.mask(has_alarm, due.clip(upper=inputs.as_of + pd.Timedelta(days=ALARM_DAYS)))
    leading = lives[is_used].sort_values(["p_fail_30d", "p_fail_1y"], kind="stable").drop_duplicates(keys, keep="last")
    return lives.assign(
        is_leading=lives.index.isin(leading.index),
        inspect_by=due.dt.tz_localize("UTC").dt.tz_convert(inputs.settings.timezone).dt.date,
        is_used=is_used,
    )


class _Run:
    def __init__(self, inputs: Inputs) -> None:
        self.inputs, self.outcome, self.seed, self.as_of = inputs, Outcome(), inputs.settings.seed, inputs.as_of
        self.parts: dict[str, list[pd.DataFrame]] = defaultdict(list)

    def life_model(self, name: str, component: Component, model: str) -> None:
        lives, posterior, rests_on = self._lives(name, component, model), None, None
        until = fitted_to(self.inputs, *evidence_times(self.inputs, name))
        settled, _ = read_lives(self.inputs, name, component, component.life_signals.get(model), until)
        if model == "fleet" and component.fleet:
            forecast = partial(_by_fleet, component.fleet, self.seed)
            prognoses, posterior = fleet_prognoses(lives, component.fleet, self.seed, settled)
        elif model == "exponential" and component.exponential:
            rate = self._failure_rate(name, component)
            forecast = partial(_by_exponential, component.exponential, rate)
            prognoses = exponential_prognoses(lives, component.exponential, rate)
        else:
            settings = self._crack_settings(name, component)
            forecast = partial(_by_cracks, settings, self.seed)
            prognoses, posterior = forecast_cracks(settled, _running(lives), settings, self.seed)
            rests_on = None if posterior else PAPERS_SPREADS
        if posterior:
            self.outcome.add_fit(f"fleet_{len(self.outcome.posteriors) + 1}", f"the life of `{name}`", posterior)
        is_converged = not posterior or posterior.diagnostics.is_converged
        for prognosis in prognoses:
            self._add(name, model, prognosis, is_converged=is_converged, rests_on=rests_on)
        key = (name, component, model, settled, forecast.args)
        self.outcome.scores += kept_scores(key, partial(score_model, name, component, model, settled, forecast))
        asked = settled if model == "exponential" else _running(settled)  # which learns from a part's forerunners
        draws = reused(("draws", key), lambda: {"draws": _draws(forecast(settled, asked))})["draws"]
        self.parts["life_draws"].append(draws.assign(component=name, model=model, as_of=until))

    def signal_trends(self) -> None:
        matrix, alarms = self.inputs.results("diagnosis_matrix"), self.inputs.results("alarms")
        if matrix is None or alarms is None:
            return
        for name in matrix["component"].unique():
            lives = signal_lives.SignalLives.of(self.inputs, name, matrix, alarms)
            self.outcome.scores += lives.settled_scores(self.inputs)
            with self.outcome.unless_lacking(f"Remaining life of {name} from its signals"):
                for prognosis, basis, p_true in lives.prognoses():
                    self._add(name, signal_lives.MODEL, prognosis, is_converged=True, rests_on=basis, p_true=p_true)
            if self.inputs.settings.has_source["work_orders"]:
                self.outcome.scores.append(lives.score_on_all_alarms())

    def _add(self, name: str, model: str, prognosis: Prognosis, **columns: Any) -> None:
        keys = {"turbine": prognosis.life.turbine, "component": name, "model": model}
        for table, rows in _tables(prognosis, self.as_of, columns).items():
            self.parts[table].append(rows.assign(**keys)[[*keys, *rows]])

    def _lives(self, name: str, component: Component, model: str) -> list[Life]:
        lives, unknown = read_lives(self.inputs, name, component, component.life_signals.get(model), self.as_of)
        if unknown:
            where = f"{', '.join(unknown[:_MOST_NAMED])}{' and more' * (len(unknown) > _MOST_NAMED)}"
            self.outcome.skipped[f"Remaining life of {name} on {where}"] = (
                "Its age is unknown. `commissioned_on` in `turbines`, or a replacement in `work_orders`, would unlock it."
            )
        if not any(life.end == "running" for life in lives):
            raise NotEnoughData("No part in service has a known age. `commissioned_on` in `turbines` would unlock it.")
        return lives

    def _failure_rate(self, name: str, component: Component) -> float | None:
        """The farm's own. Offshore with no failure yet, the published rate of replacements is the prior."""
        failures, years, published = self.inputs.frame(_ASSEMBLY_RECORD, component.assembly, name).iloc[0].fillna(0)
        if failures or not published or (component.exponential and component.exponential.failure_rate):
            return float(failures / years) if years else None
        rate = with_prior(published, 0, years)[0]
        self.outcome.skipped[f"The farm's own failure rate for the remaining life of {name}"] = (
            f"None has failed, so {rate:.2g} a year serves: the rate of replacements in Carroll et al. 2016 (second-hand), "
            "lowered for the time without one. `failure_rate` would replace it."
        )
        return rate

    def _crack_settings(self, name: str, component: Component) -> CrackGrowth:
        """Also compares the plans of inspection, which rest on the same costs."""
        assert component.crack_growth
        ratio = component.crack_growth.cost_ratio
        costs = component.costs or Costs(inspection=0.05, repair=1, failure=ratio or 5)
        settings = component.crack_growth.model_copy(
            update={"cost_ratio": ratio or costs.failure / max(costs.repair, 1e-9)}
        )
        key = (settings, costs, self.seed)
        plans = reused(key, lambda: {"plans": compare_plans(ParisLaw.of(settings), costs, self.seed)})["plans"]
        self.parts["life_cycle_costs"].append(
            plans.assign(component=name, cost_unit="currency" if component.costs else "repairs")
        )
        return settings


def _running(lives: Sequence[Life]) -> list[Life]:
    return [life for life in lives if life.end == "running"]


def _draws(prognoses: Sequence[Prognosis]) -> pd.DataFrame:
    """Where a model has no lives for new parts, this part's whole life serves, in another order."""
    tables, chance = (
        [pd.DataFrame(columns=["turbine", "draw", "rul_years", "next_life_years"])],
        np.random.default_rng(0),
    )
    for prognosis in prognoses:
        remaining, following = prognosis.rul_draws, prognosis.next_life_draws
        if following is None:
            remaining, following = chance.permutation(remaining), prognosis.life.age + chance.permutation(remaining)
        columns = {
            name: values[np.arange(JOINT_DRAWS) * len(values) // JOINT_DRAWS]
            for name, values in (("rul_years", remaining), ("next_life_years", following))
        }
        tables.append(pd.DataFrame({"turbine": prognosis.life.turbine, "draw": np.arange(JOINT_DRAWS), **columns}))
    return stacked(tables)


def _by_fleet(settings: Fleet, seed: int, others: Sequence[Life], parts: Sequence[Life]) -> list[Prognosis]:
    return predict(parts, fit_fleet(others, settings, seed), settings, seed)


def _by_exponential(
    settings: Exponential, rate: float | None, _: Sequence[Life], parts: Sequence[Life]
) -> list[Prognosis]:
    return exponential_prognoses(parts, settings, rate)


def _by_cracks(settings: CrackGrowth, seed: int, others: Sequence[Life], parts: Sequence[Life]) -> list[Prognosis]:
    return forecast_cracks(others, parts, settings, seed)[0]


def _tables(prognosis: Prognosis, as_of: pd.Timestamp, columns: dict[str, Any]) -> dict[str, pd.DataFrame]:
    """A flagged latest reading calls for another look now: it is either a slip, or damage that the model cannot explain."""
    life, (rul, low, high) = prognosis.life, prognosis.rul_years
    readings = [update.outcome for update in prognosis.updates if update.outcome in READINGS]
    is_flagged = readings[-1:] == ["flagged"]
    wait = 0 if is_flagged or prognosis.needs_repair else min(prognosis.inspect_in_years, HORIZON_YEARS)
    row = {
        "as_of": as_of,
        "rul_years": rul,
        "low": low,
        "high": high,
        "p_fail_1y": prognosis.p_fail_1y * columns.get("p_true", 1),
        "p_fail_30d": signal_lives.chance_soon(prognosis) * columns.get("p_true", 1),
        "inspect_by": as_of + wait * YEAR,
        "age_years": life.age,
        "status": "overdue" if prognosis.is_overdue else "reading_flagged" if is_flagged else "ok",
        "action": "repair" if prognosis.needs_repair and not is_flagged else "inspect",
        "fit": prognosis.fit,
        **columns,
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
