"""Production against the budget."""

import pandas as pd

from uptower.report import charts
from uptower.report.blocks import Chart, Columns, Section, Table, counted, money, month_name, percent, whole, words
from uptower.report.charts import chart, layer, quantity, tooltips
from uptower.report.prices import priced_currency
from uptower.versions import Version

_CAUSES = {"wind": charts.SKY, **charts.LOSS_COLOURS, "residual": charts.GREY}
_PARTS = {f"by_{cause}_mwh": cause for cause in _CAUSES}
_HEADINGS = ("Wind", "Stops", "Curtailed", "Derated", "Weak", "Residual")


def budget_section(version: Version) -> Section | None:
    if "budget_months" not in version.tables or (months := version.table("budget_months")).empty:
        return None
    currency, totals = priced_currency(version), months.sum(numeric_only=True)
    gap_mwh, by_wind_mwh = totals["gap_mwh"], totals["by_wind_mwh"]
    columns: Columns = {
        "month": month_name,
        "budget_mwh": whole,
        "coverage": lambda share: percent(share, 0),
        "energy_mwh": ("Made MWh", whole),
        "gap_mwh": whole,
        "gap_revenue": (f"Gap {currency}", whole),
        **{part: (heading, whole) for part, heading in zip(_PARTS, _HEADINGS, strict=True)},
    }
    note = (
        "The last six columns are in MWh, and sum to the gap. A month's budget is scaled to the time that the data "
        "covers. Downtime counts only beyond what the budget's availability assumes."
    )
    return Section(
        "budget",
        "Against the budget",
        f"Over {counted(len(months), 'month')}, production was {whole(abs(gap_mwh))} MWh "
        f"{'below' if gap_mwh < 0 else 'above'} budget, or {money(currency)(abs(totals['gap_revenue']))}: wind made "
        f"{by_wind_mwh:+z,.0f} MWh of the gap, and all else {gap_mwh - by_wind_mwh:+z,.0f}.",
        [_gaps(months), Table("By month", months.sort_values("month", ascending=False), columns, note, most=12)],
    )


def _gaps(months: pd.DataFrame) -> Chart | None:
    if len(months) < 2:
        return None
    dated = months.assign(month=charts.wall_clock(months["month"])).rename(columns=_PARTS)
    parts = dated.melt(["month", "gap_mwh"], list(_CAUSES), "cause", "part_mwh")
    axis = charts.month_axis(months["month"])
    bars = layer(
        "bar",
        x=axis,
        y=quantity("part_mwh", "Above or below budget (MWh)"),
        color=charts.colours("cause", {words(cause): colour for cause, colour in _CAUSES.items()}),
        tooltip=tooltips(cause="Cause", part_mwh=("MWh", ",.0f"), gap_mwh=("The month's gap", ",.0f")),
    )
    dots = layer(
        "point",
        {"color": "#222222", "filled": True},
        x=axis | {"bandPosition": 0.5},
        y=quantity("gap_mwh", "Above or below budget (MWh)"),
    )
    spec = chart(parts.assign(cause=parts["cause"].map(words)), bars, dots, height=220)
    return Chart("What made each month's gap", spec, "The dot is the gap itself.")
