"""Production against the budget."""

import pandas as pd

from uptower.books.account import Account
from uptower.report import charts
from uptower.report.blocks import Chart, Columns, Section, Table, label_of, money, month_name, percent, whole
from uptower.report.charts import chart, layer, quantity, tooltips
from uptower.report.prices import priced_currency

MOST_MONTHS = 12
_COLOURS = {"wind": charts.SKY, **charts.LOSS_COLOURS, "residual": charts.GREY}
_HEADINGS = {"by_downtime_mwh": "Stops", "by_curtailment_mwh": "Curtailed", "by_derating_mwh": "Derated"}
_HEADINGS |= {"by_underperformance_mwh": "Weak", "by_residual_mwh": "Residual"}
DERIVED = "The budget has no money of its own: it is valued at the mean price of each month's production."


def _side(gap: float) -> str:
    return "below" if gap < 0 else "above"


def gap_finding(account: Account) -> str | None:
    totals = account.totals
    if pd.isna(gap_mwh := totals["gap_mwh"]):
        return None
    gap_money, by_wind_mwh, by_downtime_mwh = totals[["gap_revenue", "by_wind_mwh", "by_downtime_mwh"]]
    link = "or" if _side(gap_money) == _side(gap_mwh) else "but"
    worth = f", {link} {money(priced_currency(account))(abs(gap_money))} {_side(gap_money)} it" * bool(
        pd.notna(gap_money)
    )
    return (
        f"Production was {whole(abs(gap_mwh))} MWh {_side(gap_mwh)} a budget of {whole(totals['budget_mwh'])} for the time "
        f"with data{worth}. Of the gap, {by_downtime_mwh:+z,.0f} MWh is from more or less downtime than the budget allows, "
        f"{gap_mwh - by_wind_mwh - by_downtime_mwh:+z,.0f} from the turbines while running, and {by_wind_mwh:+z,.0f} from "
        "wind and budget."
    )


def budget_section(account: Account) -> Section | None:
    if not (finding := gap_finding(account)):
        return None
    whole_months = account.ledger.table("budget_months")[["month", "budget_mwh", "coverage"]]
    months = account.by("month").dropna(subset="gap_mwh").merge(whole_months, on="month", suffixes=("", "_whole"))
    months["coverage"] = months["budget_mwh"] / months["budget_mwh_whole"]
    causes = {f"by_{cause}_mwh": cause for cause in ("wind", "downtime", *account.ledger.running_losses, "residual")}
    columns: Columns = {
        "month": month_name,
        "budget_mwh_whole": ("Whole budget MWh", whole),
        "coverage": lambda share: percent(share, 0),
        "budget_mwh": ("Budget for that MWh", whole),
        "budgeted_energy_mwh": ("Made MWh", whole),
        "gap_mwh": whole,
        "gap_revenue": (f"Gap {priced_currency(account)}", whole),
        **{part: (_HEADINGS.get(part, label_of(part)), whole) for part in causes},
    }
    note = (
        f"The columns from {label_of('by_wind_mwh').lower()} on are in MWh, and sum to the gap. Downtime counts only beyond "
        f"what the budget's availability assumes. Production is at the turbines. {DERIVED}"
    )
    table = Table("By month, the latest first", months[::-1], columns, note, MOST_MONTHS)
    return Section("budget", "Against the budget", finding, [_gaps(months, causes), table])


def _gaps(months: pd.DataFrame, causes: dict[str, str]) -> Chart | None:
    if len(months) < 2:
        return None
    dated = months.assign(month=charts.wall_clock(months["month"]))
    parts = dated.melt(["month", "gap_mwh"], list(causes), "cause", "part_mwh")
    axis = charts.month_axis(months["month"])
    bars = layer(
        "bar",
        x=axis,
        y=quantity("part_mwh", "Above or below budget (MWh)"),
        color=charts.colours("cause", {label_of(part): _COLOURS[cause] for part, cause in causes.items()}),
        tooltip=tooltips(cause="Cause", part_mwh=("MWh", ",.0f"), gap_mwh=("The month's gap", ",.0f")),
    )
    dots = layer(
        "point",
        {"color": "#222222", "filled": True},
        x=axis | {"bandPosition": 0.5},
        y=quantity("gap_mwh", "Above or below budget (MWh)"),
    )
    spec = chart(parts.assign(cause=parts["cause"].map(label_of)), bars, dots, height=220)
    return Chart("What made each month's gap", spec, "The dot is the gap itself.")
