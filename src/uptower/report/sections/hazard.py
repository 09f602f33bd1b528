"""The hazard model: who fails next, and what scheduled work does to the risk."""

import numpy as np
import pandas as pd

from uptower.report import charts
from uptower.report.blocks import (
    Block,
    Chart,
    Columns,
    Fold,
    Section,
    Table,
    Text,
    bounds,
    interval,
    number,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, layer, quantity, tooltips
from uptower.report.sections.sampler import convergence_warning, diagnostics_fold
from uptower.report.sections.survival import survival_chart
from uptower.versions import Version

_BURSTS = (
    "Failures here come in bursts, such as repeated trips, which a Weibull model fits badly. Counting fault "
    "episodes takes a burst as one."
)


def hazard_section(version: Version) -> Section | None:
    if "hazard_effects" not in version.tables:
        return None
    effects = version.table("hazard_effects")
    shape = effects.set_index("term").loc["shape"]
    return Section(
        "hazard",
        "What drives failures",
        _finding(shape, version.table("frailties"), version.table("hazard_spells")),
        [
            convergence_warning(version, "hazard"),
            Text(_BURSTS, is_warning=True) if shape.high < 0.5 else None,
            *_frailties(version.table("frailties")),
            *_curves(version),
            _calendar(effects),
            survival_chart(
                version.table("hazard_survival"), "Survival after an intervention: the model against the data"
            )
            if "hazard_survival" in version.tables
            else None,
            _details(version, effects),
            diagnostics_fold(version, "hazard"),
        ],
    )


def _finding(shape: pd.Series, frailties: pd.DataFrame, spells: pd.DataFrame) -> str:
    """Only what the intervals show clearly."""
    if shape.high < 1:
        points = ["A turbine is likeliest to fail soon after work on it, and less so as time passes."]
    elif shape.low > 1:
        points = ["A turbine grows likelier to fail with the time since the last work on it."]
    else:
        points = ["The time since the last work on a turbine makes no clear difference to its risk."]
    worse = frailties[(frailties["level"] == "turbine") & (frailties["low"] > 1)].sort_values("frailty")[::-1]
    if len(worse):
        top = worse.iloc[0]
        points.append(
            f"{top['name']} fails {number(top.frailty, 1)} times as often as the mean ({interval(top.low, top.high, tenths)})."
        )
    if raised := list(dict.fromkeys(spells["effect"][spells["hazard_ratio"] > 1])):
        points.append(
            f"The risk is raised for a time after {' and '.join(f'an {words(work).lower()}' for work in raised)}."
        )
    return " ".join(points)


def _frailties(frailties: pd.DataFrame) -> list[Block | None]:
    ranked = frailties.sort_values("frailty", ascending=False, kind="stable")
    turbines, rows = (ranked[ranked["level"] == level] for level in ("turbine", "row"))
    if turbines.empty:
        return []
    shown = pd.concat([turbines.head(7), turbines.tail(7)]).drop_duplicates("name")
    title = "Hazard against the farm's mean"
    return [
        Chart(
            "The worst and the best turbines",
            charts.estimates(shown, "name", "frailty", title, 1),
            "Lines are 90% intervals.",
        ),
        Fold("By row", [Chart("Rows", charts.estimates(rows, "name", "frailty", title, 1))]) if len(rows) else None,
    ]


def _curves(version: Version) -> list[Block | None]:
    blocks: list[Block | None] = []
    spells = version.table("hazard_spells")
    for effect, curve in version.table("hazard_curves").groupby("effect"):
        work = "an " + words(effect).lower()
        sentences = [
            f"After {work} the hazard is {spell.direction} from day {whole(spell.from_day)} to day {whole(spell.to_day)}, "
            f"most on day {whole(spell.peak_day)}: {number(spell.hazard_ratio, 2)} times "
            f"({interval(spell.low, spell.high, lambda x: number(x, 2))})."
            + (
                ""
                if pd.isna(spell.crosses_one_on_day)
                else f" It crosses 1 about day {whole(spell.crosses_one_on_day)}."
            )
            for spell in spells[spells["effect"] == effect].itertuples()
        ]
        ratio: charts.Spec = {"title": "Hazard ratio", "scale": {"type": "log", "nice": False}}
        days = quantity(
            "days_since",
            f"Days since {work}",
            scale={"type": "sqrt"},
            axis={"values": [0, 1, 3, 7, 14, 30, 60, 100, 200, 365]},
        )
        tips = tooltips(days_since=("Day", "g"), hazard_ratio=("Ratio", ".2f"), low=("From", ".2f"), high=("To", ".2f"))
        spec = chart(
            curve,
            charts.band(days, quantity("low", **ratio)),
            charts.guide(y=1),
            layer("line", {"color": charts.BLUE}, x=days, y=quantity("hazard_ratio", **ratio), tooltip=tips),
            height=200,
        )
        note = "Against a turbine as long after a repair. It applies until the next intervention. The band is a 90% interval."
        blocks += [
            Text(" ".join(sentences) or f"The data shows no clear effect of {work}."),
            Chart(f"After {work}", spec, note),
        ]
    return blocks


def _calendar(effects: pd.DataFrame) -> Chart | None:
    terms = effects[effects["term"].str.match("season|month|year")]
    if terms.empty:
        return None
    names = terms["term"].replace({"year_of_operation": "each_further_year"}).str.removeprefix("season_").map(words)
    ratios = np.exp(terms[["mean", "low", "high"]]).assign(name=names)
    note = "Seasons are against autumn, months against April, and years against the first."
    return Chart("Season and year", charts.estimates(ratios, "name", "mean", "Hazard ratio", 1), note)


def _details(version: Version, effects: pd.DataFrame) -> Fold:
    term: Columns = {"term": str, "mean": ("Mean", number), **bounds()}
    tables: dict[str, tuple[str, Columns, str]] = {
        "assembly_hazard_effects": ("By assembly", {"assembly": words, **term}, ""),
        "hazard_cross_checks": (
            "Cross-checks with lifelines",
            {
                "model": ("Model", words),
                "term": str,
                "estimate": ("Estimate", number),
                **bounds(),
                "proportional_hazards_p": number,
            },
            "They have no frailty, though Cox's intervals are clustered by turbine, and take the calendar at a gap's "
            "start. A small p says that an effect changes with time.",
        ),
        "hazard_selection": (
            "Selection by PSIS-LOO",
            {
                "stage": ("Stage", words),
                "term": words,
                "option": words,
                "elpd_difference": tenths,
                "difference_se": tenths,
                "high_pareto_k": whole,
                "is_chosen": ("Chosen", lambda chosen: "yes" if chosen else ""),
            },
            "Where any Pareto k is over 0.7, that comparison is unreliable.",
        ),
    }
    more = [
        Table(title, version.table(name), columns, note)
        for name, (title, columns, note) in tables.items()
        if name in version.tables
    ]
    return Fold(
        "The model's terms, and checks on them",
        [Table("Terms", effects, term, "Covariates are log hazard ratios."), *more],
    )
