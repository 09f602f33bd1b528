"""Remaining life."""

import pandas as pd

from uptower.planning.findings.parts import SIGNAL_TREND, length_words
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
    counted,
    day,
    interval,
    method_words,
    number,
    percent,
    tenths,
    whole,
    words,
)
from uptower.report.charts import chart, layer, quantity, tooltips
from uptower.report.sections.sampler import convergence_warning, diagnostics_fold
from uptower.support.conventions import DAYS_A_YEAR
from uptower.versions import Version

_KEYS = ["turbine", "component", "model"]
_PART: Columns = {"turbine": str, "component": words, "model": ("Judged by", method_words)}
_FITS = {"fits": "Its readings", "age_only": "Its age", "prior_only": "Settings alone", "does_not_fit": "A misfit"}
_WARNINGS = {
    "does_not_fit": "its curve does not fit the readings. Do not rely on those figures",
    "prior_only": "no reading or failure informs it. Those figures only repeat the settings",
}
_STAGES = {"prior": ("Before its own evidence", charts.GREY), "posterior": ("With it", charts.BLUE)}


def life_section(version: Version) -> Section | None:
    if "remaining_life" not in version.tables:
        return None
    lives = version.table("remaining_life").query("is_leading")
    lives = lives.sort_values(["p_fail_30d", "p_fail_1y", "rul_years"], ascending=[False, False, True], kind="stable")
    updates, fans = version.table("life_updates"), version.table("degradation_fans")
    flagged = updates[updates["outcome"].str.endswith("flagged")]
    drawn, trends = lives[lives["model"] != SIGNAL_TREND], lives[lives["model"] == SIGNAL_TREND]
    worst = drawn.drop_duplicates(["component", "model"])
    others = drawn.drop(worst.index).groupby(["component", "model"]).head(3)
    columns: Columns = {
        **_PART,
        "rul_years": tenths,
        **bounds(tenths),
        "p_fail_1y": ("Fails within a year", lambda share: percent(share, 0)),
        "action": ("Next", words),
        "inspect_by": day,
        "status": ("Note", lambda status: "" if status == "ok" else words(status)),
        "fit": ("Rests on", _FITS.__getitem__),
    }
    reading: Columns = {"time": day, "observed": ("Read", number), "predicted": ("Expected", number)}
    return Section(
        "remaining-life",
        "Remaining life",
        _finding(lives),
        [
            convergence_warning(version, "prognostics"),
            *_fit_warnings(lives),
            *(
                Text(
                    f"{words(component)}: the intervals rest on {spreads}, and not on this farm's parts. It learns its own "
                    "once five have failed, or have had a crack measured twice.",
                    is_warning=True,
                )
                for component, spreads in drawn[["component", "rests_on"]].dropna().drop_duplicates().to_numpy()
            ),
            Text(
                "The exponential model is the paper's. Its intervals leave out all doubt about the pace of wear, and are far too "
                "narrow; prefer the fleet model.",
                is_warning=True,
            )
            if (lives["model"] == "exponential").any()
            else None,
            _trends(trends),
            *(block for _, part in worst.iterrows() for block in _part_charts(part, fans, updates)),
            Table("Parts in service, the likeliest to fail first", drawn, columns, most=300) if len(drawn) else None,
            Fold(
                "The next parts' damage",
                [block for _, part in others.iterrows() for block in _part_charts(part, fans, updates)],
            )
            if len(others)
            else None,
            Fold(
                f"Too unlikely to use: {counted(len(flagged), 'reading')}",
                [Table("Check these", flagged, {**_PART, **reading})],
            )
            if len(flagged)
            else None,
            *_plans(version),
            diagnostics_fold(version, "prognostics"),
        ],
    )


def _finding(lives: pd.DataFrame) -> str:
    trusted = lives[~lives["fit"].isin(_WARNINGS)]
    top = (trusted if len(trusted) else lives).iloc[0]
    left = f"has about {length_words(top.rul_years)} left ({interval(top.low, top.high, length_words)})"
    doubt = "" if len(trusted) else " No model here rests on readings that it fits."
    if top.p_true < 1:
        doubt = f" That holds if its alarm is true, which has a chance of {percent(top.p_true, 0)}.{doubt}"
    return (
        f"The part most at risk is {top.turbine}'s {words(top.component).lower()}, which "
        f"{'is overdue' if top.status == 'overdue' else left}.{doubt}"
    )


def _fit_warnings(lives: pd.DataFrame) -> list[Text]:
    counts = lives[lives["fit"].isin(_WARNINGS)].groupby(["component", "model", "fit"]).size()
    return [
        Text(
            f"{words(component)}, judged by {method_words(model).lower()}: for {counted(count, 'part')}, {_WARNINGS[fit]}.",
            is_warning=True,
        )
        for (component, model, fit), count in counts.items()
    ]


def _trends(trends: pd.DataFrame) -> Table | None:
    columns: Columns = {"turbine": str, "component": words, "rul_years": ("Days left", whole), **bounds(whole)}
    trends = trends.assign(**{name: DAYS_A_YEAR * trends[name] for name in ("rul_years", "low", "high")})
    chances: Columns = {
        "p_true": ("Alarm is true", lambda share: percent(share, 0)),
        "p_fail_30d": ("Fails in 30 days", lambda share: percent(share, 0)),
    }
    note = "The days left hold if the alarm is true. The chance of a failure allows for its being false."
    return Table("From rising signals", trends, {**columns, **chances, "rests_on": str}, note) if len(trends) else None


def _part_charts(part: pd.Series, fans: pd.DataFrame, updates: pd.DataFrame) -> list[Block | None]:
    fan, part_updates = (table[(table[_KEYS] == part[_KEYS]).all(axis=1)] for table in (fans, updates))
    readings = part_updates[part_updates["outcome"].isin(["updated", "confirmed", "work_order", "flagged"])].dropna(
        subset="observed"
    )
    fan = fan.assign(stage=fan["stage"].map(lambda stage: _STAGES[stage][0])).drop(columns=_KEYS)
    title = "Crack size (mm)" if part.model == "crack_growth" else "Degradation (1 is failure)"
    colour = charts.colours("stage", dict(_STAGES.values()))
    age, name = quantity("age_years", "Age (years)"), f"{part.turbine}, {words(part.component).lower()}"
    tips = tooltips(age_years=("Age", ".1f"), damage=("Median", ".2~r"), low=("From", ".2~r"), high=("To", ".2~r"))
    dots = layer(
        "point",
        {"color": charts.RED, "filled": True},
        x=age,
        y=quantity("observed", title),
        tooltip=tooltips(observed=("Read", ".2~r")),
    )
    spec = chart(
        fan,
        layer(
            "area",
            {"opacity": 0.17},
            x=age,
            y=quantity("low", title, stack=None),
            y2={"field": "high"},
            fill={**colour, "legend": None},
        ),
        layer("line", x=age, y=quantity("damage", title), color=colour, tooltip=tips),
        charts.guide(x=part.age_years),
        dots | {"data": chart(readings[["age_years", "observed"]])["data"]},
        height=190,
    )
    blocks: list[Block | None] = [
        Chart(
            f"{name}: {method_words(part.model).lower()}",
            spec,
            "Grey is any new part and blue is this one, with 90% bands. Dots are readings, and the dashed line is now.",
        )
    ]
    if part_updates["p_fail"].count() > 1:
        risks = part_updates.rename(columns={"p_fail": "Chance of failure", "p_limit": "Limit for a repair"})
        risks = risks.melt("age_years", ["Chance of failure", "Limit for a repair"], "line", "value").dropna()
        lines = layer(
            "line",
            {"point": True},
            x=age,
            y=quantity("value", "Before the next inspection", axis={"format": "%"}),
            color=charts.colours("line", {"Chance of failure": charts.RED, "Limit for a repair": charts.GREY}),
            tooltip=tooltips(line="Line", value=("Value", ".1%")),
        )
        blocks.append(Chart(f"{name}: chance of failure against its limit", chart(risks, lines, height=140)))
    return blocks


def _plans(version: Version) -> list[Block | None]:
    if "life_cycle_costs" not in version.tables:
        return []
    blocks: list[Block | None] = []
    for component, plans in version.table("life_cycle_costs").sort_values("expected_cost").groupby("component"):
        every = plans["interval_years"].map(lambda years: "" if pd.isna(years) else f"{12 * years:g}-monthly, ")
        plans = plans.assign(plan=every + plans["rule"].str.replace("repair above the ", ""))
        unit = (
            "in preventive repairs"
            if plans["cost_unit"].iloc[0] == "repairs"
            else version.manifest["settings"]["currency"]
        )
        spec = charts.estimates(
            plans, "plan", "expected_cost", f"Expected cost per turbine ({unit})".removesuffix(" ()")
        )
        blocks.append(
            Chart(
                f"{words(component)}: inspection plans over the design life (simulated)",
                spec,
                "Lines show the simulation's own error only.",
            )
        )
    return blocks
