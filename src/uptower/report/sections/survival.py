"""The time between failures."""

from uptower.report import charts
from uptower.report.blocks import Chart, Fold, Section, Table, interval, number, tenths, words
from uptower.report.charts import chart, layer, quantity, tooltips
from uptower.versions import Version

_MODELS = {"kaplan_meier": "Observed (Kaplan-Meier)", "weibull": "Weibull", "exponential": "Constant rate"}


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
    observed = curves[(curves["model"] == "kaplan_meier") & (curves["survival"] >= 0.02)]
    curves = curves[curves["days"] <= observed["days"].max()].assign(model=curves["model"].map(_MODELS))
    colour = charts.colours("model", dict(zip(_MODELS.values(), (charts.BLUE, charts.RED, charts.GREY), strict=True)))
    share: charts.Spec = {"title": "Still running without a failure", "axis": {"format": "%"}}
    tips = tooltips(model="Curve", days=("Days", ".1f"), survival=("No failure yet", ".0%"))
    return Section(
        "survival",
        "Time between failures",
        f"{pattern} (Weibull shape {number(shape.estimate)}, {interval(shape.low, shape.high)}; 1 is constant).",
        [
            Chart(
                "Survival after a failure",
                chart(
                    curves,
                    layer(
                        "area",
                        {"color": charts.BLUE, "opacity": 0.15},
                        y=quantity("low", **share),
                        y2={"field": "high"},
                    ),
                    layer("line", y=quantity("survival", **share), color=colour, tooltip=tips),
                    x=quantity("days", "Days since the last failure ended"),
                ),
                "The band is a 90% interval. These fits treat all turbines as alike.",
            ),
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
                            "low": ("90% from", number),
                            "high": ("to", number),
                            "aic": ("AIC (lower is better)", tenths),
                        },
                    )
                ],
            ),
        ],
    )
