"""The time between failures."""

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import Chart, Fold, Section, Table, bounds, interval, number, tenths, words
from uptower.report.charts import chart, layer, quantity, tooltips
from uptower.versions import Version

_MODELS = {
    "kaplan_meier": ("Observed (Kaplan-Meier)", charts.BLUE),
    "weibull": ("Weibull", charts.RED),
    "exponential": ("Constant rate", charts.GREY),
    "hazard": ("Hazard model", charts.RED),
}


def survival_section(version: Version) -> Section | None:
    if "survival_fits" not in version.tables:
        return None
    fits, curves = version.table("survival_fits"), version.table("survival_curves")
    shape = fits.set_index("parameter").loc["shape"]
    if shape.high < 1:
        pattern = "Failures cluster: the risk is highest just after one, and then falls"
    elif shape.low > 1:
        pattern = "The risk rises with the time since the last failure"
    else:
        pattern = "The data is consistent with a constant risk"
    return Section(
        "survival",
        "Time between failures",
        f"{pattern} (Weibull shape {number(shape.estimate)}, {interval(shape.low, shape.high)}; 1 is constant).",
        [
            survival_chart(curves, "Survival after a failure, with all turbines taken as alike"),
            Fold(
                "The fitted distributions",
                [
                    Table(
                        "Parameters",
                        fits,
                        {
                            "model": ("Model", words),
                            "parameter": ("Parameter", words),
                            "estimate": ("Estimate", number),
                            **bounds(),
                            "aic": tenths,
                        },
                    )
                ],
            ),
        ],
    )


def survival_chart(curves: pd.DataFrame, title: str) -> Chart:
    is_observed = curves["model"] == "kaplan_meier"
    last_day = curves.loc[is_observed & (curves["survival"] >= 0.02), "days"].max()
    colour = charts.colours("model", dict(_MODELS[name] for name in curves["model"].unique()))
    curves = curves.assign(
        model=curves["model"].map(lambda name: _MODELS[name][0]), low=curves["low"].where(is_observed)
    )
    days = quantity("days", "Days since the turbine restarted")
    share: charts.Spec = {"title": "Running with no failure yet", "axis": {"format": "%"}}
    tips = tooltips(model="Curve", days=("Days", ".1f"), survival=("No failure yet", ".0%"))
    line = layer("line", x=days, y=quantity("survival", **share), color=colour, tooltip=tips)
    spec = chart(curves[curves["days"] <= last_day], charts.band(days, quantity("low", **share)), line)
    return Chart(title, spec, "The band is the 90% interval of the observed curve.")
